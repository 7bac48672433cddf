//! A rough FTRAN of many dense right-hand sides at once.

use std::array::from_fn;

use lpbench_numerics::sparse::Entry;

use super::Factors;

/// One entry of each of 16 vectors. In single precision they fill a cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Lanes([f32; 16]);

impl Lanes {
    /// Of length 1, with a sign for each bit.
    pub fn of_signs(bits: u16) -> Self {
        let signed =
            |lane: usize| f32::from_bits(0.25_f32.to_bits() | u32::from(bits >> lane) << 31);
        Lanes(from_fn(signed))
    }

    #[inline(always)]
    pub fn times(&self, factor: f64) -> Self {
        Lanes(from_fn(|k| factor as f32 * self.0[k]))
    }

    #[inline(always)]
    pub fn minus(&self, factor: f64, other: &Self) -> Self {
        Lanes(from_fn(|k| self.0[k] - factor as f32 * other.0[k]))
    }

    #[inline(always)]
    pub fn squared_norm(&self) -> f64 {
        let halves: [f32; 8] = from_fn(|k| self.0[k] * self.0[k] + self.0[k + 8] * self.0[k + 8]);
        // Without this the compiler does not keep the sums in one register.
        let sums: [f32; 4] = std::hint::black_box(from_fn(|k| halves[k] + halves[k + 4]));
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
