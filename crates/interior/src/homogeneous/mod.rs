//! The tuned homogeneous self-dual method: Mehrotra's predictor and corrector, and Gondzio's
//! centrality correctors, on the embedding of Xu, Hung and Ye.

mod newton;
mod point;
mod residuals;
mod start;
mod verdict;

use std::ops::ControlFlow::{self, Break};

use lpbench_model::{Limit, Lp, Measures, Monitor, Phase, Progress, Solution, Status};
use lpbench_presolve::Scaling;

use crate::form::Form;
use crate::kkt::{Breakdown, Kkt};
use newton::{Iterate, Newton};
use point::{Point, Step};
use residuals::Residuals;
use verdict::{Goal, Referee};

/// Solves an LP without contradictory bounds.
pub fn solve(lp: &Lp, threads: usize, monitor: &mut dyn Monitor) -> Solution {
    let mut form = Form::normalised(lp, &Scaling::new(lp));
    monitor.charge(Phase::Setup, form.work);
    let mut kkt = match Kkt::new(&form.a, threads) {
        Ok(kkt) => kkt,
        Err(breakdown) => return breakdown.into(),
    };
    monitor.charge(Phase::Ordering, kkt.take_work());

    let first = run(lp, &form, &mut kkt, Goal::Optimum, 0, monitor);
    if first.status != Status::Unbounded {
        return first;
    }
    // The ray shows only that the dual is infeasible. Without costs, the LP is either solved or
    // proved infeasible too.
    form.c.fill(0.0);
    let mut second = run(lp, &form, &mut kkt, Goal::FeasiblePoint, first.iterations, monitor);
    if second.status == Status::Optimal {
        (second.status, second.ray, second.y) = (Status::Unbounded, first.ray, Vec::new());
    }
    second
}

fn run(
    lp: &Lp,
    form: &Form,
    kkt: &mut Kkt,
    goal: Goal,
    iteration: u64,
    monitor: &mut dyn Monitor,
) -> Solution {
    let factored = kkt.factor(&vec![1.0; form.columns()], 1e-8);
    monitor.charge(Phase::Factor, kkt.take_work());
    let point = match factored.and_then(|()| start::mehrotra(form, kkt)) {
        Ok(point) => point,
        Err(breakdown) => return breakdown.into(),
    };
    let mut solver = Solver {
        form,
        newton: Newton::new(form),
        referee: Referee::new(lp, goal),
        residuals: Residuals::default(),
        direction: Point::zeros(form),
        trial: Point::zeros(form),
        targets: vec![0.0; point.pair_count()],
        correctors: ((kkt.solves_per_factorisation()).max(1.0).log2() + 1.0).min(5.0) as usize,
        kkt,
        point,
        iteration,
        last_step: None,
        values: Vec::new(),
        sweeps: 0,
    };
    monitor.charge(Phase::Setup, solver.take_work());
    let mut solution = solver.solve(monitor).unwrap_or_else(|breakdown| {
        solver.referee.take_best().unwrap_or_else(|| solver.stopped(breakdown.into()))
    });
    solution.iterations = solver.iteration;
    monitor.charge(Phase::Iterate, solver.take_work());
    solution
}

struct Solver<'a> {
    form: &'a Form,
    kkt: &'a mut Kkt,
    newton: Newton,
    referee: Referee<'a>,
    point: Point,
    residuals: Residuals,
    direction: Point,
    trial: Point,
    /// The change that the direction is to make in each pair's product.
    targets: Vec<f64>,
    correctors: usize,
    iteration: u64,
    last_step: Option<f64>,
    values: Vec<f64>,
    sweeps: u64,
}

macro_rules! at {
    ($s:ident) => {
        Iterate { form: $s.form, point: &$s.point, residuals: &$s.residuals }
    };
}

impl Solver<'_> {
    fn solve(&mut self, monitor: &mut dyn Monitor) -> Result<Solution, Breakdown> {
        loop {
            self.residuals.update(self.form, &self.point);
            let measures = self.residuals.measures(self.form, &self.point);
            let flow = self.report(measures, monitor);
            if let Some(solution) = self.referee.verdict(at!(self), measures)? {
                return Ok(solution);
            }
            if let Break(limit) = flow {
                return Ok(self.stopped(Solution::new(limit.into())));
            }

            self.factor(monitor)?;
            let sigma = self.predict();
            self.correct(sigma);
            let reach = self.recentre(sigma);
            let step = self.damp(reach);
            self.point.advance(&self.direction, step);
            self.iteration += 1;
            self.last_step = Some(step.shorter());
        }
    }

    fn factor(&mut self, monitor: &mut dyn Monitor) -> Result<(), Breakdown> {
        monitor.charge(Phase::Iterate, self.take_work());
        let outcome = self.newton.factor(self.kkt, at!(self));
        monitor.charge(Phase::Factor, self.kkt.take_work());
        outcome
    }

    fn reach(&self, direction: &Point) -> Step {
        self.point.step_to_boundary(direction)
    }

    fn predict(&mut self) -> f64 {
        self.newton.affine(self.kkt, at!(self), &mut self.targets, &mut self.direction);
        self.sweeps += 30;
        let step = self.reach(&self.direction).map(|step| step.min(1.0));
        self.last_step = Some(step.shorter());
        let ratio = self.point.mu_after(&self.direction, step) / self.residuals.mu;
        ratio.powf(3.0).clamp(1e-8, 0.9)
    }

    fn correct(&mut self, sigma: f64) {
        let (d_xi, d_zeta) = self.direction.pairs();
        for (target, (d_xi, d_zeta)) in self.targets.iter_mut().zip(d_xi.iter().zip(d_zeta)) {
            *target += sigma * self.residuals.mu - d_xi * d_zeta;
        }
        self.newton.direction(self.kkt, at!(self), 1.0 - sigma, &self.targets, &mut self.direction);
        self.sweeps += 15;
    }

    fn recentre(&mut self, sigma: f64) -> Step {
        let mut reach = self.reach(&self.direction);
        for _ in 0..self.correctors {
            let step = reach.map(|step| step.min(1.0));
            if step.shorter() > 0.9 {
                break;
            }
            let aspired = step.map(|step| (step + 0.3).min(1.0));
            let centre = sigma * self.residuals.mu;
            let (low, high) = (0.1 * centre, 10.0 * centre);
            for (target, (xi, zeta)) in
                self.targets.iter_mut().zip(self.point.pairs_after(&self.direction, aspired))
            {
                let product = xi * zeta;
                let change = (product.max(low).min(high) - product).max(-high);
                *target += change;
            }
            self.newton.direction(self.kkt, at!(self), 1.0 - sigma, &self.targets, &mut self.trial);
            self.sweeps += 20;
            let longer = self.reach(&self.trial);
            let gain = longer.primal.min(1.0) + longer.dual.min(1.0) - step.primal - step.dual;
            if gain <= 0.0 || longer.shorter() < 0.9 * step.shorter() {
                break;
            }
            std::mem::swap(&mut self.direction, &mut self.trial);
            reach = longer;
            if gain < 0.05 {
                break;
            }
        }
        reach
    }

    /// Mehrotra's rule: the blocking variable stops where its product is a share of the mean.
    fn damp(&self, reach: Step) -> Step {
        let full = reach.map(|step| step.min(1.0));
        let mu = self.point.mu_after(&self.direction, full);
        let ((xi, zeta), (d_xi, d_zeta)) = (self.point.pairs(), self.direction.pairs());
        let side = |v: &[f64], dv: &[f64], w: &[f64], dw: &[f64], reach: f64, other: f64| {
            let blocking = v.iter().zip(dv).position(|(v, dv)| v + reach * dv <= 1e-12 * v);
            let share =
                blocking.map_or(0.0, |k| 1.0 - 0.01 * mu / (v[k] * (w[k] + other * dw[k])).abs());
            (reach * share.clamp(0.9, 0.9999)).min(1.0)
        };
        Step {
            primal: side(xi, d_xi, zeta, d_zeta, reach.primal, full.dual),
            dual: side(zeta, d_zeta, xi, d_xi, reach.dual, full.primal),
        }
    }

    fn report(&mut self, measures: Measures, monitor: &mut dyn Monitor) -> ControlFlow<Limit> {
        let mut progress = Progress::new(self.iteration, self.residuals.mu);
        (progress.step, progress.measures) = (self.last_step, Some(measures));
        if monitor.wants_detail() {
            self.form.lp_values(self.point.x(), self.point.tau(), &mut self.values);
            progress.x = Some(&self.values);
        }
        monitor.observe(&progress)
    }

    fn stopped(&self, solution: Solution) -> Solution {
        self.referee.answer(solution, self.form, &self.point)
    }

    fn take_work(&mut self) -> u64 {
        let vectors = (std::mem::take(&mut self.sweeps) + 15) * self.point.xi.len() as u64;
        let residuals = 2 * self.form.a.nonzeros() as u64;
        self.kkt.take_work() + std::mem::take(&mut self.referee.work) + vectors + residuals
    }
}
