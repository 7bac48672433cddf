//! CSV whose header says where the names and values are: ours, or a spreadsheet's or a script's.

use anyhow::{Result, anyhow, ensure};

use super::draft::Draft;
use super::own;

/// The titles that each field of a record may have.
const TITLES: [&[&str]; 4] = [
    &["kind"],
    &["name", "variable", "var", "varname", "column"],
    &["value", "x", "level", "primal", "solution"],
    &["dual"],
];
/// How many lines may stand above the header.
const PREAMBLE: usize = 5;

struct Header {
    /// Counted from 1.
    line: usize,
    separator: u8,
    width: usize,
    /// Where the kind, the name, the value and the dual are.
    places: [Option<usize>; 4],
}

impl Header {
    fn find(text: &str) -> Option<Header> {
        text.lines().zip(1..).take(PREAMBLE + 1).find_map(|(titles, line)| {
            let separator = titles.bytes().find(|byte| b",;\t".contains(byte))?;
            let titles = titles.split(char::from(separator));
            let titles: Vec<_> =
                titles.map(|title| title.trim_matches(['"', ' ']).to_lowercase()).collect();
            let places =
                TITLES.map(|known| titles.iter().position(|title| known.contains(&title.as_str())));
            let width = titles.iter().rposition(|title| !title.is_empty())? + 1;
            places[1].and(places[2]).map(|_| Header { line, separator, width, places })
        })
    }
}

pub(super) fn is_table(text: &str) -> bool {
    Header::find(text).is_some()
}

pub(super) fn read(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    let header = Header::find(text).ok_or_else(|| anyhow!("the table has no header"))?;
    let body = text.splitn(header.line + 1, '\n').last().unwrap_or_default();
    let mut format = csv::ReaderBuilder::new();
    format.delimiter(header.separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    for record in format.from_reader(body.as_bytes()).records() {
        let record = record?;
        let line = header.line as u64 + record.position().map_or(0, csv::Position::line);
        take(draft, &header, &record).map_err(|cause| anyhow!("line {line}: {cause}"))?;
    }
    Ok(())
}

fn take(draft: &mut Draft<'_>, header: &Header, record: &csv::StringRecord) -> Result<()> {
    if record.iter().all(str::is_empty) {
        return Ok(());
    }
    let fits = record.iter().skip(header.width).all(str::is_empty);
    ensure!(fits, "there are more fields than titles, as a decimal comma would cause");
    let [kind, name, value, dual] = header.places.map(|place| record.get(place?));
    let [name, value, dual] = [name, value, dual].map(Option::unwrap_or_default);
    if header.places[0].is_none() {
        return super::pairs::take(draft, name, value);
    }
    let kind = kind.unwrap_or_default().to_lowercase();
    own::take(draft, [&kind, name.strip_prefix('\'').unwrap_or(name), value, dual])
}
