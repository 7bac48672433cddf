//! Named sets of `run`'s arguments. An argument on the command line overrides the preset's.

use std::time::Duration;

use anyhow::Result;
use lpbench_console::{terminal, text};
use lpbench_runner::process::Guard;
use lpbench_runner::solvers::{Solver, peer};
use lpbench_suites::{Preselection, SCALING, example};

use crate::papers::{Subject, power_series};
use crate::registry::METHODS;

pub struct Preset {
    pub name: &'static str,
    pub about: &'static str,
    pub lps: Preselection,
    solvers: &'static [&'static str],
    /// Whether every peer that is installed joins `solvers`.
    adds_peers: bool,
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
    lps: Preselection::Default,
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
        lps: Preselection::Suite("netlib"),
        adds_peers: true,
        jobs: Some(1),
        ..DEFAULT
    },
    Preset {
        name: "scaling",
        about: "simplex and ipm up to a million nonzeros, and the size at which the winner changes",
        lps: Preselection::Suite(SCALING),
        jobs: Some(1),
        repeats: 2,
        time_limit: Some(Duration::from_secs(60)),
        ..DEFAULT
    },
    Preset {
        name: "book",
        about: "Vanderbei's Table 22.1 again, with the tuned pair, and the chapter's claims",
        lps: Preselection::Suite("table-22-1"),
        solvers: &["book-simplex", "book-ipm", "book-ipm:factors=shared", "simplex", "ipm"],
        repeats: 1,
        time_limit: Some(Duration::from_secs(30)),
        subject: Some(Subject::Book),
        ..DEFAULT
    },
    Preset {
        name: "power-series",
        about: "the tables of Karmarkar et al. again, and iterations and time against order",
        lps: Preselection::Mixture(power_series::MIXTURE),
        solvers: power_series::SOLVERS,
        repeats: 1,
        time_limit: Some(Duration::from_secs(10)),
        subject: Some(Subject::PowerSeries),
        ..DEFAULT
    },
    Preset {
        name: "paths",
        about: "Fourer's tables of iterates, and the methods' paths through his example",
        lps: Preselection::Suite(example::NAME),
        solvers: &["affine", "barrier", "weighted", "simplex:presolve=off"],
        subject: Some(Subject::Paths),
        ..DEFAULT
    },
    Preset {
        name: "methods",
        about: "every built-in method on NETLIB under a short limit, with convergence plots",
        lps: Preselection::Suite("netlib"),
        solvers: &[
            "simplex",
            "ipm",
            "book-simplex",
            "book-ipm",
            "hsd-short",
            "hsd-long",
            "weighted",
            "primal-affine",
            "dual-affine",
            "primal-dual",
            "affine",
            "barrier",
        ],
        repeats: 1,
        time_limit: Some(Duration::from_secs(1)),
        subject: Some(Subject::Methods),
        ..DEFAULT
    },
];

pub fn find(name: &str) -> Result<&'static Preset> {
    let names = PRESETS.iter().map(|preset| preset.name);
    (PRESETS.iter().find(|preset| preset.name == name))
        .ok_or_else(|| text::unknown("preset", name, names))
}

impl Preset {
    pub fn solvers(&self, guard: &Guard) -> Result<Vec<Solver>> {
        let mut solvers = Solver::resolve_all(self.solvers, METHODS, guard)?;
        let peers = if self.adds_peers { peer::all(METHODS, guard)? } else { Vec::new() };
        for peer in peers {
            match Solver::of_peer(&peer, guard) {
                Ok(solver) => solvers.push(solver),
                Err(_) => {
                    terminal::tell("note", format!("{} is absent; see `lpbench list`", peer.name))
                }
            }
        }
        Ok(solvers)
    }
}
