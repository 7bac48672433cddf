//! Linear programs, their file formats, and a verifier of solvers' answers.

mod builder;
mod lp;
mod model;
mod monitor;
mod read;
mod recorder;
mod solution;
mod tolerances;
mod verify;

pub use lp::{Bounds, InvalidLp, Lp, Matrix, Sense};
pub use model::{Format, Model};
pub use monitor::{Limit, Measures, Monitor, Phase, Progress, Unmonitored};
pub use read::{ReadError, ReadErrorKind, ReadOptions, read_model};
pub use recorder::{PhaseCost, Recorder};
pub use solution::{Solution, Status};
pub use tolerances::TOLERANCE;
pub use verify::{Place, Verdict, verify};
