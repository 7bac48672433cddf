//! Named sets of `run`'s arguments. An argument on the command line overrides the preset's.

use std::time::Duration;

use anyhow::Result;

use crate::papers::{self, Subject};
use crate::{suites, terminal};

pub struct Preset {
    pub name: &'static str,
    pub about: &'static str,
    pub suite: Option<&'static str>,
    /// In place of one suite, some instances of each of several.
    pub mixture: &'static [(&'static str, &'static [&'static str])],
    pub solvers: &'static [&'static str],
    /// Whether every peer that is installed joins `solvers`.
    pub adds_peers: bool,
    pub jobs: Option<u32>,
    pub repeats: u32,
    pub time_limit: Option<Duration>,
    /// The paper that the report is set beside.
    pub subject: Option<Subject>,
}

/// What `run` does without `--preset`.
pub const DEFAULT: Preset = Preset {
    name: "default",
    about: "simplex against ipm on NETLIB, three times each",
    suite: None,
    mixture: &[],
    solvers: &["simplex", "ipm"],
    adds_peers: false,
    jobs: None,
    repeats: 3,
    time_limit: None,
    subject: None,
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
    Preset {
        name: "scaling",
        about: "simplex and ipm up to a million nonzeros, and the size at which the winner changes",
        suite: Some(suites::SCALING),
        jobs: Some(1),
        repeats: 2,
        time_limit: Some(Duration::from_secs(60)),
        ..DEFAULT
    },
    papers::BOOK,
    papers::POWER_SERIES,
    papers::PATHS,
    papers::METHODS,
];

pub fn find(name: &str) -> Result<&'static Preset> {
    let names = PRESETS.iter().map(|preset| preset.name);
    (PRESETS.iter().find(|preset| preset.name == name))
        .ok_or_else(|| crate::text::unknown("preset", name, names))
}
