//! The papers' printed tables.

use std::collections::BTreeMap;

use lpbench_benchdata::TABLE_22_1;
use lpbench_results::{BookTime, BookTimes};
use serde::de::DeserializeOwned;

/// The rows of a CSV table of `lpbench_benchdata`.
pub fn rows<T: DeserializeOwned>(table: &str) -> impl Iterator<Item = T> {
    let reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(table.as_bytes());
    reader.into_deserialize().map(|row| row.expect("the embedded table is valid"))
}

/// The times in Table 22.1 of Vanderbei's book, by NETLIB's names.
pub(crate) fn table_22_1() -> BTreeMap<String, BookTimes> {
    let time = |cell: &str| cell.parse().map_or(BookTime::Failure(cell.into()), BookTime::Seconds);
    rows::<Vec<String>>(TABLE_22_1)
        .map(|row| (row[0].clone(), BookTimes { simplex: time(&row[1]), ipm: time(&row[2]) }))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Suite;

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
