use lpbench_model::Unmonitored;
use lpbench_numerics::dense::dot;
use lpbench_testkit::needs;

use super::{bare_run, netlib, options, small_lps, standard_problem};
use crate::classical::embedding::Embedding;
use crate::classical::hsd::{BETA, Rule, step};
use crate::classical::{Method, solve};

/// Takes steps by `rule` while rounding is far off, and checks Theorem 22.2 and `check` after each.
fn walk(rule: Rule, check: impl Fn(&Embedding, bool, f64)) {
    for lp in small_lps() {
        let (problem, mut monitor) = (standard_problem(&lp), Unmonitored);
        let run = &mut bare_run(&lp, &mut monitor);
        let mut at = Embedding::new(&problem, run).unwrap();
        at.factor(run).unwrap();
        let first = at.infeasibility.clone();
        let mut is_predictor = true;
        while at.mu() > 1e-5 {
            let mu = at.mu();
            step(&mut at, rule, is_predictor, run).unwrap();
            let theta = run.step.unwrap();
            let delta = if rule == Rule::Long { 0.1 } else { f64::from(u8::from(!is_predictor)) };
            assert!(dot(&at.direction.xi, &at.direction.zeta).abs() < 1e-5 * mu);
            assert!((at.mu() / mu - (1.0 - theta + theta * delta)).abs() < 1e-6);
            let mut residuals = at.infeasibility.iter().zip(&first);
            assert!(residuals.all(|(now, first)| (now - mu * first).abs() < 1e-8));
            check(&at, is_predictor, theta);
            is_predictor = !is_predictor;
        }
    }
}

#[needs("netlib")]
#[test]
fn short_steps_keep_to_theorems_22_3_and_22_5() {
    walk(Rule::Short, |at, was_predictor, theta| {
        let deviations = at.point.products().map(|product| (product / at.mu() - 1.0).powi(2));
        let distance = deviations.sum::<f64>().sqrt();
        if was_predictor {
            assert!((distance - 0.5).abs() < 1e-4, "{distance}");
            assert!(theta >= 0.5 / (at.point.xi.len() as f64).sqrt());
        } else {
            assert!(distance <= 0.25 && theta == 1.0);
        }
    });
}

#[needs("netlib")]
#[test]
fn long_steps_go_to_the_edge_of_their_neighbourhood() {
    walk(Rule::Long, |at, _, theta| {
        let room = at.point.products().fold(f64::INFINITY, f64::min) / at.mu() - (1.0 - BETA);
        assert!(room > -1e-6 && (theta == 1.0 || room < 1e-6), "{room} at {theta}");
    });
}

#[needs("netlib")]
#[test]
fn the_tables_steps_shrink_mu_and_the_infeasibility_alike() {
    walk(Rule::Table, |at, _, _| assert!(at.point.products().all(|product| product > 0.0)));
}

#[needs("netlib")]
#[test]
fn shared_factors_save_about_half_the_factorisations() {
    for (name, lp, _) in netlib(&["adlittle", "bandm", "israel"]) {
        let [separate, shared] = [false, true].map(|shared| {
            let options = options(|o| o.shared_factors = shared);
            solve(&lp, Method::BookIpm, &options, &mut Unmonitored).iterations
        });
        assert!(10 * shared <= 6 * separate, "{name}: {shared} against {separate}");
    }
}
