//! `lpbench fetch`: fills the cache, so that later runs need no network.

use anyhow::Result;
use lpbench_console::{terminal, text};
use lpbench_suites::{Fetcher, Suite};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench fetch netlib kennington && lpbench run --offline
  lpbench fetch plans/suite.toml")]
pub struct Arguments {
    /// Each a suite that `lpbench list` shows, or a manifest's .toml file
    #[arg(value_name = "SUITE", required = true)]
    suites: Vec<String>,
    /// Download nothing: copy from the sources that are folders
    #[arg(long)]
    offline: bool,
}

pub fn main(arguments: Arguments) -> Result<()> {
    let suites = arguments.suites.iter().map(|name| Suite::find(name));
    for suite in suites.collect::<Result<Vec<_>>>()? {
        let outcome = match &suite {
            Suite::Generated | Suite::Scaling | Suite::Example => {
                "made in memory, so there is nothing to fetch".to_owned()
            }
            Suite::Numerics => "built into lpbench, so there is nothing to fetch".to_owned(),
            Suite::Listed(manifest) => {
                let fetcher = Fetcher::new(manifest, arguments.offline);
                let (cached, all) = (fetcher.fill_cache()?, manifest.instances.len());
                let rest =
                    if cached < all { "; those without a sha256 stay where they are" } else { "" };
                format!("{cached} of {all} files are in {}{rest}", fetcher.cache().display())
            }
        };
        terminal::print(&text::printable(&format!("{}: {outcome}\n", suite.name())))?;
    }
    Ok(())
}
