//! Numbers as the files hold them.

use std::fmt;

/// Displays with the fewest digits that read back as the same value.
pub(super) struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            0.0 => formatter.write_str("0"),
            f64::INFINITY => write!(formatter, "{:e}", 1e30_f64.copysign(self.0)),
            1e-4..1e12 => write!(formatter, "{}", self.0),
            _ => write!(formatter, "{:e}", self.0),
        }
    }
}
