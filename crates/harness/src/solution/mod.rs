//! Solution files: ours are written, and anyone's are read. docs/solutions.md shows the forms.

mod clp;
mod glpk;
mod highs;
mod json;
pub mod own;
mod pairs;
mod sheet;
mod table;

use anyhow::{Result, anyhow, bail};
use lpbench_model::{Model, Place, Status};

pub use sheet::{Sheet, Stated};

use crate::text::quoted;

impl Sheet<'_> {
    /// Takes in a solution, whose form is told from its content.
    pub fn read(&mut self, text: &str) -> Result<()> {
        let first = text.lines().map(str::trim).find(|line| !line.is_empty());
        let Some(first) = first else { bail!("the file is empty") };
        type Reader = fn(&mut Sheet<'_>, &str) -> Result<()>;
        let (form, read): (_, Reader) = match first {
            "Model status" => ("HiGHS", highs::read_raw),
            "Columns" => ("HiGHS table", highs::read_table),
            _ if json::is_json(text) => ("JSON", json::read),
            _ if own::is_text(text) => ("lpbench", own::read_text),
            _ if table::is_table(text) => ("CSV", table::read),
            _ if first.contains(clp::MARK) => ("CLP", clp::read),
            _ if text.lines().any(glpk::is_status_line) => ("GLPK", glpk::read),
            _ if first.starts_with("Problem:") => {
                bail!("GLPK's printable report has too few digits; write it with `glpsol -w`")
            }
            _ if first.starts_with("<?xml") => bail!("XML is not read; give name-value lines"),
            _ => ("name-value", pairs::read_values),
        };
        self.form = form;
        read(self, text)
    }

    /// Takes in name-value lines of row duals.
    pub fn read_duals(&mut self, text: &str) -> Result<()> {
        pairs::read_duals(self, text)
    }
}

/// The claim that a status in lower case makes, if it makes one.
pub fn claim_of(status: &str) -> Option<Status> {
    let claims = [Status::Optimal, Status::Infeasible, Status::Unbounded];
    claims.into_iter().find(|claim| claim.name() == status)
}

/// The kind, index and name of a row or column.
pub fn identify(model: &Model, place: Place) -> (&'static str, usize, &str) {
    match place {
        Place::Row(i) => ("row", i, &model.row_names[i]),
        Place::Column(j) => ("column", j, &model.column_names[j]),
    }
}

/// Such as ``row `clay` ``.
pub fn describe(model: &Model, place: Place) -> String {
    let (kind, _, name) = identify(model, place);
    format!("{kind} {}", quoted(name))
}

/// The verifier's reason, with the worst place's name for its number.
pub fn with_name(reason: &str, model: &Model, worst: Option<Place>) -> String {
    match worst {
        Some(place) => {
            reason.replace(&format!("at {place})"), &format!("at {})", describe(model, place)))
        }
        None => reason.to_owned(),
    }
}

/// Calls `read` on each line that is not blank, and gives an error its line's number.
fn each_line<'a>(text: &'a str, mut read: impl FnMut(&'a str) -> Result<()>) -> Result<()> {
    let mut lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty());
    lines.try_for_each(|(line, number)| {
        read(line).map_err(|cause| anyhow!("line {number}: {cause}"))
    })
}

fn number(field: &str) -> Result<f64> {
    match field.trim().replacen(['D', 'd'], "e", 1).parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => bail!("{} is not finite", quoted(field)),
        Err(_) if field.is_empty() => bail!("the value is missing"),
        Err(_) if field.replace(',', "").parse::<f64>().is_ok() => bail!(
            "the comma in {} is ambiguous; write a decimal point and no thousands separator",
            quoted(field)
        ),
        Err(_) => bail!("{} is not a number", quoted(field)),
    }
}

/// The first word, and the rest.
fn first_word(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()))
}

/// All but the last word, which may be a name with spaces, and that word.
fn last_word(line: &str) -> (&str, &str) {
    line.rsplit_once(char::is_whitespace).map_or(("", line), |(rest, word)| (rest.trim(), word))
}

#[cfg(test)]
mod tests {
    use lpbench_model::ReadOptions;

    use super::*;

    const SAMPLES: [&str; 8] = [
        "# lpbench solution\nstatus infeasible\nobjective 1\ncolumn é 1 -\nrow a 1 2\nray a 1\n",
        "sep=;\nkind;name;value;dual\nstatus;optimal;;\ncolumn;\"é\";1;\nrow;a;;1\n",
        "Model status\nOptimal\n# Primal\nObjective 1\n# Columns -1\né 1 0\n# Dual\n# Rows 1\na 1\n",
        "Columns\n0 BS 0 inf 3 0 é\nRows\n0 UB 1 4 4 1 a\nModel status: Optimal\n",
        "Optimal - objective value 2\n** 0 a 4 1\n0 é 3 0\n1 y 1 0\n",
        "s bas 1 2 f f 2\ni 1 u 4 1\nj 1 b 3 0\nj 2 b 1 0\ne o f\n",
        "{\"status\": \"unbounded\", \"x\": [1, 2], \"y\": {\"a\": 1}, \"ray\": [1, 0]}",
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
            let mut sheet = Sheet::new(&model);
            if sheet.read(&String::from_iter(damaged)).is_ok() {
                let Stated { x, y, .. } = sheet.finish();
                assert!([0, 2].contains(&x.len()) && y.len() <= 1);
                assert!(x.iter().chain(&y).all(|value| value.is_finite()));
                read += 1;
            }
        }
        assert!((2000..7000).contains(&read), "{read}");
    }
}
