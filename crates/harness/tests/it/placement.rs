//! Pinning, reruns alone, and the scaling preset.

use crate::sandbox::{Sandbox, list};

const SMALL: &str = "run --suite generated --instances dense-20,transport-10,staircase-10";

#[test]
#[cfg(target_os = "linux")]
fn a_solver_runs_on_the_processors_that_its_run_names() {
    let sandbox = Sandbox::new();
    let script = "grep Cpus_allowed_list /proc/self/status; exit 1";
    sandbox.write("where.toml", format!("command = ['sh', '-c', '{script}']\n"));
    sandbox.lpbench(&format!("{SMALL} --solvers ./where.toml --repeats 1")).exits(0);
    let results = sandbox.results();
    assert_eq!(list(&results["runs"]).len(), 3);
    for run in list(&results["runs"]) {
        let seen = run["reason"].as_str().unwrap().split_whitespace().last().unwrap();
        let named: Vec<_> = list(&run["cpus"]).iter().map(ToString::to_string).collect();
        let ends: Vec<_> = seen.split([',', '-']).map(str::to_owned).collect();
        assert_eq!((ends.first(), ends.last()), (named.first(), named.last()));
        assert!(run["load"].is_number());
    }
}

#[test]
fn too_few_cores_are_told_and_reruns_stay_apart_from_the_runs() {
    let sandbox = Sandbox::new();
    sandbox.lpbench(&format!("{SMALL} --jobs 5000 --repeats 1")).exits(0).prints("not pinned");
    let results = sandbox.results();
    assert_eq!(list(&results["runs"]).len(), 6);
    assert!(list(&results["runs"]).iter().all(|run| run["cpus"].is_null()));
    assert!(!list(&results["environment"]["alone"]).is_empty());
    assert!(sandbox.read("reports/latest/report.md").contains("times as long as alone"));

    sandbox.lpbench(&format!("{SMALL} --jobs 1 --repeats 1 --out one")).exits(0);
    assert!(sandbox.json("one/results.json")["environment"]["alone"].is_null());
}

#[test]
fn a_run_times_the_calibration_workload_that_a_comparison_reads() {
    let sandbox = Sandbox::new();
    sandbox.lpbench(&format!("{SMALL} --repeats 1 --out one")).exits(0);
    for run in list(&sandbox.json("one/results.json")["runs"]) {
        assert_eq!(run["calibration"]["version"], "1");
    }
    let compare = "compare one/results.json one/results.json --out verdict";
    sandbox.lpbench(compare).exits(0).prints("The machine drifted by +0.0%");
    assert_eq!(sandbox.json("verdict/comparison.json")["drift"]["ratio"], 1.0);
}

#[test]
fn the_scaling_preset_gives_each_family_a_verdict() {
    let sandbox = Sandbox::new();
    let arguments = "run --preset scaling --instances dense-10,dense-20,transport-8";
    sandbox.lpbench(arguments).exits(0).prints("\ndense: ").prints("\ntransport: ");
    assert_eq!(sandbox.read("reports/latest/scaling.csv").lines().count(), 5);
}
