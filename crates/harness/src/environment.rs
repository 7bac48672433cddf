//! The machine and the build, as results.json records them.

use std::process::Command;
use std::time::SystemTime;

use lpbench_report::Environment;

use crate::solvers::Solver;

pub fn is_optimised() -> bool {
    env!("LPBENCH_PROFILE") == "release"
}

/// The logical cores that this process may use.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn describe(jobs: usize, solvers: &[Solver]) -> Environment {
    let versions = solvers.iter().filter_map(|s| Some((s.label.clone(), s.version.clone()?)));
    Environment {
        cpu: cpu().unwrap_or_else(|| std::env::consts::ARCH.to_owned()),
        cores: cores(),
        os: output_of("uname", &["-srm"]).unwrap_or_else(|| std::env::consts::OS.to_owned()),
        compiler: env!("LPBENCH_COMPILER").to_owned(),
        commit: option_env!("LPBENCH_COMMIT").map(str::to_owned),
        date: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
        jobs,
        versions: versions.collect(),
        ..Environment::default()
    }
}

fn cpu() -> Option<String> {
    if cfg!(target_os = "macos") {
        return output_of("sysctl", &["-n", "machdep.cpu.brand_string"]);
    }
    let facts = std::fs::read_to_string("/proc/cpuinfo").ok()?;
    let (_, name) = facts.lines().find(|line| line.starts_with("model name"))?.split_once(':')?;
    Some(name.trim().to_owned())
}

fn output_of(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
