//! The statistics of a comparison, on seeded synthetic samples.

use fastrand::Rng;
use lpbench_model::{PhaseCost, Status};
use lpbench_report::compare::{Change, Comparison, Mark, Verdict, mark_interleaved};
use lpbench_report::{Results, Run};

use crate::{assert_has, results, solved};

const THRESHOLD: f64 = 0.03;
const TRIALS: u64 = 100;

/// A made-up machine, and a change to the solver.
#[derive(Clone, Copy)]
struct World {
    instances: usize,
    rounds: u32,
    /// The spread of the logarithm of one time. One run in twenty is also interrupted.
    noise: f64,
    /// The spread of the logarithm of one path's length; 0 if both sides take the same path.
    luck: f64,
    /// The head's factors on the time of an iteration and on their number.
    dearer: f64,
    longer: f64,
    /// How many of the instances the change touches.
    touched: usize,
}

const QUIET: World = World {
    instances: 20,
    rounds: 10,
    noise: 0.02,
    luck: 0.0,
    dearer: 1.0,
    longer: 1.0,
    touched: usize::MAX,
};

pub fn normal(random: &mut Rng) -> f64 {
    (0..12).map(|_| random.f64()).sum::<f64>() - 6.0
}

impl World {
    fn sample(self, seed: u64) -> [Results; 2] {
        let random = &mut Rng::with_seed(seed);
        let (mut base, mut head) = (Vec::new(), Vec::new());
        for (instance, repeat) in
            (0..self.instances).flat_map(|i| (0..self.rounds).map(move |r| (i, r)))
        {
            let (dearer, longer) =
                if instance < self.touched { (self.dearer, self.longer) } else { (1.0, 1.0) };
            // A slow spell falls on a whole round, which only pairing can see through.
            let spell = 1.0 + random.f64();
            let [ours, theirs] =
                [1.0, longer].map(|by| 1e3 * by * (self.luck * normal(random)).exp());
            let mut run = |iterations: f64, dearer: f64| {
                let interruption = if random.u8(..20) == 0 { 2.0 } else { 1.0 };
                let noise = spell * interruption * (self.noise * normal(random)).exp();
                let [factor, iterate] = [2.0 * dearer - 1.0, 1.0].map(|cost| PhaseCost {
                    seconds: 1e-5 * iterations * cost * noise,
                    work: 50 * iterations as u64,
                });
                Run {
                    repeat,
                    seed: if self.luck > 0.0 { repeat.into() } else { 0 },
                    iterations: iterations as u64,
                    work: factor.work + iterate.work,
                    phases: [("factor".into(), factor), ("iterate".into(), iterate)].into(),
                    ..solved(&format!("lp{instance}"), "simplex", factor.seconds + iterate.seconds)
                }
            };
            base.push(run(ours, 1.0));
            head.push(run(theirs, dearer));
            let mut control = run(ours, 1.0);
            Mark::Control.put_on(&mut control);
            base.extend((repeat < 3).then_some(control));
        }
        let (mut base, mut head) = (results(base), results(head));
        mark_interleaved([&mut base, &mut head], "together");
        [base, head]
    }

    fn judge(self, seed: u64) -> Comparison {
        let [base, head] = self.sample(seed);
        Comparison::new(&base, &head, THRESHOLD)
    }

    fn count(self, holds: impl Fn(Comparison) -> bool) -> usize {
        (0..TRIALS).filter(|&seed| holds(self.judge(seed))).count()
    }

    fn regressions(self) -> usize {
        self.count(|comparison| comparison.verdict == Verdict::Regression)
    }
}

#[test]
fn noise_seldom_raises_an_alarm() {
    let thorough = World { rounds: 20, ..QUIET };
    assert!(thorough.count(|comparison| comparison.verdict == Verdict::NoRegression) >= 90);
    for (noise, instances, rounds) in [(0.02, 20, 10), (0.3, 20, 10), (0.3, 100, 3), (0.1, 1, 5)] {
        assert!(
            World { noise, instances, rounds, ..QUIET }.regressions() <= 3,
            "{noise} {instances}"
        );
    }
}

/// As in the default command: many cases and a low threshold, on a machine that now and then runs
/// one solve a third slower. An instance that looks slower alone gets rounds to confirm it.
#[test]
fn among_170_cases_none_raises_an_alarm_and_3_percent_is_caught() {
    let regressions = |dearer, rounds| {
        let is_regression = |&seed: &u64| {
            let mut sides = World { instances: 170, rounds, dearer, ..QUIET }.sample(seed);
            let mut random = Rng::with_seed(!seed);
            for run in sides.iter_mut().flat_map(|side| &mut side.runs) {
                run.seconds *= if random.u8(..10) == 0 { 1.33 } else { 1.0 };
            }
            Comparison::new(&sides[0], &sides[1], 0.01).verdict == Verdict::Regression
        };
        (0..20).filter(is_regression).count()
    };
    assert_eq!([10, 30].map(|rounds| regressions(1.0, rounds)), [0, 0]);
    assert!(regressions(1.03, 10) >= 18);
}

#[test]
fn intervals_hold_the_truth() {
    let holds = |comparison: Comparison| {
        let times = comparison.cases().map(|case| case.time).chain([comparison.solvers[0].time]);
        times.map(Option::unwrap).all(|time| (time.low..=time.high).contains(&1.1))
    };
    assert!(World { dearer: 1.1, noise: 0.1, ..QUIET }.count(holds) >= 95);
}

#[test]
fn dearer_iterations_are_caught_with_their_phase() {
    let world = World { dearer: 1.1, noise: 0.05, ..QUIET };
    assert!(world.regressions() >= 95);
    let summary = world.judge(0).markdown();
    assert!(summary.contains("dearer iterations") && summary.contains("\"factor\""), "{summary}");
}

#[test]
fn one_slow_instance_among_many_is_named() {
    let comparison = World { dearer: 1.3, touched: 1, rounds: 20, ..QUIET }.judge(0);
    assert_eq!(comparison.headline(), "Regression: simplex is slower on lp0.");
}

#[test]
fn a_change_below_the_threshold_does_not_matter() {
    let [base, head] = World { dearer: 1.02, rounds: 60, ..QUIET }.sample(0);
    assert_eq!(Comparison::new(&base, &head, 0.05).verdict, Verdict::NoRegression);
    assert_eq!(Comparison::new(&base, &head, 0.01).verdict, Verdict::Regression);
}

#[test]
fn little_evidence_is_not_called_no_change() {
    for (instances, rounds) in [(1, 1), (3, 3)] {
        let world = World { instances, rounds, noise: 0.2, dearer: 1.05, ..QUIET };
        assert!(world.count(|comparison| comparison.verdict == Verdict::Inconclusive) >= 90);
    }
}

#[test]
fn luck_is_told_from_more_iterations() {
    let lucky = World { luck: 0.15, ..QUIET };
    for rounds in [1, 3, 10] {
        assert!(World { rounds, ..lucky }.regressions() <= 3, "{rounds}");
    }
    let longer = World { longer: 1.15, ..lucky };
    assert!(longer.regressions() >= 95);
    assert!(longer.judge(0).markdown().contains("more iterations"));
}

#[test]
fn to_repeat_a_seed_is_to_repeat_its_luck() {
    let side = |seed, iterations: u64| {
        let run = |repeat| Run {
            repeat,
            seed,
            iterations,
            work: 10 * iterations,
            ..solved("lp", "simplex", 1e-4 * iterations as f64)
        };
        results((0..50).map(run).collect())
    };
    assert_eq!(
        Comparison::new(&side(0, 100), &side(1, 130), THRESHOLD).verdict,
        Verdict::Inconclusive
    );
    assert_eq!(
        Comparison::new(&side(0, 100), &side(1, 500), THRESHOLD).verdict,
        Verdict::Regression
    );
}

#[test]
fn waiting_for_a_processor_does_not_count_but_sleeping_does() {
    let verdict = |queued| {
        let [mut base, mut head] = QUIET.sample(0);
        base.runs.iter_mut().for_each(|run| run.queued_seconds = Some(0.0));
        for run in &mut head.runs {
            (run.cpu_seconds, run.queued_seconds) = (Some(run.seconds), Some(queued));
            run.seconds += 0.1;
        }
        Comparison::new(&base, &head, THRESHOLD).verdict
    };
    assert_eq!([0.1, 0.0].map(verdict), [Verdict::NoRegression, Verdict::Regression]);
}

#[test]
fn more_work_is_a_regression_unless_it_pays() {
    let change = |dearer| {
        let [base, mut head] = World { dearer, ..QUIET }.sample(0);
        head.runs.iter_mut().for_each(|run| run.work *= 2);
        Comparison::new(&base, &head, THRESHOLD).solvers[0].change
    };
    assert_eq!([1.0, 0.7].map(change), [Change::Slower, Change::Faster]);
}

#[test]
fn a_lost_answer_outweighs_any_gain() {
    let [base, mut head] = World { dearer: 0.6, ..QUIET }.sample(0);
    head.runs[7].verified = false;
    let lost = Comparison::new(&base, &head, THRESHOLD);
    assert_eq!(lost.headline(), "Regression: simplex lost its verified answer on lp0.");

    let change = |base: Run, head: Run| {
        Comparison::new(&results(vec![base]), &results(vec![head]), THRESHOLD).solvers[0].change
    };
    let (done, late) = (|s| solved("lp", "ipm", s), || Run::new("lp", "ipm", Status::TimeLimit));
    assert_eq!(change(late(), done(0.1)), Change::Fixed);
    assert_eq!(change(late(), late()), Change::Unsolved);
    assert_eq!(change(done(0.1), late()), Change::Broken);
    // The limit is 1 s.
    assert_eq!(change(done(0.9), late()), Change::Unclear);
}

#[test]
fn differences_between_the_files_are_told() {
    let mut base = results(vec![solved("both", "ipm", 0.1), solved("old", "ipm", 0.1)]);
    let mut head = results(vec![solved("both", "ipm", 0.1), solved("<new>", "ipm", 0.1)]);
    (base.environment.cpu, head.environment.cpu) = ("Z80".into(), "6502".into());
    (base.environment.compiler, head.environment.compiler) = ("1.88".into(), "1.95".into());
    head.settings.threads = 8;
    let comparison = Comparison::new(&base, &head, THRESHOLD);
    let summary = comparison.summary();
    for words in
        ["6502", "1.95", "threads", "take turns", "base ran ipm on old", "head ran ipm on <new>"]
    {
        assert!(summary.contains(words), "no `{words}` in: {summary}");
    }

    let folder = tempfile::tempdir().unwrap();
    comparison.write(folder.path()).unwrap();
    for file in ["index.html", "summary.md"] {
        assert!(!std::fs::read_to_string(folder.path().join(file)).unwrap().contains("<new>"));
    }
}

#[test]
fn times_of_a_whole_process_are_told() {
    let plain = results(vec![solved("lp", "glpsol", 0.1)]);
    let mut whole = plain.clone();
    whole.runs[0].mark_whole_process();
    let warnings = |base, head| Comparison::new(base, head, THRESHOLD).warnings.join(" ");
    assert!(!warnings(&plain, &plain).contains("process"));
    assert_has(&warnings(&plain, &whole), "Only in the head are the times of glpsol those of a");
    assert!(!warnings(&whole, &whole).contains("tiny LP"));

    let mut timed = whole.clone();
    timed.environment.set_start_up("glpsol", 0.012);
    assert_has(&warnings(&timed, &whole), "The times of glpsol are those of a whole process");
    assert_has(&warnings(&timed, &whole), "ms in the base.");
}
