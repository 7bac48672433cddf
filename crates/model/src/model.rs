//! A linear program with the names that a file gives it.

use std::path::Path;
use std::sync::Arc;

use crate::{Lp, WrittenLp};

/// A file format for linear programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// MPS, fixed or free.
    ///
    /// # Layout
    ///
    /// A section's name starts in column 1, and every data line is indented, so any word can serve
    /// as a name.
    ///
    /// | Layout | Fields | Names |
    /// |---|---|---|
    /// | Free | separated by blanks | any length, no spaces |
    /// | Fixed | start in columns 2, 5, 15, 25, 40 and 50; a sequence number from column 73 is ignored | 8 characters, spaces allowed |
    ///
    /// A file is read as free, and as fixed if that fails. If both fail, the error is that of the
    /// layout that got further. One layout holds for the whole file.
    ///
    /// A line with `*` in column 1 is a comment. So is the rest of a line from a `$` at the start
    /// of field 3 or 5. A file with such `$` comments is read as fixed if it can be, since `US $`
    /// is a fixed name. An exponent may be marked with `D`.
    ///
    /// # Sections
    ///
    /// | Section | Rule |
    /// |---|---|
    /// | `NAME` | Optional. |
    /// | `OBJSENSE` | `MAX` or `MIN`, or the words in full, on the same line or the next. The default is to minimise. PuLP's comment `*SENSE:Maximize` does not change that, and gets a warning. |
    /// | `OBJNAME` | Optional, before `ROWS`: which `N` row is the objective. |
    /// | `ROWS` | The objective is the first `N` row. Other `N` rows are dropped, with a warning. A name declared twice is an error. |
    /// | `COLUMNS` | A column's lines need not stand together. An undeclared row, or a row twice in a column, is an error. Between `INTORG` and `INTEND` markers, a column that `BOUNDS` does not mention lies in [0, 1]. |
    /// | `RHS` | The default is 0. A value on the objective is the **negative** of its constant. Two different values for a row are an error. |
    /// | `RANGES`, `BOUNDS` | See below. |
    ///
    /// `RHS`, `RANGES` and `BOUNDS` are optional and come in any order. A later set that gives a
    /// value again, for the same row or the same side of a column, is an alternative: all of it is
    /// dropped, with a warning. Every other set counts. A line without a set's name belongs to the
    /// set of the line before.
    ///
    /// A range R gives a row with right-hand side b these bounds:
    ///
    /// | Row | Lower | Upper |
    /// |---|---|---|
    /// | `G` | b | b + \|R\| |
    /// | `L` | b − \|R\| | b |
    /// | `E` | min(b, b + R) | max(b, b + R) |
    ///
    /// | Bound type | Effect |
    /// |---|---|
    /// | `LO`, `LI` | Sets the lower bound. |
    /// | `UP`, `UI` | Sets the upper bound. If that is negative and no line gives a lower bound, the lower bound is −∞, with a warning. |
    /// | `FX` | Sets both. |
    /// | `MI`, `PL`, `FR` | Removes the lower bound, the upper bound, or both. |
    /// | `BV` | [0, 1]. |
    ///
    /// Where a bound is given twice, the later one counts, with a warning. A column that only
    /// `BOUNDS` names has no cost and no entries, and gets a warning too.
    Mps,
    /// CPLEX LP.
    ///
    /// | Section | Spellings |
    /// |---|---|
    /// | Objective | `min`, `minimize`, `minimise`, `minimum`, and likewise `max`. A file that opens with its constraints minimises 0. |
    /// | Constraints | `subject to`, `such that`, `st`, `s.t.`, `st.`, `lazy constraints` |
    /// | Bounds | `bounds`, `bound` |
    /// | Integers | `general`, `generals`, `gen`, `integer`, `integers`; `binary`, `binaries`, `bin` |
    ///
    /// - A comment runs from `\` to the end of the line. An expression may span lines, and needs no
    ///   spaces: `3x+2e1y` is 3 x + 20 y. A variable's terms add up.
    /// - A constraint has one number on its right, and may have another on its left: `-1 <= x + y
    ///   <= 4`. A constant among its terms moves to the bounds. `<` and `=<` mean `<=`, and `>` and
    ///   `=>` mean `>=`. Without a label, the third row is `c3`.
    /// - A bound is `l <= x <= u`, either half of that, the same with `>=`, `x = v` or `x free`. It
    ///   sets only the sides that it names, so `x <= -3` alone is infeasible, where the same bound
    ///   in MPS is not. A binary column has the part of [0, 1] that its bounds allow.
    /// - A name holds any characters but blanks and `+ - < > = : * ^ \`, and starts with none of
    ///   `0`–`9`, `.`, `,`, `/` and `[`. Within square brackets signs are allowed too, as in
    ///   `x[-1]`. `inf`, `infinity` and `nan` are not names.
    /// - A name may even be a keyword. It is the variable if an operator follows on its line, or if
    ///   it is known and not in column 1.
    /// - `a-b` is refused as a label, a bounded variable or an integer. In an expression it is
    ///   a − b, with a warning if the other signs there have blanks.
    /// - `2(x + y)`, `3 * x`, `3/4 x`, several objectives and lp_solve's format (`max: 3x + 2y;`)
    ///   are refused.
    ///
    /// # Files from Gurobi
    ///
    /// They open with the comment `\ LP format - for model browsing.`, and only blanks part their
    /// words. A word that ends in `:` is a label. One that is not wholly a number, a sign, a
    /// relation or `[` is a name, such as `rail-road`, `2nd` or `(x)`. Gurobi allows a name that is
    /// a number too, so two numbers in a row, or a constant among a constraint's terms, are refused.
    Lp,
}

impl Format {
    /// The format that a name ending in `.mps` or `.lp` promises, perhaps before `.gz` or `.bz2`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        let name = name.strip_suffix(".gz").or(name.strip_suffix(".bz2")).unwrap_or(&name);
        match name.rsplit_once('.')?.1 {
            "mps" => Some(Format::Mps),
            "lp" => Some(Format::Lp),
            _ => None,
        }
    }
}

/// A linear program with its names.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// The name inside the file. Empty if it gives none.
    pub name: String,
    pub lp: Lp,
    pub objective_name: String,
    /// In file order, without the `N` rows of an MPS file.
    pub row_names: Vec<String>,
    /// In the order of first mention.
    pub column_names: Vec<String>,
    /// What the reader dropped or had to decide, such as integrality. Each names its line.
    pub warnings: Vec<String>,
    pub(crate) decimals: Option<Arc<WrittenLp>>,
}

impl Model {
    /// Names the rows `r1`, `r2`, … and the columns `x1`, `x2`, ….
    pub fn new(name: impl Into<String>, lp: Lp) -> Self {
        Model {
            name: name.into(),
            objective_name: "obj".to_owned(),
            row_names: (1..=lp.rows()).map(|i| format!("r{i}")).collect(),
            column_names: (1..=lp.columns()).map(|j| format!("x{j}")).collect(),
            warnings: Vec::new(),
            decimals: None,
            lp,
        }
    }

    /// The LP with its numbers as the file writes them. `None` unless the model was read with
    /// [`keep_decimals`](crate::ReadOptions::keep_decimals) and its `lp` is still the one read,
    /// which takes a pass over the matrix to tell.
    pub fn decimals(&self) -> Option<Arc<WrittenLp>> {
        self.decimals.clone().filter(|written| written.to_lp().is_ok_and(|lp| lp == self.lp))
    }
}
