//! The rules of CPLEX LP format. A `|` stands for a line end.

use lpbench_model::ReadErrorKind::{Malformed, Unsupported};
use lpbench_model::Sense;

use crate::{INF, assert_refused, columns, lp, read, rows};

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
