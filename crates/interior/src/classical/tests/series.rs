//! Each series against its trajectory, integrated with dense algebra that shares nothing with it.

use std::array::from_fn;

use lpbench_model::{Lp, LpBuilder, Sense, Status, Unmonitored};
use lpbench_numerics::dense::dot;
use lpbench_testkit::needs;

use super::{bare_run, netlib, options};
use crate::classical::dual_affine::DualAffine;
use crate::classical::newton::Point;
use crate::classical::primal_affine::PrimalAffine;
use crate::classical::primal_dual::PrimalDual;
use crate::classical::problem::Problem;
use crate::classical::run::Run;
use crate::classical::series::Series;
use crate::classical::{Method, solve};

const N: usize = 5;
const A: [[f64; N]; 2] = [[1.0, 2.0, -1.0, 0.5, 1.5], [0.7, -1.0, 2.0, 1.3, 0.4]];
/// An interior point far from the central path. With `w = 0`, the costs are `S`.
const X: [f64; N] = [1.0, 0.3, 2.0, 0.8, 0.5];
const S: [f64; N] = [0.6, 2.5, 1.0, 0.2, 1.7];
const MU: f64 = 0.2;

/// The LP with those data, and its problem without any scaling.
fn problem() -> (Lp, Problem) {
    let mut builder = LpBuilder::new(Sense::Minimize);
    builder.row([], 0.0..=0.0);
    builder.row([], 0.0..=0.0);
    let lp = builder.build().unwrap();
    let mut problem = Problem::new(&lp).unwrap();
    (0..N).for_each(|j| problem.add_column(S[j], [(0, A[0][j]), (1, A[1][j])]));
    problem.b = A.map(|row| dot(&row, &X)).to_vec();
    (lp, problem)
}

/// `Aᵀ(A D Aᵀ)⁻¹A v`, by Cramer's rule.
fn normal_solve(d: [f64; N], v: [f64; N]) -> [f64; N] {
    let m = |i: usize, k: usize| (0..N).map(|j| A[i][j] * d[j] * A[k][j]).sum::<f64>();
    let (r, determinant) = (A.map(|row| dot(&row, &v)), m(0, 0) * m(1, 1) - m(0, 1) * m(1, 0));
    let u = [m(1, 1) * r[0] - m(0, 1) * r[1], m(0, 0) * r[1] - m(1, 0) * r[0]];
    from_fn(|j| (A[0][j] * u[0] + A[1][j] * u[1]) / determinant)
}

/// The point of `field`'s trajectory at which the blocking wall has fallen by the share `t`.
fn integrate(start: &[f64], field: fn(&[f64]) -> Vec<f64>, t: f64) -> Vec<f64> {
    let first = field(start);
    let rate = |j: &usize| first[*j] / start[*j];
    let wall = (0..start.len()).min_by(|a, b| rate(a).total_cmp(&rate(b))).unwrap();
    let slope = |v: &[f64]| {
        let direction = field(v);
        direction.iter().map(|d| -d * start[wall] / direction[wall]).collect::<Vec<_>>()
    };
    let moved = |v: &[f64], h: f64, k: &[f64]| -> Vec<f64> {
        v.iter().zip(k).map(|(v, k)| v + h * k).collect()
    };
    let (mut v, h) = (start.to_vec(), t / 200.0);
    for _ in 0..200 {
        let k1 = slope(&v);
        let k2 = slope(&moved(&v, h / 2.0, &k1));
        let k3 = slope(&moved(&v, h / 2.0, &k2));
        let k4 = slope(&moved(&v, h, &k3));
        (0..v.len()).for_each(|j| v[j] += h / 6.0 * (k1[j] + 2.0 * (k2[j] + k3[j]) + k4[j]));
    }
    v
}

/// Halving `t` must divide the error of order `K` by `2^(K+1)`.
fn assert_orders(
    field: fn(&[f64]) -> Vec<f64>,
    expand: impl Fn(&Problem, usize, &mut Run) -> Series,
) {
    let (lp, problem) = problem();
    for order in 1..=8 {
        let series = expand(&problem, order, &mut bare_run(&lp, &mut Unmonitored));
        let error = |t| {
            let exact = integrate(&series[0], field, t);
            exact
                .iter()
                .enumerate()
                .map(|(j, v)| (series.value(j, t) - v).abs())
                .fold(0.0, f64::max)
        };
        // As small as rounding allows, so that the first dropped term dominates.
        let mut t = 0.5;
        while t > 0.01 && error(0.4 * t) > 1e-13 {
            t *= 0.8;
        }
        let exponent = (error(t) / error(t / 2.0)).log2();
        assert!((exponent - (order + 1) as f64).abs() < 0.45, "order {order}: {exponent}");
    }
}

#[test]
fn the_dual_series_has_its_order() {
    let field = |s: &[f64]| normal_solve(from_fn(|j| s[j].powi(-2)), X).map(|p| -p).to_vec();
    assert_orders(field, |problem, order, run| {
        let mut method = DualAffine::new(problem, vec![0.0; 2], S.to_vec(), order, run).unwrap();
        method.find_direction(run).and_then(|()| method.expand(run)).unwrap();
        let w = [0, 1].map(|i| method.w.value(i, 0.5));
        let mut slacks = problem.reduced_costs(&w).enumerate();
        assert!(slacks.all(|(j, s)| (s - method.s.value(j, 0.5)).abs() < 1e-12));
        method.s
    });
}

#[test]
fn the_primal_series_has_its_order() {
    let field = |x: &[f64]| {
        let prices = normal_solve(from_fn(|j| x[j] * x[j]), from_fn(|j| x[j] * x[j] * S[j]));
        (0..N).map(|j| -x[j] * x[j] * (S[j] - prices[j])).collect()
    };
    assert_orders(field, |problem, order, run| {
        let mut method = PrimalAffine::new(problem, X.to_vec(), order, run).unwrap();
        method.find_direction(run).and_then(|()| method.expand(run)).unwrap();
        method.x
    });
}

#[test]
fn the_primal_dual_series_has_its_order() {
    let field = |xs: &[f64]| {
        let (x, s) = xs.split_at(N);
        let (d, v): ([f64; N], [f64; N]) =
            (from_fn(|j| x[j] / s[j]), from_fn(|j| MU / s[j] - x[j]));
        let ds = normal_solve(d, v); // (7)
        (0..N).map(|j| v[j] - d[j] * ds[j]).chain(ds).collect()
    };
    assert_orders(field, |problem, order, run| {
        let start = Point { primal: X.to_vec(), dual: S.to_vec(), pi: vec![0.0; 2] };
        let mut method = PrimalDual::new(problem, start, order, run).unwrap();
        method.expand(MU, run).unwrap();
        method.xs
    });
}

#[needs("netlib")]
#[test]
fn higher_orders_save_iterations_on_the_papers_lps() {
    let lps = netlib(&["bandm", "brandy", "capri"]);
    for (method, order, saving) in [(Method::DualAffine, 5, 0.35), (Method::PrimalDual, 3, 0.2)] {
        let [first, higher] = [1, order].map(|order| {
            let options = options(|o| o.order = order);
            let solutions =
                lps.iter().map(|(_, lp, _)| solve(lp, method, &options, &mut Unmonitored));
            let solutions =
                solutions.inspect(|solution| assert_eq!(solution.status, Status::Optimal));
            solutions.map(|solution| solution.iterations as f64).sum::<f64>()
        });
        assert!(higher <= (1.0 - saving) * first, "{method:?}: {higher} against {first}");
    }
}
