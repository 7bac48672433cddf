use lpbench_model::{Lp, Sense, Solution, StandardForm, Status, verify};

use crate::{INF, columns, lp, rows};

/// Checks the answer on the converted LP, and what it restores to on the original.
#[track_caller]
fn restored(original: &Lp, status: Status, [x, y, ray]: [&[f64]; 3]) -> Solution {
    let form = StandardForm::new(original).unwrap();
    let mut answer = Solution::new(status);
    (answer.x, answer.y, answer.ray) = (x.to_vec(), y.to_vec(), ray.to_vec());
    assert_eq!(verify(form.lp(), &answer, None).reason, None);
    let answer = form.restore(answer);
    assert_eq!(verify(original, &answer, None).reason, None);
    answer
}

#[test]
fn every_kind_of_bound_becomes_the_books_rows_and_columns() {
    let original =
        lp("min a + 2 b + 3 c|st|a + b + c = 10|bounds|1 <= a <= 4|-inf <= b <= 2|c free");
    let form = StandardForm::new(&original).unwrap();
    let converted = form.lp();
    assert_eq!((converted.sense(), converted.constant()), (Sense::Maximize, -5.0));
    assert_eq!(converted.cost(), [-1.0, 2.0, -3.0, 3.0]);
    assert_eq!(rows(converted), [(-INF, -7.0), (-INF, 7.0), (-INF, 3.0)]);
    assert_eq!(columns(converted), [(0.0, INF); 4]);
    assert_eq!(converted.column(0), (&[0, 1, 2][..], &[-1.0, 1.0, 1.0][..]));
    assert_eq!(converted.column(1), (&[0, 1][..], &[1.0, -1.0][..]));

    let answer = restored(&original, Status::Optimal, [&[3., 0., 4., 0.], &[3., 0., 2.], &[]]);
    assert_eq!((answer.x, answer.y), (vec![4.0, 2.0, 4.0], vec![3.0]));
    assert_eq!((answer.objective, form.objective(-20.0)), (Some(20.0), 20.0));
}

#[test]
fn a_maximised_lp_keeps_the_sign_of_its_duals() {
    let answer = restored(&lp("max 3 a|st|2 a <= 4"), Status::Optimal, [&[2.0], &[1.5], &[]]);
    assert_eq!((answer.objective, answer.y), (Some(6.0), vec![1.5]));
}

#[test]
fn both_kinds_of_ray_are_restored() {
    let infeasible = lp("min a|st|a >= 5|bounds|a <= 4");
    assert_eq!(restored(&infeasible, Status::Infeasible, [&[], &[], &[-1.0, -1.0]]).ray, [1.0]);
    let unbounded = lp("min a|st|a <= 5|bounds|a free");
    assert_eq!(restored(&unbounded, Status::Unbounded, [&[0., 0.], &[], &[0., 1.]]).ray, [-1.0]);
}

#[test]
fn contradictory_bounds_have_no_standard_form() {
    assert!(StandardForm::new(&lp("min a|st|a >= 0|bounds|2 <= a <= 1")).is_none());
}
