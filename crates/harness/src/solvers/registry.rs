//! The built-in methods. A new one gets a line in [`METHODS`], and a function that passes its options.

use lpbench_model::{Lp, Monitor, Solution};

use super::options::{Kind, Parameter, is_on};
use crate::protocol::Request;

#[rustfmt::skip]
pub const METHODS: &[Method] = &[
    Method { name: "simplex", solve: simplex, options: &[SEED, PRESOLVE], about: "parametric self-dual simplex method" },
    Method { name: "ipm", solve: ipm, options: &[PRESOLVE], about: "homogeneous self-dual interior-point method" },
];

const SEED: Parameter =
    Parameter::new("seed", Kind::Integer, "seed of the perturbation (default: --seed)");
const PRESOLVE: Parameter =
    Parameter::new("presolve", Kind::Switch, "reduce the LP first (default: on)");

fn simplex(lp: &Lp, request: &Request, monitor: &mut dyn Monitor) -> Solution {
    let mut options = lpbench_simplex::Options::default();
    options.seed = request.seed;
    options.presolve = is_on(&request.options, "presolve");
    lpbench_simplex::solve(lp, &options, monitor)
}

fn ipm(lp: &Lp, request: &Request, monitor: &mut dyn Monitor) -> Solution {
    let mut options = lpbench_interior::Options::default();
    options.threads = request.threads;
    options.presolve = is_on(&request.options, "presolve");
    lpbench_interior::solve(lp, &options, monitor)
}

pub struct Method {
    pub name: &'static str,
    pub about: &'static str,
    pub options: &'static [Parameter],
    pub solve: fn(&Lp, &Request, &mut dyn Monitor) -> Solution,
}

pub fn find(name: &str) -> Option<&'static Method> {
    METHODS.iter().find(|method| method.name == name)
}
