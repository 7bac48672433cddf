//! Seeded small changes to an LP, such as a planner or a branch-and-cut code makes between solves.
//!
//! They depend on the LP's numbers, on an optimum of it and on the seed, and never on its name.

use anyhow::{Result, ensure};
use fastrand::Rng;
use lpbench_model::{Bounds, Lp};
use lpbench_results::Modification;

/// One in this many of the costs, the bounds or the columns takes part in a change.
const ONE_IN: usize = 10;
/// A number moves by a share of its size between these two.
const SHIFT: (f64, f64) = (0.01, 0.03);
/// A longer cut would be a dense row, which real cuts are not.
const LONGEST_CUT: usize = 100;
/// A value that is nearer to a bound, relative to 1 + its size, is at that bound.
const AT_BOUND: f64 = 1e-6;

/// `lp` after a change of this kind. `x` is an optimum of `lp`. The error says why the LP has
/// nothing of that kind to change.
pub fn apply(kind: Modification, lp: &Lp, x: &[f64], seed: u64) -> Result<Lp> {
    let rng = &mut Rng::with_seed(Rng::with_seed(seed).u64(..) ^ kind as u64);
    let mut changed = lp.clone();
    match kind {
        Modification::Costs => move_costs(&mut changed, rng)?,
        Modification::Bounds => {
            loosen_bounds(&mut changed, rng)?;
            branch(&mut changed, x, rng)?;
        }
        Modification::Cut => add_cut(&mut changed, x, rng)?,
    }
    ensure!(changed != *lp, "the LP has nothing of that kind to change");
    Ok(changed)
}

/// Moves a tenth of the costs that are not zero, each up or down.
fn move_costs(lp: &mut Lp, rng: &mut Rng) -> Result<()> {
    for j in tenth((0..lp.columns()).filter(|&j| lp.cost()[j] != 0.0), rng) {
        let sign = if rng.bool() { 1.0 } else { -1.0 };
        lp.set_cost(j, lp.cost()[j] * (1.0 + sign * shift(rng)))?;
    }
    Ok(())
}

/// Moves the bounds of a tenth of the columns, and of the rows, outwards. Real LPs have little
/// slack: many would turn infeasible if bounds moved inwards, or equations at all.
fn loosen_bounds(lp: &mut Lp, rng: &mut Rng) -> Result<()> {
    let loosened = |bounds: &Bounds, rng: &mut Rng| -> Vec<_> {
        let can_move = |bound: f64| bound.is_finite() && bound != 0.0;
        let candidates = bounds.iter().enumerate();
        let candidates = candidates.filter(|&(_, (l, u))| l < u && (can_move(l) || can_move(u)));
        let chosen = tenth(candidates, rng);
        let loosen = |(k, (lower, upper)): (usize, (f64, f64))| {
            let shift = shift(rng);
            (k, lower - shift * lower.abs()..=upper + shift * upper.abs())
        };
        chosen.into_iter().map(loosen).collect()
    };
    for (j, bounds) in loosened(lp.column_bounds(), rng) {
        lp.set_column_bounds(j, bounds)?;
    }
    for (i, bounds) in loosened(lp.row_bounds(), rng) {
        lp.set_row_bounds(i, bounds)?;
    }
    Ok(())
}

/// Moves a bound of one column to just beyond its value, as a branch does.
fn branch(lp: &mut Lp, x: &[f64], rng: &mut Rng) -> Result<()> {
    let inside = lp.column_bounds().iter().enumerate().filter(|&(j, (lower, upper))| {
        is_above(x[j], lower) && is_above(upper, x[j]) && is_above(x[j].abs(), 0.0)
    });
    let Some((j, (lower, upper))) = rng.choice(Vec::from_iter(inside)) else { return Ok(()) };
    let step = shift(rng) * x[j].abs();
    // A column mostly costs because it is needed, and gains because it is scarce, so the other
    // way is the one that is more often open.
    if lp.sense().sign() * lp.cost()[j] > 0.0 {
        lp.set_column_bounds(j, (x[j] + step).min(upper)..=upper)?;
    } else {
        lp.set_column_bounds(j, lower..=(x[j] - step).max(lower))?;
    }
    Ok(())
}

/// Asks that a tenth of the columns together move away from `x`: upwards those that are at their
/// lower bound, and the others downwards.
fn add_cut(lp: &mut Lp, x: &[f64], rng: &mut Rng) -> Result<()> {
    let Bounds { lower, upper } = lp.column_bounds();
    let mut columns = tenth((0..lp.columns()).filter(|&j| lower[j] < upper[j]), rng);
    columns.truncate(LONGEST_CUT);
    if columns.is_empty() {
        return Ok(());
    }
    let sign = |j: usize| if is_above(x[j], lower[j]) { 1.0 } else { -1.0 };
    let terms = Vec::from_iter(columns.iter().map(|&j| (j, sign(j))));
    let activity: f64 = terms.iter().map(|&(j, sign)| sign * x[j]).sum();
    let size: f64 = columns.iter().map(|&j| x[j].abs()).sum();
    lp.add_row(terms, ..=activity - shift(rng) * size.max(1.0))?;
    Ok(())
}

/// Rounded up, and in random order.
fn tenth<T>(candidates: impl Iterator<Item = T>, rng: &mut Rng) -> Vec<T> {
    let mut chosen = Vec::from_iter(candidates);
    rng.shuffle(&mut chosen);
    chosen.truncate(chosen.len().div_ceil(ONE_IN));
    chosen
}

fn shift(rng: &mut Rng) -> f64 {
    SHIFT.0 + (SHIFT.1 - SHIFT.0) * rng.f64()
}

fn is_above(value: f64, other: f64) -> bool {
    value - other > AT_BOUND * (1.0 + value.abs().min(other.abs()))
}

#[cfg(test)]
mod tests {
    use lpbench_model::{LpBuilder, Sense, Unmonitored};

    use super::*;
    use crate::generated::Family;

    fn changed(kind: Modification, seed: u64) -> (Lp, Vec<f64>, Lp) {
        let lp = Family::Transport.generate(10, 1).lp;
        let x = lpbench_simplex::solve(&lp, &Default::default(), &mut Unmonitored).x;
        let changed = apply(kind, &lp, &x, seed).unwrap();
        (lp, x, changed)
    }

    #[test]
    fn the_seed_decides_a_change() {
        for kind in Modification::ALL {
            assert!(changed(kind, 1) == changed(kind, 1) && changed(kind, 1) != changed(kind, 2));
        }
    }

    #[test]
    fn a_tenth_of_the_costs_move_by_about_two_percent() {
        let (lp, _, changed) = changed(Modification::Costs, 0);
        let pairs = lp.cost().iter().zip(changed.cost()).filter(|(old, new)| old != new);
        let shifts = Vec::from_iter(pairs.map(|(old, new)| (new / old - 1.0).abs()));
        assert_eq!(shifts.len(), lp.cost().iter().filter(|&&c| c != 0.0).count().div_ceil(10));
        assert!(shifts.iter().all(|shift| (0.01..0.03).contains(shift)), "{shifts:?}");
    }

    #[test]
    fn a_branch_and_a_cut_exclude_the_optimum() {
        let violations = |values: &[f64], bounds: &Bounds| {
            let pairs = values.iter().zip(bounds.iter());
            pairs.filter(|&(&v, (lower, upper))| is_above(lower, v) || is_above(v, upper)).count()
        };
        for seed in 0..10 {
            for (kind, expected) in [(Modification::Bounds, (1, 0)), (Modification::Cut, (0, 1))] {
                let (_, x, lp) = changed(kind, seed);
                let rows = violations(&lp.activities(&x).unwrap(), lp.row_bounds());
                assert_eq!((violations(&x, lp.column_bounds()), rows), expected);
            }
        }
    }

    #[test]
    fn an_lp_may_have_nothing_to_change() {
        let mut builder = LpBuilder::new(Sense::Minimize);
        builder.column(0.0, 1.0..=1.0);
        let lp = builder.build().unwrap();
        assert!(Modification::ALL.iter().all(|&kind| apply(kind, &lp, &[1.0], 0).is_err()));
    }
}
