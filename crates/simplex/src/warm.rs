//! A basis that is close to a given primal and dual point.

use lpbench_model::Solution;
use lpbench_numerics::Side;
use lpbench_numerics::sparse::dot;

use crate::dictionary::Start;
use crate::form::Form;

/// Makes basic the variables that are farthest from their bounds for the size of their reduced
/// costs. The choice may be singular, which the first factorisation repairs.
pub fn basis_near(form: &Form, solution: &Solution) -> Option<Start> {
    let (mut point, y) = form.scale_solution(solution)?;
    form.recompute_logicals(&mut point);

    let rooms = |j: usize| (point[j] - form.lower[j], form.upper[j] - point[j]);
    let claim_to_basis = |j: usize| {
        let (below, above) = rooms(j);
        below.min(above).max(0.0) - (form.cost[j] - dot(&form.columns[j], &y)).abs()
    };
    let claims: Vec<f64> = (0..form.variables()).map(claim_to_basis).collect();
    let mut basic: Vec<u32> = (0..form.variables() as u32).rev().collect();
    basic.sort_by(|&a, &b| claims[b as usize].total_cmp(&claims[a as usize]));
    basic.truncate(form.rows);

    let nearer =
        |(below, above): (f64, f64)| if below <= above { Side::Lower } else { Side::Upper };
    let sides = (0..form.variables()).map(rooms).map(nearer).collect();
    Some(Start { basic, weights: vec![1.0; form.rows], sides })
}
