//! Finds the commit that brought a wrong answer or a slowdown.
//!
//! It halves the commits, across merges too, and runs only the solver and LPs that show the fault.
//! A commit is bad if it has half of the slowdown. It is skipped if it does not build, or if it
//! loses an answer while a slowdown is sought.

use anyhow::{Result, ensure};
use lpbench_console::terminal;
use lpbench_results::compare::Comparison;

use crate::suspects::Suspects;
use crate::symptom::Symptom;
use crate::{Bench, Builder, Commit, Question, Repository, Revision, Sides};

/// The commits between a good one and a bad one.
pub struct Bisection<'a> {
    repository: &'a Repository,
    good: Commit,
    bad: Commit,
    suspects: Suspects,
}

impl<'a> Bisection<'a> {
    pub fn new(repository: &'a Repository, good: &str, bad: &str) -> Result<Self> {
        let (good, bad) = (repository.commit(good)?, repository.commit(bad)?);
        let between =
            |from: &Commit, to: &Commit| repository.log(&[], &[&format!("{}..{}", from.id, to.id)]);
        let suspects = Suspects::new(between(&good, &bad)?);
        let is_ancestor = between(&bad, &good)?.is_empty() && !suspects.commits().is_empty();
        ensure!(
            is_ancestor,
            "the good revision, {good}, must be an ancestor of the bad one, {bad}"
        );

        Ok(Bisection { repository, good, bad, suspects })
    }

    /// Gives the last comparison, and the commits still under suspicion: none if the bad revision is
    /// no regression. Otherwise `announce` gets the comparison that shows it, before the search.
    pub fn run(
        self,
        bench: &Bench,
        builder: &Builder,
        whole: &Question,
        announce: impl FnOnce(Comparison),
    ) -> Result<(Sides, Vec<Commit>)> {
        let Bisection { repository, good, bad, mut suspects } = self;
        let build = |commit: &Commit| builder.require(&Revision::Commit(commit.clone()));
        let (baseline, mut first_bad) = (build(&good)?, build(&bad)?);
        let mut sides = bench.sample(&baseline, &first_bad, whole)?;
        let comparison = sides.compare(whole.threshold);
        let Some(symptom) = Symptom::worst(&comparison, whole, bench, &first_bad) else {
            return Ok((sides, Vec::new()));
        };
        announce(comparison);

        let (mut last_good, ends) =
            (baseline.clone(), [&baseline, &first_bad].map(|end| end.origin.clone()));
        while let Some(commit) = suspects.next() {
            let Ok(built) = builder.build(&Revision::Commit(commit.clone()))? else {
                terminal::print(&format!("{commit}: skipped, as it does not build\n"))?;
                suspects.skip(&commit);
                continue;
            };
            let (is_bad, words) = symptom.look_for(bench, &baseline, &built)?;
            terminal::print(&format!("{commit}: {words}\n"))?;
            match is_bad {
                Some(is_bad) => {
                    suspects.learn(&commit, is_bad);
                    *(if is_bad { &mut first_bad } else { &mut last_good }) = built;
                }
                None => suspects.skip(&commit),
            }
        }

        // A step may have been misjudged, and small slowdowns may add up. So the culprit must show the
        // fault by itself, against its parent where that can be had.
        if let [culprit] = suspects.commits()
            && let [parent] = &culprit.parents[..]
            && let Ok(built) = builder.build(&Revision::Commit(repository.commit(parent)?))?
        {
            last_good = built;
        }
        if [&last_good.origin, &first_bad.origin] != ends.each_ref() {
            let again =
                Question { threshold: whole.threshold, is_by_instance: true, ..symptom.question };
            sides = bench.sample(&last_good, &first_bad, &again)?;
        }
        Ok((sides, suspects.commits().to_vec()))
    }
}
