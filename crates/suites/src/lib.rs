//! Where LPs come from: suites with manifests, generators, and the user's own files.

pub mod changes;
pub mod checksum;
pub mod example;
mod fetch;
mod files;
pub mod generated;
pub mod input;
mod manifest;
mod memory;
mod numerics;
pub mod original;
pub mod places;
mod problem;
mod selection;
mod suite;
pub mod tables;

pub use fetch::Fetcher;
pub use files::short_name;
pub use manifest::{Entry, Manifest};
pub use problem::{Loaded, Problem};
pub use selection::{Choice, Mixture, Preselection, Selection};
pub use suite::{GENERATED, SCALING, Suite};
