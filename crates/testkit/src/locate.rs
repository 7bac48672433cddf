//! Where a public suite may be. The build script of `needs` compiles this file too.

/// lpbench's own rules, so that the tests look where it does.
#[path = "../../suites/src/places.rs"]
#[allow(dead_code, reason = "only the places of suites are needed")]
mod places;

use std::path::{Path, PathBuf};

use toml::{Table, Value};

/// A file of `benchdata/suites`.
pub struct Manifest {
    name: String,
    table: Table,
}

impl Manifest {
    pub fn read(name: &str) -> Self {
        let text = std::fs::read_to_string(manifest_path(name)).expect("a shipped suite");
        Manifest { name: name.to_owned(), table: text.parse().expect("a well-formed manifest") }
    }

    pub fn entries(&self) -> &[Value] {
        self.table["instances"].as_array().expect("a list of instances")
    }

    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.entries().iter().filter_map(|entry| entry["file"].as_str())
    }

    /// The user's copy, the caches of `cargo xtask` and of `lpbench`, and the local sources.
    pub fn folders(&self) -> Vec<PathBuf> {
        let caches = [Some(workspace().to_owned()), None].map(places::cache_of);
        let copies = places::data().into_iter().chain(caches).map(|root| root.join(&self.name));
        let listed = self.table["sources"].as_array().into_iter().flatten();
        let listed = || listed.filter_map(Value::as_str).map(str::to_owned).collect();
        let sources = places::replaced_sources(&self.name).unwrap_or_else(listed);
        let local = sources.into_iter().filter(|source| !places::is_url(source));
        copies.chain(local.map(PathBuf::from)).map(|folder| workspace().join(folder)).collect()
    }
}

pub fn manifest_path(name: &str) -> PathBuf {
    workspace().join(format!("benchdata/suites/{name}.toml"))
}

pub fn workspace() -> &'static Path {
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    folders.find(|folder| folder.join("benchdata").is_dir()).expect("the crate is in the checkout")
}
