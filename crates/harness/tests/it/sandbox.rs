//! A folder in which lpbench runs with nothing of the user's, and with no public address to try.

use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;

pub struct Sandbox(tempfile::TempDir);

pub struct Output {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Sandbox(tempfile::tempdir().unwrap());
        std::fs::create_dir(sandbox.path("tmp")).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    /// The names in a folder, or none if it is not there.
    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).into_iter().flatten();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }

    /// lpbench with the words of `arguments`.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lpbench"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        for (name, _) in std::env::vars_os() {
            let upper = name.to_string_lossy().to_uppercase();
            if upper.starts_with("LPBENCH_") || upper.ends_with("_PROXY") {
                command.env_remove(name);
            }
        }
        command.env("LPBENCH_SOURCES", "").env("TMPDIR", self.path("tmp"));
        command
            .env("XDG_CACHE_HOME", self.path("cache"))
            .env("XDG_CONFIG_HOME", self.path("config"));
        command
    }

    pub fn lpbench(&self, arguments: &str) -> Output {
        Output::of(&mut self.command(arguments))
    }

    /// lpbench with a file of the sandbox as its standard input.
    pub fn lpbench_from(&self, input: &str, arguments: &str) -> Output {
        Output::of(self.command(arguments).stdin(std::fs::File::open(self.path(input)).unwrap()))
    }

    /// Runs another program here. The test names it in `needs`.
    pub fn other(&self, program: &str, arguments: &str) -> Output {
        let mut command = Command::new(program);
        Output::of(command.args(arguments.split_whitespace()).current_dir(self.0.path())).exits(0)
    }

    /// Has HiGHS solve a file as `h`, and then runs `script`.
    pub fn highs(&self, file: &str, script: &str) -> Output {
        let start = "h = highspy.Highs()\nh.silent()\nh.readModel(sys.argv[1])\nh.run()\nctypes.CDLL(None).fflush(None)\nprint('--')";
        self.write("script.py", format!("import ctypes, sys, highspy\n{start}\n{script}"));
        let mut output = self.other("python3", &format!("script.py {file}"));
        // With its extras, HiGHS prints a banner before it can be silenced.
        output.stdout = output.stdout.split_once("--\n").unwrap().1.to_owned();
        output
    }

    /// The results of the last run without `--out`.
    pub fn results(&self) -> Value {
        self.json("reports/latest/results.json")
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&std::fs::read(self.path(name)).unwrap()).unwrap()
    }
}

impl Output {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let code = output.status.code().expect("lpbench exits by itself");
        Output { code, stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard error holds `words`.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no `{words}` in: {}", self.stderr);
        self
    }

    /// Asserts that standard output holds `words`.
    #[track_caller]
    pub fn prints(self, words: &str) -> Self {
        assert!(self.stdout.contains(words), "no `{words}` in: {}", self.stdout);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A sandbox with the file `model`.
pub fn with_model(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("model", text);
    sandbox
}

/// Waits until something holds, for longer than a loaded machine needs.
#[track_caller]
pub fn eventually(what: &str, holds: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !holds() {
        assert!(Instant::now() < deadline, "{what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[track_caller]
pub fn assert_near(found: &Value, expected: f64) {
    let error = (found.as_f64().unwrap_or(f64::NAN) - expected).abs();
    assert!(error <= 1e-6 * expected.abs().max(1.0), "{found} is not {expected}");
}
