//! How the files of a revision become something that runs.

use std::path::Path;

use anyhow::{Context, Result};
use lpbench_console::terminal;
use lpbench_runner::process::Guard;
use lpbench_runner::solvers::peer::Peer;

use crate::snapshot::Snapshot;
use crate::{build_command, cargo, fingerprint, git};

#[derive(Clone, Copy)]
pub enum Recipe<'a> {
    /// Cargo builds the revision's `lpbench`, which holds the built-in solvers.
    Lpbench,
    /// The definition's `build`, if it has one, runs in a copy of the revision.
    Definition(&'a Peer),
}

impl Recipe<'_> {
    /// Stands for all that decides a build besides the revision's files.
    pub fn fingerprint(self) -> Result<String> {
        let own = match self {
            Recipe::Lpbench => cargo::default_compiler()?,
            Recipe::Definition(peer) => {
                let build = peer.in_checkout(Path::new("{checkout}")).build()?;
                format!("{build:?} {:?}", build.as_ref().map(fingerprint::files_of))
            }
        };
        Ok(format!("{own} {:?}", fingerprint::compiler_settings()))
    }

    /// Fills `checkout`. The inner error is the revision's fault: it is what the build said.
    pub fn make(
        self,
        files: &Snapshot,
        checkout: &Path,
        guard: &Guard,
    ) -> Result<Result<(), String>> {
        let Recipe::Definition(peer) = self else { return cargo::make(files, checkout, guard) };
        files.copy_to(checkout).with_context(|| terminal::cannot_write(checkout))?;
        let Some(mut build) = peer.in_checkout(checkout).build()? else { return Ok(Ok(())) };
        build.environment.extend([git::ceiling_above(checkout)]);
        // These would have all revisions build into one folder, perhaps the user's own.
        let moves_output = |name: &str| {
            ["CARGO_TARGET_DIR", "CARGO_BUILD_TARGET_DIR", "CARGO_BUILD_BUILD_DIR"].contains(&name)
        };
        let log = build_command::run(build, checkout, moves_output, guard)?;
        Ok(if log.ending.is_success() { Ok(()) } else { Err(log.complaint()) })
    }
}
