//! The crate as its callers see it.

mod format;
mod merge;
mod support;

use support::{assert_has, results, sample, solved};
