//! Seeded LPs of any size, in the shapes that trouble an interior-point method. All have an optimum.

use fastrand::Rng;
use lpbench_model::{Column, Lp, LpBuilder, Sense};

/// Makes an LP with a number of nonzeros about proportional to the square of its argument.
pub type Generator = fn(usize) -> Lp;

pub const FAMILIES: [(&str, Generator); 9] = [
    ("control", control),
    ("regression", regression),
    ("recourse", recourse),
    ("flow", flow),
    ("covering", covering),
    ("facilities", facilities),
    ("assignment", assignment),
    ("dense", dense),
    ("growth", growth),
];

fn ones(columns: impl IntoIterator<Item = Column>) -> impl Iterator<Item = (Column, f64)> {
    columns.into_iter().map(|column| (column, 1.0))
}

fn built(lp: &LpBuilder) -> Lp {
    lp.build().expect("the data is valid")
}

/// Boundary control of Laplace's equation on a grid: free columns in ill-conditioned equations.
fn control(side: usize) -> Lp {
    let mut lp = LpBuilder::new(Sense::Minimize);
    let is_inner = |k: usize| [k / side, k % side].iter().all(|at| (1..side - 1).contains(at));
    let mut state = |k| if is_inner(k) { lp.column(0.0, ..) } else { lp.column(0.0, 0.0..=10.0) };
    let u: Vec<_> = (0..side * side).map(&mut state).collect();
    let h = 1.0 / side as f64;
    for k in (0..side * side).filter(|&k| is_inner(k)) {
        let around = [k - 1, k + 1, k - side, k + side].map(|k| (u[k], -1.0));
        lp.row(around.into_iter().chain([(u[k], 4.0)]), 20.0 * h * h..=20.0 * h * h);
        let (x, y) = (h * (k / side) as f64, h * (k % side) as f64);
        let wanted = 3.0 + 5.0 * x * (x - 1.0) * y * (y - 1.0);
        let miss = lp.column(h * h, 0.0..);
        lp.row([(u[k], 1.0), (miss, -1.0)], ..=wanted);
        lp.row([(u[k], 1.0), (miss, 1.0)], wanted..);
    }
    built(&lp)
}

/// A minimax fit: far more rows than columns, all of them free and dense.
fn regression(size: usize) -> Lp {
    let (rng, mut lp) = (&mut Rng::with_seed(1), LpBuilder::new(Sense::Minimize));
    let weights: Vec<_> = (0..12).map(|_| lp.column(0.0, ..)).collect();
    let miss = lp.column(1.0, ..);
    for _ in 0..size * size {
        let t = 2.0 * rng.f64() - 1.0;
        let powers = || (0..).zip(&weights).map(|(k, &weight)| (weight, t.powi(k)));
        lp.row(powers().chain([(miss, -1.0)]), ..=t.abs());
        lp.row(powers().chain([(miss, 1.0)]), t.abs()..);
    }
    built(&lp)
}

/// A two-stage stochastic program, whose first-stage columns are dense and meet equations.
fn recourse(size: usize) -> Lp {
    let (rng, mut lp) = (&mut Rng::with_seed(2), LpBuilder::new(Sense::Minimize));
    let plants: Vec<_> = (0..6).map(|_| lp.column(5.0 + 10.0 * rng.f64(), 0.0..)).collect();
    let scenarios = size * size / 8 + 1;
    for _ in 0..scenarios {
        let mut supplies = [const { Vec::new() }; 3];
        for &plant in &plants {
            let sent = [0; 3].map(|_| lp.column(20.0 * rng.f64() / scenarios as f64, 0.0..));
            let (idle, uptime) = (lp.column(0.0, 0.0..), f64::from(rng.u8(1..=4)) / 4.0);
            lp.row(ones(sent).chain([(idle, 1.0), (plant, -uptime)]), 0.0..=0.0);
            supplies.iter_mut().zip(sent).for_each(|(supply, column)| supply.push(column));
        }
        for supply in supplies {
            let demand = f64::from(rng.u8(1..10));
            lp.row(ones(supply), demand..=demand);
        }
    }
    built(&lp)
}

/// Flow on a torus: dependent rows, and capacities of which some stand for infinity.
fn flow(side: usize) -> Lp {
    let (rng, mut lp) = (&mut Rng::with_seed(3), LpBuilder::new(Sense::Minimize));
    let nodes = side * side;
    let (mut arcs, mut supplies) = (vec![Vec::new(); nodes], vec![0.0; nodes]);
    for from in 0..nodes {
        for to in [1, side, nodes - 1].map(|offset| (from + offset) % nodes) {
            let capacity = if rng.bool() { 2_147_483_647.0 } else { f64::from(rng.u8(5..20)) };
            let arc = lp.column(f64::from(rng.u16(1..1000)), 0.0..=capacity);
            let amount = f64::from(rng.u8(..=5));
            for (node, sign) in [(from, 1.0), (to, -1.0)] {
                arcs[node].push((arc, sign));
                supplies[node] += sign * amount;
            }
        }
    }
    for (arcs, supply) in arcs.into_iter().zip(supplies) {
        lp.row(arcs, supply..=supply);
    }
    built(&lp)
}

/// Set covering with a budget: far more columns than rows, ties everywhere, and a dense row.
fn covering(size: usize) -> Lp {
    let (rng, mut lp) = (&mut Rng::with_seed(4), LpBuilder::new(Sense::Minimize));
    let mut rows = vec![Vec::new(); 4 * size];
    let sets: Vec<_> =
        (0..2 * size * size).map(|_| lp.column(f64::from(rng.u8(1..=2)), 0.0..=1.0)).collect();
    for (k, &set) in sets.iter().enumerate() {
        rows[k % (4 * size)].push(set);
        (0..5).for_each(|_| rows[rng.usize(..4 * size)].push(set));
    }
    for row in rows {
        lp.row(ones(row), 1.0..);
    }
    lp.row(ones(sets), ..=4.0 * size as f64);
    built(&lp)
}

/// Facility location with big-M rows: entries and costs that span many orders of magnitude.
fn facilities(size: usize) -> Lp {
    let (rng, mut lp) = (&mut Rng::with_seed(5), LpBuilder::new(Sense::Minimize));
    let open: Vec<_> = (0..size).map(|_| lp.column(1e7 * (1.0 + rng.f64()), 0.0..=1.0)).collect();
    for _ in 0..size {
        let sent: Vec<_> = open.iter().map(|_| lp.column(10.0 * rng.f64(), 0.0..)).collect();
        for (&sent, &open) in sent.iter().zip(&open) {
            lp.row([(sent, 1.0), (open, -1e6)], ..=0.0);
        }
        let (unmet, demand) = (lp.column(1e9, 0.0..), 10f64.powi(rng.i32(-2..5)));
        lp.row(ones(sent).chain([(unmet, 1.0)]), demand..=demand);
    }
    built(&lp)
}

/// Three-index assignment: many dependent rows, a degenerate optimum and heavy fill.
fn assignment(size: usize) -> Lp {
    let (rng, mut lp) = (&mut Rng::with_seed(6), LpBuilder::new(Sense::Maximize));
    let n = (1..).find(|n| n * n * n >= size * size).expect("cubes grow");
    let x: Vec<_> = (0..n * n * n).map(|_| lp.column(f64::from(rng.u8(..10)), 0.0..)).collect();
    for [first, second, along] in [[1, n, n * n], [1, n * n, n], [n, n * n, 1]] {
        for line in 0..n * n {
            let start = line / n * first + line % n * second;
            lp.row(ones((0..n).map(|k| x[start + k * along])), 1.0..=1.0);
        }
    }
    built(&lp)
}

/// A matrix without zeros.
fn dense(size: usize) -> Lp {
    let (rng, mut lp) = (&mut Rng::with_seed(7), LpBuilder::new(Sense::Minimize));
    let x: Vec<_> = (0..4 * size).map(|_| lp.column(rng.f64(), 0.0..)).collect();
    for _ in 0..2 * size {
        let terms: Vec<_> = x.iter().map(|&x| (x, rng.f64() - 0.5)).collect();
        let total: f64 = terms.iter().map(|(_, a)| a).sum();
        lp.row(terms, total..=total);
    }
    built(&lp)
}

/// Reinvestment over many periods. Values grow a millionfold, and as each balance is written as two
/// inequalities, there is no interior.
fn growth(size: usize) -> Lp {
    let (rng, mut lp) = (&mut Rng::with_seed(8), LpBuilder::new(Sense::Maximize));
    let (periods, mut held) = (4 * size, Vec::new());
    for period in 1..=periods {
        let worth = if period == periods { 1.0 } else { 0.0 };
        let bought: Vec<_> = (0..size / 4 + 2).map(|_| lp.column(worth, 0.0..)).collect();
        let returns = held.iter().map(|&asset| (asset, -1.0 - 14.0 * rng.f64() / periods as f64));
        let balance: Vec<_> = ones(bought.clone()).chain(returns).collect();
        let income = if period == 1 { 1.0 } else { 0.0 };
        lp.row(balance.clone(), ..=income);
        lp.row(balance, income..);
        held = bought;
    }
    built(&lp)
}

/// Weighted sums of a few random columns, each at least 1: no ordering keeps its factor sparse.
/// With `rows` well above `columns`, it is the columns' side of the system that fills in.
#[allow(dead_code, reason = "the benchmarks share this file")]
pub fn expander(rows: usize, columns: usize) -> Lp {
    let (rng, mut lp) = (&mut Rng::with_seed(9), LpBuilder::new(Sense::Minimize));
    let x: Vec<_> = (0..columns).map(|_| lp.column(1.0 + rng.f64(), 0.0..)).collect();
    for _ in 0..rows {
        let members = rng.choose_multiple(x.iter().copied(), 5 * columns.div_ceil(rows));
        lp.row(members.into_iter().map(|column| (column, 1.0 + rng.f64())), 1.0..);
    }
    built(&lp)
}
