//! `run --slurm` against stand-ins for a site with two clusters and a slow file system.
//! `.ci/slurm` tests the rest on a real Slurm.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use crate::misbehaving::with_model;
use crate::sandbox::{Output, Sandbox, eventually, list};

/// Each logs its call. Jobs go to the cluster `far`, and the local one has never heard of them.
const STAND_IN: &str = r#"#!/bin/sh
echo "${0##*/} $*" >>calls
case "${0##*/} $*" in
scontrol*) echo 'MaxArraySize = 10' ;;
squeue*--clusters=far*) printf 'CLUSTER: far\n7|0|%s|None\n' "$(cat state)" ;;
sbatch*)
    while [ "$1" != --output ]; do shift; done
    shift 2
    if [ "$(cat state)" = COMPLETED ]; then
        SLURM_ARRAY_TASK_ID=0 sh "$@" >/dev/null 2>&1
        mv "$3/shard-1" unseen
        (sleep 3 && mv unseen "$3/shard-1") >/dev/null 2>&1 &
    fi
    echo '7;far' ;;
esac
"#;

fn on_site(state: &str, more: &str) -> (Sandbox, Command) {
    let sandbox = with_model();
    sandbox.write("state", state);
    sandbox.write("bin/stand-in", STAND_IN);
    let script = sandbox.path("bin/stand-in");
    std::fs::set_permissions(&script, PermissionsExt::from_mode(0o755)).unwrap();
    for name in ["sbatch", "squeue", "scancel", "scontrol"] {
        std::os::unix::fs::symlink(&script, sandbox.path("bin").join(name)).unwrap();
    }
    let mut command = sandbox.command(&format!("run secret.mps --repeats 1 --slurm {more}"));
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    command.env("PATH", path).env_remove("SLURM_CLUSTERS").env_remove("SBATCH_CLUSTERS");
    (sandbox, command)
}

fn calls(sandbox: &Sandbox, program: &str) -> Vec<String> {
    let all = std::fs::read_to_string(sandbox.path("calls")).unwrap_or_default();
    all.lines().filter(|line| line.starts_with(program)).map(str::to_owned).collect()
}

#[test]
fn a_job_on_another_cluster_whose_files_show_late_is_submitted_once() {
    let (sandbox, mut run) = on_site("COMPLETED", "--sbatch=--clusters=near,far");
    let output = Output::of(&mut run).exits(0).says("with files yet to show");
    assert!(!output.stderr.contains("lost"), "{}", output.stderr);
    assert_eq!(list(&sandbox.results()["runs"]).len(), 2);
    assert!(
        matches!(&calls(&sandbox, "sbatch")[..], [one] if one.contains("--threads-per-core=1"))
    );
    let asked = ["near", "far"].map(|name| format!("scontrol --clusters={name} show config"));
    assert_eq!(calls(&sandbox, "scontrol"), asked);
}

#[test]
fn a_killed_run_cancels_its_jobs_on_the_cluster_that_took_them() {
    let (sandbox, mut run) = on_site("RUNNING", "--sbatch=--hint=nomultithread");
    let mut harness = run.env("SBATCH_CLUSTERS", "all").stderr(Stdio::null()).spawn().unwrap();
    eventually("the queue is asked", || !calls(&sandbox, "squeue --").is_empty());
    harness.kill().unwrap();
    harness.wait().unwrap();
    eventually("the jobs are cancelled", || {
        !calls(&sandbox, "scancel --clusters=far --name=").is_empty()
    });
    assert!(!calls(&sandbox, "sbatch")[0].contains("--threads-per-core"));
}
