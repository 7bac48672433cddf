//! What identifies a run, so that a journal is resumed only by the same one.

use std::ffi::OsStr;
use std::path::Path;

use anyhow::{Context, Result};
use lpbench_results::journal::Header;
use lpbench_results::{Instance, Settings};
use lpbench_suites::checksum;

use crate::solvers::Solver;
use crate::solvers::plain::Plain;
use crate::{Plan, Staged};

pub fn journal_header(plan: &Plan, settings: Settings, models: &[Staged]) -> Result<Header> {
    let own = std::env::current_exe().context("cannot find lpbench's own binary")?;
    let build =
        checksum::of_file(&own).with_context(|| format!("cannot read {}", own.display()))?;
    let peers = plan.solvers.iter().filter(|solver| !solver.is_built_in);
    let peers = peers.map(|peer| (peer.label.clone(), definition(peer, &own))).collect();
    let identified =
        |model: &Staged| Ok(Instance { sha256: model.checksum()?, ..model.instance.clone() });
    let instances = models.iter().map(identified).collect::<Result<_>>()?;
    Ok(Header::new(build, plan.environment(), settings, peers, instances))
}

/// Files count by their content, since the shipped peers are unpacked to a new place in each run.
fn definition(peer: &Solver, own_binary: &Path) -> Vec<String> {
    let identify = |word: &OsStr| match Path::new(word) {
        path if path == own_binary => "{lpbench}".to_owned(),
        path => (path.is_file().then(|| checksum::of_file(path).ok()).flatten())
            .unwrap_or_else(|| word.to_string_lossy().into_owned()),
    };
    let program = &peer.program;
    let words = [&program.path].into_iter().chain(&program.arguments).map(|word| identify(word));
    // Hashed, since a value may be a licence key, and journals are passed around.
    let variable =
        |(name, value): (&String, &String)| format!("{name}={}", checksum::of_bytes(value));
    let settings = peer.plain.iter().flat_map(Plain::settings);
    words.chain(program.environment.iter().map(variable)).chain(settings).collect()
}
