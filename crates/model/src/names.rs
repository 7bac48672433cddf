//! Finding a row or a column by the name that another file gives it.

use std::cell::OnceCell;
use std::collections::HashMap;

use lpbench_console::text;

/// The names of the rows, or of the columns.
pub(crate) struct Names<'a> {
    pub kind: &'static str,
    pub all: &'a [String],
    exact: OnceCell<HashMap<&'a str, usize>>,
    /// Names with spaces as other solvers write them. `None` where two come out alike.
    respelled: OnceCell<HashMap<String, Option<usize>>>,
}

impl<'a> Names<'a> {
    pub fn new(kind: &'static str, all: &'a [String]) -> Self {
        Names { kind, all, exact: OnceCell::new(), respelled: OnceCell::new() }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let exact =
            self.exact.get_or_init(|| self.all.iter().map(String::as_str).zip(0..).collect());
        exact.get(name).copied().or_else(|| *self.respelled().get(name)?)
    }

    /// The error for a name that is not found, with the nearest one.
    pub fn unknown(&self, name: &str) -> anyhow::Error {
        text::unknown(self.kind, name, self.all.iter().map(String::as_str))
    }

    /// CLP drops the spaces in a name, and HiGHS puts `_` for them.
    fn respelled(&self) -> &HashMap<String, Option<usize>> {
        self.respelled.get_or_init(|| {
            let mut places = HashMap::new();
            for (index, name) in self.all.iter().enumerate().filter(|(_, n)| n.contains(' ')) {
                for spelling in [name.replace(' ', ""), name.replace(' ', "_")] {
                    places.entry(spelling).and_modify(|place| *place = None).or_insert(Some(index));
                }
            }
            places
        })
    }
}
