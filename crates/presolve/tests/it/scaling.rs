//! Scaling gives powers of two that narrow the range of the entries.

use lpbench_model::Lp;
use lpbench_presolve::Scaling;
use lpbench_testkit::{disguise, random_lp};

use crate::support::dense_lp;

fn scaled_column(lp: &Lp, scaling: &Scaling, j: usize) -> Vec<f64> {
    let (rows, values) = lp.column(j);
    let entries = rows.iter().zip(values);
    entries.map(|(&i, a)| (scaling.rows[i as usize] * a * scaling.columns[j]).abs()).collect()
}

#[test]
fn factors_are_powers_of_two_that_equilibrate_the_columns() {
    for seed in 0..300 {
        let lp = disguise(&random_lp(seed), seed);
        let scaling = Scaling::new(&lp);
        assert_eq!((scaling.rows.len(), scaling.columns.len()), (lp.rows(), lp.columns()));
        for factor in scaling.rows.iter().chain(&scaling.columns) {
            assert!(factor.is_normal() && *factor > 0.0 && factor.to_bits() << 12 == 0);
        }
        for j in 0..lp.columns() {
            let largest = scaled_column(&lp, &scaling, j).into_iter().reduce(f64::max);
            assert!(largest.is_none_or(|largest| (0.7..1.6).contains(&largest)), "seed {seed}");
        }
    }
}

#[test]
fn bad_units_are_undone() {
    let rows: [(f64, &[f64], f64); 3] = [
        (0.0, &[1e-9, 1e-3, 0.0], 1.0),
        (0.0, &[1e2, 1e8, 1e5], 1.0),
        (0.0, &[0.0, 1.0, 1e-3], 1.0),
    ];
    let lp = dense_lp(&[0.0; 3], &rows, &[(0.0, 1.0); 3]);
    let scaling = Scaling::new(&lp);
    assert!((0..3).flat_map(|j| scaled_column(&lp, &scaling, j)).all(|entry| entry > 0.1));
    assert!(scaling.work > 0);
}

#[test]
fn only_rows_that_are_longer_than_the_mean_are_evened() {
    let ones = |count: usize| Vec::from_iter((0..256).map(|j| f64::from(j < count)));
    let entries = [1, 16, 256, 0].map(ones);
    let rows = entries.each_ref().map(|row| (0.0, &row[..], 1.0));
    let lp = dense_lp(&[0.0; 256], &rows, &[(0.0, 1.0); 256]);
    assert_eq!(Scaling::new(&lp).with_even_rows(&lp).rows, [1.0, 1.0, 0.25, 1.0]);
}

#[test]
fn extreme_entries_get_moderate_factors() {
    let lp = dense_lp(&[0.0; 2], &[(0.0, &[5e-324, f64::MAX], 1.0)], &[(0.0, 1.0); 2]);
    for Scaling { rows, columns, .. } in [Scaling::new(&lp), Scaling::new(&lp).with_even_rows(&lp)]
    {
        assert!(rows.iter().chain(&columns).all(|factor| (1e-16..1e16).contains(factor)));
    }
}

#[test]
fn a_stray_entry_changes_no_factor() {
    let factors = |stray: f64| {
        let rows: [(f64, &[f64], f64); 2] =
            [(0.0, &[300.0, 2.0, stray], 1.0), (0.0, &[5.0, 0.1, 7.0], 1.0)];
        let scaling = Scaling::new(&crate::support::dense_lp(&[1.0; 3], &rows, &[(0.0, 1.0); 3]));
        (scaling.rows, scaling.columns)
    };
    assert_eq!(factors(1e-31), factors(0.0));
    assert_ne!(factors(1e-5), factors(0.0));
}
