//! Joining the results of several benchmarks, and saying where they are not alike.

use std::collections::HashMap;

use crate::{Environment, Error, Extra, Instance, Results, Run, Settings, shards};

impl Results {
    /// Joins results, in order.
    ///
    /// A run that is in several parts counts once. Different runs with the same instance, solver
    /// and repeat number become further repeats. That, any gap, and any difference in machine,
    /// build or settings, is added to the notices. Different LPs under one name are an
    /// error. Answers that disagree are [settled](Results::settle_disputes).
    pub fn merge(parts: impl IntoIterator<Item = Results>) -> Result<Results, Error> {
        let mut parts = parts.into_iter().peekable();
        let mut whole = parts.next().ok_or_else(|| Error::Merge("there are none".to_owned()))?;
        let mut instances = InstancePool::default();
        let mut runs = RunPool::default();
        instances.add(std::mem::take(&mut whole.instances))?;
        runs.add(std::mem::take(&mut whole.runs));

        let is_joined = parts.peek().is_some();
        for part in parts {
            let differences = differences(&whole, &part);
            add_missing(&mut whole.settings.notices, differences);
            merge_settings(&mut whole.settings, part.settings);
            merge_environment(&mut whole.environment, part.environment);
            whole.papers.add_without_presolve(part.papers.without_presolve());
            whole.papers.merge(part.papers);
            merge_extra(&mut whole.extra, part.extra);
            instances.add(part.instances)?;
            runs.add(part.runs);
        }

        add_missing(&mut whole.settings.notices, runs.notices());
        whole.settings.repeats = whole.settings.repeats.max(runs.most_repeats());
        let mut whole = Results { instances: instances.instances, runs: runs.runs, ..whole };
        if is_joined {
            whole.review_interruption();
        }
        whole.settle_disputes();
        whole.note_missing_shards();
        whole.note_empty_cells();
        Ok(whole)
    }
}

/// A sentence for each way in which the times of `a` and `b` may not be comparable.
fn differences(a: &Results, b: &Results) -> Vec<String> {
    fn traits(results: &Results) -> [(&'static str, String); 9] {
        let Results { environment, settings, .. } = results;
        let or_none = |value: Option<String>| value.unwrap_or_else(|| "none".to_owned());
        [
            ("machine", format!("{}, {} cores", environment.cpu, environment.cores)),
            ("operating system", environment.os.clone()),
            ("compiler", environment.compiler.clone()),
            ("commit", or_none(environment.commit.clone())),
            ("jobs", environment.jobs.to_string()),
            ("threads", settings.threads.to_string()),
            ("seed", settings.seed.to_string()),
            ("time limit", or_none(settings.time_limit.map(|limit| format!("{limit} s")))),
            ("memory limit", or_none(settings.memory_limit.map(|limit| format!("{limit} bytes")))),
        ]
    }
    let notice = |what: &str, a: &str, b: &str| {
        format!(
            "The merged results differ in {what} ({a} against {b}), so their times may not be \
             comparable."
        )
    };
    let traits = traits(a).into_iter().zip(traits(b)).filter(|(a, b)| a != b);
    let versions = b.environment.versions.iter().filter_map(|(solver, version)| {
        let first = a.environment.versions.get(solver).filter(|first| *first != version)?;
        Some(notice(&format!("the version of {solver}"), first, version))
    });
    traits.map(|((what, a), (_, b))| notice(what, &a, &b)).chain(versions).collect()
}

fn merge_settings(whole: &mut Settings, part: Settings) {
    let mut suites: Vec<&str> = whole.suite.iter().flat_map(|suite| suite.split(" + ")).collect();
    add_missing(&mut suites, part.suite.iter().flat_map(|suite| suite.split(" + ")));
    whole.suite = (!suites.is_empty()).then(|| suites.join(" + "));
    // A failure costs the limit, so it must not come cheaper than a success of another part.
    whole.time_limit = whole.time_limit.zip(part.time_limit).map(|(a, b)| a.max(b));
    whole.memory_limit = whole.memory_limit.zip(part.memory_limit).map(|(a, b)| a.max(b));
    whole.repeats = whole.repeats.max(part.repeats);
    add_missing(&mut whole.solvers, part.solvers);
    add_missing(&mut whole.notices, part.notices);
    add_missing(&mut whole.notices, shards::join(&mut whole.shards, part.shards));
    merge_extra(&mut whole.extra, part.extra);
}

fn merge_environment(whole: &mut Environment, mut part: Environment) {
    let mut merged = std::mem::take(&mut whole.merged);
    let earlier = std::mem::take(&mut part.merged);
    if part != *whole {
        for (solver, version) in &part.versions {
            whole.versions.entry(solver.clone()).or_insert_with(|| version.clone());
        }
        add_missing(&mut merged, [part]);
    }
    add_missing(&mut merged, earlier);
    whole.merged = merged;
}

fn merge_extra(whole: &mut Extra, part: Extra) {
    for (key, value) in part {
        whole.entry(key).or_insert(value);
    }
}

fn add_missing<T: PartialEq>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) {
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

#[derive(Default)]
struct InstancePool {
    instances: Vec<Instance>,
    by_name: HashMap<String, usize>,
}

impl InstancePool {
    fn add(&mut self, instances: Vec<Instance>) -> Result<(), Error> {
        for mut new in instances {
            let Some(&index) = self.by_name.get(&new.name) else {
                self.by_name.insert(new.name.clone(), self.instances.len());
                self.instances.push(new);
                continue;
            };
            let known = &mut self.instances[index];
            if known.error.is_some() && new.error.is_none() {
                std::mem::swap(known, &mut new);
            }
            if new.error.is_none() && !may_be_the_same(known, &new) {
                return Err(Error::Merge(format!(
                    "the instance {:?} is not the same file in all of them",
                    new.name
                )));
            }
            known.sha256 = known.sha256.take().or(new.sha256);
            known.status = known.status.or(new.status);
            known.optimum = known.optimum.or(new.optimum);
            known.scaling_family = known.scaling_family.take().or(new.scaling_family);
            known.book = known.book.take().or(new.book);
            merge_extra(&mut known.extra, new.extra);
        }
        Ok(())
    }
}

fn may_be_the_same(a: &Instance, b: &Instance) -> bool {
    match (&a.sha256, &b.sha256) {
        (Some(a), Some(b)) => a == b,
        _ => (a.rows, a.columns, a.nonzeros) == (b.rows, b.columns, b.nonzeros),
    }
}

#[derive(Default)]
struct RunPool {
    runs: Vec<Run>,
    /// Positions in `runs`, by instance and solver.
    cells: HashMap<(String, String), Vec<usize>>,
    copies: usize,
    renumbered: usize,
}

impl RunPool {
    fn add(&mut self, runs: Vec<Run>) {
        let earlier = self.runs.len();
        for mut run in runs {
            let cell = self.cells.entry((run.instance.clone(), run.solver.clone())).or_default();
            // An earlier merge may have renumbered a copy, or judged it again.
            let is_copy = |known: &Run| {
                known.seconds == run.seconds && known.measurement() == run.measurement()
            };
            if cell.iter().any(|&index| index < earlier && is_copy(&self.runs[index])) {
                self.copies += 1;
                continue;
            }
            let repeats = cell.iter().map(|&index| self.runs[index].repeat);
            if earlier > 0 && repeats.clone().any(|repeat| repeat == run.repeat) {
                run.repeat = repeats.max().unwrap_or(0).saturating_add(1);
                self.renumbered += 1;
            }
            cell.push(self.runs.len());
            self.runs.push(run);
        }
    }

    fn most_repeats(&self) -> u32 {
        self.cells.values().map(|cell| cell.len() as u32).max().unwrap_or(0)
    }

    fn notices(&self) -> impl Iterator<Item = String> {
        [
            (self.copies, "Runs that are in more than one file count once"),
            (self.renumbered, "Solves that were measured again count as further repeats"),
        ]
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, rule)| format!("The merged results overlap. {rule} ({count} in all)."))
    }
}
