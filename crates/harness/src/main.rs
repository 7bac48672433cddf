//! The `lpbench` binary: it finds LPs, has child processes solve them, and verifies the answers.

mod arguments;
mod output;
mod papers;
mod presets;
mod publish;
mod registry;
mod verbs;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use lpbench_console::terminal;
use lpbench_runner::child::{adapters, built_in};
use lpbench_runner::out_of_memory::{self, ExitsWhenFull};
use lpbench_runner::process::guard;
use lpbench_runner::{interrupt, reference};

#[global_allocator]
static ALLOCATOR: ExitsWhenFull = ExitsWhenFull;

/// Compares simplex and interior-point methods for linear programming, and verifies every answer.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    verb: Verb,
}

const EXAMPLES: &str = "\
Examples:
  lpbench run                          simplex against interior point on NETLIB
  lpbench run my-models/               the same on your own LPs
  lpbench solve model.mps --json       one LP, with its primal and dual values
  lpbench check model.mps model.sol    whether anyone's solution is right
  lpbench convert model.lp model.mps   the same LP in the other format

Exit codes: 0 done; 1 no verified answer, or a wrong one; 2 bad input or usage.";

#[derive(Subcommand)]
enum Verb {
    /// Solve one LP and verify the answer
    Solve(verbs::solve::Arguments),
    /// Time several solvers on many LPs and write a report
    Run(verbs::run::Arguments),
    /// Merge saved results and draw their report, without solving
    Report(verbs::report::Arguments),
    /// Verify anyone's solution of an LP
    Check(verbs::check::Arguments),
    /// Write an LP as MPS or CPLEX LP
    Convert(verbs::convert::Arguments),
    /// Put a suite's files into the cache, for use offline
    Fetch(verbs::fetch::Arguments),
    /// Say whether a solver, a git revision or a saved run is wrong or slower than another
    Compare(verbs::compare::Arguments),
    /// Find the commit that brought a wrong answer or a slowdown
    Bisect(verbs::bisect::Arguments),
    /// Plot time and work over commits, and mark the steps
    History(verbs::history::Arguments),
    /// Show the solvers with their options, the suites and the presets
    #[command(after_help = "Example:\n  lpbench list | grep absent")]
    List,
    /// Print a shell's completion script
    Completions(verbs::completions::Arguments),
    /// Answer one request with a built-in method
    #[command(hide = true)]
    Child,
    /// Answer one request with a peer's library
    #[command(hide = true)]
    Adapter {
        #[arg(value_parser = adapters::NAMES)]
        peer: String,
        /// Print the library's version instead
        #[arg(long)]
        probe: bool,
    },
    /// Find one LP's exact outcome
    #[command(hide = true)]
    Prove { model: PathBuf, reply: PathBuf },
    /// Clean up after the parent process, however it ends
    #[command(hide = true)]
    Guard,
}

fn main() -> ExitCode {
    interrupt::survive_file_size_limit();
    out_of_memory::spare_addresses();
    let done = |()| ExitCode::SUCCESS;
    let words = verbs::xtask::expand(std::env::args_os().collect());
    let outcome = match Arguments::parse_from(words).verb {
        Verb::Solve(arguments) => verbs::solve::main(arguments),
        Verb::Run(arguments) => verbs::run::main(arguments),
        Verb::Report(arguments) => verbs::report::main(arguments).map(done),
        Verb::Check(arguments) => verbs::check::main(arguments),
        Verb::Convert(arguments) => verbs::convert::main(arguments).map(done),
        Verb::Fetch(arguments) => verbs::fetch::main(arguments).map(done),
        Verb::Completions(arguments) => {
            verbs::completions::main(arguments, &Arguments::command()).map(done)
        }
        Verb::Compare(arguments) => verbs::compare::main(arguments),
        Verb::Bisect(arguments) => verbs::bisect::main(arguments),
        Verb::History(arguments) => verbs::history::main(arguments).map(done),
        Verb::List => verbs::list::main().map(done),
        Verb::Child => built_in::main(registry::METHODS).map(done),
        Verb::Adapter { peer, probe: false } => adapters::main(&peer).map(done),
        Verb::Adapter { peer, probe: true } => adapters::version(&peer)
            .and_then(|version| terminal::print(&(version + "\n")))
            .map(done),
        Verb::Prove { model, reply } => reference::child::main(&model, &reply).map(done),
        Verb::Guard => guard::main().map(done),
    };
    let code = outcome.unwrap_or_else(|error| {
        terminal::tell("error", terminal::causes(&error));
        ExitCode::from(publish::BAD_INPUT)
    });
    interrupt::pass_on();
    code
}
