//! Turns a specification such as `ipm:presolve=off` into a command that can be run.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow, ensure};

use super::bases::{self, Bases, Gives, START, WARM};
use super::method::{self, Method};
use super::options;
use super::peer::{self, Peer};
use super::plain::Plain;
use crate::process::{Guard, Program};
use crate::protocol::Options;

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
    pub bases: Bases,
    /// `None` if it speaks the protocol. Otherwise `program` still holds its placeholders.
    pub plain: Option<Plain>,
}

impl Solver {
    /// Reads `NAME[:key=value]...`, where the name may also be the path of a peer's definition.
    pub fn resolve(specification: &str, methods: &[Method], guard: &Guard) -> Result<Self> {
        let specification = specification.trim();
        let (name, pairs) = options::split(specification);
        let in_context = || format!("in the solver `{specification}`");
        if let Some(method) = method::find(methods, name) {
            return Ok(Solver {
                label: specification.to_owned(),
                options: options::parse(pairs, method.options).with_context(in_context)?,
                bases: Bases::of_method(method.options),
                ..Solver::built_in(name)?
            });
        }
        let peer = peer::find(name, methods, guard)?;
        let options = options::parse(pairs, &peer.options).with_context(in_context)?;
        let solver = Solver::of_peer(&peer, guard).map_err(|cause| {
            let advice = peer.install.as_ref().map(|how| format!("\nTo get it: {how}"));
            anyhow!("{} is not available: {cause:#}{}", peer.name, advice.unwrap_or_default())
        })?;
        Ok(Solver { label: format!("{}{pairs}", peer.name), options, ..solver })
    }

    /// A method of this binary, with its default options and no use for bases.
    pub(crate) fn built_in(name: &str) -> Result<Self> {
        Ok(Solver {
            label: name.to_owned(),
            name: name.to_owned(),
            options: Options::new(),
            program: Program::own("child")?,
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            is_built_in: true,
            bases: Bases::of_method(&[]),
            plain: None,
        })
    }

    /// [Resolves](Solver::resolve) each specification, and refuses one that is given twice.
    pub fn resolve_all(
        specifications: &[impl AsRef<str>],
        methods: &[Method],
        guard: &Guard,
    ) -> Result<Vec<Self>> {
        let mut solvers: Vec<Solver> = Vec::new();
        for specification in specifications {
            let solver = Solver::resolve(specification.as_ref(), methods, guard)?;
            let is_new = solvers.iter().all(|other| other.label != solver.label);
            ensure!(is_new, "the solver `{}` is given twice", solver.label);
            solvers.push(solver);
        }
        Ok(solvers)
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
            bases: peer.bases(),
            plain: peer.plain.clone(),
        })
    }

    /// The version of each that tells one, by label.
    pub fn versions(solvers: &[Solver]) -> BTreeMap<String, String> {
        let version = |solver: &Solver| Some((solver.label.clone(), solver.version.clone()?));
        solvers.iter().filter_map(version).collect()
    }

    /// Whether it is set to start from the basis that comes with an LP.
    pub fn is_warm(&self) -> bool {
        self.bases.takes && self.options.get(&*START.name).is_some_and(|start| start == WARM)
    }

    /// Sets it to start warm, under the same label, unless its specification says otherwise.
    pub fn prefer_warm(&mut self) {
        if self.bases.takes {
            self.options.entry(START.name.into_owned()).or_insert(WARM.to_owned());
        }
    }

    /// Whether it is set to go on from an interior optimum to a basis.
    pub fn crosses_over(&self) -> bool {
        self.bases.gives == Gives::ByCrossover && bases::crosses_over(&self.options)
    }

    pub fn gives_basis(&self) -> bool {
        self.bases.gives == Gives::Always || self.crosses_over()
    }

    /// The solver's own `seed` option, or else the seed of the whole run.
    pub fn seed(&self, default: u64) -> u64 {
        self.options.get("seed").and_then(|seed| seed.parse().ok()).unwrap_or(default)
    }
}
