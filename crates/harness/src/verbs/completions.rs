//! `lpbench completions`: a script that teaches a shell the verbs, arguments and names.

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;
use lpbench_console::terminal;
use lpbench_runner::solvers::peer;
use lpbench_suites::Suite;

use crate::presets::PRESETS;
use crate::registry::METHODS;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(lpbench completions bash)                              in ~/.bashrc
  source <(lpbench completions zsh)                               in ~/.zshrc, after compinit
  lpbench completions fish > ~/.config/fish/completions/lpbench.fish")]
pub struct Arguments {
    /// The shell to write the script for
    shell: Shell,
}

pub fn main(arguments: Arguments, whole: &Command) -> Result<()> {
    // The generators would offer the hidden verbs too.
    let verbs = whole.get_subcommands().filter(|verb| !verb.is_hide_set());
    let mut command = Command::new("lpbench")
        .version(env!("CARGO_PKG_VERSION"))
        .subcommands(verbs.map(|verb| verb.clone().mut_args(with_names)));
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "lpbench", &mut script);
    terminal::print(&String::from_utf8(script)?)
}

/// These arguments take more than a fixed list, so only the completions are told of one.
fn with_names(argument: Arg) -> Arg {
    let names: Vec<&'static str> = match argument.get_id().as_str() {
        "solver" | "solvers" => {
            METHODS.iter().map(|method| method.name).chain(peer::shipped_names()).collect()
        }
        "suite" | "suites" => Suite::names().collect(),
        "preset" => PRESETS.iter().map(|preset| preset.name).collect(),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(names))
}
