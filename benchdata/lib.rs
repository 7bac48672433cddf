//! The files of this folder, compiled in, so that an installed lpbench needs none of them.

macro_rules! embed {
    ($folder:literal, $extension:literal: $($name:literal),*) => {
        &[$(($name, include_str!(concat!($folder, $name, $extension)))),*]
    };
}

/// Each public suite's name and manifest.
pub const MANIFESTS: &[(&str, &str)] = embed!("suites/", ".toml":
    "netlib", "table-22-1", "netlib-infeasible", "kennington", "large", "fill-in"
);

/// The name and content of each peer's definition, and of the scripts that they call.
pub const PEERS: &[(&str, &str)] = embed!("peers/", "":
    "highs-simplex.toml", "highs-ipm.toml", "highs-hipo.toml", "highs_adapter.py", "clp.toml",
    "glpk.toml", "clarabel.toml", "glpsol.toml", "clp-program.toml", "lp_solve.toml"
);

/// The file name and content of each LP of the suite `numerics`.
pub const NUMERICS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/numerics.rs"));
/// The exact outcomes of [`NUMERICS`], in CSV.
pub const NUMERICS_EXPECTED: &str = include_str!("suites/numerics/expected.csv");

/// Vanderbei's Table 22.1, in CSV.
pub const TABLE_22_1: &str = include_str!("tables/table-22-1.csv");
/// The tables of Karmarkar, Lagarias, Slutsman and Wang, in CSV.
pub const POWER_SERIES: &str = include_str!("tables/power-series.csv");
/// Fourer's tables of iterates, in CSV.
pub const FOURER_ITERATES: &str = include_str!("tables/fourer-iterates.csv");
