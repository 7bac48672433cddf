//! Child processes: starting them, limiting them, and leaving none behind.

pub mod guard;
pub mod memory;
pub mod pin;
mod program;
mod supervise;
mod tree;

pub use guard::Guard;
pub use program::Program;
pub use supervise::{Caps, Cause, Ending, run};
