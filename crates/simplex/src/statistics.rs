//! How degenerate the pivots are, and how dense their solves.
//!
//! The first pivots are all looked at, and later ones ever more seldom, so that this costs next to
//! nothing. It leaves no mark on the path or on the count of work.

use lpbench_model::{Monitor, Statistic};

use crate::dictionary::{Dictionary, Pivot};
use crate::tolerances::{DEGENERATE_STEP, LONGEST_STRIDE, PIVOTS_PER_STRIDE};

/// Each sum counts a sample once for each pivot since the sample before.
#[derive(Default)]
pub struct PivotStatistics {
    sampled: u64,
    skipped: u64,
    degenerate: u64,
    solve_entries: u64,
}

impl PivotStatistics {
    /// Call it before the exchange.
    #[inline]
    pub fn sample(&mut self, dictionary: &Dictionary<'_>, pivot: Pivot) {
        self.skipped += 1;
        if self.skipped > self.sampled / PIVOTS_PER_STRIDE || self.skipped == LONGEST_STRIDE {
            let weight = std::mem::take(&mut self.skipped);
            let entries = dictionary.column.len() + dictionary.inverse_row.len();
            self.sampled += weight;
            self.degenerate += weight * u64::from(is_degenerate(dictionary, pivot));
            self.solve_entries += weight * entries as u64;
        }
    }

    pub fn report(&self, rows: usize, monitor: &mut dyn Monitor) {
        let (pivots, rows) = (self.sampled as f64, rows as f64);
        monitor.report(Statistic::BasisRows, rows);
        if self.sampled > 0 {
            let density = self.solve_entries as f64 / (2.0 * rows * pivots);
            monitor.report(Statistic::DegenerateShare, self.degenerate as f64 / pivots);
            monitor.report(Statistic::SolveDensity, density);
        }
    }
}

/// The perturbation makes every step positive, so the steps are taken without it.
fn is_degenerate(dictionary: &Dictionary<'_>, pivot: Pivot) -> bool {
    let bound = dictionary.form.bound(dictionary.basic[pivot.position] as usize, pivot.side);
    dictionary.unperturbed_entering_cost(pivot).abs() <= DEGENERATE_STEP
        || (dictionary.unperturbed_leaving_value(pivot) - bound).abs() <= DEGENERATE_STEP
}
