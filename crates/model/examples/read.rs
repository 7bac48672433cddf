//! Times the reader on the files named on the command line, in turns with HiGHS's reader if
//! `python3` has highspy.

use std::ffi::OsStr;
use std::process::Command;
use std::time::Instant;

use lpbench_model::{ReadError, read_model};

/// The best of this many times counts.
const ROUNDS: usize = 5;

const TIME_HIGHS: &str = "\
import highspy, sys, time
highs = highspy.Highs()
highs.silent()
start = time.perf_counter()
highs.readModel(sys.argv[1])
print(time.perf_counter() - start, highs.getNumNz())";

fn main() -> Result<(), ReadError> {
    for path in std::env::args_os().skip(1) {
        let (mut ours, mut theirs, mut nonzeros) = (f64::INFINITY, f64::INFINITY, 0);
        for _ in 0..ROUNDS {
            let start = Instant::now();
            let model = read_model(&path)?;
            ours = ours.min(start.elapsed().as_secs_f64());
            nonzeros = model.lp.nonzeros();
            theirs = theirs.min(seconds_of_highs(&path, nonzeros).unwrap_or(f64::INFINITY));
        }
        print!("{}: {nonzeros} nonzeros in {ours:.3} s; ", path.display());
        if theirs.is_finite() {
            println!("HiGHS takes {theirs:.3} s, {:.1} times as long", theirs / ours);
        } else {
            println!("HiGHS is absent, or does not read the same matrix");
        }
    }
    Ok(())
}

fn seconds_of_highs(path: &OsStr, nonzeros: usize) -> Option<f64> {
    let output = Command::new("python3").args(["-c", TIME_HIGHS]).arg(path).output().ok()?;
    let output = String::from_utf8(output.stdout).ok()?;
    let (seconds, found) = output.trim().split_once(' ')?;
    seconds.parse().ok().filter(|_| found.parse() == Ok(nonzeros))
}
