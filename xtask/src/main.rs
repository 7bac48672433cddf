//! Tasks that need the checkout: each builds lpbench in release mode and calls it.

mod lpbench;

use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "\
Usage: cargo xtask TASK [ARGUMENTS]

  bench                Call `lpbench run` with the arguments.
  compare BASE [HEAD]  Say whether a git revision made a solver wrong or slower, and why.
  bisect GOOD BAD      Find the commit that brought a wrong answer or a slowdown.
  history RANGE        Plot time and work over commits, and mark the steps.

Each builds lpbench in release mode first, and writes its report under reports/latest.
The last three are `lpbench TASK --repo` on this checkout.
`cargo xtask TASK --help` lists the arguments.";

const BAD_USAGE: u8 = 2;

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let task = arguments.next().unwrap_or_default();
    let outcome = match task.to_str() {
        Some("bench") => lpbench::call(&["run".as_ref()], arguments),
        Some(task @ ("compare" | "bisect" | "history")) => {
            lpbench::call(&[task.as_ref(), "--repo".as_ref(), workspace().as_ref()], arguments)
        }
        Some("help" | "--help" | "-h") => {
            println!("{USAGE}");
            Ok(ExitCode::SUCCESS)
        }
        Some("") => Err(format!("no task was given\n\n{USAGE}")),
        _ => Err(format!("unknown task `{}`\n\n{USAGE}", task.display())),
    };
    outcome.unwrap_or_else(|message| {
        eprintln!("error: {message}");
        ExitCode::from(BAD_USAGE)
    })
}

/// The checkout's root. Cargo's word at run time comes first, since a checkout can be moved.
fn workspace() -> PathBuf {
    let own = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let mut root = PathBuf::from(own);
    root.pop();
    root
}
