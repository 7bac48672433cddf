//! `--repo` on a repository whose solver is a script, and whose build copies it.

use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::scratch::{Scratch, isolated};
use super::{assert_prints, files_but, script};
use crate::sandbox::{Output, assert_near, list};

/// As make would, it builds only what is out of date. The result holds the build's own path.
const BUILD: &str = r#"[ built.sh -nt solver.sh ] && exit
echo ". '$PWD/solver.sh'" > built.sh"#;

fn project() -> Scratch {
    let scratch = Scratch::empty();
    scratch.write("build.sh", BUILD);
    define(&scratch, "build = ['sh', 'build.sh']");
    plant(&scratch, 1, "0.1");
    scratch.commit("start");
    scratch
}

fn define(scratch: &Scratch, lines: &str) {
    let command = "command = ['sh', '{checkout}/built.sh']";
    scratch.0.write("mine.toml", format!("{command}\n{}\n{lines}", script::OPTIONS));
}

fn plant(scratch: &Scratch, x: u32, seconds: &str) {
    scratch.write("solver.sh", &script::solver(x, seconds, "100"));
}

fn command(scratch: &Scratch, arguments: &str) -> Command {
    let solvers = if arguments.contains("--solvers") { "" } else { "--solvers mine.toml" };
    let fixed = "one.lp --repo repository --budget 1h --out out";
    let mut command = scratch.0.command(&format!("{arguments} {solvers} {fixed}"));
    isolated(&mut command);
    command
}

fn lpbench(scratch: &Scratch, arguments: &str) -> Output {
    Output::of(&mut command(scratch, arguments))
}

/// The builds in the cache, finished or not.
fn kept_builds(scratch: &Scratch) -> Vec<PathBuf> {
    let all = files_but(&scratch.0.path("cache/lpbench/revisions"), &[]).into_keys();
    all.filter(|path| path.ends_with("checkout")).collect()
}

#[test]
fn the_checkout_is_only_read_even_by_a_command_started_in_it() {
    let scratch = project();
    plant(&scratch, 1, "0.15");
    // What the user's own last build left must not pass for the working tree's.
    scratch.write("built.sh", "exit 1");
    scratch.write("build.sh", &format!("git tag intruder; touch \"$PWD/litter\"\n{BUILD}"));
    let (root, arguments) =
        (scratch.0.path("repository"), "compare --repo . --solvers ../mine.toml start ../one.lp");
    let before = files_but(&root, &[]);

    let mut command = scratch.0.command(arguments);
    isolated(&mut command).current_dir(&root).env("PWD", &root).env("GIT_DIR", root.join(".git"));
    let output = Output::of(&mut command).exits(1);
    assert_prints(&output, "the working tree against");
    assert_prints(&output, "mine is slower: time +50.0%");
    assert!(before == files_but(&root, &[]));
    let page = PathBuf::from(output.stdout.rsplit_once("Report: ").unwrap().1.trim());
    assert!(page.is_file() && page.starts_with(scratch.0.path("cache")), "{page:?}");
}

#[test]
fn a_build_is_kept_until_its_command_or_its_script_changes() {
    let scratch = project();
    scratch.0.write("outer.sh", "sh build.sh");
    let builds = || lpbench(&scratch, "compare start").exits(0).stderr.matches("building").count();
    assert_eq!([builds(), builds()], [1, 0]);
    define(&scratch, "build = ['sh', '-c', 'echo >> {folder}/count; sh {folder}/outer.sh']");
    assert_eq!([builds(), builds()], [1, 0]);
    scratch.0.write("outer.sh", "sh ./build.sh");
    assert_eq!(builds(), 1);
}

#[test]
fn a_build_finds_no_repository_around_it() {
    let scratch = project();
    let version = "version = ['sh', '-c', '! git -C {checkout} rev-parse HEAD']";
    let build = "build = ['sh', '-c', '! git rev-parse HEAD && sh build.sh']";
    define(&scratch, &format!("{version}\n{build}"));
    let builds = scratch.0.path("repository/builds");
    Output::of(command(&scratch, "compare start").env("LPBENCH_BUILDS", builds)).exits(0);
}

#[test]
fn several_definitions_have_their_options_and_each_side_its_version() {
    let scratch = project();
    scratch.write("version", "1.0");
    scratch.commit("old");
    scratch.write("version", "2.0");
    let unbuilt =
        "command = ['sh', '{checkout}/solver.sh']\nversion = ['cat', '{checkout}/version']";
    scratch.0.write("script.toml", unbuilt);
    let output = lpbench(&scratch, "compare old --solvers mine.toml:wrong=on,script.toml").exits(0);
    assert_prints(&output, "On neither side does mine:wrong=on solve one");
    assert_prints(&output, "The version of script differs: 1.0 in the base, 2.0 in the head");
    assert_near(&scratch.0.json("out/comparison.json")["solvers"][1]["time"]["ratio"], 1.0);
}

#[test]
fn a_solver_that_no_revision_changes_is_refused() {
    let scratch = project();
    let fixed = "command = ['sh', '{folder}/repository/solver.sh']";
    scratch.0.write("fixed.toml", fixed);
    scratch.0.write("unused.toml", format!("{fixed}\nbuild = ['true']"));
    for solver in ["fixed.toml", "unused.toml", "simplex"] {
        let output = lpbench(&scratch, &format!("compare start --solvers {solver}"));
        output.exits(2).says("compared with itself").says("{checkout}");
    }
    lpbench(&scratch, "compare start --solvers mine.toml:fast=on").exits(2).says("option `fast`");
}

#[test]
fn a_failed_build_ends_compare_and_is_skipped_by_bisect_and_history() {
    let scratch = project();
    scratch.write("build.sh", "seq 1000; echo planted to fail; exit 3");
    scratch.commit("broken");
    let failed = lpbench(&scratch, "compare start").exits(2).says("planted to fail").says("code 3");
    assert!(failed.stderr.lines().count() < 40);
    assert_eq!(kept_builds(&scratch).len(), 1);

    scratch.write("build.sh", BUILD);
    scratch.commit("mended");
    plant(&scratch, 2, "0.1");
    let wrong = scratch.commit("wrong");
    let found = lpbench(&scratch, "bisect start wrong").exits(0);
    assert_prints(&found, &format!("The first bad commit is {wrong}"));

    lpbench(&scratch, "history start..wrong").exits(0);
    let history = scratch.0.json("out/history.json");
    let builds = list(&history["commits"]).iter().map(|commit| commit["builds"] == true);
    assert_eq!(Vec::from_iter(builds), [true, false, true, true]);

    let _held = lpbench_runner::Lock::take(&scratch.0.path("out")).unwrap();
    for verb in ["compare start", "bisect start wrong", "history start..wrong"] {
        lpbench(&scratch, verb).exits(2).says("another lpbench is writing to out");
    }
}

#[test]
fn history_reuses_samples_only_of_the_same_definition() {
    let scratch = project();
    scratch.commit("end");
    let reuses = || lpbench(&scratch, "history start..end").exits(0).stderr.contains("reusing");
    assert_eq!([reuses(), reuses()], [false, true]);
    define(&scratch, "build = ['sh', 'build.sh']\nenvironment = { LEVEL = '2' }");
    assert!(!reuses());
}

#[test]
fn a_killed_build_leaves_no_process_and_is_not_taken_for_finished() {
    let scratch = project();
    scratch.0.other("mkfifo", "signal");
    let hold = "[ -p \"$0/signal\" ] || exit 0; rm built.sh; sleep 600 > \"$0/signal\" & wait";
    define(&scratch, &format!("build = ['sh', '-c', 'sh build.sh; {hold}', '{{folder}}']"));
    let mut running = command(&scratch, "compare start").stderr(Stdio::null()).spawn().unwrap();
    // The pipe opens when the build runs, and closes when all of it is dead.
    let mut pipe = std::fs::File::open(scratch.0.path("signal")).unwrap();
    running.kill().unwrap();
    running.wait().unwrap();
    pipe.read_to_end(&mut Vec::new()).unwrap();

    std::fs::remove_file(scratch.0.path("signal")).unwrap();
    let again = lpbench(&scratch, "compare start").exits(0).says("building");
    assert_prints(&again, "No regression");
    assert_eq!(kept_builds(&scratch).len(), 1);
}

#[test]
fn a_submodule_is_copied_at_its_commit_or_said_to_be_missing() {
    let scratch = project();
    scratch.write("solver.sh", ". \"${0%/*}/inner/solver.sh\"");
    scratch.write("inner/solver.sh", &script::solver(1, "0.1", "100"));
    for words in ["init --quiet", "add --all", "commit --quiet --message inner"] {
        scratch.git(&format!("-C inner {words}"));
    }
    scratch.commit("outer");
    scratch.write("inner/solver.sh", &script::solver(1, "0.2", "100"));
    assert_prints(&lpbench(&scratch, "compare outer").exits(1), "time +100.0%");

    std::fs::remove_dir_all(scratch.0.path("repository/inner/.git")).unwrap();
    let output = lpbench(&scratch, "compare start outer").exits(1);
    assert_prints(&output, "The submodule inner is missing");
}
