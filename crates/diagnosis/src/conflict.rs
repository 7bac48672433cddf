//! An irreducible infeasible subsystem: rows and bounds that cannot all hold, though any fewer can.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use lpbench_exact::{Budget, ExactLp};
use lpbench_model::{
    Bounds, Format, Lp, Model, Place, ReadOptions, Sense, Status, WriteOptions, accurate_dot,
};

use super::irreducible::{self, Certificate};

const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
/// A sum below this share of its terms is rounding. The verifier forgives more, but a column whose
/// bound is dropped can go as far as it likes, and so make use of the least true multiplier.
const ROUNDING: f64 = 1e-12;
/// The budget for confirming a conflict in rational arithmetic. Most take milliseconds.
const EXACT_TIME: Duration = Duration::from_secs(3);
const EXACT_MEMORY: u64 = 1 << 30;

pub fn find(lp: &Lp, ray: &[f64]) -> Vec<Place> {
    match contradictory_bounds(lp) {
        Some(place) => vec![place],
        None => confirmed(lp, irreducible::narrow::<FarkasRay>(lp, ray)),
    }
}

/// Where the rows are nearly dependent, a bound can be needed although its multiplier is as small
/// as rounding. So if `members` are proved feasible, they get the bounds that they cannot do without.
fn confirmed(lp: &Lp, mut members: Vec<Place>) -> Vec<Place> {
    let deadline = Instant::now() + EXACT_TIME;
    if is_infeasible(lp, &members, deadline) != Some(false) {
        return members;
    }
    let (narrowed, used) = (members.len(), members.iter().copied().collect::<HashSet<_>>());
    let is_in_rows =
        |j: usize| lp.column(j).0.iter().any(|&i| used.contains(&Place::Row(i as usize)));
    let columns = (0..lp.columns()).filter(|&j| is_in_rows(j)).map(Place::Column);
    members.extend(columns.filter(|column| !used.contains(column)));
    if is_infeasible(lp, &members, deadline) == Some(false) {
        // The conflict lies in digits that doubles do not hold, so no bound is to blame.
        members.truncate(narrowed);
    }
    for k in (narrowed..members.len()).rev() {
        let rest = [&members[..k], &members[k + 1..]].concat();
        if is_infeasible(lp, &rest, deadline) == Some(true) {
            members = rest;
        }
    }
    members.sort();
    members
}

/// The exact answer for the members alone, if it is found in time.
fn is_infeasible(lp: &Lp, members: &[Place], deadline: Instant) -> Option<bool> {
    let time = deadline.checked_duration_since(Instant::now())?;
    // Rows that are parallel in decimals need not be so in doubles, and writing restores the decimals.
    let (mut text, mut options) = (Vec::new(), ReadOptions::default());
    let part = Model::new("part", FarkasRay::restrict(lp, members));
    WriteOptions::default().write(&part, Format::Mps, &mut text).ok()?;
    options.keep_decimals = true;
    let part = ExactLp::as_written(&options.read(&text[..], "part").ok()?);
    let proof = lpbench_exact::solve(&part, &Budget { time, memory: Some(EXACT_MEMORY) }).ok()?;
    Some(proof.solution().status == Status::Infeasible)
}

fn contradictory_bounds(lp: &Lp) -> Option<Place> {
    let is_empty = |(lower, upper): (f64, f64)| lower > upper || lower == FREE.1 || upper == FREE.0;
    let row = lp.row_bounds().iter().position(is_empty).map(Place::Row);
    row.or_else(|| lp.column_bounds().iter().position(is_empty).map(Place::Column))
}

struct FarkasRay;

impl Certificate for FarkasRay {
    const STATUS: Status = Status::Infeasible;

    /// The rows and columns whose finite bounds are weighed, by `y` and by `d = −Aᵀy`.
    fn support(lp: &Lp, y: &[f64]) -> Vec<Place> {
        let rows = (0..lp.rows()).filter(|&i| weighs(y[i], lp.row_bounds(), i));
        let columns = column_multipliers(lp, y).filter(|&(j, d)| weighs(d, lp.column_bounds(), j));
        rows.map(Place::Row).chain(columns.map(|(j, _)| Place::Column(j))).collect()
    }

    fn is_accurate(lp: &Lp, y: &[f64]) -> bool {
        column_multipliers(lp, y).all(|(j, d)| weighs(d, lp.column_bounds(), j))
    }

    /// Every other row and column is free, and there is no objective.
    fn restrict(lp: &Lp, members: &[Place]) -> Lp {
        let (mut rows, mut columns) = (vec![FREE; lp.rows()], vec![FREE; lp.columns()]);
        let of = |bounds: &Bounds, k: usize| (bounds.lower[k], bounds.upper[k]);
        for &member in members {
            match member {
                Place::Row(i) => rows[i] = of(lp.row_bounds(), i),
                Place::Column(j) => columns[j] = of(lp.column_bounds(), j),
            }
        }
        let [rows, columns] = [rows, columns].map(Bounds::from_iter);
        Lp::new(Sense::Minimize, 0.0, vec![0.0; lp.columns()], lp.matrix().clone(), rows, columns)
            .expect("the numbers are those of an LP")
    }
}

/// The entries of `d = −Aᵀy` that are more than rounding, with their columns.
fn column_multipliers(lp: &Lp, y: &[f64]) -> impl Iterator<Item = (usize, f64)> {
    (0..lp.columns()).filter_map(|j| {
        let (rows, values) = lp.column(j);
        let terms = rows.iter().zip(values).map(|(&i, &a)| (-a, y[i as usize]));
        let size: f64 = terms.clone().map(|(a, y)| (a * y).abs()).sum();
        let d = accurate_dot(0.0, terms);
        (d.abs() > ROUNDING * size).then_some((j, d))
    })
}

/// Whether a multiplier belongs to a finite bound.
fn weighs(multiplier: f64, bounds: &Bounds, k: usize) -> bool {
    multiplier > 0.0 && bounds.lower[k].is_finite()
        || multiplier < 0.0 && bounds.upper[k].is_finite()
}
