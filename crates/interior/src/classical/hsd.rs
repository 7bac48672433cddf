//! The homogeneous self-dual method of chapter 22 of Vanderbei's *Linear Programming*.
//!
//! | In the text | In the code |
//! |---|---|
//! | §22.4, the conversion to `max cᵀx`, `Ax ≤ b`, `x ≥ 0` | [`lpbench_model::StandardForm`] |
//! | (22.21), and σ, ρ, γ | [`Embedding`], `update_infeasibility` |
//! | (22.5), (22.6), (22.20), (22.24), (22.25) | [`Embedding::factor`] finds `g`, and [`Embedding::find_direction`] the rest |
//! | Figure 22.1 | [`solve`], [`step`] |
//! | (22.10) | [`edge_of_narrow_neighbourhood`] |
//! | Exercise 22.4 (g) and (h) | [`edge_of_wide_neighbourhood`] |
//! | §22.4, long steps; one factorisation for both directions | [`long_step`]; [`shared_factors`] |
//! | Theorem 22.8 | `termination.rs`: `check`, `try_rays` |
//! | Theorems 22.2, 22.3 and 22.5 | `tests/vanderbei.rs` |
//!
//! # Departures
//!
//! - The book drops LPs with an infinite lower bound. We negate or split such a column.
//! - The doubled rows of an equation, and the rows of upper bounds, are factored as they stand. So
//!   both of the book's methods pay for its conversion.
//! - The chapter only cites (18.6) for its long steps. We go 0.95 of the way to the boundary, on
//!   predictors and correctors alike.
//! - `g` and `Δφ` come from an equivalent system, which `embedding.rs` derives.
//! - The chapter does not say how to share a factorisation. We do it as Mehrotra does: the
//!   predictor's step `θ` sets `δ = (1 − θ)³`, and the corrector allows for `ΔξΔζ`. All else stays.
//!
//! # Misprints
//!
//! | Printed | Correct |
//! |---|---|
//! | §22.3.1: the third infeasibility ends in + φ | + ψ, as in Figure 22.1 |
//! | Theorem 22.7 is stated for any point of N(β) | Its proof also needs ρ = μρ⁽⁰⁾ |
//! | Table 22.1: df001, ffff800, gfrdpnc, pilots | NETLIB's dfl001, fffff800, gfrd-pnc, pilot |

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
