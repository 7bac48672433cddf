//! The example of section 10.3 of Fourer's *Optimization Methods*.

use lpbench_model::{Lp, LpBuilder, Sense};

pub const NAME: &str = "fourer-example";
pub const OPTIMUM: f64 = 145.0 / 12.0;

/// `a₁x₁ + a₂x₂ ≥ b`, and then `a₁x₁ + a₂x₂ ≤ b`.
pub const AT_LEAST: [[f64; 3]; 3] = [[12.0, 24.0, 120.0], [16.0, 16.0, 120.0], [30.0, 12.0, 120.0]];
pub const AT_MOST: [[f64; 3]; 2] = [[1.0, 0.0, 15.0], [0.0, 1.0, 15.0]];

pub fn lp() -> Lp {
    let mut builder = LpBuilder::new(Sense::Minimize);
    let (x1, x2) = (builder.column(2.0, 0.0..), builder.column(1.5, 0.0..));
    for [a1, a2, b] in AT_LEAST {
        builder.row([(x1, a1), (x2, a2)], b..);
    }
    for [a1, a2, b] in AT_MOST {
        builder.row([(x1, a1), (x2, a2)], ..=b);
    }
    builder.build().expect("the example is valid")
}
