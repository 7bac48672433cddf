//! The parts of the standard report. Each file turns a study into words, tables or figures.
//!
//! A new section is one such file, and one line in the standard page. A special report changes that
//! page or builds its own.

pub mod advice;
pub mod basis_cost;
pub mod disturbance;
pub mod evidence;
pub mod failures;
pub mod finding;
pub mod head;
pub mod head_to_head;
pub mod instances;
pub mod method;
pub mod pairs;
pub mod papers;
pub mod phases;
pub mod predictors;
pub mod presolved;
pub mod profile;
pub mod reasons;
pub mod scaling;
pub mod size;
pub mod solvers;
pub mod warm_starts;
pub mod whole_process;
