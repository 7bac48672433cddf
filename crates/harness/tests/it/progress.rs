//! What shows while a solve goes on, and Ctrl-C in `lpbench solve`.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::ptr::null_mut;

use serde_json::Value;

use crate::misbehaving::{define, with_model};
use crate::resuming::send;
use crate::sandbox::{Sandbox, list};

/// `slow.lp` is a random covering LP that takes either method many seconds.
fn with_slow_model() -> Sandbox {
    const ROWS: usize = 5000;
    let mut random = fastrand::Rng::with_seed(1);
    let mut sum = |columns: Vec<usize>| -> String {
        columns.iter().map(|j| format!(" + {} x{j}", random.u32(1..100))).collect()
    };
    let mut text = format!("min\n{}\nst\n", sum((0..2 * ROWS).collect()));
    let mut places = fastrand::Rng::with_seed(2);
    for _ in 0..ROWS {
        text += &(sum((0..12).map(|_| places.usize(..2 * ROWS)).collect()) + " >= 100\n");
    }
    let sandbox = Sandbox::new();
    sandbox.write("slow.lp", text + "end");
    sandbox
}

/// lpbench with a terminal as its standard error.
struct OnTerminal {
    process: Child,
    screen: File,
    seen: String,
}

impl OnTerminal {
    fn start(mut command: Command) -> Self {
        let (mut ours, mut theirs) = (0, 0);
        let mut size = libc::winsize { ws_row: 24, ws_col: 120, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the pointers are to live values or null, and each new descriptor gets one owner.
        let (screen, theirs) = unsafe {
            assert_eq!(
                libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), &raw mut size),
                0
            );
            (File::from_raw_fd(ours), OwnedFd::from_raw_fd(theirs))
        };
        command.env("TERM", "xterm").stderr(theirs).stdout(Stdio::piped());
        OnTerminal { process: command.spawn().unwrap(), screen, seen: String::new() }
    }

    fn await_words(&mut self, all: &[&str]) {
        let mut buffer = [0; 4096];
        while let Some(words) = all.iter().find(|&words| !self.seen.contains(words)) {
            let count = self.screen.read(&mut buffer).unwrap_or(0);
            assert!(count > 0, "no `{words}` in: {}", self.seen);
            self.seen += &String::from_utf8_lossy(&buffer[..count]);
        }
    }

    /// Presses Ctrl-C, and returns standard output.
    fn interrupt(self) -> Vec<u8> {
        send(self.process.id(), libc::SIGINT);
        let output = self.process.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(libc::SIGINT));
        output.stdout
    }
}

#[test]
fn solve_shows_its_iterations_and_ctrl_c_gives_the_last_iterate() {
    let sandbox = with_slow_model();
    for solver in ["simplex", "ipm"] {
        let solve =
            format!("solve slow.lp --solver {solver} --proof-budget 0 --json --solution last");
        let mut terminal = OnTerminal::start(sandbox.command(&solve));
        terminal.await_words(&["solving 00:00:", "iteration ", "objective ", "infeasibility "]);
        let answer: Value = serde_json::from_slice(&terminal.interrupt()).unwrap();
        assert!(answer["status"] == "cancelled" && answer["verified"] == false);
        assert!(answer["objective"].is_number() && list(&answer["x"]).len() == 10_000);
        assert!(sandbox.read("last").contains("cancelled"));
    }
}

#[test]
fn the_trace_comes_during_the_solve_and_has_each_row_once() {
    let sandbox = with_slow_model();
    let mut solve = sandbox.command("solve slow.lp --trace --proof-budget 0");
    let mut process = solve.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(process.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with("iteration"));
    send(process.id(), libc::SIGINT);
    let rows = lines.by_ref().take_while(|line| !line.is_empty());
    let numbers: Vec<usize> = rows.map(|row| row[..9].trim().parse().unwrap()).collect();
    let facts: Vec<_> = lines.collect();
    assert!(numbers.iter().copied().eq(0..numbers.len()));
    assert_eq!(facts[0], "status      cancelled (not verified)");
    assert!(facts.contains(&format!("iterations  {}", numbers.len() - 1)), "{facts:?}");
    process.wait().unwrap();
}

#[test]
fn a_run_shows_the_solves_that_last_and_its_clock_goes_on() {
    let sandbox = with_slow_model();
    let mut terminal = OnTerminal::start(sandbox.command("run slow.lp --proof-budget 0"));
    terminal.await_words(&["slow simplex 00:00:", "infeasibility "]);
    terminal.interrupt();

    // A solver of the user's own may tell of its progress, or stay silent for long.
    let sandbox = with_model();
    let file = r#"file=${request#*'"progress":"'}; file=${file%%'"'*}"#;
    define(
        &sandbox,
        "mine",
        &format!("{file}; echo '{{\"iteration\": 77}}' >> $file; exec sleep 60"),
    );
    let run = "run secret.mps --solvers peers/mine.toml --repeats 1";
    let mut terminal = OnTerminal::start(sandbox.command(run));
    terminal.await_words(&["iteration 77", "0/1 00:00:02"]);
    terminal.interrupt();
}

#[test]
fn a_pipe_gets_no_status_line() {
    let output = with_slow_model().lpbench("solve slow.lp --proof-budget 0 --time-limit 0.7s");
    assert_eq!(output.exits(1).prints("time_limit").stderr, "");
}
