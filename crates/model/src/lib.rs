//! Linear programs, their file formats, and a verifier of solvers' answers.
//!
//! An [`Lp`] comes from a file ([`read_model`]), from code ([`LpBuilder`]) or from a sparse matrix
//! ([`Lp::from_sprs`]). A solver answers with a [`Solution`], and [`verify()`] checks it.
//!
//! ```
//! use lpbench_model::{LpBuilder, Place, Sense, Solution, Status, verify};
//!
//! let mut builder = LpBuilder::new(Sense::Minimize);
//! let x = builder.column(3.0, 0.0..);
//! builder.row([(x, 2.0)], 4.0..);
//! let lp = builder.build()?;
//!
//! let mut claim = Solution::new(Status::Optimal);
//! (claim.x, claim.y) = (vec![2.0], vec![1.5]);
//! assert!(verify(&lp, &claim, None).verified);
//!
//! claim.x = vec![1.9];
//! assert_eq!(verify(&lp, &claim, None).worst, Some(Place::Row(0)));
//! # Ok::<(), lpbench_model::InvalidLp>(())
//! ```

mod accurate;
mod basis;
mod builder;
mod decimal;
mod edit;
mod lp;
mod model;
mod monitor;
mod names;
mod permute;
mod read;
mod recorder;
mod solution;
pub mod solution_file;
mod standard;
mod statistic;
mod tolerances;
mod verify;
mod write;

pub use accurate::accurate_dot;
pub use basis::{Basis, BasisStatus};
pub use builder::{Column, LpBuilder};
pub use decimal::{Decimal, DecimalTerm, WrittenLp};
pub use lp::{Bounds, InvalidLp, Lp, Matrix, Sense};
pub use model::{Format, Model};
pub use monitor::{Limit, Measures, Monitor, Phase, Progress, Unmonitored};
pub use read::{ReadError, ReadErrorKind, ReadOptions, is_model, read_basis, read_model};
pub use recorder::{PhaseCost, Recorder};
pub use solution::{Solution, Status};
pub use standard::StandardForm;
pub use statistic::Statistic;
pub use tolerances::TOLERANCE;
pub use verify::{
    Evidence, Place, Reference, Truth, Verdict, verify, verify_against, verify_basis,
};
pub use write::{WriteOptions, write_basis, write_model};

/// The version of `sprs` whose matrices an [`Lp`] takes and gives.
pub use sprs;
