//! Writes one side's perturbation into the dictionary, for the ratio tests to guard.
//!
//! It covers each violation with room to spare, and gives every other variable some room too,
//! of which a little *jitter* does not depend on μ. Seeded random factors make ties, and so degenerate pivots, improbable.

use crate::dictionary::Dictionary;
use crate::tolerances::{
    BOUND_JITTER, COST_JITTER, JITTER_FALL, LARGEST_JITTERED_COST, VIOLATION_SPARE,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Applied {
    Nothing,
    Bounds,
    Costs,
}

pub struct Perturbation {
    applied: Applied,
    /// The share of the full jitter that the next perturbation gets.
    jitter: f64,
    random: fastrand::Rng,
}

impl Perturbation {
    pub fn new(seed: u64) -> Self {
        Perturbation {
            applied: Applied::Nothing,
            jitter: 1.0,
            random: fastrand::Rng::with_seed(seed),
        }
    }

    pub fn is_applied(&self) -> bool {
        self.applied != Applied::Nothing
    }

    /// Taking the jitter off leaves violations of about its size, so near the end it must shrink.
    pub fn shrink_jitter(&mut self) {
        self.jitter /= JITTER_FALL;
    }

    pub fn reset_jitter(&mut self) {
        self.jitter = 1.0;
    }

    /// Makes every basic variable strictly feasible, with `room` per length of its row of `B⁻¹`.
    pub fn widen_bounds(&mut self, dictionary: &mut Dictionary<'_>, room: f64) {
        let jitter = BOUND_JITTER * self.jitter;
        for basic in &mut dictionary.basics {
            let violation = basic.violation().max(0.0);
            let room = VIOLATION_SPARE * violation
                + room * basic.weight.sqrt()
                + jitter * (1.0 + basic.value.abs());
            let room = room * (1.0 + self.random.f64());
            basic.lower = basic.lower.min(basic.value) - room;
            basic.upper = basic.upper.max(basic.value) + room;
        }
        self.applied = Applied::Bounds;
        dictionary.work += 4 * dictionary.form.rows as u64;
    }

    /// Makes the sign of every reduced cost strictly right, with `room` per norm of its column.
    pub fn shift_costs(&mut self, dictionary: &mut Dictionary<'_>, room: f64) {
        self.shift_costs_below(f64::INFINITY, dictionary, room);
    }

    /// The same for only the reduced costs that are wrong by more than the `tolerance`. Returns
    /// their number.
    pub fn cover_wrong_signs(
        &mut self,
        dictionary: &mut Dictionary<'_>,
        room: f64,
        tolerance: f64,
    ) -> usize {
        self.shift_costs_below(-tolerance, dictionary, room)
    }

    fn shift_costs_below(
        &mut self,
        slack: f64,
        dictionary: &mut Dictionary<'_>,
        room: f64,
    ) -> usize {
        let Dictionary { form, direction, cost, reduced, work, .. } = dictionary;
        let (jitter, mut count) = (COST_JITTER * self.jitter, 0);
        for (j, &direction) in direction.iter().enumerate() {
            if direction == 0.0 || direction * reduced[j] >= slack {
                continue;
            }
            // A free variable's only right reduced cost is zero.
            let shift = if form.is_free(j) {
                -reduced[j]
            } else {
                let violation = (-direction * reduced[j]).max(0.0);
                // Scaling leaves entries of about 1, except in long rows.
                let norm = (form.columns.len(j) as f64).sqrt();
                let room = VIOLATION_SPARE * violation
                    + room * norm
                    + jitter * (1.0 + cost[j].abs().min(LARGEST_JITTERED_COST));
                direction * (violation + room * (1.0 + self.random.f64()))
            };
            cost[j] += shift;
            reduced[j] += shift;
            count += 1;
        }
        *work += 3 * form.variables() as u64;
        self.applied = Applied::Costs;
        count
    }

    pub fn remove(&mut self, dictionary: &mut Dictionary<'_>) {
        match std::mem::replace(&mut self.applied, Applied::Nothing) {
            Applied::Nothing => {}
            Applied::Bounds => dictionary.restore_bounds(),
            Applied::Costs => dictionary.restore_costs(),
        }
    }
}
