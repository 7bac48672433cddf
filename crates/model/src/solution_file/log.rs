//! The statuses that GLPK and CLP print, and leave out of some of their files.

use super::draft::Stated;
use super::{clp_binary, glpk};

/// Words of a log, and the status that they mean.
type Phrases = &'static [(&'static str, &'static str)];

const GLPK: Phrases = &[
    ("HAS NO PRIMAL FEASIBLE SOLUTION", "infeasible"),
    ("HAS NO DUAL FEASIBLE SOLUTION", "unbounded"),
    ("HAS UNBOUNDED PRIMAL SOLUTION", "unbounded"),
    ("TIME LIMIT EXCEEDED", "time limit"),
];
const CLP: Phrases = &[
    ("PrimalInfeasible objective", "infeasible"),
    ("DualInfeasible objective", "unbounded"),
    ("Stopped objective", "stopped"),
];

impl Stated {
    /// Takes the status from what the program printed, if its file could not hold one, and says
    /// whether it did. Such an `unbounded` may mean only that the dual is infeasible.
    pub fn take_status_from_log(&mut self, log: &str) -> bool {
        let phrases = match (self.form, self.status.as_deref()) {
            (glpk::FORM, Some(glpk::UNDEFINED)) => GLPK,
            (clp_binary::FORM, None) => CLP,
            _ => return false,
        };
        let found = phrases.iter().find(|(words, _)| log.contains(words));
        found.inspect(|(_, status)| self.status = Some((*status).to_owned())).is_some()
    }
}
