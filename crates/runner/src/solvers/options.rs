//! The `:key=value` part of a solver's specification.

use std::borrow::Cow;

use anyhow::{Context, Result, ensure};
use lpbench_console::text;
use serde::Deserialize;

use crate::protocol::Options;

/// An option that a solver accepts.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    pub name: Cow<'static, str>,
    #[serde(default)]
    pub kind: Kind,
    #[serde(default)]
    pub help: Cow<'static, str>,
    /// What a plain program's placeholder stands for if the option is not given.
    pub default: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Switch,
    Integer,
    Number,
    #[default]
    Text,
    /// One of these words.
    #[serde(skip)]
    Choice(&'static [&'static str]),
    /// A whole number from 1 to this.
    #[serde(skip)]
    Count(usize),
    /// A number from the first to the second.
    #[serde(skip)]
    Between(f64, f64),
    /// A number strictly between 0 and 1.
    #[serde(skip)]
    Fraction,
}

impl Parameter {
    pub const fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Parameter { name: Cow::Borrowed(name), kind, help: Cow::Borrowed(help), default: None }
    }

    /// How to write it, such as `presolve=on|off`.
    pub fn usage(&self) -> String {
        let value = match self.kind {
            Kind::Switch => "on|off",
            Kind::Integer => "N",
            Kind::Number => "NUMBER",
            Kind::Text => "TEXT",
            Kind::Choice(words) => &words.join("|"),
            Kind::Count(most) => &format!("1..{most}"),
            Kind::Between(least, most) => &format!("{least}..{most}"),
            Kind::Fraction => "(0,1)",
        };
        format!("{}={value}", self.name)
    }

    /// The value as the solver gets it, if it is of the right kind.
    fn accept<'a>(&self, value: &'a str) -> Option<&'a str> {
        match self.kind {
            Kind::Switch if matches!(value, "on" | "true") => Some("on"),
            Kind::Switch => matches!(value, "off" | "false").then_some("off"),
            Kind::Integer => value.parse::<u64>().is_ok().then_some(value),
            Kind::Number => value.parse().is_ok_and(f64::is_finite).then_some(value),
            Kind::Text => Some(value),
            Kind::Choice(words) => words.contains(&value).then_some(value),
            Kind::Count(most) => (1..=most).contains(&value.parse().ok()?).then_some(value),
            Kind::Between(least, most) => {
                (least..=most).contains(&value.parse().ok()?).then_some(value)
            }
            Kind::Fraction => value.parse().is_ok_and(|v: f64| v > 0.0 && v < 1.0).then_some(value),
        }
    }
}

/// Cuts `NAME[:key=value]...` into the name and the pairs, which keep their colons.
pub fn split(specification: &str) -> (&str, &str) {
    specification.split_at(specification.find(':').unwrap_or(specification.len()))
}

/// Reads any number of `:key=value`.
pub fn parse(pairs: &str, parameters: &[Parameter]) -> Result<Options> {
    let mut options = Options::new();
    for pair in pairs.split(':').skip(1) {
        ensure!(!parameters.is_empty(), "it takes no options");
        let (key, value) = pair.split_once('=').map_or((pair, None), |(k, v)| (k, Some(v)));
        let names = parameters.iter().map(|parameter| &*parameter.name);
        let parameter = (parameters.iter().find(|parameter| parameter.name == key))
            .ok_or_else(|| text::unknown("option", key, names))?;
        let value =
            value.with_context(|| format!("expected key=value, as in {}", parameter.usage()))?;
        let value = (parameter.accept(value))
            .with_context(|| format!("expected {}, not `{pair}`", parameter.usage()))?;
        let earlier = options.insert(key.to_owned(), value.to_owned());
        ensure!(earlier.is_none(), "`{key}` is given twice");
    }
    Ok(options)
}

/// The value of a switch that is on by default.
pub fn is_on(options: &Options, key: &str) -> bool {
    options.get(key).is_none_or(|value| value == "on")
}
