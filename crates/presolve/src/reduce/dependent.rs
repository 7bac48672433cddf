//! Equations that are combinations of others, found by Gaussian elimination of bounded effort.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::matrix::{LinkedMatrix, Pivot, largest};
use crate::problem::Problem;
use crate::rules::Rule;
use crate::tolerances::{ELIMINATION_THRESHOLD, ELIMINATION_WORK_PER_ENTRY, ROUNDING};

/// The right-hand side of an equation during elimination.
#[derive(Clone, Copy)]
struct RightSide {
    value: f64,
    /// The sum of the magnitudes that went into it.
    size: f64,
}

impl Problem {
    /// Equations that contradict each other stay, and the solver proves the LP infeasible.
    pub(super) fn drop_dependent_equations(&mut self) {
        if !self.allows(Rule::DependentEquation) || self.is_exhausted() {
            return;
        }
        let suspects = self.entangled_equations();
        if suspects.is_empty() {
            return;
        }
        let mut system = self.submatrix(&suspects);
        let right_sides = suspects.iter().map(|&i| {
            let value = self.rows[i].bounds.lower;
            RightSide { value, size: value.abs() + self.rows[i].largest_shift }
        });
        for k in vanishing_rows(&mut system, right_sides.collect()) {
            self.count(Rule::DependentEquation);
            self.remove_row(suspects[k]);
        }
        self.matrix.work += system.work;
    }

    /// The equations left after taking away, again and again, any that has a column to itself.
    fn entangled_equations(&mut self) -> Vec<usize> {
        let mut equations: Vec<usize> =
            self.remaining_rows().filter(|&i| self.rows[i].bounds.is_point()).collect();
        // For each column, the number of its equations and the XOR of their numbers, which is the
        // number of the last one when only one is left.
        let mut holders = vec![(0u32, 0u32); self.columns.len()];
        for &i in &equations {
            self.spend(2 * self.matrix.rows.len(i));
            for entry in &self.matrix.rows[i] {
                let (count, rows) = &mut holders[entry.index()];
                (*count, *rows) = (*count + 1, *rows ^ i as u32);
            }
        }
        let mut is_independent = vec![false; self.rows.len()];
        let mut private: Vec<usize> = (0..holders.len()).filter(|&j| holders[j].0 == 1).collect();
        while let Some(j) = private.pop() {
            let (1, i) = holders[j] else { continue };
            is_independent[i as usize] = true;
            for entry in &self.matrix.rows[i as usize] {
                let (count, rows) = &mut holders[entry.index()];
                (*count, *rows) = (*count - 1, *rows ^ i);
                if *count == 1 {
                    private.push(entry.index());
                }
            }
        }
        equations.retain(|&i| !is_independent[i]);
        equations
    }

    fn submatrix(&mut self, rows: &[usize]) -> LinkedMatrix {
        let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        for &i in rows {
            indices.extend(self.matrix.rows[i].iter().map(|entry| entry.index() as u32));
            values.extend(self.matrix.rows[i].iter().map(|entry| entry.value));
            starts.push(indices.len() as u32);
        }
        self.spend(indices.len());
        LinkedMatrix::new(self.columns.len(), &starts, &indices, &values).transposed()
    }
}

/// The rows that elimination turns into `0 = 0` before its budget is spent.
fn vanishing_rows(system: &mut LinkedMatrix, mut right_sides: Vec<RightSide>) -> Vec<usize> {
    let (entries, (least, most)) = (system.storage() as u64, ELIMINATION_WORK_PER_ENTRY);
    let mut vanished = Vec::new();
    let mut shortest_first: BinaryHeap<_> =
        (0..system.rows.count()).map(|i| Reverse((system.rows.len(i) as u32, i as u32))).collect();
    while let Some(Reverse((queued_length, row))) = shortest_first.pop() {
        let (row, length) = (row as usize, system.rows.len(row as usize));
        if length > queued_length as usize {
            shortest_first.push(Reverse((length as u32, row as u32)));
            continue;
        }
        let right_side = right_sides[row];
        if length == 0 && right_side.value.abs() <= ROUNDING * right_side.size {
            vanished.push(row);
        }
        let budget = entries * most.min(least + vanished.len() as u64);
        if system.work > budget {
            continue;
        }
        let Some(pivot) = sparsest_pivot(system, row) else { continue };
        if system.work + (length * system.columns.len(pivot.column)) as u64 > budget {
            continue;
        }
        system.eliminate(pivot);
        for entry in &system.columns[pivot.column] {
            let (target, factor) = (&mut right_sides[entry.index()], entry.value / pivot.value);
            target.value -= factor * right_side.value;
            target.size += factor.abs() * right_side.size;
        }
    }
    vanished
}

fn sparsest_pivot(system: &mut LinkedMatrix, row: usize) -> Option<Pivot> {
    system.work += 2 * system.rows.len(row) as u64;
    let threshold = ELIMINATION_THRESHOLD * largest(&system.rows[row]);
    (system.rows[row].iter().filter(|entry| entry.value.abs() >= threshold))
        .min_by_key(|entry| system.columns.len(entry.index()))
        .map(|entry| Pivot { row, column: entry.index(), value: entry.value })
}
