//! Turns revisions into binaries, in a folder of its own:
//!
//! - `source/` holds the files of the revision that was built last;
//! - `target/` is cargo's, and is shared, so that a build costs only the crates that differ;
//! - `bin/<commit>-<toolchain>/` keeps each commit's binary.
//!
//! Each revision builds with its own manifest, lock file, `.cargo/config.toml` and toolchain file.
//! Submodules are not copied.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use indicatif::ProgressBar;
use lpbench_console::{terminal, text};
use lpbench_runner::lock::flock;
use lpbench_runner::process::Guard;
use lpbench_suites::{checksum, places};

use crate::snapshot::Snapshot;
use crate::{Repository, Revision};

/// The most lines of a compiler's complaint that are passed on.
const COMPLAINT_LINES: usize = 30;

/// A revision's `lpbench`.
#[derive(Clone)]
pub struct Build {
    /// The revision, for a person.
    pub name: String,
    pub commit: String,
    pub compiler: String,
    pub binary: PathBuf,
}

pub struct Builder<'a> {
    repository: &'a Repository,
    guard: &'a Guard,
    folder: PathBuf,
    /// Stands for all that decides a binary besides its commit.
    toolchain: String,
}

impl<'a> Builder<'a> {
    pub fn new(repository: &'a Repository, guard: &'a Guard) -> Result<Self> {
        let folder = std::path::absolute(places::builds())?;
        (fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(".gitignore"), "*\n")))
            .with_context(|| terminal::cannot_write(&folder))?;
        let steers_cargo = |name: &str| {
            name.contains("RUSTFLAGS") || name.starts_with("CARGO_PROFILE_") || name == "RUSTC"
        };
        let mut settings: Vec<_> = std::env::vars_os()
            .filter(|(name, _)| name.to_str().is_some_and(steers_cargo))
            .collect();
        settings.sort();
        let compiler = version_of(&mut Command::new("rustc"))?;
        let toolchain = checksum::short(&format!("{compiler} {settings:?}"), 12);
        Ok(Builder { repository, guard, folder, toolchain })
    }

    /// The folder for results that hold as long as the builds do.
    pub fn results_folder(&self) -> PathBuf {
        self.folder.join("results").join(&self.toolchain)
    }

    /// The revision's build, or an error that says why it does not build.
    pub fn require(&self, revision: &Revision) -> Result<Build> {
        self.build(revision)?.map_err(|cause| anyhow!("{revision} does not build:\n{cause}"))
    }

    /// The inner error is the revision's fault: it is what the compiler said.
    pub fn build(&self, revision: &Revision) -> Result<Result<Build, String>> {
        let home = match revision {
            Revision::Commit(commit) => {
                self.folder.join("bin").join(format!("{}-{}", commit.id, self.toolchain))
            }
            Revision::Edited(..) => self.guard.scratch().join("working-tree"),
        };
        let binary = home.join("lpbench");
        if !binary.exists() {
            let _lock = self.lock()?;
            terminal::tell("note", format!("building {revision}"));
            let prepared = match revision {
                Revision::Commit(commit) => {
                    self.prepare(&Snapshot::of_commit(self.repository, commit)?)
                }
                Revision::Edited(_, files) => self.prepare(files),
            };
            let view = prepared.with_context(|| terminal::cannot_write(&self.folder))?;
            let built = match self.run_cargo(&view)? {
                Ok(built) => built,
                Err(complaint) => return Ok(Err(complaint)),
            };
            fs::create_dir_all(&home)?;
            fs::write(home.join("compiler"), version_of(&mut tool("rustc", &view))?)?;
            // The binary appears last and whole, so an interrupted build leaves no entry.
            fs::copy(built, home.join("partial"))?;
            fs::rename(home.join("partial"), &binary)?;
        }
        let compiler = fs::read_to_string(home.join("compiler"))?;
        Ok(Ok(Build { name: revision.to_string(), commit: revision.id(), compiler, binary }))
    }

    /// Keeps other processes out of `source/` until the file is dropped.
    fn lock(&self) -> Result<File> {
        let file = File::create(self.folder.join("lock"))?;
        if flock(&file, false).is_err() {
            terminal::tell("note", "waiting for another comparison's build");
            flock(&file, true).with_context(|| format!("cannot lock {}", self.folder.display()))?;
        }
        Ok(file)
    }

    /// Puts the files in `source/`, and gives the folder in which to start cargo.
    fn prepare(&self, files: &Snapshot) -> Result<PathBuf> {
        let source = self.folder.join("source");
        if !self.folder.join("target").exists() {
            // The sources must be younger than whatever is borrowed.
            let _absent = fs::remove_dir_all(&source);
            self.borrow_dependencies()?;
        }
        await_clock_tick(&self.folder.join("clock"))?;
        files.mirror(&source)?;

        // Cargo and rustup take settings from every folder above their own. Inside the checkout,
        // the working tree's would apply to all revisions, so they start in a view from outside.
        let view = self.guard.scratch().join("view");
        let _absent = fs::remove_dir_all(&view);
        fs::create_dir(&view)?;
        for item in fs::read_dir(&source).into_iter().flatten() {
            let item = item?;
            symlink(item.path(), view.join(item.file_name()))?;
        }
        Ok(view)
    }

    /// Starts `target/` as a copy of what this binary was built with, if that is a release build.
    fn borrow_dependencies(&self) -> Result<()> {
        let partial = self.folder.join("partial");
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
        Ok(fs::rename(partial, self.folder.join("target"))?)
    }

    /// The binary that cargo made, or its complaint.
    fn run_cargo(&self, view: &Path) -> Result<Result<PathBuf, String>> {
        let (target, messages) =
            (self.folder.join("target"), self.guard.scratch().join("messages"));
        let mut command = tool("cargo", view);
        command.args(["build", "--release", "--package", "lpbench", "--bin", "lpbench"]);
        command.args(["--color", "never", "--message-format", "json-render-diagnostics"]);
        command.arg("--manifest-path").arg(self.folder.join("source/Cargo.toml"));
        command.arg("--target-dir").arg(&target).env("CARGO_BUILD_BUILD_DIR", &target);
        command.stdin(Stdio::null()).stdout(File::create(&messages)?).stderr(Stdio::piped());
        let mut cargo = command.process_group(0).spawn().context("cannot start cargo")?;
        self.guard.watch(cargo.id());

        let spinner = ProgressBar::new_spinner();
        let mut said = Vec::new();
        for line in BufReader::new(cargo.stderr.take().expect("it is piped")).split(b'\n') {
            let line = String::from_utf8_lossy(&line?).into_owned();
            if line.trim_start().starts_with("Compiling") {
                spinner.set_message(text::printable(line.trim()));
            }
            said.push(line);
        }
        spinner.finish_and_clear();
        self.guard.forget(cargo.id());
        let status = cargo.wait()?;
        ensure!(status.code().is_some(), "cargo was ended by a signal");
        if !status.success() {
            let first_error = said.iter().position(|line| line.starts_with("error"));
            let start = first_error.unwrap_or(said.len().saturating_sub(COMPLAINT_LINES));
            return Ok(Err(said[start..said.len().min(start + COMPLAINT_LINES)].join("\n")));
        }
        let executable = |line: &str| {
            let message: serde_json::Value = serde_json::from_str(line).ok()?;
            message["executable"].as_str().map(PathBuf::from)
        };
        let built = fs::read_to_string(messages)?.lines().rev().find_map(executable);
        Ok(built.ok_or("cargo made no binary".to_owned()))
    }
}

/// Cargo or rustc, as the revision in `view` would have it.
fn tool(name: &str, view: &Path) -> Command {
    let mut command = Command::new(name);
    command.current_dir(view);
    if ["rust-toolchain", "rust-toolchain.toml"].iter().any(|file| view.join(file).exists()) {
        command.env_remove("RUSTUP_TOOLCHAIN");
    }
    // `cargo run` set these for this binary. Build scripts watch some, and would run again.
    let is_own = |name: &str| {
        ["CARGO_PKG_", "CARGO_MANIFEST_", "LPBENCH_", "OUT_DIR"].iter().any(|p| name.starts_with(p))
    };
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_own)) {
        command.env_remove(name);
    }
    command
}

fn version_of(rustc: &mut Command) -> Result<String> {
    let output = rustc.arg("--version").output().context("cannot start rustc")?;
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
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
