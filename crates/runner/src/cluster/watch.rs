//! Sees the shards through the queue: submits them, waits, and submits the lost ones again.

use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::time::{Duration, Instant};

use anyhow::Result;
use lpbench_console::terminal;

use super::folder::Folder;
use super::queue::{Queue, State, TaskId};
use crate::interrupt;

/// The controller serves everyone, so a run asks it the less often the longer it has lasted.
const SHORTEST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
/// How long the controller may be silent, as it is during a restart.
const LONGEST_OUTAGE: Duration = Duration::from_secs(600);
/// How long cancelled tasks get to write what they have: Slurm's default `KillWait`.
const TIME_TO_STOP: Duration = Duration::from_secs(30);
/// How long the results of a task that has ended may take to show here. By default NFS caches a
/// folder for up to 60 s, and a task that completed has surely written them.
const WAIT_IF_COMPLETED: Duration = Duration::from_secs(75);
const WAIT_IF_FORGOTTEN: Duration = Duration::from_secs(30);
/// A task that reports a false claim fails with all its results, but most that fail have none.
const WAIT_IF_FAILED: Duration = Duration::from_secs(5);

pub struct Watch<'a> {
    pub queue: &'a Queue,
    pub folder: &'a Folder,
    pub count: u32,
    pub retries: u32,
    /// For sbatch.
    pub options: Vec<OsString>,
}

impl Watch<'_> {
    /// Returns when every shard is finished or given up, or at Ctrl-C. No job is left either way.
    pub fn run(&self) -> Result<()> {
        let outcome = self.follow();
        if outcome.is_err() || interrupt::is_stopping() {
            terminal::tell("note", "cancelling this run's jobs");
            if let Err(error) = self.stop() {
                terminal::tell("warning", terminal::causes(&error));
            }
        }
        outcome
    }

    fn follow(&self) -> Result<()> {
        let start = Instant::now();
        let mut due: Vec<u32> = (1..=self.count).filter(|&s| !self.folder.is_finished(s)).collect();
        let mut finished = self.count as usize - due.len();
        let mut losses = BTreeMap::<u32, u32>::new();
        let mut under_way = BTreeMap::<u32, TaskId>::new();
        let mut overdue = BTreeMap::<TaskId, Instant>::new();
        let mut shown = String::new();
        while !(due.is_empty() && under_way.is_empty() || interrupt::is_stopping()) {
            under_way.extend(self.submit(&std::mem::take(&mut due))?);
            pause((start.elapsed() / 20).clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
            let Some(states) = self.await_states()? else { break };

            let has_ended = |task: &TaskId| states.get(task).is_none_or(State::is_final);
            let ended: BTreeMap<_, _>;
            (ended, under_way) = under_way.into_iter().partition(|(_, task)| has_ended(task));
            for (shard, task) in ended {
                if self.folder.is_finished(shard) {
                    finished += 1;
                    continue;
                }
                let wait = || Instant::now() + wait_for_files(states.get(&task));
                if Instant::now() < *overdue.entry(task).or_insert_with(wait) {
                    under_way.insert(shard, task);
                    continue;
                }
                let losses = losses.entry(shard).or_default();
                *losses += 1;
                due.extend((*losses <= self.retries).then_some(shard));
                self.tell_loss(shard, task, states.get(&task), *losses);
            }

            let progress = self.progress(finished, under_way.values().map(|task| states.get(task)));
            if progress != shown {
                terminal::tell("note", &progress);
                shown = progress;
            }
        }
        Ok(())
    }

    /// Takes as many arrays as the cluster's limit on their size requires.
    fn submit(&self, shards: &[u32]) -> Result<Vec<(u32, TaskId)>> {
        let first_of = |shard: u32| shard - (shard - 1) % self.queue.array_size;
        let mut tasks = Vec::new();
        for shards in shards.chunk_by(|a, b| first_of(*a) == first_of(*b)) {
            let first = first_of(shards[0]);
            let indices: Vec<u32> = shards.iter().map(|shard| shard - first).collect();
            let mut script: Vec<OsString> = vec![
                self.folder.script().into(),
                std::env::current_exe()?.into(),
                self.folder.path().into(),
                first.to_string().into(),
                self.count.to_string().into(),
            ];
            // All that follows `lpbench run`.
            script.extend(std::env::args_os().skip(2));
            let array = self.queue.submit(&indices, &self.options, self.folder.path(), &script)?;
            let size = shards.len();
            terminal::tell("note", format!("job {array} has {size} of {} shards", self.count));
            tasks.extend(indices.into_iter().map(|index| (first + index, TaskId { array, index })));
        }
        Ok(tasks)
    }

    /// A silent controller has lost nothing, so it is asked again. `None` after Ctrl-C.
    fn await_states(&self) -> Result<Option<HashMap<TaskId, State>>> {
        let start = Instant::now();
        while !interrupt::is_stopping() {
            match self.queue.states() {
                Ok(states) => return Ok(Some(states)),
                Err(error) if start.elapsed() > LONGEST_OUTAGE => return Err(error),
                Err(error) => terminal::tell("warning", format!("{error:#}; asking again")),
            }
            pause(start.elapsed().clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
        }
        Ok(None)
    }

    fn stop(&self) -> Result<()> {
        self.queue.cancel()?;
        let start = Instant::now();
        while start.elapsed() < TIME_TO_STOP && !self.queue.states()?.values().all(State::is_final)
        {
            std::thread::sleep(SHORTEST_PAUSE);
        }
        Ok(())
    }

    fn tell_loss(&self, shard: u32, task: TaskId, state: Option<&State>, losses: u32) {
        let Watch { count, retries, .. } = *self;
        let state = state.map_or("gone from the queue", |state| &state.name);
        let log = std::fs::read(task.log(self.folder.path())).unwrap_or_default();
        let log = String::from_utf8_lossy(&log);
        let error = log.lines().rev().find_map(|line| Some(line.split_once("error: ")?.1));
        let cause = error.map(|error| format!(": {error}")).unwrap_or_default();
        let next = if losses <= retries {
            format!("submitting it again ({losses} of {retries})")
        } else {
            "giving it up".to_owned()
        };
        let loss = format!("shard {shard}/{count} was lost (job {task}, {state}{cause})");
        terminal::tell("warning", format!("{loss}; {next}"));
    }

    fn progress<'s>(
        &self,
        finished: usize,
        states: impl Iterator<Item = Option<&'s State>>,
    ) -> String {
        let mut counts = BTreeMap::<String, usize>::new();
        for state in states {
            let label = match state.filter(|state| !state.is_final()) {
                None => "ended, with files yet to show".to_owned(),
                Some(State { name, reason }) if name == "PENDING" && reason != "None" => {
                    format!("pending ({reason})")
                }
                Some(state) => state.name.to_lowercase(),
            };
            *counts.entry(label).or_default() += 1;
        }
        let others: String = counts.iter().map(|(label, n)| format!(", {n} {label}")).collect();
        format!("{finished} of {} shards finished{others}", self.count)
    }
}

fn wait_for_files(state: Option<&State>) -> Duration {
    match state.map(|state| state.name.as_str()) {
        Some("COMPLETED") => WAIT_IF_COMPLETED,
        Some("FAILED") => WAIT_IF_FAILED,
        Some(_) => Duration::ZERO,
        None => WAIT_IF_FORGOTTEN,
    }
}

/// Sleeps, but not through Ctrl-C.
fn pause(length: Duration) {
    let start = Instant::now();
    while start.elapsed() < length && !interrupt::is_stopping() {
        std::thread::sleep(Duration::from_millis(50));
    }
}
