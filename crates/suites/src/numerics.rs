//! The suite `numerics`: the files of benchdata/suites/numerics, compiled into the binary.

use std::path::Path;

use lpbench_benchdata::{NUMERICS, NUMERICS_EXPECTED};
use lpbench_model::Status;
use lpbench_results::Instance;
use serde::Deserialize;

use crate::{checksum, files, tables};

#[derive(Deserialize)]
struct Expected {
    file: String,
    status: Status,
    objective: Option<f64>,
}

/// Each LP with its known outcome, and its file's content.
pub fn members() -> impl Iterator<Item = (Instance, &'static [u8])> {
    tables::rows(NUMERICS_EXPECTED).map(|Expected { file, status, objective }| {
        let &(_, content) =
            NUMERICS.iter().find(|(name, _)| *name == file).expect("each listed file is embedded");
        let instance = Instance {
            name: files::short_name(Path::new(&file)),
            sha256: Some(checksum::of_bytes(content)),
            status: Some(status),
            optimum: objective,
            ..Instance::default()
        };
        (instance, content)
    })
}
