//! The papers' printed tables.

use std::collections::BTreeMap;

use lpbench_report::{BookTime, BookTimes};

/// The times in Table 22.1 of Vanderbei's book, by NETLIB's names.
pub fn table_22_1() -> BTreeMap<String, BookTimes> {
    let text = include_bytes!("../../data/tables/table-22-1.csv");
    let time = |cell: &str| cell.parse().map_or(BookTime::Failure(cell.into()), BookTime::Seconds);
    let rows = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(&text[..]).into_records();
    rows.map(|row| row.expect("the embedded table is valid"))
        .map(|row| (row[0].to_owned(), BookTimes { simplex: time(&row[1]), ipm: time(&row[2]) }))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suites::Suite;

    #[test]
    fn the_table_and_its_suite_agree() {
        let table = table_22_1();
        let mut names = Suite::find("table-22-1").unwrap().instance_names();
        names.sort();
        assert!(table.keys().eq(&names));
        assert_eq!(table.values().filter(|row| row.simplex.seconds().is_some()).count(), 76);
        assert_eq!(table.values().filter(|row| row.ipm.seconds().is_some()).count(), 78);
    }
}
