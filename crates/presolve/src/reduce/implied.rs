//! Inequalities that others imply: rows of the LP, and, on its dual, dominated columns.
//!
//! Each rule first derives bounds on the variables from the inequalities, and then drops those that
//! the derived bounds keep. The derived bounds themselves never enter the problem.
//!
//! A row or column on which a derived bound rests is never removed by that bound.

use lpbench_numerics::Side;

use crate::activity::Extreme;
use crate::interval::Interval;
use crate::matrix::{Lines, Link};
use crate::problem::Problem;
use crate::rules::Rule;
use crate::tolerances::{FEASIBILITY, HUGE_TERM};

const NO_LINE: u32 = u32::MAX;

/// The product of a line and the variables does not pass `limit` on `side`.
#[derive(Clone, Copy)]
struct Inequality {
    line: usize,
    side: Side,
    limit: f64,
}

/// Bounds that every solution of some inequalities keeps.
struct Propagation {
    bounds: Vec<Interval>,
    /// For each variable and side, the line that gave the bound, if one did.
    sources: Vec<[u32; 2]>,
    /// For each line, how many bounds rest on it. It is a witness while there are any.
    dependents: Vec<u32>,
    work: usize,
}

impl Propagation {
    fn new(bounds: impl Iterator<Item = Interval>, lines: &Lines) -> Self {
        let bounds: Vec<Interval> = bounds.collect();
        let work = bounds.len() + 2 * lines.count();
        let sources = vec![[NO_LINE; 2]; bounds.len()];
        Propagation { bounds, sources, dependents: vec![0; lines.count()], work }
    }

    /// One end of the range of a line, unless more than `allowed` of its terms are unbounded.
    fn extreme(&mut self, line: &[Link], side: Side, allowed: u32) -> Option<Extreme> {
        let mut extreme = Extreme::default();
        for entry in line {
            self.work += 1;
            extreme.add(entry.value * self.bounds[entry.index()].end(side.times(entry.value)));
            if extreme.unbounded_terms > allowed {
                return None;
            }
        }
        Some(extreme)
    }

    fn derive_bounds(&mut self, lines: &Lines, Inequality { line, side, limit }: Inequality) {
        let Some(extreme) = self.extreme(&lines[line], side.opposite(), 1) else { return };
        let noise = extreme.noise(limit);
        let mut is_fruitful = false;
        self.work += lines.len(line);
        for entry in &lines[line] {
            let bounds = &mut self.bounds[entry.index()];
            let term = bounds.times(entry.value);
            let Some(others) = extreme.without(term.end(side.opposite())) else { continue };
            let room = if (limit - others.sum).abs() <= noise { 0.0 } else { limit - others.sum };
            if side.outward() * (term.end(side) - room) > noise && room.abs() < HUGE_TERM {
                let end = side.times(entry.value);
                *bounds = bounds.with_end(end, room / entry.value);
                let source = &mut self.sources[entry.index()][end as usize];
                if let Some(superseded) = self.dependents.get_mut(*source as usize) {
                    *superseded -= 1;
                }
                *source = line as u32;
                self.dependents[line] += 1;
                is_fruitful = true;
            }
        }
        // The new bounds also rest on the lines behind the bounds that went into them.
        for entry in lines[line].iter().take_while(|_| is_fruitful) {
            let source = self.sources[entry.index()][side.opposite().times(entry.value) as usize];
            if let Some(dependents) = self.dependents.get_mut(source as usize) {
                *dependents += 1;
            }
        }
    }

    /// Whether bounds were derived, and they do not contradict each other.
    fn is_useful(&self) -> bool {
        let crosses = |b: &Interval| b.lower - b.upper > FEASIBILITY * b.upper.abs();
        self.dependents.iter().any(|&count| count > 0) && !self.bounds.iter().any(crosses)
    }

    /// Never true of a witness: the bounds rest on it, so the argument would be circular.
    fn implies(&mut self, lines: &Lines, Inequality { line, side, limit }: Inequality) -> bool {
        let holds =
            |extreme: Extreme| side.outward() * (extreme.sum - limit) <= extreme.noise(limit);
        self.dependents[line] == 0 && self.extreme(&lines[line], side, 0).is_some_and(holds)
    }
}

impl Problem {
    /// Drops the row bounds that hold once the columns have the bounds that other rows imply.
    pub(super) fn drop_implied_rows(&mut self) {
        if !self.allows(Rule::ImpliedRow)
            || self.remaining_rows().all(|i| self.rows[i].bounds.is_point())
        {
            return;
        }
        let mut primal =
            Propagation::new(self.columns.iter().map(|column| column.bounds), &self.matrix.rows);
        for line in self.remaining_rows() {
            let bounds = self.rows[line].bounds;
            for side in Side::BOTH.into_iter().filter(|&side| bounds.has(side)) {
                primal.derive_bounds(
                    &self.matrix.rows,
                    Inequality { line, side, limit: bounds.end(side) },
                );
            }
        }
        if primal.is_useful() {
            (0..self.rows.len()).for_each(|i| self.drop_if_implied(i, &mut primal));
        }
        self.spend(primal.work);
    }

    fn drop_if_implied(&mut self, line: usize, primal: &mut Propagation) {
        let bounds = self.rows[line].bounds;
        if self.rows[line].is_removed || bounds.is_point() {
            return;
        }
        let mut needed = bounds;
        for side in Side::BOTH.into_iter().filter(|&side| bounds.has(side)) {
            if primal.implies(&self.matrix.rows, Inequality { line, side, limit: bounds.end(side) })
            {
                needed = needed.without_end(side);
            }
        }
        if needed != bounds {
            self.count(Rule::ImpliedRow);
            self.relax_row(line, needed);
        }
    }

    /// A column that lacks a bound on one side has its cost as a bound on that side of `aⱼᵀy`. A
    /// column for which that holds anyway does not need to leave its other bound.
    pub(super) fn fix_dominated_columns(&mut self) {
        if !self.allows(Rule::DominatedColumn) {
            return;
        }
        let signs = self.rows.iter().map(|row| row.bounds.multiplier_signs());
        let mut dual = Propagation::new(signs, &self.matrix.columns);
        // Singletons go first. Their bounds rest on no row's sign, so they may replace one.
        self.bound_duals(&mut dual, |length| length == 1);
        if dual.is_useful() {
            (0..self.rows.len()).for_each(|i| self.equate_if_tight(i, dual.bounds[i]));
        }
        self.bound_duals(&mut dual, |length| length > 1);
        if dual.is_useful() {
            (0..self.columns.len()).for_each(|j| self.fix_if_dominated(j, &mut dual));
        }
        self.spend(dual.work);
    }

    fn bound_duals(&self, dual: &mut Propagation, has_length: impl Fn(usize) -> bool) {
        for line in self.remaining_columns().filter(|&j| has_length(self.matrix.columns.len(j))) {
            let column = &self.columns[line];
            for side in Side::BOTH.into_iter().filter(|&side| !column.bounds.has(side)) {
                dual.derive_bounds(
                    &self.matrix.columns,
                    Inequality { line, side, limit: column.cost },
                );
            }
        }
    }

    fn fix_if_dominated(&mut self, line: usize, dual: &mut Propagation) {
        let column = &self.columns[line];
        let mut is_dominated = |side: Side| {
            let inequality = Inequality { line, side: side.opposite(), limit: column.cost };
            !column.is_removed
                && column.bounds.has(side)
                && dual.implies(&self.matrix.columns, inequality)
        };
        if let Some(side) = Side::BOTH.into_iter().find(|&side| is_dominated(side)) {
            self.fix_column(line, column.bounds.end(side));
            self.count(Rule::DominatedColumn);
        }
    }

    /// A row whose dual cannot be zero is tight at every optimum.
    fn equate_if_tight(&mut self, i: usize, dual: Interval) {
        let (bounds, nearest) = (self.rows[i].bounds, dual.clamp(0.0));
        let side = Side::of_multiplier(nearest);
        if nearest.abs() > FEASIBILITY && bounds.has(side) && !bounds.is_point() {
            self.count(Rule::DominatedColumn);
            self.equate(i, side);
            self.requeue_row(i);
        }
    }
}
