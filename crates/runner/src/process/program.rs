//! A command that the harness starts.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::process::Command;

use anyhow::{Context, Result};

/// A command line, which never passes through a shell.
#[derive(Clone, Debug)]
pub struct Program {
    pub path: OsString,
    pub arguments: Vec<OsString>,
    pub environment: BTreeMap<String, String>,
}

impl Program {
    /// A hidden verb of this very binary.
    pub fn own(verb: &str) -> Result<Self> {
        let path = std::env::current_exe().context("cannot find lpbench's own binary")?.into();
        // Only the last lines of output explain a crash, and they should hold the panic's message.
        let environment = [("RUST_BACKTRACE".into(), "0".into())].into();
        Ok(Program { path, arguments: vec![verb.into()], environment })
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.args(&self.arguments).envs(&self.environment);
        command
    }
}
