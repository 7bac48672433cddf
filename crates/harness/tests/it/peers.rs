//! The shipped adapters: signs, constants, ranges, statuses and rays, as the verifier sees them.

use lpbench_testkit::needs;

use crate::models::{INFEASIBLE, MAXIMUM, MINIMUM, UNBOUNDED, maximised};
use crate::sandbox::{Sandbox, assert_near, list};

fn check(peer: &str) {
    let sandbox = Sandbox::new();
    let rising = maximised(&UNBOUNDED.replace("cost -2", "cost 2").replace("cost 1", "cost -1"));
    let hopeless = INFEASIBLE.replace("RHS\n", " w cost -1\nRHS\n");
    let models = [
        ("maximum", MAXIMUM, "optimal", Some(21.0)),
        ("minimum", MINIMUM, "optimal", Some(3.5)),
        ("infeasible", INFEASIBLE, "infeasible", None),
        ("infeasible-maximum", &maximised(INFEASIBLE), "infeasible", None),
        ("infeasible-with-ray", &hopeless, "infeasible", None),
        ("unbounded", UNBOUNDED, "unbounded", None),
        ("unbounded-maximum", &rising, "unbounded", None),
    ];
    models.iter().for_each(|(name, text, ..)| sandbox.write(&format!("lps/{name}.mps"), text));

    let arguments = format!("run lps --repeats 1 --solvers {peer},{peer}:presolve=off");
    sandbox.lpbench(&arguments).exits(0);
    let results = sandbox.results();
    let version = results["environment"]["versions"][peer].as_str().unwrap();
    assert!(version.split('.').all(|part| part.parse::<u32>().is_ok()), "{version}");
    assert_eq!(list(&results["runs"]).len(), 2 * models.len());
    for run in list(&results["runs"]) {
        let (.., status, optimum) = models.iter().find(|model| run["instance"] == model.0).unwrap();
        assert!(run["status"] == *status && run["verified"] == true, "{run}");
        assert!(run["seconds"].as_f64().unwrap() > 0.0, "{run}");
        if let Some(optimum) = optimum {
            assert_near(&run["objective"], *optimum);
        }
    }
}

#[needs("highspy")]
#[test]
fn highs_simplex() {
    check("highs-simplex");
}

#[needs("highspy")]
#[test]
fn highs_ipm() {
    check("highs-ipm");
}

#[needs("highspy_extras")]
#[test]
fn highs_hipo() {
    check("highs-hipo");
}

#[needs("clp")]
#[test]
fn clp() {
    check("clp");
}

#[needs("glpsol")]
#[test]
fn glpk() {
    check("glpk");
}

#[test]
fn clarabel() {
    check("clarabel");
}
