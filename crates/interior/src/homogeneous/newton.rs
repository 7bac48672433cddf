//! Newton directions of the embedding.
//!
//! A direction removes the share `η` of every residual and changes each pair's product by `t`.
//! Write `N(η, t)` for the direction that does so with `τ` held still, which takes one KKT solve.
//! The direction that doubles `τ` and changes nothing else is then `G = w + N(1, −2ξζ)`, with `w`
//! the point itself. So the whole direction is `N(η, t) + θG`, and the gap equation fixes `θ`:
//!
//! ```text
//!     θ = (R(N(η, t)) + Σt + η ξᵀζ) / (ξᵀζ − R(G − w) + ρ‖x‖² + δ‖y‖²)
//!     R(Δ) = r_dᵀΔx − r_pᵀΔy + r_uᵀΔv
//! ```
//!
//! The textbook solves for `G` with the right-hand side `(c, b)` instead. That is the same vector,
//! but as a small difference of huge terms, while all terms here shrink with `μ`.
//!
//! The system is regularised by proximal terms `ρΔx` and `δΔy`. They act on all of `G`, so `ρx` and
//! `δy` join the residuals, both in its right-hand side and in `R`.

use lpbench_numerics::dense::{larger, root_mean_square, sum};

use super::iterate::Iterate;
use super::point::Point;
use crate::breakdown::Breakdown;
use crate::form::Form;
use crate::kkt::{Accuracy, Kkt, Regularisation, Side};
use crate::team::Team;
use crate::tolerances::{
    Attempt, FREE_CURVATURE, HARMFUL_MISS, HARMLESS_RESIDUAL, MAX_CORRECTORS, MAX_ROUGH_CORRECTORS,
    PIVOT_CHANGE, RAY_REGULARISATION, REGULARISATION_GROWTH, ROUGH_SOLVE_GAP_SHARE,
    ROUGH_SOLVE_SHARE, SOLVE_FLOOR, SOLVE_GAP_SHARE, SOLVE_SHARE,
};
use crate::vectorised::vectorised;

pub struct Newton<'a> {
    kkt: Kkt<'a>,
    attempt: &'a Attempt,
    h: Vec<f64>,
    regularisation: f64,
    least_row_pivot: f64,
    /// `r_d + ρx` and `r_p − δy`, which `G` removes.
    growth_side: [Vec<f64>; 2],
    /// `r_d − ρx` and `r_p + δy`, by which `R` weighs a direction.
    weights: [Vec<f64>; 2],
    /// `ρ‖x‖² + δ‖y‖²`.
    proximal_size: f64,
    /// `G`, and the denominator of `θ`.
    growth: Point,
    denominator: f64,
    /// Directions found since work was last taken.
    directions: u64,
}

impl<'a> Newton<'a> {
    pub fn new(form: &Form, kkt: Kkt<'a>, team: &Team, attempt: &'a Attempt) -> Self {
        let vectors = || [vec![0.0; form.columns()], vec![0.0; form.rows()]];
        Newton {
            kkt,
            attempt,
            regularisation: attempt.regularisation,
            least_row_pivot: attempt.row_pivots.0,
            h: vec![0.0; form.columns()],
            growth_side: vectors(),
            weights: vectors(),
            proximal_size: 0.0,
            growth: Point::zeros(form, team),
            denominator: 1.0,
            directions: 0,
        }
    }

    /// Factors the KKT system with `H = ρ + z/x + v/s`.
    pub fn factor(&mut self, at: &Iterate<'_>) -> Result<(), Breakdown> {
        let Iterate { form, point, residuals, .. } = at;
        let x_size = root_mean_square(point.x());
        let balance = (1.0 + root_mean_square(&point.y)) / (1.0 + x_size);

        self.h.fill(balance * self.regularisation);
        for (rho, x) in self.h[..form.free].iter_mut().zip(point.x()) {
            *rho += FREE_CURVATURE * at.mu / (x * x + x_size * x_size + point.tau());
        }
        let pulls = self.h.iter().zip(point.x()).map(|(rho, x)| rho * x);
        self.proximal_size = pulls.clone().zip(point.x()).map(|(pull, x)| pull * x).sum();
        straddle(&residuals.dual, pulls, &mut self.growth_side[0], &mut self.weights[0]);

        let (xi, zeta) = point.pairs();
        self.h[form.free..].iter_mut().zip(xi.iter().zip(zeta)).for_each(|(h, (x, z))| *h += z / x);
        for (cap, (s, v)) in form.caps.iter().zip(point.s().iter().zip(point.v())) {
            self.h[cap.column] += v / s;
        }
        let delta = Regularisation {
            absolute: self.attempt.dual_regularisation / balance,
            relative: if at.heads_for_ray() { RAY_REGULARISATION } else { 0.0 },
            least_row_pivot: self.rebalanced_row_pivot() / balance,
            least_column_pivot: self.attempt.column_pivot * balance,
        };
        self.kkt.factor(&self.h, delta)?;
        let pulls = self.kkt.deltas().iter().zip(&point.y).map(|(delta, y)| -delta * y);
        self.proximal_size -= pulls.clone().zip(&point.y).map(|(pull, y)| pull * y).sum::<f64>();
        straddle(&residuals.primal, pulls, &mut self.growth_side[1], &mut self.weights[1]);
        Ok(())
    }

    /// A larger pivot for early rows trades error in the dual equations for error in the primal
    /// ones, so it is moved to where the last iteration's solves would have missed both alike.
    fn rebalanced_row_pivot(&mut self) -> f64 {
        let change = self.kkt.take_imbalance().sqrt().clamp(1.0 / PIVOT_CHANGE, PIVOT_CHANGE);
        let (low, high) = self.attempt.row_pivots;
        self.least_row_pivot = (change * self.least_row_pivot).clamp(low, high);
        self.least_row_pivot
    }

    /// Finds the affine direction, whose `targets` take every product to zero, and `G` with it.
    /// Returns false if its error would leave the iterate further from feasible than will do.
    pub fn affine(&mut self, at: &Iterate<'_>, targets: &mut [f64], direction: &mut Point) -> bool {
        let (xi, zeta) = at.point.pairs();
        targets.iter_mut().zip(xi.iter().zip(zeta)).for_each(|(t, (xi, zeta))| *t = -xi * zeta);
        let affine = Aim::new(at, 1.0, targets);
        let [dual, primal] = &self.growth_side;
        let growth = Aim { times: 2.0, dual, primal, ..affine };
        let sides = [affine.right_side(at, direction), growth.right_side(at, &mut self.growth)];
        let accuracy = accuracy(at, &self.kkt);
        let miss = self.kkt.solve(sides, accuracy);
        affine.complete(at, direction);
        growth.complete(at, &mut self.growth);
        self.directions += 2;

        let by_residuals =
            at.mu * xi.len() as f64 - self.gap_along(at, &self.growth) + self.proximal_size;
        self.growth.add_multiple(1.0, &at.point);
        // A bound from below that is positive whatever the rounding: each term is `ζ/ξ · Δξ²`.
        let (g_xi, g_zeta) = self.growth.pairs();
        self.denominator = larger(-at.point.team.dot(g_xi, g_zeta), by_residuals);
        self.add_growth(at, affine, direction);
        miss <= HARMFUL_MISS || miss * accuracy.primal <= HARMLESS_RESIDUAL * at.point.tau()
    }

    /// Raises `ρ`, which narrows the range of `H`. False if it is as large as the attempt allows.
    pub fn regularise_more(&mut self) -> bool {
        let before = self.regularisation;
        self.regularisation = (REGULARISATION_GROWTH * before)
            .min(self.attempt.regularisation * self.attempt.regularisation_range);
        self.regularisation > before
    }

    /// Finds the direction that removes the share `eta` of the residuals and changes the products
    /// by `targets`. [`Newton::affine`] must have been called at this iterate.
    pub fn direction(
        &mut self,
        at: &Iterate<'_>,
        eta: f64,
        targets: &[f64],
        direction: &mut Point,
    ) {
        let aim = Aim::new(at, eta, targets);
        self.kkt.solve([aim.right_side(at, direction)], accuracy(at, &self.kkt));
        aim.complete(at, direction);
        self.add_growth(at, aim, direction);
        self.directions += 1;
    }

    /// How many centrality correctors are worth their solves as a rule, and if the step is short.
    pub fn affordable_correctors(&self) -> (usize, usize) {
        match self.kkt.solves_per_factorisation() {
            // One, and another for each doubling of a factorisation's cost over a solve's.
            Some(ratio) => (1 + ratio.max(1.0).log2() as usize, MAX_CORRECTORS),
            None => (0, MAX_ROUGH_CORRECTORS),
        }
    }

    /// The operations done since the last call.
    pub fn take_work(&mut self) -> u64 {
        let each = 10 * self.growth.xi.len() + 3 * self.growth.y.len();
        self.kkt.take_work() + std::mem::take(&mut self.directions) * each as u64
    }

    fn add_growth(&self, at: &Iterate<'_>, aim: Aim<'_>, direction: &mut Point) {
        let products = at.mu * aim.targets.len() as f64;
        let numerator = self.gap_along(at, direction) + sum(aim.targets) + aim.eta * products;
        direction.add_multiple(numerator / self.denominator, &self.growth);
    }

    /// `R`: the part of a direction's duality gap that is due to infeasibility.
    fn gap_along(&self, at: &Iterate<'_>, direction: &Point) -> f64 {
        let [dual, primal] = &self.weights;
        let team = &direction.team;
        team.dot(dual, direction.x()) - team.dot(primal, &direction.y)
            + team.dot(&at.residuals.caps, direction.v())
    }
}

/// Writes `centre + offset` to `above`, and `centre − offset` to `below`.
fn straddle(
    centre: &[f64],
    offsets: impl Iterator<Item = f64>,
    above: &mut [f64],
    below: &mut [f64],
) {
    for ((centre, offset), (above, below)) in
        centre.iter().zip(offsets).zip(above.iter_mut().zip(below))
    {
        (*above, *below) = (centre + offset, centre - offset);
    }
}

/// A direction need only be accurate beside the residuals that it removes, or the gap that is left.
fn accuracy(at: &Iterate<'_>, kkt: &Kkt<'_>) -> Accuracy {
    let (share, gap_share) = match kkt.is_iterative() {
        true => (ROUGH_SOLVE_SHARE, ROUGH_SOLVE_GAP_SHARE),
        false => (SOLVE_SHARE, SOLVE_GAP_SHARE),
    };
    let floor = larger(SOLVE_FLOOR, gap_share * at.measures.gap.min(1.0)) * at.point.tau();
    let allowed = |norm: f64| larger(floor, share * norm);
    Accuracy { primal: allowed(at.residuals.primal_norm), dual: allowed(at.residuals.dual_norm) }
}

/// The arguments of `N(η, t)`, with `t = times · targets`.
#[derive(Clone, Copy)]
struct Aim<'a> {
    eta: f64,
    targets: &'a [f64],
    times: f64,
    /// The residuals `r_d` and `r_p`.
    dual: &'a [f64],
    primal: &'a [f64],
}

impl<'a> Aim<'a> {
    fn new(at: &'a Iterate<'_>, eta: f64, targets: &'a [f64]) -> Self {
        Aim { eta, targets, times: 1.0, dual: &at.residuals.dual, primal: &at.residuals.primal }
    }

    /// Puts the KKT system's right-hand side where the direction's `x` and `y` will be.
    fn right_side<'d>(self, at: &Iterate<'_>, direction: &'d mut Point) -> Side<'d> {
        let Iterate { form, point, residuals, .. } = at;
        let (f, g) = (&mut direction.xi[..form.columns()], &mut direction.y[..]);
        let (column_targets, cap_targets) = self.targets.split_at(form.columns() - form.free);
        let (f_free, f_bounded) = f.split_at_mut(form.free);
        let (r_free, r_bounded) = self.dual.split_at(form.free);
        f_free.iter_mut().zip(r_free).for_each(|(f, r)| *f = self.eta * r);
        point.team.update(f_bounded, |share, f| {
            let [r, t, x] = [r_bounded, column_targets, point.pairs().0].map(|v| &v[share.clone()]);
            vectorised(
                #[inline(always)]
                || {
                    for ((f, r), (t, x)) in f.iter_mut().zip(r).zip(t.iter().zip(x)) {
                        *f = self.eta * r - self.times * t / x;
                    }
                },
            );
        });
        let caps = form.caps.iter().zip(point.s().iter().zip(point.v()));
        for ((cap, (s, v)), (t, r)) in caps.zip(cap_targets.iter().zip(&residuals.caps)) {
            f[cap.column] += cap.sign * (self.times * t - v * self.eta * r) / s;
        }
        g.iter_mut().zip(self.primal).for_each(|(g, r)| *g = self.eta * r);
        Side { x: f, y: g }
    }

    /// Fills in `Δs`, `Δτ = 0` and `Δζ`, once `Δx` is known.
    fn complete(self, at: &Iterate<'_>, direction: &mut Point) {
        let Iterate { form, point, residuals, .. } = at;
        let (x, rest) = direction.xi.split_at_mut(form.columns());
        for ((s, cap), r) in rest.iter_mut().zip(&form.caps).zip(&residuals.caps) {
            *s = self.eta * r - cap.sign * x[cap.column];
        }
        rest[form.caps.len()] = 0.0;
        let (xi, zeta) = point.pairs();
        let d_xi = &direction.xi[form.free..];
        point.team.update(&mut direction.zeta[form.free..], |share, d_zeta| {
            let [d_xi, t, xi, zeta] = [d_xi, self.targets, xi, zeta].map(|v| &v[share.clone()]);
            let pairs = d_zeta.iter_mut().zip(d_xi).zip(t).zip(xi.iter().zip(zeta));
            vectorised(
                #[inline(always)]
                || {
                    for (((d_zeta, d_xi), t), (xi, zeta)) in pairs {
                        *d_zeta = (self.times * t - zeta * d_xi) / xi;
                    }
                },
            );
        });
    }
}
