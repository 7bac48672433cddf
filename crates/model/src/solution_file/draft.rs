//! What a solution file says, collected by name and put in the model's order.

use anyhow::{Result, bail, ensure};
use lpbench_console::text::quoted;

use crate::names::Names;
use crate::{Lp, Model, Status};

/// A vector of a solution.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Values,
    Duals,
    Ray,
}

/// A solution that is being read.
pub struct Draft<'a> {
    pub(super) form: &'static str,
    /// Whether the form's numbers are short enough to fail a right answer.
    pub(super) is_rounded: bool,
    pub(super) objective: Option<f64>,
    pub(super) notes: Vec<String>,
    pub(super) columns: Names<'a>,
    pub(super) rows: Names<'a>,
    pub(super) objective_name: &'a str,
    pub(super) lp: &'a Lp,
    status: Option<String>,
    /// By [`Part`]. `None` for a vector that the file does not have.
    vectors: [Option<Vec<Option<f64>>>; 3],
}

/// A solution as its file states it. An absent vector is empty.
pub struct Stated {
    pub form: &'static str,
    pub is_rounded: bool,
    /// In lower case.
    pub status: Option<String>,
    pub objective: Option<f64>,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub ray: Vec<f64>,
    /// What had to be assumed.
    pub notes: Vec<String>,
}

impl Stated {
    /// The claim that its status makes, if it makes one. Without a status, it claims an optimum.
    pub fn claim(&self) -> Option<Status> {
        let claims = [Status::Optimal, Status::Infeasible, Status::Unbounded];
        claims.into_iter().find(|claim| self.status.as_ref().is_none_or(|s| s == claim.name()))
    }
}

impl<'a> Draft<'a> {
    pub(super) fn new(model: &'a Model, form: &'static str) -> Self {
        Draft {
            form,
            is_rounded: false,
            objective: None,
            notes: Vec::new(),
            columns: Names::new("column", &model.column_names),
            rows: Names::new("row", &model.row_names),
            objective_name: &model.objective_name,
            lp: &model.lp,
            status: None,
            vectors: [None, None, None],
        }
    }

    pub(super) fn set_status(&mut self, status: &str) {
        self.status = Some(status.trim().to_lowercase());
    }

    pub(super) fn has_status(&self) -> bool {
        self.status.is_some()
    }

    /// The values of the columns, with zeros for those that are left out.
    pub(super) fn values(&self) -> Option<Vec<f64>> {
        let values = self.vectors[Part::Values as usize].as_ref()?;
        Some(values.iter().map(|value| value.unwrap_or_default()).collect())
    }

    /// Whether it has a status, and that is another than `optimal`.
    pub(super) fn claims_no_optimum(&self) -> bool {
        self.status.as_ref().is_some_and(|status| status != Status::Optimal.name())
    }

    pub(super) fn names(&self, part: Part) -> &Names<'a> {
        match (part, self.status.as_deref()) {
            (Part::Duals, _) | (Part::Ray, Some("infeasible")) => &self.rows,
            _ => &self.columns,
        }
    }

    pub(super) fn has(&self, part: Part) -> bool {
        self.vectors[part as usize].is_some()
    }

    /// Says that the file has this vector, even if it lists none of its entries.
    pub(super) fn open(&mut self, part: Part) -> &mut [Option<f64>] {
        let length = self.names(part).len();
        self.vectors[part as usize].get_or_insert_with(|| vec![None; length])
    }

    pub(super) fn forget(&mut self, part: Part) {
        self.vectors[part as usize] = None;
    }

    pub(super) fn set(&mut self, part: Part, name: &str, value: f64) -> Result<()> {
        let names = self.names(part);
        match names.find(name) {
            Some(index) => self.set_at(part, index, value),
            // Other solvers keep the objective and the free rows that we drop.
            None if part == Part::Duals && value == 0.0 => Ok(()),
            None if part == Part::Values && self.rows.find(name).is_some() => {
                bail!("{} is a row, not a column; give duals with --duals", quoted(name))
            }
            None => Err(names.unknown(name)),
        }
    }

    pub(super) fn set_at(&mut self, part: Part, index: usize, value: f64) -> Result<()> {
        let Names { kind, all, .. } = *self.names(part);
        let Some((slot, name)) = self.open(part).get_mut(index).zip(all.get(index)) else {
            bail!("the model has only {} {kind}s", all.len());
        };
        ensure!(slot.replace(value).is_none(), "the {kind} {} is given twice", quoted(name));
        Ok(())
    }

    /// Sets a whole vector, in the model's order.
    pub(super) fn set_all(&mut self, part: Part, values: &[f64]) -> Result<()> {
        let Names { kind, all, .. } = *self.names(part);
        let (found, expected) = (values.len(), all.len());
        ensure!(found == expected, "there are {found} numbers for the model's {expected} {kind}s");
        self.vectors[part as usize] = Some(values.iter().copied().map(Some).collect());
        Ok(())
    }

    pub fn finish(mut self) -> Stated {
        let [x, y, ray] =
            [(Part::Values, "value"), (Part::Duals, "dual"), (Part::Ray, "ray entry")]
                .map(|(part, what)| self.filled(part, what));
        let Draft { form, is_rounded, status, objective, notes, .. } = self;
        Stated { form, is_rounded, status, objective, x, y, ray, notes }
    }

    /// Many writers leave out zeros. To assume them is safe, since the result is verified.
    fn filled(&mut self, part: Part, what: &str) -> Vec<f64> {
        let entries = self.vectors[part as usize].take().unwrap_or_default();
        let Names { kind, all, .. } = *self.names(part);
        let mut missing = all.iter().zip(&entries).filter(|(_, entry)| entry.is_none());
        if let Some((name, _)) = missing.next() {
            let more = match missing.count() {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            self.notes.push(format!("no {what} for the {kind} {}{more}: taken as 0", quoted(name)));
        }
        entries.into_iter().map(Option::unwrap_or_default).collect()
    }
}
