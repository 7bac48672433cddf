//! The dual power series of Karmarkar, Lagarias, Slutsman and Wang. Order 1 is dual affine scaling.
//!
//! It maximises `bᵀw` subject to `Aᵀw + s = c` and `s ≥ 0`.

use lpbench_numerics::dense::{dot, largest_magnitude};

use super::problem::Problem;
use super::run::Run;
use super::series::{Series, add_product, blocking_wall, combine};
use super::state::{End, Ending, State};
use crate::breakdown::Breakdown;
use crate::kkt::{Accuracy, Direct, Regularisation};
use crate::tolerances::{DRIFT, DUAL_PENALTY, LEAST_SQUARED_SLACK, LOOSER_TERMS, MAX_GROWTH};

/// The step is the first power of this at which the series is interior.
const STEP: f64 = 0.995;

pub fn solve(problem: Problem, order: usize, run: &mut Run) -> Ending {
    let problem = problem.without_caps();
    let (w, s) = interior_point(&problem, order, run)?;
    let mut method = DualAffine::new(&problem, w, s, order, run)?;
    loop {
        method.step(run)?;
    }
}

/// Phase 1, which the paper leaves out: the method itself on `Aᵀw − ae + s = c`, with `a` at a high
/// price, until `a` is negative. If the dual has no interior, the whole run takes place here.
fn interior_point(
    problem: &Problem,
    order: usize,
    run: &mut Run,
) -> Result<(Vec<f64>, Vec<f64>), End> {
    let (m, n) = (problem.rows(), problem.columns());
    let a = 2.0 * dot(&problem.c, &problem.c).sqrt().max(1.0);
    let price = DUAL_PENALTY * largest_magnitude(&problem.b).max(n as f64);
    let mut relaxed = problem.clone();
    relaxed.add_row(&vec![-1.0; n], -price);
    // A wall as far below zero, or one step could take `a` and `w` out of all proportion.
    relaxed.add_column(a, [(m, -1.0)]);

    let w = [vec![0.0; m], vec![a]].concat();
    let s = relaxed.c.iter().map(|c| c + a).collect();
    let mut method = DualAffine::new(&relaxed, w, s, order, run)?;
    while method.w[0][m] >= 0.0 {
        let gap = method.step(run)?;
        // The price is the estimate's `Σx`, so one higher than it need be costs accuracy. It is too
        // low if the gap closes while `a` stays.
        if -method.b[m] * method.w[0][m] > gap {
            method.b[m] *= DUAL_PENALTY;
        }
    }
    let (w, s) = (&method.w[0], &method.s[0]);
    Ok((w[..m].to_vec(), s[..n].iter().map(|s| s - w[m]).collect()))
}

pub struct DualAffine<'a> {
    problem: &'a Problem,
    kkt: Direct,
    b: Vec<f64>,
    pub w: Series,
    pub s: Series,
    /// `Z = s²` and `Y = 1/s²`.
    z: Series,
    y: Series,
    /// The primal estimate `Y Aᵀu⁰`, which satisfies `Ax = b`.
    x: Vec<f64>,
    /// The affine direction `(u⁰, −p⁰)`, and the same for the term in hand.
    first: (Vec<f64>, Vec<f64>),
    term: (Vec<f64>, Vec<f64>),
}

impl<'a> DualAffine<'a> {
    pub fn new(
        problem: &'a Problem,
        w: Vec<f64>,
        s: Vec<f64>,
        order: usize,
        run: &mut Run,
    ) -> Result<Self, End> {
        Ok(DualAffine {
            problem,
            kkt: run.analyse(problem)?,
            b: problem.b.clone(),
            z: Series::new(s.clone(), order - 1),
            y: Series::new(s.clone(), order - 1),
            x: s.clone(),
            first: (w.clone(), s.clone()),
            term: (w.clone(), s.clone()),
            w: Series::new(w, order),
            s: Series::new(s, order),
        })
    }

    /// Returns the gap before the step, summed without cancellation.
    fn step(&mut self, run: &mut Run) -> Result<f64, End> {
        self.find_direction(run)?;
        let gap: f64 = self.x.iter().zip(&self.s[0]).map(|(x, s)| (x * s).abs()).sum();
        let mu = gap / self.x.len().max(1) as f64;
        run.check(self.problem, State { x: &self.x, y: &self.w[0], tau: 1.0, mu })?;

        self.expand(run)?;
        let t = self.s.first_interior(STEP, STEP, MAX_GROWTH);
        self.w.advance(t);
        self.s.advance(t);
        run.step = Some(t);
        if t > 0.0 { Ok(gap) } else { Err(Breakdown::Stalled.into()) }
    }

    /// Equation (2): `u⁰ = M⁻¹b`, with `M = A Y Aᵀ`.
    pub fn find_direction(&mut self, run: &mut Run) -> Result<(), End> {
        for (j, s) in self.s[0].iter().enumerate() {
            (self.z[0][j], self.y[0][j]) = (s * s, 1.0 / (s * s));
        }
        run.factor(&mut self.kkt, &self.z[0], Regularisation::absolute(0.0))?;
        let (u, minus_p) = &mut self.first;
        self.x.fill(0.0);
        u.copy_from_slice(&self.b);
        run.solve(&mut self.kkt, &mut self.x, u, accuracy(1.0));
        minus_p.iter_mut().zip(self.problem.prices(u)).for_each(|(entry, p)| *entry = -p);
        Ok(())
    }

    /// Finds the terms of `w` and `s`, with `t` such that the blocking wall's slack is `(1 − t)sₗ`.
    pub fn expand(&mut self, run: &mut Run) -> Result<(), End> {
        let DualAffine { w, s, z, y, first: (u0, minus_p0), term: (u, minus_p), .. } = self;
        let Some(l) = blocking_wall(&s[0], minus_p0) else {
            run.termination.try_rays(self.problem, &self.x, u0)?;
            return Err(Breakdown::Stalled.into());
        };
        let rho0 = -s[0][l] / minus_p0[l]; // (28)
        combine(&mut w[1], rho0, u0, 0.0, u0); // (19)
        combine(&mut s[1], rho0, minus_p0, 0.0, minus_p0); // (21)

        for k in 1..s.order() {
            let sum = &mut *minus_p;
            z[k].fill(0.0);
            (0..=k).for_each(|j| add_product(&mut z[k], 1.0, &s[j], &s[k - j]));
            sum.fill(0.0);
            (0..k).for_each(|j| add_product(sum, -1.0, &z[k - j], &y[j]));
            (0..sum.len()).for_each(|i| y[k][i] = sum[i] / z[0][i]); // (16)

            // (18): M uᵏ = A · sum is the KKT system with Z · sum above and zero below.
            sum.fill(0.0);
            (1..=k).for_each(|j| add_product(sum, j as f64, &y[k - j + 1], &s[j]));
            sum.iter_mut().zip(&z[0]).for_each(|(sum, z)| *sum *= z);
            u.fill(0.0);
            run.solve(&mut self.kkt, sum, u, accuracy(rho0 * LOOSER_TERMS));
            minus_p.iter_mut().zip(self.problem.prices(u)).for_each(|(entry, p)| *entry = -p); // (20)

            let (rho, share) = (-minus_p[l] / minus_p0[l], 1.0 / (k + 1) as f64); // (28)
            combine(&mut w[k + 1], share * rho, u0, share, u); // (19)
            combine(&mut s[k + 1], share * rho, minus_p0, share, minus_p); // (21)
        }
        run.count(2 * s.recursion_work() + (s.order() * self.problem.a.nonzeros()) as u64);
        Ok(())
    }
}

/// For a solve whose `x` is about `size`.
fn accuracy(size: f64) -> Accuracy {
    Accuracy { primal: DRIFT * size, dual: DRIFT * size * LEAST_SQUARED_SLACK }
}
