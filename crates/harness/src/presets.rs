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
    /// Those of them that are installed join `solvers`.
    peers: Peers,
    /// The solver whose optimal bases the changed LPs start from, if the LPs are to be changed.
    basis_finder: Option<&'static str>,
    pub jobs: Option<u32>,
    pub repeats: u32,
    pub time_limit: Option<Duration>,
    /// The paper that the report is set beside.
    pub subject: Option<Subject>,
}

enum Peers {
    Only(&'static [&'static str]),
    All,
}

/// What `run` does without `--preset`.
pub const DEFAULT: Preset = Preset {
    name: "default",
    about: "simplex against ipm on NETLIB, three times each",
    lps: Preselection::Default,
    solvers: &["simplex", "ipm"],
    peers: Peers::Only(&[]),
    basis_finder: None,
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
        peers: Peers::All,
        jobs: Some(1),
        ..DEFAULT
    },
    Preset {
        name: "basis",
        about: "simplex, ipm and ipm with crossover on NETLIB, and what a basis costs",
        lps: Preselection::Suite("netlib"),
        solvers: &["simplex", "ipm", "ipm:crossover=on"],
        ..DEFAULT
    },
    Preset {
        name: "resolve",
        about: "NETLIB with small changes to costs, bounds and rows, solved again warm and cold",
        lps: Preselection::Suite("netlib"),
        solvers: &["simplex:start=warm", "simplex", "ipm"],
        peers: Peers::Only(&["highs-simplex:start=warm"]),
        basis_finder: Some("simplex"),
        ..DEFAULT
    },
    Preset {
        name: "scaling",
        about: "simplex and ipm up to a million nonzeros, and the size at which the winner changes",
        lps: Preselection::Suite(SCALING),
        jobs: Some(1),
        repeats: 2,
        time_limit: Some(Duration::from_secs(60)),
        subject: Some(Subject::Scaling),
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
            "auto",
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
        let mut add = |name: &str, solver| match solver {
            Ok(solver) => solvers.push(solver),
            Err(_) => terminal::tell("note", format!("{name} is absent; see `lpbench list`")),
        };
        match self.peers {
            Peers::Only(peers) => {
                peers.iter().for_each(|peer| add(peer, Solver::resolve(peer, METHODS, guard)));
            }
            Peers::All => {
                let peers = peer::all(METHODS, guard)?;
                let peers = peers.iter().filter(|peer| !peer.is_example);
                peers.for_each(|peer| add(&peer.name, Solver::of_peer(peer, guard)));
            }
        }
        Ok(solvers)
    }

    pub fn basis_finder(&self, guard: &Guard) -> Result<Option<Solver>> {
        self.basis_finder.map(|name| Solver::resolve(name, METHODS, guard)).transpose()
    }
}
