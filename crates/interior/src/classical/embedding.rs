//! The homogeneous self-dual problem (22.21) of Vanderbei's book, and its Newton system (22.24).
//!
//! With `ξ = (x, y, φ)` and `ζ = (z, w, ψ)`, the problem is `ζ = Kξ` with `ξ, ζ ≥ 0`, where
//!
//! ```text
//!         ⎡  0    Aᵀ  −c ⎤
//!     K = ⎢ −A    0    b ⎥        and the infeasibilities are (σ, ρ, γ) = ζ − Kξ.
//!         ⎣  cᵀ  −bᵀ   0 ⎦
//! ```
//!
//! As in (22.25), a direction is `f` plus a multiple of `g`, where `f` holds `φ` still and `g`
//! makes up for a change in it. The book's right-hand sides for `g` and `Δφ` hold `b` and `c`, which
//! cancel almost wholly near the optimum. Here `ξ` is taken out of `g` beforehand, and the equation
//! for `Δφ` is the sum of all equations weighted by `ξ`. The direction is the same, but every term
//! shrinks with `μ`.

use lpbench_numerics::dense::{add_multiple, dot, largest_magnitude, ratio};
use lpbench_numerics::sparse;

use super::problem::Problem;
use super::run::Run;
use super::state::{End, State};
use crate::kkt::{Accuracy, Direct, Regularisation};
use crate::tolerances::{
    CLASSICAL_SOLVE_SHARE, COLUMN_REGULARISATION, RAY_REGULARISATION, ROUNDING,
};

/// A point, or a direction.
#[derive(Clone)]
pub struct Pairs {
    pub xi: Vec<f64>,
    pub zeta: Vec<f64>,
}

impl Pairs {
    pub fn products(&self) -> impl Iterator<Item = f64> + Clone {
        self.xi.iter().zip(&self.zeta).map(|(xi, zeta)| xi * zeta)
    }
}

pub struct Embedding<'a> {
    /// The standard form with its slacks: `[A I]`, `b`, and `−c`.
    problem: &'a Problem,
    kkt: Direct,
    pub point: Pairs,
    pub direction: Pairs,
    /// The change that the next direction is to make in each product.
    pub targets: Vec<f64>,
    /// `(σ, ρ, γ)`, as of the last factorisation.
    pub infeasibility: Vec<f64>,
    /// What the factorisation adds to the diagonal `Z/Ξ`, to keep it regular.
    added: Vec<f64>,
    /// The direction that doubles `φ`, and the coefficient of its multiple.
    g: Vec<f64>,
    denominator: f64,
    /// An entry for each column of `[A I]`.
    columns: Vec<f64>,
}

impl<'a> Embedding<'a> {
    /// Starts at `ξ = ζ = e`.
    pub fn new(problem: &'a Problem, run: &mut Run) -> Result<Self, End> {
        let ones = vec![1.0; problem.columns() + 1];
        let point = Pairs { xi: ones.clone(), zeta: ones.clone() };
        Ok(Embedding {
            problem,
            kkt: run.analyse(problem)?,
            direction: point.clone(),
            point,
            targets: ones.clone(),
            infeasibility: ones.clone(),
            added: ones.clone(),
            g: ones,
            denominator: 1.0,
            columns: vec![0.0; problem.columns()],
        })
    }

    /// Where `y` and `φ` are in `ξ`.
    fn offsets(&self) -> (usize, usize) {
        (self.problem.columns() - self.problem.rows(), self.problem.columns())
    }

    pub fn mu(&self) -> f64 {
        dot(&self.point.xi, &self.point.zeta) / self.point.xi.len() as f64
    }

    pub fn state(&self) -> State<'_> {
        let ((n, phi), xi) = (self.offsets(), &self.point.xi);
        State { x: &xi[..n], y: &xi[n..phi], tau: xi[phi], mu: self.mu() }
    }

    /// Factors the quasidefinite system, and solves it for `g`.
    pub fn factor(&mut self, run: &mut Run) -> Result<(), End> {
        self.update_infeasibility();
        let ((n, phi), Pairs { xi, zeta }) = (self.offsets(), &self.point);
        // The slack columns put W/Y on the rows' diagonal.
        (0..n).for_each(|j| self.columns[j] = zeta[j] / xi[j] + COLUMN_REGULARISATION);
        (n..phi).for_each(|i| self.columns[i] = xi[i] / zeta[i]);
        let relative = if zeta[phi] > xi[phi] { RAY_REGULARISATION } else { 0.0 };
        let delta = Regularisation {
            absolute: COLUMN_REGULARISATION,
            relative,
            ..Regularisation::absolute(0.0)
        };
        run.factor(&mut self.kkt, &self.columns, delta)?;

        let added = std::iter::repeat_n(COLUMN_REGULARISATION, n)
            .chain(self.kkt.deltas().iter().copied())
            .chain([0.0]);
        self.added.iter_mut().zip(added).for_each(|(entry, added)| *entry = added);
        let mut g = std::mem::take(&mut self.g);
        (0..phi).for_each(|j| g[j] = self.infeasibility[j] - 2.0 * zeta[j] - self.added[j] * xi[j]);
        self.solve(&mut g, run);
        let Pairs { xi, zeta } = &self.point;
        add_multiple(&mut g, 1.0, xi);
        // The two are equal, but only the sum of squares is sure to stay positive.
        let squares = (0..=phi).map(|j| (zeta[j] / xi[j] + self.added[j]) * g[j] * g[j]).sum();
        self.denominator = self.weighted_equations(&g).max(squares);
        self.g = g;
        Ok(())
    }

    /// Sets the targets that bring every product to `level`.
    pub fn aim_at(&mut self, level: f64) {
        self.targets.iter_mut().zip(self.point.products()).for_each(|(t, now)| *t = level - now);
    }

    /// Solves (22.5) and (22.6): the direction removes the share `eta` of the infeasibility, and
    /// meets the targets to first order.
    pub fn find_direction(&mut self, eta: f64, run: &mut Run) {
        let mut f = std::mem::take(&mut self.direction.xi);
        for (j, f) in f.iter_mut().enumerate() {
            *f = self.targets[j] / self.point.xi[j] + eta * self.infeasibility[j];
        }
        self.solve(&mut f, run);
        let Pairs { xi, zeta } = &self.point;
        let weighted_sum = self.targets.iter().sum::<f64>() + eta * dot(xi, zeta);
        let multiple = (weighted_sum - self.weighted_equations(&f)) / self.denominator;
        add_multiple(&mut f, multiple, &self.g);
        for (j, d_zeta) in self.direction.zeta.iter_mut().enumerate() {
            *d_zeta = (self.targets[j] - zeta[j] * f[j]) / xi[j]; // (22.20)
        }
        self.direction.xi = f;
    }

    /// The step at which the direction meets the boundary.
    pub fn ratio(&self) -> f64 {
        ratio(&self.point.xi, &self.direction.xi).min(ratio(&self.point.zeta, &self.direction.zeta))
    }

    pub fn advance(&mut self, theta: f64, run: &mut Run) {
        add_multiple(&mut self.point.xi, theta, &self.direction.xi);
        add_multiple(&mut self.point.zeta, theta, &self.direction.zeta);
        run.step = Some(theta);
    }

    fn update_infeasibility(&mut self) {
        let ((n, phi), Pairs { xi, zeta }) = (self.offsets(), &self.point);
        let Problem { a, b, c, .. } = self.problem;
        let (x, y) = (&xi[..n], &xi[n..phi]);
        self.infeasibility.clone_from(zeta);
        let (sigma, rest) = self.infeasibility.split_at_mut(n);
        let (rho, gamma) = rest.split_at_mut(y.len());
        for (j, column) in a.columns.iter().take(n).enumerate() {
            sigma[j] -= sparse::dot(column, y) + c[j] * xi[phi];
            sparse::add_multiple(rho, x[j], column);
        }
        add_multiple(rho, -xi[phi], b);
        gamma[0] += dot(x, c) + dot(y, b);
    }

    /// `ξᵀ(K + Z/Ξ)v`, which skew symmetry reduces to the infeasibilities' product with `v`.
    fn weighted_equations(&self, v: &[f64]) -> f64 {
        let pulls = self.added.iter().zip(&self.point.xi).map(|(added, xi)| added * xi);
        pulls.zip(&self.infeasibility).zip(v).map(|((pull, r), v)| (r + pull) * v).sum()
    }

    /// Solves the first two block rows of `(K + Z/Ξ) v = r` in place, with `φ` held still.
    fn solve(&mut self, v: &mut [f64], run: &mut Run) {
        let (n, phi) = self.offsets();
        let allowed = |residual: &[f64]| {
            (CLASSICAL_SOLVE_SHARE * largest_magnitude(residual)).max(ROUNDING * self.point.xi[phi])
        };
        let (sigma, rho) = self.infeasibility[..phi].split_at(n);
        let accuracy = Accuracy { primal: allowed(rho), dual: allowed(sigma) };
        self.columns[..n].copy_from_slice(&v[..n]);
        self.columns[n..].fill(0.0);
        run.solve(&mut self.kkt, &mut self.columns, &mut v[n..phi], accuracy);
        v[..n].iter_mut().zip(&self.columns).for_each(|(v, x)| *v = -x);
        v[phi] = 0.0;
    }
}
