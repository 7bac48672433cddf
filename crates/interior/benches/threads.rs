//! Prints what a second thread gains on each large LP that takes one thread over two seconds.
//!
//! The two settings take turns, and each time is the best of its repeats.

use std::time::Instant;

use lpbench_interior::{Options, Unmonitored, solve, verify};
use lpbench_model::Lp;
use lpbench_testkit::optional_suite;

const LEAST_SECONDS: f64 = 2.0;
const REPEATS: usize = 2;

fn main() {
    println!("{:<28} {:>8} {:>9} {:>8}", "LP", "1 thread", "2 threads", "speed-up");
    let mut gains = Vec::new();
    for instance in optional_suite("large").into_iter().chain(optional_suite("fill-in")) {
        let Some((one, two)) = best_times(&instance.lp()) else { continue };
        println!("{:<28} {one:>8.2} {two:>9.2} {:>8.2}", instance.name, one / two);
        gains.push(one / two);
    }
    if !gains.is_empty() {
        let mean = (gains.iter().map(|gain| gain.ln()).sum::<f64>() / gains.len() as f64).exp();
        println!("geometric mean over {} LPs: {mean:.2}", gains.len());
    }
}

/// The seconds on one thread and on two, unless the LP is solved too quickly to count.
fn best_times(lp: &Lp) -> Option<(f64, f64)> {
    (0..REPEATS).try_fold((f64::INFINITY, f64::INFINITY), |(one, two), _| {
        let one = one.min(seconds(lp, 1));
        (one > LEAST_SECONDS).then(|| (one, two.min(seconds(lp, 2))))
    })
}

fn seconds(lp: &Lp, threads: usize) -> f64 {
    let mut options = Options::default();
    options.threads = threads;
    let started = Instant::now();
    let solution = solve(lp, &options, &mut Unmonitored);
    let seconds = started.elapsed().as_secs_f64();
    assert!(verify(lp, &solution, None).verified, "an answer is not verified");
    seconds
}
