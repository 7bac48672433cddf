//! Imports run one way: between the crates, and between the modules of each.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// A path within a crate, such as `["kkt", "plan"]`.
type Module = Vec<String>;

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The folders of `crates`, in the order of the table in docs/architecture.md.
fn crates() -> Vec<PathBuf> {
    let page = fs::read_to_string(workspace().join("docs/architecture.md")).unwrap();
    let names = page.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0));
    let folder =
        |name| workspace().join(if name == "benchdata" { "" } else { "crates" }).join(name);
    names.map(folder).collect()
}

#[test]
fn a_crate_depends_only_on_those_above_it() {
    let crates = crates();
    for entry in fs::read_dir(workspace().join("crates")).unwrap() {
        let folder = entry.unwrap().path();
        assert!(crates.contains(&folder) || folder.ends_with("testkit"), "{folder:?} is unlisted");
    }
    for (place, folder) in crates.iter().enumerate() {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        let needed = manifest.split("[dev-dependencies]").next().unwrap();
        for line in needed.lines().filter_map(|line| line.strip_prefix("lpbench-")) {
            let name = line.split(['.', ' ']).next().unwrap();
            let is_above = crates[..place].iter().any(|above| above.ends_with(name));
            assert!(is_above, "{folder:?} depends on {name}");
        }
    }
}

#[test]
fn the_modules_of_a_crate_form_no_circle() {
    for folder in crates().iter().map(|folder| folder.join("src")).filter(|src| src.is_dir()) {
        assert_eq!(circles(&sources(&folder)), BTreeSet::new(), "in {folder:?}");
    }
}

#[test]
fn a_circle_is_found_through_a_reexport_and_a_nested_module() {
    let sources = |last: &str| {
        let files = [("", "pub use a::{A, B};"), ("a", "use crate::{b::{c::C, D}};"), ("b", "")];
        let files = files.into_iter().chain([("b c", last)]);
        files.map(|(name, text)| (words(name), text.to_owned())).collect()
    };
    assert_eq!(circles(&sources("use super::D;")).len(), 0);
    assert_eq!(circles(&sources("fn f() -> crate::B {}")).len(), 2);
}

fn words(text: &str) -> Module {
    let parts = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    parts.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Each module's code, without its comments and tests.
fn sources(folder: &Path) -> BTreeMap<Module, String> {
    let source = |path: PathBuf| {
        let mut module = words(path.strip_prefix(folder).ok()?.to_str()?.strip_suffix(".rs")?);
        module.retain(|name| !["lib", "main", "mod"].contains(&name.as_str()));
        let text = fs::read_to_string(&path).unwrap();
        let lines = text.split("#[cfg(test)]\nmod tests {").next()?.lines();
        let code = Vec::from_iter(lines.filter_map(|line| line.split("//").next())).join(" ");
        (!module.iter().any(|name| name == "tests")).then_some((module, code))
    };
    WalkDir::new(folder).into_iter().filter_map(|file| source(file.unwrap().into_path())).collect()
}

/// Every path in the code, with the braces of its imports multiplied out.
fn paths(code: &str) -> Vec<Module> {
    let spaced = code.replace("::{", " § ").replace('}', " } ");
    let (mut found, mut prefixes) = (Vec::<Module>::new(), Vec::<Module>::new());
    for token in spaced.split(|c: char| !c.is_alphanumeric() && !"_:§}".contains(c)) {
        match token {
            "" => {}
            "§" => prefixes.extend(found.pop()),
            "}" => drop(prefixes.pop()),
            _ => found.push([prefixes.last().cloned().unwrap_or_default(), words(token)].concat()),
        }
    }
    found
}

/// The module that defines what `path` means in the module `at`.
fn resolve(path: &[String], mut at: Module, all: &BTreeMap<Module, Vec<Module>>) -> Module {
    for segment in path {
        let inner = [&at[..], std::slice::from_ref(segment)].concat();
        match segment.as_str() {
            "crate" => at.clear(),
            "super" => drop(at.pop()),
            _ if all.contains_key(&inner) => at = inner,
            _ => {
                let child = |path: &Module| [&at[..], &path[..1]].concat();
                let mut named = all[&at].iter().filter(|path| path.last() == Some(segment));
                let reexport = named.find(|path| all.contains_key(&child(path)));
                return reexport.map_or(at.clone(), |path| resolve(path, at.clone(), all));
            }
        }
    }
    at
}

/// The imports between siblings that are part of a circle, or lead into one.
fn circles(sources: &BTreeMap<Module, String>) -> BTreeSet<(Module, Module)> {
    let all = BTreeMap::from_iter(sources.iter().map(|(at, code)| (at.clone(), paths(code))));
    let mut imports = BTreeSet::new();
    for (from, paths) in &all {
        let is_outward =
            |path: &&Module| path.first().is_some_and(|s| s == "crate" || s == "super");
        for to in paths.iter().filter(is_outward).map(|path| resolve(path, from.clone(), &all)) {
            let fork = from.iter().zip(&to).position(|(ours, theirs)| ours != theirs);
            imports.extend(fork.map(|fork| (from[..=fork].to_vec(), to[..=fork].to_vec())));
        }
    }
    loop {
        let importers = BTreeSet::from_iter(imports.iter().map(|(from, _)| from.clone()));
        let before = imports.len();
        imports.retain(|(_, to)| importers.contains(to));
        if imports.len() == before {
            return imports;
        }
    }
}
