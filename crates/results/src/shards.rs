//! Which shards of a run some results hold, and what is missing from them.

use std::collections::HashMap;

use crate::{Results, Split};

/// How every notice of a gap starts, so that a merge that fills the gap can take it back.
const GAP: &str = "These results have a gap.";
/// The field that marks the results of an interrupted run.
const PARTIAL: &str = "partial";
const PARTIAL_NOTICE: &str = "This report is partial:";
/// How many missing things a notice names.
const MOST_NAMED: usize = 10;

impl Results {
    /// Whether the run went to its end, with every solve of the instances that it lists.
    pub fn is_finished(&self) -> bool {
        !self.extra.contains_key(PARTIAL) && self.has_every_solve()
    }

    /// Marks the results of a run that did not reach its end, in place of any earlier mark.
    pub fn mark_partial(&mut self, cause: &str) {
        self.settings.notices.retain(|notice| !notice.starts_with(PARTIAL_NOTICE));
        self.settings.notices.insert(0, format!("{PARTIAL_NOTICE} {cause}."));
        self.extra.insert(PARTIAL.to_owned(), true.into());
    }

    fn has_every_solve(&self) -> bool {
        self.short_cells(self.settings.repeats as usize).is_empty()
    }

    /// Takes back the mark of an interrupted part, if the other parts have made up for it.
    pub(crate) fn review_interruption(&mut self) {
        let has_every_shard = self.settings.shards.iter().all(|split| split.gap().is_none());
        if has_every_shard && self.has_every_solve() && self.extra.remove(PARTIAL).is_some() {
            self.settings.notices.retain(|notice| !notice.starts_with(PARTIAL_NOTICE));
        }
    }

    /// Brings the notices of missing shards up to date.
    pub fn note_missing_shards(&mut self) {
        self.settings.notices.retain(|notice| !notice.starts_with(GAP));
        self.settings.notices.extend(self.settings.shards.iter().filter_map(Split::gap));
    }

    /// Says which solvers never met which instances.
    pub(crate) fn note_empty_cells(&mut self) {
        let cells = self.short_cells(1);
        if !cells.is_empty() {
            let names = cells.iter().map(|(instance, solver)| format!("{solver} on {instance}"));
            let notice = format!("{GAP} There is no run of {}.", some_of(names, cells.len()));
            self.settings.notices.push(notice);
        }
    }

    /// Each instance and solver with fewer than `owed` runs.
    fn short_cells(&self, owed: usize) -> Vec<(&str, &str)> {
        let mut counts = HashMap::<(&str, &str), usize>::new();
        for run in &self.runs {
            *counts.entry((&run.instance, &run.solver)).or_default() += 1;
        }
        let mut cells = Vec::new();
        for instance in self.instances.iter().filter(|instance| instance.error.is_none()) {
            for solver in &self.settings.solvers {
                let (instance, solver) = (instance.name.as_str(), solver.as_str());
                let count = counts.get(&(instance, solver)).copied().unwrap_or(0);
                cells.extend((count < owed).then_some((instance, solver)));
            }
        }
        cells
    }
}

impl Split {
    fn gap(&self) -> Option<String> {
        let Split { count, instances, present, .. } = self;
        let held = present.iter().filter(|shard| (1..=*count).contains(shard)).count();
        let lack = *count as usize - held;
        let missing = (1..=*count).filter(|shard| !present.contains(shard));
        let list = some_of(missing.map(|shard| shard.to_string()), lack);
        let (noun, verb) = if lack == 1 { ("shard", "is") } else { ("shards", "are") };
        (lack > 0).then(|| {
            format!("{GAP} Of {count} shards with {instances} LPs, {noun} {list} {verb} missing.")
        })
    }
}

/// Adds the shards of `part` to `whole`, and returns a notice for each that does not fit in.
pub(crate) fn join(whole: &mut Vec<Split>, part: Vec<Split>) -> Vec<String> {
    let mut notices = Vec::new();
    for split in part {
        if let Some(known) = whole.iter_mut().find(|known| known.id == split.id) {
            let count = known.count;
            let twice = split.present.into_iter().filter(|&shard| !known.present.insert(shard));
            notices.extend(twice.map(|shard| {
                format!("The merged results overlap. Shard {shard}/{count} is in several files.")
            }));
            continue;
        }
        if !whole.is_empty() {
            let notice = "The merged shards are of different splits: their runs differ in the \
                          LPs or in the number of shards.";
            notices.push(notice.to_owned());
        }
        whole.push(split);
    }
    notices
}

fn some_of(names: impl Iterator<Item = String>, total: usize) -> String {
    let named = names.take(MOST_NAMED).collect::<Vec<_>>().join(", ");
    if total > MOST_NAMED { format!("{named} and {} more", total - MOST_NAMED) } else { named }
}
