//! The plots as SVG: users' names in them, their size, and whose files they are.

use std::fs;

use lpbench_report::{Error, Results, Trace, write_report};

use crate::{Report, assert_has, results, solved};

fn results_of(solvers: &[&str], instance: &str) -> Results {
    let run = |k: usize| {
        let (lp, solver) = (k / solvers.len(), k % solvers.len());
        solved(&format!("{instance}{lp}"), solvers[solver], 1e-3 * (1 + k * k % 17) as f64)
    };
    results((0..3 * solvers.len()).map(run).collect())
}

/// Each text of a plot, which must be well-formed XML, with its anchor's x and its font's size.
fn texts(report: &Report, file: &str) -> Vec<(String, f64, f64)> {
    let svg = report.text(file);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let text = |node: roxmltree::Node| {
        let number = |name| node.attribute(name).unwrap().parse().unwrap();
        assert!(node.attribute("font-family").unwrap().ends_with(", sans-serif"));
        (node.text().unwrap().trim().to_owned(), number("x"), number("font-size"))
    };
    document.descendants().filter(|node| node.has_tag_name("text")).map(text).collect()
}

#[test]
fn names_stay_text() {
    let names = ["</text><a>&amp;\"']]>", "単体法", "a\u{0}b\u{1b}c\u{ffff}d", "x opacity=\"1\""];
    let report = Report::of(&results_of(&names, "<輸送>"));
    for file in report.files(".svg") {
        assert!(!texts(&report, &file).is_empty(), "{file}");
    }
    let legend = texts(&report, "profile.svg");
    for name in [names[0], names[1], "a b c d", names[3]] {
        assert!(legend.iter().any(|text| text.0 == name), "{name} is not in {legend:?}");
    }
    assert!(texts(&report, "scatter.svg").iter().any(|text| text.0 == "<輸送>0"));
    assert!(!report.text("index.html").contains("</text><a>"));
}

#[test]
fn wide_and_huge_names_are_cut_to_the_figure() {
    let report = Report::of(&results_of(&[&"法".repeat(45), &"点".repeat(100_000)], "lp"));
    let mut keys = texts(&report, "profile.svg");
    keys.retain(|text| text.0.starts_with(['法', '点']));
    assert_eq!(keys.len(), 2);
    assert_has(&report.text("profile.svg"), "viewBox=\"0 0 2800 ");
    for (name, x, size) in keys {
        assert!(x + size * name.chars().count() as f64 <= 2800.0, "{name}");
    }
}

#[test]
fn hundreds_of_solvers_get_a_bounded_figure_that_says_so() {
    let names = Vec::from_iter((0..200).map(|k| format!("s{k}")));
    let report = Report::of(&results_of(&Vec::from_iter(names.iter().map(String::as_str)), "lp"));
    assert_has(&report.text("report.md"), "Only the first 48 of 200 are drawn.");
    assert!(report.bytes("profile.svg").len() < 1_000_000);
}

#[test]
fn points_that_are_not_numbers_are_left_out() {
    let mut results = results_of(&["ipm"], "lp");
    let points = vec![(1, f64::NAN, f64::INFINITY, 0.0), (u64::MAX, f64::NAN, -1.0, 0.0)];
    results.papers.traces.push(Trace { instance: "lp0".into(), solver: "ipm".into(), points });
    let report = Report::of(&results);
    assert!(texts(&report, "convergence.svg").iter().all(|text| !text.0.contains("NaN")));
    // The gap is drawn in blue, and only in the legend.
    assert_eq!(report.text("convergence.svg").matches("#0072B2").count(), 2);
}

#[test]
fn a_folder_from_before_svg_is_redrawn_unless_a_users_svg_is_in_the_way() {
    let results = results_of(&["simplex", "ipm"], "lp");
    let report = Report::of(&results);
    let (folder, plots) = (report.0.path(), report.files(".svg"));
    let mut page = report.text("index.html");
    for file in &plots {
        page = page.replacen(&format!("{file} "), "", 1);
        fs::remove_file(folder.join(file)).unwrap();
    }
    fs::write(folder.join("index.html"), page).unwrap();

    fs::write(folder.join("size.svg"), "the user's").unwrap();
    assert!(matches!(write_report(&results, folder), Err(Error::InTheWay { .. })));
    assert_eq!(report.text("size.svg"), "the user's");

    fs::remove_file(folder.join("size.svg")).unwrap();
    write_report(&results, folder).unwrap();
    assert_eq!(report.files(".svg"), plots);
}
