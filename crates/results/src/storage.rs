//! Loading and saving, such that a reader never meets half a file.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use lpbench_model::ReadOptions;
use serde::Deserialize;

use crate::{Error, FORMAT, Results};

impl Results {
    /// Reads a `results.json`, and refuses a format newer than [`FORMAT`].
    pub fn load(path: impl AsRef<Path>) -> Result<Results, Error> {
        Results::read(path.as_ref())
    }

    /// It is not generic, so that the parser is compiled once and not in each caller.
    fn read(path: &Path) -> Result<Results, Error> {
        let malformed = |cause: String| Error::Malformed { path: path.to_owned(), cause };
        let bytes = fs::read(path).map_err(|cause| Error::Read { path: path.to_owned(), cause })?;
        // A shell's redirection may have changed its encoding.
        let mut options = ReadOptions::default();
        (options.max_size, options.max_line_length) = (u64::MAX, u64::MAX);
        let json = options.read_verbatim(&bytes[..], "").map_err(|error| malformed(error.cause))?;
        drop(bytes);

        // The number is read on its own, since the rest of a newer file may not parse.
        #[derive(Deserialize)]
        #[serde(expecting = "an object with a format number")]
        struct Header {
            format: u64,
        }
        let Header { format } =
            serde_json::from_str(&json).map_err(|cause| malformed(cause.to_string()))?;
        if format > u64::from(FORMAT) {
            return Err(Error::NewerFormat { path: path.to_owned(), format });
        }

        let results: Results =
            serde_json::from_str(&json).map_err(|cause| malformed(cause.to_string()))?;
        results.check().map_err(malformed)?;
        Ok(results)
    }

    /// Writes the results as JSON, replacing `path` atomically.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let json = self
            .to_json()
            .map_err(|cause| Error::Write { path: path.to_owned(), cause: cause.into() })?;
        write_atomically(path, json.as_bytes())
    }

    /// An instance or a run takes one line, which keeps the file small and easy to search and diff.
    fn to_json(&self) -> serde_json::Result<String> {
        fn indented(value: &impl serde::Serialize) -> serde_json::Result<String> {
            Ok(serde_json::to_string_pretty(value)?.replace('\n', "\n  "))
        }
        fn lines(records: &[impl serde::Serialize]) -> serde_json::Result<String> {
            let lines = records.iter().map(serde_json::to_string).collect::<Result<Vec<_>, _>>()?;
            Ok(format!("[\n    {}\n  ]", lines.join(",\n    ")))
        }
        let mut fields = vec![
            format!("\"format\": {}", self.format),
            format!("\"environment\": {}", indented(&self.environment)?),
            format!("\"settings\": {}", indented(&self.settings)?),
            format!("\"instances\": {}", lines(&self.instances)?),
            format!("\"runs\": {}", lines(&self.runs)?),
        ];
        if !self.papers.is_empty() {
            fields.push(format!("\"papers\": {}", serde_json::to_string(&self.papers)?));
        }
        for (key, value) in &self.extra {
            fields.push(format!("{}: {}", serde_json::to_string(key)?, indented(value)?));
        }
        Ok(format!("{{\n  {}\n}}\n", fields.join(",\n  ")))
    }

    /// Finds what JSON allows but would make the statistics meaningless.
    pub(crate) fn check(&self) -> Result<(), String> {
        if self.format == 0 {
            return Err("formats are numbered from 1".to_owned());
        }
        if self.settings.time_limit.is_some_and(|limit| limit < 0.0) {
            return Err("the time limit is negative".to_owned());
        }
        let mut names = HashSet::new();
        if let Some(twin) = self.instances.iter().find(|instance| !names.insert(&instance.name)) {
            return Err(format!("two instances are named {:?}", twin.name));
        }
        match self.runs.iter().find(|run| run.seconds < 0.0) {
            Some(run) => Err(format!(
                "the run of {:?} on {:?} has a negative time",
                run.solver, run.instance
            )),
            None => Ok(()),
        }
    }
}

/// Writes beside `path` and then renames, so that `path` holds either its old bytes or the new.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    let write = || -> io::Result<()> {
        fs::create_dir_all(folder)?;
        // `File::create_new` gives the usual permissions; a temporary file's are private.
        let mut file = tempfile::Builder::new()
            .prefix(".lpbench-")
            .make_in(folder, |path| fs::File::create_new(path))?;
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        Ok(())
    };
    write().map_err(|cause| Error::Write { path: path.to_owned(), cause })
}
