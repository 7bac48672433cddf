//! How much more memory this process can have, as Linux tells it. Elsewhere nothing is known.

use std::fs;
use std::path::Path;

/// The least of what the machine, the process's control groups and its `ulimit`s leave.
pub fn available() -> Option<u64> {
    available_in(Path::new("/"))
}

fn available_in(root: &Path) -> Option<u64> {
    let read = |path: &str| fs::read_to_string(root.join(path)).unwrap_or_default();
    let (limits, status) = (read("proc/self/limits"), read("proc/self/status"));
    let under_ulimit =
        |(limit, held)| Some(field(&limits, limit)?.saturating_sub(1024 * field(&status, held)?));
    let ulimits = [("Max address space", "VmSize:"), ("Max data size", "VmData:")];
    let in_machine = field(&read("proc/meminfo"), "MemAvailable:").map(|kib| 1024 * kib);
    let groups = read("proc/self/cgroup");
    let in_groups = groups.lines().filter_map(|line| left_in_group(root, line));
    ulimits.into_iter().filter_map(under_ulimit).chain(in_machine).chain(in_groups).min()
}

/// `line` names a control group, such as a container's or a Slurm job's. Its parents' limits hold
/// too. The files that a group has cached can be dropped, so they do not count.
fn left_in_group(root: &Path, line: &str) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let (mount, limit, held) = match controllers {
        "" => ("sys/fs/cgroup", "memory.max", "anon "),
        "memory" => ("sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "),
        _ => return None,
    };
    let left = |group: &Path| {
        let read = |file| fs::read_to_string(root.join(mount).join(group).join(file)).ok();
        let limit = field(&read(limit)?, "")?;
        Some(limit.saturating_sub(field(&read("memory.stat")?, held).unwrap_or(0)))
    };
    Path::new(group.trim_start_matches('/')).ancestors().filter_map(left).min()
}

/// The number that follows `key` at the start of a line. `None` for `max` and `unlimited` too.
fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_counts() {
        let root = tempfile::tempdir().unwrap();
        let after = |files: &[(&str, &str)]| {
            for (name, text) in files {
                let path = root.path().join(name);
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                fs::write(path, text).unwrap();
            }
            available_in(root.path())
        };
        assert_eq!(after(&[]), None);
        assert_eq!(after(&[("proc/meminfo", "MemFree: 1 kB\nMemAvailable:  8 kB\n")]), Some(8192));
        let version_2 = [
            ("proc/self/cgroup", "4:memory:/docker/a\n0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "7000\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon_thp 5\nanon 1000\nfile 6000\n"),
        ];
        assert_eq!(after(&version_2), Some(6000));
        let version_1 = [
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n"),
            ("sys/fs/cgroup/memory/memory.stat", "total_rss 500\n"),
        ];
        assert_eq!(after(&version_1), Some(4500));
        let ulimit = [
            ("proc/self/limits", "Max data size  unlimited\nMax address space  4096  unlimited\n"),
            ("proc/self/status", "VmSize:\t 1 kB\nVmData:\t 1 kB\n"),
        ];
        assert_eq!(after(&ulimit), Some(3072));
    }
}
