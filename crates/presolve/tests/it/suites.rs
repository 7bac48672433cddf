//! Real LPs, and LPs built to make a careless presolve quadratic.

use lpbench_model::{Lp, LpBuilder, Matrix, Sense, verify};
use lpbench_presolve::{Rule, Rules, Summary};
use lpbench_testkit::{disguise, needs, suite};

use crate::support::{INFINITY, restored, simplex};

#[needs("netlib", "netlib-infeasible")]
#[test]
fn small_netlib_problems_need_no_second_solve() {
    for instance in suite("netlib").into_iter().chain(suite("netlib-infeasible")) {
        let lp = instance.lp();
        if lp.nonzeros() > 5000 || instance.optimum.is_none() && lp.rows() > 200 {
            continue;
        }
        for lp in [disguise(&lp, 1), lp] {
            let verdict = verify(&lp, &restored(&lp, Rules::ALL, simplex).0, instance.optimum);
            assert!(verdict.verified, "{}: {verdict:?}", instance.name);
        }
    }
}

#[needs("netlib")]
#[test]
fn netlib_loses_a_third_of_its_rows_at_little_cost() {
    let (mut problems, mut log_share) = (0.0, 0.0);
    for instance in suite("netlib") {
        let lp = instance.lp();
        let summary = Summary::new(&lp, true);
        let size = lp.nonzeros() + lp.rows() + lp.columns();
        assert!(summary.work < 60 * size as u64, "{}", instance.name);
        problems += 1.0;
        log_share += (summary.reduced.unwrap().rows().max(1) as f64 / lp.rows() as f64).ln();
    }
    assert!(log_share <= problems * f64::ln(2.0 / 3.0));
}

/// Row `j` is `x_j - x_(j+1)` within `link`, and one more row holds every column.
fn chain_under_a_dense_row(length: u32, link: (f64, f64)) -> Lp {
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for j in 0..=length {
        let links = [j.checked_sub(1).map(|i| (i, -1.0)), (j < length).then_some((j, 1.0))];
        for (i, value) in links.into_iter().flatten().chain([(length, 1.0)]) {
            indices.push(i);
            values.push(value);
        }
        starts.push(indices.len() as u32);
    }
    let size = length as usize + 1;
    let matrix = Matrix::new_csc((size, size), starts, indices, values);
    let rows = (0..length).map(|_| link).chain([(-INFINITY, 5.0)]).collect();
    let columns = (0..length).map(|_| (0.0, INFINITY)).chain([(0.0, 0.0)]).collect();
    Lp::new(Sense::Maximize, 0.0, vec![1.0; size], matrix, rows, columns).unwrap()
}

#[test]
fn long_chains_vanish_in_linear_work() {
    for link in [(0.0, 0.0), (-INFINITY, 0.0)] {
        let lp = chain_under_a_dense_row(20_000, link);
        let summary = Summary::new(&lp, true);
        assert_eq!(summary.reduced.unwrap().columns(), 0);
        assert!(summary.work < 40 * lp.nonzeros() as u64, "{}", summary.work);
    }
}

/// Each row forces the next two columns to zero, and multiplies the duals by about 4.
#[test]
fn duals_that_a_chain_of_forcing_rows_makes_huge_keep_their_signs() {
    let mut lp = LpBuilder::new(Sense::Minimize);
    let mut last = [lp.column(0.0, 0.0..=0.0), lp.column(0.0, 0.0..=0.0)];
    for _ in 0..60 {
        let next = [lp.column(-1.0, 0.0..), lp.column(-0.3, 0.0..)];
        lp.row([(next[0], 0.7), (next[1], 1.1), (last[0], -2.9), (last[1], -1.3)], ..=0.0);
        last = next;
    }
    let lp = lp.build().unwrap();
    let (answer, fell_short) =
        restored(&lp, Rules::NONE.with(Rule::ForcingRow).with(Rule::FixedColumn), simplex);
    assert!(answer.y[0] < -1e30 && !fell_short);
    assert_eq!(verify(&lp, &answer, Some(0.0)).reason, None);
}
