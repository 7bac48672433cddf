//! Turns a specification such as `ipm:presolve=off` into a command that can be run.

mod classical;
pub mod options;
pub mod peer;
pub mod registry;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, anyhow};

use crate::protocol::Options;
use crate::runner::guard::Guard;
use crate::terminal;
use peer::Peer;

/// A solver with its options set, known to be present.
#[derive(Clone, Debug)]
pub struct Solver {
    /// The specification, by which results name the solver.
    pub label: String,
    pub name: String,
    pub options: Options,
    pub program: Program,
    pub version: Option<String>,
    pub is_built_in: bool,
}

/// A command line, which never passes through a shell.
#[derive(Clone, Debug)]
pub struct Program {
    pub path: OsString,
    pub arguments: Vec<OsString>,
    pub environment: BTreeMap<String, String>,
}

impl Program {
    /// A hidden verb of this very binary.
    pub fn own(verb: &str) -> Result<Self> {
        let path = std::env::current_exe().context("cannot find lpbench's own binary")?.into();
        // Only the last lines of output explain a crash, and they should hold the panic's message.
        let environment = [("RUST_BACKTRACE".into(), "0".into())].into();
        Ok(Program { path, arguments: vec![verb.into()], environment })
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.args(&self.arguments).envs(&self.environment);
        command
    }
}

impl Solver {
    /// Reads `NAME[:key=value]...`, where the name may also be the path of a peer's definition.
    pub fn resolve(specification: &str, guard: &Guard) -> Result<Self> {
        let specification = specification.trim();
        let (name, pairs) =
            specification.split_at(specification.find(':').unwrap_or(specification.len()));
        let in_context = || format!("in the solver `{specification}`");
        if let Some(method) = registry::find(name) {
            return Ok(Solver {
                label: specification.to_owned(),
                name: name.to_owned(),
                options: options::parse(pairs, method.options).with_context(in_context)?,
                program: Program::own("child")?,
                version: Some(env!("CARGO_PKG_VERSION").to_owned()),
                is_built_in: true,
            });
        }
        let peer = find_peer(name, guard)?;
        let options = options::parse(pairs, &peer.options).with_context(in_context)?;
        let solver = Solver::of_peer(&peer, guard).map_err(|cause| {
            let advice = peer.install.as_ref().map(|how| format!("\nTo get it: {how}"));
            anyhow!("{} is not available: {cause:#}{}", peer.name, advice.unwrap_or_default())
        })?;
        Ok(Solver { label: format!("{}{pairs}", peer.name), options, ..solver })
    }

    /// The peer with its default options, or why it cannot run here.
    pub fn of_peer(peer: &Peer, guard: &Guard) -> Result<Self> {
        Ok(Solver {
            label: peer.name.clone(),
            name: peer.name.clone(),
            options: Options::new(),
            program: peer.program()?,
            version: peer.probe(guard)?,
            is_built_in: false,
        })
    }

    /// The solver's own `seed` option, or else the seed of the whole run.
    pub fn seed(&self, default: u64) -> u64 {
        self.options.get("seed").and_then(|seed| seed.parse().ok()).unwrap_or(default)
    }
}

fn find_peer(name: &str, guard: &Guard) -> Result<Peer> {
    if name.ends_with(".toml") {
        return Peer::read(Path::new(name));
    }
    let peers = peer::all(guard.scratch())?;
    let methods = registry::METHODS.iter().map(|method| method.name);
    let names = methods.chain(peers.iter().map(|peer| peer.name.as_str()));
    (peers.iter().find(|peer| peer.name == name).cloned())
        .ok_or_else(|| crate::text::unknown("solver", name, names))
}
