//! One family of LPs at growing sizes: how a solver's cost grows, and where the winner changes.

use lpbench_model::Status;
use lpbench_results::stats::PowerLaw;
use lpbench_results::study::{Outcome, Pair, Row, Study};

use crate::sections::presolved;
use crate::thresholds::{FAMILY_FEWEST_FITTED, FAMILY_FITTED_RANGE, TIE, TIE_SECONDS};
use crate::{order, text};

pub struct Family<'a> {
    pub name: &'a str,
    /// With their nonzeros, smallest first.
    pub members: Vec<(usize, &'a Row<'a>)>,
}

/// A power law in the nonzeros, and the least and most that it was fitted to.
#[derive(Clone, Copy)]
pub struct Fit {
    pub law: PowerLaw,
    pub range: [f64; 2],
}

/// A size at which one solver of a pair is clearly ahead.
struct Win {
    nonzeros: usize,
    winner: usize,
    /// `None` if the loser ran out of time.
    ratio: Option<f64>,
}

impl<'a> Family<'a> {
    pub fn all(study: &'a Study<'a>) -> Vec<Self> {
        let mut families: Vec<Family> = Vec::new();
        for row in study.readable_rows() {
            let Some(instance) = row.instance else { continue };
            let Some(name) = instance.scaling_family.as_deref() else { continue };
            let member = (instance.nonzeros.max(1), row);
            match families.iter_mut().find(|family| family.name == name) {
                Some(family) => family.members.push(member),
                None => families.push(Family { name, members: vec![member] }),
            }
        }
        for family in &mut families {
            order::sort(&mut family.members, &|member| member.0 as f64);
        }
        families
    }

    /// Nonzeros and `value`, wherever the solver has one.
    pub fn points(
        &self,
        solver: usize,
        value: impl Fn(&Outcome) -> Option<f64>,
    ) -> Vec<(f64, f64)> {
        let point = |&(nonzeros, row): &(usize, &Row)| {
            Some((nonzeros as f64, value(row.outcomes[solver].as_ref()?)?))
        };
        self.members.iter().filter_map(point).collect()
    }

    /// The members on which the solver has no verified answer, each with its status.
    pub fn failures(&self, solver: usize) -> Vec<String> {
        let outcomes = self.members.iter().filter_map(|(_, row)| row.outcomes[solver]);
        let failed = outcomes.filter(|outcome| !outcome.run.is_solved());
        failed.map(|outcome| format!("{} ({})", outcome.run.instance, outcome.status())).collect()
    }

    /// The growth of `value` over the sizes at which the method itself ran.
    pub fn fit(
        &self,
        solver: usize,
        value: fn(&Outcome) -> Option<f64>,
        least: f64,
    ) -> Option<Fit> {
        let of_method =
            |outcome: &Outcome| value(outcome).filter(|_| !outcome.run.is_solved_by_presolve());
        Fit::of(&self.points(solver, of_method), least)
    }

    /// How many members presolve solved outright for this solver.
    pub fn presolved(&self, solver: usize) -> usize {
        let outcomes = self.members.iter().filter_map(|(_, row)| row.outcomes[solver]);
        outcomes.filter(|outcome| outcome.run.is_solved_by_presolve()).count()
    }

    pub fn is_all_presolved(&self) -> bool {
        let outcomes = || self.members.iter().flat_map(|(_, row)| row.outcomes.iter().flatten());
        outcomes().next().is_some() && outcomes().all(|outcome| outcome.run.is_solved_by_presolve())
    }

    /// Who wins at which sizes, and which sizes presolve solved.
    pub fn describe(&self, study: &Study) -> Option<String> {
        if self.is_all_presolved() {
            return Some(format!(
                "{}: presolve solved every size outright, so these times say nothing of how the \
                 methods grow.",
                self.name
            ));
        }
        let lead = self.lead(study, study.main_pair()?);
        let presolved = presolved::sentence(study, self.members.iter().map(|member| member.1));
        Some(Vec::from_iter([lead].into_iter().chain(presolved)).join(" "))
    }

    fn lead(&self, study: &Study, pair: Pair) -> String {
        let wins: Vec<Win> =
            self.members.iter().filter_map(|&(size, row)| Win::of(size, row, pair)).collect();
        let (Some(first), Some(last)) = (wins.first(), wins.last()) else {
            return format!("{}: neither method is clearly ahead at any size.", self.name);
        };
        let name = |win: &Win| study.solvers[win.winner];
        let changes = wins.windows(2).filter(|ends| ends[0].winner != ends[1].winner);
        let changes: Vec<String> = changes
            .map(|ends| format!("to {} {}", name(&ends[1]), crossing(&ends[0], &ends[1])))
            .collect();
        let (low, high) = (text::count(first.nonzeros), text::count(last.nonzeros));
        let course = if changes.is_empty() {
            let is_smallest = self.members.first().is_some_and(|(size, _)| *size == first.nonzeros);
            let below = if is_smallest { "the smallest size" } else { "with no winner below that" };
            format!(
                "the winner did not change. {} is ahead from {low} nonzeros, {below}",
                name(first)
            )
        } else {
            format!("the winner changes from {} {}", name(first), changes.join(", then "))
        };
        let margin = match last.ratio {
            Some(ratio) => {
                format!("is {} times as fast", text::significant(ratio.max(1.0 / ratio), 2))
            }
            None => "alone ends within the time limit".to_owned(),
        };
        let mut words = format!("{}: {course}. At {high}, {} {margin}.", self.name, name(last));
        let largest = self.members.last().map_or(0, |member| member.0);
        if largest > last.nonzeros {
            words += &format!(" Larger sizes, up to {}, have no winner.", text::count(largest));
        }
        words
    }
}

impl Fit {
    /// Fits the largest of `points`, which are in order of size, down to a value below `least`.
    fn of(points: &[(f64, f64)], least: f64) -> Option<Fit> {
        let largest = points.last()?.0;
        let is_fitted = |&(x, y): &(f64, f64)| x * FAMILY_FITTED_RANGE >= largest && y >= least;
        let fitted: Vec<_> = points.iter().rev().copied().take_while(is_fitted).collect();
        let law = PowerLaw::fit(&fitted).filter(|_| fitted.len() >= FAMILY_FEWEST_FITTED)?;
        Some(Fit { law, range: [fitted.last()?.0, largest] })
    }
}

impl Win {
    /// A time limit is a loss. Any other failure says nothing of speed, and decides nothing.
    /// Nor does a solve that presolve finished.
    fn of(nonzeros: usize, row: &Row, pair: Pair) -> Option<Win> {
        let (first, second) = (row.outcomes[pair.first]?, row.outcomes[pair.second]?);
        if first.run.is_solved_by_presolve() || second.run.is_solved_by_presolve() {
            return None;
        }
        let least = |outcome: Outcome| {
            let is_late = outcome.run.status == Status::TimeLimit;
            outcome.seconds().or(is_late.then_some(outcome.run.seconds))
        };
        let (a, b) = (least(first)?, least(second)?);
        let winner = if a < b { pair.first } else { pair.second };
        let is_clear = a.max(b) > TIE * a.min(b) && (a - b).abs() > TIE_SECONDS;
        row.seconds(winner).filter(|_| is_clear)?;
        Some(Win { nonzeros, winner, ratio: row.ratio(pair) })
    }
}

/// Where the ratio passes 1, on a straight line between two sizes in logarithmic axes.
fn crossing(below: &Win, above: &Win) -> String {
    let between =
        format!("between {} and {}", text::count(below.nonzeros), text::count(above.nonzeros));
    let Some((from, to)) = below.ratio.zip(above.ratio) else { return between + " nonzeros" };
    let (low, high) = (below.nonzeros as f64, above.nonzeros as f64);
    let size = low * (high / low).powf(from.ln() / (from.ln() - to.ln()));
    let rounded = format!("{size:.1e}").parse().unwrap_or(size);
    format!("at about {} nonzeros ({between})", text::fixed(rounded, 0))
}
