//! Each way in which a reader comes by a number.

use lpbench_exact::model::{Lp, Truth, read_model};
use lpbench_exact::{Budget, ExactLp, Unproved, solve};
use lpbench_testkit::cases;

use crate::{keeping_decimals, model, optimum, proof, prove};

/// The least and the greatest `x` in an MPS file with one row, `x` itself, and these sections.
fn extremes(row_type: &str, sections: &str) -> [String; 2] {
    let rest = format!("ROWS| N obj| {row_type} r|COLUMNS| x obj 1 r 1|{sections}|ENDATA");
    ["MIN", "MAX"].map(|sense| optimum(&format!("NAME|OBJSENSE {sense}|{rest}")))
}

fn tenth_to_the(power: usize) -> String {
    format!("1/1{}", "0".repeat(power))
}

#[test]
fn a_file_has_its_decimals_and_an_lp_its_doubles() {
    let mut model = model("min| 0.1 x|st| x >= 1|end");
    let optimum = |lp: ExactLp| prove(&lp).exact_objective().unwrap();
    assert_eq!(optimum(ExactLp::as_written(&model)), "1/10");
    assert_eq!(optimum(ExactLp::from_doubles(&model.lp)), "3602879701896397/36028797018963968");

    model.lp = crate::model("min| 0.5 x|st| x >= 1|end").lp;
    assert_eq!(optimum(ExactLp::as_written(&model)), "1/2", "the decimals are out of date");
}

#[test]
fn literals_are_read_in_every_spelling() {
    let long = "1234567890123456789012345678901234567";
    let spellings = [
        (".3", "3/10".to_owned()),
        ("+3.", "3".to_owned()),
        ("-000.0300", "-3/100".to_owned()),
        ("3E-1", "3/10".to_owned()),
        ("0.03D+1", "3/10".to_owned()),
        ("-30d-2", "-3/10".to_owned()),
        ("9007199254740993", "9007199254740993".to_owned()),
        (&format!("0.{long}"), format!("{long}/1{}", "0".repeat(37))),
        ("1e-400", tenth_to_the(400)),
        ("0e-999999999999999999999999", "0".to_owned()),
    ];
    for (literal, fraction) in spellings {
        let [least, _] = extremes("E", &format!("RHS| rhs r {literal}|BOUNDS| FR b x"));
        assert_eq!(least, fraction, "{literal}");
    }
}

#[test]
fn ranges_are_added_exactly() {
    let range = |row_type, width| extremes(row_type, &format!("RHS| b r 0.3|RANGES| b r {width}"));
    assert_eq!(range("G", "-0.6"), ["3/10", "9/10"]);
    assert_eq!(range("L", "0.1"), ["1/5", "3/10"]);
    assert_eq!(range("E", "0.6"), ["3/10", "9/10"]);
    assert_eq!(range("E", "-0.1"), ["1/5", "3/10"]);
    let [least, greatest] = extremes("E", "RANGES| b r -1e-400|BOUNDS| FR b x");
    assert_eq!([least, greatest], [format!("-{}", tenth_to_the(400)), "0".to_owned()]);
}

#[test]
fn bounds_and_the_constant_of_an_mps_file_are_exact() {
    assert_eq!(extremes("G", "BOUNDS| LO b x 0.1| UP b x 0.7"), ["1/10", "7/10"]);
    assert_eq!(extremes("G", "RHS| b obj 0.3|BOUNDS| FX b x 0.1"), ["-1/5", "-1/5"]);
    assert_eq!(extremes("G", "BOUNDS| BV b x"), ["0", "1"]);
}

#[test]
fn repeated_terms_and_constants_are_summed_exactly() {
    assert_eq!(optimum("min| 0.1 x + 0.2 x + 0.1 - 0.7|st| x >= 1|end"), "-3/10");
    assert_eq!(optimum("min| x|st| 0.1 x + 0.2 x >= 1|end"), "10/3");
    assert_eq!(optimum("min| x|st| 1e17 x + x - 1e17 x >= 2|end"), "2");
    assert_eq!(proof("min| x|st| 0.1 x + 0.2 x - 0.3 x >= 1|end").truth(), Truth::Infeasible);
    for (sense, extreme) in [("min", "1/10"), ("max", "3/5")] {
        assert_eq!(optimum(&format!("{sense}| x|st| 0.4 <= x + 0.1 - - 0.2 <= 0.9|end")), extreme);
    }
}

#[test]
fn a_binary_keeps_a_bound_that_rounds_to_one_or_zero() {
    let binary = |sense, bound| optimum(&format!("{sense}| x|st|bounds| {bound}|binary| x|end"));
    assert_eq!(
        binary("max", "x <= 0.99999999999999999999"),
        format!("{}/1{}", "9".repeat(20), "0".repeat(20))
    );
    assert_eq!(binary("max", "x <= 1.00000000000000000001"), "1");
    assert_eq!(binary("min", "x >= -1e-400"), "0");
    assert_eq!(binary("min", "x >= 1e-400"), tenth_to_the(400));
}

#[test]
fn a_coefficient_that_underflows_still_counts() {
    assert_eq!(optimum("min| x|st| 1e-400 x >= 3e-400|end"), "3");
    assert_eq!(proof("max| 1e-400 x|st| x >= 0|end").truth(), Truth::Unbounded);
}

#[test]
fn absurd_literals_are_refused_and_long_ones_are_not() {
    let solve_for = |literal: &str| {
        let lp = ExactLp::as_written(&model(&format!("min| x|st| x >= {literal}|end")));
        solve(&lp, &Budget::UNLIMITED).map(|proof| proof.exact_objective().unwrap())
    };
    let zeros = "0".repeat(1_000_000);
    for literal in
        ["1e-999999999", "1e-99999999999999999999999", &format!("0.{}", "7".repeat(1_000_000))]
    {
        assert_eq!(solve_for(literal), Err(Unproved::TooManyDigits));
    }
    assert_eq!(solve_for(&format!("{zeros}0.5{zeros}")).unwrap(), "1/2");
    assert_eq!(solve_for("1e-5000").unwrap(), tenth_to_the(5000));
}

#[test]
fn keeping_decimals_changes_nothing_else() {
    let parts = |model: lpbench_exact::model::Model| -> (Lp, _) { (model.lp, model.warnings) };
    for case in cases() {
        let [kept, plain] = [keeping_decimals().read_path(&case.path), read_model(&case.path)];
        assert_eq!(kept.map(parts), plain.map(parts), "{}", case.name);
    }
}
