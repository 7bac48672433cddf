//! The published methods, each as its paper states it. None uses presolve.
//!
//! All share the tuned method's KKT layer, with a small regularisation and refined solves. The
//! papers' own stopping tests guarantee nothing, so each iterate is measured on the LP as given,
//! and a diverging one is tried as a ray. A run that fails returns its last iterate.
//!
//! The modules `hsd`, `weighted`, `series` and `barrier` each map one text's equations to the code,
//! and list our departures from it and its misprints.
//!
//! ```
//! use lpbench_interior::classical::{self, Method, Options};
//! use lpbench_model::{LpBuilder, Sense, Unmonitored, verify};
//!
//! let mut builder = LpBuilder::new(Sense::Maximize);
//! let (x, y) = (builder.column(3.0, 0.0..), builder.column(2.0, 0.0..=3.0));
//! builder.row([(x, 2.0), (y, 1.0)], ..=5.0);
//! let lp = builder.build()?;
//!
//! let mut options = Options::default();
//! options.order = 5;
//! let solution = classical::solve(&lp, Method::DualAffine, &options, &mut Unmonitored);
//! assert!(verify(&lp, &solution, Some(9.0)).verified);
//! # Ok::<(), lpbench_model::InvalidLp>(())
//! ```

// The methods.
mod barrier;
mod dual_affine;
mod hsd;
mod primal_affine;
mod primal_dual;
mod weighted;
// What they are built from.
mod embedding;
mod newton;
mod problem;
mod series;
// What surrounds them.
mod options;
mod paths;
mod run;
mod state;
mod termination;
#[cfg(test)]
mod tests;

use lpbench_model::{Lp, Monitor, Solution, StandardForm, Status};
use lpbench_numerics::certificate::claim;
use lpbench_numerics::{ACCEPTABLE_ERROR, TerminationTest};

pub use options::{Method, Options, Transform};
pub use paths::{Iterate, PathError, Start, central_path, follow};

use crate::breakdown::failure;
use problem::Problem;
use run::Run;

/// Solves `lp` by `method`. Every claim has been checked on `lp` itself.
///
/// An iteration is one factorisation. Options out of range give [`Status::Unsupported`].
pub fn solve(lp: &Lp, method: Method, options: &Options, monitor: &mut dyn Monitor) -> Solution {
    if let Some(fault) = options.fault() {
        return failure(Status::Unsupported, fault);
    }
    if lp.has_contradictory_bounds() {
        return claim(Status::Infeasible, vec![0.0; lp.rows()]);
    }
    let first = attempt(lp, method, options, 0, monitor);
    if first.status != Status::Unbounded {
        return first;
    }

    // The ray shows only that the dual is infeasible. Without its costs, the LP has either an
    // optimum, which is the feasible point that is still owed, or a Farkas ray.
    let mut second = attempt(&without_costs(lp), method, options, first.iterations, monitor);
    second.objective = second.objective.map(|_| lp.objective(&second.x));
    second.y.clear();
    if second.status == Status::Optimal {
        if TerminationTest::new(lp).infeasibility(&second.x).primal <= ACCEPTABLE_ERROR {
            (second.status, second.ray) = (Status::Unbounded, first.ray);
        } else {
            second.status = Status::NumericalError;
        }
    }
    if second.status == Status::NumericalError {
        second.message = Some("the dual is infeasible, but no feasible point was found".to_owned());
    }
    second
}

/// Runs the method once. An `Unbounded` answer still lacks its feasible point.
fn attempt(
    lp: &Lp,
    method: Method,
    options: &Options,
    iteration: u64,
    monitor: &mut dyn Monitor,
) -> Solution {
    let standard = method.is_self_dual().then(|| StandardForm::new(lp));
    let problem = match &standard {
        Some(standard) => standard.as_ref().and_then(|standard| Problem::new(standard.lp())),
        None => Problem::new(lp),
    };
    let Some(problem) = problem else {
        return failure(
            Status::Unsupported,
            "the LP's data overflow in the method's standard form",
        );
    };
    let mut run = Run::new(lp, standard.flatten(), method, options.threads, iteration, monitor);
    run.count(problem.work);
    let Err(end) = match method {
        Method::BookIpm if options.shared_factors => hsd::shared_factors(&problem, &mut run),
        Method::BookIpm => hsd::solve(&problem, hsd::Rule::Table, &mut run),
        Method::HsdShort => hsd::solve(&problem, hsd::Rule::Short, &mut run),
        Method::HsdLong => hsd::solve(&problem, hsd::Rule::Long, &mut run),
        Method::Weighted => weighted::solve(&problem, options, &mut run),
        Method::PrimalAffine => primal_affine::solve(problem, options.order, &mut run),
        Method::DualAffine => dual_affine::solve(problem, options.order, &mut run),
        Method::PrimalDual => primal_dual::solve(problem, options.order, &mut run),
        Method::Affine => barrier::solve(&problem, barrier::AFFINE, options, &mut run),
        Method::Barrier => barrier::solve(&problem, barrier::BARRIER, options, &mut run),
    };
    run.finish(end)
}

fn without_costs(lp: &Lp) -> Lp {
    let (rows, columns) = (lp.row_bounds().clone(), lp.column_bounds().clone());
    Lp::new(lp.sense(), 0.0, vec![0.0; lp.columns()], lp.matrix().clone(), rows, columns)
        .expect("the data come from a valid LP")
}
