//! The primal-dual power series of Karmarkar, Lagarias, Slutsman and Wang.
//!
//! Along the trajectory (30) the products move in a straight line, `xs + λ(t)(μ̄e − xs)`. So the term
//! of order `k` is `λₖΔ − Bₖ`, where `Δ` is the Newton direction and `Bₖ` undoes the products of the
//! earlier terms. That gives the coefficients of (31)–(36) with one solve an order, not two.

use lpbench_numerics::dense::largest_magnitude;

use super::newton::{Newton, Point};
use super::problem::Problem;
use super::run::Run;
use super::series::{Series, add_product, blocking_wall, combine};
use super::state::{End, Ending};
use crate::breakdown::Breakdown;
use crate::tolerances::{BACKTRACK, LEAST_START, PRIMAL_DUAL_PENALTY};

/// The share of the way to the boundary that a step goes.
const STEP: f64 = 0.999;

pub fn solve(problem: Problem, order: usize, run: &mut Run) -> Ending {
    let mut problem = problem.without_caps();
    let start = add_artificials(&mut problem);
    let mut last_mu = start.mu();
    let mut method = PrimalDual::new(&problem, start, order, run)?;
    loop {
        run.check(&problem, method.newton.point.state())?;
        let mu = method.newton.point.mu();
        let sigma = 0.5 * (mu / last_mu).min(1.0);
        last_mu = mu;

        method.expand(sigma * mu, run)?; // (5)
        let t = method.step_length();
        if t == 0.0 {
            return Err(Breakdown::Stalled.into());
        }
        method.advance(t);
        run.step = Some(t);
    }
}

/// Makes `x = αe`, `s = βe` a point of the central path, by a costly column that takes up `b − Ax`
/// and a loose row that takes up `c − s`. The paper gives no start.
fn add_artificials(problem: &mut Problem) -> Point {
    let (m, n) = (problem.rows(), problem.columns());
    let alpha = largest_magnitude(&problem.b).max(LEAST_START);
    let beta = largest_magnitude(&problem.c).max(LEAST_START) * PRIMAL_DUAL_PENALTY;
    let mut column = Vec::new();
    problem.primal_residual(&vec![alpha; n], &mut column);
    let row: Vec<f64> = problem.c.iter().map(|c| 1.0 - c / beta).collect();

    problem.add_row(&row, alpha * (row.iter().sum::<f64>() + 1.0));
    problem.add_column(beta, column.iter().map(|residual| residual / alpha).enumerate());
    problem.add_column(0.0, [(m, 1.0)]);
    let pi = [vec![0.0; m], vec![-beta]].concat();
    Point { primal: vec![alpha; n + 2], dual: vec![beta; n + 2], pi }
}

pub struct PrimalDual<'a> {
    newton: Newton<'a>,
    /// `x` and then `s`, as the blocking wall may be in either.
    pub xs: Series,
    w: Series,
    /// `λ(t)`, by which the gap falls even along the truncated series.
    lambda: Series,
    /// The Newton direction, in the same two parts.
    delta: (Vec<f64>, Vec<f64>),
}

impl<'a> PrimalDual<'a> {
    pub fn new(
        problem: &'a Problem,
        start: Point,
        order: usize,
        run: &mut Run,
    ) -> Result<Self, End> {
        let (xs, w) = ([&start.primal[..], &start.dual].concat(), start.pi.clone());
        Ok(PrimalDual {
            newton: Newton::new(problem, start, run)?,
            delta: (xs.clone(), w.clone()),
            xs: Series::new(xs, order),
            w: Series::new(w, order),
            lambda: Series::new(vec![0.0], order),
        })
    }

    /// Finds the terms of the trajectory towards the central point of `mu`, with `t` such that the
    /// blocking variable is `1 − t` times its value (34).
    pub fn expand(&mut self, mu: f64, run: &mut Run) -> Result<(), End> {
        let PrimalDual { newton, xs, w, lambda: lambdas, delta: (d_xs, d_w) } = self;
        let n = newton.targets.len();
        newton.factor(run)?;
        newton.aim_at(mu);
        newton.find_direction(1.0, run); // (6)
        d_xs[..n].copy_from_slice(&newton.direction.primal);
        d_xs[n..].copy_from_slice(&newton.direction.dual);
        d_w.copy_from_slice(&newton.direction.pi);

        let l = blocking_wall(&xs[0], d_xs).ok_or(Breakdown::Stalled)?;
        let lambda = -xs[0][l] / d_xs[l]; // (35)
        lambdas[1][0] = lambda;
        combine(&mut xs[1], lambda, d_xs, 0.0, d_xs);
        combine(&mut w[1], lambda, d_w, 0.0, d_w);

        for k in 2..=xs.order() {
            newton.targets.fill(0.0);
            (1..k).for_each(|j| add_product(&mut newton.targets, 1.0, &xs[j], &xs[k - j][n..]));
            newton.find_direction(0.0, run);
            let Point { primal, dual, pi } = &newton.direction;
            let lambda = if l < n { primal[l] } else { dual[l - n] } / d_xs[l]; // (36)
            lambdas[k][0] = lambda;
            combine(&mut xs[k][..n], lambda, &d_xs[..n], -1.0, primal);
            combine(&mut xs[k][n..], lambda, &d_xs[n..], -1.0, dual);
            combine(&mut w[k], lambda, d_w, -1.0, pi);
        }
        run.count(xs.recursion_work());
        Ok(())
    }

    /// The paper's step, but shortened while that closes more of the gap. Far from its centre of
    /// expansion a series may turn back, and the paper's rule then cycles.
    fn step_length(&self) -> f64 {
        let mut t = STEP * self.xs.boundary(1.0);
        while self.lambda.value(0, BACKTRACK * t) > self.lambda.value(0, t) {
            t *= BACKTRACK;
        }
        self.xs.first_interior(t, STEP, f64::INFINITY)
    }

    fn advance(&mut self, t: f64) {
        self.xs.advance(t);
        self.w.advance(t);
        let Point { primal, dual, pi } = &mut self.newton.point;
        let (x, s) = self.xs[0].split_at(primal.len());
        primal.copy_from_slice(x);
        dual.copy_from_slice(s);
        pi.copy_from_slice(&self.w[0]);
    }
}
