//! Where each revision gets a solver from.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use lpbench_console::terminal;
use lpbench_runner::process::Guard;
use lpbench_runner::protocol::Options;
use lpbench_runner::solvers::peer::{self, Peer};
use lpbench_runner::solvers::{Method, Solver, options};

use crate::{Repository, cargo};

const ADVICE: &str = "Give --solvers a definition whose `command` names a file in `{checkout}`, \
                      which stands for the copy of a revision.";

pub enum Source {
    /// It runs in the revision's own `lpbench`.
    Lpbench(Solver),
    /// Its program lies in the copy of the revision, and cannot be probed before that is built.
    Checkout { label: String, options: Options, peer: Peer },
    /// It is the same program for every revision.
    Outside(Solver),
}

impl Source {
    /// Reads the specifications, and refuses a set in which nothing depends on the revision.
    pub fn resolve_all(
        specifications: &[String],
        methods: &[Method],
        repository: &Repository,
        guard: &Guard,
    ) -> Result<Vec<Self>> {
        let is_lpbench = cargo::is_lpbench(repository.root());
        let mut sources: Vec<Source> = Vec::new();
        for specification in specifications {
            let source = Source::resolve(specification.trim(), methods, is_lpbench, guard)?;
            let label = source.label();
            ensure!(
                sources.iter().all(|other| other.label() != label),
                "the solver `{label}` is given twice; a definition's `name` can tell two apart"
            );
            sources.push(source);
        }
        let outside = sources.iter().filter(|source| matches!(source, Source::Outside(_)));
        let outside: Vec<_> = outside.map(Source::label).collect();
        if !outside.is_empty() {
            let fact = format!(
                "nothing in {} changes {}, so each would be compared with itself",
                repository.root().display(),
                outside.join(" or ")
            );
            ensure!(is_lpbench || outside.len() < sources.len(), "{fact}\n{ADVICE}");
            terminal::tell("warning", fact);
        }
        Ok(sources)
    }

    fn resolve(
        specification: &str,
        methods: &[Method],
        is_lpbench: bool,
        guard: &Guard,
    ) -> Result<Self> {
        let (name, pairs) = options::split(specification);
        let is_built_in = methods.iter().any(|method| method.name == name);
        let definition = if is_built_in { None } else { Some(peer::find(name, methods, guard)?) };
        match definition {
            Some(peer) if runs_in_checkout(&peer)? => {
                let options = options::parse(pairs, &peer.options)
                    .with_context(|| format!("in the solver `{specification}`"))?;
                return Ok(Source::Checkout {
                    label: format!("{}{pairs}", peer.name),
                    options,
                    peer,
                });
            }
            Some(peer) if peer.build()?.is_some() => {
                bail!(
                    "{name} does not run what it builds, so it would be compared with itself\n{ADVICE}"
                )
            }
            _ => {}
        }
        let solver = Solver::resolve(specification, methods, guard)?;
        let is_own = is_lpbench && solver.program.path == std::env::current_exe()?;
        Ok(if is_own { Source::Lpbench(solver) } else { Source::Outside(solver) })
    }

    fn label(&self) -> &str {
        match self {
            Source::Lpbench(solver) | Source::Outside(solver) => &solver.label,
            Source::Checkout { label, .. } => label,
        }
    }

    /// The solver, if it is present before any revision is built.
    pub fn installed(&self) -> Option<&Solver> {
        match self {
            Source::Lpbench(solver) | Source::Outside(solver) => Some(solver),
            Source::Checkout { .. } => None,
        }
    }
}

fn runs_in_checkout(peer: &Peer) -> Result<bool> {
    let [one, other] = ["one", "other"].map(|copy| peer.in_checkout(Path::new(copy)).program());
    let (one, other) = (one?, other?);
    Ok((one.path, one.arguments, one.environment)
        != (other.path, other.arguments, other.environment))
}
