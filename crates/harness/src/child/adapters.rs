//! Peers that are libraries. Clarabel is compiled in; CLP and GLPK are loaded at run time, so that
//! the build needs neither, and because their command lines have only coarse clocks.

use anyhow::{Result, bail};
use libloading::Library;

use super::{clarabel, clp, glpk, serve};
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    peer: Adapter,
    /// Print the library's version instead
    #[arg(long)]
    probe: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Adapter {
    Clarabel,
    Clp,
    Glpk,
}

pub fn main(arguments: Arguments) -> Result<()> {
    let print = |version: String| terminal::print(&(version + "\n"));
    match (arguments.peer, arguments.probe) {
        (Adapter::Clarabel, true) => print(clarabel::VERSION.to_owned()),
        (Adapter::Clp, true) => print(clp::Clp::load()?.version()),
        (Adapter::Glpk, true) => print(glpk::Glpk::load()?.version()),
        (Adapter::Clarabel, false) => serve(clarabel::solve),
        (Adapter::Clp, false) => {
            let clp = clp::Clp::load()?;
            serve(|lp, request| Ok(clp.solve(lp, request)))
        }
        (Adapter::Glpk, false) => {
            let glpk = glpk::Glpk::load()?;
            serve(|lp, request| Ok(glpk.solve(lp, request)))
        }
    }
}

/// Opens the first of the shared libraries that the system's loader finds.
pub(super) fn open(names: &[&str]) -> Result<Library> {
    // SAFETY: these are the solvers' own libraries, whose initialisers ask nothing of us.
    match names.iter().find_map(|name| unsafe { Library::new(name) }.ok()) {
        Some(library) => Ok(library),
        None => bail!("cannot load {}", names.join(" or ")),
    }
}

/// Declares a struct of C functions, with a `load` that finds them in one of the named libraries.
macro_rules! c_library {
    ($name:ident in $files:expr; $(fn $function:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(non_snake_case)]
        pub struct $name {
            $($function: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
            _library: libloading::Library,
        }

        impl $name {
            pub fn load() -> anyhow::Result<Self> {
                let library = super::adapters::open(&$files)?;
                // SAFETY: the signatures are those of the library's header, and the pointers live
                // no longer than the library that is stored beside them.
                unsafe {
                    Ok($name {
                        $($function: *library.get(stringify!($function).as_bytes())?,)*
                        _library: library,
                    })
                }
            }
        }
    };
}
pub(super) use c_library;
