//! One LP of a run, before and after it is read.

use std::path::{Path, PathBuf};

use anyhow::Result;
use lpbench_model::{Lp, Model, Status};
use lpbench_results::Instance;

use crate::example;
use crate::generated::{self, Family};
use crate::input::{self, Limits};
use crate::original::{Content, Original};

/// An LP that is at hand, but not yet read.
pub struct Problem {
    /// What is known of it beforehand.
    pub instance: Instance,
    origin: Origin,
    pub(crate) limits: Limits,
    /// Whether the user named its file, rather than a folder or a suite that holds it.
    pub is_named: bool,
}

pub(crate) enum Origin {
    File(PathBuf),
    BuiltIn(&'static [u8]),
    Generated(Family, usize),
    Example,
}

/// An LP in memory.
pub struct Loaded {
    pub lp: Lp,
    pub instance: Instance,
    /// `None` if it was made in memory.
    pub original: Option<Original>,
}

impl Loaded {
    fn read((model, original): (Model, Original), mut instance: Instance) -> Self {
        if let Content::File(_) = original.content {
            instance.sha256.get_or_insert_with(|| original.sha256.clone());
        }
        instance.set_warnings(model.warnings);
        Loaded { lp: model.lp, instance, original: Some(original) }
    }

    fn made(lp: Lp, optimum: f64, instance: Instance) -> Self {
        let instance =
            Instance { status: Some(Status::Optimal), optimum: Some(optimum), ..instance };
        Loaded { lp, instance, original: None }
    }
}

impl Problem {
    pub fn of_file(name: String, path: PathBuf) -> Self {
        Problem::new(Instance { name, ..Instance::default() }, Origin::File(path))
    }

    pub(crate) fn new(instance: Instance, origin: Origin) -> Self {
        Problem { instance, origin, limits: Limits::default(), is_named: false }
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) => Some(path),
            Origin::BuiltIn(_) | Origin::Generated(..) | Origin::Example => None,
        }
    }

    pub fn load(&self) -> Result<Loaded> {
        let instance = self.instance.clone();
        Ok(match &self.origin {
            Origin::File(path) => {
                let (mut model, original) = self.limits.read_model(path)?;
                // A pinned file is the same wherever it lies, and reports are passed around.
                if instance.sha256.is_some() {
                    let name = path.file_name().unwrap_or_default().to_string_lossy();
                    let place = input::label(path);
                    model
                        .warnings
                        .iter_mut()
                        .for_each(|text| *text = text.replacen(&place, &name, 1));
                }
                Loaded::read((model, original), instance)
            }
            Origin::BuiltIn(content) => {
                Loaded::read(self.limits.read_stream(*content, &instance.name)?, instance)
            }
            Origin::Generated(family, size) => {
                let generated = family.generate(*size, generated::SEED);
                Loaded::made(generated.lp, generated.optimum, instance)
            }
            Origin::Example => Loaded::made(example::lp(), example::OPTIMUM, instance),
        })
    }
}
