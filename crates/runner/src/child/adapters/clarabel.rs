//! Clarabel's interior-point method, with its default settings.

use anyhow::Result;
use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultSettings, DefaultSolution, DefaultSolver, IPSolver, SolverStatus, SupportedConeT,
};
use lpbench_model::{Lp, Status};

use crate::child::serve::measure;
use crate::protocol::{Answer, Request};
use crate::solvers::options::is_on;

/// The crate does not export its version, so Cargo.toml pins it.
pub const VERSION: &str = "0.11.1";

pub fn solve(lp: Lp, request: &Request) -> Result<Answer> {
    let mut settings = DefaultSettings {
        verbose: false,
        time_limit: request.time_limit,
        max_threads: request.threads as u32,
        presolve_enable: is_on(&request.options, "presolve"),
        ..DefaultSettings::default()
    };
    if let Some(tolerance) = request.options.get("tolerance") {
        let tolerance = tolerance.parse()?;
        (settings.tol_feas, settings.tol_gap_abs, settings.tol_gap_rel) =
            (tolerance, tolerance, tolerance);
    }
    let conic = Conic::new(lp);
    if conic.cost.is_empty() && conic.rhs.is_empty() {
        return Ok(Answer::failure(Status::Unsupported, "Clarabel needs a column or a constraint"));
    }
    let (answer, cost) = measure(|| -> Result<Answer> {
        let answer = conic.answer(conic.solve(&conic.cost, &settings)?);
        if answer.status != Status::Unbounded {
            return Ok(answer);
        }
        // An improving ray shows only that the dual is infeasible. A feasible point is still owed.
        let point = conic.answer(conic.solve(&vec![0.0; conic.cost.len()], &settings)?);
        let iterations = answer.iterations + point.iterations;
        Ok(match point.status {
            Status::Optimal => Answer { x: point.x, iterations, ..answer },
            _ => Answer { iterations, objective: None, ..point },
        })
    });
    Ok(cost.added_to(answer?))
}

/// The LP as Clarabel takes it: minimise `qᵀx` with `Ax + s = b`, where `s` is zero in the first
/// `equations` entries and nonnegative in the rest. Each finite bound makes one constraint.
struct Conic {
    cost: Vec<f64>,
    matrix: CscMatrix<f64>,
    rhs: Vec<f64>,
    equations: usize,
    /// For each constraint, the row (or `rows + j` for column j) that it bounds, and its sign.
    origins: Vec<(usize, f64)>,
    rows: usize,
    sense: f64,
    constant: f64,
}

impl Conic {
    fn new(lp: Lp) -> Self {
        let (rows, sense) = (lp.rows(), lp.sense().sign());
        let (mut constraints, mut inequalities) = (Vec::new(), Vec::new());
        for (k, (lower, upper)) in
            lp.row_bounds().iter().chain(lp.column_bounds().iter()).enumerate()
        {
            if lower == upper {
                constraints.push(((k, 1.0), upper));
                continue;
            }
            let sides = [((k, 1.0), upper), ((k, -1.0), -lower)];
            inequalities.extend(sides.into_iter().filter(|&(_, rhs)| rhs < f64::INFINITY));
        }
        let equations = constraints.len();
        let (origins, rhs): (Vec<_>, Vec<_>) = constraints.into_iter().chain(inequalities).unzip();

        let mut made_from = vec![[None; 2]; rows + lp.columns()];
        for (constraint, &(k, sign)) in origins.iter().enumerate() {
            made_from[k][usize::from(sign < 0.0)] = Some((constraint, sign));
        }
        let (mut starts, mut entries) = (vec![0], Vec::new());
        for j in 0..lp.columns() {
            let (indices, values) = lp.column(j);
            let column = indices.iter().map(|&i| i as usize).zip(values).chain([(rows + j, &1.0)]);
            for (k, value) in column {
                entries.extend(made_from[k].iter().flatten().map(|&(i, sign)| (i, sign * value)));
            }
            entries[starts[j]..].sort_unstable_by_key(|&(i, _)| i);
            starts.push(entries.len());
        }
        let (indices, values) = entries.into_iter().unzip();
        let matrix = CscMatrix::new(rhs.len(), lp.columns(), starts, indices, values);
        let cost = lp.cost().iter().map(|c| sense * c).collect();
        Conic { cost, matrix, rhs, equations, origins, rows, sense, constant: lp.constant() }
    }

    /// Making the solver is part of a solve: it presolves, scales and orders.
    fn solve(&self, cost: &[f64], settings: &DefaultSettings<f64>) -> Result<DefaultSolution<f64>> {
        let quadratic = CscMatrix::zeros((cost.len(), cost.len()));
        let cones = [
            SupportedConeT::ZeroConeT(self.equations),
            SupportedConeT::NonnegativeConeT(self.rhs.len() - self.equations),
        ];
        let mut solver = DefaultSolver::new(
            &quadratic,
            cost,
            &self.matrix,
            &self.rhs,
            &cones,
            settings.clone(),
        )?;
        solver.solve();
        Ok(solver.solution)
    }

    fn answer(&self, solution: DefaultSolution<f64>) -> Answer {
        use SolverStatus::*;
        let status = match solution.status {
            Solved | AlmostSolved => Status::Optimal,
            PrimalInfeasible | AlmostPrimalInfeasible => Status::Infeasible,
            DualInfeasible | AlmostDualInfeasible => Status::Unbounded,
            MaxIterations => Status::IterationLimit,
            MaxTime => Status::TimeLimit,
            _ => Status::NumericalError,
        };
        let is_firm = matches!(solution.status, Solved | PrimalInfeasible | DualInfeasible);
        let answer = Answer {
            tentative: !is_firm,
            iterations: solution.iterations.into(),
            message: (!is_firm).then(|| format!("Clarabel's status is {:?}", solution.status)),
            ..Answer::new(status)
        };
        match status {
            Status::Infeasible => Answer { ray: self.row_duals(&solution.z, 1.0), ..answer },
            Status::Unbounded => Answer { ray: solution.x, ..answer },
            _ => Answer {
                objective: Some(self.sense * solution.obj_val + self.constant),
                y: self.row_duals(&solution.z, self.sense),
                x: solution.x,
                ..answer
            },
        }
    }

    /// Clarabel's duals satisfy `q + Aᵀz = 0`, so they have the opposite sign of ours.
    fn row_duals(&self, z: &[f64], factor: f64) -> Vec<f64> {
        let mut y = vec![0.0; self.rows];
        for (&(k, sign), z) in self.origins.iter().zip(z).filter(|((k, _), _)| *k < self.rows) {
            y[k] -= factor * sign * z;
        }
        y
    }
}
