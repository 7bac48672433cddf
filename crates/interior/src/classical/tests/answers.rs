use std::ops::ControlFlow;

use lpbench_model::{Limit, Monitor, Phase, Progress, Recorder, Status, Unmonitored, verify};
use lpbench_testkit::{cases, disguise, needs, random_lp};

use super::{example, netlib, options};
use crate::classical::Method::{self, *};
use crate::classical::{Options, Transform, solve};

/// Every method, and every option away from its default.
fn variants() -> Vec<(Method, Options)> {
    let plain = [BookIpm, HsdShort, HsdLong, Weighted, PrimalAffine, DualAffine, PrimalDual];
    let plain = plain.into_iter().chain([Affine, Barrier]);
    let mut variants: Vec<_> = plain.map(|method| (method, Options::default())).collect();
    variants.push((BookIpm, options(|o| o.shared_factors = true)));
    variants.push((Weighted, options(|o| (o.transform, o.spread) = (Transform::Square, 3.0))));
    variants
        .push((Weighted, options(|o| (o.transform, o.theta) = (Transform::Identity, Some(0.03)))));
    for method in [PrimalAffine, DualAffine, PrimalDual] {
        variants.extend([3, 8].map(|order| (method, options(|o| o.order = order))));
    }
    for method in [Affine, Barrier] {
        variants.push((method, options(|o| o.separate_steps = false)));
        variants.push((method, options(|o| o.strict_bounds = true)));
    }
    variants
}

#[needs("netlib")]
#[test]
fn every_method_reaches_four_netlib_optima() {
    for (name, lp, optimum) in netlib(&["afiro", "adlittle", "sc105", "blend"]) {
        for (method, options) in variants() {
            let solution = solve(&lp, method, &options, &mut Unmonitored);
            let error = (solution.objective.unwrap() - optimum).abs() / optimum.abs().max(1.0);
            assert!(error <= 1e-6, "{name} {method:?} {options:?}: {error:e}");
            let verified = verify(&lp, &solution, Some(optimum)).verified;
            assert_eq!(verified, solution.status.is_claim(), "{name} {method:?} {options:?}");
            // Its estimate of the duals need not converge on a degenerate LP.
            assert!(verified || method == PrimalAffine, "{name} {method:?} {options:?}");
        }
    }
}

#[test]
fn no_claim_on_a_random_lp_is_false_and_the_self_dual_methods_always_make_one() {
    let lps = (0..120).map(|seed| match seed % 2 {
        0 => random_lp(seed),
        _ => disguise(&random_lp(seed), seed),
    });
    let known = |lp| (solve(&lp, HsdLong, &Options::default(), &mut Unmonitored), lp);
    let lps: Vec<_> = lps.map(known).collect();
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(lps.iter().any(|(known, _)| known.status == status));
    }
    for (method, options) in variants() {
        let (mut optima, mut found) = (0, 0);
        for (seed, (known, lp)) in lps.iter().enumerate() {
            let solution = solve(lp, method, &options, &mut Unmonitored);
            if solution.status.is_claim() || method.is_self_dual() {
                let optimum = known.objective.filter(|_| known.status == Status::Optimal);
                let reason = verify(lp, &solution, optimum).reason;
                assert_eq!((solution.status, reason), (known.status, None), "{seed} {method:?}");
            }
            optima += usize::from(known.status == Status::Optimal);
            found += usize::from(solution.status == Status::Optimal);
        }
        assert!(10 * found >= 8 * optima, "{method:?} {options:?}: {found} of {optima}");
    }
}

#[test]
fn no_claim_on_the_cases_is_false() {
    for case in cases() {
        let Some((status, optimum)) = case.outcome() else { continue };
        let lp = case.lp();
        for (method, options) in variants() {
            let solution = solve(&lp, method, &options, &mut Unmonitored);
            if solution.status.is_claim() || method.is_self_dual() {
                let found = (solution.status, verify(&lp, &solution, optimum).reason);
                assert_eq!(found, (status, None), "{} {method:?} {options:?}", case.name);
            }
        }
    }
}

#[test]
fn a_limit_gives_the_last_iterate() {
    for (method, options) in variants() {
        let mut recorder = Recorder::start().with_iteration_limit(2);
        let solution = solve(&example(), method, &options, &mut recorder);
        assert_eq!((solution.status, solution.iterations), (Status::IterationLimit, 2));
        assert_eq!(solution.objective, Some(example().objective(&solution.x)));
    }
}

#[test]
fn an_iteration_is_one_factorisation_and_is_reported() {
    #[derive(Default)]
    struct Counter {
        factorisations: u64,
        last_reported: u64,
    }
    impl Monitor for Counter {
        fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
            assert!(progress.measures.is_some() && progress.x.is_some_and(|x| x.len() == 2));
            self.last_reported = progress.iteration;
            ControlFlow::Continue(())
        }
        fn charge(&mut self, phase: Phase, _: u64) {
            self.factorisations += u64::from(phase == Phase::Factor);
        }
        fn wants_detail(&self) -> bool {
            true
        }
    }
    for (method, options) in variants() {
        let mut counter = Counter::default();
        let solution = solve(&example(), method, &options, &mut counter);
        assert_eq!(solution.status, Status::Optimal, "{method:?} {options:?}");
        assert_eq!([counter.factorisations, counter.last_reported], [solution.iterations; 2]);
    }
}

#[test]
fn options_out_of_range_are_refused() {
    let faults: [fn(&mut Options); 4] =
        [|o| o.order = 0, |o| o.order = 33, |o| o.theta = Some(1.0), |o| o.spread = f64::NAN];
    for fault in faults {
        let solution = solve(&example(), Weighted, &options(fault), &mut Unmonitored);
        assert!(solution.status == Status::Unsupported && solution.message.is_some());
    }
}
