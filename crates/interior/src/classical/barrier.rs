//! Fourer's affine scaling and barrier methods: Figure 10-4, with the extensions of chapter 11.
//!
//! | In the text | In the code |
//! |---|---|
//! | Figure 10-4, which with β = 0 is Figure 10-1 | [`solve`], [`step`] |
//! | α and β of §10.3 and §10.5 | [`AFFINE`], [`BARRIER`] |
//! | §11.1, separate steps | [`step`] |
//! | §11.2 and §11.3, the step's equations | [`Newton::factor`], [`Newton::find_direction`] |
//! | §11.3, the two ways with upper bounds | [`infeasible_start`] |
//! | Figure 10-3, the central path | `paths.rs`: `central_path` |
//! | The four tables of iterates | `paths.rs`: `follow`; `tests/fourer.rs` compares every printed digit |
//!
//! # Departures
//!
//! - The tables use his starts, a common step and his test `max xⱼσⱼ < 10⁻⁵`, around the same
//!   [`step`] that solves any LP.
//! - Elsewhere the start is `π = 0`, `x = max(100, ‖b‖∞)` and `σ = max(100, ‖c‖∞)`, and `μ` averages
//!   the products `sλ` too.
//! - A residual at the level of rounding is taken as zero. Otherwise it swamps the slacks of the
//!   jammed iterates in the table of 35.
//!
//! # Misprints
//!
//! | Printed | Correct |
//! |---|---|
//! | Figure 10-4 stops on ΔxⱼΔσⱼ < ε | xⱼσⱼ < ε, as in the text and the tables |
//! | §10.3: the first ratio is 98.3284 | 98.2991; the text divides by a rounded number |
//! | §10.4: the analytic centre minimises Σ log xⱼ | It maximises it |
//! | §11.2: the dual update uses θ | φ |
//! | §11.2: the iterates always approach feasibility | Only if the LP is feasible |
//! | §11.3: the diagonal's entries are xⱼσⱼ + sⱼλⱼ | −(σⱼ/xⱼ + λⱼ/sⱼ), as in the displayed systems |
//! | §11.3: the ratio uses u | uⱼ |

use lpbench_numerics::dense::{largest_magnitude, ratio};

use super::newton::{Newton, Point};
use super::options::Options;
use super::problem::Problem;
use super::run::Run;
use super::state::{End, Ending};
use crate::tolerances::LEAST_START;

/// The figure's two parameters.
#[derive(Clone, Copy)]
pub struct Fractions {
    /// The share of the way to the boundary that a step goes.
    pub alpha: f64,
    /// The share of the mean product at which a step aims.
    pub beta: f64,
}

/// Sections 10.3 and 10.5.
pub const AFFINE: Fractions = Fractions { alpha: 0.995, beta: 0.0 };
pub const BARRIER: Fractions = Fractions { alpha: 0.99995, beta: 0.1 };

pub fn solve(problem: &Problem, fractions: Fractions, options: &Options, run: &mut Run) -> Ending {
    let mut newton = Newton::new(problem, infeasible_start(problem, options), run)?;
    loop {
        run.check(problem, newton.point.state())?;
        let mu = fractions.beta * newton.point.mu();
        step(&mut newton, mu, fractions.alpha, options, run)?;
    }
}

/// The body of Figure 10-4.
pub fn step(
    newton: &mut Newton,
    mu: f64,
    alpha: f64,
    options: &Options,
    run: &mut Run,
) -> Result<(), End> {
    newton.factor(run)?;
    newton.aim_at(mu);
    newton.find_direction(1.0, run);

    let Newton { point, direction, .. } = newton;
    let theta = (alpha * ratio(&point.primal, &direction.primal)).min(1.0);
    let phi = (alpha * ratio(&point.dual, &direction.dual)).min(1.0);
    let common = theta.min(phi);
    let (theta, phi) = if options.separate_steps { (theta, phi) } else { (common, common) };
    point.advance(direction, theta, phi);
    run.step = Some(common);
    Ok(())
}

/// Sections 11.2 and 11.3: any positive point will do, and a large one does best.
///
/// The two ways with upper bounds differ only here. If `x + s = u` holds at the start then
/// `Δs = −Δx` keeps it so, and the step's equations and ratios are those of the second way.
pub fn infeasible_start(problem: &Problem, options: &Options) -> Point {
    let (n, pairs) = (problem.columns(), problem.columns() + problem.caps.len());
    let mut primal = vec![largest_magnitude(&problem.b).max(LEAST_START); pairs];
    if options.strict_bounds {
        for (k, &(j, bound)) in problem.caps.iter().enumerate() {
            primal[j] = primal[j].min(bound / 2.0);
            primal[n + k] = bound - primal[j];
        }
    }
    let dual = vec![largest_magnitude(&problem.c).max(LEAST_START); pairs];
    Point { primal, dual, pi: vec![0.0; problem.rows()] }
}
