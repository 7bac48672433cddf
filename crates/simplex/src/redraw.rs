//! The book's perturbation, and when the methods that carry it through their pivots draw a new one.
//!
//! There μ dictates each pivot, so the only way round a bad one is another perturbation.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::dictionary::Dictionary;
use crate::termination::{Claim, Next, Outcome, Termination};
use crate::tolerances::{MOST_REDRAWS, TEXTBOOK_STALL};

pub struct Redraws {
    random: fastrand::Rng,
    /// How many there have been since the last pivot.
    in_a_row: u32,
    /// The pivots since μ last fell.
    stalled_pivots: u32,
}

impl Redraws {
    pub fn new(seed: u64) -> Self {
        Redraws { random: fastrand::Rng::with_seed(seed), in_a_row: 0, stalled_pivots: 0 }
    }

    /// Draws each variable's bar as the norm of its column or row, plus a number from (0, 1).
    pub fn draw(&mut self, dictionary: &mut Dictionary<'_>, bars: &mut [f64]) {
        let form = dictionary.form;
        bars.fill(0.0);
        let (of_columns, of_rows) = bars.split_at_mut(form.structurals);
        for (j, square) in of_columns.iter_mut().enumerate() {
            for entry in &form.columns[j] {
                *square += entry.value * entry.value;
                of_rows[entry.index()] += entry.value * entry.value;
            }
        }
        bars.iter_mut().for_each(|bar| *bar = bar.sqrt() + self.random.f64());
        self.stalled_pivots = 0;
        dictionary.work += (form.columns.size() + form.variables()) as u64;
    }

    pub fn note_fall(&mut self) {
        self.stalled_pivots = 0;
    }

    pub fn note_pivot(&mut self) {
        (self.in_a_row, self.stalled_pivots) = (0, self.stalled_pivots + 1);
    }

    pub fn has_stalled(&self) -> bool {
        self.stalled_pivots > TEXTBOOK_STALL
    }

    /// Ends the solve, or else lets it go on with a new perturbation. When several in a row have led
    /// to no pivot, the termination test decides, and may allow smaller ones.
    pub fn follow(
        &mut self,
        next: Next,
        termination: &mut Termination<'_>,
        dictionary: &mut Dictionary<'_>,
    ) -> ControlFlow<Outcome> {
        match next {
            Next::Stop(outcome) => return Break(outcome),
            Next::RejectPivot if self.in_a_row == MOST_REDRAWS => {
                termination.has_rejected_pivot = true;
                let next = termination.check(Claim::Optimal, dictionary);
                return self.follow(next, termination, dictionary);
            }
            Next::RejectPivot => self.in_a_row += 1,
            Next::Resume => self.in_a_row = 0,
        }
        Continue(())
    }
}
