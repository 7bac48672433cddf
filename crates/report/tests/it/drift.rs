//! The verdict on two saved runs of a machine whose speed moves, on seeded synthetic samples.

use fastrand::Rng;
use lpbench_report::compare::{Comparison, Verdict};
use lpbench_report::{Results, Run};
use lpbench_results::Calibration;

use crate::comparing::normal;
use crate::{assert_has, results, solved};

const THRESHOLD: f64 = 0.03;
const TRIALS: u64 = 100;

/// A made-up machine and solver, and what changes between their two runs.
#[derive(Clone, Copy, Debug)]
struct World {
    instances: usize,
    repeats: u32,
    /// The head's factors on the workload's time, on the solver's own, and on that of `lp0` alone.
    machine: f64,
    solver: f64,
    first_lp: f64,
    /// The spread of the machine's speed among the instances, and of the part that only solves feel.
    spells: f64,
    unseen_spells: f64,
    /// The power of the workload's factor by which the solver's time moves.
    sensitivity: f64,
    /// The spread of the logarithm of one solve's time.
    noise: f64,
    /// The share of its time that the solver reports as CPU time.
    computing: Option<f64>,
}

const STEADY: World = World {
    instances: 30,
    repeats: 3,
    machine: 1.0,
    solver: 1.0,
    first_lp: 1.0,
    spells: 0.0,
    unseen_spells: 0.0,
    sensitivity: 1.0,
    noise: 0.02,
    computing: Some(1.0),
};
const RESTLESS: World = World { spells: 0.15, unseen_spells: 0.03, ..STEADY };

impl World {
    fn sample(self, seed: u64) -> [Results; 2] {
        let random = &mut Rng::with_seed(seed);
        [World { machine: 1.0, solver: 1.0, first_lp: 1.0, ..self }, self].map(|side| {
            results((0..self.instances).flat_map(|lp| side.repeats_on(lp, random)).collect())
        })
    }

    fn repeats_on(self, lp: usize, random: &mut Rng) -> Vec<Run> {
        let mut factor = |spread: f64| (spread * normal(random)).exp();
        let machine = self.machine * factor(self.spells);
        let own = self.solver * if lp == 0 { self.first_lp } else { 1.0 };
        let usual = 0.02 * own * machine.powf(self.sensitivity) * factor(self.unseen_spells);
        let run = |repeat| {
            let seconds = usual * factor(self.noise);
            let cpu_seconds = self.computing.map(|share| share * seconds);
            let mut run =
                Run { repeat, cpu_seconds, ..solved(&format!("lp{lp}"), "mine", seconds) };
            let [before, after] = [(); 2].map(|()| 1e-4 * machine * factor(0.02));
            run.set_calibration(Calibration { version: "1".into(), before, after });
            run
        };
        (0..self.repeats).map(run).collect()
    }

    fn judge(self, seed: u64) -> Comparison {
        let [base, head] = self.sample(seed);
        Comparison::new(&base, &head, THRESHOLD)
    }

    fn count(self, verdict: Verdict) -> usize {
        (0..TRIALS).filter(|&seed| self.judge(seed).verdict == verdict).count()
    }

    #[track_caller]
    fn assert_caught(self) {
        let caught = self.count(Verdict::Regression);
        assert!(caught >= 95, "{caught} caught in {self:?}");
    }

    #[track_caller]
    fn assert_no_alarm(self) {
        let alarms = self.count(Verdict::Regression);
        assert!(alarms <= 1, "{alarms} alarms in {self:?}");
    }
}

#[test]
fn a_slower_solver_is_caught() {
    for world in
        [STEADY, RESTLESS, World { instances: 8, ..STEADY }, World { repeats: 1, ..STEADY }]
    {
        World { solver: 1.1, ..world }.assert_caught();
    }
}

#[test]
fn a_steady_machine_can_rule_out_a_slowdown() {
    assert!(World { instances: 90, noise: 0.01, ..STEADY }.count(Verdict::NoRegression) >= 90);
}

#[test]
fn a_machine_that_drifts_raises_no_alarm() {
    for machine in [0.7, 1.0, 1.1, 1.3] {
        for sensitivity in [0.7, 1.0, 1.3] {
            World { machine, sensitivity, ..STEADY }.assert_no_alarm();
            World { machine, sensitivity, ..RESTLESS }.assert_no_alarm();
        }
        World { machine, computing: None, ..RESTLESS }.assert_no_alarm();
        World { machine, instances: 3, ..RESTLESS }.assert_no_alarm();
    }
}

#[test]
fn spells_that_the_workload_misses_widen_the_intervals() {
    for instances in [6, 30] {
        World { instances, unseen_spells: 0.07, ..STEADY }.assert_no_alarm();
    }
}

#[test]
fn a_faster_machine_does_not_hide_a_slower_solver() {
    World { machine: 1.0 / 1.1, solver: 1.1, ..STEADY }.assert_caught();
    let much_faster = World { machine: 0.7, solver: 1.1, sensitivity: 1.3, ..STEADY };
    assert_eq!(much_faster.count(Verdict::NoRegression), 0);
}

#[test]
fn one_slow_instance_is_named_below_what_is_assumed_without_the_workload() {
    let comparison = World { first_lp: 1.35, noise: 0.01, ..STEADY }.judge(0);
    assert_eq!(comparison.headline(), "Regression: mine is slower on lp0.");
}

#[test]
fn times_that_do_not_follow_the_machine_are_not_corrected() {
    let fixed = World { sensitivity: 0.0, noise: 0.0, computing: None, ..STEADY };
    let sleeping = World { noise: 0.003, computing: Some(0.02), ..fixed };
    for peer in [fixed, World { computing: Some(1.0), ..fixed }, sleeping] {
        for (instances, machine) in [(3, 1.3), (5, 0.7), (24, 1.0)] {
            World { instances, machine, ..peer }.assert_no_alarm();
            World { instances, machine, solver: 1.1, ..peer }.assert_caught();
        }
    }
    let sleeping_untold = World { instances: 6, computing: None, ..sleeping };
    World { machine: 0.7, ..sleeping_untold }.assert_no_alarm();
    World { machine: 1.02, solver: 1.1, ..sleeping_untold }.assert_caught();
}

#[test]
fn the_drift_is_told_in_every_form() {
    let comparison = World { machine: 1.3, instances: 200, ..STEADY }.judge(0);
    let ratio = comparison.drift.unwrap().ratio;
    assert!((ratio - 1.3).abs() < 0.005, "{ratio}");
    assert_eq!(comparison.warnings, [""; 0]);

    let folder = tempfile::tempdir().unwrap();
    comparison.write(folder.path()).unwrap();
    let read = |file| std::fs::read_to_string(folder.path().join(file)).unwrap();
    for text in [comparison.summary(), read("index.html"), read("summary.md")] {
        assert_has(&text, "The machine drifted by");
        assert_has(&text, &format!("{:.1}%", 100.0 * (ratio - 1.0)));
    }
    let json: serde_json::Value = serde_json::from_str(&read("comparison.json")).unwrap();
    assert_eq!(json["drift"]["ratio"], ratio);
}

#[test]
fn unlike_workloads_and_machines_are_judged_as_without_a_workload() {
    let spoilers: [fn(&mut Results); 6] = [
        |head| head.environment.cpu = "Z80".into(),
        |head| head.environment.compiler = "2.0".into(),
        |head| head.environment.merged.push(head.environment.clone()),
        |head| head.runs[5].extra["calibration"]["version"] = "2".into(),
        |head| head.runs[5].extra["calibration"]["after"] = 0.into(),
        |head| head.runs[5].extra.clear(),
    ];
    for spoil in spoilers {
        let [mut base, mut head] = World { machine: 1.3, ..STEADY }.sample(0);
        spoil(&mut head);
        head.environment.merged.iter_mut().for_each(|other| other.cores = 64);
        let spoiled = Comparison::new(&base, &head, THRESHOLD);
        assert!(spoiled.drift.is_none());
        base.runs.iter_mut().chain(&mut head.runs).for_each(|run| run.extra.clear());
        let without = Comparison::new(&base, &head, THRESHOLD);
        assert_eq!(serde_json::json!(spoiled), serde_json::json!(without));
        assert_has(&without.warnings.join(" "), "did not take turns");
    }
}
