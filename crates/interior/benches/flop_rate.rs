//! Prints the KKT factorisation's flop rate beside that of faer's dense Cholesky, on one thread.
//!
//! A multiply-add is two flops. Forming the matrix is counted, in both time and flops; the zeros
//! that pad a supernode are not.

#[path = "../tests/it/families.rs"]
mod families;

use std::time::Instant;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::{Mat, Par};
use lpbench_interior::{Options, solve};
use lpbench_model::{Lp, Phase, Recorder};
use lpbench_testkit::optional_suite;

const DENSE_SIZE: usize = 2000;
const REPEATS: usize = 3;
const SUITES: [&str; 4] = ["netlib", "kennington", "large", "fill-in"];
const HEAVY: [&str; 9] = [
    "dfl001",
    "pilot87",
    "ken-18",
    "pds-20",
    "core4872-1529",
    "mzzv11",
    "pds-30",
    "triptim1",
    "nsct1",
];

fn main() {
    let dense = best(dense_rate);
    println!("{:<28} {:>8} {:>6}", "factorisation", "Gflop/s", "share");
    let print = |name: &str, rate: f64| {
        println!("{name:<28} {:>8.1} {:>5.0}%", rate / 1e9, 100.0 * rate / dense)
    };
    print(&format!("faer, dense, order {DENSE_SIZE}"), dense);

    for (name, family) in families::FAMILIES.into_iter().filter(|(name, _)| *name == "assignment") {
        let lp = family(200);
        print(name, best(|| sparse_rate(&lp)));
    }
    let instances = SUITES.into_iter().flat_map(optional_suite);
    for instance in instances.filter(|instance| HEAVY.contains(&instance.name.as_str())) {
        let lp = instance.lp();
        print(&instance.name, best(|| sparse_rate(&lp)));
    }
}

fn best(rate: impl Fn() -> f64) -> f64 {
    (0..REPEATS).map(|_| rate()).fold(0.0, f64::max)
}

fn dense_rate() -> f64 {
    let n = DENSE_SIZE;
    let mut matrix = Mat::from_fn(n, n, |i, j| if i == j { n as f64 } else { 0.5 });
    let mut memory =
        MemBuffer::new(cholesky_in_place_scratch::<f64>(n, Par::Seq, Default::default()));
    let stack = MemStack::new(&mut memory);
    let started = Instant::now();
    cholesky_in_place(matrix.as_mut(), Default::default(), Par::Seq, stack, Default::default())
        .expect("the matrix is positive definite");
    (n as f64).powi(3) / 3.0 / started.elapsed().as_secs_f64()
}

fn sparse_rate(lp: &Lp) -> f64 {
    let mut recorder = Recorder::start().with_iteration_limit(5);
    let mut options = Options::default();
    options.iterative = false;
    solve(lp, &options, &mut recorder);
    let factor = recorder.phases().iter().find(|(phase, _)| *phase == Phase::Factor);
    let (_, cost) = factor.expect("the solve factors");
    2.0 * cost.work as f64 / cost.seconds
}
