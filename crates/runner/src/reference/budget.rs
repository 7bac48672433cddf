//! How long the exact reference may take on an LP.

use std::time::Duration;

use lpbench_model::Lp;
use lpbench_results::Instance;

/// The default seconds for an LP of at most each size: its rows, columns and nonzeros together.
/// A small LP takes milliseconds, so its budget is a safety net that a busy machine does not reach.
/// Beyond the last size a short attempt would hardly get past reading the file.
const BY_SIZE: [(usize, u64); 3] = [(5_000, 30), (50_000, 3), (500_000, 1)];
/// The same for an LP whose outcome is known, where a proof adds little. The size alone decides
/// which of them get one, so a suite's evidence is the same on every machine.
const BY_SIZE_IF_KNOWN: [(usize, u64); 1] = [(3_000, 30)];

/// A dispute costs every solver the LP, so settling it gets this time by default, or this many
/// times the budget that was asked for.
const FOR_DISPUTE: Duration = Duration::from_secs(60);
const DISPUTE_FACTOR: u32 = 10;

/// The most resident bytes of one proof. Several may run side by side.
pub const MEMORY: u64 = 2 << 30;

/// The time that the user allows to each LP, or `None` for a default by its size.
#[derive(Clone, Copy)]
pub struct Budget(pub Option<Duration>);

impl Budget {
    pub fn for_instance(self, instance: &Instance) -> Duration {
        let limits = if instance.known().is_some() { &BY_SIZE_IF_KNOWN[..] } else { &BY_SIZE };
        self.or_by_size(instance.rows + instance.columns + instance.nonzeros, limits)
    }

    pub fn for_lp(self, lp: &Lp) -> Duration {
        self.or_by_size(lp.rows() + lp.columns() + lp.nonzeros(), &BY_SIZE)
    }

    pub fn for_dispute(self) -> Duration {
        self.0.map_or(FOR_DISPUTE, |asked| asked * DISPUTE_FACTOR)
    }

    fn or_by_size(self, size: usize, limits: &[(usize, u64)]) -> Duration {
        let fitting = limits.iter().find(|&&(largest, _)| size <= largest);
        let default = fitting.map_or(Duration::ZERO, |&(_, seconds)| Duration::from_secs(seconds));
        self.0.unwrap_or(default)
    }
}
