//! What a run was started with, and so what a resumed run must match.

use std::collections::{BTreeMap, BTreeSet};

use lpbench_console::text::quoted;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Environment, Instance, Settings};

/// The newest format that this version reads, and the one that it writes.
pub(super) const FORMAT: u32 = 1;

/// A journal's first line.
#[derive(Debug, Serialize, Deserialize)]
pub struct Header {
    /// The format's number. It comes first, and marks the file as a journal.
    journal: u32,
    /// The SHA-256 of lpbench's binary.
    build: String,
    /// False in a journal from before runs recorded their evidence. No later build could finish such
    /// a run if it insisted on the same binary, so it goes on, and checks the old answers again.
    #[serde(default)]
    pub records_evidence: bool,
    pub environment: Environment,
    pub settings: Settings,
    /// Each peer's command and variables, with checksums for the words that name files.
    peers: BTreeMap<String, Vec<String>>,
    /// An LP without a file of its own has the checksum of its numbers.
    pub(super) instances: Vec<Instance>,
}

impl Header {
    pub fn new(
        build: String,
        environment: Environment,
        settings: Settings,
        peers: BTreeMap<String, Vec<String>>,
        instances: Vec<Instance>,
    ) -> Self {
        Header {
            journal: FORMAT,
            build,
            records_evidence: true,
            environment,
            settings,
            peers,
            instances,
        }
    }

    /// Every reason why solves made under `self` and under `now` are not of one run.
    pub fn differences(&self, now: &Header) -> Vec<String> {
        let mut found = Vec::new();
        if self.build != now.build && self.records_evidence {
            found.push(format!("the build was {}, and is now {}", self.built(), now.built()));
        }
        for (name, was, is) in changes(&self.compared_settings(), &now.compared_settings()) {
            let show = |value: Option<&Value>| value.map_or("unset".to_owned(), Value::to_string);
            let name = name.replace('_', "-");
            found.push(format!("the setting {name} was {}, and is now {}", show(was), show(is)));
        }
        for (solver, was, is) in changes(&self.environment.versions, &now.environment.versions) {
            if let (Some(was), Some(is)) = (was, is) {
                found.push(format!("the version of {solver} was {was}, and is now {is}"));
            }
        }
        for (peer, was, is) in changes(&self.peers, &now.peers) {
            if was.is_some() && is.is_some() {
                found.push(format!("the command of {peer}, or a file that it names, has changed"));
            }
        }
        for (name, was, is) in changes(&self.models(), &now.models()) {
            let change = match (was, is) {
                (None, _) => "was not in the run",
                (_, None) => "is no longer in the run",
                _ => "has changed",
            };
            found.push(format!("the model {} {change}", quoted(name)));
        }
        found
    }

    fn built(&self) -> String {
        let commit = self.environment.commit.as_deref().unwrap_or("unknown");
        format!("{:.12} (commit {commit:.12})", self.build)
    }

    /// All of the settings that are set, so that a new one is compared as well.
    fn compared_settings(&self) -> BTreeMap<String, Value> {
        let Ok(Value::Object(fields)) = serde_json::to_value(&self.settings) else {
            unreachable!("settings are a JSON object");
        };
        fields.into_iter().filter(|(name, value)| name != "notices" && !value.is_null()).collect()
    }

    /// For each LP, all that a solve and its verdict depend on.
    fn models(&self) -> BTreeMap<&str, impl PartialEq> {
        let facts = |lp: &Instance| (lp.sha256.clone(), lp.status, lp.optimum, lp.error.is_some());
        self.instances.iter().map(|lp| (lp.name.as_str(), facts(lp))).collect()
    }
}

/// The keys whose values differ, with both values.
fn changes<'a, K: Ord, V: PartialEq>(
    was: &'a BTreeMap<K, V>,
    is: &'a BTreeMap<K, V>,
) -> impl Iterator<Item = (&'a K, Option<&'a V>, Option<&'a V>)> {
    let keys: BTreeSet<&K> = was.keys().chain(is.keys()).collect();
    keys.into_iter().map(|key| (key, was.get(key), is.get(key))).filter(|(_, was, is)| was != is)
}
