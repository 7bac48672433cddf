//! A point, and how far it is from satisfying the embedding's equations.

use std::ops::Range;

use lpbench_model::Measures;
use lpbench_numerics::dense::larger;
use lpbench_numerics::sparse;

use super::point::Point;
use crate::form::Form;
use crate::team::pieces;
use crate::tolerances::RAY_SIGNAL;

pub struct Iterate<'a> {
    pub form: &'a Form,
    pub point: Point,
    pub residuals: Residuals,
    pub mu: f64,
    /// `cᵀx`, and `bᵀy − uᵀv`.
    pub primal_objective: f64,
    pub dual_objective: f64,
    /// The residuals and the gap of the point over its `τ`.
    pub measures: Measures,
    least_kappa_over_tau: f64,
}

#[derive(Default)]
pub struct Residuals {
    /// `r_p = bτ − Ax`.
    pub primal: Vec<f64>,
    /// `r_u = uτ − x − s`, for each cap.
    pub caps: Vec<f64>,
    /// `r_d = cτ − Aᵀy − z + v`.
    pub dual: Vec<f64>,
    /// The largest magnitudes in `r_p` and in `r_d`.
    pub primal_norm: f64,
    pub dual_norm: f64,
}

impl<'a> Iterate<'a> {
    pub fn new(form: &'a Form, point: Point) -> Self {
        Iterate {
            form,
            point,
            residuals: Residuals::default(),
            mu: 0.0,
            primal_objective: 0.0,
            dual_objective: 0.0,
            measures: Measures::default(),
            least_kappa_over_tau: f64::INFINITY,
        }
    }

    /// Brings every other field up to date with the point.
    pub fn update_residuals(&mut self) {
        let Iterate { form, point, residuals, .. } = self;
        let tau = point.tau();
        residuals.update(form, point);
        self.mu = point.mu();
        self.least_kappa_over_tau = self.least_kappa_over_tau.min(point.kappa() / tau);
        let of_caps = CapTotals::new(form, point, residuals);
        self.primal_objective = point.team.dot(&form.c, point.x());
        self.dual_objective = point.team.dot(&form.b, &point.y) - of_caps.weighed_bounds;
        let primal_norm = larger(residuals.primal_norm, of_caps.norm);
        let objective = form.lp_objective(self.primal_objective / tau);
        let gap = objective - form.lp_objective(self.dual_objective / tau);
        self.measures = Measures {
            objective,
            primal_residual: primal_norm / tau,
            dual_residual: residuals.dual_norm / tau,
            gap: gap.abs() / objective.abs().max(1.0),
        };
    }

    /// The operations of one update.
    pub fn update_work(&self) -> u64 {
        (2 * self.form.a.nonzeros() + 4 * self.point.xi.len() + 3 * self.form.rows()) as u64
    }

    /// Whether `κ/τ` has begun to grow, as it does without limit if there is no optimum.
    pub fn heads_for_ray(&self) -> bool {
        self.point.kappa() > RAY_SIGNAL * self.least_kappa_over_tau * self.point.tau()
    }
}

impl Residuals {
    fn update(&mut self, form: &Form, point: &Point) {
        let tau = point.tau();
        self.primal.resize(form.rows(), 0.0);
        point.team.map_into([&mut self.primal], [&form.b], move |_, [b]| [b * tau]);
        self.dual.resize(form.columns(), 0.0);
        let jobs = pieces(point.team.list_shares(&form.a.columns), &mut self.dual);
        point.team.scatter(jobs, self.primal.as_chunks_mut::<1>().0, |(share, dual), primal| {
            let [c, x, z] =
                [&form.c, point.x(), point.z()].map(|v| &v[share.clone()][..dual.len()]);
            let (primal, y) = (primal.as_flattened_mut(), &point.y[..]);
            form.a.columns.visit_in(
                share.clone(),
                #[inline(always)]
                |j, column| {
                    let j = j - share.start;
                    sparse::add_multiple(primal, -x[j], column);
                    dual[j] = c[j] * tau - sparse::dot(column, y) - z[j];
                },
            );
        });
        let (x, s, v) = (point.x(), point.s(), point.v());
        form.add_for_caps(&point.team, &mut self.dual, |k, cap| cap.sign * v[k]);
        self.caps.resize(form.caps.len(), 0.0);
        point.team.update(&mut self.caps, |share, residuals| {
            for ((r, cap), s) in residuals.iter_mut().zip(&form.caps[share.clone()]).zip(&s[share])
            {
                *r = cap.bound * tau - cap.sign * x[cap.column] - s;
            }
        });
        self.primal_norm = point.team.largest_magnitude(&self.primal);
        self.dual_norm = point.team.largest_magnitude(&self.dual);
    }
}

#[derive(Clone, Copy, Default)]
struct CapTotals {
    /// `uᵀv`.
    weighed_bounds: f64,
    /// The largest magnitude in `r_u`, each relative to its bound.
    norm: f64,
}

impl CapTotals {
    fn new(form: &Form, point: &Point, residuals: &Residuals) -> Self {
        let v = point.v();
        let of_cap = |k: usize| CapTotals {
            weighed_bounds: form.caps[k].bound * v[k],
            norm: residuals.caps[k].abs() / larger(1.0, form.caps[k].bound),
        };
        let of_share = |share: Range<usize>| share.map(of_cap).fold(Self::default(), Self::and);
        point.team.fold(point.team.shares(form.caps.len()), of_share, Self::and)
    }

    fn and(self, other: Self) -> Self {
        CapTotals {
            weighed_bounds: self.weighed_bounds + other.weighed_bounds,
            norm: larger(self.norm, other.norm),
        }
    }
}
