//! One side of a comparison, ready to run.

use std::path::PathBuf;

use lpbench_runner::solvers::Solver;

/// The solvers of a revision, or the one solver that a specification names.
#[derive(Clone)]
pub struct Build {
    /// The side, for a person.
    pub name: String,
    pub(crate) origin: Origin,
    /// Each meets the other side's solver at the same place.
    pub(crate) solvers: Vec<Solver>,
    /// The revision's `lpbench`, if a solver runs in it.
    pub(crate) binary: Option<PathBuf>,
    /// What a reader of the comparison must know of this side.
    pub(crate) notices: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Origin {
    Revision { commit: String, compiler: String },
    Specification(String),
}

impl Build {
    /// The base and the head for two solvers, each with its specification as it was typed.
    pub fn of_solvers(sides: [(&str, Solver); 2]) -> [Self; 2] {
        let are_namesakes = sides[0].0 == sides[1].0;
        let build = |(specification, solver): (&str, Solver), role: &str| Build {
            name: match are_namesakes {
                true => format!("{specification} ({role})"),
                false => specification.to_owned(),
            },
            origin: Origin::Specification(specification.to_owned()),
            solvers: vec![solver],
            binary: None,
            notices: Vec::new(),
        };
        let [base, head] = sides;
        [build(base, "base"), build(head, "head")]
    }

    /// What a comparison with this head calls one of its solvers.
    pub(crate) fn case_name<'a>(&'a self, solver: &'a Solver) -> &'a str {
        match &self.origin {
            Origin::Revision { .. } => &solver.label,
            Origin::Specification(specification) => specification,
        }
    }
}
