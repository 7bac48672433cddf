//! Builds the working tree's lpbench and calls it, with the checkout's cache and report folder.

use std::ffi::{OsStr, OsString};
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

pub fn call(
    verb: &[&OsStr],
    arguments: impl Iterator<Item = OsString>,
) -> Result<ExitCode, String> {
    let root = crate::workspace();
    let cargo = |verb: &str| {
        let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        command.args([verb, "--release", "--package", "lpbench", "--manifest-path"]);
        command.arg(root.join("Cargo.toml"));
        // Cargo set these for xtask. Some build scripts watch them, and would run again.
        let is_own =
            |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_own)) {
            command.env_remove(name);
        }
        command
    };
    let cannot_start = |error| format!("cannot start cargo: {error}");
    if !cargo("build").status().map_err(cannot_start)?.success() {
        return Err("lpbench does not build in the working tree".into());
    }
    // Becoming lpbench, by way of cargo, leaves signals and the exit code to lpbench alone.
    let mut run = cargo("run");
    run.args(["--quiet", "--"]).args(verb).args(arguments).env("LPBENCH_WORKSPACE", &root);
    Err(cannot_start(run.exec()))
}
