//! FTRANs whose results are too dense to gain by skipping zeros.
//!
//! The columns of the factors are short, so a loop over each costs more in mispredicted branches
//! than in arithmetic. These solves run through all entries of a triangle in one loop instead, and
//! carry two right-hand sides in the two halves of a vector register for the price of one.

use lpbench_numerics::sparse::{Entry, Lists};

use super::Factors;
use super::streams::{Pair, Streams};
use crate::packed::{Packed, significant};
use crate::tolerances::NEGLIGIBLE;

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
        let Streams { l_slots, u_slots, pairs, .. } = &mut self.streams;
        let x = &mut pairs[..self.pivots.len()];
        for (lane, rhs) in rhs.into_iter().enumerate() {
            rhs.iter().for_each(|entry| {
                x[self.slot_of_row[entry.index()] as usize].0[lane] += entry.value
            });
        }

        scatter_all(x, self.l_columns.items().iter().zip(&*l_slots));
        for (update, &old) in self.retired.iter().enumerate() {
            x[self.rows + update] = std::mem::take(&mut x[old as usize])
                .plus(1.0, gather(x, &self.row_operations[update]));
        }
        if keeps_spike {
            pack_spike(x, &mut self.spike);
        }
        for slot in (self.rows..x.len()).rev() {
            scatter(x, x[slot], &self.u_columns[slot]);
        }
        scatter_all(x, self.u_columns.items().iter().zip(&*u_slots).rev());

        let (mut kept, mut second_nonzeros) = (0, 0);
        let slots = x.iter_mut().zip(self.pivots.iter().zip(&self.inverse_diagonal));
        first.refill(slots.map(|(pair, (pivot, inverse))| {
            let [value, second] = std::mem::take(pair).0.map(|value| value * inverse);
            let (entry, is_kept) = significant(Entry::new(pivot.position as usize, value));
            if N == 2 {
                beside[kept] = second;
                kept += usize::from(is_kept);
                second_nonzeros += usize::from(second.abs() > NEGLIGIBLE);
            }
            (entry, is_kept)
        }));
        self.count_dense_solve();
        second_nonzeros
    }

    fn prepare_streams(&mut self) {
        let streams = &mut self.streams;
        if std::mem::replace(&mut streams.is_current, true) {
            return;
        }
        streams.pairs.resize(self.rows + self.most_updates, Pair::default());
        let number = |slots: &mut Vec<u32>, columns: &Lists<Entry>| {
            slots.clear();
            (0..self.rows).for_each(|slot| {
                slots.extend(std::iter::repeat_n(slot as u32, columns.room(slot)))
            });
        };
        number(&mut streams.l_slots, &self.l_columns);
        number(&mut streams.u_slots, &self.u_columns);
    }

    fn count_dense_solve(&mut self) {
        let added = self.spike_entries + self.row_operations.size();
        let factorised = self.streams.l_slots.len() + self.streams.u_slots.len();
        self.overhead += added / 2 + 6 * self.retired.len();
        self.workspace.work += (factorised + added + 2 * self.rows) as u64;
    }
}

/// Before the solve with `U` most slots are still zero, so they are passed over in groups.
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
#[inline]
fn scatter_all<'a>(x: &mut [Pair], entries: impl Iterator<Item = (&'a Entry, &'a u32)>) {
    for (entry, &column) in entries {
        x[entry.index()] = x[entry.index()].plus(-entry.value, x[column as usize]);
    }
}

#[inline]
fn scatter(x: &mut [Pair], multiplier: Pair, entries: &[Entry]) {
    if !multiplier.is_zero() {
        entries
            .iter()
            .for_each(|entry| x[entry.index()] = x[entry.index()].plus(-entry.value, multiplier));
    }
}

#[inline]
fn gather(x: &[Pair], entries: &[Entry]) -> Pair {
    entries.iter().fold(Pair::default(), |sum, entry| sum.plus(entry.value, x[entry.index()]))
}
