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

#[test]
fn a_definition_may_be_saved_in_any_encoding_and_its_version_is_the_number() {
    let text = "description = 'Löser\u{A0}eins'\r\ncommand = ['false']\r\n\
                version = ['sh', '-c', 'echo With METIS 5.2.1; echo 1.16.0']\r\n";
    let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let sandbox = Sandbox::new();
    sandbox.write("model.mps", MAXIMUM);
    for (name, bytes) in [
        ("a.TOML", format!("\u{FEFF}{text}").into_bytes()),
        ("b.toml", utf_16(&format!("\u{FEFF}{text}"))),
        ("c.Toml", text.chars().map(|character| character as u8).collect()),
        ("d.toml", text.replace("command =", "command\u{A0}=").into_bytes()),
        ("._a.toml", vec![0, 5, 22, 7]),
    ] {
        sandbox.write(&format!("config/lpbench/peers/{name}"), bytes);
    }
    sandbox
        .lpbench("run model.mps --repeats 1 --solvers config/lpbench/peers/a.TOML,b,c,d")
        .exits(0);
    for name in ["a", "b", "c", "d"] {
        assert_eq!(sandbox.results()["environment"]["versions"][name], "1.16.0");
    }
    assert_eq!(sandbox.lpbench("list").stdout.matches("Löser\u{A0}eins").count(), 3);

    sandbox.write("copy.json", utf_16(&sandbox.read("reports/latest/results.json")));
    sandbox.lpbench("report copy.json --out again").exits(0);
    assert_eq!(sandbox.json("again/results.json")["runs"], sandbox.results()["runs"]);
}
