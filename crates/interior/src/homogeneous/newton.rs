//! Newton directions of the embedding.
//!
//! A direction removes the share `η` of every residual and changes each pair's product by `t`.
//! Write `N(η, t)` for the direction that does so with `τ` held still, which takes one KKT solve.
//! The direction that doubles `τ` and changes nothing else is then `G = w + N(1, −2ξζ)`, with `w`
//! the point itself. So the whole direction is `N(η, t) + θG`, and the gap equation fixes `θ`:
//!
//! ```text
//!     θ = (R(N(η, t)) + Σt + η ξᵀζ) / (ξᵀζ − R(N(1, −2ξζ)))       R(Δ) = r_dᵀΔx − r_pᵀΔy + r_uᵀΔv
//! ```
//!
//! The textbook solves for `G` with the right-hand side `(c, b)` instead. That is the same vector,
//! but as a small difference of huge terms, while all terms here shrink with `μ`.

use super::point::Point;
use super::residuals::Residuals;
use crate::dense::{larger, reduce};
use crate::form::Form;
use crate::kkt::{Accuracy, Breakdown, Kkt, Side};

/// The point at which the equations are linearised.
#[derive(Clone, Copy)]
pub struct Iterate<'a> {
    pub form: &'a Form,
    pub point: &'a Point,
    pub residuals: &'a Residuals,
}

pub struct Newton {
    h: Vec<f64>,
    /// `G`, and the denominator of `θ`.
    growth: Point,
    denominator: f64,
    pub error: f64,
}

impl Newton {
    pub fn new(form: &Form) -> Self {
        Newton {
            h: vec![0.0; form.columns()],
            growth: Point::zeros(form),
            denominator: 1.0,
            error: 0.0,
        }
    }

    /// Factors the KKT system with `H = z/x + v/s + ρ`.
    pub fn factor(&mut self, kkt: &mut Kkt, at: Iterate<'_>) -> Result<(), Breakdown> {
        let Iterate { form, point, residuals } = at;
        let rho = 1e-12;
        let (free, bounded) = self.h.split_at_mut(form.free);
        let (xi, zeta) = point.pairs();
        bounded.iter_mut().zip(xi.iter().zip(zeta)).for_each(|(h, (x, z))| *h = z / x + rho);
        for (h, x) in free.iter_mut().zip(point.x()) {
            *h = 1e-10 + 1e-4 * residuals.mu / (x * x + point.tau().powi(2));
        }
        for (cap, (s, v)) in form.caps.iter().zip(point.s().iter().zip(point.v())) {
            self.h[cap.column] += v / s;
        }
        kkt.factor(&self.h, 1e-12)
    }

    /// Finds the affine direction, which aims at zero, and `G` in the same sweep.
    pub fn affine(
        &mut self,
        kkt: &mut Kkt,
        at: Iterate<'_>,
        targets: &mut [f64],
        direction: &mut Point,
    ) {
        let (xi, zeta) = at.point.pairs();
        targets.iter_mut().zip(xi.iter().zip(zeta)).for_each(|(t, (xi, zeta))| *t = -xi * zeta);
        let (affine, growth) =
            (Aim { eta: 1.0, targets, times: 1.0 }, Aim { eta: 1.0, targets, times: 2.0 });
        let sides = [affine.right_side(at, direction), growth.right_side(at, &mut self.growth)];
        self.error = kkt.solve(sides, accuracy(at));
        affine.complete(at, direction);
        growth.complete(at, &mut self.growth);

        let products = at.residuals.mu * xi.len() as f64;
        let direct = products - at.residuals.gap_along(&self.growth);
        self.growth.add_multiple(1.0, at.point);
        *self.growth.zeta.last_mut().expect("κ is there") = -at.point.kappa();
        // In exact arithmetic the denominator is also −Σ ΔξΔζ along G, a sum of positive terms.
        let (g_xi, g_zeta) = self.growth.pairs();
        self.denominator = larger(reduce(g_xi, g_zeta, |a, b| -a * b, |a, b| a + b), direct);
        self.add_growth(at, affine, direction);
    }

    /// Finds the direction that removes the share `eta` of the residuals and changes the products
    /// by `targets`. [`Newton::affine`] must have been called at this iterate.
    pub fn direction(
        &mut self,
        kkt: &mut Kkt,
        at: Iterate<'_>,
        eta: f64,
        targets: &[f64],
        direction: &mut Point,
    ) {
        let aim = Aim { eta, targets, times: 1.0 };
        self.error = kkt.solve([aim.right_side(at, direction)], accuracy(at));
        aim.complete(at, direction);
        self.add_growth(at, aim, direction);
    }

    fn add_growth(&self, at: Iterate<'_>, aim: Aim<'_>, direction: &mut Point) {
        let products = at.residuals.mu * aim.targets.len() as f64;
        let change = reduce(aim.targets, aim.targets, |t, _| t, |a, b| a + b);
        let theta =
            (at.residuals.gap_along(direction) + change + aim.eta * products) / self.denominator;
        direction.add_multiple(theta, &self.growth);
    }
}

fn accuracy(at: Iterate<'_>) -> Accuracy {
    let floor = 1e-12 * at.point.tau();
    let share = 1e-2;
    Accuracy {
        primal: larger(floor, share * at.residuals.primal_norm),
        dual: larger(floor, share * at.residuals.dual_norm),
    }
}

/// The arguments of `N(η, t)`, with `t = times · targets`.
#[derive(Clone, Copy)]
struct Aim<'a> {
    eta: f64,
    targets: &'a [f64],
    times: f64,
}

impl Aim<'_> {
    /// Puts the KKT system's right-hand side where the direction's `x` and `y` will be.
    fn right_side<'d>(self, at: Iterate<'_>, direction: &'d mut Point) -> Side<'d> {
        let Iterate { form, point, residuals } = at;
        let (f, g) = (&mut direction.xi[..form.columns()], &mut direction.y[..]);
        let (column_targets, cap_targets) = self.targets.split_at(form.columns() - form.free);
        let ((f_free, f_bounded), (r_free, r_bounded)) =
            (f.split_at_mut(form.free), residuals.dual.split_at(form.free));
        f_free.iter_mut().zip(r_free).for_each(|(f, r)| *f = self.eta * r);
        for ((f, r), (t, x)) in
            f_bounded.iter_mut().zip(r_bounded).zip(column_targets.iter().zip(point.pairs().0))
        {
            *f = self.eta * r - self.times * t / x;
        }
        let caps = form.caps.iter().zip(point.s().iter().zip(point.v()));
        for ((cap, (s, v)), (t, r)) in caps.zip(cap_targets.iter().zip(&residuals.caps)) {
            f[cap.column] += cap.sign * (self.times * t - v * self.eta * r) / s;
        }
        g.iter_mut().zip(&residuals.primal).for_each(|(g, r)| *g = self.eta * r);
        Side { x: f, y: g }
    }

    /// Fills in `Δs`, `Δτ = 0` and `Δζ`, once `Δx` is known.
    fn complete(self, at: Iterate<'_>, direction: &mut Point) {
        let Iterate { form, point, residuals } = at;
        let (x, rest) = direction.xi.split_at_mut(form.columns());
        for ((s, cap), r) in rest.iter_mut().zip(&form.caps).zip(&residuals.caps) {
            *s = self.eta * r - cap.sign * x[cap.column];
        }
        rest[form.caps.len()] = 0.0;
        let (xi, zeta) = point.pairs();
        let changes = direction.zeta[form.free..].iter_mut().zip(&direction.xi[form.free..]);
        for (((d_zeta, d_xi), t), (xi, zeta)) in changes.zip(self.targets).zip(xi.iter().zip(zeta))
        {
            *d_zeta = (self.times * t - zeta * d_xi) / xi;
        }
    }
}
