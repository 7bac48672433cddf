//! Checks of a would-be answer on the LP as it was given, so that no method claims too much.
//!
//! They follow the verifier's rules with tighter limits, but share no code with it.

mod optimum;
mod ray;

pub use optimum::Gauge;
pub use ray::{farkas_ray, improving_ray};

use lpbench_model::Lp;

use crate::tolerances::SUM_DOUBT;

/// The bound that a multiplier of a minimisation weighs: the lower one if it is positive.
fn weighed_bound(multiplier: f64, (lower, upper): (f64, f64)) -> f64 {
    match multiplier {
        0.0 => 0.0,
        0.0.. => lower,
        _ => upper,
    }
}

fn entries(lp: &Lp, j: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
    let (rows, values) = lp.column(j);
    rows.iter().zip(values).map(|(&i, &value)| (i as usize, value))
}

/// A sum of products in twice the working precision, which remembers how large its terms were.
#[derive(Clone, Copy, Default)]
struct Sum {
    rounded: f64,
    error: f64,
    size: f64,
}

impl Sum {
    fn of(pairs: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut sum = Sum::default();
        pairs.for_each(|(a, b)| sum.add(a, b));
        sum
    }

    fn add(&mut self, a: f64, b: f64) {
        let (term, before) = (a * b, self.rounded);
        self.rounded += term;
        let added = self.rounded - before;
        self.error += a.mul_add(b, -term) + ((before - (self.rounded - added)) + (term - added));
        self.size += term.abs();
    }

    fn value(self) -> f64 {
        self.rounded + self.error
    }

    /// How far from its value the true sum may still be.
    fn doubt(self) -> f64 {
        SUM_DOUBT * self.size
    }
}

/// The LP's objective at `x`, right even where its terms cancel.
pub fn objective(lp: &Lp, x: &[f64]) -> f64 {
    Sum::of(lp.cost().iter().copied().zip(x.iter().copied()).chain([(lp.constant(), 1.0)])).value()
}
