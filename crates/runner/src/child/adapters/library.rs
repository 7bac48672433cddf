//! Loading a C library at run time.

use anyhow::{Result, bail};
use libloading::Library;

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
                let library = super::library::open(&$files)?;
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
