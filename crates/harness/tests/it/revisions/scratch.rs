//! A git repository whose `lpbench` builds in a moment, and reports times without taking them.

use std::process::Command;

use crate::sandbox::{Output, Sandbox};

pub const MANIFEST: &str =
    "[package]\nname = \"lpbench\"\nversion = \"0.1.0\"\nedition = \"2024\"\n[workspace]\n";

/// What the stand-in does: its answer, the work of its `factor` phase, and a factor on its time.
#[derive(Clone, Copy, Debug)]
pub struct Plant {
    pub x: f64,
    pub factor_work: u64,
    pub slowdown: f64,
}

pub const SOUND: Plant = Plant { x: 1.0, factor_work: 100, slowdown: 1.0 };

pub struct Scratch(pub Sandbox);

impl Scratch {
    /// A repository without a commit, beside `one.lp`.
    pub fn empty() -> Self {
        let scratch = Scratch(Sandbox::new());
        scratch.0.write("one.lp", "Minimize\n x\nSubject To\n floor: x >= 1\nEnd\n");
        std::fs::create_dir(scratch.0.path("repository")).unwrap();
        scratch.git("init --quiet");
        scratch
    }

    /// A repository with one sound commit, tagged `start`.
    pub fn new() -> Self {
        let scratch = Scratch::empty();
        scratch.write("Cargo.toml", MANIFEST);
        scratch.write(".gitignore", "/target/\n/reports/\n");
        scratch.write("src/main.rs", include_str!("stand_in.rs.txt"));
        scratch.plant(SOUND);
        scratch.commit("start");
        scratch
    }

    pub fn write(&self, name: &str, text: &str) {
        self.0.write(&format!("repository/{name}"), text);
    }

    pub fn plant(&self, plant: Plant) {
        let Plant { x, factor_work, slowdown } = plant;
        let source = format!(
            "pub struct Plant {{ pub x: f64, pub factor_work: u64, pub slowdown: f64 }}\n\
             pub const PLANT: Plant = Plant {{ x: {x:?}, factor_work: {factor_work}, slowdown: {slowdown:?} }};"
        );
        self.write("src/plant.rs", &source);
    }

    pub fn break_the_build(&self) {
        self.write("src/plant.rs", "compile_error!(\"planted to fail\");");
    }

    /// Commits everything under a tag, and gives the commit.
    pub fn commit(&self, tag: &str) -> String {
        self.git("add --all");
        self.git(&format!("commit --quiet --allow-empty --message {tag}"));
        self.git(&format!("tag {tag}"));
        self.git("rev-parse HEAD").trim().to_owned()
    }

    pub fn git(&self, arguments: &str) -> String {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=test", "-c", "user.email=test@invalid", "-c", "gc.auto=0"]);
        git.args(["-c", "maintenance.auto=false"]).args(arguments.split_whitespace());
        Output::of(isolated(&mut git).current_dir(self.0.path("repository"))).exits(0).stdout
    }

    /// The alias for what `cargo xtask` calls. No test comes near the budget.
    pub fn command(&self, arguments: &str) -> Command {
        let fixed = "--solvers simplex --budget 1h --out out one.lp";
        let mut command = self.0.command(&format!("xtask {arguments} {fixed}"));
        isolated(&mut command).env("LPBENCH_WORKSPACE", self.0.path("repository"));
        command.env("LPBENCH_CACHE", self.0.path("cache"));
        command
    }

    pub fn xtask(&self, arguments: &str) -> Output {
        Output::of(&mut self.command(arguments))
    }
}

/// Without the settings of whoever runs the tests, perhaps from a git hook.
pub fn isolated(command: &mut Command) -> &mut Command {
    let is_theirs = |name: &str| {
        name.starts_with("GIT_") || name.contains("RUSTFLAGS") || name == "CARGO_TARGET_DIR"
    };
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_theirs)) {
        command.env_remove(name);
    }
    command.env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1")
}
