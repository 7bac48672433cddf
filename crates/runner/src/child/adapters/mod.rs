//! Peers that are libraries. Clarabel is compiled in; CLP and GLPK are loaded at run time, so that
//! the build needs neither, and because their command lines have only coarse clocks.
//!
//! HiGHS, CLP and GLPK lose their rays in presolve, and IPX gives none. After such a status the
//! adapter goes on with the peer's simplex method without presolve: first with no objective, for a
//! Farkas ray or a feasible point, and from that point for an improving ray. Clarabel gives rays,
//! and is solved again for an unbounded LP's feasible point. This is on the clock, as our own
//! certificates are, so on an LP without an optimum a peer's time is longer than its time to a bare
//! status. Where a peer still gives no ray, its claim is not verified.

mod clarabel;
mod clp;
mod glpk;
mod library;

use anyhow::Result;
use lpbench_console::text;
use lpbench_model::{Lp, Status};

use super::serve::serve;
use crate::protocol::{Answer, Request};

pub const NAMES: [&str; 3] = ["clarabel", "clp", "glpk"];

/// The version of a library, which must be present.
pub fn version(name: &str) -> Result<String> {
    match name {
        "clarabel" => Ok(clarabel::VERSION.to_owned()),
        "clp" => Ok(clp::Clp::load()?.version()),
        "glpk" => Ok(glpk::Glpk::load()?.version()),
        _ => Err(text::unknown("adapter", name, NAMES)),
    }
}

/// Answers the request on standard input with a library.
pub fn main(name: &str) -> Result<()> {
    match name {
        "clarabel" => serve_cold(clarabel::solve),
        "clp" => {
            let clp = clp::Clp::load()?;
            serve_cold(|lp, request| Ok(clp.solve(lp, request)))
        }
        "glpk" => {
            let glpk = glpk::Glpk::load()?;
            serve_cold(|lp, request| Ok(glpk.solve(lp, request)))
        }
        _ => Err(text::unknown("adapter", name, NAMES)),
    }
}

fn serve_cold(solve: impl Fn(Lp, &Request) -> Result<Answer>) -> Result<()> {
    serve(|lp, request| match request.basis {
        Some(_) => Ok(Answer::failure(Status::Unsupported, "the adapter takes no starting basis")),
        None => solve(lp, request),
    })
}
