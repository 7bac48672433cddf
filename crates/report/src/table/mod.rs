//! A table that is built once, column by column, and written in any format.
//!
//! Cells hold plain text. Each format does its own escaping, so no caller has to.

mod columns;
mod export;
mod html;

pub use columns::{Cell, Column, Table, Tone};
pub use export::markdown_text;
