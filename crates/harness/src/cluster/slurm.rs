//! `lpbench run --slurm`: what is submitted, and what is made of the shards that come back.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use lpbench_report::{Results, Run};

use super::Options;
use super::folder::{Folder, Order};
use super::queue::Queue;
use super::shard::{self, Plan};
use super::watch::Watch;
use crate::folder::Lock;
use crate::runner::{Conditions, schedule};
use crate::solvers::Solver;
use crate::suites::Problem;
use crate::suites::selection::Choice;
use crate::verbs::{BAD_INPUT, NOT_VERIFIED, report};
use crate::{checksum, interrupt, terminal};

const DEFAULT_SHARDS: u32 = 16;
const DEFAULT_RETRIES: u32 = 2;

/// A run whose arguments are known to be good, so that no mistake waits in the queue to be found.
pub struct Submission<'a> {
    pub choice: &'a Choice,
    pub problems: &'a [Problem],
    pub solvers: &'a [Solver],
    pub conditions: Conditions,
    pub repeats: u32,
    pub seed: u64,
    pub jobs: usize,
    pub out: &'a Path,
    pub resume: bool,
}

impl Submission<'_> {
    pub fn run(&self, options: &Options) -> Result<ExitCode> {
        let queue = Queue::open()?;
        let _lock = Lock::take(self.out)?;
        lpbench_report::check_folder(self.out)?;
        let order = self.order(options)?;
        let folder = self.folder_for(&order)?;

        interrupt::catch();
        let watch = Watch {
            queue: &queue,
            folder: &folder,
            count: order.plan.count,
            retries: options.retries.unwrap_or(DEFAULT_RETRIES),
            options: self.sbatch_options(options),
        };
        watch.run()?;
        self.collect(&folder, &order.plan)
    }

    fn order(&self, options: &Options) -> Result<Order> {
        let members = shard::survey(self.problems)?;
        let readable = members.values().filter(|member| member.cost.is_some()).count();
        if readable == 0 {
            self.problems.iter().try_for_each(|problem| problem.load().map(drop))?;
        }
        ensure!(readable > 0, "there is no LP to solve");
        let count = (options.shards.unwrap_or(DEFAULT_SHARDS) as usize).min(readable) as u32;

        let Conditions { time_limit, memory_limit, threads, .. } = self.conditions;
        let versioned = |solver: &Solver| match &solver.version {
            Some(version) => format!("{} {version}", solver.label),
            None => solver.label.clone(),
        };
        let settings = [
            ("the build", checksum::of_file(&std::env::current_exe()?)?),
            ("the solvers", self.solvers.iter().map(versioned).collect::<Vec<_>>().join(", ")),
            ("the repeats", self.repeats.to_string()),
            ("the seed", self.seed.to_string()),
            ("the threads", threads.to_string()),
            ("the time limit", format!("{} s", time_limit.as_secs_f64())),
            ("the memory limit", memory_limit.map_or("none".into(), |m| format!("{m} bytes"))),
        ];
        let settings = BTreeMap::from(settings.map(|(what, value)| (what.to_owned(), value)));
        Ok(Order { settings, plan: Plan::new(members, count) })
    }

    fn folder_for(&self, order: &Order) -> Result<Folder> {
        let Some(folder) = Folder::latest(self.out)?.filter(|_| self.resume) else {
            return Folder::create(self.out, order);
        };
        (folder.order()?.check_same(order))
            .with_context(|| format!("cannot resume the run in {}", self.out.display()))?;
        Ok(folder)
    }

    fn sbatch_options(&self, options: &Options) -> Vec<OsString> {
        let cpus = self.jobs * self.conditions.threads;
        let mut words = ["--nodes=1", "--ntasks=1", "--export=ALL"].map(String::from).to_vec();
        words.push(format!("--cpus-per-task={cpus}"));
        words.extend(options.partition.iter().map(|name| format!("--partition={name}")));
        words.extend(options.account.iter().map(|name| format!("--account={name}")));
        words.extend(options.exclusive.then(|| "--exclusive".to_owned()));
        words.into_iter().map(OsString::from).chain(options.sbatch.iter().cloned()).collect()
    }

    /// Publishes whatever the shards have, and gives the exit code of a run on one machine.
    fn collect(&self, folder: &Folder, plan: &Plan) -> Result<ExitCode> {
        let logs = folder.path().display();
        let parts: Vec<_> = (1..=plan.count).filter_map(|shard| folder.results(shard)).collect();
        ensure!(!parts.is_empty(), "no shard has results; the tasks' logs are in {logs}");
        let finished = parts.iter().filter(|part| part.is_finished()).count();
        let mut results = Results::merge(parts)?;
        let shortfall = (finished < plan.count as usize)
            .then(|| format!("only {finished} of {} shards are finished", plan.count));
        if let Some(shortfall) = &shortfall {
            results.mark_partial(shortfall);
        }
        report::publish(&results, self.out)?;

        let is_built_in =
            |run: &Run| self.solvers.iter().any(|s| s.is_built_in && s.label == run.solver);
        let is_wrong = |run: &&Run| run.is_rejected() && is_built_in(run);
        if let Some(claim) = results.runs.iter().find(is_wrong).map(schedule::describe_failure) {
            terminal::tell("error", format!("a built-in solver made a false claim: {claim}"));
            return Ok(NOT_VERIFIED.into());
        }
        if let Some(shortfall) = shortfall {
            terminal::tell(
                "error",
                format!("{shortfall}; see the logs in {logs}, and add --resume"),
            );
            return Ok(NOT_VERIFIED.into());
        }
        let is_bad_argument = |problem: &Problem| {
            plan.members[&problem.instance.name].cost.is_none()
                && self.choice.names_file_of(problem)
        };
        let has_bad_argument = self.problems.iter().any(is_bad_argument);
        Ok(if has_bad_argument { BAD_INPUT.into() } else { ExitCode::SUCCESS })
    }
}
