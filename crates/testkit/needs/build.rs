//! Looks for the suites and tools that tests need, and has cargo look again when that may change.
//!
//! Rust's test runner can ignore a test only at compile time, which is why this is a build script.

#[path = "../src/locate.rs"]
mod locate;

use std::env;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

const SUITES: [&str; 3] = ["netlib", "netlib-infeasible", "kennington"];
/// Each with the Debian package that has it.
const PROGRAMS: [(&str, &str); 6] = [
    ("bash", "bash"),
    ("clp", "coinor-clp"),
    ("esolver", "qsopt-ex"),
    ("glpsol", "glpk-utils"),
    ("lp_solve", "lp-solve"),
    ("openssl", "openssl"),
];
const PYTHON_PACKAGES: [&str; 2] = ["highspy", "highspy_extras"];
/// What the tests of the pages drive, each with its Debian package.
const BROWSER: [(&str, &str); 2] = [("chromedriver", "chromium-driver"), ("chromium", "chromium")];
/// The variables that decide where things are found.
const VARIABLES: [&str; 7] =
    ["CI", "HOME", "LPBENCH_CACHE", "LPBENCH_DATA", "LPBENCH_SOURCES", "PATH", "XDG_CACHE_HOME"];

struct Need {
    name: &'static str,
    /// Where it is or, if it is absent, where it may turn up.
    places: Vec<PathBuf>,
    is_present: bool,
    /// The command that gets it.
    remedy: String,
}

impl Need {
    fn new(name: &'static str, places: Vec<PathBuf>, is_in: impl Fn(&Path) -> bool) -> Self {
        let found = places.iter().find(|place| is_in(place)).cloned();
        let is_present = found.is_some();
        let places = found.map_or(places, |place| vec![place]);
        Need { name, places, is_present, remedy: String::new() }
    }
}

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let needs = SUITES
        .map(suite)
        .into_iter()
        .chain(PROGRAMS.map(program))
        .chain(BROWSER.map(program))
        .chain(PYTHON_PACKAGES.map(python_package));
    let needs: Vec<Need> = needs.collect();

    let is_ci = env::var_os("CI").is_some_and(|value| !value.is_empty());
    let entries = needs.iter().map(|Need { name, is_present, remedy, .. }| {
        (name, (!is_present && !is_ci).then(|| format!("{name} is absent; `{remedy}` gets it")))
    });
    let table = format!("const NEEDS: &[(&str, Option<&str>)] = &{:?};", Vec::from_iter(entries));
    fs::write(out.join("needs.rs"), table)?;

    for variable in VARIABLES {
        println!("cargo::rerun-if-env-changed={variable}");
    }
    let manifests = SUITES.map(locate::manifest_path);
    watch(needs.iter().flat_map(|need| &need.places).chain(&manifests), &out.join("awaited"))
}

fn suite(name: &'static str) -> Need {
    let manifest = locate::Manifest::read(name);
    let is_whole = |folder: &Path| manifest.files().all(|file| folder.join(file).is_file());
    let remedy = format!("cargo run -p lpbench fetch {name}");
    Need { remedy, ..Need::new(name, manifest.folders(), is_whole) }
}

fn program((name, package): (&'static str, &str)) -> Need {
    let path = env::var_os("PATH").unwrap_or_default();
    let places = env::split_paths(&path).map(|folder| folder.join(name)).collect();
    Need { remedy: format!("apt install {package}"), ..Need::new(name, places, Path::is_file) }
}

fn python_package(name: &'static str) -> Need {
    let script = "import site, sys; print(*sys.path[1:], site.getusersitepackages(), sep='\\n')";
    let listed = Command::new("python3").args(["-c", script]).output().map(|output| output.stdout);
    let listed = String::from_utf8_lossy(&listed.unwrap_or_default()).into_owned();
    let places = listed.lines().map(|folder| Path::new(folder).join(name)).collect();
    Need { remedy: format!("pip install {name}"), ..Need::new(name, places, Path::is_dir) }
}

/// Cargo takes a missing path as changed, and would build every test anew each time. So it watches
/// a folder of links to the missing paths, in which it skips a link until its target exists.
fn watch<'a>(paths: impl Iterator<Item = &'a PathBuf>, links: &Path) -> io::Result<()> {
    let _absent = fs::remove_dir_all(links);
    fs::create_dir(links)?;
    for (number, path) in paths.enumerate() {
        if path.exists() {
            println!("cargo::rerun-if-changed={}", path.display());
        } else {
            std::os::unix::fs::symlink(std::path::absolute(path)?, links.join(number.to_string()))?;
        }
    }
    println!("cargo::rerun-if-changed={}", links.display());
    // Making the links is no change.
    File::open(links)?.set_modified(SystemTime::UNIX_EPOCH)
}
