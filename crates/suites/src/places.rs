//! Where files live, and the environment variables that move them.
//!
//! The testkit compiles this file too, so it uses only the standard library.

use std::env;
use std::path::{Path, PathBuf};

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// The checkout's root, which `cargo xtask` passes on.
pub fn workspace() -> Option<PathBuf> {
    variable("LPBENCH_WORKSPACE")
}

fn user_folder(xdg_variable: &str, in_home: &str) -> Option<PathBuf> {
    let folder = variable(xdg_variable).or_else(|| Some(env::home_dir()?.join(in_home)))?;
    Some(folder.join("lpbench"))
}

/// What the shipped manifests' folders are relative to: the workspace, or the current folder.
pub fn base() -> PathBuf {
    workspace().unwrap_or_default()
}

pub fn default_report() -> PathBuf {
    base().join("reports/latest")
}

/// Shards do not overwrite each other by default.
pub fn default_shard_report(number: u32, count: u32) -> PathBuf {
    default_report().with_file_name(format!("shard-{number}-of-{count}"))
}

/// Whether `folder` is where a run or a shard goes without `--out`.
pub fn is_default_report(folder: &Path) -> bool {
    let of_shard = || {
        let name = folder.file_name()?.to_str()?;
        let (number, count) = name.strip_prefix("shard-")?.split_once("-of-")?;
        Some(default_shard_report(number.parse().ok()?, count.parse().ok()?))
    };
    folder == of_shard().unwrap_or_else(default_report)
}

/// The user's own copies of the suites, a folder each.
pub fn data() -> Option<PathBuf> {
    variable("LPBENCH_DATA")
}

pub fn cache() -> PathBuf {
    cache_of(workspace())
}

/// The cache of `cargo xtask` in a checkout or, without one, that of `lpbench` by itself.
pub fn cache_of(workspace: Option<PathBuf>) -> PathBuf {
    variable("LPBENCH_CACHE")
        .or_else(|| Some(workspace?.join("benchdata/cache")))
        .or_else(|| user_folder("XDG_CACHE_HOME", ".cache"))
        .unwrap_or_else(|| PathBuf::from(".lpbench-cache"))
}

/// Where revisions are built, and their results are kept: in the cache, but for `cargo xtask`.
pub fn builds() -> PathBuf {
    let target = |root: PathBuf| variable("CARGO_TARGET_DIR").unwrap_or(root.join("target"));
    let parent = || workspace().map_or_else(cache, target);
    variable("LPBENCH_BUILDS").unwrap_or_else(|| parent().join("revisions"))
}

/// The sources that stand in for those of the manifest of `suite`, if the user has named any.
pub fn replaced_sources(suite: &str) -> Option<Vec<String>> {
    let list = env::var_os("LPBENCH_SOURCES")?;
    let list = list.to_string_lossy();
    let sources = list.split(',').map(str::trim).filter(|source| !source.is_empty());
    Some(sources.map(|source| source.replace("{suite}", suite)).collect())
}

/// Whether a source is a server, and no folder.
pub fn is_url(source: &str) -> bool {
    source.starts_with("http://") || source.starts_with("https://")
}

/// The folders and files that hold the user's peer definitions; a later one overrides an earlier.
pub fn peer_definitions() -> Vec<PathBuf> {
    let configured = user_folder("XDG_CONFIG_HOME", ".config").map(|folder| folder.join("peers"));
    let checked_out = workspace().map(|root| root.join("benchdata/peers"));
    let mut places: Vec<_> =
        checked_out.into_iter().chain(configured).filter(|folder| folder.is_dir()).collect();
    if let Some(list) = variable("LPBENCH_PEERS") {
        places.extend(env::split_paths(&list).filter(|path| !path.as_os_str().is_empty()));
    }
    places
}
