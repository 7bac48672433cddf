//! Resident memory, from Linux's /proc. Where there is no /proc, nothing is known.

use std::fs;

use anyhow::{Result, ensure};

/// Refuses a limit on a system where memory cannot be measured.
pub fn check_limit(limit: Option<u64>) -> Result<()> {
    let is_measurable = resident(std::process::id()).is_some();
    ensure!(limit.is_none() || is_measurable, "--memory-limit needs Linux's /proc");
    Ok(())
}

/// The bytes that a process holds now.
pub fn resident(process: u32) -> Option<u64> {
    status_field(process, "VmRSS:")
}

/// The most bytes that a process has held.
pub fn peak(process: u32) -> Option<u64> {
    status_field(process, "VmHWM:")
}

/// Lowers this process's [`peak`] to what it holds now.
pub fn reset_own_peak() {
    // Where this is refused, the peak also covers loading the model.
    let _ = fs::write("/proc/self/clear_refs", "5");
}

/// Makes a process and its later children the first to be killed when the machine has no memory
/// left, so that the harness is not.
pub fn volunteer(process: u32) {
    let _ = fs::write(format!("/proc/{process}/oom_score_adj"), "1000");
}

fn status_field(process: u32, field: &str) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix(field))?;
    Some(1024 * value.trim().strip_suffix(" kB")?.parse::<u64>().ok()?)
}
