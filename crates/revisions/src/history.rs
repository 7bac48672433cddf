//! Compares each commit of a range with the one before it.

use anyhow::{Context, Result, ensure};
use lpbench_console::terminal;
use lpbench_results::compare::Comparison;

use crate::{Bench, Build, Builder, Commit, Question, Repository, Revision, Sides};

/// What was found of one commit.
pub enum Step {
    /// With what the build said.
    Unbuilt(String),
    /// It is the first that builds.
    Start,
    /// Against the last commit before it that builds.
    Compared(Comparison),
}

/// The commits of `range` along first parents, after the one that they start from.
pub fn commits(repository: &Repository, range: &str) -> Result<Vec<Commit>> {
    let mut commits = (repository.log(&["--first-parent"], &[range]))
        .with_context(|| format!("unknown revision in `{range}`"))?;
    ensure!(!commits.is_empty(), "there is no commit in `{range}`");
    // The first commit can be a step only against the one before it. A shallow clone may lack that.
    if let Some(Ok(start)) = commits[0].parents.first().map(|parent| repository.commit(parent)) {
        commits.insert(0, start);
    }
    Ok(commits)
}

/// A step for each commit. Samples are kept beside the builds, and are taken only once.
pub fn measure(
    commits: &[Commit],
    bench: &Bench,
    builder: &Builder,
    question: &Question,
) -> Result<Vec<Step>> {
    let digest = bench.digest(question);
    let mut previous: Option<Build> = None;
    let step = |commit: &Commit| {
        let build = match builder.build(&Revision::Commit(commit.clone()))? {
            Ok(build) => build,
            Err(complaint) => {
                terminal::tell("warning", format!("{commit} does not build"));
                return Ok(Step::Unbuilt(complaint));
            }
        };
        let Some(before) = previous.replace(build.clone()) else { return Ok(Step::Start) };
        let kept = builder.results_folder([&before, &build]).join(&digest);
        let sides = if let Ok(sides) = Sides::load(&kept) {
            terminal::tell("note", format!("reusing the results of {commit}"));
            sides
        } else {
            terminal::tell("note", format!("measuring {commit}"));
            let sides = bench.sample(&before, &build, question)?;
            sides.save(&kept)?;
            sides
        };
        Ok(Step::Compared(sides.compare(question.threshold)))
    };
    commits.iter().map(step).collect()
}
