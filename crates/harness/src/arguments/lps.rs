//! Which LPs to read, and how large they may be.

use std::path::PathBuf;

use lpbench_console::units;
use lpbench_suites::Choice;
use lpbench_suites::input::Limits;

#[derive(clap::Args)]
pub struct Lps {
    /// Your own LPs; a folder stands for every model in or below it, and - for standard input
    #[arg(value_name = "FILE|FOLDER")]
    pub paths: Vec<PathBuf>,
    /// A suite, or a manifest's .toml file [default: netlib, unless files are given]
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
    /// Only these LPs
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    instances: Vec<String>,
    /// Download nothing
    #[arg(long)]
    offline: bool,
    #[command(flatten)]
    limits: ReadLimits,
}

impl Lps {
    pub fn choice(&self) -> Choice {
        Choice {
            paths: self.paths.clone(),
            suite: self.suite.clone(),
            instances: self.instances.clone(),
            offline: self.offline,
            limits: self.limits.get(),
        }
    }
}

/// The arguments of every verb that reads a model.
#[derive(clap::Args, Clone, Copy)]
pub struct ReadLimits {
    /// Refuse a file that unpacks to more than this [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = units::parse_memory, display_order = 100)]
    max_size: Option<u64>,
    /// Refuse a file with a longer line than this [default: 64M]
    #[arg(long, value_name = "SIZE", value_parser = units::parse_memory, display_order = 101)]
    max_line_length: Option<u64>,
}

impl ReadLimits {
    pub fn get(self) -> Limits {
        Limits { max_size: self.max_size, max_line_length: self.max_line_length }
    }
}
