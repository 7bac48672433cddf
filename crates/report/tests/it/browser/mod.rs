//! The pages in a real browser, at the width of a phone and of a desk.

mod driver;

use std::fs;
use std::path::Path;

use lpbench_model::Status;
use lpbench_report::compare::{Comparison, History};
use lpbench_report::{Instance, Results, Run};
use lpbench_testkit::needs;
use serde_json::json;
use tempfile::TempDir;

use crate::{Report, results, solved};
use driver::Browser;

const PHONE: u32 = 400;
const DESK: u32 = 1280;
/// These have the sections that made-up results lack. The larger runs are slow to draw.
const COMMITTED: [&str; 4] = ["book", "paths", "power-series", "scaling"];

fn faults(browser: &Browser, report: &Report, width: u32) -> Vec<String> {
    browser.set_width(width);
    browser.open(&report.0.path().join("index.html"));
    let mut faults: Vec<String> =
        serde_json::from_value(browser.run(include_str!("faults.js"))).unwrap();
    faults.extend(browser.errors().iter().map(|error| format!("console error: {error}")));
    faults
}

/// Long names without a break and with markup, wherever a user's text can stand.
fn hostile(solvers: usize, slowdown: f64) -> Results {
    let long = |start: &str| format!("{start}<img src=x onerror=alert(1)>{}", "W".repeat(150));
    let mut runs = Vec::new();
    for (lp, solver, repeat) in
        (0..4 * solvers * 3).map(|k| (k / 3 / solvers, k / 3 % solvers, k % 3))
    {
        let (name, label) = (long(&format!("/models/{lp}/")), long(&format!("./{solver}.toml")));
        let seconds =
            slowdown * 1e-3 * ((1 + (7 * lp + solver) % 11) as f64 + 0.01 * repeat as f64);
        let run = match (lp, solver) {
            (0, 1) => Run { reason: Some(long("")), ..Run::new(name, label, Status::Crashed) },
            _ => solved(&name, &label, seconds),
        };
        runs.push(Run { repeat: repeat as u32, load: Some(1.0), disturbed: true, ..run });
    }
    let mut results = results(runs);
    results.instances.iter_mut().for_each(|lp| lp.scaling_family = Some(long("family")));
    results.instances.push(Instance {
        name: long("unread"),
        error: Some(long("")),
        ..Instance::default()
    });
    results.settings.suite = Some(long("suite"));
    results.settings.notices.push(long("notice"));
    results.environment.cpu = long("cpu");
    results
}

fn comparison_and_history() -> [Report; 2] {
    let comparison = Comparison::new(&hostile(2, 1.0), &hostile(2, 1.5), 0.03);
    let mut history = History::new(&"feature/".repeat(20));
    history.push_start("0123456", &"a".repeat(200));
    history.push_unbuilt("1234567", "<script>throw 1</script>");
    history.push("89abcde", &"Slow it down ".repeat(20), &comparison);
    let folders = [(); 2].map(|()| TempDir::new().unwrap());
    comparison.write(folders[0].path()).unwrap();
    history.write(folders[1].path()).unwrap();
    folders.map(Report)
}

#[needs("chromedriver", "chromium")]
#[test]
fn every_kind_of_page_works_on_a_phone_and_on_a_desk() {
    let browser = Browser::start();
    let [comparison, history] = comparison_and_history();
    let pages = [
        ("two solvers", Report::of(&hostile(2, 1.0))),
        ("many solvers", Report::of(&hostile(14, 1.0))),
        ("comparison", comparison),
        ("history", history),
    ];
    for (kind, page) in pages {
        page.assert_plots_are_distinct();
        for width in [PHONE, DESK] {
            assert_eq!(faults(&browser, &page, width), [""; 0], "{kind} at {width} px");
        }
    }
}

#[needs("chromedriver", "chromium")]
#[test]
fn committed_runs_drawn_again_work_on_a_phone() {
    let browser = Browser::start();
    let reports = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../reports");
    for name in COMMITTED {
        let report = Report::of(&Results::load(reports.join(name).join("results.json")).unwrap());
        assert_eq!(faults(&browser, &report, PHONE), [""; 0], "{name}");
    }
}

/// Neither the names nor the times are in order, as numbers or as texts.
fn unsorted() -> Report {
    let times = [("lp10", 0.009), ("lp9", 0.1), ("afiro", 0.02), ("Zinc", 0.0005)];
    let mut runs = times.map(|(name, seconds)| solved(name, "simplex", seconds));
    (runs[0].load, runs[0].disturbed) = (Some(1.0), true);
    Report::of(&results(runs.into()))
}

fn a_pointer_sorts_names_and_times_both_ways(browser: &Browser, report: &Report) {
    browser.set_width(PHONE);
    browser.open(&report.0.path().join("index.html"));
    let table = "document.querySelector('#instances table')";
    let names = format!("return [...{table}.tBodies[0].rows].map(row => row.cells[0].textContent)");
    let time = browser.run(&format!(
        "return [...{table}.tBodies[0].rows[0].cells].findIndex(cell => /^(9|0.009)/.test(cell.dataset.value))"
    ));
    let by_name = (0, ["afiro", "lp9", "lp10", "Zinc"]);
    for (column, mut order) in [by_name, (time.as_u64().unwrap(), ["Zinc", "lp10", "afiro", "lp9"])]
    {
        for _direction in 0..2 {
            browser.click(&format!("#instances thead tr:last-child th:nth-child({})", column + 1));
            assert_eq!(browser.run(&names), json!(order));
            order.reverse();
        }
    }
}

fn each_check_finds_its_fault(browser: &Browser, report: &Report) {
    let page = report.text("index.html");
    for (sound, broken, fault) in [
        ("</main>", "</main><script>missing()</script>", "console error"),
        ("</main>", "</main><script>console.error('no')</script>", "console error"),
        ("</main>", "</main><img src=absent.png>", "failed image"),
        ("<svg", "<svg style='display: none'", "failed image"),
        ("</main>", "</main><div style='width: 401px'>wide</div>", "sideways scroll as loaded"),
        (
            "</details>",
            "<div style='width: 401px'>wide</div></details>",
            "sideways scroll with fold",
        ),
        ("</main>", "</main><style>td { min-width: 300px !important }</style>", "covered table"),
        ("cell.dataset.value ?? cell.textContent", "-cell.dataset.value", "wrong order of numbers"),
        ("collator.compare(a.text, b.text)", "0", "wrong order of texts"),
    ] {
        assert!(page.contains(sound), "the page has no {sound}");
        fs::write(report.0.path().join("index.html"), page.replace(sound, broken)).unwrap();
        let faults = faults(browser, report, PHONE);
        assert!(faults.iter().any(|found| found.starts_with(fault)), "{broken}: {faults:?}");
    }
}

/// Both share a browser, which is slow to start.
#[needs("chromedriver", "chromium")]
#[test]
fn a_sound_page_sorts_and_a_broken_one_is_noticed() {
    let (browser, report) = (Browser::start(), unsorted());
    assert_eq!(faults(&browser, &report, PHONE), [""; 0]);
    a_pointer_sorts_names_and_times_both_ways(&browser, &report);
    each_check_finds_its_fault(&browser, &report);
}
