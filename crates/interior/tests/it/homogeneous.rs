//! The tuned method, checked by the verifier.

use std::ops::ControlFlow;

use lpbench_interior::{Options, solve};
use lpbench_model::{
    Bounds, Limit, Lp, LpBuilder, Monitor, Phase, Progress, Recorder, Sense, Solution, Status,
    Unmonitored, verify,
};
use lpbench_testkit::{cases, disguise, needs, random_lp, suite};

use crate::families::{FAMILIES, expander};

/// Larger LPs are solved only once, or not at all, to keep the tests quick.
const SMALL: usize = 10_000;

fn options(presolve: bool) -> Options {
    let mut options = Options::default();
    options.presolve = presolve;
    options
}

#[track_caller]
fn verified(name: &str, lp: &Lp, presolve: bool, optimum: Option<f64>) -> Solution {
    let solution = solve(lp, &options(presolve), &mut Unmonitored);
    let reason = verify(lp, &solution, optimum).reason;
    assert_eq!(reason, None, "{name}, presolve {presolve}, {:?}", solution.message);
    solution
}

fn family(name: &str, size: usize) -> Lp {
    FAMILIES.iter().find(|(known, _)| *known == name).expect("a family").1(size)
}

fn small_netlib() -> impl Iterator<Item = (String, Lp, Option<f64>)> {
    let all = suite("netlib").into_iter().map(|i| (i.name.clone(), i.lp(), i.optimum));
    all.filter(|(_, lp, _)| lp.nonzeros() < SMALL)
}

#[needs("netlib")]
#[test]
fn netlib_is_verified_and_nearly_all_of_it_is_exact_to_1e_8() {
    let mut inexact = Vec::new();
    for instance in suite("netlib") {
        let optimum = instance.optimum.unwrap();
        let found =
            verified(&instance.name, &instance.lp(), true, Some(optimum)).objective.unwrap();
        if (found - optimum).abs() > 1e-8 * optimum.abs().max(1.0) {
            inexact.push(instance.name);
        }
    }
    assert!(inexact.len() <= 4, "{inexact:?}");
}

#[needs("netlib")]
#[test]
fn netlib_is_verified_in_disguise() {
    for (seed, instance) in (0..).zip(suite("netlib")) {
        verified(&instance.name, &disguise(&instance.lp(), seed), true, instance.optimum);
    }
}

#[needs("netlib")]
#[test]
fn small_netlib_is_verified_without_presolve_even_with_huge_bounds() {
    for (name, lp, optimum) in small_netlib() {
        verified(&name, &lp, false, optimum);
        let boxed = lp.column_bounds().iter().map(|(l, u)| (l.max(-1e10), u.min(1e10))).collect();
        verified(&name, &variant(&lp, lp.sense(), boxed), false, optimum);
    }
}

#[needs("netlib")]
#[test]
fn small_netlib_is_verified_when_maximised() {
    let statuses: Vec<_> = small_netlib()
        .map(|(name, lp, _)| {
            let lp = variant(&lp, Sense::Maximize, lp.column_bounds().clone());
            verified(&name, &lp, false, None).status
        })
        .collect();
    assert!(statuses.is_empty() || statuses.contains(&Status::Unbounded));
}

fn variant(lp: &Lp, sense: Sense, columns: Bounds) -> Lp {
    let (cost, matrix, rows) = (lp.cost().to_vec(), lp.matrix().clone(), lp.row_bounds().clone());
    Lp::new(sense, lp.constant(), cost, matrix, rows, columns).unwrap()
}

#[needs("netlib-infeasible")]
#[test]
fn infeasible_lps_get_rays() {
    for instance in suite("netlib-infeasible") {
        let lp = instance.lp();
        for presolve in [true, false] {
            if instance.name == "cplex2" {
                // It is infeasible by less than the tolerance, so any true claim or none will do.
                let solution = solve(&lp, &options(presolve), &mut Unmonitored);
                assert_eq!(verify(&lp, &solution, None).verified, solution.status.is_claim());
            } else {
                assert_eq!(
                    verified(&instance.name, &lp, presolve, None).status,
                    Status::Infeasible
                );
            }
        }
    }
}

#[needs("kennington")]
#[test]
fn the_smaller_kennington_lps_are_verified() {
    let names = ["cre-a", "cre-c", "ken-07", "ken-11", "osa-07", "pds-02"];
    for instance in suite("kennington").iter().filter(|i| names.contains(&i.name.as_str())) {
        verified(&instance.name, &instance.lp(), true, instance.optimum);
    }
}

#[test]
fn awkward_shapes_are_verified() {
    for (name, family) in FAMILIES {
        for presolve in [true, false] {
            assert_eq!(verified(name, &family(30), presolve, None).status, Status::Optimal);
        }
    }
}

#[test]
fn dense_rows_and_columns_keep_the_work_near_linear() {
    for name in ["regression", "recourse"] {
        let [small, large] = [30, 90].map(|size| {
            let (lp, mut recorder) = (family(name, size), Recorder::start());
            let solution = solve(&lp, &options(false), &mut recorder);
            recorder.work() as f64 / solution.iterations as f64 / lp.nonzeros() as f64
        });
        assert!(large < 2.0 * small, "{name}: {small} then {large} for each nonzero");
    }
}

#[test]
fn random_lps_get_the_same_verified_answer_in_every_guise() {
    let mut statuses = Vec::new();
    for seed in 0..3000 {
        let (name, lp) = (format!("seed {seed}"), random_lp(seed));
        let plain = verified(&name, &lp, false, None);
        let optimum = plain.objective.filter(|_| plain.status == Status::Optimal);
        assert_eq!(verified(&name, &lp, true, optimum).status, plain.status, "{name}");
        let disguised = verified(&name, &disguise(&lp, seed), false, optimum);
        assert_eq!(disguised.status, plain.status, "{name}");
        statuses.push(plain.status);
    }
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(statuses.contains(&status));
    }
}

#[test]
fn the_cases_have_their_outcomes() {
    for case in cases() {
        let Some((status, optimum)) = case.outcome() else { continue };
        for presolve in [true, false] {
            let solution = verified(&case.name, &case.lp(), presolve, optimum);
            assert_eq!(solution.status, status, "{}", case.name);
        }
    }
}

#[test]
fn lps_without_rows_or_columns_are_solved() {
    let status =
        |lp: &LpBuilder, optimum| verified("", &lp.build().unwrap(), false, optimum).status;
    let mut lp = LpBuilder::new(Sense::Minimize);
    assert_eq!(status(lp.constant(3.0), Some(3.0)), Status::Optimal);
    lp.row([], ..=1.0);
    assert_eq!(status(&lp, Some(3.0)), Status::Optimal);
    lp.row([], 2.0..=2.0);
    assert_eq!(status(&lp, None), Status::Infeasible);

    let mut lp = LpBuilder::new(Sense::Maximize);
    lp.column(2.0, -1.0..=4.0);
    lp.column(-1.0, -1e12..=1e12);
    assert_eq!(status(&lp, Some(1e12 + 8.0)), Status::Optimal);
    lp.column(1.0, ..);
    assert_eq!(status(&lp, None), Status::Unbounded);
}

#[test]
fn extreme_data_gets_a_true_claim_or_none() {
    for seed in 0..1500 {
        let (lp, mut rng) = (random_lp(seed), fastrand::Rng::with_seed(seed));
        let span = [6, 18, 300][seed as usize % 3];
        let mut wild = |value: &f64| value * 10f64.powi(rng.i32(-span..=span) * rng.i32(0..=1));
        let (cost, matrix) =
            (lp.cost().iter().map(&mut wild).collect(), lp.matrix().map(&mut wild));
        let (rows, columns) = (lp.row_bounds().clone(), lp.column_bounds().clone());
        let lp = Lp::new(lp.sense(), 0.0, cost, matrix, rows, columns).unwrap();
        let solution = solve(&lp, &options(false), &mut Unmonitored);
        let verdict = verify(&lp, &solution, None);
        assert_eq!(verdict.verified, solution.status.is_claim(), "{seed}: {:?}", verdict.reason);
        assert!(verdict.verified || solution.message.is_some(), "{seed}");
    }
}

#[test]
fn a_solve_repeats_exactly_on_any_number_of_threads() {
    // Long vectors, a tree with many branches, and conjugate gradients.
    for lp in [family("assignment", 150), family("control", 60), expander(1200, 8000)] {
        for threads in [1, 2, 3] {
            let mut options = options(false);
            options.threads = threads;
            let [first, second] = [0; 2].map(|_| {
                let mut recorder = Recorder::start();
                (solve(&lp, &options, &mut recorder), recorder.work())
            });
            assert!(first == second && verify(&lp, &first.0, None).verified, "{threads} threads");
            assert_eq!(first.0.status, Status::Optimal);
        }
    }
}

#[test]
fn the_monitor_sees_every_iterate_and_phase_and_can_stop_the_solve() {
    #[derive(Default)]
    struct Watcher {
        seen: Vec<(u64, Option<f64>, f64)>,
        x: Vec<f64>,
        phases: Vec<Phase>,
    }
    impl Monitor for Watcher {
        fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
            self.seen.push((
                progress.iteration,
                progress.step,
                progress.measures.unwrap().objective,
            ));
            self.x = progress.x.unwrap().to_vec();
            if progress.iteration < 2 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(Limit::Time)
            }
        }
        fn charge(&mut self, phase: Phase, work: u64) {
            self.phases.extend((work > 0).then_some(phase));
        }
        fn wants_detail(&self) -> bool {
            true
        }
    }

    let (lp, mut watcher) = (family("assignment", 10), Watcher::default());
    let solution = solve(&lp, &options(false), &mut watcher);
    assert_eq!((solution.status, solution.iterations), (Status::TimeLimit, 2));
    assert_eq!(solution.x, watcher.x);
    let [(0, None, _), (1, Some(_), _), (2, Some(_), objective)] = watcher.seen[..] else {
        panic!("{:?}", watcher.seen);
    };
    assert!((objective - solution.objective.unwrap()).abs() < 1e-9 * objective.abs());
    for phase in [Phase::Setup, Phase::Ordering, Phase::Factor, Phase::Iterate] {
        assert!(watcher.phases.contains(&phase), "{phase:?}");
    }
}

/// Postsolve magnifies the errors of these two. In some orders of their rows and columns, the first
/// settled iterate is therefore not enough, and refining it would take hundreds of iterations.
#[needs("kennington", "netlib")]
#[test]
fn an_answer_that_postsolve_spoils_costs_only_a_few_more_iterations() {
    let instances = suite("kennington").into_iter().chain(suite("netlib"));
    for instance in instances.filter(|i| ["cre-c", "fffff800"].contains(&i.name.as_str())) {
        let lp = instance.lp();
        for seed in 1..6 {
            let answer = verified(&instance.name, &lp.permuted(seed), true, instance.optimum);
            assert!(answer.iterations < 30, "{} takes {}", instance.name, answer.iterations);
        }
    }
}

#[test]
fn a_factor_that_fills_in_gives_way_to_conjugate_gradients() {
    for (rows, columns) in [(8000, 4000), (3000, 9000)] {
        let lp = expander(rows, columns);
        let mut recorder = Recorder::start();
        let solution = solve(&lp, &Options::default(), &mut recorder);
        assert_eq!(verify(&lp, &solution, None).reason, None);
        assert_eq!(solve(&lp, &Options::default(), &mut Unmonitored), solution);

        let mut direct = Options::default();
        direct.iterative = false;
        let mut start = Recorder::start().with_iteration_limit(0);
        solve(&lp, &direct, &mut start);
        let factorisations = recorder.work() / start.work();
        // The whole factor takes over for the last iterations.
        assert!(3 * factorisations < 2 * solution.iterations, "{rows} rows: {factorisations}");
    }
}

#[test]
fn conjugate_gradients_find_a_ray() {
    let lp = expander(8000, 4000);
    let tight = variant(&lp, lp.sense(), lp.column_bounds().iter().map(|_| (0.0, 0.01)).collect());
    assert_eq!(verified("tight", &tight, false, None).status, Status::Infeasible);
    let upward = variant(&lp, Sense::Maximize, lp.column_bounds().clone());
    assert_eq!(verified("upward", &upward, false, None).status, Status::Unbounded);
}
