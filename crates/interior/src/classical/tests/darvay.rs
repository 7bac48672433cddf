use lpbench_model::{Status, Unmonitored};
use lpbench_testkit::needs;

use super::{STARTS, bare_run, example, options, small_lps, standard_problem};
use crate::classical::weighted::Weighted;
use crate::classical::{Method, Options, Transform, follow, solve};

#[test]
fn the_example_takes_336_and_702_iterations_within_the_bounds() {
    for (start, (count, bound)) in STARTS.into_iter().zip([(336, 341.0), (702, 705.0)]) {
        let path = follow(&example(), Method::Weighted, &Options::default(), start, 1e-5).unwrap();
        let sigma_c = path[0].largest_product / path[0].smallest_product;
        assert_eq!((2.5 * (7.0 * sigma_c).sqrt() * (path[0].gap / 1e-5).ln()).ceil(), bound);
        assert_eq!(path.len() - 1, count);
        assert!(path[1..].iter().all(|i| i.proximity.unwrap() <= 0.5 && i.step == Some(1.0)));

        for transform in [Transform::Identity, Transform::Square] {
            let options = options(|o| o.transform = transform);
            let other = follow(&example(), Method::Weighted, &options, start, 1e-5).unwrap();
            assert!(other.len().abs_diff(path.len()) <= 1 && other[1].x != path[1].x);
        }
    }
}

#[needs("netlib")]
#[test]
fn the_lemmas_hold_at_each_step_on_the_embedding() {
    for (lp, spread) in small_lps().flat_map(|lp| [(lp.clone(), 1.0), (lp, 9.0)]) {
        let (problem, mut monitor) = (standard_problem(&lp), Unmonitored);
        let run = &mut bare_run(&lp, &mut monitor);
        let mut method = Weighted::new(&problem, &options(|o| o.spread = spread), run).unwrap();
        let (n, theta) = (method.target.w.len() as f64, method.target.theta);
        assert!((theta * 5.0 * (spread * n).sqrt() - 1.0).abs() < 1e-12);

        let (first_gap, mut count) = (method.products().sum::<f64>(), 0.0);
        while method.products().sum::<f64>() > 1e-4 {
            let before: Vec<f64> = method.products().collect();
            method.step(run).unwrap();
            count += 1.0;
            let sigma = method.target.proximity(before.into_iter());
            let after = method.target.proximity(method.products());
            assert!(sigma <= 0.5, "Lemma 4.4");
            assert!(after <= sigma * sigma / (1.0 + (1.0 - sigma * sigma).sqrt()), "Lemma 4.2");
        }
        assert!(count <= ((first_gap / 1e-4).ln() / (2.0 * theta)).ceil(), "Lemma 4.5");
    }
}

#[test]
fn a_theta_far_beyond_the_theory_is_a_failure_and_no_claim() {
    let options = options(|o| o.theta = Some(0.9));
    let solution = solve(&example(), Method::Weighted, &options, &mut Unmonitored);
    assert_eq!(solution.status, Status::NumericalError);
    assert!(solution.message.unwrap().contains("full step") && solution.objective.is_some());
}
