//! The machine, as results.json records it.

use std::process::Command;
use std::time::SystemTime;

use lpbench_results::Environment;

use crate::cpu_name;
use crate::process::core_kind;

/// The logical cores that this process may use.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The machine, and the present time.
pub fn describe() -> Environment {
    let kind = core_kind::chosen();
    let name = cpu(kind.map(|kind| kind.processors[0]));
    let name = name.unwrap_or_else(|| std::env::consts::ARCH.to_owned());
    let mut environment = Environment {
        // With its kind in the name, all that tells machines apart tells the kinds apart too.
        cpu: kind.map_or(name.clone(), |kind| format!("{name} ({} cores)", kind.name)),
        cores: cores(),
        os: output_of("uname", &["-srm"]).unwrap_or_else(|| std::env::consts::OS.to_owned()),
        date: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
        ..Environment::default()
    };
    environment.extra.extend(kind.map(|kind| ("core_kind".to_owned(), kind.name.into())));
    environment
}

/// macOS pins nothing, but prefers these cores as long as it has no more to run.
pub fn apples_performance_cores() -> Option<usize> {
    let ask = || output_of("sysctl", &["-n", "hw.perflevel0.physicalcpu"])?.parse().ok();
    cfg!(target_os = "macos").then(ask).flatten()
}

/// The name of this logical processor, or else of the first.
fn cpu(processor: Option<usize>) -> Option<String> {
    if cfg!(target_os = "macos") {
        return output_of("sysctl", &["-n", "machdep.cpu.brand_string"]);
    }
    let facts = std::fs::read_to_string("/proc/cpuinfo").ok()?;
    cpu_name::find(&facts, processor, || output_of("lscpu", &[]))
}

fn output_of(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).env("LC_ALL", "C").output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
