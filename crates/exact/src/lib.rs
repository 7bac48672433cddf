//! The exact status and optimum of a linear program, proved in rational arithmetic.
//!
//! [`solve`] finds a basis with the floating-point simplex method, solves it in rationals, and
//! improves it until it is optimal or gives a ray. Every [`Proof`] has passed a final check that
//! knows nothing of that search.
//!
//! ```
//! use lpbench_exact::{Budget, ExactLp, model::ReadOptions, solve};
//!
//! let text = "Maximize\n 0.1 x\nSubject To\n 3 x <= 1\nEnd\n";
//! let mut options = ReadOptions::default();
//! options.keep_decimals = true;
//! let model = options.read(text.as_bytes(), "plan")?;
//!
//! let proof = solve(&ExactLp::as_written(&model), &Budget::UNLIMITED)?;
//! assert_eq!(proof.exact_objective().as_deref(), Some("1/30"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod certificate;
mod check;
mod driver;
mod fractions;
mod input;
mod linear;
mod proof;
mod rational_lp;
mod search;
mod tolerances;

pub use budget::{Budget, Unproved};
pub use certificate::Certificate;
pub use driver::solve;
pub use fractions::Fractions;
pub use input::ExactLp;
pub use proof::Proof;

pub use dashu_int::{IBig, UBig};
pub use dashu_ratio::RBig;
pub use lpbench_model as model;
