//! All that is said to Slurm: sbatch, squeue, scancel and scontrol, and never sacct.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ffi::OsString;
use std::fmt;
use std::io::Write;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::sbatch_options;

/// Slurm's own default for `MaxArraySize`.
const USUAL_ARRAY_SIZE: u32 = 1001;

/// The states that a job never leaves. Any other, such as COMPLETING, may still have processes.
const FINAL_STATES: [&str; 10] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "REVOKED",
    "TIMEOUT",
];

/// Waits for its input to close, which even SIGKILL of the harness brings about, and then cancels.
/// The last line of that input has an option for each cluster, or none for the local one.
const CANCELLER: &str = r#"trap '' HUP INT TERM; set -f
while read -r line; do clusters=$line; done
for cluster in ${clusters:-""}; do scancel $cluster "$@"; done"#;

/// One task of a job array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TaskId {
    pub array: u64,
    pub index: u32,
}

impl fmt::Display for TaskId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}_{}", self.array, self.index)
    }
}

impl TaskId {
    pub fn log(self, folder: &Path) -> PathBuf {
        folder.join(format!("{self}.log"))
    }
}

#[derive(Debug, PartialEq)]
pub struct State {
    pub name: String,
    /// Why it waits.
    pub reason: String,
}

impl State {
    pub fn is_final(&self) -> bool {
        FINAL_STATES.contains(&self.name.as_str())
    }
}

/// The jobs of this process, which end with it. They share a random name, which also finds a job
/// that the controller accepted although sbatch timed out.
pub struct Queue {
    name: String,
    /// The most tasks in one array, whose indices start at 0.
    pub array_size: u32,
    /// The clusters that the user has named, if any.
    requested: Vec<String>,
    /// The one that took the first job. It gets the others too, so that ids and nodes are of one kind.
    cluster: OnceCell<String>,
    canceller: Child,
}

impl Queue {
    /// `options` are the user's for sbatch.
    pub fn open(options: &[OsString]) -> Result<Self> {
        let mut requested = sbatch_options::clusters(options, |name| std::env::var(name).ok());
        // Only sbatch can tell what that word comes to.
        requested.retain(|name| name != "all");
        let mut size = u32::MAX;
        for cluster in targets(&requested) {
            let reply = output_of(command("scontrol").args(cluster).args(["show", "config"]))?;
            size = size.min(array_size(&reply));
        }
        ensure!(size > 0, "this cluster allows no job arrays; submit `--shard I/N` yourself");
        let name = format!("lpbench-{:016x}", fastrand::u64(..));
        let mut canceller = command("sh");
        canceller.args(["-c", CANCELLER, "sh"]).args(own_jobs(&name));
        let canceller = canceller.stdin(Stdio::piped()).stdout(Stdio::null()).spawn();
        let canceller = canceller.context("cannot start sh")?;
        let queue =
            Queue { name, array_size: size, requested, cluster: OnceCell::new(), canceller };
        queue.tell_canceller();
        Ok(queue)
    }

    /// For each cluster that may have our jobs, the option that sends a command there.
    fn targets(&self) -> Vec<Option<String>> {
        targets(self.cluster.get().map_or(&self.requested, std::slice::from_ref))
    }

    fn tell_canceller(&self) {
        let mut input = self.canceller.stdin.as_ref().expect("it is piped");
        let options: Vec<_> = self.targets().into_iter().flatten().collect();
        // If it is gone, the run still cancels its jobs unless it is killed.
        let _ = input.write_all((options.join(" ") + "\n").as_bytes());
    }

    /// Submits `script`, a path and its arguments, and returns the array's job id.
    pub fn submit(
        &self,
        indices: &[u32],
        options: &[OsString],
        logs: &Path,
        script: &[OsString],
    ) -> Result<u64> {
        let mut sbatch = command("sbatch");
        // Later options win, so those that the rest relies on come last. Requeueing is off because
        // nothing would bound it.
        sbatch.args(options).args(self.cluster.get().map(|name| option_for(name)));
        sbatch.args(["--parsable", "--no-requeue"]);
        sbatch.arg(format!("--job-name={}", self.name)).arg(format!("--array={}", ranges(indices)));
        sbatch.arg("--output").arg(log_pattern(logs)).args(script);
        let reply = output_of(&mut sbatch)?;
        // A site's wrapper may print lines of its own.
        let (id, cluster) = (reply.lines().rev().find_map(parse_job))
            .with_context(|| format!("sbatch gave no job id, but: {}", reply.trim()))?;
        if !cluster.is_empty() && self.cluster.set(cluster.to_owned()).is_ok() {
            self.tell_canceller();
        }
        Ok(id)
    }

    /// The tasks that the controller remembers. Asking by id would fail once it has forgotten one.
    pub fn states(&self) -> Result<HashMap<TaskId, State>> {
        let mut states = HashMap::new();
        for cluster in self.targets() {
            let mut squeue = command("squeue");
            squeue.args(["--noheader", "--all", "--array", "--states=all", "--format=%F|%K|%T|%r"]);
            let reply = output_of(squeue.args(cluster).args(own_jobs(&self.name)))?;
            states.extend(reply.lines().filter_map(parse_task));
        }
        Ok(states)
    }

    /// scancel takes one cluster at a time. One that fails does not spare the others.
    pub fn cancel(&self) -> Result<()> {
        let cancel = |cluster: Option<String>| {
            let words: Vec<_> = cluster.into_iter().chain(own_jobs(&self.name)).collect();
            output_of(command("scancel").args(&words))
                .map(drop)
                .with_context(|| format!("jobs may be left; try `scancel {}`", words.join(" ")))
        };
        self.targets().into_iter().map(cancel).fold(Ok(()), Result::and)
    }
}

fn targets(clusters: &[String]) -> Vec<Option<String>> {
    let named = clusters.iter().map(|name| Some(option_for(name)));
    named.chain(clusters.is_empty().then_some(None)).collect()
}

fn option_for(cluster: &str) -> String {
    format!("--clusters={cluster}")
}

/// `id`, or `id;cluster`.
fn parse_job(line: &str) -> Option<(u64, &str)> {
    let (id, cluster) = line.split_once(';').unwrap_or((line, ""));
    Some((id.trim().parse().ok()?, cluster.trim()))
}

impl Drop for Queue {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        let _ = self.canceller.wait();
    }
}

fn own_jobs(name: &str) -> [String; 2] {
    // SAFETY: getuid takes nothing and cannot fail.
    [format!("--name={name}"), format!("--user={}", unsafe { libc::getuid() })]
}

fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    // In a group of its own, it is not cut short by the terminal's Ctrl-C.
    command.process_group(0).stdin(Stdio::null());
    // A user's defaults could hide our jobs, or make a command wait.
    for (name, _) in std::env::vars_os() {
        let prefixes = ["SQUEUE_", "SCANCEL_", "SBATCH_WAIT"];
        // It may list several clusters, which only sbatch takes.
        let is_list = name == "SLURM_CLUSTERS" && program != "sbatch";
        if is_list || prefixes.iter().any(|prefix| name.as_bytes().starts_with(prefix.as_bytes())) {
            command.env_remove(name);
        }
    }
    command
}

fn output_of(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = (command.output())
        .with_context(|| format!("--slurm needs Slurm's `{program}` on the PATH"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{program} failed: {}", complaint.trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// `MaxArraySize` bounds the indices, and the scheduler's `max_array_tasks` their number.
fn array_size(configuration: &str) -> u32 {
    let value = |key: &str| {
        let (_, rest) = configuration.split_once(key)?;
        let rest = rest.trim_start_matches([' ', '=']);
        rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok()
    };
    let size = value("MaxArraySize").unwrap_or(USUAL_ARRAY_SIZE);
    value("max_array_tasks").map_or(size, |tasks| tasks.min(size))
}

fn ranges(indices: &[u32]) -> String {
    let range = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    indices.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}

/// Slurm expands `%` in this name, and a backslash anywhere in it turns all expansion off.
fn log_pattern(folder: &Path) -> PathBuf {
    let bytes = folder.as_os_str().as_bytes();
    if bytes.contains(&b'\\') {
        return "/dev/null".into();
    }
    let pieces: Vec<_> = bytes.split(|&byte| byte == b'%').collect();
    PathBuf::from(OsString::from_vec(pieces.join(&b"%%"[..]))).join("%A_%a.log")
}

fn parse_task(line: &str) -> Option<(TaskId, State)> {
    let mut fields = line.splitn(4, '|').map(str::trim);
    let id = TaskId { array: fields.next()?.parse().ok()?, index: fields.next()?.parse().ok()? };
    Some((id, State { name: fields.next()?.to_owned(), reason: fields.next()?.to_owned() }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_limits_bound_an_array() {
        assert_eq!(array_size("MaxArraySize            = 40\nMaxJobCount = 9\n"), 40);
        assert_eq!(array_size("MaxArraySize = 40\nSchedulerParameters = max_array_tasks=7,x"), 7);
        assert_eq!(array_size("MaxArraySize = 0\n"), 0);
        assert_eq!(ranges(&[0, 1, 2, 5, 7, 8]), "0-2,5,7-8");
    }

    #[test]
    fn only_a_known_end_is_final() {
        let is_final = |line| parse_task(line).unwrap().1.is_final();
        assert!(is_final("12|0|NODE_FAIL|None"));
        assert!(!is_final("12|0|COMPLETING|None") && !is_final("12|0|SOMETHING_NEW|None"));
        assert_eq!(parse_task("CLUSTER: other"), None);
    }

    #[test]
    fn a_folder_is_no_pattern() {
        assert_eq!(log_pattern(Path::new("/a%j")), Path::new("/a%%j/%A_%a.log"));
        assert_eq!(log_pattern(Path::new("/a\\b")), Path::new("/dev/null"));
    }
}
