//! FTRANs whose results are too dense to gain by skipping zeros.
//!
//! The columns of the factors are short, so a loop over each costs more in mispredicted branches
//! than in arithmetic. These solves run through all entries of a triangle in one loop instead, and
//! carry two right-hand sides in the two halves of a vector register for the price of one.
//! The columns of the last slots are long as a rule, and keep their own loops.

use lpbench_numerics::sparse::{Entry, Lists};

use super::Factors;
use super::basis::Pivot;
use super::streams::{Pair, Streams};
use crate::packed::{Packed, significant};
use crate::tolerances::{LONG_COLUMN, NEGLIGIBLE};

impl Factors {
    /// Solves for one right-hand side or two. Of a second solution it returns the number of nonzeros,
    /// and writes to `beside` only the values at the nonzeros of the first.
    pub(super) fn dense_ftran<const N: usize>(
        &mut self,
        rhs: [&[Entry]; N],
        keeps_spike: bool,
        first: &mut Packed,
        beside: &mut [f64],
    ) -> usize {
        self.prepare_streams();
        let Streams { l_slots, u_slots, pairs, first_long, .. } = &mut self.streams;
        let x = &mut pairs[..self.pivots.len()];
        for (lane, rhs) in rhs.into_iter().enumerate() {
            rhs.iter().for_each(|entry| {
                x[self.slot_of_row[entry.index()] as usize].0[lane] += entry.value
            });
        }

        scatter_all(x, self.l_columns.items().iter().zip(&*l_slots));
        for slot in *first_long..self.rows {
            scatter(x, x[slot], &self.l_columns[slot]);
        }
        for (update, &old) in self.retired.iter().enumerate() {
            x[self.rows + update] = std::mem::take(&mut x[old as usize])
                .plus(1.0, gather(x, &self.row_operations[update]));
        }
        if keeps_spike {
            pack_spike(x, &mut self.spike);
        }
        for slot in (*first_long..x.len()).rev() {
            scatter(x, x[slot], &self.u_columns[slot]);
        }
        scatter_all(x, self.u_columns.items().iter().zip(&*u_slots).rev());

        let second_nonzeros =
            pack(x, &self.pivots, &self.inverse_diagonal, first, (N == 2).then_some(beside));
        self.count_dense_solve();
        second_nonzeros
    }

    fn prepare_streams(&mut self) {
        let streams = &mut self.streams;
        if std::mem::replace(&mut streams.is_current, true) {
            return;
        }
        streams.pairs.resize(self.rows + self.most_updates, Pair::default());
        let is_long =
            |&slot: &usize| self.l_columns.room(slot) + self.u_columns.room(slot) >= LONG_COLUMN;
        let first_long = self.rows - (self.first_structural..self.rows).filter(is_long).count();
        streams.first_long = first_long;
        let number = |slots: &mut Vec<u32>, columns: &Lists<Entry>| {
            slots.clear();
            (0..first_long).for_each(|slot| {
                slots.extend(std::iter::repeat_n(slot as u32, columns.room(slot)))
            });
        };
        number(&mut streams.l_slots, &self.l_columns);
        number(&mut streams.u_slots, &self.u_columns);
    }

    fn count_dense_solve(&mut self) {
        let added = self.spike_entries + self.row_operations.size();
        self.overhead += added / 2 + 6 * self.retired.len();
        self.workspace.work += (self.l_columns.size()
            + self.u_columns.size()
            + self.row_operations.size()
            + 2 * self.rows) as u64;
    }
}

/// Divides by the diagonal, packs the first solution and leaves `x` zero. Of a second solution it
/// returns the number of nonzeros, and writes the values `beside` those of the first.
#[inline(always)]
fn pack(
    x: &mut [Pair],
    pivots: &[Pivot],
    inverse_diagonal: &[f64],
    first: &mut Packed,
    mut beside: Option<&mut [f64]>,
) -> usize {
    let (mut kept, mut second_nonzeros) = (0, 0);
    let slots = x.iter_mut().zip(pivots.iter().zip(inverse_diagonal));
    first.refill(slots.map(|(pair, (pivot, inverse))| {
        let [value, second] = std::mem::take(pair).0.map(|value| value * inverse);
        let (entry, is_kept) = significant(Entry::new(pivot.position as usize, value));
        if let Some(beside) = &mut beside {
            beside[kept] = second;
            kept += usize::from(is_kept);
            second_nonzeros += usize::from(second.abs() > NEGLIGIBLE);
        }
        (entry, is_kept)
    }));
    second_nonzeros
}

/// Before the solve with `U` most slots are still zero, so they are passed over in groups.
#[inline(always)]
fn pack_spike(x: &[Pair], spike: &mut Packed) {
    const GROUP: usize = 8;
    spike.clear();
    let mut pack = |start: usize, pairs: &[Pair]| {
        spike.extend_if(
            (start..).zip(pairs).map(|(slot, pair)| significant(Entry::new(slot, pair.0[0]))),
        )
    };
    let (groups, rest) = x.as_chunks::<GROUP>();
    for (k, group) in groups.iter().enumerate() {
        if group.iter().fold(0, |bits, pair| bits | pair.0[0].to_bits()) != 0 {
            pack(GROUP * k, group);
        }
    }
    pack(x.len() - rest.len(), rest);
}

/// Subtracts from each entry's row its multiple of its column's value.
#[inline(always)]
fn scatter_all<'a>(x: &mut [Pair], entries: impl Iterator<Item = (&'a Entry, &'a u32)>) {
    for (entry, &column) in entries {
        x[entry.index()] = x[entry.index()].plus(-entry.value, x[column as usize]);
    }
}

#[inline(always)]
fn scatter(x: &mut [Pair], multiplier: Pair, entries: &[Entry]) {
    if !multiplier.is_zero() {
        entries
            .iter()
            .for_each(|entry| x[entry.index()] = x[entry.index()].plus(-entry.value, multiplier));
    }
}

#[inline(always)]
fn gather(x: &[Pair], entries: &[Entry]) -> Pair {
    entries.iter().fold(Pair::default(), |sum, entry| sum.plus(entry.value, x[entry.index()]))
}
