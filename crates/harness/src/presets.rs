//! Named sets of `run`'s arguments. An argument on the command line overrides the preset's.

use anyhow::Result;

use crate::terminal;

pub struct Preset {
    pub name: &'static str,
    pub about: &'static str,
    pub suite: Option<&'static str>,
    pub solvers: &'static [&'static str],
    /// Whether every peer that is installed joins `solvers`.
    pub adds_peers: bool,
    pub jobs: Option<u32>,
    pub repeats: u32,
}

/// What `run` does without `--preset`.
pub const DEFAULT: Preset = Preset {
    name: "default",
    about: "simplex against ipm on NETLIB, three times each",
    suite: None,
    solvers: &["simplex", "ipm"],
    adds_peers: false,
    jobs: None,
    repeats: 3,
};

pub const PRESETS: &[Preset] = &[
    DEFAULT,
    Preset {
        name: "peers",
        about: "simplex, ipm and every peer that is installed on NETLIB, one solve at a time",
        suite: Some("netlib"),
        adds_peers: true,
        jobs: Some(1),
        ..DEFAULT
    },
];

pub fn find(name: &str) -> Result<&'static Preset> {
    let names = PRESETS.iter().map(|preset| preset.name);
    (PRESETS.iter().find(|preset| preset.name == name))
        .ok_or_else(|| terminal::unknown("preset", name, names))
}
