//! Runs a build's command in a copy of a revision, and leaves no process of it behind.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use indicatif::ProgressBar;
use lpbench_runner::process::{self, Caps, Ending, Guard, Program};

use crate::git;

/// The most lines of a failed build's output that are passed on.
pub const COMPLAINT_LINES: usize = 30;

/// Gives a supervised program its folder, a log, and fewer variables. `cd` also moves `PWD`, which
/// makefiles read. The program's own words are only passed on.
const LAUNCHER: &str = r#"cd "$1" && exec >"$2" 2>&1 && unset OLDPWD $3 && shift 3 && exec "$@""#;

/// What a command printed, and how it ended.
pub struct Log {
    pub lines: Vec<String>,
    pub ending: Ending,
}

impl Log {
    /// The end of the output, and the exit code.
    pub fn complaint(&self) -> String {
        let tail = &self.lines[self.lines.len().saturating_sub(COMPLAINT_LINES)..];
        [tail, &[format!("The build {}.", self.ending.describe())]].concat().join("\n")
    }
}

/// Runs `program` in `folder`, without the inherited variables that are `unwanted`.
pub fn run(
    program: Program,
    folder: &Path,
    unwanted: impl Fn(&str) -> bool,
    guard: &Guard,
) -> Result<Log> {
    let is_unset = |name: &String| {
        (unwanted(name) || git::LOCATION_VARIABLES.contains(&name.as_str()))
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !program.environment.contains_key(name)
    };
    let inherited = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
    let unset = Vec::from_iter(inherited.filter(is_unset)).join(" ");

    let log = guard.scratch().join("build.log");
    std::fs::write(&log, "")?;
    let mut launcher = program;
    let own_path = std::mem::replace(&mut launcher.path, "/bin/sh".into());
    let script = ["-c", LAUNCHER, "build"].map(OsString::from);
    let values = [folder.into(), log.clone().into(), unset.into(), own_path];
    launcher.arguments.splice(..0, script.into_iter().chain(values));

    let spinner = ProgressBar::new_spinner();
    spinner.enable_steady_tick(Duration::from_millis(200));
    let caps = Caps { time: Duration::MAX, memory: None, file: None };
    let ending = process::run(&launcher, b"", caps, guard);
    spinner.finish_and_clear();
    let lines = String::from_utf8_lossy(&std::fs::read(log)?).lines().map(str::to_owned).collect();
    Ok(Log { lines, ending: ending? })
}
