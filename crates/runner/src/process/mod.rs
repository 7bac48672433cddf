//! Child processes: starting them, limiting them, and leaving none behind.
//!
//! A solver's processes are those in its process group, those that have inherited its
//! `LPBENCH_SOLVE` variable, and the descendants of either. Their resident memory is summed every
//! 20 ms, and all are killed when the solve ends. They are also the first that Linux kills when the
//! machine runs out of memory. The [guard] cleans up if the harness dies.
//!
//! This contains accidents, and is no sandbox. A process escapes if it leaves the group, clears its
//! environment and loses its parent; outside Linux, leaving the group is enough. Nothing cleans up
//! if the guard is killed along with the harness.

pub mod core_kind;
pub mod guard;
pub mod memory;
mod output;
pub mod pin;
pub(crate) mod placeholders;
mod program;
mod supervise;
mod tree;

pub use guard::Guard;
pub use program::Program;
pub use supervise::{Attention, Caps, Cause, Ending, Surroundings, run, run_attended, run_in};
