//! The suite `numerics`: the files of benchdata/suites/numerics, compiled into the binary.

use std::path::Path;

use lpbench_model::Status;
use lpbench_report::Instance;
use serde::Deserialize;

use super::files;
use crate::checksum;

const EXPECTED: &[u8] = include_bytes!("../../data/suites/numerics/expected.csv");
/// Each file's name and content, as listed by the build script.
const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/numerics.rs"));

#[derive(Deserialize)]
struct Expected {
    file: String,
    status: Status,
    objective: Option<f64>,
}

/// Each LP with its known outcome, and its file's content.
pub fn members() -> impl Iterator<Item = (Instance, &'static [u8])> {
    csv::Reader::from_reader(EXPECTED).into_deserialize().map(|row| {
        let Expected { file, status, objective } = row.expect("the embedded table is valid");
        let &(_, content) =
            FILES.iter().find(|(name, _)| *name == file).expect("each listed file is embedded");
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
