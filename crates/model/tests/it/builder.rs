//! LPs built in code.

use lpbench_model::{InvalidLp, Lp, LpBuilder, Sense, sprs};

use crate::lp;

#[test]
fn builder_gives_the_lp_of_the_same_text() {
    let mut builder = LpBuilder::new(Sense::Maximize);
    let (x, y) = (builder.column(3.0, ..), builder.column(5.0, 1.0..=6.0));
    assert_eq!(builder.row([(y, 2.0), (x, 1.0), (y, 0.5)], ..=14.0), 0);
    assert_eq!(builder.row([(x, 1.0), (x, -1.0)], 2.0..), 1);
    let text = "max 3x + 5y + 8|st|x + 2.5y <= 14|0x >= 2|bounds|x free|1 <= y <= 6";
    assert_eq!(builder.constant(8.0).build().unwrap(), lp(text));
}

#[test]
fn invalid_data_gives_typed_errors() {
    let mut other = LpBuilder::default();
    let x = other.column(f64::NAN, ..);
    assert!(matches!(other.build(), Err(InvalidLp::Value { what: "costs", index: 0, .. })));

    let mut builder = LpBuilder::default();
    builder.row([(x, 1.0)], ..);
    assert_eq!(builder.build(), Err(InvalidLp::UnknownColumn { row: 0, column: 0 }));
}

#[test]
fn any_sprs_matrix_will_do() {
    let expected = lp("min x + y|st|x + 2y >= 1|3y <= 4");
    let from = |matrix: sprs::CsMatViewI<f64, i16, usize>| {
        let (rows, columns) = (expected.row_bounds().clone(), expected.column_bounds().clone());
        Lp::from_sprs(Sense::Minimize, 0.0, vec![1.0; 2], matrix, rows, columns)
    };
    let values = vec![9.0, 1.0, 2.0, 3.0];
    let by_row = sprs::CsMatI::new((3, 2), vec![0, 1, 3, 4], vec![0, 0, 1, 1], values);
    assert_eq!(from(by_row.slice_outer(1..3)).unwrap(), expected);
    assert_eq!(from(by_row.slice_outer(1..3).to_csc().view()).unwrap(), expected);
    assert!(matches!(from(by_row.view()), Err(InvalidLp::Length { expected: 3, found: 2, .. })));
}

#[test]
fn the_objective_survives_huge_terms_that_cancel() {
    let lp = crate::lp("min|1e18 x + y - 1e18 z + 2");
    assert_eq!(lp.objective(&[0.1, 3.0, 0.1]), 5.0);
    assert_eq!(lp.objective(&[1e300, 0.0, 0.0]), f64::INFINITY);
}

#[test]
fn activities_and_reduced_costs_need_whole_vectors() {
    let lp = crate::lp("max|3 x + 5 y|st|x + 2 y <= 14");
    assert_eq!(lp.activities(&[4.0, 5.0]), Some(vec![14.0]));
    assert_eq!(lp.reduced_costs(&[2.5]), Some(vec![0.5, 0.0]));
    assert_eq!((lp.activities(&[4.0]), lp.reduced_costs(&[])), (None, None));
}
