//! Checks of a would-be answer on the LP as it was given, so that no method claims too much.
//!
//! They follow the verifier's rules with tighter limits, but share no code with it.

mod optimum;
mod ray;

pub use optimum::Gauge;
pub use ray::{farkas_ray, improving_ray};

use lpbench_model::Lp;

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

/// A sum that remembers how large its terms were.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    size: f64,
}

impl Sum {
    fn add(&mut self, term: f64) {
        self.value += term;
        self.size += term.abs();
    }
}
