//! The runs arranged by instance and solver, under the rules that every statistic shares.
//!
//! A solver's time is the best of its repeats. Iterations, errors and phases are those of that
//! repeat, and peak memory is the most of any repeat. A solver wins only if its slowest repeat
//! beats the other's fastest; anything closer is a tie.

use std::collections::HashMap;

use lpbench_model::Status;

use crate::{Instance, Results, Run, label};

/// Shorter times count as this, so that ratios and logarithms stay finite.
const SHORTEST_SECONDS: f64 = 1e-6;
/// A few repeats can agree by luck. So the noise of one solve counts as at least this share, and
/// each further repeat halves that. Two solvers that take the same path then seldom differ.
pub const LEAST_NOISE: f64 = 0.2;
/// A repeat that takes more than this multiple of the best was disturbed, and counts as that.
const MOST_NOISE: f64 = 2.0;

/// A grid of outcomes, with a row for each instance and a column for each solver that ran.
pub struct Study<'a> {
    pub results: &'a Results,
    pub solvers: Vec<&'a str>,
    /// By solver, whether its times [are a whole process's](Run::is_whole_process).
    pub is_whole_process: Vec<bool>,
    /// Solvers that the settings name and that have no run.
    pub absent_solvers: Vec<&'a str>,
    pub rows: Vec<Row<'a>>,
    /// The seconds that a failure costs: the time limit or, without one, the longest run.
    pub penalty: f64,
}

pub struct Row<'a> {
    pub name: &'a str,
    /// `None` where only the runs name the instance.
    pub instance: Option<&'a Instance>,
    /// By solver; `None` where it did not run.
    pub outcomes: Vec<Option<Outcome<'a>>>,
}

/// The repeats of one solver on one instance.
#[derive(Clone, Copy)]
pub struct Outcome<'a> {
    /// The fastest repeat if all are solved, and otherwise one that is not.
    pub run: &'a Run,
    pub repeats: usize,
    pub failed_repeats: usize,
    /// Whether any repeat is disputed.
    pub is_disputed: bool,
    pub slowest_seconds: f64,
    /// The most bytes that any repeat took.
    pub peak_memory: Option<u64>,
}

/// Two solvers, by their positions in [`Study::solvers`]. Their ratio is `first / second`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    pub first: usize,
    pub second: usize,
}

impl Pair {
    pub fn swapped(self) -> Self {
        Pair { first: self.second, second: self.first }
    }
}

impl<'a> Study<'a> {
    pub fn new(results: &'a Results) -> Self {
        let named = results.settings.solvers.iter();
        let (named, _) = numbered(named.chain(results.runs.iter().map(|run| &run.solver)));
        let (_, ran) = numbered(results.runs.iter().map(|run| &run.solver));
        let (solvers, absent_solvers): (Vec<_>, Vec<_>) =
            named.into_iter().partition(|solver| ran.contains_key(solver));
        let columns: HashMap<&str, usize> = solvers.iter().copied().zip(0..).collect();

        let listed = results.instances.iter().map(|instance| &instance.name);
        let (names, positions) =
            numbered(listed.chain(results.runs.iter().map(|run| &run.instance)));
        let empty_row = |name| Row { name, instance: None, outcomes: vec![None; solvers.len()] };
        let mut rows: Vec<Row> = names.into_iter().map(empty_row).collect();
        for instance in &results.instances {
            rows[positions[instance.name.as_str()]].instance = Some(instance);
        }
        for run in &results.runs {
            let row = &mut rows[positions[run.instance.as_str()]];
            if row.read_error().is_none() {
                let outcome = &mut row.outcomes[columns[run.solver.as_str()]];
                outcome.get_or_insert(Outcome::empty(run)).add(run);
            }
        }

        let longest = || results.runs.iter().map(|run| run.seconds).fold(0.0, f64::max);
        let penalty = results.settings.time_limit.unwrap_or_else(longest).max(SHORTEST_SECONDS);
        let is_whole_process = solvers.iter().map(|name| results.is_whole_process(name)).collect();
        Study { results, solvers, is_whole_process, absent_solvers, rows, penalty }
    }

    pub fn readable_rows(&self) -> impl Iterator<Item = &Row<'a>> {
        self.rows.iter().filter(|row| row.read_error().is_none())
    }

    /// The instances that every solver ran, on which they can all be ranked.
    pub fn complete_rows(&self) -> impl Iterator<Item = &Row<'a>> {
        let complete = |row: &&Row| row.outcomes.iter().all(Option::is_some);
        self.readable_rows().filter(complete).filter(|row| !row.outcomes.is_empty())
    }

    pub fn outcomes(&self) -> impl Iterator<Item = &Outcome<'a>> {
        self.rows.iter().flat_map(|row| row.outcomes.iter().flatten())
    }

    pub fn outcomes_of(&self, solver: usize) -> impl Iterator<Item = &Outcome<'a>> {
        self.rows.iter().filter_map(move |row| row.outcomes[solver].as_ref())
    }

    pub fn failures(&self) -> impl Iterator<Item = &Outcome<'a>> {
        self.outcomes().filter(|outcome| !outcome.run.is_solved())
    }

    /// A simplex method and an interior-point method, told by their names. The first is `simplex`,
    /// or else the first solver named `simplex:…`, or else `…-simplex`. The same goes for `ipm`.
    pub fn simplex_and_ipm(&self) -> Option<Pair> {
        let find = |method: &str| {
            let position =
                |test: &dyn Fn(&str) -> bool| self.solvers.iter().position(|name| test(name));
            position(&|name| name == method)
                .or_else(|| position(&|name| label::name(name) == method))
                .or_else(|| position(&|name| label::name(name).ends_with(&format!("-{method}"))))
        };
        Some(Pair { first: find("simplex")?, second: find("ipm")? })
    }

    /// The two solvers that the report sets against each other instance by instance.
    pub fn main_pair(&self) -> Option<Pair> {
        self.simplex_and_ipm().or((self.solvers.len() >= 2).then_some(Pair { first: 0, second: 1 }))
    }

    pub fn names(&self, pair: Pair) -> (&'a str, &'a str) {
        (self.solvers[pair.first], self.solvers[pair.second])
    }
}

/// The distinct names in the order of their first appearance, and the position of each.
fn numbered<'a>(
    names: impl Iterator<Item = &'a String>,
) -> (Vec<&'a str>, HashMap<&'a str, usize>) {
    let (mut distinct, mut positions) = (Vec::new(), HashMap::new());
    for name in names {
        positions.entry(name.as_str()).or_insert_with(|| {
            distinct.push(name.as_str());
            distinct.len() - 1
        });
    }
    (distinct, positions)
}

impl<'a> Row<'a> {
    pub fn read_error(&self) -> Option<&'a str> {
        self.instance?.error.as_deref()
    }

    /// Whether its [error](Row::read_error) is that it [was left out](Instance::is_left_out).
    pub fn is_left_out(&self) -> bool {
        self.instance.is_some_and(Instance::is_left_out)
    }

    /// The solver's best time, if it solved the instance.
    pub fn seconds(&self, solver: usize) -> Option<f64> {
        self.outcomes[solver]?.seconds()
    }

    /// The best time of any solver.
    pub fn best_seconds(&self) -> Option<f64> {
        self.outcomes.iter().flatten().filter_map(Outcome::seconds).reduce(f64::min)
    }

    /// The one of the two that beats the other. There is none in a tie, or unless both ran.
    pub fn winner(&self, Pair { first, second }: Pair) -> Option<usize> {
        let (a, b) = (self.outcomes[first]?, self.outcomes[second]?);
        a.beats(&b).then_some(first).or(b.beats(&a).then_some(second))
    }

    /// Whether both solved it, and neither beats the other.
    pub fn is_tie(&self, pair: Pair) -> bool {
        self.ratio(pair).is_some() && self.winner(pair).is_none()
    }

    /// The solvers that solved it and that no other beats: the winner, or those that tie.
    pub fn unbeaten(&self) -> Vec<usize> {
        let is_unbeaten = |&solver: &usize| {
            self.outcomes[solver].is_some_and(|own| {
                own.run.is_solved()
                    && !self.outcomes.iter().flatten().any(|other| other.beats(&own))
            })
        };
        (0..self.outcomes.len()).filter(is_unbeaten).collect()
    }

    /// The verified answer with the smallest error, or else with the smallest gap.
    pub fn best_answer(&self) -> Option<&'a Run> {
        let error = |run: &Run| run.objective_error.or(run.gap).unwrap_or(f64::INFINITY);
        let runs = self.outcomes.iter().flatten().map(|outcome| outcome.run);
        runs.filter(|run| run.is_solved()).min_by(|a, b| error(a).total_cmp(&error(b)))
    }

    pub fn is_solved_by_all(&self) -> bool {
        (0..self.outcomes.len()).all(|solver| self.seconds(solver).is_some())
    }

    pub fn ratio(&self, pair: Pair) -> Option<f64> {
        Some(self.seconds(pair.first)? / self.seconds(pair.second)?)
    }

    /// Simplex over interior point in Table 22.1.
    pub fn book_ratio(&self) -> Option<f64> {
        let book = self.instance?.book.as_ref()?;
        let ratio = book.simplex.seconds()? / book.ipm.seconds()?;
        (ratio.is_finite() && ratio > 0.0).then_some(ratio)
    }
}

impl<'a> Outcome<'a> {
    fn empty(run: &'a Run) -> Self {
        Outcome {
            run,
            repeats: 0,
            failed_repeats: 0,
            is_disputed: false,
            slowest_seconds: 0.0,
            peak_memory: None,
        }
    }

    fn add(&mut self, run: &'a Run) {
        // A wrong claim is the worst news, so no other repeat may hide it.
        let precedence = |run: &Run| (run.is_solved(), !run.is_rejected(), run.seconds);
        if precedence(run) < precedence(self.run) {
            self.run = run;
        }
        self.repeats += 1;
        self.failed_repeats += usize::from(!run.is_solved());
        self.is_disputed |= run.is_disputed();
        self.slowest_seconds = self.slowest_seconds.max(run.seconds);
        self.peak_memory = self.peak_memory.max(run.peak_memory);
    }

    /// The best time, if every repeat is solved.
    pub fn seconds(&self) -> Option<f64> {
        self.run.is_solved().then(|| self.run.seconds.max(SHORTEST_SECONDS))
    }

    /// Whether it is solved, and the other is not or is slower by more than the noise.
    pub fn beats(&self, other: &Outcome) -> bool {
        self.seconds().is_some_and(|best| {
            let least = best * (1.0 + LEAST_NOISE * 0.5_f64.powi(self.repeats as i32 - 1));
            let slowest = self.slowest_seconds.min(MOST_NOISE * best).max(least);
            other.seconds().is_none_or(|theirs| slowest < theirs)
        })
    }

    /// The peak memory in bytes, if it was measured and every repeat is solved.
    pub fn solved_peak_memory(&self) -> Option<f64> {
        Some(self.peak_memory.filter(|_| self.run.is_solved())? as f64)
    }

    /// Whether even the best repeat spent a telling part of its time waiting for a processor.
    pub fn was_kept_waiting(&self) -> bool {
        self.run.is_solved() && self.run.was_kept_waiting()
    }

    pub fn is_optimal(&self) -> bool {
        self.run.verified && self.run.status == Status::Optimal
    }

    /// Whether the solver made a claim that the verifier did not accept.
    pub fn is_rejected(&self) -> bool {
        self.run.is_rejected()
    }

    /// The [shown status](Run::shown_status) of its run.
    pub fn status(&self) -> &'static str {
        self.run.shown_status()
    }
}
