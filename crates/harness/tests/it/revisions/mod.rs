//! Compare, bisect and history in a scratch repository. No test depends on how long anything takes.

mod any_repository;
mod rivals;
mod scratch;
mod script;

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::SystemTime;

use crate::sandbox::{Output, assert_near, list};
use scratch::{MANIFEST, Plant, SOUND, Scratch};

#[track_caller]
fn assert_prints(output: &Output, words: &str) {
    let text = output.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(text.contains(words), "no `{words}` in: {}", output.stdout);
}

/// Every file and folder within `folder`, those of git included, but for those named `ignored`.
fn files_but(folder: &Path, ignored: &[&str]) -> BTreeMap<PathBuf, Option<(Vec<u8>, SystemTime)>> {
    let mut found = BTreeMap::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_file() {
            let modified = path.metadata().unwrap().modified().unwrap();
            found.insert(path.clone(), Some((std::fs::read(path).unwrap(), modified)));
        } else if !ignored.iter().any(|name| path.ends_with(name)) {
            found.extend(files_but(&path, ignored));
            found.insert(path, None);
        }
    }
    found
}

/// All that `cargo xtask` must leave as it is.
fn files(folder: &Path) -> impl PartialEq + use<> {
    files_but(folder, &["target"])
}

#[test]
fn a_wrong_answer_is_a_regression_however_fast() {
    let scratch = Scratch::new();
    scratch.plant(Plant { x: 2.0, slowdown: 0.6, ..SOUND });
    scratch.commit("wrong");
    let output = scratch.xtask("compare start wrong").exits(1);
    assert_prints(&output, "simplex lost its verified answer on one");
    assert_prints(&output, "a wrong answer");

    let fixed = scratch.xtask("compare wrong start").exits(0);
    assert_prints(&fixed, "simplex now solves one");
    assert!(!fixed.stderr.contains("building"), "both builds are kept: {}", fixed.stderr);
}

#[test]
fn extra_work_is_caught_with_its_phase_and_where_the_paths_part() {
    let scratch = Scratch::new();
    scratch.plant(Plant { factor_work: 140, ..SOUND });
    scratch.commit("laborious");
    let output = scratch.xtask("compare start laborious").exits(1);
    for words in ["work +20.0%", "dearer iterations", "phase \"factor\"", "part at iteration 1"] {
        assert_prints(&output, words);
    }
    let verdict = scratch.0.json("out/comparison.json");
    assert_eq!(verdict["verdict"], "regression");
    assert_near(&verdict["solvers"][0]["work"]["ratio"], 1.2);
    assert!(verdict["solvers"][0]["cases"][0]["seeds"].as_u64() >= Some(3));
    for file in ["index.html", "time.png", "work.png", "summary.md"] {
        assert!(scratch.0.names_in("out").contains(&file.to_owned()), "{file}");
    }

    scratch.0.lpbench("compare out/base.json out/head.json --out again").exits(1);
    assert_eq!(scratch.0.json("again/comparison.json"), verdict);
    scratch.0.lpbench("compare out/base.json out/head.json --threshold 25%").exits(0);
}

#[test]
fn a_dirty_tree_is_measured_and_left_as_it_is() {
    let scratch = Scratch::new();
    assert_prints(&scratch.xtask("compare start").exits(0), "No regression");

    // One version is staged and another is not, and that one lies in an untracked file.
    scratch.plant(Plant { slowdown: 3.0, ..SOUND });
    scratch.git("add --all");
    scratch.plant(Plant { slowdown: 1.5, ..SOUND });
    let source = scratch.0.path("repository/src");
    std::fs::rename(source.join("plant.rs"), source.join("untracked.rs")).unwrap();
    scratch.write("src/plant.rs", "include!(\"untracked.rs\");");
    let before = files(&scratch.0.path("repository"));
    let output = scratch.xtask("compare HEAD").exits(1);
    assert_prints(&output, "time +50.0%");
    assert_prints(&output, "phase \"iterate\"");
    assert!(before == files(&scratch.0.path("repository")));

    // An edit with an old date must not pass for the build before it.
    scratch.plant(Plant { slowdown: 1.2, ..SOUND });
    let file = std::fs::File::options().write(true).open(source.join("plant.rs")).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    assert_prints(&scratch.xtask("compare HEAD").exits(1), "time +20.0%");
}

#[test]
fn each_revision_has_its_own_profile_and_cargo_settings() {
    let scratch = Scratch::new();
    scratch.write("Cargo.toml", &format!("{MANIFEST}[profile.release]\ndebug-assertions = true\n"));
    scratch.commit("profile");
    scratch.write(".cargo/config.toml", "[build]\nrustflags = [\"--cfg\", \"slow\"]\n");
    scratch.write("Cargo.toml", MANIFEST);
    for head in ["", "profile"] {
        assert_prints(&scratch.xtask(&format!("compare start {head}")).exits(1), "time +100.0%");
    }
}

#[test]
fn an_unknown_or_unbuildable_revision_is_an_error_with_its_cause() {
    let scratch = Scratch::new();
    for arguments in ["compare nowhere", "compare start nowhere", "bisect nowhere start"] {
        scratch.xtask(arguments).exits(2).says("unknown revision `nowhere`");
    }
    scratch.xtask("history nowhere..start").exits(2).says("unknown revision");
    scratch.break_the_build();
    scratch.xtask("compare start").exits(2).says("the working tree does not build");
    scratch.commit("broken");
    scratch
        .xtask("compare broken start")
        .exits(2)
        .says("(broken) does not")
        .says("planted to fail");
    scratch.xtask("bisect broken start").exits(2).says("must be an ancestor");
}

#[test]
fn a_kill_during_a_build_leaves_nothing_behind() {
    let scratch = Scratch::new();
    let signal = scratch.0.path("signal");
    assert!(std::process::Command::new("mkfifo").arg(&signal).status().unwrap().success());
    let hold =
        format!("let _open = std::fs::File::create({signal:?}); loop {{ std::thread::park() }}");
    scratch.write("build.rs", &format!("fn main() {{ {hold} }}"));
    let before = files(&scratch.0.path("repository"));

    let mut running = scratch.command("compare start").stderr(Stdio::null()).spawn().unwrap();
    // The pipe opens when the build script runs, and closes when that is dead.
    let mut pipe = std::fs::File::open(&signal).unwrap();
    running.kill().unwrap();
    running.wait().unwrap();
    pipe.read_to_end(&mut Vec::new()).unwrap();
    assert!(before == files(&scratch.0.path("repository")));

    std::fs::remove_file(scratch.0.path("repository/build.rs")).unwrap();
    scratch.plant(Plant { slowdown: 1.5, ..SOUND });
    assert_prints(&scratch.xtask("compare start").exits(1), "time +50.0%");
}

/// A history with a slowdown and then a wrong answer. Its middle commit does not build.
fn eventful() -> (Scratch, BTreeMap<&'static str, String>) {
    let scratch = Scratch::new();
    let slow = Plant { slowdown: 1.2, ..SOUND };
    let story = [
        ("idle", Some(SOUND)),
        ("slow", Some(slow)),
        ("broken", None),
        ("mended", Some(slow)),
        ("wrong", Some(Plant { x: 3.0, ..slow })),
        ("end", Some(Plant { x: 3.0, ..slow })),
    ];
    let commit = |(tag, plant): (&'static str, Option<Plant>)| {
        plant.map_or_else(|| scratch.break_the_build(), |plant| scratch.plant(plant));
        (tag, scratch.commit(tag))
    };
    let commits = story.into_iter().map(commit).collect();
    (scratch, commits)
}

#[test]
fn bisect_finds_the_commit_and_steps_over_one_that_does_not_build() {
    let (scratch, commits) = eventful();
    let wrong = scratch.xtask("bisect start end").exits(0);
    assert_prints(&wrong, "(broken): skipped, as it does not build");
    assert_prints(&wrong, &format!("The first bad commit is {}", commits["wrong"]));
    let slow = scratch.xtask("bisect start mended").exits(0);
    assert_prints(&slow, &format!("The first bad commit is {}", commits["slow"]));
    assert_prints(&scratch.xtask("bisect slow mended").exits(1), "nothing to bisect");

    // A fault that appears just after an unbuildable commit may have come with it.
    scratch.git("checkout --quiet --detach broken");
    scratch.plant(Plant { slowdown: 2.0, ..SOUND });
    let after = scratch.commit("after");
    let vague = scratch.xtask("bisect slow after").exits(0);
    assert_prints(&vague, &format!("judged: {} broken {after} after", commits["broken"]));
}

#[test]
fn history_marks_the_steps_and_reuses_its_results() {
    let (scratch, _) = eventful();
    scratch.xtask("history start..mended").exits(0);
    let longer = scratch.xtask("history start..end").exits(0);
    assert_eq!(longer.stderr.matches("reusing").count(), 3, "{}", longer.stderr);
    assert_eq!(longer.stderr.matches("measuring").count(), 2, "{}", longer.stderr);

    let history = scratch.0.json("out/history.json");
    let commits = list(&history["commits"]);
    let steps = commits.iter().filter(|commit| !list(&commit["steps"]).is_empty());
    assert_eq!(steps.map(|commit| &commit["subject"]).collect::<Vec<_>>(), ["slow", "wrong"]);
    assert_eq!(commits[3]["builds"], false);
    assert_near(&commits[4]["solvers"][0]["time"], 1.2);
    assert!(scratch.0.names_in("out").contains(&"time.png".to_owned()));

    let other_seed = scratch.xtask("history start..idle --seed 1").exits(0);
    assert!(!other_seed.stderr.contains("reusing"));
}
