//! The rules of CPLEX LP format. A `|` stands for a line end.

use lpbench_model::ReadErrorKind::{Malformed, NotAModel, Unsupported};
use lpbench_model::Sense;

use crate::{INF, assert_refused, columns, lp, read, rows, try_read};

#[test]
fn spellings_mean_the_same() {
    let plain = lp("Maximize| obj: 3 x - y + 2|Subject To| a: x + 20 y <= 4| b: x >= -1");
    assert_eq!(
        (plain.sense(), plain.cost(), plain.constant()),
        (Sense::Maximize, &[3.0, -1.0][..], 2.0)
    );
    assert_eq!(
        (plain.column(1), rows(&plain)),
        ((&[0][..], &[20.0][..]), vec![(-INF, 4.0), (-1.0, INF)])
    );
    for text in [
        "max|3x-y+2|st|x+2e1y<4|x>-1",
        "MAXIMUM 2 + x + 2x + - y|S.T.|x+2.E+1y=<4|x=>- 1",
        "maximise:| obj :| 3| x| -| y| + 2|such  that| a:| x| + 20 y| <=| 4| b: x >= -1",
        "\\* note *\\|max 3x - y \\ + z| + 2|Subject To:|x + 20y + 1 <= 5 b: x >= -1|bounds|generals|semi",
        "  max|  3x + 2 - y st a: x + 20y <= 4 \\ >= 9|  x + y - y >= -1",
    ] {
        assert_eq!(lp(text), plain, "{text}");
    }
}

#[test]
fn names_may_look_like_keywords_and_numbers() {
    let names =
        ["st", "end", "bin", "free", "e1", "inflow", "max", "x[-1,2]", "b(1).#~_", "bounds"];
    let mut text = format!("min\n obj: {}\nst\n", names.join(" + 2 "));
    for name in names {
        text += &format!(" {name}: {name} >= 1\n{name} - e1 <= 8\n");
    }
    text += "bounds\n";
    names.iter().for_each(|name| text += &format!("{name} free\n {name} <= 9\n"));
    let model = read(text + "generals\n " + &names.join("\n ") + "\nend");
    assert_eq!(model.column_names, names);
    assert_eq!((model.lp.rows(), columns(&model.lp)), (20, vec![(-INF, 9.0); 10]));
}

#[test]
fn each_bound_changes_only_its_side() {
    for (bounds, expected) in [
        ("x <= -3", (0.0, -3.0)),
        ("-2 <= x", (-2.0, INF)),
        ("5 >= x", (0.0, 5.0)),
        ("5 >= x >= 1", (1.0, 5.0)),
        ("x = 2.5", (2.5, 2.5)),
        ("x FREE|x <= 1", (-INF, 1.0)),
        ("x <= 4|x >= -INFINITY", (-INF, 4.0)),
        ("-1e20 <= x <= 9e19", (-INF, 9e19)),
        ("-Inf<=x<=+inf", (-INF, INF)),
        ("x free|binary|x", (0.0, 1.0)),
        ("x = 1|binaries|x", (1.0, 1.0)),
        ("general|x", (0.0, INF)),
    ] {
        assert_eq!(columns(&lp(&format!("min|st|bounds|{bounds}"))), [expected], "{bounds}");
    }
}

#[test]
fn rows_may_be_ranged_infinite_or_empty() {
    let lp = lp("min|obj:|st|-1 <= x + 1 <= 4|a: >= 2|b: 0 <= 5|- x <= 1e30|x >= -inf|x == 3");
    let free = (-INF, INF);
    assert_eq!(rows(&lp), [(-2.0, 3.0), (2.0, INF), (-INF, 5.0), free, free, (3.0, 3.0)]);
}

#[test]
fn names_and_warnings_are_kept() {
    let model = read("\\Problem name: a b\nmin z: x+y\nst\nx>1\nc1: y>1\ngen\nx y\nend\nbye");
    assert_eq!((model.name.as_str(), model.objective_name.as_str()), ("a b", "z"));
    assert_eq!(model.row_names, ["c1_", "c1"]);
    assert!(model.warnings[0].starts_with("line 7: integrality is dropped"));
    assert!(model.warnings[0].ends_with("`x` and 1 more"));
    assert!(model.warnings[1].starts_with("line 9: text after End"));

    let model = read("min bin + x\nGenerals\nbin\nx\nEnd");
    assert!(model.warnings[0].starts_with("line 3: a variable's name is read as a section"));
}

#[test]
fn faults_name_their_line() {
    for (line, kind, cause) in [
        ("2,5 x >= 1", Malformed, "comma"),
        ("2,5x >= 1", Malformed, "comma"),
        ("x >= 1,000", Malformed, "comma"),
        ("x >= 1 000", Malformed, "one number"),
        ("x >= 2 y", Malformed, "one number"),
        ("x >= y", Malformed, "a number"),
        ("x >= NaN", Malformed, "a number"),
        ("x + nan y >= 1", Malformed, "`nan`"),
        ("1e999 x >= 1", Malformed, "not finite"),
        ("1.2.3 x >= 1", Malformed, "not a number"),
        ("3/4x >= 1", Malformed, "not a number"),
        ("x y >= 1", Malformed, "an operator"),
        ("x + >= 1", Malformed, "a term"),
        ("−3x >= 1", Malformed, "ASCII"),
        ("2(x + y) >= 1", Malformed, "multiply"),
        ("1 <= x >= 2", Malformed, "both"),
        ("x + [ x ^ 2 ] <= 1", Unsupported, "quadratic"),
        ("x * y <= 1", Unsupported, "quadratic"),
        ("b = 1 -> x <= 1", Unsupported, "indicator"),
        ("semi-continuous|x", Unsupported, "no part of an LP"),
    ] {
        assert_refused(&format!("min|x|st|{line}|end"), kind, 4, cause);
    }
    assert_refused("min|x|st|x >= 1|", Malformed, 5, "cut short");
    assert_refused("min|x|st|a: x >=|b: x <= 2|end", Malformed, 5, "a number");
    assert_refused("min|x|bounds|2 x <= 4|end", Malformed, 4, "one variable");
    assert_refused("/* plan */|max: 3x + 2y;|c1: x + y <= 4;", Unsupported, 1, "lp_solve");
}

#[test]
fn what_is_more_than_one_lp_is_refused_by_name() {
    for (text, kind, line, cause) in [
        (
            "Minimize multi-objectives| a: Priority=2| x|st|end",
            Unsupported,
            1,
            "several objectives",
        ),
        ("min| a: x| b: y|st|end", Unsupported, 3, "several objectives"),
        ("min x|max y|st|end", Unsupported, 2, "several objectives"),
        ("min x|st|x > 1|  Maximize|  b: y|end", Unsupported, 4, "several objectives"),
        ("min x|st|generals|x|maximize|y|end", Unsupported, 5, "several objectives"),
        ("min| a: x| b: x > 1|end", Malformed, 3, "Subject To"),
        ("st|x > 1|min|x|end", Malformed, 3, "must come before"),
        ("min x|st|generals|x|sos1| s: x:1|end", Unsupported, 5, "(SOS)"),
        ("min x|st|x > 1|SOS| s: S2:: x:1|end", Unsupported, 4, "(SOS)"),
        ("min x|st|PWLObj| x: (0, 0) (1, 1)|end", Unsupported, 3, "piecewise"),
        ("max: 3x| + 2y; // profit|x + y <= 4;", Unsupported, 1, "lp_solve"),
        ("// plan|min: ;|c: x >= 1;", Unsupported, 1, "lp_solve"),
        ("/* a|b */ max: x;", Unsupported, 1, "lp_solve"),
        ("min x|st|x >= 1;|end", Malformed, 3, "lp_solve"),
    ] {
        assert_refused(text, kind, line, cause);
    }
    assert_eq!(lp("max: x \\ in euros;|st|max: x <= 1").rows(), 1);
}

#[test]
fn a_file_without_an_objective_minimises_zero() {
    for text in ["Subject To| a: x >= 1", "st x >= 1", "\\ note|such that:|x >= 1"] {
        assert_eq!(lp(text), lp("min|st|x >= 1"), "{text}");
    }
    let prose = try_read("Subject to approval, 2 + 2 = 4.").unwrap_err();
    assert_eq!(prose.kind, NotAModel);
}

#[test]
fn a_sign_within_a_name_is_never_passed_over_in_silence() {
    for (text, line) in [
        ("min|a-b: x|st", 2),
        ("min|x|st| a-b : x >= 1", 4),
        ("min|x|st|bounds|a-b <= 1", 5),
        ("min|x|st|bounds|0 <= a-b", 5),
        ("min|x|st|bounds|a-b free", 5),
        ("min|x|st|binary|x a-b", 5),
    ] {
        assert_refused(
            &format!("{text}|end"),
            Malformed,
            line,
            "`a-b` is no name, since the sign `-`",
        );
    }
    let warnings = |objective: &str| read(format!("min {objective}\nst\nend")).warnings;
    for objective in ["x + 2 a-b", "a-b +x", "- a-b"] {
        assert!(warnings(objective)[0].ends_with("`a-b`"), "{objective}");
    }
    for objective in ["3a-2b+x", "-a-b", "a - b + x[-1]", "a+b\n+x"] {
        assert_eq!(warnings(objective), [""; 0], "{objective}");
    }
}

const GUROBI: &str = "\\ Model a b|\\ LP format - for model browsing. Use MPS format.|Minimize";

#[test]
fn only_blanks_part_the_words_of_a_file_from_gurobi() {
    let names = [
        "bin", "a-b", "End", "a\\b", "-u", "+v", "<z", "a*b", "[q]", "é–x", "1,5", "a;", "free",
        "x^2", "st", "max", "2nd", "(x", "4x4", "1e5x", "bounds-1", "a:w", "inf-x",
    ];
    let mut text = format!("{GUROBI}|  {} + 5|Subject To| empty: <= 3", names.join("|   + "));
    names.iter().for_each(|name| text += &format!("| {name}: {name} - 2 a-b >= -1e+01"));
    text += "|Lazy Constraints 2| 7: - 3 bin = 0|Bounds|\\ Note";
    names.iter().for_each(|name| text += &format!("| {name} free| -infinity <= {name} <= 4"));
    let model = read(format!("{text}|Generals| {}|End", names.join(" ")).replace('|', "\n"));
    assert_eq!(
        (model.name.as_str(), model.column_names.as_slice()),
        ("a b", &names.map(String::from)[..])
    );
    assert_eq!(model.row_names[1..=names.len()], names);
    assert_eq!((model.lp.cost(), model.lp.constant()), (&[1.0; 23][..], 5.0));
    assert_eq!((columns(&model.lp), rows(&model.lp)[1]), (vec![(-INF, 4.0); 23], (-10.0, INF)));
    assert_eq!((model.lp.rows(), model.warnings.len()), (25, 1));
}

#[test]
fn what_is_ambiguous_in_a_file_from_gurobi_is_refused_or_warned_of() {
    for (line, kind, cause) in [
        (" c: 2 7 >= 1", Malformed, "two numbers"),
        (" c: x + 7 >= 1", Malformed, "a constant"),
        (" c: 7 >= 1", Malformed, "a constant"),
        (" c: x >=1", Malformed, "only blanks"),
        (" c: x + [ x ^2 ] <= 1", Unsupported, "quadratic"),
        (" c: x = 1 -> y <= 1", Unsupported, "indicator"),
        ("Scenario 0", Unsupported, "scenario"),
    ] {
        assert_refused(&format!("{GUROBI}|  x|Subject To|{line}|End"), kind, 6, cause);
    }
    let edited = read(format!("{GUROBI}| x|Subject To| c: 3x >= 1|End").replace('|', "\n"));
    assert!(edited.warnings[0].starts_with("line 6") && edited.warnings[0].ends_with("`3x`"));
}
