//! Real programs that join by a command line: glpsol, clp, lp_solve and HiGHS.

use lpbench_testkit::needs;

use crate::models::{INFEASIBLE, MAXIMUM, MINIMUM, UNBOUNDED, maximised};
use crate::sandbox::{Sandbox, assert_near, list, with_model};

/// With a free row, an empty row, an empty column, and a column that must be negative.
const ODD: &str = "\
Maximize
 2 x + y + 0 idle - 7
Subject To
 loose: x + y >= -1e30
 empty: 0 x >= -1
 a: -4 <= y - x <= 5
Bounds
 -inf <= x <= -3
 y free
End
";
const CROSSED: &str = "Minimize\n x + y\nSubject To\n a: x + y >= -9\nBounds\n 0 <= x <= -3\nEnd\n";
const RUNAWAY: &str = "Minimize\n x - idle\nSubject To\n a: x >= 1\nEnd\n";
const NO_ROWS: &str = "Maximize\n 2 x + 1\nSubject To\nBounds\n x <= 4\nEnd\n";
const LP_SOLVE_PRINTING: &str = "command = ['lp_solve', '-fmps', '{model}', '-S3']";

/// `solver` may be `mine.toml`, which holds `definition`.
fn check(sandbox: &Sandbox, solver: &str, definition: &str, gives_duals: bool) {
    let models = [
        ("maximum.mps", MAXIMUM, "optimal", Some(21.0)),
        ("minimum.mps", MINIMUM, "optimal", Some(3.5)),
        ("odd.lp", ODD, "optimal", Some(-11.0)),
        ("no-rows.lp", NO_ROWS, "optimal", Some(9.0)),
        ("infeasible.mps", INFEASIBLE, "infeasible", None),
        ("infeasible-maximum.mps", &maximised(INFEASIBLE), "infeasible", None),
        ("crossed.lp", CROSSED, "infeasible", None),
        ("unbounded.mps", UNBOUNDED, "unbounded", None),
        ("runaway.lp", RUNAWAY, "unbounded", None),
    ];
    models.iter().for_each(|(name, text, ..)| sandbox.write(&format!("lps/{name}"), text));
    sandbox.write("mine.toml", definition);
    sandbox.lpbench(&format!("run lps --repeats 1 --solvers {solver}")).exits(0);

    let results = sandbox.results();
    assert_eq!(list(&results["runs"]).len(), models.len());
    for (name, _, status, optimum) in models {
        let name = name.split_once('.').unwrap().0;
        let run = list(&results["runs"]).iter().find(|run| run["instance"] == name).unwrap();
        assert!(run["status"] == status && run["verified"] == true, "{run}");
        assert_eq!(run["whole_process"], true, "{run}");
        let has_own_proof = optimum.is_some() && (gives_duals || name == "no-rows");
        assert_eq!(run["proof"] == "lpbench", !has_own_proof, "{run}");
        optimum.inspect(|&optimum| assert_near(&run["objective"], optimum));
    }
    let start_up = &results["environment"]["start_up_seconds"][solver.trim_end_matches(".toml")];
    assert!(start_up.as_f64().unwrap() > 0.0);
}

#[needs("glpsol")]
#[test]
fn glpsol() {
    check(&Sandbox::new(), "glpsol", "", true);
    let one_line = r#"command = ["glpsol", "--freemps", "{model}", "-w", "{solution}"]"#;
    check(&Sandbox::new(), "mine.toml", one_line, true);
}

#[needs("glpsol")]
#[test]
fn glpsol_with_the_lp_format_and_a_time_limit() {
    let definition = "model_format = 'lp'\n\
        command = ['glpsol', '--lp', '{model}', '--tmlim', '{time_limit}', '-w', '{solution}']";
    check(&Sandbox::new(), "mine.toml", definition, true);
}

#[needs("clp")]
#[test]
fn clp() {
    check(&Sandbox::new(), "clp-program", "", true);
    let as_text = "command = ['clp', '{model}', '-solve', '-solution', '{solution}']";
    check(&Sandbox::new(), "mine.toml", as_text, false);
}

#[needs("lp_solve")]
#[test]
fn lp_solve() {
    check(&Sandbox::new(), "lp_solve", "", true);
    check(&Sandbox::new(), "mine.toml", LP_SOLVE_PRINTING, false);
}

#[needs("highspy")]
#[test]
fn highs_through_a_script() {
    let sandbox = Sandbox::new();
    let script = "import sys, highspy\nh = highspy.Highs()\nh.readModel(sys.argv[1])\nh.run()\n\
                  h.writeSolution(sys.argv[2], 0)";
    sandbox.write("mine.py", script);
    check(&sandbox, "mine.toml", "command = ['python3', 'mine.py', '{model}', '{solution}']", true);
}

#[needs("lp_solve", "clp")]
#[test]
fn check_reads_their_forms_too() {
    let sandbox = with_model(&MINIMUM.replace(" rhs cost 5 a 4", " rhs a 4"));
    sandbox.write("printed", sandbox.other("lp_solve", "-fmps model -S4").stdout);
    sandbox.lpbench("check model printed").exits(0).prints("lp_solve");
    sandbox.lpbench("convert model model.mps").exits(0);
    sandbox.other("clp", "model.mps -solve -saveSolution saved");
    sandbox.lpbench("check model saved").exits(0).prints("CLP binary");
}

#[needs("lp_solve")]
#[test]
fn an_answer_with_too_few_digits_is_not_verified_and_says_so() {
    let sandbox = with_model("Minimize\n x\nSubject To\n a: 3 x >= 4\nEnd\n");
    sandbox.write("mine.toml", LP_SOLVE_PRINTING);
    sandbox.lpbench("solve model --solver mine.toml").exits(1).prints("rounds its numbers");
    sandbox.lpbench("solve model --solver lp_solve").exits(0);
}

#[test]
fn a_basis_that_is_not_optimal_is_not_improved() {
    let sandbox = with_model("Maximize\n x + y\nSubject To\n a: x + 2 y <= 4\nEnd\n");
    sandbox.write("mine.sh", "printf 'NAME\\nENDATA\\n' > \"$2\"");
    sandbox.write("mine.toml", "command = ['sh', 'mine.sh', '{model}', '{solution}']");
    let answer = sandbox.lpbench("solve model --solver mine.toml --json").exits(1).json();
    assert!(answer["status"] == "optimal" && answer["verified"] == false, "{answer}");
    assert_near(&answer["objective"], 0.0);
}
