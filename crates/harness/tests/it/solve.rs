//! `lpbench solve`.

use crate::models::{BROKEN, INFEASIBLE, MAXIMUM, UNBOUNDED};
use crate::sandbox::{assert_near, list, with_model};

#[test]
fn the_json_holds_the_whole_answer() {
    let sandbox = with_model(MAXIMUM);
    for solver in ["simplex", "ipm", "simplex:seed=7:presolve=off", "ipm:presolve=off"] {
        let answer =
            sandbox.lpbench(&format!("solve model --json --solver {solver}")).exits(0).json();
        assert_eq!((&answer["status"], &answer["verified"]), (&"optimal".into(), &true.into()));
        assert_near(&answer["objective"], 21.0);
        for (name, expected) in [("x", &[3.0, 1.0][..]), ("y", &[1.0, 0.0, 1.0]), ("ray", &[])] {
            assert_eq!(list(&answer[name]).len(), expected.len());
            list(&answer[name]).iter().zip(expected).for_each(|(found, &e)| assert_near(found, e));
        }
        let phases = answer["phases"].as_object().unwrap().values();
        let work: u64 = phases.map(|phase| phase["work"].as_u64().unwrap()).sum();
        assert!(work > 0 && answer["work"] == work);
        assert!(answer["seconds"].as_f64().unwrap() > 0.0 && answer["iterations"].is_u64());
    }
    assert_eq!(sandbox.names_in("tmp"), [""; 0], "the scratch folder is removed");
}

#[test]
fn the_text_is_for_a_person() {
    let text = with_model(MAXIMUM).lpbench("solve model").exits(0).stdout;
    assert!(text.contains("optimal (verified)") && text.contains("objective   21"), "{text}");
}

#[test]
fn the_solution_has_names_values_duals_and_reduced_costs() {
    let sandbox = with_model(&MAXIMUM.replace("RHS\n", " z profit 1 a 3\nRHS\n"));
    let text = sandbox.lpbench("solve model --solution -").exits(0).stdout;
    sandbox.lpbench("solve model --solution answer.csv").exits(0).prints("x = 3, y = 1, z = 0");
    for text in [text, sandbox.read("answer.csv").replace(',', " ")] {
        let lines: Vec<Vec<_>> =
            text.lines().map(|line| line.split_whitespace().collect()).collect();
        assert!(lines.contains(&vec!["status", "optimal"]), "{text}");
        for (start, numbers) in [
            (["column", "x"], [3.0, 0.0]),
            (["column", "z"], [0.0, -2.0]),
            (["row", "a"], [4.0, 1.0]),
            (["row", "b"], [6.0, 0.0]),
        ] {
            let line = lines.iter().find(|line| line.starts_with(&start)).unwrap();
            (0..2).for_each(|k| assert_near(&line[2 + k].parse().unwrap(), numbers[k]));
        }
    }
    sandbox.lpbench("solve model --solution answer.json").exits(0);
    let answer = sandbox.json("answer.json");
    assert!(answer["column_names"][2] == "z" && answer["row_names"][1] == "b");
    assert_near(&answer["reduced_costs"][2], -2.0);
    assert_near(&answer["activities"][1], 6.0);
}

#[test]
fn a_solution_goes_through_a_link_and_leaves_it_one() {
    let sandbox = with_model(MAXIMUM);
    sandbox.write("kept/answer", "old");
    std::os::unix::fs::symlink("kept/answer", sandbox.path("link")).unwrap();
    sandbox.lpbench("solve model --solution link").exits(0);
    assert!(sandbox.path("link").is_symlink() && sandbox.read("kept/answer").contains("optimal"));
    assert_eq!(sandbox.names_in("kept"), ["answer"]);
}

#[test]
fn a_verified_ray_is_an_answer() {
    for (model, status, length) in [(INFEASIBLE, "infeasible", 3), (UNBOUNDED, "unbounded", 2)] {
        for solver in ["simplex", "ipm"] {
            let arguments = format!("solve model --json --solver {solver}");
            let answer = with_model(model).lpbench(&arguments).exits(0).json();
            assert_eq!(answer["status"], status);
            assert_eq!(list(&answer["ray"]).len(), length);
            assert!(answer["objective"].is_null());
        }
    }
}

#[test]
fn the_trace_has_a_record_for_each_iteration() {
    let sandbox = with_model(MAXIMUM);
    for (solver, movement) in [("simplex", "pivot"), ("ipm", "step")] {
        let arguments = format!("solve model --trace --solver {solver}:presolve=off");
        let answer = sandbox.lpbench(&format!("{arguments} --json")).exits(0).json();
        let trace = list(&answer["trace"]);
        let numbers = trace.iter().map(|record| record["iteration"].as_u64().unwrap());
        let iterations = answer["iterations"].as_u64().unwrap();
        assert!(iterations > 0 && numbers.filter(|&k| k > 0).eq(1..=iterations), "{trace:?}");
        for record in trace {
            assert!(["mu", "gap", "x"].iter().all(|&field| !record[field].is_null()), "{record}");
            assert_eq!(record[movement].is_null(), record["iteration"] == 0, "{record}");
        }
        assert!(sandbox.lpbench(&arguments).exits(0).stdout.lines().count() > trace.len() + 5);
    }
}

#[test]
fn the_time_limit_leaves_the_last_iterate() {
    let arguments = "solve model --json --solver ipm:presolve=off --time-limit 1e-9";
    let answer = with_model(MAXIMUM).lpbench(arguments).exits(1).json();
    assert_eq!((&answer["status"], &answer["verified"]), (&"time_limit".into(), &false.into()));
    assert!(answer["objective"].is_f64());
}

#[test]
fn bad_input_exits_with_2_and_says_why() {
    let sandbox = with_model(MAXIMUM);
    sandbox.write("broken.mps", BROKEN);
    sandbox.lpbench("solve broken.mps").exits(2).says("broken.mps").says("4").says("COLUMS");
    for (arguments, words) in [
        ("missing.mps", "missing.mps"),
        ("model --solver simplx", "did you mean `simplex`?"),
        ("model --solver ipm:presolv=off", "did you mean `presolve`?"),
        ("model --solver ipm:presolve=maybe", "expected presolve=on|off"),
        ("model --solver ipm:presolve", "expected key=value"),
        ("model --solver simplex:seed=-1", "expected seed=N"),
        ("model --solver simplex:seed=1:seed=2", "given twice"),
        ("model --solver ipm:presolv", "did you mean `presolve`?"),
        ("model --jsn", "--json"),
        ("model --solution model", "is the model itself"),
        ("model --solution nowhere/answer.txt", "cannot write to nowhere/answer.txt"),
        ("tmp", "is a folder"),
        ("model --time-limit soon", "such as 90, 90s or 10m"),
        ("model --threads 0", "above zero"),
    ] {
        assert_eq!(sandbox.lpbench(&format!("solve {arguments}")).exits(2).says(words).stdout, "");
    }
}
