//! `lpbench list`: solvers with their options, suites and presets.

use anyhow::Result;
use lpbench_console::{terminal, text};
use lpbench_runner::process::Guard;
use lpbench_runner::solvers::options::Parameter;
use lpbench_runner::solvers::peer;
use lpbench_suites::Suite;

use crate::presets::PRESETS;
use crate::registry::METHODS;

pub fn main() -> Result<()> {
    let mut lines = vec!["Solvers (NAME or NAME:key=value:key=value)".to_owned()];
    for method in METHODS {
        lines.push(row(method.name, method.about));
        lines.extend(method.options.iter().map(option));
    }

    lines.push("\nPeers".into());
    let guard = Guard::start()?;
    for peer in peer::all(METHODS, &guard)? {
        let about = &peer.description;
        match peer.probe(&guard) {
            Ok(version) => {
                let version =
                    version.map(|version| format!(", version {version}")).unwrap_or_default();
                lines.push(row(&peer.name, &format!("{about} [present{version}]")));
            }
            Err(cause) => {
                lines.push(row(&peer.name, &format!("{about} [absent]")));
                lines.push(row("", &format!("  {cause:#}")));
                lines
                    .extend(peer.install.iter().map(|how| row("", &format!("  to get it: {how}"))));
            }
        }
        lines.extend(peer.options.iter().map(option));
    }

    lines.push("\nSuites".into());
    for name in Suite::names() {
        lines.push(row(name, Suite::find(name)?.description()));
    }
    lines.push("\nPresets".into());
    lines.extend(PRESETS.iter().map(|preset| row(preset.name, preset.about)));
    terminal::print(&text::printable(&(lines.join("\n") + "\n")))
}

fn row(name: &str, text: &str) -> String {
    format!("  {name:<18} {text}")
}

fn option(parameter: &Parameter) -> String {
    row("", &format!("  {:<24} {}", parameter.usage(), parameter.help))
}
