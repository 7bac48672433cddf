//! Questions to git, none of which writes anything.

use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, ensure};
use lpbench_console::text;
use lpbench_suites::places;

pub struct Repository {
    /// The workspace, which may be a folder within the repository.
    root: PathBuf,
}

#[derive(Clone, Debug)]
pub struct Commit {
    pub id: String,
    pub parents: Vec<String>,
    pub subject: String,
}

impl fmt::Display for Commit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:.8} ({})", self.id, self.subject)
    }
}

impl Repository {
    pub fn open() -> Result<Self> {
        let repository = Repository { root: std::path::absolute(places::base().join("."))? };
        (repository.ask(&["rev-parse", "--git-dir"], b""))
            .with_context(|| format!("{} is not in a git repository", repository.root.display()))?;
        Ok(repository)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The commit that a branch, a tag or any other name of a revision stands for.
    pub fn commit(&self, name: &str) -> Result<Commit> {
        let resolve = |name: &str| {
            let id = self.ask(&["rev-parse", "--verify", "--quiet", "--end-of-options", name], b"");
            id.map(|id| String::from_utf8_lossy(&id).trim().to_owned())
        };
        // In two steps, since a name such as `:/words` would swallow the suffix.
        let id = resolve(name).and_then(|id| resolve(&format!("{id}^{{commit}}")));
        let found = id.and_then(|id| self.log(&["--max-count=1"], &[&id]));
        found.ok().and_then(|mut found| found.pop()).ok_or(anyhow!("unknown revision `{name}`"))
    }

    /// The commits of `range`, each after its parents.
    pub fn log(&self, options: &[&str], range: &[&str]) -> Result<Vec<Commit>> {
        let fixed = ["rev-list", "--topo-order", "--reverse", "--format=%x00%H%x00%P%x00%s"];
        let listing =
            self.ask(&[&fixed, options, &["--end-of-options"], range, &["--"]].concat(), b"")?;
        let commit = |line: &str| {
            let mut fields = line.strip_prefix('\0')?.split('\0');
            Some(Commit {
                id: fields.next()?.to_owned(),
                parents: fields.next()?.split_whitespace().map(str::to_owned).collect(),
                subject: text::printable(fields.next()?),
            })
        };
        Ok(String::from_utf8_lossy(&listing).lines().filter_map(commit).collect())
    }

    /// Runs git with `input`, and gives its output.
    pub(crate) fn ask(&self, arguments: &[&str], input: &[u8]) -> Result<Vec<u8>> {
        let mut command = Command::new("git");
        command.arg("--no-optional-locks").args(arguments).current_dir(&self.root);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut git = command.spawn().context("cannot start git")?;
        let mut pipe = git.stdin.take().expect("it is piped");
        let output = std::thread::scope(|scope| {
            // If git stops reading, its exit status tells why.
            scope.spawn(move || pipe.write_all(input));
            git.wait_with_output()
        })?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "git: {}", complaint.lines().next().unwrap_or("failed"));
        Ok(output.stdout)
    }
}
