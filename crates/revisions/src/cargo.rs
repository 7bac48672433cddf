//! The recipe for lpbench itself, in two folders among the builds:
//!
//! - `source/` holds the files of the revision that was built last;
//! - `target/` is cargo's, and is shared, so that a build costs only the crates that differ.
//!
//! Each revision builds with its own manifest, lock file, `.cargo/config.toml` and toolchain file.
//! Only its binary is kept, with the compiler's version.

use std::ffi::OsString;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use lpbench_console::terminal;
use lpbench_runner::process::{Guard, Program};
use lpbench_suites::places;

use crate::build_command::{self, COMPLAINT_LINES, Log};
use crate::snapshot::Snapshot;
use crate::{git, store};

/// Whether `root` is a workspace with the package `lpbench`.
pub fn is_lpbench(root: &Path) -> bool {
    let manifests = ["Cargo.toml", "crates/harness/Cargo.toml"].into_iter();
    (manifests.flat_map(|manifest| fs::read_to_string(root.join(manifest))))
        .any(|text| text.lines().any(|line| line.trim() == r#"name = "lpbench""#))
}

pub fn binary_in(checkout: &Path) -> PathBuf {
    checkout.join("lpbench")
}

pub fn compiler_of(checkout: &Path) -> String {
    fs::read_to_string(checkout.join("compiler")).unwrap_or_default()
}

/// The compiler of a revision that names no toolchain.
pub fn default_compiler() -> Result<String> {
    let output = Command::new("rustc").arg("--version").output().context("cannot start rustc")?;
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Builds the files, and puts the binary in `checkout`. The inner error is what the compiler said.
pub fn make(files: &Snapshot, checkout: &Path, guard: &Guard) -> Result<Result<(), String>> {
    let folder = std::path::absolute(places::builds())?;
    let _lock = store::lock(&folder)?;
    let view = prepare(files, &folder, guard).with_context(|| terminal::cannot_write(&folder))?;
    let log = run_in_view(cargo_build(&folder), &view, guard)?;
    let built = match executable(log) {
        Ok(built) => built,
        Err(complaint) => return Ok(Err(complaint)),
    };
    fs::copy(built, binary_in(checkout)).with_context(|| terminal::cannot_write(checkout))?;
    let said = run_in_view(program("rustc", "--version"), &view, guard)?.lines;
    let compiler = said.into_iter().find(|line| line.starts_with("rustc"));
    fs::write(checkout.join("compiler"), compiler.unwrap_or_default())?;
    Ok(Ok(()))
}

/// Puts the files in `source/`, and gives the folder in which to start cargo.
fn prepare(files: &Snapshot, folder: &Path, guard: &Guard) -> Result<PathBuf> {
    let source = folder.join("source");
    if !folder.join("target").exists() {
        // The sources must be younger than whatever is borrowed.
        let _absent = fs::remove_dir_all(&source);
        borrow_dependencies(folder)?;
    }
    await_clock_tick(&folder.join("clock"))?;
    files.mirror(&source)?;

    // Cargo and rustup take settings from every folder above their own. Inside the checkout,
    // the working tree's would apply to all revisions, so they start in a view from outside.
    let view = guard.scratch().join("view");
    let _absent = fs::remove_dir_all(&view);
    fs::create_dir(&view)?;
    for item in fs::read_dir(&source).into_iter().flatten() {
        let item = item?;
        symlink(item.path(), view.join(item.file_name()))?;
    }
    Ok(view)
}

/// Starts `target/` as a copy of what this binary was built with, if that is a release build.
fn borrow_dependencies(folder: &Path) -> Result<()> {
    let partial = folder.join("partial");
    let _absent = fs::remove_dir_all(&partial);
    fs::create_dir_all(partial.join("release"))?;
    let own = std::env::current_exe()?;
    let own = own.parent().filter(|folder| folder.ends_with("release"));
    if let Some(own) = own.filter(|folder| folder.join(".fingerprint").is_dir()) {
        // Fingerprints go first, so that none vouches for a file that was copied unfinished.
        let parts = [".fingerprint", "build", "deps"].map(|part| own.join(part));
        let mut copy = Command::new("cp");
        copy.arg("-Rp").args(parts).arg(partial.join("release"));
        if !copy.output().is_ok_and(|copied| copied.status.success()) {
            fs::remove_dir_all(partial.join("release"))?;
        }
    }
    Ok(fs::rename(partial, folder.join("target"))?)
}

fn program(name: &str, words: &str) -> Program {
    let arguments = words.split(' ').map(OsString::from).collect();
    Program { path: name.into(), arguments, environment: Default::default() }
}

fn cargo_build(folder: &Path) -> Program {
    let (source, target) = (folder.join("source"), folder.join("target"));
    let mut cargo = program(
        "cargo",
        "build --release --package lpbench --bin lpbench --color never \
         --message-format json-render-diagnostics",
    );
    cargo.arguments.extend(["--manifest-path".into(), source.join("Cargo.toml").into()]);
    cargo.arguments.extend(["--target-dir".into(), target.clone().into()]);
    let build_folder = ("CARGO_BUILD_BUILD_DIR".to_owned(), target.display().to_string());
    cargo.environment.extend([build_folder, git::ceiling_above(&source)]);
    cargo
}

/// Runs cargo or rustc as the revision in `view` would have it.
fn run_in_view(tool: Program, view: &Path, guard: &Guard) -> Result<Log> {
    let names_toolchain =
        ["rust-toolchain", "rust-toolchain.toml"].iter().any(|file| view.join(file).exists());
    // `cargo run` set these for this binary. Build scripts watch some, and would run again.
    let is_own = |name: &str| {
        ["CARGO_PKG_", "CARGO_MANIFEST_", "LPBENCH_", "OUT_DIR"].iter().any(|p| name.starts_with(p))
    };
    let unwanted = |name: &str| is_own(name) || (names_toolchain && name == "RUSTUP_TOOLCHAIN");
    build_command::run(tool, view, unwanted, guard)
}

/// The binary that cargo made, or its complaint from the first error on.
fn executable(Log { lines, ending }: Log) -> Result<PathBuf, String> {
    let (messages, mut said): (Vec<_>, Vec<_>) =
        lines.into_iter().partition(|line| line.starts_with(r#"{"reason""#));
    if !ending.is_success() {
        if let Some(first_error) = said.iter().position(|line| line.starts_with("error")) {
            said = said.into_iter().skip(first_error).take(COMPLAINT_LINES).collect();
        }
        return Err(Log { lines: said, ending }.complaint());
    }
    let named = |line: &String| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    messages.iter().rev().find_map(named).ok_or("cargo made no binary".to_owned())
}

/// Waits until the file system tells a new file from all that were written before.
fn await_clock_tick(probe: &Path) -> Result<()> {
    let now = || fs::write(probe, "tick").and_then(|()| probe.metadata()?.modified());
    let start = now()?;
    // The coarsest file systems count in steps of two seconds.
    for _ in 0..500 {
        std::thread::sleep(Duration::from_millis(5));
        if now()? > start {
            break;
        }
    }
    Ok(())
}
