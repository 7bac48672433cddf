//! The first basis: triangular, with structural variables in place of the logicals of equations.
//!
//! Such a logical is fixed, so it would cost a pivot to get it out. The self-dual method can start
//! from any basis, but one that keeps the duals near zero spoils fewer reduced costs. So the crash
//! takes only variables without a cost, and free ones, which have to enter anyway.

use lpbench_numerics::Side;
use lpbench_numerics::sparse::{Entry, Lists};

use crate::dictionary::Start;
use crate::form::Form;
use crate::tolerances::{CRASH_PIVOT_SHARE, LARGEST_CRASH_WEIGHT, LEAST_WEIGHT};

/// The basis of all logicals, with each other variable at the bound that its cost prefers.
pub fn logical_basis(form: &Form) -> Start {
    Start {
        basic: (form.structurals as u32..form.variables() as u32).collect(),
        weights: vec![1.0; form.rows],
        sides: (0..form.variables()).map(|j| first_side(form, j)).collect(),
        is_warm: false,
    }
}

fn first_side(form: &Form, j: usize) -> Side {
    Side::towards(form.far_side(j).map_or(-form.cost[j], |far| -far.outward()))
}

/// Takes the equation with the fewest open columns, pivots on the best of them, and closes the
/// rest, which keeps the basis triangular.
pub fn crash(form: &Form) -> Start {
    let mut start = logical_basis(form);
    let may_enter = |j: usize| form.is_free(j) || (form.cost[j] == 0.0 && !form.is_fixed(j));
    let mut is_open: Vec<bool> = (0..form.structurals).map(may_enter).collect();
    let (equations, mut open_counts) = equations(form, &is_open);

    let mut queue = Queue::new(open_counts.iter().copied().max().unwrap_or(0));
    (0..form.rows).rev().for_each(|row| queue.push(row, open_counts[row]));
    while let Some((row, count)) = queue.pop() {
        if count != open_counts[row] {
            continue;
        }
        let open = equations[row].iter().filter(|entry| is_open[entry.index()]);
        let stable = open.filter(|entry| is_stable(form, **entry, start.weights[row]));
        let Some(&pivot) = stable.min_by_key(|entry| reluctance(form, entry.index())) else {
            continue;
        };

        // Substitution gives a row of B⁻¹ from earlier ones. Taking those as orthogonal is exact
        // where they share no ancestor.
        let weight = start.weights[row] / (pivot.value * pivot.value);
        for entry in &form.columns[pivot.index()] {
            start.weights[entry.index()] += entry.value * entry.value * weight;
        }
        start.weights[row] = weight.max(LEAST_WEIGHT);
        start.basic[row] = pivot.index() as u32;

        open_counts[row] = 0;
        let closed =
            equations[row].iter().filter(|entry| std::mem::take(&mut is_open[entry.index()]));
        for other in
            closed.flat_map(|entry| &form.columns[entry.index()]).map(|entry| entry.index())
        {
            open_counts[other] = open_counts[other].saturating_sub(1);
            queue.push(other, open_counts[other]);
        }
    }
    start
}

fn is_stable(form: &Form, pivot: Entry, row_weight: f64) -> bool {
    let size = pivot.value.abs();
    row_weight <= LARGEST_CRASH_WEIGHT * size * size
        && form.columns[pivot.index()]
            .iter()
            .all(|other| CRASH_PIVOT_SHARE * other.value.abs() <= size)
}

/// A variable with fewer bounds is likelier to stay basic, and a shorter column closes fewer rows.
fn reluctance(form: &Form, j: usize) -> (u8, usize) {
    (u8::from(form.lower[j].is_finite()) + u8::from(form.upper[j].is_finite()), form.columns.len(j))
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
    fn new(longest: u32) -> Self {
        Queue { tops: vec![0; longest as usize + 1], nodes: Vec::new(), lowest: longest as usize }
    }

    fn push(&mut self, row: usize, count: u32) {
        if count == 0 {
            return;
        }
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
