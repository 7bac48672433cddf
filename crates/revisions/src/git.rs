//! Questions to git, none of which writes anything.

use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, ensure};
use lpbench_console::text;
use lpbench_suites::checksum;

/// The variables by which a git hook, say, would lead git to another repository than the folder's.
pub const LOCATION_VARIABLES: [&str; 5] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"];

/// The variable that keeps git in `folder` from finding a repository around it.
pub fn ceiling_above(folder: &Path) -> (String, String) {
    ("GIT_CEILING_DIRECTORIES".to_owned(), folder.parent().unwrap_or(folder).display().to_string())
}

pub struct Repository {
    /// What is copied of each revision, which may be a folder within the repository.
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
    pub fn open(folder: &Path) -> Result<Self> {
        let root = (folder.join(".").canonicalize())
            .with_context(|| format!("cannot open the repository {}", folder.display()))?;
        let repository = Repository { root };
        (repository.ask(&["rev-parse", "--git-dir"], b""))
            .with_context(|| format!("{} is not in a git repository", repository.root.display()))?;
        Ok(repository)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// A folder's name for what is kept of this repository.
    pub fn key(&self) -> String {
        checksum::short(&format!("{:?}", self.root), 12)
    }

    /// Whether `path`, which need not exist, lies in the checkout.
    pub fn holds(&self, path: &Path) -> bool {
        let up = self.ask(&["rev-parse", "--show-cdup"], b"").unwrap_or_default();
        let top = self.root.join(String::from_utf8_lossy(&up).trim()).canonicalize();
        let path = std::path::absolute(path).unwrap_or_default();
        let existing = path.ancestors().find_map(|folder| folder.canonicalize().ok());
        existing.zip(top.ok()).is_some_and(|(existing, top)| existing.starts_with(top))
    }

    /// The submodule at `path`, if it is checked out.
    pub(crate) fn submodule(&self, path: &Path) -> Option<Repository> {
        let root = self.root.join(path);
        root.join(".git").exists().then_some(Repository { root })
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
        for name in LOCATION_VARIABLES {
            command.env_remove(name);
        }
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
