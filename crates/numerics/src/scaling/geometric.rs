//! Scaling by geometric means, which undoes wild units.
//!
//! The passes run on fixed-point logarithms, so they take no division and no square root.

use lpbench_model::sprs::TriMatI;
use lpbench_model::{Lp, Matrix};

use super::Scaling;
use super::logs::{DOUBLING, Log, exponent, log, power_of_two};
use crate::tolerances::{MAX_GEOMETRIC_PASSES, STRAY_EXPONENT};

impl Scaling {
    /// Geometric-mean passes over rows and columns, and then equilibration, which brings the
    /// largest entry of each column near 1. Stray entries, far smaller than the others of their
    /// row and of their column, have no say. A matrix of ±1 is left alone.
    pub fn new(lp: &Lp) -> Self {
        let entries = lp.matrix().data();
        if entries.iter().all(|entry| entry.abs() == 1.0) {
            return Scaling { work: entries.len() as u64, ..Scaling::identity(lp) };
        }
        let logs: Vec<Log> = entries.iter().map(|&entry| log(entry)).collect();
        let is_stray = strays(lp, &logs);
        if is_stray.contains(&true) {
            return Scaling::of_matrix(&without(lp.matrix(), &is_stray));
        }
        Scaling::of_logs(lp.matrix(), &logs)
    }

    fn of_matrix(matrix: &Matrix) -> Self {
        let logs: Vec<Log> = matrix.data().iter().map(|&entry| log(entry)).collect();
        Scaling::of_logs(matrix, &logs)
    }

    fn of_logs(matrix: &Matrix, logs: &[Log]) -> Self {
        let starts = matrix.indptr().into_raw_storage();
        let columns = || {
            starts.windows(2).map(|ends| {
                let range = ends[0] as usize..ends[1] as usize;
                matrix.indices()[range.clone()].iter().map(|&i| i as usize).zip(&logs[range])
            })
        };

        let mut row_spans = vec![Span::EMPTY; matrix.rows()];
        for (&i, &entry) in matrix.indices().iter().zip(logs) {
            row_spans[i as usize].include(entry);
        }
        let mut row_shifts = vec![0; matrix.rows()];
        recentre(&mut row_shifts, &mut row_spans);
        let mut passes = 1;
        while passes < MAX_GEOMETRIC_PASSES {
            passes += 1;
            for column in columns() {
                let span: Span = column.clone().map(|(i, entry)| entry + row_shifts[i]).collect();
                let middle = span.middle();
                column.for_each(|(i, entry)| row_spans[i].include(entry - middle));
            }
            if recentre(&mut row_shifts, &mut row_spans) < DOUBLING / 2 {
                break;
            }
        }

        row_shifts.iter_mut().for_each(|shift| *shift = exponent(*shift) * DOUBLING);
        let equilibrate = columns().map(|column| {
            let largest = column.map(|(i, entry)| entry + row_shifts[i]).max();
            power_of_two(-largest.unwrap_or(0))
        });
        Scaling {
            columns: equilibrate.collect(),
            rows: row_shifts.iter().map(|&shift| power_of_two(shift)).collect(),
            work: ((2 * passes + 1) * logs.len() + passes * (matrix.rows() + matrix.cols())) as u64,
        }
    }
}

/// Which entries are strays. It is empty where the range of all entries rules them out.
fn strays(lp: &Lp, logs: &[Log]) -> Vec<bool> {
    let is_far_below = |entry: Log, other: Log| entry < other + STRAY_EXPONENT * DOUBLING;
    let range: Span = logs.iter().copied().collect();
    if !is_far_below(range.least, range.most) {
        return Vec::new();
    }
    let (mut rows, mut columns) = (vec![Span::EMPTY; lp.rows()], vec![Span::EMPTY; lp.columns()]);
    let places = || lp.matrix().iter().map(|(_, (i, j))| (i as usize, j as usize)).zip(logs);
    for ((i, j), &entry) in places() {
        rows[i].include(entry);
        columns[j].include(entry);
    }
    places()
        .map(|((i, j), &entry)| is_far_below(entry, rows[i].most.min(columns[j].most)))
        .collect()
}

fn without(matrix: &Matrix, is_left_out: &[bool]) -> Matrix {
    let mut kept = TriMatI::new(matrix.shape());
    for ((&entry, (i, j)), _) in matrix.iter().zip(is_left_out).filter(|(_, is_out)| !**is_out) {
        kept.add_triplet(i as usize, j as usize, entry);
    }
    kept.to_csc()
}

/// The smallest and the largest logarithm in a row or column.
#[derive(Clone, Copy)]
struct Span {
    least: Log,
    most: Log,
}

impl Span {
    const EMPTY: Span = Span { least: Log::MAX, most: -Log::MAX };

    fn include(&mut self, entry: Log) {
        *self = Span { least: self.least.min(entry), most: self.most.max(entry) };
    }

    /// The logarithm of the geometric mean of the two ends; zero for an empty span.
    fn middle(self) -> Log {
        (self.least + self.most) / 2
    }
}

impl FromIterator<Log> for Span {
    fn from_iter<I: IntoIterator<Item = Log>>(entries: I) -> Self {
        let mut span = Span::EMPTY;
        entries.into_iter().for_each(|entry| span.include(entry));
        span
    }
}

/// Sets each shift to centre its span on zero, empties the spans, and returns the largest change.
fn recentre(shifts: &mut [Log], spans: &mut [Span]) -> Log {
    let mut largest_change = 0;
    for (shift, span) in shifts.iter_mut().zip(spans) {
        let centring = -std::mem::replace(span, Span::EMPTY).middle();
        largest_change = largest_change.max((centring - *shift).abs());
        *shift = centring;
    }
    largest_change
}
