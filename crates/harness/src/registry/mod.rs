//! The built-in methods. A new one gets a line in [`METHODS`], and a function that passes its options.

mod auto;
mod classical;

use lpbench_interior::classical::Method as Paper;
use lpbench_model::{Lp, Monitor, Solution};
use lpbench_runner::protocol::Request;
use lpbench_runner::solvers::Method;
use lpbench_runner::solvers::bases::{CROSSOVER, START, crosses_over};
use lpbench_runner::solvers::options::{Kind, Parameter, is_on};
use lpbench_simplex::{Path, Tolerance};

use classical::{FACTORS, FOURER, ORDER, WEIGHTED};

/// The `solve` of one of the papers' interior-point methods.
macro_rules! paper {
    ($method:ident) => {
        |lp, request, monitor| classical::solve(Paper::$method, lp, request, monitor)
    };
}

#[rustfmt::skip]
pub const METHODS: &[Method] = &[
    Method { name: "simplex", solve: simplex, options: &[SEED, PRESOLVE, TOLERANCE, START, PATH], about: "parametric self-dual simplex method" },
    Method { name: "ipm", solve: ipm, options: &[PRESOLVE, TOLERANCE, CROSSOVER], about: "homogeneous self-dual interior-point method" },
    Method { name: "auto", solve: auto, options: &[SEED, PRESOLVE, TOLERANCE], about: "simplex or ipm, picked from the presolved LP and its symbolic factorisation" },
    Method { name: "book-simplex", solve: book_simplex, options: &[SEED], about: "Table 22.1's self-dual simplex method, on the book's standard form" },
    Method { name: "book-ipm", solve: paper!(BookIpm), options: &[FACTORS], about: "Table 22.1's homogeneous self-dual method, on the book's standard form" },
    Method { name: "hsd-short", solve: paper!(HsdShort), options: &[], about: "Vanderbei's Figure 22.1: short predictor and corrector steps" },
    Method { name: "hsd-long", solve: paper!(HsdLong), options: &[], about: "Vanderbei's Exercise 22.4: long steps in a wide neighbourhood" },
    Method { name: "weighted", solve: paper!(Weighted), options: WEIGHTED, about: "Darvay's weighted path following, with full Newton steps" },
    Method { name: "primal-affine", solve: paper!(PrimalAffine), options: &[ORDER], about: "primal affine scaling, with a power series" },
    Method { name: "dual-affine", solve: paper!(DualAffine), options: &[ORDER], about: "the dual power series of Karmarkar et al." },
    Method { name: "primal-dual", solve: paper!(PrimalDual), options: &[ORDER], about: "the primal-dual power series of Karmarkar et al." },
    Method { name: "affine", solve: paper!(Affine), options: FOURER, about: "Fourer's primal-dual affine scaling" },
    Method { name: "barrier", solve: paper!(Barrier), options: FOURER, about: "Fourer's barrier method" },
];

const SEED: Parameter =
    Parameter::new("seed", Kind::Integer, "seed of the perturbation (default: --seed)");
const PRESOLVE: Parameter =
    Parameter::new("presolve", Kind::Switch, "reduce the LP first (default: on)");
const TOLERANCE: Parameter =
    Parameter::new("tolerance", Kind::Fraction, "relative error at which to stop (default: 1e-8)");
const PATH: Parameter = Parameter::new(
    "path",
    Kind::Choice(&["stepped", "parametric"]),
    "lower mu tenfold, or to each breakpoint as the book does (default: stepped)",
);

fn tolerance(request: &Request) -> Tolerance {
    let value = request.options.get("tolerance").and_then(|value| value.parse().ok());
    value.and_then(Tolerance::new).unwrap_or_default()
}

fn simplex_options(request: &Request) -> lpbench_simplex::Options {
    let mut options = lpbench_simplex::Options::default();
    options.seed = request.seed;
    options.presolve = is_on(&request.options, "presolve");
    options.tolerance = tolerance(request);
    if request.options.get("path").is_some_and(|path| path == "parametric") {
        options.path = Path::Parametric;
    }
    options
}

fn simplex(lp: &Lp, request: &Request, monitor: &mut dyn Monitor) -> Solution {
    let options = simplex_options(request);
    match &request.basis {
        Some(basis) => lpbench_simplex::solve_from(lp, basis, &options, monitor),
        None => lpbench_simplex::solve(lp, &options, monitor),
    }
}

fn book_simplex(lp: &Lp, request: &Request, monitor: &mut dyn Monitor) -> Solution {
    lpbench_simplex::textbook::solve(lp, request.seed, monitor)
}

fn ipm_options(request: &Request) -> lpbench_interior::Options {
    let mut options = lpbench_interior::Options::default();
    options.threads = request.threads;
    options.presolve = is_on(&request.options, "presolve");
    options.tolerance = tolerance(request);
    options
}

fn auto(lp: &Lp, request: &Request, monitor: &mut dyn Monitor) -> Solution {
    auto::solve(lp, &simplex_options(request), &ipm_options(request), monitor)
}

fn ipm(lp: &Lp, request: &Request, monitor: &mut dyn Monitor) -> Solution {
    let options = ipm_options(request);
    if !crosses_over(&request.options) {
        return lpbench_interior::solve(lp, &options, monitor);
    }
    let clean_up = simplex_options(request);
    lpbench_interior::solve_to_basis(lp, &options, monitor, |lp, optimum, monitor| {
        lpbench_simplex::crossover(lp, optimum, &clean_up, monitor)
    })
}
