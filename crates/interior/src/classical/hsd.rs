//! The homogeneous self-dual method of chapter 22 of Vanderbei's *Linear Programming*.

use super::embedding::Embedding;
use super::problem::Problem;
use super::run::Run;
use super::state::{End, Ending};
use crate::tolerances::{BOOK_LONG_STEP, SAFE_STEP};

/// The width of the neighbourhood `M(β)` in Exercise 22.4.
pub const BETA: f64 = 0.95;

/// How `δ` and `θ` are chosen.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    /// Figure 22.1: predictors to the edge of `N(1/2)`, and full correctors.
    Short,
    /// Exercise 22.4: one kind of step, to the edge of `M(β)`.
    Long,
    /// Table 22.1: predictors and correctors, both with long steps.
    Table,
}

pub fn solve(problem: &Problem, rule: Rule, run: &mut Run) -> Ending {
    let mut embedding = Embedding::new(problem, run)?;
    let mut is_predictor = true;
    loop {
        run.check(problem, embedding.state())?;
        step(&mut embedding, rule, is_predictor, run)?;
        is_predictor = !is_predictor;
    }
}

/// The body of Figure 22.1.
pub fn step(at: &mut Embedding, rule: Rule, is_predictor: bool, run: &mut Run) -> Result<(), End> {
    let mu = at.mu();
    let delta = match rule {
        Rule::Long => 2.0 * (1.0 - BETA),
        _ if is_predictor => 0.0,
        _ => 1.0,
    };
    at.factor(run)?;
    at.aim_at(delta * mu);
    at.find_direction(1.0 - delta, run);
    let theta = match rule {
        Rule::Short if is_predictor => edge_of_narrow_neighbourhood(at, mu),
        Rule::Short => 1.0,
        Rule::Long => edge_of_wide_neighbourhood(at, mu, delta),
        Rule::Table => long_step(at),
    };
    at.advance(theta.min(SAFE_STEP * at.ratio()), run);
    Ok(())
}

/// The enhancement that section 22.4 proposes: one factorisation for predictor and corrector.
///
/// A predictor that was taken would outdate the factors. So, as in Mehrotra's method, its step only
/// sets `δ`, and the corrector allows for the products `ΔξΔζ` that the predictor drops.
pub fn shared_factors(problem: &Problem, run: &mut Run) -> Ending {
    let mut at = Embedding::new(problem, run)?;
    loop {
        run.check(problem, at.state())?;
        at.factor(run)?;
        at.aim_at(0.0);
        at.find_direction(1.0, run);

        let delta = (1.0 - long_step(&at)).powi(3);
        at.aim_at(delta * at.mu());
        let second_order = at.targets.iter_mut().zip(at.direction.products());
        second_order.for_each(|(target, product)| *target -= product);
        at.find_direction(1.0 - delta, run);
        at.advance(long_step(&at), run);
    }
}

fn long_step(at: &Embedding) -> f64 {
    (BOOK_LONG_STEP * at.ratio()).min(1.0)
}

/// The step (22.10). By Theorem 22.2(4) it solves `‖p + s q‖ = μ/2` for `s = θ² / (1 − θ)`, with
/// `p = ξζ − μe` and `q = ΔξΔζ`.
fn edge_of_narrow_neighbourhood(at: &Embedding, mu: f64) -> f64 {
    let (mut pp, mut pq, mut qq) = (0.0, 0.0, 0.0);
    for (product, change) in at.point.products().zip(at.direction.products()) {
        let (p, q) = (product / mu - 1.0, change / mu);
        (pp, pq, qq) = (pp + p * p, pq + p * q, qq + q * q);
    }
    let room = 0.25 - pp;
    if room <= 0.0 {
        // Rounding has spoilt the last corrector, so the next one gets another try.
        return 0.0;
    }
    let inverse_s = (pq + (pq * pq + room * qq).sqrt()) / room;
    2.0 / (1.0 + (1.0 + 4.0 * inverse_s).sqrt())
}

/// Exercise 22.4(g): each product stays in `M(β)` up to the positive root of a quadratic.
fn edge_of_wide_neighbourhood(at: &Embedding, mu: f64, delta: f64) -> f64 {
    let falling = at.point.products().zip(at.direction.products()).filter(|&(_, q)| q < 0.0);
    let roots = falling.map(|(product, q)| {
        let c = (product / mu - (1.0 - BETA)).max(0.0);
        let (a, b) = (q / mu, BETA * delta - c);
        let root = (b * b - 4.0 * a * c).sqrt();
        // Part (h): the form in which nothing cancels.
        if b >= 0.0 { (-b - root) / (2.0 * a) } else { 2.0 * c / (root - b) }
    });
    roots.fold(1.0, f64::min)
}
