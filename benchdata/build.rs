//! Lists the LPs of the suite `numerics`, as an array of each file's name and content.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs, io};

const NUMERICS: &str = "suites/numerics";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={NUMERICS}");
    let entries = fs::read_dir(NUMERICS)?.collect::<Result<Vec<_>, _>>()?;
    let names = entries.iter().filter_map(|entry| entry.file_name().into_string().ok());
    let items = names.filter(|name| name.ends_with(".lp")).map(|name| {
        let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{NUMERICS}/\", {name:?})");
        format!("({name:?}, include_bytes!({path})),\n")
    });
    let items: String = BTreeSet::from_iter(items).into_iter().collect();
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&out).join("numerics.rs"), format!("&[{items}]"))
}
