//! What a solver does with bases, and the two options that bear on it.

use super::options::{Kind, Parameter};
use crate::protocol::Options;

/// The option of every solver that can start from a basis.
pub const START: Parameter = Parameter::new(
    "start",
    Kind::Choice(&["cold", WARM]),
    "warm starts from the basis of --basis-in or --preset resolve (default: cold)",
);
/// The option of an interior-point method that can end at a basis.
pub const CROSSOVER: Parameter =
    Parameter::new("crossover", Kind::Switch, "go on to an optimal basis (default: off)");

pub(super) const WARM: &str = "warm";

/// Whether a solver's optimum comes with a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    Never,
    /// Only if its option [`CROSSOVER`] is on.
    ByCrossover,
    Always,
}

/// What a solver can do with bases, whatever its options are set to.
#[derive(Clone, Copy, Debug)]
pub struct Bases {
    pub gives: Gives,
    /// Whether it can start from one, and so has the option [`START`].
    pub takes: bool,
}

impl Bases {
    /// A built-in method shows it by its options. One that starts from a basis also ends at one.
    pub(crate) fn of_method(parameters: &[Parameter]) -> Self {
        let takes = has(parameters, &START);
        Bases::of_peer(takes || has(parameters, &CROSSOVER), takes, parameters)
    }

    /// A peer must say so, since it may have options with these names and other meanings.
    pub(super) fn of_peer(gives: bool, takes: bool, parameters: &[Parameter]) -> Self {
        let gives = match (gives, has(parameters, &CROSSOVER)) {
            (false, _) => Gives::Never,
            (true, true) => Gives::ByCrossover,
            (true, false) => Gives::Always,
        };
        Bases { gives, takes }
    }
}

pub(super) fn has(parameters: &[Parameter], wanted: &Parameter) -> bool {
    parameters.iter().any(|parameter| parameter.name == wanted.name)
}

/// Whether the option [`CROSSOVER`] is on.
pub fn crosses_over(options: &Options) -> bool {
    options.get(&*CROSSOVER.name).is_some_and(|value| value == "on")
}
