//! Help, completions, colour and pipes.

use lpbench_testkit::needs;

use crate::models::MAXIMUM;
use crate::sandbox::{Output, Sandbox};

#[test]
fn every_verb_has_an_example_in_its_help() {
    let sandbox = Sandbox::new();
    let help = sandbox.lpbench("--help").exits(0).prints("Examples:").stdout;
    let lines = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let verbs: Vec<_> = lines.map_while(|line| line.split_whitespace().next()).collect();
    assert!(verbs.len() > 8, "{help}");
    for verb in verbs.into_iter().filter(|&verb| verb != "help") {
        sandbox.lpbench(&format!("{verb} --help")).exits(0).prints("Example");
    }
    sandbox.lpbench("slove").exits(2).says("solve");
}

#[needs("bash")]
#[test]
fn completions_offer_names_but_no_hidden_verb() {
    let sandbox = Sandbox::new();
    for shell in ["zsh", "fish", "bash"] {
        let output = sandbox.lpbench(&format!("completions {shell}")).exits(0);
        let script = output.prints("kennington").prints("highs-ipm").prints("max-size").stdout;
        assert!(!script.contains("guard"));
        sandbox.write("script", script);
    }
    let ask = "COMP_WORDS=(lpbench run --suite ke); COMP_CWORD=3; _lpbench lpbench ke --suite";
    sandbox.write("ask", format!("source ./script; {ask}; echo $COMPREPLY"));
    assert_eq!(sandbox.other("bash", "ask").stdout, "kennington\n");
}

#[test]
fn no_color_wins_even_over_forced_colour() {
    let mut help = Sandbox::new().command("--help");
    help.current_dir(std::env::temp_dir()).env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1");
    assert!(Output::of(&mut help).stdout.contains('\u{1B}'));
    assert!(!Output::of(help.env("NO_COLOR", "1")).stdout.contains('\u{1B}'));
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let sandbox = Sandbox::new();
    sandbox.write("model.mps", MAXIMUM);
    for (arguments, code) in [
        ("--help", 0),
        ("completions bash", 0),
        ("solve model.mps --trace --solution answer", 0),
        ("solve model.mps --solution -", 0),
        ("check model.mps answer", 0),
        ("convert model.mps - --format mps", 0),
        ("run model.mps --repeats 1", 0),
        ("solve missing.mps", 2),
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = sandbox.command(arguments);
        let status = command.stdout(closed.try_clone().unwrap()).stderr(closed).status().unwrap();
        assert_eq!(status.code(), Some(code), "{arguments}");
    }
}
