//! Seeded LPs whose optima are known by construction.
//!
//! Four families plant an optimum: they choose x, y and reduced costs d that are complementary,
//! and derive the right-hand sides from Ax and the costs from Aᵀy + d. All the data are small
//! integers, so the optimum is exact.

use fastrand::Rng;
use lpbench_model::{Bounds, Lp, Matrix, Sense};

/// The suite's seed. It is not `--seed`, so that a name always means the same LP.
pub const SEED: u64 = 1;

#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// `size` sources that can each ship to `2 · size` sinks.
    Transport,
    /// `size` periods of 10 equations, whose columns reach into the next period.
    Staircase,
    /// `size` inequalities over `2 · size` columns, with no zeros.
    Dense,
    /// `size` covering rows, all tight at the optimum, with many ties in the costs.
    Degenerate,
    /// Klee and Minty's cube in `size` dimensions.
    KleeMinty,
}

/// The families of a suite, each with its sizes.
type Sizes = &'static [(Family, &'static [usize])];

pub const STANDARD: Sizes = &[
    (Family::Transport, &[10, 30, 100, 200]),
    (Family::Staircase, &[10, 50, 200, 1000]),
    (Family::Dense, &[20, 50, 100, 250]),
    (Family::Degenerate, &[50, 200, 500, 1000]),
    (Family::KleeMinty, &[5, 10, 15, 20]),
];

/// The first three reach a million nonzeros. The covering rows have no structure, so their factors
/// fill in, and would take gigabytes there. The cube's 5ⁿ is not exact in a double beyond n = 22.
pub const SCALING: Sizes = &[
    (Family::Transport, &[4, 8, 16, 32, 64, 125, 250, 500]),
    (Family::Staircase, &[1, 3, 10, 30, 100, 300, 1000, 3000, 9000]),
    (Family::Dense, &[5, 10, 20, 45, 90, 180, 355, 710]),
    (Family::Degenerate, &[8, 16, 32, 64, 125, 250, 500, 1000, 2000]),
    (Family::KleeMinty, &[5, 10, 15, 20]),
];

/// The name, family and size of each LP of a suite.
pub fn members(suite: Sizes) -> impl Iterator<Item = (String, Family, usize)> {
    suite.iter().flat_map(|&(family, sizes)| {
        sizes.iter().map(move |&size| (format!("{}-{size}", family.name()), family, size))
    })
}

/// The LP that every solver gets before the one that is timed: tiny, yet beyond any presolve.
pub fn warm_up() -> Lp {
    Family::Staircase.generate(2, SEED).lp
}

pub struct Generated {
    pub lp: Lp,
    pub optimum: f64,
}

impl Family {
    pub fn name(self) -> &'static str {
        match self {
            Family::Transport => "transport",
            Family::Staircase => "staircase",
            Family::Dense => "dense",
            Family::Degenerate => "degenerate",
            Family::KleeMinty => "klee-minty",
        }
    }

    pub fn generate(self, size: usize, seed: u64) -> Generated {
        let mut rng = Rng::with_seed(seed);
        let plan = match self {
            Family::Transport => transport(size, &mut rng),
            Family::Staircase => staircase(size, &mut rng),
            Family::Dense => dense(size, &mut rng),
            Family::Degenerate => degenerate(size, &mut rng),
            Family::KleeMinty => return klee_minty(size),
        };
        plan.build(&mut rng)
    }
}

/// A minimisation over x ≥ 0, described by its optimum.
struct Plan {
    rows: Vec<Row>,
    columns: Vec<Column>,
}

#[derive(Clone, Copy)]
enum Row {
    Equal {
        y: f64,
    },
    /// A tight `≥` row, with y ≥ 0.
    AtLeast {
        y: f64,
    },
    /// A tight `≤` row, with y ≤ 0.
    AtMost {
        y: f64,
    },
    /// A `≤` row with room to spare, and so with y = 0.
    Loose {
        room: f64,
    },
}

struct Column {
    entries: Vec<(u32, f64)>,
    x: f64,
    reduced_cost: f64,
}

impl Column {
    fn new(entries: Vec<(u32, f64)>, is_positive: bool, rng: &mut Rng) -> Self {
        let value = whole(rng, 1, 20);
        let (x, reduced_cost) = if is_positive { (value, 0.0) } else { (0.0, value) };
        Column { entries, x, reduced_cost }
    }
}

impl Plan {
    fn build(mut self, rng: &mut Rng) -> Generated {
        // The order of the columns must not give the optimal basis away.
        for last in (1..self.columns.len()).rev() {
            self.columns.swap(last, below(rng, last + 1));
        }
        let mut activities = vec![0.0; self.rows.len()];
        let mut cost = Vec::new();
        for column in &self.columns {
            let mut price = column.reduced_cost;
            for &(i, value) in &column.entries {
                activities[i as usize] += value * column.x;
                if let Row::Equal { y } | Row::AtLeast { y } | Row::AtMost { y } =
                    self.rows[i as usize]
                {
                    price += value * y;
                }
            }
            cost.push(price);
        }
        let rows = self.rows.iter().zip(activities).map(|(row, activity)| match row {
            Row::Equal { .. } => (activity, activity),
            Row::AtLeast { .. } => (activity, f64::INFINITY),
            Row::AtMost { .. } => (f64::NEG_INFINITY, activity),
            Row::Loose { room } => (f64::NEG_INFINITY, activity + room),
        });
        let optimum = cost.iter().zip(&self.columns).map(|(c, column)| c * column.x).sum();
        let columns = self.columns.into_iter().map(|column| column.entries);
        Generated { lp: assemble(Sense::Minimize, cost, rows.collect(), columns), optimum }
    }
}

fn transport(sources: usize, rng: &mut Rng) -> Plan {
    let sinks = 2 * sources;
    let mut rows: Vec<_> = (0..sources).map(|i| capacity(i % 5 != 0, rng)).collect();
    rows.extend((0..sinks).map(|_| Row::AtLeast { y: whole(rng, 10, 30) }));
    let mut columns = Vec::new();
    for sink in 0..sinks {
        let suppliers = [sink / 2, if sink % 2 == 0 { below(rng, sources) } else { sink / 2 }];
        for source in 0..sources {
            let entries = vec![(source as u32, 1.0), ((sources + sink) as u32, 1.0)];
            columns.push(Column::new(entries, suppliers.contains(&source), rng));
        }
    }
    Plan { rows, columns }
}

fn staircase(periods: usize, rng: &mut Rng) -> Plan {
    const HEIGHT: usize = 10;
    let rows = (0..periods * HEIGHT).map(|_| Row::Equal { y: whole(rng, -5, 5) }).collect();
    let mut columns = Vec::new();
    for period in 0..periods {
        let (top, next) = (period * HEIGHT, (period + 1) * HEIGHT);
        for k in 0..3 * HEIGHT {
            // One entry outweighs the rest, or else the optimal basis's condition number would
            // grow exponentially with the periods.
            let mut entries = vec![((top + k % HEIGHT) as u32, whole(rng, 10, 15))];
            let mut others = vec![top + below(rng, HEIGHT), top + below(rng, HEIGHT)];
            others.extend((period + 1 < periods).then(|| next + below(rng, HEIGHT)));
            entries.extend(others.into_iter().map(|i| (i as u32, nonzero(rng, 3))));
            columns.push(Column::new(distinct(entries), k < HEIGHT, rng));
        }
    }
    Plan { rows, columns }
}

fn dense(size: usize, rng: &mut Rng) -> Plan {
    let tight = size - size / 4;
    let rows = (0..size).map(|i| capacity(i < tight, rng)).collect();
    let columns = (0..2 * size).map(|j| {
        let entries = (0..size).map(|i| (i as u32, nonzero(rng, 9))).collect();
        Column::new(entries, j < tight, rng)
    });
    Plan { rows, columns: columns.collect() }
}

fn degenerate(size: usize, rng: &mut Rng) -> Plan {
    let rows = (0..size).map(|_| Row::AtLeast { y: whole(rng, 0, 2) }).collect();
    let columns = (0..3 * size).map(|j| {
        let entries = distinct((0..5).map(|_| (below(rng, size) as u32, 1.0)).collect());
        let (x, reduced_cost) = if j < size / 2 { (1.0, 0.0) } else { (0.0, whole(rng, 0, 1)) };
        Column { entries, x, reduced_cost }
    });
    Plan { rows, columns: columns.collect() }
}

/// Maximises Σ 2ⁿ⁻ʲ xⱼ with xᵢ + Σ_{j<i} 2ⁱ⁻ʲ⁺¹ xⱼ ≤ 5ⁱ. The optimum is xₙ = 5ⁿ.
fn klee_minty(size: usize) -> Generated {
    let n = size as i32;
    let cost = (1..=n).map(|j| 2_f64.powi(n - j)).collect();
    let rows = (1..=n).map(|i| (f64::NEG_INFINITY, 5_f64.powi(i))).collect();
    let entry = |i: i32, j: i32| (i as u32, if i == j { 1.0 } else { 2_f64.powi(i - j + 1) });
    let columns = (0..n).map(|j| (j..n).map(|i| entry(i, j)).collect());
    Generated { lp: assemble(Sense::Maximize, cost, rows, columns), optimum: 5_f64.powi(n) }
}

fn assemble(
    sense: Sense,
    cost: Vec<f64>,
    rows: Bounds,
    columns: impl Iterator<Item = Vec<(u32, f64)>>,
) -> Lp {
    let (mut starts, mut entries) = (vec![0], (Vec::new(), Vec::new()));
    for column in columns {
        entries.extend(column);
        starts.push(entries.0.len() as u32);
    }
    let matrix = Matrix::new_csc((rows.lower.len(), cost.len()), starts, entries.0, entries.1);
    let nonnegative = cost.iter().map(|_| (0.0, f64::INFINITY)).collect();
    Lp::new(sense, 0.0, cost, matrix, rows, nonnegative).expect("generated data are valid")
}

fn capacity(is_tight: bool, rng: &mut Rng) -> Row {
    if is_tight {
        Row::AtMost { y: whole(rng, -9, -1) }
    } else {
        Row::Loose { room: whole(rng, 1, 20) }
    }
}

/// Sorts by row, and keeps the first entry in each.
fn distinct(mut entries: Vec<(u32, f64)>) -> Vec<(u32, f64)> {
    entries.sort_by_key(|&(i, _)| i);
    entries.dedup_by_key(|&mut (i, _)| i);
    entries
}

/// Draws 32 bits whatever the machine's word size, so that the LPs are the same everywhere.
fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u32(..bound as u32) as usize
}

fn whole(rng: &mut Rng, least: i32, most: i32) -> f64 {
    rng.i32(least..=most).into()
}

fn nonzero(rng: &mut Rng, most: i32) -> f64 {
    whole(rng, 1, most) * if rng.bool() { 1.0 } else { -1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_families_reach_a_million_nonzeros() {
        for (family, sizes) in &SCALING[..3] {
            assert!(family.generate(sizes[sizes.len() - 1], SEED).lp.nonzeros() >= 1_000_000);
        }
    }

    #[test]
    fn the_seed_alone_decides_the_lp() {
        for family in [Family::Transport, Family::Staircase, Family::Dense, Family::Degenerate] {
            assert_eq!(family.generate(8, 1).lp, family.generate(8, 1).lp);
            assert_ne!(family.generate(8, 1).lp, family.generate(8, 2).lp);
        }
    }
}
