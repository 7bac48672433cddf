//! A rough FTRAN of many dense right-hand sides at once.

use std::array::from_fn;

use lpbench_numerics::sparse::Entry;

use super::Factors;

/// One entry of each of 16 vectors. In single precision they fill a cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Lanes([[f32; 4]; 4]);

impl Lanes {
    /// Of length 1, with a sign for each bit.
    pub fn of_signs(bits: u16) -> Self {
        let signed =
            |lane: usize| f32::from_bits(0.25_f32.to_bits() | u32::from(bits >> lane) << 31);
        Lanes(from_fn(|group| from_fn(|k| signed(4 * group + k))))
    }

    #[inline]
    pub fn times(&self, factor: f64) -> Self {
        Lanes(self.0.map(|group| group.map(|value| factor as f32 * value)))
    }

    #[inline]
    pub fn minus(&self, factor: f64, other: &Self) -> Self {
        Lanes(from_fn(|g| from_fn(|k| self.0[g][k] - factor as f32 * other.0[g][k])))
    }

    #[inline]
    pub fn squared_norm(&self) -> f64 {
        let add = |sums: [f32; 4], group: &[f32; 4]| from_fn(|k| sums[k] + group[k] * group[k]);
        // Without this the compiler does not keep the four sums in one register.
        let sums = std::hint::black_box(self.0.iter().fold([-0.0; 4], add));
        f64::from((sums[0] + sums[2]) + (sums[1] + sums[3]))
    }
}

impl Factors {
    /// Solves in place, with factors that have no updates and whose positions are their slots. The
    /// right-hand sides are by slot too, and not by row.
    pub fn ftran_lanes(&mut self, x: &mut [Lanes]) {
        debug_assert!(self.updates() == 0 && self.slot_of_position.is_sorted());
        let eliminate = |x: &mut [Lanes], known: Lanes, entries: &[Entry]| {
            entries.iter().for_each(|e| x[e.index()] = x[e.index()].minus(e.value, &known));
        };
        for slot in self.l_slots.clone() {
            eliminate(x, x[slot], &self.l_columns[slot]);
        }
        for slot in (0..self.rows).rev() {
            eliminate(x, x[slot], &self.u_columns[slot]);
            x[slot] = x[slot].times(self.inverse_diagonal[slot]);
        }
        self.workspace.work +=
            3 * (self.rows + self.l_columns.size() + self.u_columns.size()) as u64;
    }
}
