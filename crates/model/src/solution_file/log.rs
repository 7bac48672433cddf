//! The statuses that GLPK, CLP and lp_solve print, and leave out of some of their files.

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
const LP_SOLVE: Phrases = &[
    ("This problem is infeasible", "infeasible"),
    ("This problem is unbounded", "unbounded"),
    // It gives an empty column that improves the objective this value, and calls that optimal.
    ("e+30\n", "unbounded"),
];

const BASIS: &str = "basis";

impl Stated {
    /// The values and duals of a basis, whose file holds no status.
    pub fn of_basis(x: Vec<f64>, y: Vec<f64>) -> Self {
        let (ray, notes) = (Vec::new(), Vec::new());
        Stated { form: BASIS, is_rounded: false, status: None, objective: None, x, y, ray, notes }
    }

    /// Takes the status from what the program printed, if its file could not hold one, and says
    /// whether it did. Such an `unbounded` may mean only that the dual is infeasible.
    pub fn take_status_from_log(&mut self, log: &str) -> bool {
        let phrases = match (self.form, self.status.as_deref()) {
            (glpk::FORM, Some(glpk::UNDEFINED)) => GLPK,
            (clp_binary::FORM, None) => CLP,
            (BASIS, None) => &[LP_SOLVE, CLP].concat(),
            _ => return false,
        };
        let found = phrases.iter().find(|(words, _)| log.contains(words));
        found.inspect(|(_, status)| self.status = Some((*status).to_owned())).is_some()
    }
}
