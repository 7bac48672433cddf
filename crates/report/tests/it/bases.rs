//! What a basis costs, and what a warm start saves, on times that are easy to check by hand.

use lpbench_model::{PhaseCost, Status};
use lpbench_results::{Instance, Modification, Run};

use crate::{Report, assert_has, results, said, solved};

fn at_basis(instance: &str, solver: &str, seconds: f64) -> Run {
    let mut run = solved(instance, solver, seconds);
    run.mark_verified_basis();
    run
}

#[test]
fn a_crossover_is_set_against_its_own_interior_point_and_simplex_method() {
    let mut runs = Vec::new();
    for (lp, interior, crossed, simplex) in [("a", 0.1, 0.1, 0.2), ("b", 0.1, 0.4, 0.8)] {
        let mut crossover = at_basis(lp, "ipm:crossover=on", crossed);
        let phase = PhaseCost { seconds: crossed - interior, ..PhaseCost::default() };
        crossover.phases.insert("crossover".into(), phase);
        runs.extend([
            solved(lp, "ipm:presolve=off", 0.9),
            solved(lp, "ipm", interior),
            crossover,
            at_basis(lp, "simplex", simplex),
            solved(lp, "highs-ipm:crossover=off", 0.1),
            at_basis(lp, "highs-ipm:crossover=true", 0.3),
            at_basis(lp, "highs-simplex", 0.15),
            solved(lp, "other:crossover=on", 0.1),
        ]);
    }
    let results = results(runs);
    let words = said(&results);
    assert_has(
        &words,
        "ipm:crossover=on ends at a verified basis on 2 of 2 instances, and the crossover is 60% of \
         its time there. For that basis, ipm:crossover=on takes 2.00 times as long as ipm in \
         geometric mean, and 2.50 in total. As the other way to a basis, simplex takes 2.00 times",
    );
    assert_has(&words, "takes 3.00 times as long as highs-ipm:crossover=off");
    assert_has(&words, "highs-simplex takes 0.50 times as long as highs-ipm:crossover=true");
    let report = Report::of(&results);
    assert_eq!(report.csv("basis.csv").len(), 4);
    assert_has(&report.text("phases.csv"), "crossover_seconds");
}

#[test]
fn warm_starts_are_summed_up_for_each_kind_of_change() {
    let (mut instances, mut runs) = (Vec::new(), Vec::new());
    for (original, kind, warm, cold) in [
        ("a", Modification::Costs, 0, 24),
        ("<b>", Modification::Costs, 3, 99),
        ("a", Modification::Cut, 7, 77),
    ] {
        let instance = Instance { name: original.into(), ..Instance::default() }.after(kind);
        let run = |solver, seconds, iterations| Run {
            iterations,
            ..solved(&instance.name, solver, seconds)
        };
        runs.extend([
            run("simplex:start=warm", 0.01, warm),
            run("simplex", 0.1, cold),
            Run {
                verified: kind == Modification::Costs,
                ..run("highs-simplex:start=warm", 0.02, 1)
            },
        ]);
        instances.push(instance);
    }
    runs[6..].iter_mut().for_each(|run| run.status = Status::Infeasible);
    let mut results = results(runs);
    results.instances = instances;

    let report = Report::of(&results);
    let pivots = report.csv("warm-pivots.csv");
    let number = |row: usize, key: &str| pivots[row][key].parse::<f64>().unwrap();
    assert_eq!(Vec::from_iter(pivots.iter().map(|row| &row["change"])), ["costs", "cut", "all"]);
    // The shifted means are √(1 · 4) − 1 and √(25 · 100) − 1.
    assert!((number(0, "geometric_mean") - 1.0 / 49.0).abs() < 1e-12);
    assert_eq!((number(2, "total"), number(2, "without_pivot")), (0.05, 1.0));
    let times = report.csv("warm-times.csv");
    let against_highs = times.last().unwrap();
    assert_eq!((&*against_highs["instances"], &*against_highs["total"]), ("2", "0.5"));
    assert_has(&report.text("report.md"), "| all | 3 | 2 | 1 | 0 |");
    assert!(!report.text("index.html").contains("<b>+costs"));
    assert_has(&said(&results), "needs 5.0% of a cold start's pivots in total");
}
