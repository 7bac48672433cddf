//! `lpbench check`, mostly on `MAXIMUM`: 21 at (3, 1), with the duals (1, 0, 1).

use lpbench_testkit::{needs, solutions};
use serde_json::json;

use crate::models::{INFEASIBLE, MAXIMUM, UNBOUNDED};
use crate::sandbox::{Output, Sandbox};

/// Checks `solution`, in which `|` ends a line.
fn check_on(model: &str, solution: &str, more: &str) -> Output {
    let sandbox = Sandbox::new();
    sandbox.write("model.mps", model);
    sandbox.write("answer", solution.replace('|', "\n"));
    sandbox.write("duals", "a 1\nc 1\n");
    sandbox.lpbench(&format!("check model.mps answer {more}"))
}

fn check(solution: &str, more: &str) -> Output {
    check_on(MAXIMUM, solution, more)
}

const HIGHS: &str = "Model status|Optimal||# Primal solution values|Feasible|Objective 21|\
    # Columns 2|x 3|y 1|# Rows 3|a 4|b 6|c 7||# Dual solution values|Feasible|\
    # Columns 2|x 0|y 0|# Rows 3|a 1|b 0|c 1||# Basis|HiGHS_basis_file v2|Valid|# Columns 2|x 1|y 1";
const CLP: &str = "Optimal - objective value 21|0 a 4 1|1 b 6 -0|2 c 7 1|0 x 3 0|1 y 1 0";
const GLPK: &str =
    "c Rows: 3|s bas 3 2 f f 21|i 1 u 4 1|i 2 b 6 0|i 3 u 7 1|j 1 b 3 0|j 2 b 1 0|e o f";

#[test]
fn forms_with_duals_show_optimality() {
    for solution in [
        HIGHS,
        CLP,
        GLPK,
        "s ipt 3 2 o 21|i 1 4 1|i 2 6 0|i 3 7 1|j 1 3 0|j 2 1 0",
        "Columns|Index Status|0 BS 0 inf 3 0 x|1 BS 0 inf 1 0 y|Rows|0 UB 1 4 4 1 a|2 UB 1 7 7 1 c",
        r#"{"status": "optimal", "x": [3, 1], "y": [1, 0, 1]}"#,
        r#"{"x": {"y": 1, "x": 3}, "y": {"c": 1, "a": 1}}"#,
        r#"{"column_names": ["y", "x"], "x": [1, 3], "y": [1, 0, 1]}"#,
        "\"kind\";\"name\";\"value\";\"dual\"|column;x;3;|column;y;1;|row;a;;1|;;;|row;c;;1",
    ] {
        check(solution, "").exits(0).prints("shown       x is feasible; x is optimal");
    }
}

#[test]
fn forms_without_duals_show_only_feasibility() {
    for solution in [
        "x 3|y 1",
        "\u{FEFF}x = 3 \r|y=1e0\r|",
        "name,value|\"x\",3|\"y\",\"1\"",
        "x:\t3|y;1|profit 21",
        "sep=;|;Value;Variable;Reduced cost|0;3;x;0|1;1;y;0|;21;Objective;",
        "x,3,|y,1,",
        "status optimal|column x 3 -|column y 1 -",
        "3|1",
        "# Solution for model maximum|# Objective value = 21|x 3|y 1",
        "=obj= 21|x 3|y 1",
        "solution status: optimal solution found|objective value: 21|x 3 (obj:3)|y 1 (obj:2)",
        "Optimal - objective value 21|0 x 3 0|1 y 1 0",
        "Model status|Optimal|# Primal solution values|Feasible|# Columns -2 sparse|x 3 0|y 1 1",
        "s mip 3 2 o 21|i 1 4|j 1 3|j 2 1",
        r#"{"x": 3, "y": 1}"#,
        "[3, 1]",
    ] {
        let finding = check(solution, "--json").exits(1).json();
        assert_eq!(finding["proved"], json!(["x is feasible"]), "{solution}");
        assert_eq!(finding["not_proved"], json!(["x is optimal"]));
        assert!(finding["objective"] == 21.0 && finding["dual_error"].is_null(), "{finding}");
    }
    check("x 3|y 1", "").prints("the file has no duals");
    check("x 3|y 1", "--feasible").exits(0).prints("not shown   x is optimal");
    check("x 3|y 1", "--duals duals").exits(0).prints("no dual for the row `b`: taken as 0");
    check("x 3|y 1", "--complete").exits(0).prints("x is optimal");
}

#[test]
fn a_wrong_answer_is_rejected_at_its_worst_place() {
    check("x 3|y 1.5", "--feasible").exits(1).prints("row `a`: 4.5 is above its bound 4");
    check("x -1|y 3", "").exits(1).prints("column `x`: -1 is below its bound 0").prints("nothing");
    let finding = check("x 0|y 3.2", "--json").exits(1).json();
    assert_eq!(finding["worst"], json!({"kind": "row", "index": 1, "name": "b"}));

    check("x 2|y 2", "--complete").exits(1).prints("the gap is").prints("worst at row `c`");
    check("x 3", "--complete").exits(1).prints("no value for the column `y`");
    check("objective 22|x 3|y 1", "--feasible").exits(1).prints("the file says 22");
    check(&HIGHS.replace("Objective 21", "Objective 22"), "").exits(1).prints("claimed objective");
    check(&HIGHS.replace("a 1|", "a 0|"), "").exits(1).prints("the dual error is");
    check(&HIGHS.replace("Optimal", "Time limit reached"), "").exits(1).prints("claims nothing");

    let mirrored = r#"{"x": [3, 1], "y": [-1, 0, -1]}"#;
    check(mirrored, "").exits(1).prints("--negate-duals");
    check(mirrored, "--negate-duals").exits(0);
}

#[test]
fn a_status_alone_shows_nothing() {
    for (model, status) in [(INFEASIBLE, "Infeasible"), (UNBOUNDED, "Unbounded")] {
        let solution = format!("Model status|{status}|# Primal solution values|None");
        check_on(model, &solution, "").exits(1).prints("the file has no ray");
        check_on(model, &solution, "--complete").exits(0);
        check(&solution, "--complete").exits(1).prints("whose optimum is 21");
    }
    check_on(INFEASIBLE, r#"{"status": "infeasible", "ray": [1, 1, -1]}"#, "").exits(0);
    check(r#"{"status": "infeasible", "ray": [1, 0, 0]}"#, "").exits(1);
    check_on(UNBOUNDED, "x 1|y 1", "--complete").exits(1).prints("finds the LP unbounded");
}

#[test]
fn a_faulty_solution_is_refused_with_its_line() {
    for (solution, words) in [
        ("", "empty"),
        ("# nothing", "no name with a value"),
        ("x 3|yy 1", "line 2: unknown column `yy`; did you mean `y`?"),
        ("x 3|x 3", "line 2: the column `x` is given twice"),
        ("x 3,0", "line 1: the comma in `3,0` is ambiguous"),
        ("x,3,0", "line 1: the comma in `3,0` is ambiguous"),
        ("name,value|y,1|x,3,5", "line 3: there are more fields than titles"),
        ("x 3 0", "line 1: `3 0` is not a number"),
        ("x nan", "line 1: `nan` is not finite"),
        ("x 3|y", "line 2: the value is missing"),
        ("x 3|a 4", "line 2: `a` is a row"),
        ("3|1|0", "3 numbers for the model's 2 columns"),
        (r#"{"x": [3, null]}"#, "in `x`: `null` is not a number"),
        (&HIGHS[..HIGHS.find("y 1").unwrap()], "cut short"),
        ("s bas 3 2 f f 21|j 9 b 3 0", "line 2: the model has only 2 columns"),
        ("Problem: maximum|Rows: 3", "glpsol -w"),
    ] {
        assert_eq!(check(solution, "").exits(2).says("answer: ").says(words).stdout, "");
    }
}

#[test]
fn other_solvers_files_get_their_exit_codes() {
    let sandbox = Sandbox::new();
    assert_eq!(solutions().len(), 5);
    for claim in solutions() {
        let check = |more| Output::of(sandbox.command(more).arg(&claim.model).arg(&claim.solution));
        let output = check("check").exits(claim.exit_code);
        match claim.solution.file_name().unwrap().to_str().unwrap() {
            "infeasible.scip.sol" => check("check --complete").exits(0),
            "infeasible.scip_no_status.sol" => {
                check("check --complete").exits(1).prints("claims nothing")
            }
            "objective_constant.glpsol.sol" => output.prints("objective   49").prints("other sign"),
            _ => output.prints("objective   28"),
        };
    }
}

#[test]
fn only_glpk_is_excused_the_sign_of_the_constant_and_nothing_else() {
    check(&GLPK.replace("f f 21", "f f 1"), "").exits(0).prints("is 1 and not 21");
    check(&GLPK.replace("f f 21", "f f 11"), "").exits(1).prints("claimed objective");
    check(&GLPK.replace("f f 21", "f f -1").replace("j 2 b 1", "j 2 b 0"), "").exits(1);
    check(&HIGHS.replace("Objective 21", "Objective 1"), "").exits(1).prints("claimed objective");
}

/// Checks the `files` that `solve` has a peer write for `model.lp`.
fn check_files_of_peer(files: &[&str], solve: impl Fn(&Sandbox) -> Output) {
    let sandbox = Sandbox::new();
    sandbox.write("model.mps", MAXIMUM);
    sandbox.lpbench("convert model.mps model.lp").exits(0);
    solve(&sandbox);
    for file in files {
        sandbox.lpbench_from(file, "check model.lp -").exits(0).prints("objective   21");
    }
}

#[needs("glpsol")]
#[test]
fn what_glpk_writes_is_read() {
    check_files_of_peer(&["out"], |sandbox| sandbox.other("glpsol", "--lp model.lp -w out"));
}

#[needs("clp")]
#[test]
fn what_clp_writes_is_read() {
    let arguments = "model.lp -solve -printingOptions all -solution out";
    check_files_of_peer(&["out"], |sandbox| sandbox.other("clp", arguments));
}

#[needs("highspy")]
#[test]
fn what_highs_writes_is_read() {
    let write = "h.writeSolution('raw', 0)\nh.writeSolution('table', 1)";
    for options in ["", "h.setOptionValue('ranging', 'on')\n"] {
        let script = format!("{options}{write}");
        check_files_of_peer(&["raw", "table"], |sandbox| sandbox.highs("model.lp", &script));
    }
}
