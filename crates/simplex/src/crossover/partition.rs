//! Which variables of an interior optimum are at their bounds, and the basis that this suggests.

use lpbench_model::{Monitor, Phase, Solution};
use lpbench_numerics::Side;
use lpbench_numerics::sparse::dot;

use crate::dictionary::Start;
use crate::form::Form;
use crate::lu::complete;
use crate::tolerances::{BALANCING_ROUNDS, FIRST_BASIS_PIVOT, NEGLIGIBLE, ROWS_PER_FIRST_COLUMN};

/// A complementary point. It meets the equations only as well as the optimum that it came from.
pub struct Partition {
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
    /// The bound that each variable is nearer to.
    pub sides: Vec<Side>,
    /// The logarithm of each variable's distance from that bound over its reduced cost, as they
    /// were in the optimum, and each relative to its typical size.
    pub merits: Vec<f64>,
}

impl Partition {
    /// `None` if `optimum` lacks values or duals.
    pub fn new(form: &Form, optimum: &Solution) -> Option<Self> {
        let (mut values, y) = form.scale_solution(optimum)?;
        form.recompute_logicals(&mut values);
        let variables = 0..form.variables();
        let reduced = variables.clone().map(|j| form.cost[j] - dot(&form.columns[j], &y)).collect();
        let sides = variables.map(|j| form.nearer_side(j, values[j])).collect();
        let mut partition = Partition { values, reduced, sides, merits: Vec::new() };
        partition.find_merits(form);
        partition.make_complementary(form);
        Some(partition)
    }

    #[inline]
    pub fn is_between_bounds(&self, j: usize) -> bool {
        self.merits[j] > 0.0
    }

    fn find_merits(&mut self, form: &Form) {
        let logarithms = |(j, &side): (usize, &Side)| {
            if form.is_fixed(j) {
                return [f64::NEG_INFINITY, 0.0];
            }
            [form.bound(j, side) - self.values[j], -self.reduced[j]]
                .map(|size| (side.outward() * size).max(NEGLIGIBLE).ln())
        };
        let sizes: Vec<[f64; 2]> = self.sides.iter().enumerate().map(logarithms).collect();
        let balance = (0..BALANCING_ROUNDS).fold(0.0, |balance, _| rebalanced(&sizes, balance));
        self.merits = sizes.iter().map(|[room, cost]| room - cost - balance).collect();
    }

    fn make_complementary(&mut self, form: &Form) {
        for (j, &side) in self.sides.iter().enumerate() {
            let is_between = self.is_between_bounds(j);
            let has_wrong_sign = !form.is_fixed(j) && side.outward() * self.reduced[j] > 0.0;
            if is_between || has_wrong_sign {
                self.reduced[j] = 0.0;
            }
            let inside = self.values[j].max(form.lower[j]).min(form.upper[j]);
            self.values[j] = if is_between { inside } else { form.bound(j, side) };
        }
    }

    /// A basis of the variables with the most merit.
    pub fn first_basis(&self, form: &Form, monitor: &mut dyn Monitor) -> Start {
        let (mut basic, mut others): (Vec<u32>, Vec<u32>) =
            (0..form.variables() as u32).partition(|&j| self.is_between_bounds(j as usize));
        self.sort_by_falling_merit(&mut basic);

        // Where few columns have very many rows to choose from, elimination would be slow.
        let is_logical = |j: u32| j as usize >= form.structurals;
        let logicals = basic.iter().filter(|&&j| is_logical(j)).count();
        let surplus_rows =
            (form.rows - logicals).saturating_sub(ROWS_PER_FIRST_COLUMN * (basic.len() - logicals));
        others.retain(|&j| surplus_rows > 0 && is_logical(j));
        self.sort_by_falling_merit(&mut others);
        basic.extend(others.iter().take(surplus_rows));

        let completion = complete(&form.columns, form.rows, &mut basic, FIRST_BASIS_PIVOT);
        let passes = 2 * form.columns.size() + 20 * form.variables();
        monitor.charge(Phase::Setup, completion.work + passes as u64);
        Start::warm(basic, self.sides.clone(), form)
    }

    pub fn sort_by_falling_merit(&self, variables: &mut [u32]) {
        variables.sort_by(|&a, &b| self.merits[b as usize].total_cmp(&self.merits[a as usize]));
    }
}

/// The logarithm of a typical distance from a bound over a typical reduced cost, from each variable's
/// logarithms of both. Only the larger of the two is typical, and the last `balance` says which that is.
fn rebalanced(sizes: &[[f64; 2]], balance: f64) -> f64 {
    let (mut sums, mut counts) = ([0.0; 2], [0.0_f64; 2]);
    for pair in sizes.iter().filter(|[room, _]| room.is_finite()) {
        let larger = usize::from(pair[0] - pair[1] <= balance);
        sums[larger] += pair[larger];
        counts[larger] += 1.0;
    }
    sums[0] / counts[0].max(1.0) - sums[1] / counts[1].max(1.0)
}
