//! The public suites, which are not in the repository.

use std::fs;
use std::path::PathBuf;

use lpbench_model::Lp;
use sha2::{Digest, Sha256};

use crate::files::read;
use crate::locate::Manifest;

/// A problem of a suite.
#[derive(Clone, Debug)]
pub struct Instance {
    pub name: String,
    pub path: PathBuf,
    /// `None` if the problem is infeasible.
    pub optimum: Option<f64>,
}

impl Instance {
    /// Reads the file, and panics if that fails.
    pub fn lp(&self) -> Lp {
        read(&self.path)
    }
}

/// The problems of `netlib`, `netlib-infeasible` or `kennington`. It panics if the suite is absent,
/// so a test that calls it names the suite in [`needs`](crate::needs).
pub fn suite(name: &str) -> Vec<Instance> {
    find(name).unwrap_or_else(|cause| panic!("{cause}"))
}

/// As [`suite`], for a benchmark that has other LPs too. An absent suite is empty, with a note.
pub fn optional_suite(name: &str) -> Vec<Instance> {
    find(name).inspect_err(|cause| eprintln!("note: {cause}")).unwrap_or_default()
}

/// As in lpbench, a file counts only if its checksum is right.
fn find(name: &str) -> Result<Vec<Instance>, String> {
    let manifest = Manifest::read(name);
    let folders = manifest.folders();
    let instance = |(entry, file): (&toml::Value, &str)| {
        let text = |key: &str| entry[key].as_str().expect("a string");
        let is_good = |path: &PathBuf| {
            fs::read(path)
                .is_ok_and(|bytes| format!("{:x}", Sha256::digest(bytes)) == text("sha256"))
        };
        let path =
            folders.iter().map(|folder| folder.join(file)).find(is_good).ok_or_else(|| {
                format!("no good copy of {file} is in {folders:?}; `lpbench fetch {name}` gets one")
            })?;
        let optimum = entry.get("optimum").map(|value| value.as_float().expect("a float"));
        Ok(Instance { name: text("name").to_owned(), path, optimum })
    };
    manifest.entries().iter().zip(manifest.files()).map(instance).collect()
}
