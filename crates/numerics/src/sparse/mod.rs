//! Sparse vectors, and two ways to keep many of them: [`Compressed`] and [`Lists`].

mod compressed;
mod entry;
mod lists;

pub use compressed::{Compressed, Matrix};
pub use entry::{Entry, add_multiple, dot};
pub use lists::Lists;
