//! What `clp -saveSolution` writes, which is CLP's only form with every digit. It has no status.
//!
//! Two 32-bit counts, of the rows and of the columns, are followed by doubles: the objective, the
//! rows' activities and duals, and the columns' values and reduced costs.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use super::draft::{Draft, Part};
use crate::Model;

pub(super) const FORM: &str = "CLP binary";

impl<'a> Draft<'a> {
    /// Reads CLP's binary form, if the file is in that form and has the model's sizes.
    pub fn read_binary(model: &'a Model, path: &Path) -> Result<Option<Self>> {
        let (rows, columns) = (model.lp.rows(), model.lp.columns());
        let length = 16 * (1 + rows + columns);
        if !path.metadata().is_ok_and(|facts| facts.is_file() && facts.len() == length as u64) {
            return Ok(None);
        }
        let bytes = fs::read(path)?;
        let counts = [rows, columns].map(|count| (count as u32).to_ne_bytes()).concat();
        let Some(doubles) = bytes.strip_prefix(&counts[..]).filter(|_| bytes.len() == length)
        else {
            return Ok(None);
        };
        let doubles = doubles.as_chunks().0.iter().copied().map(f64::from_ne_bytes);
        let doubles = Vec::from_iter(doubles);
        ensure!(doubles.iter().all(|value| value.is_finite()), "a number is not finite");

        let mut draft = Draft::new(model, FORM);
        draft.objective = Some(doubles[0]);
        draft.set_all(Part::Duals, &doubles[1 + rows..][..rows])?;
        draft.set_all(Part::Values, &doubles[1 + 2 * rows..][..columns])?;
        Ok(Some(draft))
    }
}
