//! Attempts to get wrong answers past the test by tolerance, and right ones refused.

use fastrand::Rng;
use lpbench_model::{
    Lp, LpBuilder, Reference, Sense, Solution, Status, Truth, verify, verify_against,
};

use crate::{INF, lp};

/// A dense LP to minimise, with a claim of its optimum.
#[derive(Clone, Debug)]
struct Claimed {
    cost: Vec<f64>,
    bounds: Vec<(f64, f64)>,
    rows: Vec<(Vec<f64>, (f64, f64))>,
    x: Vec<f64>,
    y: Vec<f64>,
}

impl Claimed {
    /// A covering LP with a planted optimum, at which every row is tight and every column positive.
    fn right(rng: &mut Rng) -> Self {
        let size = rng.usize(2..6);
        let mut numbers = || (0..size).map(|_| f64::from(rng.u8(1..10))).collect::<Vec<_>>();
        let (x, y) = (numbers(), numbers());
        let row = |a: Vec<f64>| {
            let activity = a.iter().zip(&x).map(|(a, x)| a * x).sum();
            (a, (activity, INF))
        };
        let rows: Vec<_> = (0..size).map(|_| row(numbers())).collect();
        let cost = (0..size).map(|j| rows.iter().zip(&y).map(|((a, _), y)| a[j] * y).sum());
        Claimed { cost: cost.collect(), bounds: vec![(0.0, INF); size], rows, x, y }
    }

    /// Makes the first row ask for more than the claim gives. The claim's multiplier hides that.
    fn violate_first_row(&mut self) {
        let y = std::mem::take(&mut self.y[0]);
        self.cost.iter_mut().zip(&self.rows[0].0).for_each(|(cost, a)| *cost -= a * y);
        self.rows[0].1.0 += 1.0;
    }

    /// Adds a column at zero that would lower the objective.
    fn add_better_column(&mut self) {
        let column: Vec<f64> = self.rows.iter().map(|(a, _)| a[0]).collect();
        self.add_column(self.cost[0] - 1.0, (0.0, INF), &column, 0.0);
    }

    fn add_column(&mut self, cost: f64, bounds: (f64, f64), entries: &[f64], x: f64) {
        self.cost.push(cost);
        self.bounds.push(bounds);
        self.x.push(x);
        for (i, (a, _)) in self.rows.iter_mut().enumerate() {
            a.push(entries.get(i).copied().unwrap_or(0.0));
        }
    }

    /// Adds two columns that must be equal and cancel in the first row, both at `value`.
    fn inflate_values(&mut self, value: f64, upper: f64) {
        self.add_column(0.0, (0.0, upper), &[1.0], value);
        self.add_column(0.0, (0.0, upper), &[-1.0], value);
        let mut equal = vec![0.0; self.x.len() - 2];
        equal.extend([1.0, -1.0]);
        self.rows.push((equal, (0.0, 0.0)));
        self.y.push(-self.y[0]);
    }

    /// Copies the last column by two opposite equations, whose multipliers are both `value`.
    fn inflate_multipliers(&mut self, value: f64) {
        let last = self.x.len() - 1;
        self.add_column(0.0, (-INF, INF), &[], self.x[last]);
        for sign in [1.0, -1.0] {
            let mut same = vec![0.0; last];
            same.extend([sign, -sign]);
            self.rows.push((same, (0.0, 0.0)));
            self.y.push(value);
        }
    }

    /// Changes the units of every row and column by up to 2 to the power `most`, either way.
    fn rescale(&mut self, rng: &mut Rng, most: i32) {
        let mut factor = || 2.0_f64.powi(rng.i32(-most..=most));
        for ((a, (lower, upper)), y) in self.rows.iter_mut().zip(&mut self.y) {
            let factor = factor();
            a.iter_mut().chain([lower, upper]).for_each(|value| *value *= factor);
            *y /= factor;
        }
        for j in 0..self.x.len() {
            let factor = factor();
            self.rows.iter_mut().for_each(|(a, _)| a[j] *= factor);
            self.cost[j] *= factor;
            self.x[j] /= factor;
            self.bounds[j] = (self.bounds[j].0 / factor, self.bounds[j].1 / factor);
        }
    }

    fn is_verified(&self) -> bool {
        let mut builder = LpBuilder::new(Sense::Minimize);
        let columns = self.cost.iter().zip(&self.bounds);
        let columns: Vec<_> =
            columns.map(|(&c, &(low, high))| builder.column(c, low..=high)).collect();
        for (a, (lower, upper)) in &self.rows {
            builder.row(columns.iter().copied().zip(a.iter().copied()), *lower..=*upper);
        }
        is_optimum(&builder.build().unwrap(), &self.x, &self.y)
    }
}

fn optimal(x: &[f64], y: &[f64]) -> Solution {
    let mut solution = Solution::new(Status::Optimal);
    (solution.x, solution.y) = (x.to_vec(), y.to_vec());
    solution
}

fn is_optimum(lp: &Lp, x: &[f64], y: &[f64]) -> bool {
    verify(lp, &optimal(x, y), None).verified
}

/// Runs `check` on right claims, each with a size from 1 to 1e40 by which to inflate it.
fn for_many(check: impl Fn(Claimed, f64, &mut Rng)) {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        check(Claimed::right(rng), 10.0_f64.powi(rng.i32(0..=40)), rng);
    }
}

#[test]
fn a_right_claim_stands_in_any_units_and_however_it_is_inflated() {
    for_many(|mut claim, size, rng| {
        claim.inflate_values(size.min(1e15), INF);
        claim.inflate_multipliers(size);
        assert!(claim.is_verified(), "{claim:?}");
        claim.rescale(rng, 30);
        assert!(claim.is_verified(), "{claim:?}");
    });
}

#[test]
fn no_null_direction_of_the_primal_hides_a_violation() {
    for_many(|mut claim, size, rng| {
        claim.violate_first_row();
        let upper = [INF, size, 1e3 * size][rng.usize(..3)];
        claim.inflate_values(size, upper);
        assert!(!claim.is_verified(), "{claim:?}");
    });
}

#[test]
fn no_null_direction_of_the_dual_hides_a_wrong_sign() {
    for_many(|mut claim, size, _| {
        claim.add_better_column();
        claim.inflate_multipliers(size);
        assert!(!claim.is_verified(), "{claim:?}");
    });
}

#[test]
fn no_change_of_units_hides_a_fault() {
    for_many(|mut claim, size, rng| {
        if rng.bool() {
            claim.violate_first_row();
            claim.inflate_values(size, INF);
        } else {
            claim.add_better_column();
            claim.inflate_multipliers(size);
        }
        claim.rescale(rng, 30);
        assert!(!claim.is_verified(), "{claim:?}");
    });
}

#[test]
fn a_timestamp_excuses_rounding_and_no_more() {
    let schedule = lp("min 0a|st|b - a >= 90.3|c - b >= 0.7|c - a <= 100|bounds|a >= 1700000000.1");
    let start = 1700000000.1;
    assert!(is_optimum(&schedule, &[start, 1700000090.4, 1700000091.1], &[0.0; 3]));
    for start in [start, 1e12, 1e15, 1e19] {
        assert!(!is_optimum(&schedule, &[start, start + 90.0, start + 95.0], &[0.0; 3]), "{start}");
    }
}

#[test]
fn values_that_a_chain_of_rows_forces_may_carry_rounding() {
    let links: Vec<_> = (0..40).map(|k| format!("x{k} - 3.1 x{} = 0", k + 1)).collect();
    let chain = lp(&format!("min 0|st|{}|x40 >= 1", links.join("|")));
    let x: Vec<f64> = (0..=40).map(|k| 3.1_f64.powi(40 - k)).collect();
    assert!(is_optimum(&chain, &x, &[0.0; 41]));
}

#[test]
fn a_small_residual_is_weighed_by_its_effect() {
    // The wrong sign of 1e-7 is worth 100 over the range that the second row implies.
    let far = lp("min z - 1e-7 x|st|z + x >= 0|x <= 1e9");
    assert!(!is_optimum(&far, &[0.0, 0.0], &[0.0, 0.0]));
    assert!(is_optimum(&far, &[0.0, 1e9], &[0.0, -1e-7]));

    // A violation gains 0.05 here, and a slack loses as much.
    let cancelling = lp("min 1e6 u + v|st|u >= 1e-3|v >= 1|u + v >= 0");
    let verdict = verify(&cancelling, &optimal(&[1e-3 - 5e-8, 1.05], &[1e6, 1.0, 0.0]), None);
    assert!(verdict.reason.unwrap().contains("effect on the objective"));
}

#[test]
fn a_ray_must_hold_at_the_sizes_that_an_offset_forces() {
    let schedule = lp("min 0|st|b - a >= 5|c - b = 5|c - b <= 5|a - s >= 0|bounds|s >= 1.7e9");
    let mut claim = Solution::new(Status::Infeasible);
    claim.ray = vec![0.0, 1.0 + 1e-9, -1.0, 0.0];
    assert!(!verify(&schedule, &claim, None).verified);

    claim.ray = vec![1.0, -1.0];
    let short = lp("min 0|st|x + y >= 5400000000|x + y <= 5399999999.999");
    assert!(verify(&short, &claim, None).verified);
}

#[test]
fn the_truth_overrules_the_tolerance_unless_the_lp_is_barely_infeasible() {
    let (lp, claim) = (lp("min x|st|x >= 1"), optimal(&[1.0], &[1.0]));
    let truths = [
        (Truth::Optimal(1.0), true, "exact"),
        (Truth::Optimal(1.00001), false, "exact"),
        (Truth::Infeasible, false, "exact"),
        (Truth::Unbounded, false, "exact"),
        (Truth::BarelyInfeasible, true, "tolerance"),
    ];
    for (truth, is_verified, evidence) in truths {
        let verdict = verify_against(&lp, &claim, Some(Reference::Exact(truth)));
        assert_eq!(
            (verdict.verified, verdict.evidence.name()),
            (is_verified, evidence),
            "{truth:?}"
        );
        assert_eq!(verdict.note.is_some(), truth == Truth::BarelyInfeasible);
    }
}
