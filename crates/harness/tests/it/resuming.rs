//! Runs that break off, `--resume`, and the files in a run's folder.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::misbehaving::{RIGHT, answering, define, has_ended, with_model};
use crate::models::{MAXIMUM, MINIMUM};
use crate::sandbox::{Output, Sandbox, eventually, list};

/// Six solves, of which `gate` has the second and the fifth.
const RUN: &str = "run secret.mps --solvers simplex,peers/gate.toml,ipm --repeats 2 --jobs 1";
const JOURNAL: &str = "reports/latest/journal.jsonl";

/// `gate` counts its calls, and hangs in the second one if there is a file `closed`.
fn with_gate() -> Sandbox {
    let sandbox = with_model();
    let hang = "[ -e closed ] && [ $(wc -l < calls) = 2 ] && echo $$ > draft && mv draft id && exec sleep 120";
    let answer = answering(&format!(r#""seconds": 0.01, {RIGHT}"#));
    define(&sandbox, "gate", &format!("echo >> calls\n{hang}\n{answer}"));
    sandbox
}

/// A run that has finished four solves, and hangs in the fifth.
fn stuck(sandbox: &Sandbox) -> Child {
    sandbox.write("closed", "");
    let harness = sandbox.command(RUN).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    eventually("the fifth solve starts", || sandbox.path("id").exists());
    harness
}

pub fn send(process: u32, signal: i32) {
    // SAFETY: kill touches no memory.
    assert_eq!(unsafe { libc::kill(process as i32, signal) }, 0);
}

fn end(mut harness: Child, signal: i32) {
    send(harness.id(), signal);
    assert_eq!(harness.wait().unwrap().signal(), Some(signal));
}

fn resume(sandbox: &Sandbox) -> Output {
    sandbox.lpbench(&format!("{RUN} --resume"))
}

/// All that must not depend on whether a run was broken.
fn essence(results: &Value) -> Vec<[Value; 7]> {
    let fields = ["instance", "solver", "repeat", "status", "verified", "iterations", "work"];
    list(&results["runs"]).iter().map(|run| fields.map(|field| run[field].clone())).collect()
}

fn unbroken() -> Vec<[Value; 7]> {
    let sandbox = with_gate();
    sandbox.lpbench(RUN).exits(0);
    essence(&sandbox.results())
}

/// Writes past `bytes` then fail, as they do on a full disk.
fn with_room(mut command: Command, bytes: usize) -> Output {
    let limit = libc::rlimit { rlim_cur: bytes as _, rlim_max: bytes as _ };
    // SAFETY: setrlimit is a bare system call, and so is safe after a fork.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_FSIZE, &limit) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        })
    };
    Output::of(&mut command)
}

#[test]
fn after_any_signal_only_the_missing_solves_run() {
    let expected = unbroken();
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGKILL] {
        let sandbox = with_gate();
        end(stuck(&sandbox), signal);
        eventually("the solver ends", || has_ended(&sandbox));
        let partial = (signal != libc::SIGKILL).then(|| sandbox.results());
        if let Some(partial) = &partial {
            assert!(partial["partial"] == true && essence(partial) == expected[..4], "{partial}");
            let page = sandbox.read("reports/latest/index.html");
            assert!(page.contains("partial: the run was interrupted after 4 of 6 solves"));
        }

        resume(&sandbox).exits(0).says("4 of 6 solves are in the journal");
        let whole = sandbox.results();
        assert_eq!(essence(&whole), expected);
        assert!(
            whole.get("partial").is_none() && !whole["settings"].to_string().contains("partial")
        );
        assert!(partial.is_none_or(|partial| list(&partial["runs"]) == &list(&whole["runs"])[..4]));

        resume(&sandbox).exits(0).says("6 of 6 solves");
        assert_eq!(sandbox.results(), whole);
        assert_eq!(sandbox.read("calls").len(), 3);
    }
}

#[test]
fn after_a_kill_the_report_is_drawn_from_the_journal() {
    let sandbox = with_gate();
    end(stuck(&sandbox), libc::SIGKILL);
    // As after an upgrade, another build wrote it.
    sandbox.write(JOURNAL, sandbox.read(JOURNAL).replacen("\"build\":\"", "\"build\":\"old", 1));
    let journal = sandbox.read(JOURNAL);
    for source in [JOURNAL, "reports/latest/results.json", "reports/latest"] {
        let output = sandbox.lpbench(&format!("report {source} --out drawn")).exits(0);
        output.says("taking 4 solves").prints("a journal with 4 of 6 solves");
        assert_eq!(essence(&sandbox.json("drawn/results.json")), unbroken()[..4]);
    }
    sandbox.lpbench("report reports/latest --out reports/latest").exits(0);
    assert!(sandbox.results()["partial"] == true && sandbox.read(JOURNAL) == journal);

    sandbox.write("empty/journal.jsonl", &journal[..=journal.find('\n').unwrap()]);
    sandbox.lpbench("report empty --out drawn").exits(2).says("holds no solve");
}

#[test]
fn a_killed_run_beside_older_results_is_pointed_out() {
    let sandbox = with_gate();
    sandbox.lpbench("run secret.mps --repeats 1").exits(0);
    end(stuck(&sandbox), libc::SIGKILL);
    sandbox
        .lpbench("report reports/latest --out drawn")
        .exits(0)
        .says("journal.jsonl holds a later run");
    assert_eq!(sandbox.json("drawn/results.json")["runs"], sandbox.results()["runs"]);
}

#[test]
fn a_second_run_keeps_the_results_of_the_first() {
    let sandbox = with_model();
    let run = |more: &str| {
        sandbox.lpbench(&format!("run secret.mps --solvers simplex --repeats 1 {more}"))
    };
    let kept = |folder: &str| {
        let names = sandbox.names_in(folder).into_iter();
        let mut numbers: Vec<u32> =
            names.filter_map(|n| n.strip_prefix("earlier-")?.parse().ok()).collect();
        numbers.sort();
        numbers
    };
    run("").exits(0);
    run("--resume").exits(0);
    sandbox.lpbench("report reports/latest --out reports/latest").exits(0);
    assert_eq!(kept("reports/latest"), [0; 0]);

    let first = sandbox.read("reports/latest/results.json");
    run("").exits(0).says("kept as reports/latest/earlier-1/results.json");
    assert_eq!(sandbox.read("reports/latest/earlier-1/results.json"), first);
    sandbox.write("reports/latest/earlier-1/notes.txt", "mine");
    for _ in 0..7 {
        run("").exits(0);
        sandbox.lpbench("report reports/latest --out named").exits(0);
    }
    assert_eq!(kept("reports/latest"), [1, 4, 5, 6, 7, 8]);
    assert_eq!(kept("named"), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_torn_record_is_solved_again() {
    let sandbox = with_gate();
    resume(&sandbox).exits(0).says("starts afresh");
    let (expected, journal) = (essence(&sandbox.results()), sandbox.read(JOURNAL));
    sandbox.write(JOURNAL, &journal[..journal.rfind("\"seconds\"").unwrap()]);
    let output = sandbox.lpbench(&format!("{} --resume", RUN.replace("--jobs 1", "--jobs 2")));
    output.exits(0).says("torn").says("5 of 6 solves").prints("resumed");
    assert_eq!(essence(&sandbox.results()), expected);
    assert_eq!(sandbox.results()["environment"]["merged"][0]["jobs"], 2);
    resume(&sandbox).exits(0).says("6 of 6 solves");
}

#[test]
fn a_full_disk_loses_no_finished_solve() {
    let run = "run secret.mps --repeats 8 --jobs 2";
    let sandbox = with_model();
    sandbox.lpbench(&format!("{run} --out whole")).exits(0);
    let journal = sandbox.read("whole/journal.jsonl").len();
    for (room, file) in [(journal * 2 / 3, "journal.jsonl"), (journal * 3 / 2, "index.html")] {
        with_room(sandbox.command(run), room).exits(2).says(file).says("--resume");
        sandbox
            .lpbench(&format!("{run} --resume"))
            .exits(0)
            .says("of 16 solves are in the journal");
        assert_eq!(essence(&sandbox.results()), essence(&sandbox.json("whole/results.json")));
    }
}

#[test]
fn a_solver_without_room_for_its_answer_has_not_crashed() {
    let sandbox = Sandbox::new();
    // There is room for this LP's numbers, but not for a long answer to it.
    let terms: String = (0..2000).map(|column| format!(" + x{column}\n")).collect();
    sandbox.write("wide.lp", format!("Minimize\n{terms}Subject To\n x0 >= 1\nEnd\n"));
    let answer = r#"'{"status": "iteration_limit", "seconds": 0.01}%100000s' ''"#;
    define(&sandbox, "wordy", &format!(r#"printf {answer} > "$answer""#));
    let run = "run wide.lp --solvers peers/wordy.toml --repeats 1 --resume";
    with_room(sandbox.command(run), 95_000).exits(2).says("scratch folder").says("--resume");
    sandbox.lpbench(run).exits(0);
    assert_eq!(sandbox.results()["runs"][0]["status"], "iteration_limit");
}

#[test]
fn resuming_another_run_is_refused_with_the_difference() {
    let sandbox = with_gate();
    end(stuck(&sandbox), libc::SIGKILL);
    let journal = sandbox.read(JOURNAL);
    sandbox.write("other.mps", MINIMUM);
    for (arguments, words) in [
        (format!("{RUN} --seed 3"), "seed was 0, and is now 3"),
        (format!("{RUN} --time-limit 9"), "time-limit was 300.0, and is now 9.0"),
        (format!("{RUN} --memory-limit 1G"), "memory-limit was unset"),
        (RUN.replace(",ipm", ""), "solvers was"),
        (RUN.replace("secret", "other"), "`secret` is no longer in the run"),
    ] {
        sandbox.lpbench(&format!("{arguments} --resume")).exits(2).says(words);
    }
    for (file, changed, words) in [
        ("secret.mps", format!("* edited\n{MAXIMUM}"), "the model `secret` has changed"),
        ("peers/gate.sh", "exit".to_owned(), "the command of gate"),
        (JOURNAL, journal.replace("\"build\":\"", "\"build\":\"old"), "the build was old"),
        (JOURNAL, "{\"journal\":2,\"new\":[]}\n".to_owned(), "has format 2"),
        (JOURNAL, journal.replacen("{\"run\"", "{\"ru", 1), "line 2 is damaged"),
    ] {
        let original = sandbox.read(file);
        sandbox.write(file, &changed);
        resume(&sandbox).exits(2).says(words);
        assert_eq!(sandbox.read(file), changed);
        sandbox.write(file, original);
    }
    assert_eq!(sandbox.read(JOURNAL), journal);
    resume(&sandbox).exits(0);
}

#[test]
fn a_folder_has_one_writer_and_an_unfinished_run_is_set_aside() {
    let sandbox = with_gate();
    sandbox.write("old.json", r#"{"format": 1, "runs": []}"#);
    let harness = stuck(&sandbox);
    let rivals =
        ["run secret.mps", "run secret.mps --resume", "report old.json --out reports/latest"];
    let outputs = rivals.map(|arguments| sandbox.lpbench(arguments));
    end(harness, libc::SIGKILL);
    for output in outputs {
        output.exits(2).says("another lpbench is writing to reports/latest");
    }
    let aside = "--resume --out reports/latest/unfinished-1";
    sandbox.lpbench("run secret.mps").exits(0).says(aside);
    sandbox.lpbench(&format!("{RUN} {aside}")).exits(0).says("4 of 6 solves");
}

#[test]
fn only_a_reports_own_files_are_replaced() {
    let sandbox = with_gate();
    for file in ["index.html", "results.json", "report.md", "table.csv", "journal.jsonl"] {
        sandbox.write(&format!("{file}.d/{file}"), "mine");
        sandbox.lpbench(&format!("{RUN} --out {file}.d")).exits(2).says(&format!(".d/{file}"));
        assert_eq!(sandbox.read(&format!("{file}.d/{file}")), "mine");
        assert_eq!(sandbox.names_in(&format!("{file}.d")), [file]);
    }
    assert!(!sandbox.path("calls").exists(), "the refusal comes before any solve");

    let others = ["reports/latest/compare/index.html", "reports/latest/notes.md"];
    others.iter().for_each(|file| sandbox.write(file, "mine"));
    sandbox.lpbench(RUN).exits(0);
    sandbox.lpbench(RUN).exits(0);
    sandbox.lpbench("report reports/latest/results.json --out reports/latest").exits(0);
    assert!(others.iter().all(|file| sandbox.read(file) == "mine"));
    assert!(!sandbox.path("reports/latest/unfinished-1").exists());

    let plot = sandbox.names_in("reports/latest").into_iter().find(|name| name.ends_with(".png"));
    let plot = plot.unwrap();
    sandbox.write(&format!("plots/{plot}"), "mine");
    sandbox.lpbench(&format!("{RUN} --out plots")).exits(2).says(&plot).says("--resume");
    assert_eq!(sandbox.read(&format!("plots/{plot}")), "mine");
    assert_eq!(list(&sandbox.json("plots/results.json")["runs"]).len(), 6);
}
