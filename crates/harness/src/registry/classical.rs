//! The options of the papers' interior-point methods, and how they reach the library.

use lpbench_interior::classical::{self, Method, Options, Transform};
use lpbench_model::{Lp, Monitor, Solution};
use lpbench_runner::protocol::Request;
use lpbench_runner::solvers::options::{Kind, Parameter};

pub const FACTORS: Parameter = Parameter::new(
    "factors",
    Kind::Choice(&["separate", "shared"]),
    "whether a corrector uses its predictor's factors (default: separate)",
);
pub const ORDER: Parameter = Parameter::new(
    "order",
    Kind::Count(Options::MAX_ORDER),
    "order of the power series (default: 1)",
);
pub const WEIGHTED: &[Parameter] = &[
    Parameter::new(
        "phi",
        Kind::Choice(&["sqrt", "identity", "square"]),
        "transform (default: sqrt)",
    ),
    Parameter::new("theta", Kind::Fraction, "shrinkage of the target (default: the paper's)"),
    Parameter::new(
        "spread",
        Kind::Between(1.0, Options::MAX_SPREAD),
        "largest product of the start over its smallest (default: 1)",
    ),
];
pub const FOURER: &[Parameter] = &[
    Parameter::new(
        "steps",
        Kind::Choice(&["separate", "common"]),
        "step lengths of primal and dual (default: separate)",
    ),
    Parameter::new(
        "bounds",
        Kind::Choice(&["slack", "strict"]),
        "x + s = u as an equation to meet, or x < u throughout (default: slack)",
    ),
];

pub fn solve(method: Method, lp: &Lp, request: &Request, monitor: &mut dyn Monitor) -> Solution {
    let text = |key: &str| request.options.get(key).map_or("", String::as_str);
    let mut options = Options::default();
    options.threads = request.threads;
    options.shared_factors = text("factors") == "shared";
    options.order = text("order").parse().unwrap_or(options.order);
    options.transform = match text("phi") {
        "identity" => Transform::Identity,
        "square" => Transform::Square,
        _ => Transform::SquareRoot,
    };
    options.theta = text("theta").parse().ok();
    options.spread = text("spread").parse().unwrap_or(options.spread);
    options.separate_steps = text("steps") != "common";
    options.strict_bounds = text("bounds") == "strict";
    classical::solve(lp, method, &options, monitor)
}
