//! Loading a C library at run time.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use libloading::Library;

/// Where Homebrew lives on Apple's processors, on Intel's and on Linux. No loader looks in all.
const HOMEBREW: [&str; 3] = ["/opt/homebrew", "/usr/local", "/home/linuxbrew/.linuxbrew"];

/// Opens the first of the shared libraries that the system's loader finds, or else that Homebrew has.
pub(super) fn open(names: &[&str]) -> Result<Library> {
    let own_prefix = std::env::var_os("HOMEBREW_PREFIX").map(PathBuf::from);
    // SAFETY: these are the solvers' own libraries, whose initialisers ask nothing of us.
    match places(names, own_prefix).find_map(|place| unsafe { Library::new(place) }.ok()) {
        Some(library) => Ok(library),
        None => bail!("cannot load {}, from the system or from Homebrew", names.join(" or ")),
    }
}

fn places(names: &[&str], own_prefix: Option<PathBuf>) -> impl Iterator<Item = PathBuf> {
    // A formula that is not linked into `lib` is still in `opt`, under its own name.
    let formula = names[0].trim_start_matches("lib").split('.').next().unwrap_or("");
    let unlinked = Path::new("opt").join(formula.to_lowercase()).join("lib");
    let prefixes = own_prefix.filter(|prefix| prefix.is_absolute()).into_iter();
    let prefixes = prefixes.chain(HOMEBREW.map(PathBuf::from));
    let folders = prefixes.flat_map(move |prefix| [prefix.join("lib"), prefix.join(&unlinked)]);
    let folders = [PathBuf::new()].into_iter().chain(folders);
    folders.flat_map(move |folder| names.iter().map(move |name| folder.join(name)))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_loader_comes_first_and_then_homebrew() {
        let all: Vec<_> = places(&["libClp.so", "libClp.dylib"], Some("/brew".into())).collect();
        let at = |place: &str| all.iter().position(|known| known == Path::new(place)).unwrap();
        let order = [
            "libClp.dylib",
            "/brew/lib/libClp.so",
            "/opt/homebrew/lib/libClp.dylib",
            "/opt/homebrew/opt/clp/lib/libClp.dylib",
            "/home/linuxbrew/.linuxbrew/lib/libClp.so",
        ];
        assert!(order.map(at).is_sorted());
    }
}
