//! Primal affine scaling as Karmarkar, Lagarias, Slutsman and Wang review it, with a power series
//! built in the way of their other two.
//!
//! Along the trajectory `dx/dt = −ρ(t) x²(c − Aᵀw)`, every term of `1/x` after the first lies in the
//! span of `c` and the rows of `A`. With `Ax = b`, that fixes each term of `x` from those before.

use lpbench_numerics::dense::{add_multiple, largest_magnitude};

use super::problem::Problem;
use super::run::Run;
use super::series::{Series, add_product, blocking_wall, combine};
use super::state::{End, Ending, State};
use crate::breakdown::Breakdown;
use crate::kkt::{Accuracy, Direct, Regularisation};
use crate::tolerances::{DRIFT, LEAST_START, MAX_GROWTH, PRIMAL_AFFINE_STEP, PRIMAL_PENALTY};

pub fn solve(problem: Problem, order: usize, run: &mut Run) -> Ending {
    let mut problem = problem.without_caps();
    let x = add_artificial_column(&mut problem);
    let mut method = PrimalAffine::new(&problem, x, order, run)?;
    loop {
        method.find_direction(run)?;
        run.check(&problem, State { x: &method.x[0], y: &method.w, tau: 1.0, mu: method.mu })?;

        method.expand(run)?;
        let t = method.x.first_interior(PRIMAL_AFFINE_STEP, PRIMAL_AFFINE_STEP, MAX_GROWTH);
        if t == 0.0 {
            return Err(Breakdown::Stalled.into());
        }
        method.x.advance(t);
        run.step = Some(t);
    }
}

/// Makes a multiple of `e` feasible by a costly column with the value 1, and returns that point.
fn add_artificial_column(problem: &mut Problem) -> Vec<f64> {
    let size = largest_magnitude(&problem.b).max(LEAST_START);
    let (mut x, mut residual) = (vec![size; problem.columns()], Vec::new());
    problem.primal_residual(&x, &mut residual);
    let cost = PRIMAL_PENALTY * size * largest_magnitude(&problem.c).max(1.0);
    problem.add_column(cost, residual.into_iter().enumerate());
    x.push(1.0);
    x
}

pub struct PrimalAffine<'a> {
    problem: &'a Problem,
    kkt: Direct,
    pub x: Series,
    /// `1/x`.
    u: Series,
    /// The dual estimate `(AD²Aᵀ)⁻¹AD²c`, and the mean size of its products with `x`.
    w: Vec<f64>,
    mu: f64,
    /// The affine direction `−D²(c − Aᵀw)`.
    delta: Vec<f64>,
    /// `1/x²`, and room for a solve.
    h: Vec<f64>,
    side: (Vec<f64>, Vec<f64>),
}

impl<'a> PrimalAffine<'a> {
    pub fn new(
        problem: &'a Problem,
        x: Vec<f64>,
        order: usize,
        run: &mut Run,
    ) -> Result<Self, End> {
        Ok(PrimalAffine {
            problem,
            kkt: run.analyse(problem)?,
            u: Series::new(x.clone(), order),
            w: vec![0.0; problem.rows()],
            mu: 1.0,
            delta: x.clone(),
            h: x.clone(),
            side: (x.clone(), vec![0.0; problem.rows()]),
            x: Series::new(x, order),
        })
    }

    /// Projects the last reduced costs rather than `c`: the result is the same, with less to cancel.
    pub fn find_direction(&mut self, run: &mut Run) -> Result<(), End> {
        self.h.iter_mut().zip(&self.x[0]).for_each(|(h, x)| *h = 1.0 / (x * x));
        // The pivots of degenerate rows fall with `μ`, so a fixed least pivot would stall the method.
        let mut delta = Regularisation::absolute(0.0);
        delta.least_row_pivot *= self.mu.min(1.0);
        run.factor(&mut self.kkt, &self.h, delta)?;
        let change = &mut self.side.1;
        change.fill(0.0);
        self.delta.iter_mut().zip(self.problem.reduced_costs(&self.w)).for_each(|(f, d)| *f = d);
        // A step is about Δ/μ, so its drift from Ax = b is that much larger than the solve's.
        let accuracy = Accuracy { primal: DRIFT * self.mu, dual: DRIFT };
        run.solve(&mut self.kkt, &mut self.delta, change, accuracy);
        add_multiple(&mut self.w, 1.0, change);
        let products = self.delta.iter().zip(&self.x[0]).map(|(delta, x)| (delta / x).abs());
        self.mu = products.sum::<f64>() / self.delta.len() as f64;
        Ok(())
    }

    /// Finds the terms of `x`, with `t` such that the blocking variable is `(1 − t)xₗ`.
    pub fn expand(&mut self, run: &mut Run) -> Result<(), End> {
        let PrimalAffine { x, u, delta, h, side: (projected, multipliers), .. } = self;
        let Some(l) = blocking_wall(&x[0], delta) else {
            run.termination.try_rays(self.problem, delta, &self.w)?;
            return Err(Breakdown::Stalled.into());
        };
        let rho = -x[0][l] / delta[l];
        combine(&mut x[1], rho, delta, 0.0, delta);
        u[1].fill(0.0);
        add_product(&mut u[1], -1.0, h, &x[1]);

        for k in 2..=x.order() {
            // From xu = e: uₖ = −xₖ/x² − f, with f = Σ xⱼuₖ₋ⱼ / x over 0 < j < k.
            projected.fill(0.0);
            (1..k).for_each(|j| add_product(projected, 1.0, &x[j], &u[k - j]));
            projected.iter_mut().zip(&x[0]).for_each(|(f, x)| *f /= x);
            combine(&mut u[k], -1.0, projected, 0.0, projected);
            multipliers.fill(0.0);
            let accuracy = Accuracy { primal: DRIFT, dual: DRIFT * rho };
            run.solve(&mut self.kkt, projected, multipliers, accuracy);
            combine(&mut x[k], -projected[l] / delta[l], delta, 1.0, projected);
            add_product(&mut u[k], -1.0, h, &x[k]);
        }
        run.count(x.recursion_work());
        Ok(())
    }
}
