//! Darvay's weighted-path-following method: Algorithm 3.1, with full Newton steps.
//!
//! | In the text | In the code |
//! |---|---|
//! | Algorithm 3.1 | [`Weighted::step`]; from a given start, `weighted_step` in `paths.rs` |
//! | w⁰, σ_c and the default θ | [`Target::new`] |
//! | The right-hand sides of (7) and (16) | [`Target::right_side`] |
//! | The proximity (13) | [`Target::proximity`] |
//! | Lemmas 4.2, 4.4 and 4.5, and Theorem 4.6 | `tests/darvay.rs` |
//!
//! The paper assumes a strictly feasible start, and refers to the self-dual embedding for one. We
//! embed Vanderbei's homogeneous problem, with one more variable for the infeasibility that is left.
//! Its natural start is on the central path, where all weights are equal. [`Options::spread`] starts
//! the products at five levels from 1 to that value instead.
//!
//! The analysis covers only the square root with the default `θ`. A full step that would leave the
//! interior ends the run in a numerical error. We found no misprint.

use super::embedding::Embedding;
use super::options::{Options, Transform};
use super::problem::Problem;
use super::run::Run;
use super::state::{End, Ending};

pub fn solve(problem: &Problem, options: &Options, run: &mut Run) -> Ending {
    let mut method = Weighted::new(problem, options, run)?;
    loop {
        run.check(problem, method.embedding.state())?;
        method.step(run)?;
    }
}

/// The point `w²` that the products `xs` are led towards.
pub struct Target {
    pub w: Vec<f64>,
    pub theta: f64,
    transform: Transform,
}

impl Target {
    /// `w = √(x⁰s⁰)`.
    pub fn new(products: impl Iterator<Item = f64>, options: &Options) -> Self {
        let w: Vec<f64> = products.map(f64::sqrt).collect();
        let sigma_c = (w.iter().copied().fold(0.0, f64::max) / least(&w)).powi(2);
        let default = 1.0 / (5.0 * (sigma_c * w.len() as f64).sqrt());
        Target { w, theta: options.theta.unwrap_or(default), transform: options.transform }
    }

    pub fn shrink(&mut self) {
        self.w.iter_mut().for_each(|w| *w *= 1.0 - self.theta);
    }

    /// The right-hand side of (7) for `sΔx + xΔs`: `(φ(w²) − φ(v²)) / φ′(v²)`, with `v² = xs`.
    pub fn right_side(&self, j: usize, product: f64) -> f64 {
        let (w, v) = (self.w[j], product.sqrt());
        match self.transform {
            Transform::SquareRoot => 2.0 * v * (w - v),
            Transform::Identity => w * w - product,
            Transform::Square => ((w * w / product).powi(2) - 1.0) * product / 2.0,
        }
    }

    /// The proximity (13), `‖w − v‖ / min w`.
    pub fn proximity(&self, products: impl Iterator<Item = f64>) -> f64 {
        let squares = self.w.iter().zip(products).map(|(w, product)| (w - product.sqrt()).powi(2));
        squares.sum::<f64>().sqrt() / least(&self.w)
    }
}

fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}

/// The method on the self-dual embedding that has an interior, so that any LP has a start.
///
/// That is the homogeneous problem with one more variable `ϑ`, the share of the first infeasibility
/// that is left, and its slack. Skew symmetry makes the sum of all products proportional to `ϑ`. So
/// `Δϑ` is known without a solve, and the rest of (16) is the homogeneous problem's Newton system.
pub struct Weighted<'a> {
    pub embedding: Embedding<'a>,
    pub target: Target,
    /// `ϑ` and its slack.
    artificial: (f64, f64),
}

impl<'a> Weighted<'a> {
    pub fn new(problem: &'a Problem, options: &Options, run: &mut Run) -> Result<Self, End> {
        let mut embedding = Embedding::new(problem, run)?;
        // The products take five levels in turn, from the spread down to ϑ's product of 1.
        let pairs = embedding.point.xi.iter_mut().zip(&mut embedding.point.zeta);
        for ((xi, zeta), level) in pairs.zip([1.0, 0.25, 0.75, 0.0, 0.5].into_iter().cycle()) {
            *xi = options.spread.powf(level / 2.0);
            *zeta = *xi;
        }
        let target = Target::new(embedding.point.products().chain([1.0]), options);
        Ok(Weighted { embedding, target, artificial: (1.0, 1.0) })
    }

    pub fn products(&self) -> impl Iterator<Item = f64> {
        self.embedding.point.products().chain([self.artificial.0 * self.artificial.1])
    }

    pub fn step(&mut self, run: &mut Run) -> Result<(), End> {
        let gap: f64 = self.products().sum();
        let Weighted { embedding, target, artificial: (share, slack) } = self;
        target.shrink();
        for (j, product) in embedding.point.products().enumerate() {
            embedding.targets[j] = target.right_side(j, product);
        }
        let last = target.right_side(embedding.targets.len(), *share * *slack);
        let eta = -(embedding.targets.iter().sum::<f64>() + last) / gap;

        embedding.factor(run)?;
        embedding.find_direction(eta, run);
        (*share, *slack) = (*share * (1.0 - eta), *slack * (1.0 + eta) + last / *share);
        if embedding.ratio() <= 1.0 || share.min(*slack) <= 0.0 {
            return Err(End::NotInterior);
        }
        embedding.advance(1.0, run);
        Ok(())
    }
}
