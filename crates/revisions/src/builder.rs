//! Turns revisions into solvers, apart from the checkout.
//!
//! Each repository has a folder of its own among the builds. There `commits/` keeps a build for
//! each commit and recipe, and `results/` the samples of `history`. The working tree's build lasts
//! only as long as the command.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use lpbench_console::terminal;
use lpbench_runner::process::Guard;
use lpbench_runner::solvers::Solver;
use lpbench_suites::{checksum, places};

use crate::build::{Build, Origin};
use crate::recipe::Recipe;
use crate::snapshot::Snapshot;
use crate::store::Store;
use crate::{Repository, Revision, Source, cargo, fingerprint};

pub struct Builder<'a> {
    repository: &'a Repository,
    sources: &'a [Source],
    guard: &'a Guard,
    folder: PathBuf,
}

impl<'a> Builder<'a> {
    pub fn new(
        repository: &'a Repository,
        sources: &'a [Source],
        guard: &'a Guard,
    ) -> Result<Self> {
        let all = std::path::absolute(places::builds())?;
        (fs::create_dir_all(&all).and_then(|()| fs::write(all.join(".gitignore"), "*\n")))
            .with_context(|| terminal::cannot_write(&all))?;
        Ok(Builder { repository, sources, guard, folder: all.join(repository.key()) })
    }

    /// The folder for the samples of two builds. It changes with their definitions and programs.
    pub(crate) fn results_folder(&self, builds: [&Build; 2]) -> PathBuf {
        let solvers = builds.iter().flat_map(|build| &build.solvers);
        let files = Vec::from_iter(solvers.map(|solver| fingerprint::files_of(&solver.program)));
        let facts = format!("{:?} {files:?}", builds.map(|build| (&build.origin, &build.solvers)));
        // The shipped peers are unpacked to a new place in each command.
        let facts = facts.replace(&*self.guard.scratch().to_string_lossy(), "");
        self.folder.join("results").join(checksum::short(&facts, 24))
    }

    /// The revision's build, or an error that says why it does not build.
    pub fn require(&self, revision: &Revision) -> Result<Build> {
        self.build(revision)?.map_err(|cause| anyhow!("{revision} does not build:\n{cause}"))
    }

    /// The inner error is the revision's fault: it is what the build said.
    pub fn build(&self, revision: &Revision) -> Result<Result<Build, String>> {
        let files = match revision {
            Revision::Commit(commit) => &Snapshot::of_commit(self.repository, commit)?,
            Revision::Edited(_, files) => files,
        };
        let notices = files.notices();
        let (mut solvers, mut binary, mut compiler) = (Vec::new(), None, String::new());
        for source in self.sources {
            let solver = match source {
                Source::Outside(solver) => Ok(solver.clone()),
                Source::Lpbench(solver) => {
                    self.checkout(revision, files, Recipe::Lpbench)?.map(|checkout| {
                        let mut solver = solver.clone();
                        compiler = cargo::compiler_of(&checkout);
                        binary = Some(cargo::binary_in(&checkout));
                        solver.program.path = cargo::binary_in(&checkout).into();
                        solver
                    })
                }
                Source::Checkout { label, options, peer } => {
                    self.checkout(revision, files, Recipe::Definition(peer))?.and_then(|checkout| {
                        let solver = Solver::of_peer(&peer.in_checkout(&checkout), self.guard)
                            .map_err(|cause| format!("{label} is not available: {cause:#}"))?;
                        Ok(Solver { label: label.clone(), options: options.clone(), ..solver })
                    })
                }
            };
            match solver {
                Ok(solver) => solvers.push(solver),
                Err(complaint) => return Ok(Err([vec![complaint], notices].concat().join("\n"))),
            }
        }
        let origin = Origin::Revision { commit: revision.id(), compiler };
        Ok(Ok(Build { name: revision.to_string(), origin, solvers, binary, notices }))
    }

    /// The folder in which `recipe` has built the revision, now or earlier.
    fn checkout(
        &self,
        revision: &Revision,
        files: &Snapshot,
        recipe: Recipe,
    ) -> Result<Result<PathBuf, String>> {
        let store = Store::open(match revision {
            Revision::Commit(_) => self.folder.join("commits"),
            Revision::Edited(..) => self.guard.scratch().join("working-tree"),
        })?;
        // A submodule that is missing today may be there tomorrow.
        let facts = format!("{} {:?}", recipe.fingerprint()?, files.notices());
        let key = format!("{}-{}", revision.id(), checksum::short(&facts, 12));
        store.get_or_make(&key, |checkout| {
            terminal::tell("note", format!("building {revision}"));
            recipe.make(files, checkout, self.guard)
        })
    }
}
