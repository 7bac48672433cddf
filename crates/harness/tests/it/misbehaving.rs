//! A user's own solver, good or bad. Whatever it does costs one cell, and shows its reason.

use std::process::Stdio;

use crate::models::MAXIMUM;
use crate::sandbox::{Output, Sandbox, eventually, list};

pub const RIGHT: &str = r#""x": [3, 1], "y": [1, 0, 1]"#;
const WRONG: &str = r#""x": [3, 2], "y": [1, 0, 1]"#;

/// Defines a solver as a shell script, in which `$answer` is the file to write.
pub fn define(sandbox: &Sandbox, name: &str, script: &str) {
    let preamble = r#"read -r request; answer=${request#*'"answer":"'}; answer=${answer%%'"'*}"#;
    sandbox.write(&format!("peers/{name}.sh"), format!("{preamble}\n{script}\n"));
    let definition =
        format!("command = ['sh', '{{folder}}/{name}.sh']\noptions = [{{ name = 'k' }}]");
    sandbox.write(&format!("peers/{name}.toml"), &definition);
}

pub fn answering(fields: &str) -> String {
    format!(r#"echo '{{"status": "optimal", {fields}}}' > "$answer""#)
}

pub fn with_model() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("secret.mps", MAXIMUM);
    sandbox
}

#[test]
fn each_fault_costs_one_cell() {
    let timed = |fields: &str| answering(&format!(r#""seconds": 0.01, {fields}"#));
    let solvers = [
        ("honest", timed(RIGHT), "optimal", ""),
        ("liar", timed(WRONG), "optimal", "primal error"),
        ("boaster", timed(&format!(r#""objective": 99, {RIGHT}"#)), "optimal", "claimed objective"),
        (
            "doubter",
            timed(&format!(r#""tentative": true, {WRONG}"#)),
            "numerical_error",
            "primal error",
        ),
        ("short", timed(r#""x": [3]"#), "optimal", "x"),
        ("late", answering(&format!(r#""seconds": 9, {RIGHT}"#)), "time_limit", "came after 9"),
        ("early", answering(&format!(r#""seconds": -1, {RIGHT}"#)), "crashed", "negative"),
        ("babbler", r#"echo nonsense > "$answer""#.into(), "crashed", "malformed"),
        ("windbag", r#"head -c 3000000 /dev/zero > "$answer""#.into(), "crashed", "bytes long"),
        (
            "hoarder",
            r#"head -c 3000000 /dev/zero > "$answer"; sleep 60"#.into(),
            "crashed",
            "bytes long",
        ),
        ("plumber", r#"mkfifo "$answer""#.into(), "crashed", "no answer"),
        (
            "stubborn",
            "trap '' INT TERM; exec >&- 2>&-; sleep 60".into(),
            "time_limit",
            "was killed",
        ),
        ("mute", "true".into(), "crashed", "no answer"),
        ("quitter", "echo no licence >&2; exit 3".into(), "crashed", "code 3: no licence"),
        ("crasher", "kill -KILL $$".into(), "crashed", "signal 9"),
        ("sleeper", "sleep 60".into(), "time_limit", "was killed"),
        ("flooder", "yes chatter | head -c 50000000; exit 1".into(), "crashed", "chatter"),
    ];
    let sandbox = with_model();
    solvers.iter().for_each(|(name, script, ..)| define(&sandbox, name, script));
    let names = solvers.each_ref().map(|solver| solver.0).join(",");
    let arguments = format!("run secret.mps --solvers {names} --repeats 1 --time-limit 2");
    Output::of(sandbox.command(&arguments).env("LPBENCH_PEERS", "peers")).exits(0);

    let results = sandbox.results();
    assert_eq!(list(&results["runs"]).len(), solvers.len());
    for (run, (name, _, status, reason)) in list(&results["runs"]).iter().zip(solvers) {
        assert!(run["solver"] == name && run["status"] == status, "{run}");
        assert_eq!(run["verified"], name == "honest", "{run}");
        let given = run["reason"].as_str().unwrap_or_default();
        assert!(given.contains(reason) && given.len() < 1000, "{run}");
    }
}

#[test]
fn the_request_holds_the_options_but_not_the_name() {
    let sandbox = with_model();
    define(&sandbox, "spy", r#"echo "$request" > request.json"#);
    let arguments = "solve secret.mps --solver peers/spy.toml:k=$(x) --seed 4 --threads 2";
    sandbox.lpbench(&format!("{arguments} --time-limit 1m")).exits(1);
    let request = sandbox.json("request.json");
    assert!(request["protocol"] == 1 && request["options"]["k"] == "$(x)", "{request}");
    assert!(request["seed"] == 4 && request["threads"] == 2 && request["time_limit"] == 60.0);
    assert!(!request.to_string().contains("secret"));
}

#[test]
fn a_bad_definition_is_named() {
    let sandbox = with_model();
    for (text, words) in [
        ("comand = ['x']", "comand"),
        ("command = []", "`command` is empty"),
        ("name = 'ipm'\ncommand = ['sh']", "built-in"),
    ] {
        sandbox.write("bad.toml", text);
        sandbox.lpbench("solve secret.mps --solver bad.toml").exits(2).says("bad.toml").says(words);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_limit_covers_a_solvers_children() {
    let sandbox = with_model();
    // `tail` holds a line until its end, and then waits for a reader that never comes.
    let eat = "sh -c 'head -c 200000000 /dev/zero | tail -n 1 | sleep 60'";
    for script in [
        eat.to_owned(),
        format!("(setsid {eat} &); sleep 60"),
        format!("env -i setsid {eat} & wait"),
    ] {
        define(&sandbox, "glutton", &script);
        let arguments = "solve secret.mps --json --solver peers/glutton.toml --memory-limit 50M";
        let answer = sandbox.lpbench(arguments).exits(1).json();
        assert_eq!(answer["status"], "memory_limit", "{script}");
        assert!(answer["peak_memory"].as_u64().unwrap() > 50 << 20);
    }
}

/// Whether the process whose number is in the file `id` is gone.
pub fn has_ended(sandbox: &Sandbox) -> bool {
    let state = std::fs::read_to_string(format!("/proc/{}/stat", sandbox.read("id").trim()));
    state.map_or(true, |state| state.contains(") Z"))
}

#[cfg(target_os = "linux")]
#[test]
fn no_child_outlives_its_solve_or_a_killed_harness() {
    let child = "sh -c 'echo $$ > draft; mv draft id; exec sleep 120'";
    let exit = "until [ -e id ]; do sleep 0.05; done";
    for (script, kills_harness) in [
        (format!("{child} & {exit}"), false),
        (format!("{child} & wait"), true),
        (format!("setsid {child} & {exit}"), false),
        (format!("(setsid {child} &); sleep 120"), true),
        (format!("env -i setsid {child} & wait"), true),
    ] {
        let sandbox = with_model();
        define(&sandbox, "parent", &script);
        let mut command = sandbox.command("solve secret.mps --solver peers/parent.toml");
        let mut harness = command.stdout(Stdio::null()).spawn().unwrap();
        eventually("the solver starts", || sandbox.path("id").exists());
        if kills_harness {
            harness.kill().unwrap();
        }
        harness.wait().unwrap();
        eventually(&script, || has_ended(&sandbox));
        eventually("the scratch folder goes", || sandbox.names_in("tmp").is_empty());
    }
}
