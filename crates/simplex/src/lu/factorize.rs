//! Factorises a basis: singletons, then Markowitz's rule, and then the layout in slot order.

use lpbench_numerics::sparse::Entry;

use super::Factors;
use super::basis::{BasisMatrix, Pivot, Singular};
use crate::tolerances::{SINGULAR_PIVOT, SPARE_ROOM};

impl Factors {
    /// Factorises `basis` afresh. After an error the factors are unusable until a call succeeds.
    pub fn factorize(&mut self, basis: BasisMatrix<'_>) -> Result<(), Singular> {
        self.workspace.work += self.singletons.peel(basis, SINGULAR_PIVOT);
        self.nucleus.load(basis, &self.singletons);
        let outcome = self.nucleus.eliminate(self.threshold, SINGULAR_PIVOT);
        self.workspace.work += self.nucleus.work;
        outcome?;
        self.assemble(basis);
        Ok(())
    }

    fn assemble(&mut self, basis: BasisMatrix<'_>) {
        self.number_slots();
        self.l_columns.reset(std::iter::repeat_n(0, self.l_slots.start));
        self.u_columns.reset(std::iter::repeat_n(0, self.first_structural));
        self.inverse_diagonal.clear();
        let units = self.pivots[..self.first_structural].iter();
        self.inverse_diagonal
            .extend(units.map(|unit| 1.0 / basis.column(unit.position as usize)[0].value));

        let nucleus_start = self.rows - self.nucleus.steps.len();
        (self.first_structural..nucleus_start).for_each(|slot| self.add_singleton(basis, slot));
        (nucleus_start..self.rows).for_each(|slot| self.add_eliminated(basis, slot, nucleus_start));

        self.l_rows.transpose(&self.l_columns, self.rows, 0, &mut self.counts);
        self.u_rows.transpose(&self.u_columns, self.rows, SPARE_ROOM, &mut self.counts);
        (self.overhead, self.spike_entries) = (0, 0);
        self.streams.invalidate();
        self.retired.clear();
        self.row_operations.clear();
        self.operation_columns.clear();
        self.listed_operations = 0;
        self.workspace.work +=
            4 * (self.rows + self.l_columns.size() + self.u_columns.size()) as u64;
    }

    fn number_slots(&mut self) {
        let nucleus = &self.nucleus;
        self.pivots.clear();
        self.pivots.extend(&self.singletons.leading);
        self.pivots.extend(&self.singletons.trailing);
        self.pivots.extend(nucleus.steps.iter().map(|step| Pivot {
            row: nucleus.basis_rows[step.row],
            position: nucleus.positions[step.column],
        }));
        self.first_structural = self.singletons.units;
        self.l_slots = self.singletons.leading.len()..self.rows;
        for (slot, pivot) in self.pivots.iter().enumerate() {
            self.slot_of_row[pivot.row as usize] = slot as u32;
            self.slot_of_position[pivot.position as usize] = slot as u32;
        }
    }

    /// A singleton's column is the basis's own, split at the diagonal.
    fn add_singleton(&mut self, basis: BasisMatrix<'_>, slot: usize) {
        let Pivot { row, position } = self.pivots[slot];
        let column = basis.column(position as usize);
        let diagonal = column.iter().find(|e| e.index() == row as usize).map_or(0.0, |e| e.value);
        let inverse = 1.0 / diagonal;
        let entries = by_slot(column, &self.slot_of_row, inverse);
        self.u_columns.append(entries.clone().filter(|e| e.index() < slot));
        if slot >= self.l_slots.start {
            self.l_columns.append(entries.filter(|e| e.index() > slot));
        }
        self.inverse_diagonal.push(inverse);
    }

    /// A column of the nucleus keeps its entries in the singletons' rows.
    fn add_eliminated(&mut self, basis: BasisMatrix<'_>, slot: usize, nucleus_start: usize) {
        let nucleus = &self.nucleus;
        let step = nucleus.steps[slot - nucleus_start];
        let inverse = 1.0 / step.value;
        let column = basis.column(self.pivots[slot].position as usize);
        let kept =
            by_slot(column, &self.slot_of_row, inverse).filter(|e| e.index() < nucleus_start);
        let upper = nucleus.upper[step.column].iter();
        let upper = upper.map(|e| Entry::new(nucleus_start + e.index(), e.value * inverse));
        self.u_columns.append(kept.chain(upper));

        let slot_of = |e: &Entry| self.slot_of_row[nucleus.basis_rows[e.index()] as usize] as usize;
        let multipliers = nucleus.lower[slot - nucleus_start].iter();
        self.l_columns.append(multipliers.map(|e| Entry::new(slot_of(e), e.value)));
        self.inverse_diagonal.push(inverse);
    }
}

fn by_slot(
    column: &[Entry],
    slot_of_row: &[u32],
    scale: f64,
) -> impl Iterator<Item = Entry> + Clone {
    column.iter().map(move |e| Entry::new(slot_of_row[e.index()] as usize, e.value * scale))
}
