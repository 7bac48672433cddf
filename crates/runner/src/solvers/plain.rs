//! What a definition says of a plain program, which reads a model file and knows no protocol.

use anyhow::{Context, Result, bail, ensure};
use lpbench_console::text;
use lpbench_model::Format;
use regex::{Regex, RegexBuilder};

use super::options::Parameter;
use crate::process::placeholders;

/// The placeholder that makes a command a plain program.
pub(crate) const MODEL: &str = "model";
pub(crate) const SOLUTION: &str = "solution";
/// The placeholders that no option may take. An option `seed` sets the seed, as it does anywhere.
const RESERVED: [&str; 6] = [MODEL, SOLUTION, "time_limit", "threads", "folder", "checkout"];

#[derive(Clone, Debug)]
pub struct Plain {
    pub(crate) format: Format,
    pub(crate) time_pattern: Option<Regex>,
    pub(crate) parameters: Vec<Parameter>,
}

impl Plain {
    pub(super) fn new(
        command: &[String],
        model_format: Option<&str>,
        time_pattern: Option<&str>,
        parameters: &[Parameter],
    ) -> Result<Self> {
        let format = match model_format {
            None | Some("mps") => Format::Mps,
            Some("lp") => Format::Lp,
            Some(other) => bail!("`model_format` is {}, not `mps` or `lp`", text::quoted(other)),
        };
        for Parameter { name, default, .. } in parameters {
            ensure!(name != "seed" || default.is_none(), "the default of `seed` is --seed");
            ensure!(!RESERVED.contains(&&**name), "lpbench fills in {{{name}}}, so no option can");
            let is_used = command.iter().any(|word| placeholders::holds(word, name));
            ensure!(is_used, "the option `{name}` would do nothing: `command` has no {{{name}}}");
        }
        let time_pattern = time_pattern.map(compile).transpose()?;
        Ok(Plain { format, time_pattern, parameters: parameters.to_vec() })
    }

    /// The seconds that the last match of the pattern gives.
    pub(crate) fn seconds_in(&self, output: &str) -> Option<f64> {
        let found = self.time_pattern.as_ref()?.captures_iter(output).last()?.get(1)?;
        found.as_str().trim().parse().ok().filter(|seconds| (0.0..f64::INFINITY).contains(seconds))
    }

    /// All that bears on a solve and is not in the command.
    pub(crate) fn settings(&self) -> Vec<String> {
        let pattern = self.time_pattern.iter().map(Regex::to_string);
        let defaults = (self.parameters.iter())
            .filter_map(|option| Some(format!("{}={}", option.name, option.default.as_ref()?)));
        [format!("{:?}", self.format)].into_iter().chain(pattern).chain(defaults).collect()
    }
}

fn compile(pattern: &str) -> Result<Regex> {
    let regex = (RegexBuilder::new(pattern).multi_line(true).build())
        .context("`time_pattern` is not a regular expression")?;
    let groups = regex.captures_len() - 1;
    ensure!(groups == 1, "`time_pattern` needs one group, around the seconds, and has {groups}");
    Ok(regex)
}
