//! Gives each solve under way physical cores of its own, among those that the process is allowed.
//! All are of [one kind](core_kind).

use std::collections::BTreeMap;
use std::fs;
use std::sync::Mutex;

use anyhow::Result;
use lpbench_results::{Calibration, Run};

use crate::process::core_kind;
use crate::process::pin::{self, Pin};
use crate::{Audience, Runner, Task, machine};

/// The allowed processors of one physical core, or of the cores that one solve gets.
type Processors = Vec<usize>;

/// As many jobs as can each have a physical core for every thread, and at least one.
pub fn default_jobs(threads: usize) -> usize {
    (usable_cores() / threads).max(1)
}

/// What a reader must be told if the jobs cannot all have cores of their own.
pub fn notice(jobs: usize, threads: usize) -> Option<String> {
    let (needed, cores) = (jobs.saturating_mul(threads), usable_cores());
    (needed > cores).then(|| {
        format!(
            "--jobs {jobs} with --threads {threads} needs {needed} physical cores, and the run \
             could use {cores}. Solves were not pinned, and shared cores make their times longer."
        )
    })
}

/// A container's quota may allow fewer than its affinity does.
fn usable_cores() -> usize {
    let cores =
        physical_cores().map(|cores| cores.len()).or_else(machine::apples_performance_cores);
    cores.unwrap_or(usize::MAX).min(machine::cores())
}

fn physical_cores() -> Option<Vec<Processors>> {
    let siblings = |processor| {
        let topology = format!("/sys/devices/system/cpu/cpu{processor}/topology");
        fs::read_to_string(topology + "/thread_siblings_list").ok()
    };
    let of_kind = core_kind::chosen().map(|kind| kind.processors.clone());
    Some(group_by_core(&of_kind.or_else(pin::allowed)?, siblings))
}

/// Processors with the same `siblings` are one core. One without any is taken for a whole core.
fn group_by_core(allowed: &[usize], siblings: impl Fn(usize) -> Option<String>) -> Vec<Processors> {
    let mut cores = BTreeMap::<_, Processors>::new();
    for &processor in allowed {
        cores.entry(siblings(processor).ok_or(processor)).or_default().push(processor);
    }
    let mut cores: Vec<_> = cores.into_values().collect();
    cores.sort();
    cores
}

/// The sets of cores that no solve holds now. There are none if the jobs could not all have one.
pub struct Placement(Mutex<Vec<Processors>>);

impl Placement {
    pub fn new(jobs: usize, threads: usize) -> Self {
        let cores = physical_cores().filter(|_| notice(jobs, threads).is_none());
        Placement::on(&cores.unwrap_or_default(), threads)
    }

    fn on(cores: &[Processors], threads: usize) -> Self {
        Placement(Mutex::new(cores.chunks_exact(threads).map(<[_]>::concat).collect()))
    }

    /// Prefers the set with the processor `near`. The kernel knows which cores other programs keep
    /// busy, and a fixed order would put every run on a machine on the same core.
    fn take(&self, near: Option<usize>) -> Option<Processors> {
        let mut free = self.0.lock().expect("no holder panics");
        let nearest = free.iter().position(|set| near.is_some_and(|near| set.contains(&near)));
        let index = nearest.or(free.len().checked_sub(1))?;
        Some(free.swap_remove(index))
    }

    fn give_back(&self, processors: Option<Processors>) {
        self.0.lock().expect("no holder panics").extend(processors);
    }
}

impl Runner<'_> {
    /// Solves on cores of its own, and records where that was, how fast they were and what may have
    /// disturbed it. The answer is verified there too, and so never on another solve's core.
    pub fn solve_placed(
        &self,
        task: Task<'_>,
        placement: &Placement,
        audience: Audience<'_>,
    ) -> Result<Run> {
        let _kind = core_kind::keep_to_chosen();
        let processors = placement.take(pin::current());
        let pin = processors.as_deref().and_then(Pin::to);
        let cpus = pin.as_ref().and(processors.clone()).unwrap_or_default();
        let before = lpbench_calibration::measure();
        let outcome = self.solve_before(task, audience);
        let after = lpbench_calibration::measure();
        drop(pin);
        placement.give_back(processors);
        let mut run = outcome?.run;
        let version = lpbench_calibration::VERSION.to_owned();
        run.set_calibration(Calibration { version, before, after });
        Ok(Run { cpus, load: load(), disturbed: run.was_kept_waiting(), ..run })
    }
}

/// The machine's load average over the last minute.
fn load() -> Option<f64> {
    let mut load = 0.0;
    // SAFETY: the pointer is to one double, as the count says.
    (unsafe { libc::getloadavg(&mut load, 1) } == 1).then(|| (100.0 * load).round() / 100.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hardware_threads_of_one_core_stay_together() {
        let siblings = |processor| Some(format!("{},{}", processor % 4, processor % 4 + 4));
        assert_eq!(group_by_core(&[0, 1, 3, 4, 5], siblings), [vec![0, 4], vec![1, 5], vec![3]]);
        assert_eq!(group_by_core(&[2, 10], |_| None), [[2], [10]]);
    }

    #[test]
    fn no_two_solves_hold_one_core() {
        let placement = Placement::on(&[vec![0, 5], vec![1, 6], vec![2], vec![3], vec![4]], 2);
        let first = placement.take(Some(6));
        assert_eq!(first, Some(vec![0, 5, 1, 6]));
        assert_eq!(placement.take(Some(6)), Some(vec![2, 3]));
        assert_eq!(placement.take(Some(4)), None);
        placement.give_back(first.clone());
        assert_eq!(placement.take(None), first);
    }
}
