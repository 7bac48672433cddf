//! Tells the binary which compiler, profile and commit it was built from.

use std::path::Path;
use std::process::Command;

/// An edit to any of these makes the commit "dirty".
const SOURCES: [&str; 6] = [
    "..",
    "../../Cargo.toml",
    "../../Cargo.lock",
    "../../benchdata/peers",
    "../../benchdata/suites",
    "../../benchdata/tables",
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let rustc = std::env::var("RUSTC").unwrap_or_else(|_| "rustc".into());
    let compiler = output_of(&rustc, &["--version"]).unwrap_or_default();
    let profile = std::env::var("PROFILE").unwrap_or_default();
    println!("cargo::rustc-env=LPBENCH_COMPILER={compiler}");
    println!("cargo::rustc-env=LPBENCH_PROFILE={profile}");
    if let Some(commit) = packaged_commit().or_else(checked_out_commit) {
        println!("cargo::rustc-env=LPBENCH_COMMIT={commit}");
    }
}

/// The commit that `cargo package` noted.
fn packaged_commit() -> Option<String> {
    let note = std::fs::read_to_string(".cargo_vcs_info.json").ok()?;
    let commit = note.split('"').skip_while(|&word| word != "sha1").nth(2)?;
    Some(marked(commit, note.contains("\"dirty\": true")))
}

fn checked_out_commit() -> Option<String> {
    let git = |arguments: &[&str]| output_of("git", arguments);
    // Sources unpacked inside some other repository must not take its commit.
    git(&["ls-files", "--error-unmatch", "build.rs"])?;
    let head_log = git(&["rev-parse", "--git-path", "logs/HEAD"])?;
    for path in SOURCES.iter().chain([&head_log.as_str()]).filter(|path| Path::new(path).exists()) {
        println!("cargo::rerun-if-changed={path}");
    }
    let status = ["--no-optional-locks", "status", "--porcelain", "--untracked-files=no"];
    let edits = git(&[&status[..], &SOURCES[..]].concat())?;
    Some(marked(&git(&["rev-parse", "HEAD"])?, !edits.is_empty()))
}

fn marked(commit: &str, is_dirty: bool) -> String {
    if is_dirty { format!("{commit}-dirty") } else { commit.to_owned() }
}

fn output_of(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
