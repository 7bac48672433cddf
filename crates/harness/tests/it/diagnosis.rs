//! Ranges, extreme numbers, conflicts and runaway columns.

use std::path::Path;

use lpbench_exact::{Budget, ExactLp};
use lpbench_model::{
    Bounds, Format, Lp, Model, ReadOptions, Sense, Status, WriteOptions, read_model,
};
use lpbench_testkit::{needs, suite};
use serde_json::{Value, json};

use crate::models::MAXIMUM;
use crate::sandbox::{Output, Sandbox, list, with_model};

const SOLVERS: [&str; 3] = ["--solver simplex", "--solver ipm:presolve=off", "--exact"];

fn solve(model: &str, solver: &str) -> Value {
    with_model(model).lpbench(&format!("solve model --json {solver}")).exits(0).json()
}

#[test]
fn an_ordinary_model_has_ranges_and_no_warning() {
    let output = with_model(MAXIMUM).lpbench("solve model").exits(0);
    let ranges = "coefficients [1e0, 3e0], costs [2e0, 3e0], right-hand sides [1e0, 9e0]";
    assert_eq!(output.prints(ranges).stderr, "");
    let answer = solve(MAXIMUM, "");
    assert_eq!(answer["ranges"]["costs"], json!({"smallest": 2.0, "largest": 3.0}));
    assert!(answer["ranges"]["bounds"].is_null() && answer["extremes"] == json!([]));
}

#[test]
fn an_extreme_number_is_named() {
    let rows = "mix: x + 1e-31 y + 1e-20 z >= 1\n due: z <= 1700000000";
    let model = format!("Minimize\n x + 1e15 y\nSubject To\n {rows}\nBounds\n x <= 1e19\nEnd\n");
    let output = with_model(&model)
        .lpbench("solve model --json")
        .says("the coefficient 1e-31 of column `y` in row `mix` is very small, as is one more")
        .says("the cost 1e15 of column `y` is very large")
        .says("the bound 1e19 of column `x`")
        .says("the right-hand side 1.7e9 of row `due`");
    let stray = &output.json()["extremes"][0];
    assert!(stray["row"] == "mix" && stray["column"] == "y" && stray["count"] == 2, "{stray}");
}

#[test]
fn of_two_conflicts_one_is_named_and_nothing_else() {
    let rows = "a: x + y >= 5\n spare: x - y + z <= 9\n b: u + v <= 1\n c: u + v >= 2";
    let model = format!("Minimize\n z\nSubject To\n {rows}\nBounds\n x <= 2\n y <= 2\nEnd\n");
    let conflicts =
        [json!({"rows": ["a"], "columns": ["x", "y"]}), json!({"rows": ["b", "c"], "columns": []})];
    for solver in SOLVERS {
        let answer = solve(&model, solver);
        assert!(conflicts.contains(&answer["conflict"]), "{answer}");
    }
    let sandbox = with_model(&model);
    sandbox.write("answer", r#"{"status": "infeasible", "ray": [1, 0, -1, 1]}"#);
    assert!(conflicts.contains(&sandbox.lpbench("check model answer --json").json()["conflict"]));
    sandbox.write("answer", r#"{"status": "infeasible", "ray": [1, 0, 0, 0]}"#);
    sandbox.lpbench("check model answer").exits(0).prints("row `a`; bounds of columns `x`, `y`");
}

#[test]
fn contradictory_bounds_name_their_column_alone() {
    let model = "Minimize\n x\nSubject To\n a: x + y >= 9\nBounds\n x <= 1\n 3 <= y <= 2\nEnd\n";
    for solver in SOLVERS {
        assert_eq!(solve(model, solver)["conflict"], json!({"rows": [], "columns": ["y"]}));
    }
}

#[test]
fn a_long_conflict_is_cut_in_text_and_whole_in_json() {
    let chain: String = (0..30).map(|i| format!(" r{i}: x{} - x{i} >= 1\n", i + 1)).collect();
    let model = format!("Minimize\n x0\nSubject To\n{chain}Bounds\n x30 <= 29.5\nEnd\n");
    let output = with_model(&model).lpbench("solve model").exits(0);
    output.prints("`r9` and 20 more; bounds of columns `x0`, `x30`");
    assert_eq!(list(&solve(&model, "")["conflict"]["rows"]).len(), 30);
}

#[test]
fn only_the_columns_that_must_run_away_are_named() {
    let rows = "a: x - y <= 1\n b: idle - x <= 3\n c: held <= 4\n d: other + y >= 2";
    let model = format!("Maximize\n x + held\nSubject To\n {rows}\nEnd\n");
    for solver in SOLVERS {
        assert_eq!(solve(&model, solver)["runaway"], json!({"columns": ["x", "y"]}));
    }
    let sandbox = with_model(&model);
    sandbox
        .lpbench("solve model --solution answer")
        .exits(0)
        .prints("runaway     columns `x`, `y`");
    sandbox.lpbench("check model answer").exits(0).prints("runaway     columns `x`, `y`");
}

/// The status of the model with only the named rows and bounds, by the exact solver.
fn status_of_part(model: &Model, rows: &[Value], columns: &[Value]) -> Status {
    let keep = |bounds: &Bounds, names: &[String], kept: &[Value]| -> Bounds {
        let free = (f64::NEG_INFINITY, f64::INFINITY);
        let named = bounds.iter().zip(names);
        named.map(|(own, name)| if kept.iter().any(|k| k == name) { own } else { free }).collect()
    };
    let Model { lp, row_names, column_names, .. } = model;
    let rows = keep(lp.row_bounds(), row_names, rows);
    let columns = keep(lp.column_bounds(), column_names, columns);
    let cost = vec![0.0; lp.columns()];
    let part = Lp::new(Sense::Minimize, 0.0, cost, lp.matrix().clone(), rows, columns).unwrap();
    // Rows that are parallel in the file's decimals need not be so in doubles.
    let (mut text, mut options) = (Vec::new(), ReadOptions::default());
    WriteOptions::default().write(&Model::new("part", part), Format::Mps, &mut text).unwrap();
    options.keep_decimals = true;
    let part = ExactLp::as_written(&options.read(&text[..], "part").unwrap());
    lpbench_exact::solve(&part, &Budget::UNLIMITED).unwrap().solution().status
}

fn assert_conflict_is_irreducible(path: &Path, solver: &str) {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&format!("solve --json {solver}"));
    let answer = Output::of(command.arg(path)).exits(0).json();
    let [rows, columns] = ["rows", "columns"].map(|kind| list(&answer["conflict"][kind]));
    let (model, context) = (read_model(path).unwrap(), format!("{path:?} {solver}"));
    assert_eq!(status_of_part(&model, rows, columns), Status::Infeasible, "{context}");
    let without = |names: &[Value], k: usize| [&names[..k], &names[k + 1..]].concat();
    let fewer_rows = (0..rows.len()).map(|k| status_of_part(&model, &without(rows, k), columns));
    let fewer_bounds =
        (0..columns.len()).map(|k| status_of_part(&model, rows, &without(columns, k)));
    assert!(fewer_rows.chain(fewer_bounds).all(|status| status == Status::Optimal), "{context}");
}

#[needs("netlib-infeasible")]
#[test]
fn the_conflicts_of_chinnecks_small_lps_are_irreducible() {
    let names = ["bgdbg1", "bgprtr", "box1", "forest6", "galenet", "itest6", "woodinfe"];
    for instance in suite("netlib-infeasible").iter().filter(|i| names.contains(&&*i.name)) {
        SOLVERS.iter().for_each(|solver| assert_conflict_is_irreducible(&instance.path, solver));
    }
}

#[needs("netlib-infeasible")]
#[test]
fn a_conflict_among_nearly_dependent_rows_is_exactly_infeasible() {
    let instance = suite("netlib-infeasible").into_iter().find(|lp| lp.name == "vol1").unwrap();
    let sandbox = Sandbox::new();
    let answer = Output::of(sandbox.command("solve --json").arg(&instance.path)).exits(0).json();
    let [rows, columns] = ["rows", "columns"].map(|kind| list(&answer["conflict"][kind]));
    let model = read_model(&instance.path).unwrap();
    assert_eq!(status_of_part(&model, rows, columns), Status::Infeasible);
}
