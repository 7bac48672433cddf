//! Numbers and names as a reader sees them, on a terminal or a page.

mod names;
mod numbers;

pub use names::*;
pub use numbers::*;
