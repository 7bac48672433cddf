//! LPs whose answers can be worked out on paper.

use lpbench_exact::model::{LpBuilder, Sense, Status, Truth};
use lpbench_exact::{Certificate, ExactLp, RBig};

use crate::{optimum, proof, prove};

#[test]
fn a_proof_has_exact_and_rounded_vectors() {
    let proof = proof("max| x + y + 2|st| 3 x + 7 y <= 1| 7 x + 2 y <= 2|end");
    assert_eq!(proof.exact_objective().unwrap(), "99/43");
    let Certificate::Optimal { x, y } = proof.certificate() else { panic!("no optimum") };
    let fractions: Vec<String> = x.iter().chain(y.iter()).map(|value| value.to_string()).collect();
    assert_eq!(fractions, ["12/43", "1/43", "5/43", "4/43"]);

    let solution = proof.solution();
    assert_eq!([solution.x, solution.y], [[12.0 / 43.0, 1.0 / 43.0], [5.0 / 43.0, 4.0 / 43.0]]);
    assert_eq!(
        (proof.truth(), solution.objective),
        (Truth::Optimal(99.0 / 43.0), Some(99.0 / 43.0))
    );
    assert!(solution.iterations > 0);
}

#[test]
fn an_lp_may_lack_rows_or_columns() {
    let truth =
        |builder: &LpBuilder| prove(&ExactLp::from_doubles(&builder.build().unwrap())).truth();
    let mut builder = LpBuilder::new(Sense::Maximize);
    assert_eq!(truth(builder.constant(2.5)), Truth::Optimal(2.5));

    let mut rows_only = builder.clone();
    rows_only.row([], -1.0..=1.0);
    assert_eq!(truth(&rows_only), Truth::Optimal(2.5));
    rows_only.row([], 1.0..);
    assert_eq!(truth(&rows_only), Truth::Infeasible);

    builder.column(2.0, ..=3.0);
    assert_eq!(truth(&builder), Truth::Optimal(8.5));
    builder.column(-5e-324, ..);
    assert_eq!(truth(&builder), Truth::Unbounded);
}

#[test]
fn contradictory_bounds_are_their_own_proof() {
    for bounds in ["2 <= x <= 1", "x >= inf", "-inf <= x <= -inf"] {
        let proof = proof(&format!("min| x|st| x + y >= 1|bounds| {bounds}|end"));
        assert_eq!((proof.truth(), proof.solution().ray), (Truth::Infeasible, vec![0.0]));
    }
}

#[test]
fn an_lp_is_barely_infeasible_up_to_the_relaxation_and_no_further() {
    let truth = |floor: &str, cap: &str| {
        let by_row = proof(&format!("min| x|st| x >= {floor}|bounds| x <= {cap}|end"));
        let by_bounds = proof(&format!("min| x|st|bounds| {floor} <= x <= {cap}|end"));
        assert_eq!(by_row.truth(), by_bounds.truth());
        assert_eq!(by_row.relaxed_point().is_some(), by_row.truth() == Truth::BarelyInfeasible);
        assert_eq!(by_row.solution().status, Status::Infeasible);
        by_row.truth()
    };
    assert_eq!(truth("1.000000000000000000000000000001", "1"), Truth::BarelyInfeasible);
    assert_eq!(truth("1.0000002", "1"), Truth::BarelyInfeasible);
    assert_eq!(truth("1.000000200000000000000000000001", "1"), Truth::Infeasible);
    assert_eq!(truth("1000000000000001", "1e15"), Truth::BarelyInfeasible);
    assert_eq!(truth("1000000000000002", "1e15"), Truth::Infeasible);
}

#[test]
fn a_narrow_conflict_does_not_hide_a_wide_one() {
    let narrow = " 1e6 x >= 1000000.01";
    let wide = " y + z >= 2.000001";
    for rows in [[narrow, wide], [wide, narrow]].map(|rows| rows.join("|")) {
        let text = format!("min| x|st|{rows}|bounds| x <= 1| y <= 1| z <= 1|end");
        assert_eq!(proof(&text).truth(), Truth::Infeasible);
    }
}

#[test]
fn differences_that_no_double_holds_decide_the_status() {
    let nearly_one = format!("1.{}1", "0".repeat(59));
    let rows = |a: &str| format!("max| x|st| {a} x - y <= 1| y - x <= 0|end");
    assert_eq!(proof(&rows("1")).truth(), Truth::Unbounded);
    assert_eq!(optimum(&rows(&nearly_one)), format!("1{}", "0".repeat(60)));

    let text = format!("min| x|st| {nearly_one} x - y >= 1| y - x >= 0|end");
    assert_eq!(optimum(&text), format!("1{}", "0".repeat(60)));
    let text = format!("max| {nearly_one} x - y|st| x - y <= 0|end");
    assert_eq!(proof(&text).truth(), Truth::Unbounded);
}

#[test]
fn a_ray_beyond_the_range_of_doubles_is_scaled() {
    let solution =
        proof("min| x|st| 1e-300 x - y >= 1| 1e-300 y - z >= 0| z >= 1|bounds| x <= 1|end")
            .solution();
    let largest = solution.ray.iter().fold(0.0, |largest, y| y.abs().max(largest));
    assert!(solution.status == Status::Infeasible && (0.5..=1.0).contains(&largest));
}

#[test]
fn a_determinant_may_be_a_multiple_of_the_first_primes() {
    let determinant = RBig::from(((1_u128 << 60) - 93) * ((1 << 60) - 107));
    let entry = &determinant + RBig::ONE;
    let text = format!("max| y|st| x + y = 0| x + {entry} y = 1|bounds| x free|end");
    assert_eq!(optimum(&text), format!("1/{determinant}"));
}
