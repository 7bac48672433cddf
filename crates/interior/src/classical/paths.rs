//! The iterates of a method from a given feasible start, under its paper's own stopping rule.

use lpbench_model::{Lp, Unmonitored};
use lpbench_numerics::dense::{largest_magnitude, ratio};

use super::barrier;
use super::newton::{Newton, Point};
use super::options::{Method, Options};
use super::problem::Problem;
use super::run::Run;
use super::state::End;
use super::weighted::Target;
use crate::tolerances::{MAX_CLASSICAL_ITERATIONS, MAX_WEIGHTED_ITERATIONS, PATH_RESIDUAL};

/// A point that is strictly inside all the LP's inequalities, and those of its dual.
#[derive(Clone, Copy, Debug)]
pub struct Start<'a> {
    /// The column values.
    pub x: &'a [f64],
    /// The row duals, such that the reduced costs are `c − Aᵀy`.
    pub y: &'a [f64],
}

/// A line of a table of iterates. Products are in the units of the LP's objective.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Iterate {
    /// The column values.
    pub x: Vec<f64>,
    /// The length of the step that led here; the shorter, if primal and dual differ.
    pub step: Option<f64>,
    /// The barrier method's `μ` for that step.
    pub mu: Option<f64>,
    /// The weighted method's proximity to that step's target, before the step.
    pub proximity: Option<f64>,
    /// The largest product of a variable and its dual slack.
    pub largest_product: f64,
    /// The smallest of them.
    pub smallest_product: f64,
    /// The sum of those products.
    pub gap: f64,
}

/// Why a path cannot be followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathError {
    /// The method takes no start, or an option is out of range.
    Unsupported,
    /// The start is not strictly feasible, or the LP has a free column or one with two bounds.
    BadStart,
    /// The method broke down, or did not reach the tolerance.
    Failed,
}

impl std::fmt::Display for PathError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            PathError::Unsupported => "the method takes no start, or an option is out of range",
            PathError::BadStart => "the start is not strictly feasible",
            PathError::Failed => "the method did not reach the tolerance",
        })
    }
}

impl std::error::Error for PathError {}

impl From<End> for PathError {
    fn from(_: End) -> Self {
        PathError::Failed
    }
}

/// Runs [`Method::Affine`], [`Method::Barrier`] or [`Method::Weighted`] from `start`, with the steps
/// that [`solve`](super::solve) takes, and returns the start and every iterate.
///
/// Fourer's methods stop once every product is below `epsilon`, and Darvay's once their sum is.
pub fn follow(
    lp: &Lp,
    method: Method,
    options: &Options,
    start: Start<'_>,
    epsilon: f64,
) -> Result<Vec<Iterate>, PathError> {
    let (fractions, most) = match method {
        _ if options.fault().is_some() => return Err(PathError::Unsupported),
        Method::Affine => (Some(barrier::AFFINE), MAX_CLASSICAL_ITERATIONS),
        Method::Barrier => (Some(barrier::BARRIER), MAX_CLASSICAL_ITERATIONS),
        Method::Weighted => (None, MAX_WEIGHTED_ITERATIONS),
        _ => return Err(PathError::Unsupported),
    };
    let (problem, point) = prepare(lp, start)?;
    let mut monitor = Unmonitored;
    let run = &mut Run::new(lp, None, method, options.threads, 0, &mut monitor);
    let mut target = Target::new(point.products(), options);
    let mut iterates = vec![iterate(&problem, &point)];
    let mut newton = Newton::new(&problem, point, run)?;

    while let Some(last) = iterates.last().filter(|last| last.gap.is_finite()) {
        if fractions.map_or(last.gap <= epsilon, |_| last.largest_product < epsilon) {
            return Ok(iterates);
        } else if iterates.len() as u64 > most {
            break;
        }
        let (mut mu, mut proximity) = (None, None);
        if let Some(barrier::Fractions { alpha, beta }) = fractions {
            let level = beta * newton.point.mu();
            barrier::step(&mut newton, level, alpha, options, run)?;
            mu = (beta > 0.0).then_some(level * problem.objective_unit);
        } else {
            proximity = Some(weighted_step(&mut newton, &mut target, run)?);
        }
        iterates.push(Iterate {
            step: run.step,
            mu,
            proximity,
            ..iterate(&problem, &newton.point)
        });
    }
    Err(PathError::Failed)
}

/// The column values on the central path at each of `mus`, found in turn by Newton's method.
pub fn central_path(lp: &Lp, start: Start<'_>, mus: &[f64]) -> Result<Vec<Vec<f64>>, PathError> {
    let (problem, point) = prepare(lp, start)?;
    let (options, mut monitor) = (Options::default(), Unmonitored);
    let run = &mut Run::new(lp, None, Method::Barrier, 1, 0, &mut monitor);
    let mut newton = Newton::new(&problem, point, run)?;
    let centre = |mu: &f64| {
        let mu = mu / problem.objective_unit;
        for _ in 0..MAX_CLASSICAL_ITERATIONS {
            if newton.point.products().all(|product| (product / mu - 1.0).abs() < PATH_RESIDUAL) {
                return Ok(iterate(&problem, &newton.point).x);
            }
            barrier::step(&mut newton, mu, barrier::AFFINE.alpha, &options, run)?;
        }
        Err(PathError::Failed)
    };
    mus.iter().map(centre).collect()
}

/// The body of Darvay's Algorithm 3.1 on the LP itself. Returns the proximity before the step.
fn weighted_step(newton: &mut Newton, target: &mut Target, run: &mut Run) -> Result<f64, End> {
    target.shrink();
    let proximity = target.proximity(newton.point.products());
    for (j, product) in newton.point.products().enumerate() {
        newton.targets[j] = target.right_side(j, product);
    }
    newton.factor(run)?;
    newton.find_direction(1.0, run);
    let Newton { point, direction, .. } = newton;
    if ratio(&point.primal, &direction.primal).min(ratio(&point.dual, &direction.dual)) <= 1.0 {
        return Err(End::NotInterior);
    }
    point.advance(direction, 1.0, 1.0);
    run.step = Some(1.0);
    Ok(proximity)
}

fn prepare(lp: &Lp, start: Start<'_>) -> Result<(Problem, Point), PathError> {
    let fits = start.x.len() == lp.columns() && start.y.len() == lp.rows();
    let problem = (fits && !lp.has_contradictory_bounds()).then(|| Problem::new(lp)).flatten();
    let problem = problem.filter(|problem| problem.caps.is_empty()).ok_or(PathError::BadStart)?;
    let (primal, pi) = problem.point(lp, start.x, start.y);
    let dual: Vec<f64> = problem.reduced_costs(&pi).collect();
    let mut residual = Vec::new();
    problem.primal_residual(&primal, &mut residual);
    let is_feasible = largest_magnitude(&residual) <= PATH_RESIDUAL * largest_magnitude(&primal);
    if is_feasible && primal.iter().chain(&dual).all(|&value| value > 0.0) {
        Ok((problem, Point { primal, dual, pi }))
    } else {
        Err(PathError::BadStart)
    }
}

fn iterate(problem: &Problem, point: &Point) -> Iterate {
    let mut x = Vec::new();
    problem.lp_columns(1.0, 1.0, &point.primal, &mut x);
    let products = || point.products().map(|product| product * problem.objective_unit);
    let (largest_product, gap) = (products().fold(0.0, f64::max), products().sum());
    let smallest_product = products().fold(largest_product, f64::min);
    Iterate { x, step: None, mu: None, proximity: None, largest_product, smallest_product, gap }
}
