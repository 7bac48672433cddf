//! Linear programs, their file formats, and a verifier of solvers' answers.

mod lp;
mod monitor;
mod recorder;
mod solution;

pub use lp::{Bounds, InvalidLp, Lp, Matrix, Sense};
pub use monitor::{Limit, Measures, Monitor, Phase, Progress, Unmonitored};
pub use recorder::{PhaseCost, Recorder};
pub use solution::{Solution, Status};
