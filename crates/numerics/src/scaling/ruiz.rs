//! A scaling that tiny entries cannot mislead.

use lpbench_model::Lp;

use super::Scaling;
use crate::dense::larger;
use crate::line::{entries, pass};
use crate::tolerances::{MAX_RUIZ_MOVE, MAX_RUIZ_PASSES};

impl Scaling {
    /// Ruiz's equilibration by powers of two: the largest entry of each row and column ends near 1.
    pub fn equilibrated(lp: &Lp) -> Self {
        let mut scaling = Scaling::identity(lp);
        let mut row_sizes = vec![0.0; lp.rows()];
        for _ in 0..MAX_RUIZ_PASSES {
            let mut moved = false;
            let mut rescale = |factor: &mut f64, size: f64| {
                let exponent =
                    if size.is_normal() { 1023 - (size.to_bits() >> 52) as i32 } else { 0 };
                *factor *= f64::from_bits(
                    ((1023 + (exponent / 2).clamp(-MAX_RUIZ_MOVE, MAX_RUIZ_MOVE)) as u64) << 52,
                );
                moved |= exponent / 2 != 0;
            };
            for (j, factor) in scaling.columns.iter_mut().enumerate() {
                let mut size = 0.0;
                for (i, value) in entries(lp, j) {
                    let entry = (scaling.rows[i] * value * *factor).abs();
                    (size, row_sizes[i]) = (larger(size, entry), larger(row_sizes[i], entry));
                }
                rescale(factor, size);
            }
            for (factor, size) in scaling.rows.iter_mut().zip(&mut row_sizes) {
                rescale(factor, std::mem::take(size));
            }
            scaling.work += pass(lp);
            if !moved {
                break;
            }
        }
        scaling
    }
}
