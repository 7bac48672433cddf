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
    /// Reading each may take `max_memory`.
    pub fn choice(&self, max_memory: Option<u64>) -> Choice {
        Choice {
            paths: self.paths.clone(),
            suite: self.suite.clone(),
            instances: self.instances.clone(),
            offline: self.offline,
            limits: self.limits.get(max_memory),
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
    pub fn get(self, max_memory: Option<u64>) -> Limits {
        Limits { max_size: self.max_size, max_line_length: self.max_line_length, max_memory }
    }
}

/// The same for a verb that times no solver, and so has no `--memory-limit` for one.
#[derive(clap::Args, Clone, Copy)]
pub struct OnlyReadLimits {
    #[command(flatten)]
    sizes: ReadLimits,
    /// Memory allowed for reading a file, such as 512M or 2G [default: what is free]
    #[arg(long, value_name = "M", value_parser = units::parse_memory, display_order = 102)]
    memory_limit: Option<u64>,
}

impl OnlyReadLimits {
    pub fn get(self) -> Limits {
        self.sizes.get(self.memory_limit)
    }
}
