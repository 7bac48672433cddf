//! Truncated power series of vectors, and the searches for a step along them. The three methods of
//! Karmarkar, Lagarias, Slutsman and Wang are built on these.
//!
//! | In the text | In the code |
//! |---|---|
//! | The primal affine direction | `primal_affine.rs`: `find_direction` |
//! | (2), the dual affine direction | `dual_affine.rs`: `find_direction` |
//! | (16), (18) to (21), (26) to (28) | `dual_affine.rs`: `expand` |
//! | (5), and the rule for σ | `primal_dual.rs`: `solve` |
//! | (6), (7) | `newton.rs`: `find_direction` |
//! | (31) to (36) | `primal_dual.rs`: `expand` |
//! | The blocking wall, and the searches for a step | [`blocking_wall`], [`Series::first_interior`], [`Series::boundary`] |
//! | The trajectories (10) and (30) | `tests/series.rs` integrates them, and checks orders 1 to 8 |
//!
//! # Departures
//!
//! - Upper bounds become rows.
//! - The dual method starts with an artificial variable, whose price rises as needed, and drops it
//!   once it is negative. Its `x` is the estimate `D²Aᵀ(AD²Aᵀ)⁻¹b`.
//! - The primal-dual method starts on the central path of an LP with an artificial column and row,
//!   and the primal one with an artificial column. Their penalties are fixed, so an LP whose solution
//!   dwarfs its data can fail.
//! - In the two affine-scaling series, no step multiplies a variable by more than 100.
//! - The primal-dual coefficients take one solve for each order, where (33) takes two. The step is
//!   shortened while that closes more of the gap, since the paper's rule can cycle.
//! - The paper has no primal series and no primal step. We build the series like the other two, and
//!   step by powers of 0.95.
//!
//! # Misprints
//!
//! | Printed | Correct |
//! |---|---|
//! | (10), second line: dw/dt on the left | ds/dt |
//! | (26): the subscript i | l |
//! | (36): "k > 1", and x̄ without a subscript | k ≥ 1, and component l of x̄ |
//! | The search over 0 ≤ t ≤ 2 | t₀ ≤ 1 always, as the blocking variable is zero at t = 1 |
//! | μ̄ ← σμ̄, beside a reference to (5) | Ambiguous; we use (5) |
//! | Table notes: m columns and n rows | m rows and n columns |
//! | Table notes: PD-PS(3) is a dual series | It is primal-dual |

use std::ops::{Index, IndexMut};

use lpbench_numerics::dense::add_multiple;

use crate::tolerances::BISECTIONS;

/// `v(t) = Σ v[k] tᵏ`, where `v[0]` is the current point.
pub struct Series(Vec<Vec<f64>>);

impl Series {
    pub fn new(point: Vec<f64>, order: usize) -> Self {
        Series(vec![point; order + 1])
    }

    pub fn order(&self) -> usize {
        self.0.len() - 1
    }

    /// Component `i` at `t`.
    pub fn value(&self, i: usize, t: f64) -> f64 {
        self.0.iter().rev().fold(0.0, |sum, term| sum * t + term[i])
    }

    /// Makes `v(t)` the current point.
    pub fn advance(&mut self, t: f64) {
        let (point, terms) = self.0.split_at_mut(1);
        let mut power = 1.0;
        for term in terms {
            power *= t;
            add_multiple(&mut point[0], power, term);
        }
    }

    /// The first of `t`, `t · factor`, `t · factor²`, … at which every component is positive and
    /// at most `growth` times what it was, or zero if that takes it below rounding.
    pub fn first_interior(&self, mut t: f64, factor: f64, growth: f64) -> f64 {
        loop {
            let before = t;
            for i in 0..self.0[0].len() {
                while !(f64::MIN_POSITIVE..growth * self.0[0][i]).contains(&self.value(i, t)) {
                    t *= factor;
                    if t < f64::EPSILON {
                        return 0.0;
                    }
                }
            }
            if t == before {
                return t;
            }
        }
    }

    /// A step of at most `t` at which a component reaches zero, by bisection.
    pub fn boundary(&self, mut t: f64) -> f64 {
        for i in 0..self.0[0].len() {
            if self.is_positive(i, t) {
                continue;
            }
            let mut inside = 0.0;
            for _ in 0..BISECTIONS {
                let middle = (inside + t) / 2.0;
                *(if self.is_positive(i, middle) { &mut inside } else { &mut t }) = middle;
            }
        }
        t
    }

    /// The operations of a recursion that finds every term from all the earlier ones.
    pub fn recursion_work(&self) -> u64 {
        (self.0[0].len() * self.order() * (self.order() + 6)) as u64
    }

    fn is_positive(&self, i: usize, t: f64) -> bool {
        self.value(i, t) > 0.0
    }
}

impl Index<usize> for Series {
    type Output = Vec<f64>;

    fn index(&self, k: usize) -> &Vec<f64> {
        &self.0[k]
    }
}

impl IndexMut<usize> for Series {
    fn index_mut(&mut self, k: usize) -> &mut Vec<f64> {
        &mut self.0[k]
    }
}

/// The blocking wall: the component of `v` that `direction` takes to zero first.
pub fn blocking_wall(v: &[f64], direction: &[f64]) -> Option<usize> {
    let rates = v.iter().zip(direction).map(|(v, change)| -change / v).enumerate();
    rates.filter(|&(_, rate)| rate > 0.0).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(l, _)| l)
}

/// `sum += multiple · a · b`, componentwise.
pub fn add_product(sum: &mut [f64], multiple: f64, a: &[f64], b: &[f64]) {
    sum.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum += multiple * a * b);
}

/// `term = p · a + q · b`.
pub fn combine(term: &mut [f64], p: f64, a: &[f64], q: f64, b: &[f64]) {
    term.iter_mut().zip(a.iter().zip(b)).for_each(|(term, (a, b))| *term = p * a + q * b);
}
