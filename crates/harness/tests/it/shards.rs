//! Shards and their merge. `.ci/slurm` tests `--slurm` on a real Slurm.

use serde_json::Value;

use crate::models::MAXIMUM;
use crate::sandbox::{Output, Sandbox, list};

const RUN: &str = "run --suite generated --repeats 1 \
                   --instances transport-10,staircase-10,dense-20,degenerate-50,klee-minty-5";

fn solves(results: &Value) -> Vec<String> {
    let fields = |run: &Value| ["instance", "solver", "status", "work"].map(|f| run[f].to_string());
    let mut solves: Vec<_> = list(&results["runs"]).iter().map(|r| fields(r).join(" ")).collect();
    solves.sort();
    solves
}

fn notices(sandbox: &Sandbox, folder: &str) -> String {
    sandbox.json(&format!("{folder}/results.json"))["settings"]["notices"].to_string()
}

#[test]
fn shards_merge_into_the_whole_run_and_say_what_is_amiss() {
    let sandbox = Sandbox::new();
    sandbox.lpbench(RUN).exits(0);
    for shard in 1..=3 {
        sandbox.lpbench(&format!("{RUN} --shard {shard}/3")).exits(0);
    }
    let [one, two, three] = [1, 2, 3].map(|shard| format!("reports/shard-{shard}-of-3"));
    assert!(notices(&sandbox, &two).contains("Of 3 shards with 5 LPs, shards 1, 3 are missing"));

    sandbox.lpbench(&format!("report {one} {three}/results.json --out most")).exits(0);
    assert!(notices(&sandbox, "most").contains("shard 2 is missing"));
    sandbox.lpbench(&format!("report most {two} --out all")).exits(0);
    assert_eq!(solves(&sandbox.json("all/results.json")), solves(&sandbox.results()));
    let said = notices(&sandbox, "all");
    assert!(!said.contains("gap") && !said.contains("overlap"), "{said}");

    sandbox.lpbench(&format!("report all {two} --out twice")).exits(0);
    assert!(notices(&sandbox, "twice").contains("Shard 2/3 is in several files"));
    sandbox.lpbench(&format!("{RUN} --shard 1/2 --out other")).exits(0);
    sandbox.lpbench(&format!("report {two} other --out mixed")).exits(0);
    assert!(notices(&sandbox, "mixed").contains("different splits"));
}

#[test]
fn the_split_ignores_the_order_of_the_files_and_may_leave_a_shard_empty() {
    let sandbox = Sandbox::new();
    sandbox.write("a.mps", MAXIMUM);
    sandbox.write("b.mps", MAXIMUM);
    for (shard, files, solved) in
        [(1, "a.mps b.mps", 6), (2, "b.mps a.mps", 6), (3, "a.mps b.mps", 0)]
    {
        sandbox.lpbench(&format!("run {files} --shard {shard}/3 --out {shard}")).exits(0);
        assert_eq!(solves(&sandbox.json(&format!("{shard}/results.json"))).len(), solved);
    }
    sandbox.lpbench("report 3 2 1 --out all").exits(0);
    assert_eq!(list(&sandbox.json("all/results.json")["instances"]).len(), 2);
    let said = notices(&sandbox, "all");
    assert!(!said.contains("gap") && !said.contains("merged"), "{said}");
}

#[test]
fn bad_arguments_are_named() {
    let sandbox = Sandbox::new();
    for shard in ["0/3", "4/3", "1/0", "2", "a/b"] {
        sandbox.lpbench(&format!("{RUN} --shard {shard}")).exits(2).says("I from 1 to N");
    }
    sandbox.lpbench("run - --shard 1/2").exits(2).says("can be read only once");
    sandbox.lpbench(&format!("{RUN} --partition p")).exits(2).says("--slurm");
    sandbox.lpbench(&format!("{RUN} --slurm --shard 1/2")).exits(2).says("--shards N");
    let mut without_slurm = sandbox.command(&format!("{RUN} --slurm"));
    Output::of(without_slurm.env("PATH", sandbox.path("tmp"))).exits(2).says("needs Slurm");
}
