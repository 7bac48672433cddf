//! The first basis: triangular, with structural variables in place of the logicals of equations.
//!
//! Such a logical is fixed, so it would cost a pivot to get it out. The self-dual method can start
//! from any basis, however infeasible, so the crash is free to be greedy.

use crate::dictionary::{Side, Start};
use crate::form::Form;
use crate::sparse::{Entry, Lists};
use crate::tolerances::{CRASH_PIVOT_SHARE, LARGEST_CRASH_WEIGHT, LEAST_WEIGHT};

/// The basis of all logicals, with each other variable at the bound that its cost prefers.
pub fn logical_basis(form: &Form) -> Start {
    Start {
        basic: (form.structurals as u32..form.variables() as u32).collect(),
        weights: vec![1.0; form.rows],
        sides: form.cost.iter().map(|&cost| Side::towards(-cost)).collect(),
    }
}

/// Takes the equation with the fewest open columns, pivots on the best of them, and closes the
/// rest, which keeps the basis triangular.
pub fn crash(form: &Form) -> Start {
    let mut start = logical_basis(form);
    let mode = 1.0;
    let is_equation = |row: usize| form.is_fixed(form.structurals + row);
    if mode == 0.0 || !(0..form.rows).any(is_equation) {
        return start;
    }
    let largest_cost =
        form.cost.iter().fold(f64::MIN_POSITIVE, |largest, cost| cost.abs().max(largest));
    let (boxed, cw, lw, share) = (100.0, 1.0 / largest_cost, 0.01, CRASH_PIVOT_SHARE);
    let penalty = |j: usize| {
        let bounds = if form.is_free(j) {
            -100.0
        } else if form.width(j).is_finite() {
            boxed
        } else {
            0.0
        };
        bounds + form.cost[j] * cw + lw * form.columns.len(j) as f64
    };
    let mut is_open: Vec<bool> = (0..form.structurals)
        .map(|j| {
            !form.is_fixed(j)
                && (mode == 1.0
                    || form.cost[j] == 0.0
                    || form.is_free(j)
                    || (mode == 3.0 && form.width(j).is_infinite()))
        })
        .collect();
    let (equations, mut open_counts) = equations(form, &is_open);

    let longest = open_counts.iter().copied().max().unwrap_or(0) as usize;
    let mut queue = Queue::new(form.rows, longest);
    (0..form.rows)
        .rev()
        .filter(|&row| open_counts[row] > 0)
        .for_each(|row| queue.push(row, open_counts[row]));
    while let Some((row, count)) = queue.pop() {
        if count != open_counts[row] {
            continue;
        }
        let is_stable = |entry: &&Entry| {
            let least = entry.value.abs() / share;
            form.columns[entry.index()].iter().all(|other| other.value.abs() <= least)
        };
        let mut best: Option<(f64, Entry)> = None;
        for entry in equations[row].iter().filter(|entry| is_open[entry.index()]) {
            let penalty = penalty(entry.index());
            if best.is_none_or(|(least, _)| penalty < least) && is_stable(&entry) {
                best = Some((penalty, *entry));
            }
        }
        let Some((_, pivot)) = best else { continue };
        // Substitution gives a row of B⁻¹ from earlier ones. Taking those as orthogonal is exact
        // where they share no ancestor.
        let weight = start.weights[row] / (pivot.value * pivot.value);
        if weight > LARGEST_CRASH_WEIGHT {
            continue;
        }
        for entry in &form.columns[pivot.index()] {
            start.weights[entry.index()] += entry.value * entry.value * weight;
        }
        start.weights[row] = weight.max(LEAST_WEIGHT);
        start.basic[row] = pivot.index() as u32;

        for j in equations[row].iter().map(|entry| entry.index()) {
            if !std::mem::take(&mut is_open[j]) {
                continue;
            }
            for other in form.columns[j]
                .iter()
                .map(|entry| entry.index())
                .filter(|&other| is_equation(other))
            {
                open_counts[other] -= 1;
                if other != row && open_counts[other] > 0 {
                    queue.push(other, open_counts[other]);
                }
            }
        }
    }
    start
}

/// The open columns of each equation, and their number.
fn equations(form: &Form, is_open: &[bool]) -> (Lists<Entry>, Vec<u32>) {
    let each_entry = |visit: &mut dyn FnMut(usize, Entry)| {
        for j in (0..form.structurals).filter(|&j| is_open[j]) {
            let entries = form.columns[j]
                .iter()
                .filter(|entry| form.is_fixed(form.structurals + entry.index()));
            entries.for_each(|entry| visit(entry.index(), Entry::new(j, entry.value)));
        }
    };
    let mut counts = vec![0; form.rows];
    each_entry(&mut |row, _| counts[row] += 1);
    let mut equations = Lists::default();
    equations.reset(counts.iter().copied());
    each_entry(&mut |row, entry| equations.push(row, entry));
    (equations, counts)
}

/// Rows by their count of open columns. A row is queued anew when its count falls.
struct Queue {
    /// One more than the last node pushed for each count, or zero.
    tops: Vec<u32>,
    /// A row, and the top that it covered.
    nodes: Vec<(u32, u32)>,
    lowest: usize,
}

impl Queue {
    fn new(rows: usize, longest: usize) -> Self {
        Queue { tops: vec![0; longest + 1], nodes: Vec::with_capacity(4 * rows), lowest: longest }
    }

    fn push(&mut self, row: usize, count: u32) {
        self.nodes.push((row as u32, self.tops[count as usize]));
        self.tops[count as usize] = self.nodes.len() as u32;
        self.lowest = self.lowest.min(count as usize);
    }

    fn pop(&mut self) -> Option<(usize, u32)> {
        self.lowest += self.tops[self.lowest..].iter().position(|&top| top != 0)?;
        let (row, covered) = self.nodes[self.tops[self.lowest] as usize - 1];
        self.tops[self.lowest] = covered;
        Some((row as usize, self.lowest as u32))
    }
}
