//! An LP in the terms on which all programs agree, and the way back for their answers.
//!
//! Programs differ on `OBJSENSE`, on the sign of the objective's constant, on whether a free row
//! counts as a row, and on a column whose bounds cross. So the file has none of these.

use anyhow::Result;
use lpbench_model::solution_file::Stated;
use lpbench_model::{Format, Lp, LpBuilder, Model, Sense, Solution, Status, WriteOptions};

pub struct Handover<'a> {
    lp: &'a Lp,
    /// The LP's rows that the file has. They come first there, as the LP's columns do.
    rows: Vec<usize>,
    /// What the file holds. Its names tell nothing of the LP.
    pub model: Model,
}

impl<'a> Handover<'a> {
    pub fn new(lp: &'a Lp, format: Format) -> Result<Self> {
        let mut builder = LpBuilder::new(Sense::Minimize);
        let mut crossed = Vec::new();
        let mut columns = Vec::new();
        for (cost, (lower, upper)) in lp.cost().iter().zip(lp.column_bounds().iter()) {
            let reach = if lower > upper { f64::INFINITY } else { upper };
            let column = builder.column(lp.sense().sign() * cost, lower..=reach);
            crossed.extend((lower > upper).then_some((column, upper)));
            columns.push(column);
        }
        let by_row = lp.matrix().to_csr();
        let mut rows = Vec::new();
        for (i, (row, bounds)) in by_row.outer_iterator().zip(lp.row_bounds().iter()).enumerate() {
            if bounds != (f64::NEG_INFINITY, f64::INFINITY) {
                builder.row(row.iter().map(|(j, &a)| (columns[j], a)), bounds.0..=bounds.1);
                rows.push(i);
            }
        }
        for (column, upper) in crossed {
            builder.row([(column, 1.0)], ..=upper);
        }
        let model = WriteOptions::default().restate(&Model::new("LP", builder.build()?), format)?;
        Ok(Handover { lp, rows, model })
    }

    /// What a program states of the file, as a claim about the LP.
    pub fn take_back(&self, status: Status, stated: Stated) -> Solution {
        let sign = self.lp.sense().sign();
        let mut solution = Solution::new(status);
        solution.objective = (stated.objective.filter(|_| status == Status::Optimal))
            .map(|objective| sign * objective + self.lp.constant());
        solution.x = self.over_columns(stated.x);
        solution.y = self.over_rows(&stated.y, sign);
        solution.ray = match status {
            Status::Infeasible => self.over_rows(&stated.ray, 1.0),
            _ => self.over_columns(stated.ray),
        };
        solution
    }

    fn over_columns(&self, mut values: Vec<f64>) -> Vec<f64> {
        values.truncate(self.lp.columns());
        values
    }

    fn over_rows(&self, values: &[f64], factor: f64) -> Vec<f64> {
        if values.is_empty() {
            return Vec::new();
        }
        let mut all = vec![0.0; self.lp.rows()];
        self.rows.iter().zip(values).for_each(|(&i, value)| all[i] = factor * value);
        all
    }
}
