//! All the processes that a solver has started, those that left its process group included.
//!
//! A process belongs if it is in the group, has inherited the solve's mark in its environment, or
//! descends from one that belongs. Where there is no /proc, only the group is known.

use std::collections::BTreeSet;
use std::fs::{self, DirEntry};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::DirEntryExt;
use std::path::Path;
use std::process::Command;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

const VARIABLE: &str = "LPBENCH_SOLVE";
/// A process can fork while it is being killed, so the search is repeated, up to this often.
const ROUNDS: u32 = 200;

/// The processes that are older than any solver, and so need no look. The inode in /proc tells
/// each from a later one with its number.
static OLDER: OnceLock<BTreeSet<(u32, u64)>> = OnceLock::new();

pub struct ProcessTree {
    /// How the variable starts in the environment of a member.
    mark: Vec<u8>,
}

impl ProcessTree {
    /// Marks a command that is yet to start, as one of the harness that owns `scratch`.
    pub fn mark(command: &mut Command, scratch: &Path) -> Self {
        static STARTED: AtomicU64 = AtomicU64::new(0);
        OLDER.get_or_init(|| processes().collect());
        let value = scratch.join(format!("{:016x}", STARTED.fetch_add(1, Ordering::Relaxed)));
        command.env(VARIABLE, &value);
        ProcessTree::marked(&value)
    }

    /// The trees of all solvers of the harness that owns `scratch`.
    pub fn all_of(scratch: &Path) -> Self {
        ProcessTree::marked(&scratch.join(""))
    }

    fn marked(value: &Path) -> Self {
        ProcessTree { mark: [VARIABLE.as_bytes(), b"=", value.as_os_str().as_bytes()].concat() }
    }

    /// The members that are alive, given the tree's process groups.
    pub fn members(&self, groups: &[u32]) -> Vec<u32> {
        let is_young = |process: &_| OLDER.get().is_none_or(|older| !older.contains(process));
        let (mut members, mut others): (Vec<_>, Vec<_>) = (processes().filter(is_young))
            .filter_map(|(id, _)| Process::living(id))
            .partition(|process| groups.contains(&process.group) || self.marks(process.id));
        let mut searched = 0;
        while let Some(parent) = members.get(searched).map(|member| member.id) {
            members.extend(others.extract_if(.., |other| other.parent == parent));
            searched += 1;
        }
        members.into_iter().map(|member| member.id).collect()
    }

    pub fn kill(&self, groups: &[u32]) {
        for _ in 0..ROUNDS {
            // Looking comes first, since a parent's death hides whose its children were.
            let members = self.members(groups);
            groups.iter().copied().for_each(kill_group);
            if members.is_empty() {
                return;
            }
            for member in members {
                // SAFETY: kill touches no memory, and fails harmlessly if the process is gone.
                unsafe { libc::kill(member as i32, libc::SIGKILL) };
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    fn marks(&self, process: u32) -> bool {
        let variables = fs::read(format!("/proc/{process}/environ")).unwrap_or_default();
        variables.split(|&byte| byte == 0).any(|variable| variable.starts_with(&self.mark))
    }
}

struct Process {
    id: u32,
    parent: u32,
    group: u32,
}

impl Process {
    fn living(id: u32) -> Option<Self> {
        let stat = fs::read(format!("/proc/{id}/stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        // The fields follow the program's name, which may hold anything.
        let mut fields = stat.rsplit_once(") ")?.1.split(' ');
        fields.next().filter(|state| !["Z", "X"].contains(state))?;
        Some(Process {
            id,
            parent: fields.next()?.parse().ok()?,
            group: fields.next()?.parse().ok()?,
        })
    }
}

fn processes() -> impl Iterator<Item = (u32, u64)> {
    let identify = |entry: DirEntry| Some((entry.file_name().to_str()?.parse().ok()?, entry.ino()));
    fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(identify)
}

fn kill_group(group: u32) {
    // SAFETY: killpg touches no memory, and fails harmlessly if the group is gone.
    unsafe { libc::killpg(group as i32, libc::SIGKILL) };
}
