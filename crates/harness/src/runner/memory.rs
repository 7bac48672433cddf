//! Resident memory, from Linux's /proc. Where there is no /proc, nothing is known.

use std::fs;

/// Whether memory can be measured, and so limited, on this system.
pub fn is_measurable() -> bool {
    resident(std::process::id()).is_some()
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

/// The bytes that all the processes of a group hold now.
pub fn resident_in_group(group: u32) -> u64 {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries
        .filter_map(|entry| entry.file_name().to_str()?.parse::<u32>().ok())
        // SAFETY: getpgid takes any number and touches no memory.
        .filter(|&process| unsafe { libc::getpgid(process as i32) } == group as i32)
        .filter_map(resident)
        .sum()
}

fn status_field(process: u32, field: &str) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix(field))?;
    Some(1024 * value.trim().strip_suffix(" kB")?.parse::<u64>().ok()?)
}
