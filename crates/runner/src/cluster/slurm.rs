//! `lpbench run --slurm`: what is submitted, and what is made of the shards that come back.
//!
//! A run's folder `slurm-DATE/` holds the job script, the split, a folder for each shard and a log
//! for each task. There are no logs if its path has a backslash, which sbatch cannot express.
//!
//! # What it assumes of Slurm
//!
//! These were checked against the manual pages of Slurm 22.05, the version that it is tested on.
//!
//! | Slurm | lpbench |
//! |---|---|
//! | Array indices are below `MaxArraySize` (1001 by default; 0 forbids arrays), and `max_array_tasks` may limit their number. | Reads both from `scontrol show config`, counts indices from 0, and submits as many arrays as it needs. |
//! | There may be no accounting database, and the controller forgets a job after `MinJobAge` (300 s by default). | Never calls `sacct`, and ignores exit codes: a shard is finished when its `results.json` has every solve. |
//! | `BOOT_FAIL`, `CANCELLED`, `COMPLETED`, `DEADLINE`, `FAILED`, `NODE_FAIL`, `OUT_OF_MEMORY`, `PREEMPTED`, `REVOKED` and `TIMEOUT` end a job. | Takes these, or absence from `squeue`, as the end. Waits through any other state, such as `COMPLETING` or a hold. |
//! | `scancel` and a time limit send SIGTERM, and SIGKILL after `KillWait` (30 s by default). | A task writes its partial results at SIGTERM. |
//! | Slurm may requeue a job by itself. | Passes `--no-requeue`, so `--retries` is the only bound. |
//! | With `--clusters`, sbatch prints `id;cluster`, and the other commands still ask the local cluster. | Sends every later command and job to the cluster that sbatch named. |
//! | Frequent calls of `squeue` slow the controller. | Makes one call for all tasks, every 0.5 s at first and every 30 s after ten minutes. Bears ten minutes of failed calls. |
//!
//! If `sbatch` refuses a job, the run cancels its other jobs and ends with sbatch's message.
//!
//! # What would bound a run on a thousand nodes
//!
//! This follows from the design; only one node has been tested.
//!
//! | Bound | Why | What helps |
//! |---|---|---|
//! | The dearest LP | It is never split, so a run lasts at least as long as its solves: up to solvers × repeats × the time limit. Nodes beyond total time ÷ that time add nothing, and NETLIB has only 94 LPs to share out. | More LPs, or a shorter limit. |
//! | The fixed split | A shard that drew slow LPs gets no help from idle nodes. | Several times more shards than nodes, so that Slurm evens the load. |
//! | The queue | Each task counts towards `MaxJobCount` (10,000 by default) and your `MaxSubmitJobs`. | Fewer shards. |
//! | The shared file system | One process sizes all LPs before the submission. A task then parses only its own, but looks at every file to list a folder or check a suite's checksums, so that traffic grows as shards × files. | A manifest without checksums; `TMPDIR` on the node's own disk. |
//! | The merge | One process holds every run in memory, and draws one page. | Reports on subsets of the shards. |
//! | Unlike nodes | Totals over different processors mean little. | `--sbatch=--constraint=…`; work counts, which do not depend on the node's speed. |

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lpbench_results::Results;
use lpbench_suites::checksum;

use super::folder::{Folder, Order};
pub use super::queue::Queue;
use super::sbatch_options::has_hint;
use super::shard::{self, Assignment};
use super::watch::Watch;
use crate::solvers::Solver;
use crate::{Conditions, Plan, interrupt};

/// How a plan goes to Slurm.
pub struct Options {
    /// The most shards. There is at most one for each LP.
    pub shards: u32,
    /// Times that a lost shard is submitted again.
    pub retries: u32,
    /// Further options for sbatch.
    pub sbatch: Vec<OsString>,
}

/// What the shards came to.
pub struct Collected {
    pub results: Results,
    /// What is missing, and how to get it.
    pub shortfall: Option<String>,
}

/// Runs the plan's shards as job arrays, waits for them, and merges what they have. The caller must
/// hold the [lock](crate::Lock) of `out`.
pub fn run(
    plan: &Plan,
    queue: &Queue,
    options: &Options,
    out: &Path,
    resume: bool,
) -> Result<Collected> {
    let order = order(plan, options)?;
    let folder = match Folder::latest(out)?.filter(|_| resume) {
        Some(folder) => (folder.order()?.check_same(&order).map(|()| folder))
            .with_context(|| format!("cannot resume the run in {}", out.display()))?,
        None => Folder::create(out, &order)?,
    };
    let (count, retries) = (order.assignment.count, options.retries);
    interrupt::catch();
    Watch { queue, folder: &folder, count, retries, options: sbatch_options(plan, options) }
        .run()?;
    collect(&folder, count)
}

/// The split that was submitted, for a task of the run in `folder`.
pub fn assignment(folder: &Path) -> Result<Assignment> {
    Ok(Folder::at(folder).order()?.assignment)
}

/// Where a task of the run in `folder` writes its results.
pub fn shard_folder(folder: &Path, shard: u32) -> PathBuf {
    Folder::at(folder).of_shard(shard)
}

fn order(plan: &Plan, options: &Options) -> Result<Order> {
    let problems = &plan.selection.problems;
    let members = shard::survey(problems)?;
    let readable = members.values().filter(|member| member.cost.is_some()).count();
    if readable == 0 {
        problems.iter().try_for_each(|problem| problem.load().map(drop))?;
    }
    ensure!(readable > 0, "there is no LP to solve");
    let count = (options.shards as usize).min(readable) as u32;

    let Conditions { time_limit, memory_limit, threads, .. } = plan.conditions;
    let versioned = |solver: &Solver| match &solver.version {
        Some(version) => format!("{} {version}", solver.label),
        None => solver.label.clone(),
    };
    let settings = [
        ("the build", checksum::of_file(&std::env::current_exe()?)?),
        ("the solvers", plan.solvers.iter().map(versioned).collect::<Vec<_>>().join(", ")),
        ("the repeats", plan.repeats.to_string()),
        ("the seed", plan.seed.to_string()),
        ("the threads", threads.to_string()),
        ("the time limit", format!("{} s", time_limit.as_secs_f64())),
        ("the memory limit", memory_limit.map_or("none".into(), |m| format!("{m} bytes"))),
    ];
    let settings = BTreeMap::from(settings.map(|(what, value)| (what.to_owned(), value)));
    Ok(Order { settings, assignment: Assignment::new(members, count) })
}

fn sbatch_options(plan: &Plan, options: &Options) -> Vec<OsString> {
    let cpus = format!("--cpus-per-task={}", plan.jobs * plan.conditions.threads);
    let own = ["--nodes=1", "--ntasks=1", "--export=ALL", &cpus].map(OsString::from);
    // Slurm may count hardware threads as CPUs, and give a core's other thread to another shard.
    let whole_cores = (!has_hint(&options.sbatch)).then(|| "--threads-per-core=1".into());
    own.into_iter().chain(whole_cores).chain(options.sbatch.iter().cloned()).collect()
}

fn collect(folder: &Folder, count: u32) -> Result<Collected> {
    let logs = folder.path().display();
    let parts: Vec<_> = (1..=count).filter_map(|shard| folder.salvage(shard)).collect();
    ensure!(!parts.is_empty(), "no shard has results; the tasks' logs are in {logs}");
    let finished = parts.iter().filter(|part| part.is_finished()).count();
    let mut results = Results::merge(parts)?;
    let shortfall = (finished < count as usize).then(|| {
        let cause = format!("only {finished} of {count} shards are finished");
        results.mark_partial(&cause);
        format!("{cause}; see the logs in {logs}, and add --resume")
    });
    Ok(Collected { results, shortfall })
}
