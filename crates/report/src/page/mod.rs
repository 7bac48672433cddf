//! A report as a document, and the files that it is written to.

mod document;
mod files;
mod html;
mod markdown;
pub mod ownership;

pub use document::{Block, Figure, Page, Section};
