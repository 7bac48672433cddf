//! Models that do not fit into memory.

#![cfg(target_os = "linux")]

use std::io::Write;
use std::os::unix::process::CommandExt;

use crate::models::MAXIMUM;
use crate::sandbox::{Output, Sandbox, list};

/// `bomb.lp.gz` has 40 million terms in about 100 KB.
fn with_bomb() -> Sandbox {
    let pack = |text: &str| {
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        packed.write_all(text.as_bytes()).unwrap();
        packed.finish().unwrap()
    };
    let rows = pack(&("+x".repeat(1000) + ">1\n").repeat(1000)).repeat(40);
    let sandbox = Sandbox::new();
    sandbox.write("lps/bomb.lp.gz", [pack("min\nx\nst\n"), rows, pack("end\n")].concat());
    sandbox.write("lps/small.mps", MAXIMUM);
    sandbox.write("answer", "x 1");
    sandbox
}

/// As under `ulimit -v`.
fn within(sandbox: &Sandbox, bytes: u64, arguments: &str) -> Output {
    let limit = libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
    let mut command = sandbox.command(arguments);
    // SAFETY: setrlimit is a bare system call, and so is safe after a fork.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_AS, &limit) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        })
    };
    Output::of(command.env("RAYON_NUM_THREADS", "2"))
}

#[test]
fn in_a_run_it_costs_that_lp_alone() {
    let sandbox = with_bomb();
    let check = |output: Output, reason: &str| {
        output.exits(0).says("bomb.lp.gz: it is too big to read in");
        let results = sandbox.results();
        assert!(results["instances"][0]["error"].as_str().unwrap().contains(reason), "{results}");
        assert!(list(&results["runs"]).iter().map(|run| &run["verified"]).eq([true, true].iter()));
    };
    check(sandbox.lpbench("run lps --repeats 1 --memory-limit 200M"), "--memory-limit raises");
    check(within(&sandbox, 400 << 20, "run lps --repeats 1"), "no more is free");
}

#[test]
fn for_the_other_verbs_it_is_an_error() {
    let sandbox = with_bomb();
    for verb in
        ["solve lps/bomb.lp.gz", "check lps/bomb.lp.gz answer", "convert lps/bomb.lp.gz a.mps"]
    {
        within(&sandbox, 300 << 20, verb).exits(2).says("bomb.lp.gz: it is too big");
        sandbox.lpbench(&format!("{verb} --memory-limit 70M")).exits(2).says("read in 70");
    }
}

#[test]
fn a_model_that_needs_more_than_its_share_is_read_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("lps/wide.lp", format!("min\nx\nst\n{}>1\nend", "+x".repeat(2_500_000)));
    sandbox.write("lps/small.mps", MAXIMUM);
    within(&sandbox, 450 << 20, "run lps --repeats 1 --solvers simplex --proof-budget 0").exits(0);
    assert_eq!(list(&sandbox.results()["runs"]).len(), 2);
}

#[test]
fn a_lack_of_memory_after_the_reading_is_no_abort_either() {
    let sandbox = with_bomb();
    sandbox.write("answer", format!("[{}0]", "0,".repeat(8_000_000)));
    within(&sandbox, 200 << 20, "check lps/small.mps answer").exits(2).says("not enough memory");
}
