//! The figures that a run records to explain its result, and the solver that acts on them.

use std::fmt::Write;

use serde_json::json;

use crate::models::{INFEASIBLE, MAXIMUM};
use crate::sandbox::{Sandbox, assert_near, list, with_model};

/// A cover of a random graph's nodes by its edges: short columns, and a factor that fills in.
fn edge_cover(nodes: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut objective, mut rows) = (String::new(), vec![String::new(); nodes]);
    for edge in 0..8 * nodes {
        let from = edge % nodes;
        write!(objective, " + {} e{edge}", random.u32(10..100)).unwrap();
        for node in [from, (from + random.usize(1..nodes)) % nodes] {
            write!(rows[node], " + e{edge}").unwrap();
        }
    }
    format!("min\n{objective}\nst\n{} >= 1\nend\n", rows.join(" >= 1\n"))
}

#[test]
fn a_run_records_the_factor_and_the_coefficients() {
    let sandbox = with_model(
        "min\n x + y + z\nst\n 0.5 x + y + 2 z >= 1\n x + 3 y - z >= 1\n 40 x + y + 5 z >= 3\nend\n",
    );
    sandbox.lpbench("run model --solvers simplex:presolve=off,ipm:presolve=off").exits(0);
    let results = sandbox.results();
    assert_eq!(results["instances"][0]["coefficient_range"], json!([0.5, 40.0]));
    // A full triangle of order 3 takes 3 + 1 multiply-adds.
    let of_ipm = &results["runs"][1]["statistics"];
    for (name, value) in [("system_nonzeros", 6.0), ("factor_nonzeros", 6.0), ("factor_flops", 8.0)]
    {
        assert_near(&of_ipm[name], value);
    }
    assert_near(&results["runs"][0]["statistics"]["basis_rows"], 3.0);
    let table = sandbox.read("reports/latest/table.csv");
    assert!(table.contains("objective,evidence,smallest_coefficient"), "{table}");
    assert!(table.contains(",exact,0.5,40,"), "{table}");
    assert!(sandbox.read("reports/latest/index.html").contains("Why the winner won"));
}

#[test]
fn auto_takes_the_simplex_method_where_short_columns_give_a_dear_factor() {
    let sandbox = Sandbox::new();
    sandbox.write("lps/dear.lp", edge_cover(2000));
    sandbox.write("lps/cheap.lp", edge_cover(60));
    sandbox.lpbench("run lps --solvers auto,ipm --repeats 1 --proof-budget 0").exits(0);
    let results = sandbox.results();
    let runs = list(&results["runs"]);
    assert!(runs.iter().all(|run| run["verified"] == true));
    let [dear, _, cheap, by_ipm] = runs else { panic!("{runs:?}") };
    assert_near(&dear["statistics"]["chose_simplex"], 1.0);
    assert!(dear["phases"]["ordering"]["work"].as_u64() > Some(0), "the choice is on the clock");
    assert_near(&cheap["statistics"]["chose_simplex"], 0.0);
    assert_eq!(cheap["work"], by_ipm["work"], "the interior point goes on from the ordering");
}

#[test]
fn auto_gives_every_kind_of_answer() {
    let unbounded = "max\n x + y\nst\n x - y <= 1\n y - 2 x <= 1\nend\n";
    for (model, status) in
        [(MAXIMUM, "optimal"), (INFEASIBLE, "infeasible"), (unbounded, "unbounded")]
    {
        for solver in ["auto", "auto:presolve=off"] {
            let command = format!("solve model --json --solver {solver}");
            let answer = with_model(model).lpbench(&command).exits(0).json();
            assert_eq!((&answer["status"], &answer["verified"]), (&json!(status), &json!(true)));
        }
    }
}
