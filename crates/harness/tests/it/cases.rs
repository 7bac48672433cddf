//! The small files that trip readers and solvers up, through the binary.

use lpbench_testkit::{Expected, cases};

use crate::sandbox::{Output, Sandbox, assert_near};

/// The answer of `solver` on every case is right, and `check` accepts the solution file.
fn gives_every_outcome(solver: &str) {
    let sandbox = Sandbox::new();
    assert_eq!(cases().len(), 52);
    for (case, form) in cases().iter().zip(["txt", "csv", "json"].iter().cycle()) {
        let solve = format!("solve --json --solver {solver} --solution answer.{form}");
        let output = Output::of(sandbox.command(&solve).arg(&case.path));
        let status = match case.expected {
            Expected::Error { line } => {
                let output = output.exits(2).says(&format!("{}: line {line}: ", case.name));
                assert_eq!(output.stdout, "");
                continue;
            }
            Expected::Optimal(_) => "optimal",
            Expected::Infeasible => "infeasible",
            Expected::Unbounded => "unbounded",
        };
        let answer = output.exits(0).json();
        assert!(
            answer["status"] == status && answer["verified"] == true,
            "{}: {answer}",
            case.name
        );
        if let Expected::Optimal(objective) = case.expected {
            assert_near(&answer["objective"], objective);
        }
        let check =
            Output::of(sandbox.command("check").arg(&case.path).arg(format!("answer.{form}")));
        check.exits(0).prints(&format!("{status} (verified)"));
    }
}

#[test]
fn the_simplex_method_gives_every_outcome() {
    gives_every_outcome("simplex");
}

#[test]
fn the_interior_point_method_gives_every_outcome() {
    gives_every_outcome("ipm");
}
