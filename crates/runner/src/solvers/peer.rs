//! Outside solvers, each defined by a TOML file.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use lpbench_benchdata::PEERS;
use lpbench_console::text;
use lpbench_suites::{input, places};
use serde::Deserialize;

use super::bases::{self, Bases, START};
use super::method::{self, Method};
use super::options::Parameter;
use super::plain::{MODEL, Plain, SOLUTION};
use super::version;
use crate::process::placeholders::{self, fill_in};
use crate::process::{self, Caps, Guard, Program};

const PROBE_TIME: Duration = Duration::from_secs(30);

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Peer {
    /// The file's name without `.toml`, unless it says otherwise.
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub description: String,
    /// How to get it.
    pub install: Option<String>,
    command: Vec<String>,
    /// A command that prints the version, and fails if the solver is absent.
    version: Option<Vec<String>>,
    /// A command that builds the solver in a copy of a revision.
    build: Option<Vec<String>>,
    #[serde(default)]
    environment: BTreeMap<String, String>,
    #[serde(default)]
    pub options: Vec<Parameter>,
    /// Whether an optimum comes with its basis. With an option `crossover`, only if that is on.
    #[serde(default)]
    gives_basis: bool,
    /// Whether it starts from the request's basis. It then gets the option `start`.
    #[serde(default)]
    takes_basis: bool,
    model_format: Option<String>,
    time_pattern: Option<String>,
    /// What the keys come to, if the command holds `{model}`.
    #[serde(skip)]
    pub(super) plain: Option<Plain>,
    /// Whether it is a shipped plain program, which shows how to define one.
    #[serde(skip)]
    pub is_example: bool,
    #[serde(skip)]
    folder: PathBuf,
    /// The copy of a revision that `{checkout}` stands for. Without one, it is `folder`.
    #[serde(skip)]
    checkout: Option<PathBuf>,
}

/// The shipped peers and the user's, by name. The shipped ones are unpacked into the scratch folder.
pub fn all(methods: &[Method], guard: &Guard) -> Result<Vec<Peer>> {
    let unpacked = guard.scratch().join("peers");
    if !unpacked.exists() {
        fs::create_dir(&unpacked)?;
        for (name, text) in PEERS {
            fs::write(unpacked.join(name), text).context("cannot unpack the peers' definitions")?;
        }
    }
    let mut peers = BTreeMap::new();
    for place in [unpacked].into_iter().chain(places::peer_definitions()) {
        for path in definitions_in(&place)? {
            let peer = Peer::read(&path, methods)?;
            peers.insert(peer.name.clone(), peer);
        }
    }
    Ok(peers.into_values().collect())
}

/// The peer of this name, or with its definition at this path.
pub fn find(name: &str, methods: &[Method], guard: &Guard) -> Result<Peer> {
    if input::toml_stem(name).is_some() {
        return Peer::read(Path::new(name), methods);
    }
    let peers = all(methods, guard)?;
    let methods = methods.iter().map(|method| method.name);
    let names = methods.chain(peers.iter().map(|peer| peer.name.as_str()));
    (peers.iter().find(|peer| peer.name == name).cloned())
        .ok_or_else(|| text::unknown("solver", name, names))
}

pub fn shipped_names() -> impl Iterator<Item = &'static str> {
    PEERS.iter().filter_map(|(file, _)| file.strip_suffix(".toml"))
}

fn definitions_in(place: &Path) -> Result<Vec<PathBuf>> {
    if !place.is_dir() {
        return Ok(vec![place.to_owned()]);
    }
    let entries =
        fs::read_dir(place).with_context(|| format!("cannot list {}", place.display()))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| is_definition(path));
    paths.sort();
    Ok(paths)
}

/// macOS leaves a hidden `._mine.toml` beside `mine.toml` on some disks, which is no text.
fn is_definition(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    input::toml_stem(&name).is_some_and(|stem| !stem.is_empty() && !stem.starts_with("._"))
}

impl Peer {
    /// It may not take the name of one of `methods`.
    pub fn read(path: &Path, methods: &[Method]) -> Result<Self> {
        Peer::parse(path, methods)
            .with_context(|| format!("in the peer definition {}", path.display()))
    }

    fn parse(path: &Path, methods: &[Method]) -> Result<Self> {
        let text = input::read_toml(path)?;
        let mut peer: Peer = toml::from_str(&text)?;
        if peer.name.is_empty() {
            peer.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        let name = &peer.name;
        ensure!(!name.contains([':', ',']), "the name `{name}` holds a colon or a comma");
        ensure!(method::find(methods, name).is_none(), "`{name}` is the name of a built-in solver");
        ensure!(!peer.command.is_empty(), "`command` is empty");
        ensure!(!peer.version.as_ref().is_some_and(Vec::is_empty), "`version` is empty");
        ensure!(!peer.build.as_ref().is_some_and(Vec::is_empty), "`build` is empty");
        peer.plain = peer.as_plain_program()?;
        peer.is_example = peer.plain.is_some() && PEERS.iter().any(|(_, shipped)| *shipped == text);
        if peer.takes_basis {
            let is_free = !bases::has(&peer.options, &START);
            ensure!(is_free, "`takes_basis` adds the option `start`, so `options` may not have it");
            peer.options.push(START);
        }
        peer.folder = std::path::absolute(path)?;
        peer.folder.pop();
        Ok(peer)
    }

    /// Refuses the keys that do not go with its kind of command.
    fn as_plain_program(&self) -> Result<Option<Plain>> {
        let holds = |name| self.command.iter().any(|word| placeholders::holds(word, name));
        let (format, pattern) = (self.model_format.as_deref(), self.time_pattern.as_deref());
        if holds(MODEL) {
            let uses_bases = self.gives_basis || self.takes_basis;
            ensure!(!uses_bases, "a command with {{model}} can neither give nor take a basis");
            return Plain::new(&self.command, format, pattern, &self.options).map(Some);
        }
        for (what, is_there) in [
            ("{solution}", holds(SOLUTION)),
            ("`model_format`", format.is_some()),
            ("`time_pattern`", pattern.is_some()),
            ("an option's `default`", self.options.iter().any(|option| option.default.is_some())),
        ] {
            ensure!(!is_there, "{what} needs {{model}} in `command`");
        }
        Ok(None)
    }

    pub fn bases(&self) -> Bases {
        Bases::of_peer(self.gives_basis, self.takes_basis, &self.options)
    }

    pub fn program(&self) -> Result<Program> {
        self.expand(&self.command)
    }

    /// The same definition, for the revision that is copied to `checkout`.
    pub fn in_checkout(&self, checkout: &Path) -> Self {
        Peer { checkout: Some(checkout.to_owned()), ..self.clone() }
    }

    /// The command that builds it, if it has one.
    pub fn build(&self) -> Result<Option<Program>> {
        self.build.as_deref().map(|words| self.expand(words)).transpose()
    }

    /// Checks that the solver is present, and returns its version if it tells one.
    pub fn probe(&self, guard: &Guard) -> Result<Option<String>> {
        let Some(words) = &self.version else {
            let path = PathBuf::from(self.program()?.path);
            ensure!(is_installed(&path), "there is no program {}", path.display());
            return Ok(None);
        };
        let caps = Caps { time: PROBE_TIME, memory: None, file: None };
        let ending = process::run(&self.expand(words)?, b"", caps, guard)?;
        ensure!(ending.is_success(), "its version command {}", ending.describe());
        Ok(version::in_output(&ending.output))
    }

    fn expand(&self, words: &[String]) -> Result<Program> {
        let own = std::env::current_exe()?;
        let checkout = self.checkout.as_ref().unwrap_or(&self.folder);
        let places = [("folder", self.folder.as_os_str()), ("checkout", checkout.as_os_str())];
        let mut words = words.iter().map(|word| match word.as_str() {
            "{lpbench}" => own.clone().into(),
            _ => fill_in(word.as_ref(), &places),
        });
        let path = words.next().context("the command is empty")?;
        let variable = |(name, value): (&String, &String)| {
            (name.clone(), fill_in(value.as_ref(), &places).to_string_lossy().into_owned())
        };
        let environment = self.environment.iter().map(variable).collect();
        Ok(Program { path, arguments: words.collect(), environment })
    }
}

fn is_installed(program: &Path) -> bool {
    if program.components().count() > 1 {
        return program.is_file();
    }
    let folders = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&folders).any(|folder| folder.join(program).is_file())
}
