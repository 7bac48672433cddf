//! The verifier on claims of infeasibility and unboundedness.

use fastrand::Rng;
use lpbench_model::{Lp, Place, Solution, Status, Verdict, verify};

use crate::{INF, lp};

/// Checks the ray at several lengths, which must make no difference.
fn verify_ray(lp: &Lp, status: Status, x: &[f64], ray: &[f64]) -> Verdict {
    let [verdict, others @ ..] = [1.0, 1e-200, 3e-9, 7e12, 1e200].map(|length| {
        let mut solution = Solution::new(status);
        (solution.x, solution.ray) = (x.to_vec(), ray.iter().map(|r| r * length).collect());
        verify(lp, &solution, None)
    });
    assert!(others.iter().all(|other| other.verified == verdict.verified), "{ray:?}: {others:?}");
    verdict
}

fn farkas(text: &str, ray: &[f64]) -> Verdict {
    verify_ray(&lp(text), Status::Infeasible, &[], ray)
}

fn improving(text: &str, x: &[f64], ray: &[f64]) -> Verdict {
    verify_ray(&lp(text), Status::Unbounded, x, ray)
}

const INFEASIBLE: &str = "max 0|st|x - y >= 2|x - y <= 1|z >= 5";
const UNBOUNDED: &str = "max x + y|st|x - y = 1|z <= 5";

#[test]
fn true_rays_pass_despite_noise() {
    assert!(farkas(INFEASIBLE, &[1.0, -1.0, 0.0]).verified);
    assert!(farkas(INFEASIBLE, &[1.0, -1.0 + 1e-11, 1e-9]).verified);
    assert!(farkas(INFEASIBLE, &[1.0, -1.0, -1e-9]).verified);
    assert!(farkas("min 0|st|x + y >= 2.000001|bounds|x <= 1|y <= 1", &[1.0]).verified);
    assert!(farkas("min 0|st|0 x >= 1", &[1.0]).verified);
    assert!(improving(UNBOUNDED, &[1.0, 0.0, 0.0], &[1.0, 1.0 + 1e-11, 1e-9]).verified);
    assert!(improving("min x|bounds|x free", &[0.0], &[-1.0]).verified);
}

#[test]
fn small_entries_of_a_ray_may_carry_the_rounding_of_large_ones() {
    let text = "min 0|st|1e-7 x + w >= 1|x - y <= 0|y <= 0|bounds|w <= 0|x free|y free";
    assert!(farkas(text, &[1.0, -1e-7, -1e-7 + 2e-14]).verified);
    assert!(!farkas(text, &[1.0, -1e-7, -1e-7 + 2e-11]).verified);
}

#[test]
fn contradictory_bounds_are_their_own_proof() {
    assert!(farkas("min 0|st|x >= 1|bounds|x <= -3", &[0.0]).verified);
}

#[test]
fn wrong_rays_fail_even_for_a_true_claim() {
    let rays: [&[f64]; 7] = [
        &[],
        &[0.0; 3],
        &[-1.0, 1.0, 0.0],
        &[1.0, -0.999, 0.0],
        &[1.0, -1.0, -0.1],
        &[1.0, -1.0, f64::NAN],
        &[INF, -INF, 0.0],
    ];
    for ray in rays {
        assert!(!farkas(INFEASIBLE, ray).verified, "{ray:?}");
        assert!(!improving(UNBOUNDED, &[1.0, 0.0, 0.0], ray).verified, "{ray:?}");
    }
    assert_eq!(farkas(INFEASIBLE, &[1.0, -1.0, 0.1]).worst, Some(Place::Column(2)));
    assert_eq!(improving(UNBOUNDED, &[1.0, 0.0, 0.0], &[1.0; 3]).worst, Some(Place::Row(1)));
}

#[test]
fn a_known_optimum_refutes_any_ray() {
    let mut solution = Solution::new(Status::Infeasible);
    solution.ray = vec![1.0, -1.0, 0.0];
    assert!(!verify(&lp(INFEASIBLE), &solution, Some(0.0)).verified);
}

#[test]
fn no_ray_proves_a_feasible_lp_infeasible() {
    let tricks: [(&str, &[f64]); 10] = [
        // The feasible points are merely far away.
        ("1e-12 x >= 1", &[1.0]),
        ("x >= 1|y - 1e8 x >= 0|z - 1e8 y >= 0", &[1.0, 1e-8, 1e-16]),
        ("x - y >= 1|x - 1.0000001 y <= 0", &[1.0, -1.0]),
        // A huge harmless part stands beside the violation, or cancels on top of it.
        ("x >= 1|y <= 0", &[1.0, -1e12]),
        ("x >= 1|x - y = 0|x - y = 0", &[1.0, 1e12, -1e12]),
        ("x - y = 0|x >= 1|x - y = 0", &[1e40, 1.0, -1e40]),
        ("x >= 1e12|x - y = 0|x - y = 0", &[1.0, 1e12, -1e12]),
        ("x - w >= 0|x - y = 0|x - y = 0|bounds|w >= 1e12", &[1.0, 1e12, -1e12]),
        // The margin is rounding.
        ("x + y <= 0.3|bounds|x >= 0.1|y >= 0.2", &[-1.0]),
        ("0.1 x - y <= 0|0.2 x - z <= 0|y + z - 0.3 x <= 0|bounds|x = 1e9", &[-1.0; 3]),
    ];
    for (rows, ray) in tricks {
        assert!(!farkas(&format!("min 0|st|{rows}"), ray).verified, "{rows}");
    }
}

#[test]
fn no_ray_proves_a_bounded_lp_unbounded() {
    let tricks: [(&str, &[f64]); 7] = [
        ("max x|st|1e-12 x <= 1", &[1.0]),
        ("max x + 0y|st|x <= 1", &[1.0, 1e12]),
        ("max x + 0y|bounds|x <= 1", &[1.0, 1e12]),
        ("max x|st|x + y - z <= 1|y - z = 0", &[1.0, 1e12, 1e12]),
        ("max 1e12 x|st|x + y - z <= 1|y - z = 0", &[1.0, 1e12, 1e12]),
        ("max 0.1x + 0.2y - 0.3z|st|x - z = 0|y - z = 0", &[1.0; 3]),
        ("min x", &[1.0]),
    ];
    for (text, ray) in tricks {
        assert!(!improving(text, &vec![0.0; ray.len()], ray).verified, "{text}");
    }
}

#[test]
fn an_improving_ray_needs_a_feasible_point() {
    let both = "max x + y|st|x - y >= 2|x - y <= 1";
    for x in [&[][..], &[0.0, 0.0], &[1e9, 1e9]] {
        assert!(!improving(both, x, &[1.0, 1.0]).verified, "{x:?}");
    }
}

#[test]
fn no_random_ray_refutes_an_optimum() {
    // Feasible at (1, 1, 1) alone, with dependent rows, so that many rays have a margin of zero.
    let lp = lp("max x + y - 2z|st|x - y = 0|y - z = 0|x - z >= 0|x + y >= 2|z <= 1|bounds|y free");
    let rng = &mut Rng::with_seed(1);
    for seed in 0..20_000 {
        let mut entry =
            || f64::from(rng.i8(-2..=2)) * [1.0, 1.0, 1.0 + 1e-10, 1e-9, 1e9][rng.usize(..5)];
        let ray = [(); 5].map(|()| entry());
        assert!(!verify_ray(&lp, Status::Infeasible, &[], &ray).verified, "{seed}: {ray:?}");
        assert!(
            !verify_ray(&lp, Status::Unbounded, &[1.0; 3], &ray[..3]).verified,
            "{seed}: {ray:?}"
        );
    }
}
