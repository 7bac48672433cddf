//! The rules of MPS. A `|` stands for a line end.

use lpbench_model::ReadErrorKind::{Malformed, Unsupported};
use lpbench_model::{Model, Sense};

use crate::{INF, assert_refused, columns, lp, read, rows};

fn mps(text: &str) -> Model {
    read(text.replace('|', "\n") + "\nENDATA")
}

#[test]
fn spellings_mean_the_same() {
    let expected = lp("min 2x + 3y - 5|st|x + 4y >= 6|bounds|y <= 7");
    for text in [
        "NAME a|ROWS| N z| G r|COLUMNS| x z 2 r 1| y z 3 r 4|RHS| b r 6 z 5|BOUNDS| UP b y 7",
        "rows| g r| n z|columns| x z .2D1| y z +3. r 4| x r 1|bounds| up y 7|rhs| r 6| z 5",
        "ROWS| N 1 $ a| G RHS|COLUMNS| 2 1 2 RHS 1| a$* 1 3 $ RHS 9| a$* RHS 4|RHS| RHS 6 1 5|BOUNDS| UP a$* 7 $ b",
        "OBJNAME z|ROWS| N w| N z| G r|COLUMNS| x z 2 r 1| y z 3 r 4| y w 9|RHS| b r 6 z 5| b w 1| c r 9|BOUNDS| UP b y 7| UP c x 1| UP c y 2",
        concat!(
            "ROWS| N  THE COST| G  ROW 1|COLUMNS|",
            "    X 1       THE COST             2   ROW 1                1           00000010|",
            "    Ä 2       THE COST             3   $ a note|",
            "              ROW 1     4.000000000000|",
            "RHS|              ROW 1                6   THE COST             5|",
            "BOUNDS| UP\t      Ä 2                  7",
        ),
    ] {
        assert_eq!(mps(text).lp, expected, "{text}");
    }
}

#[test]
fn odd_names_are_not_misread() {
    let model = mps("ROWS| N  COST|COLUMNS|    US $      COST                 2");
    assert_eq!((model.column_names[0].as_str(), model.lp.cost()), ("US $", &[2.0][..]));
    for bounds in ["BV 2 1", "BV b 2", "PL 1| BV 2 1.0", "PL 1| BV 2 1", "PL 1 1| BV 1 2"] {
        let model = mps(&format!("ROWS| N z|COLUMNS| 1 z 1| 2 z 1|BOUNDS| {bounds}"));
        assert_eq!(columns(&model.lp), [(0.0, INF), (0.0, 1.0)], "{bounds}");
    }
}

#[test]
fn the_sense_may_be_given_in_any_way() {
    for head in ["OBJSENSE MAX|NAME", "NAME|objsense|  maximize", "OBJSENSE|MAX"] {
        assert_eq!(mps(&format!("{head}|ROWS| N z")).lp.sense(), Sense::Maximize, "{head}");
    }
    let model = mps("*SENSE:Maximize|ROWS| N z");
    assert_eq!((model.lp.sense(), model.warnings.len()), (Sense::Minimize, 1));
}

#[test]
fn ranges_follow_the_row_type() {
    for (code, rest, expected) in [
        ("G", "RHS| b r 5|RANGES| s r -2", (5.0, 7.0)),
        ("L", "RANGES| s r -2|RHS| b r 5", (3.0, 5.0)),
        ("E", "RHS| b r 5|RANGES| s r 2| t r 9", (5.0, 7.0)),
        ("E", "RANGES| r -2", (-2.0, 0.0)),
        ("L", "RANGES| r 0", (0.0, 0.0)),
        ("E", "RANGES| r 1e30", (0.0, INF)),
        ("L", "RHS| r Infinity", (-INF, INF)),
        ("G", "RHS| r -1e20|RANGES| r inf", (-INF, INF)),
    ] {
        let model = mps(&format!("ROWS| {code} r|COLUMNS|{rest}"));
        assert_eq!(rows(&model.lp), [expected], "{code} {rest}");
    }
}

#[test]
fn bounds_follow_their_type() {
    for (bounds, expected, warnings) in [
        ("UP b x -2", (-INF, -2.0), 1),
        ("UP b x -2| LO b x 0", (0.0, -2.0), 0),
        ("LO b x -5| UP b x -2", (-5.0, -2.0), 0),
        ("UP b x 0", (0.0, 0.0), 0),
        ("UP b x 3| MI b x", (-INF, 3.0), 0),
        ("LO x 3| PL x", (3.0, INF), 0),
        ("FR x 0", (-INF, INF), 0),
        ("FX x -1", (-1.0, -1.0), 0),
        ("LI b x 2| UI b x 4", (2.0, 4.0), 1),
        ("BV b x", (0.0, 1.0), 1),
        ("BV x 1", (0.0, 1.0), 1),
        ("BV b x 1.0", (0.0, 1.0), 1),
        ("LO b x -Inf| UP b x 9.9e19", (-INF, 9.9e19), 0),
        ("UP b x 1| UP b x 2", (0.0, 2.0), 1),
        ("UP b x 1| LO c x 1| LO b x -1", (-1.0, 1.0), 1),
    ] {
        let model = mps(&format!("ROWS| N z|COLUMNS| x z 1|BOUNDS| {bounds}"));
        assert_eq!((columns(&model.lp)[0], model.warnings.len()), (expected, warnings), "{bounds}");
    }
}

#[test]
fn a_later_set_counts_whole_unless_it_gives_a_value_again() {
    let read = |rest: &str| mps(&format!("ROWS| N z| E r| E s| E t|COLUMNS| x z 1| y z 1|{rest}"));
    for (sets, expected, warnings) in [
        (" a r 1| b s 2| c t 3", [1.0, 2.0, 3.0], 0),
        (" a r 1| b s 2 r 1| c s 4", [1.0, 4.0, 0.0], 1),
        (" a r 1| b s 2| c t 3| c s 4", [1.0, 2.0, 0.0], 1),
        (" a r 1| b s 2| t 3| a t 5", [1.0, 0.0, 5.0], 1),
    ] {
        let model = read(&format!("RHS|{sets}"));
        assert_eq!(
            (rows(&model.lp), model.warnings.len()),
            (expected.map(|b| (b, b)).into(), warnings)
        );
        assert_eq!(rows(&read(&format!("RANGES|{sets}")).lp), expected.map(|b| (0.0, b)));
    }
    assert_eq!(columns(&read("BOUNDS| UP a x 4| LO b x 1| FR c y").lp), [(1.0, 4.0), (-INF, INF)]);
    let model = read("BOUNDS| MI a x| UP b y 2| BV b new| FX b x 1");
    assert_eq!(columns(&model.lp), [(-INF, INF), (0.0, INF)]);
    assert!(
        matches!(&model.warnings[..], [one] if one.starts_with("line 13") && one.ends_with("`b`"))
    );
}

#[test]
fn a_column_may_appear_only_in_bounds() {
    for bounds in [" UP b x 1| UP b y 7| BV c w", " UP x 1| UP y 7| BV w 1"] {
        let model = mps(&format!("ROWS| N z|COLUMNS| x z 1|BOUNDS|{bounds}"));
        assert_eq!(model.column_names, ["x", "y", "w"]);
        assert_eq!(columns(&model.lp), [(0.0, 1.0), (0.0, 7.0), (0.0, 1.0)]);
        assert!(model.warnings[0].contains("only in BOUNDS"));
    }
    // Read as free, the set `SET A` would give a column `A`.
    let fixed =
        mps("ROWS| N  COST|COLUMNS|    7         COST                 1|BOUNDS| FR SET A     7");
    assert_eq!(columns(&fixed.lp), [(-INF, INF)]);
}

#[test]
fn marked_columns_without_bounds_are_binary() {
    let marked = " m 'MARKER' 'INTORG'| x z 1| y z 1| m 'MARKER' 'INTEND'| w z 1";
    let model = mps(&format!("ROWS| N z| N spare|COLUMNS|{marked}|BOUNDS| LO b y 2"));
    assert_eq!(columns(&model.lp), [(0.0, 1.0), (2.0, INF), (0.0, INF)]);
    assert_eq!(model.warnings[0], "line 3: an N row that is not the objective is ignored: `spare`");
    assert!(model.warnings[1].starts_with("line 6: integrality is dropped"));
}

#[test]
fn faults_name_their_line() {
    for (rest, kind, line, cause) in [
        (" y r 2,5", Malformed, 6, "comma"),
        (" y r 1x", Malformed, 6, "not a number"),
        (" y r nan", Malformed, 6, "not a number"),
        (" y r −1", Malformed, 6, "ASCII"),
        (" y r 1e999", Malformed, 6, "not finite"),
        (" y r", Malformed, 6, "missing"),
        (" y", Malformed, 6, "must follow"),
        (" y r 1 z 2 r 3", Malformed, 6, "too many"),
        (" y r 1 r 1", Malformed, 6, "twice"),
        (" y r 1| x z 1", Malformed, 7, "twice"),
        ("RHS| b r", Malformed, 7, "missing"),
        ("RHS| b q 1", Malformed, 7, "not declared"),
        ("RHS| b r 1| b r 2", Malformed, 8, "two right-hand sides"),
        ("RHS| b z 1e30", Malformed, 7, "infinite"),
        ("RHS|RHS r 1", Malformed, 7, "indented"),
        ("BOUNDS| UP b x", Malformed, 7, "missing"),
        ("BOUNDS| UP b x 1| UP b 2", Malformed, 8, "missing"),
        ("RHS| b z 1| c r 1| c r 2", Malformed, 9, "two right-hand sides"),
        ("SOS2", Unsupported, 6, "(SOS)"),
        ("BOUNDS| XX b x 1", Malformed, 7, "bound type"),
        ("BOUND", Malformed, 6, "no section"),
        ("BOUNDS| SC b x 1", Unsupported, 7, "semi-continuous"),
        ("QMATRIX", Unsupported, 6, "quadratic"),
        ("ENDATA|NAME|QSECTION z", Unsupported, 8, "quadratic"),
    ] {
        assert_refused(&format!("ROWS| N z| G r|COLUMNS| x z 1|{rest}|ENDATA"), kind, line, cause);
    }
    assert_refused("NAME|ROWS| N z 2 1 1e-06 0|ENDATA", Unsupported, 3, "several objectives");
    assert_refused("NAME|ROWS| N z| L z|ENDATA", Malformed, 4, "twice");
    assert_refused("NAME|ROWS| N z|COLUMNS| x z 1|", Malformed, 6, "ENDATA");
    assert_refused("NAME|OBJSENSE|ROWS| N z|ENDATA", Malformed, 3, "MAX or MIN");
    let fixed = "ROWS| N  A B|COLUMNS|    X 1       A B                1,5|ENDATA";
    assert_refused(fixed, Malformed, 4, "comma");
}
