//! `lpbench list`: solvers with their options, suites and presets.

use anyhow::Result;

use crate::presets::PRESETS;
use crate::runner::guard::Guard;
use crate::solvers::options::Parameter;
use crate::solvers::{peer, registry};
use crate::suites::{Suite, manifest};
use crate::terminal;

pub fn main() -> Result<()> {
    let mut lines = vec!["Solvers (NAME or NAME:key=value:key=value)".to_owned()];
    for method in registry::METHODS {
        lines.push(row(method.name, method.about));
        lines.extend(method.options.iter().map(option));
    }

    lines.push("\nPeers".into());
    let guard = Guard::start()?;
    for peer in peer::all(guard.scratch())? {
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
    for name in manifest::suite_names() {
        lines.push(row(name, Suite::find(name)?.description()));
    }
    lines.push("\nPresets".into());
    lines.extend(PRESETS.iter().map(|preset| row(preset.name, preset.about)));
    terminal::print(&crate::text::printable(&(lines.join("\n") + "\n")))
}

fn row(name: &str, text: &str) -> String {
    format!("  {name:<18} {text}")
}

fn option(parameter: &Parameter) -> String {
    row("", &format!("  {:<24} {}", parameter.usage(), parameter.help))
}
