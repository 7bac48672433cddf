//! The times of a fixed workload next to each solve, which show how fast the machine was then.

use serde::{Deserialize, Serialize};

use crate::Run;
use crate::extra::Field;

const CALIBRATION: Field<Calibration> = Field::new("calibration");

/// The seconds of the calibration workload on a solve's core, just before and just after it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Calibration {
    /// Times of different versions are not comparable.
    pub version: String,
    pub before: f64,
    pub after: f64,
}

impl Calibration {
    /// The logarithm of the geometric mean of the two times.
    pub fn log_seconds(&self) -> f64 {
        (self.before.ln() + self.after.ln()) / 2.0
    }
}

impl Run {
    /// Times that are not positive count as none.
    pub fn calibration(&self) -> Option<Calibration> {
        CALIBRATION.get(&self.extra).filter(|times| times.log_seconds().is_finite())
    }

    pub fn set_calibration(&mut self, calibration: Calibration) {
        CALIBRATION.set(&mut self.extra, calibration);
    }
}
