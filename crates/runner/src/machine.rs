//! The machine, as results.json records it.

use std::process::Command;
use std::time::SystemTime;

use lpbench_results::Environment;

/// The logical cores that this process may use.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The machine, and the present time.
pub fn describe() -> Environment {
    Environment {
        cpu: cpu().unwrap_or_else(|| std::env::consts::ARCH.to_owned()),
        cores: cores(),
        os: output_of("uname", &["-srm"]).unwrap_or_else(|| std::env::consts::OS.to_owned()),
        date: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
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
