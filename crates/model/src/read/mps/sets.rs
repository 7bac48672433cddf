//! The named sets of an RHS, RANGES or BOUNDS section.
//!
//! Some writers name a new set on every line, and others give alternatives to choose from. So a
//! later set counts unless it gives a value that is given already. That shows only at the end of
//! the file, since the lines of two sets may alternate.

use foldhash::HashMap;

use crate::read::error::{Result, Warnings};
use crate::read::room::Room;

const DROPPED: &str = "an RHS, RANGES or BOUNDS set that gives a value again is ignored";

/// The rows or the columns, to which a set gives values of type `T`.
pub(super) trait Target<T> {
    fn is_given(&self, value: &T) -> bool;

    fn give(&mut self, value: T, line: usize, warnings: &mut Warnings) -> Result<()>;
}

pub(super) struct Sets<'a, T> {
    first: Option<&'a str>,
    current: &'a str,
    later: Vec<Set<'a, T>>,
    by_name: HashMap<&'a str, usize>,
}

struct Set<'a, T> {
    name: &'a str,
    /// Each with its line.
    values: Vec<(T, usize)>,
}

impl<T> Default for Sets<'_, T> {
    fn default() -> Self {
        Sets { first: None, current: "", later: Vec::new(), by_name: HashMap::default() }
    }
}

impl<'a, T> Sets<'a, T> {
    /// The name of the first set, once it has a line.
    pub fn first(&self) -> Option<&'a str> {
        self.first
    }

    /// Notes the set that a line names. A line that names none goes on with the set before it.
    pub fn enter(&mut self, name: &'a str) {
        self.first.get_or_insert(name);
        if !name.is_empty() {
            self.current = name;
        }
    }

    /// Gives a value of the first set to `target`, and keeps one of a later set for the end.
    pub fn add(
        &mut self,
        (value, line): (T, usize),
        target: &mut impl Target<T>,
        room: &mut Room,
        warnings: &mut Warnings,
    ) -> Result<()> {
        if self.first == Some(self.current) {
            return target.give(value, line, warnings);
        }
        room.take_item::<(T, usize)>()?;
        let index = *self.by_name.entry(self.current).or_insert(self.later.len());
        if index == self.later.len() {
            room.take_set()?;
            self.later.push(Set { name: self.current, values: Vec::with_capacity(1) });
        }
        self.later[index].values.push((value, line));
        Ok(())
    }

    pub fn finish(self, target: &mut impl Target<T>, warnings: &mut Warnings) -> Result<()> {
        for Set { name, values } in self.later {
            if let Some((_, line)) = values.iter().find(|(value, _)| target.is_given(value)) {
                warnings.note(*line, DROPPED, name);
                continue;
            }
            for (value, line) in values {
                target.give(value, line, warnings).map_err(|error| error.at(line))?;
            }
        }
        Ok(())
    }
}
