//! Solution files: ours are written, and anyone's are read.
//!
//! - In name-value lines, blanks, `=`, `:`, `;` or `,` part the two, and either may be quoted. `#`
//!   starts a comment, and the first line may be a header. `# Objective value = 45`, `objective 45`
//!   and `=obj= 45` state the objective. Bare numbers, one a line, are the columns in file order.
//!   `status infeasible`, or that word or `unbounded` alone, states a status, and needs no values.
//!   SCIP's `no solution available` alone claims nothing.
//! - A CSV header has `name`, `variable`, `var`, `varname` or `column`, and `value`, `x`, `level`,
//!   `primal` or `solution`, in any order and case. Commas, semicolons or tabs part the fields, and
//!   other fields are ignored.
//! - A value or dual that is left out is 0, with a note. An unknown or repeated name, NaN and a
//!   decimal comma are errors that name the line.
//! - A name with spaces is also found without them, as CLP writes it, and with `_` for them.
//! - CLP rounds to eight digits, which can fail a right answer, and HiGHS's style 1 and
//!   lp_solve to six, which mostly does. A note says when that may be the cause.
//!
//! In our own forms, numbers read back exactly, and `-` is an absent one. A name may hold spaces. A
//! certificate follows as `ray NAME ENTRY` lines. CSV has the same records under the header
//! `kind,name,value,dual`.
//!
//! The tests read files that HiGHS, CLP, GLPK and lp_solve have just written. The forms of Gurobi, SCIP,
//! MIPLIB and CBC are tested only on samples typed in their style.

mod clp;
mod clp_binary;
mod draft;
mod fields;
mod glpk;
mod highs;
mod json;
mod log;
mod lp_solve;
mod own;
mod pairs;
mod table;

use anyhow::{Result, bail};

pub use draft::{Draft, Stated};
pub use own::{Heading, as_csv, as_text};

use crate::Model;

/// Errors up to this size may come of the short numbers alone, in a [rounded](Stated::is_rounded) form.
pub const ROUNDING_ERROR: f64 = 1e-2;
/// What to tell a user of such errors.
pub const ROUNDING_ADVICE: &str = "this form rounds its numbers, which alone may cause such errors";

impl<'a> Draft<'a> {
    /// Reads a solution of `model`. Its form is told from its content.
    pub fn read(model: &'a Model, text: &str) -> Result<Self> {
        let first = text.lines().map(str::trim).find(|line| !line.is_empty());
        let Some(first) = first else { bail!("the file is empty") };
        type Reader = fn(&mut Draft<'_>, &str) -> Result<()>;
        let (form, read): (_, Reader) = match first {
            "Model status" => ("HiGHS", highs::read_raw),
            "Columns" => ("HiGHS table", highs::read_table),
            _ if json::is_json(text) => ("JSON", json::read),
            _ if own::is_text(text) => ("lpbench", own::read_text),
            _ if text.lines().any(lp_solve::is_its_line) => ("lp_solve", lp_solve::read),
            _ if table::is_table(text) => ("CSV", table::read),
            _ if first.contains(clp::MARK) => ("CLP", clp::read),
            _ if text.lines().any(glpk::is_status_line) => (glpk::FORM, glpk::read),
            _ if first.starts_with("Problem:") => {
                bail!("GLPK's printable report has too few digits; write it with `glpsol -w`")
            }
            _ if first.starts_with("<?xml") => bail!("XML is not read; give name-value lines"),
            _ => ("name-value", pairs::read_values),
        };
        let mut draft = Draft::new(model, form);
        read(&mut draft, text)?;
        Ok(draft)
    }

    /// Takes in name-value lines of row duals.
    pub fn read_duals(&mut self, text: &str) -> Result<()> {
        pairs::read_duals(self, text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ReadOptions;

    const SAMPLES: [&str; 9] = [
        "# lpbench solution\nstatus infeasible\nobjective 1\ncolumn é 1 -\nrow a 1 2\nray a 1\n",
        "sep=;\nkind;name;value;dual\nstatus;optimal;;\ncolumn;\"é\";1;\nrow;a;;1\n",
        "Model status\nOptimal\n# Primal\nObjective 1\n# Columns -1\né 1 0\n# Dual\n# Rows 1\na 1\n",
        "Columns\n0 BS 0 inf 3 0 é\nRows\n0 UB 1 4 4 1 a\nModel status: Optimal\n",
        "Optimal - objective value 2\n** 0 a 4 1\n0 é 3 0\n1 y 1 0\n",
        "s bas 1 2 f f 2\ni 1 u 4 1\nj 1 b 3 0\nj 2 b 1 0\ne o f\n",
        "{\"status\": \"unbounded\", \"x\": [1, 2], \"y\": {\"a\": 1}, \"ray\": [1, 0]}",
        "Value of objective function: 2\nActual values of the variables:\né 1\ny 1\nDual value\na 1 0 9\n",
        "=obj= 2\nsolution status: infeasible\né = 1 (obj:1)\n\"y\",2\n",
    ];

    #[test]
    fn a_damaged_file_gives_an_error_or_vectors_that_fit_the_model() {
        let text = "min\n é + y\nst\n a: é + y >= 1\nend";
        let model = ReadOptions::default().read(text.as_bytes(), "model").unwrap();
        let alphabet: Vec<char> = SAMPLES.concat().chars().collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mut read = 0;
        for sample in SAMPLES.iter().cycle().take(8000) {
            let mut damaged: Vec<char> = sample.chars().collect();
            for _ in 0..random.usize(..4) {
                let start = random.usize(..=damaged.len());
                let end = damaged.len().min(start + random.usize(..4));
                damaged.splice(
                    start..end,
                    random.choice(&alphabet).copied().filter(|_| random.bool()),
                );
            }
            if let Ok(draft) = Draft::read(&model, &String::from_iter(damaged)) {
                let Stated { x, y, .. } = draft.finish();
                assert!([0, 2].contains(&x.len()) && y.len() <= 1);
                assert!(x.iter().chain(&y).all(|value| value.is_finite()));
                read += 1;
            }
        }
        assert!((2000..7000).contains(&read), "{read}");
    }
}
