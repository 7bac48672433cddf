//! Whatever a user calls a file or a solver stays text.

use lpbench_model::Status;
use lpbench_report::{Instance, Results, Run, summary};

use crate::{Report, assert_has, results, solved};

const MARKUP: &str = "<img src=x>\"'&";

fn awkward_results() -> Results {
    let names = [
        MARKUP,
        "=1+1",
        " @SUM(A1)",
        "a|b*c_[d](e)",
        "[x]\\input{y}%$#^~--",
        "two\nlines\u{1b}[31m",
    ];
    let runs = names.iter().flat_map(|name| {
        let failure =
            Run { reason: Some(MARKUP.into()), ..Run::new(*name, MARKUP, Status::Crashed) };
        [solved(name, "+simplex", 0.1), solved(name, "../ipm", 0.2), failure]
    });
    let mut results = results(runs.collect());
    results.instances.push(Instance {
        name: "-1".into(),
        error: Some(MARKUP.into()),
        ..Instance::default()
    });
    results.settings.suite = Some(MARKUP.into());
    results.settings.notices.push(MARKUP.into());
    results.environment.cpu = MARKUP.into();
    results
}

#[test]
fn names_stay_text_in_every_format() {
    let report = Report::of(&awkward_results());

    let html = report.text("index.html");
    assert!(!html.contains("<img src=x") && !html.contains("&gt;\""));
    assert_has(&html, "&lt;img src=x&gt;&quot;");

    let names: Vec<String> =
        report.csv("table.csv").iter().map(|row| row["instance"].clone()).collect();
    assert_eq!(
        [&names[0], &names[1], &names[2], &names[6]],
        [MARKUP, "'=1+1", "' @SUM(A1)", "'-1"]
    );
    for file in report.files(".csv") {
        for (key, field) in report.csv(&file).iter().flatten() {
            let starts_formula = |text: &str| text.trim_start().starts_with(['=', '+', '-', '@']);
            assert!(!starts_formula(key) && !starts_formula(field), "{file}: {key}, {field}");
        }
    }

    let markdown = report.text("table.md");
    assert_has(&markdown, r"| a\|b\*c\_\[d\](e) |");
    assert_eq!(markdown.lines().count(), 2 + names.len());
    for file in report.files(".md") {
        assert!(!report.text(&file).replace("\\<", "").contains('<'), "{file}");
    }

    let latex = r"{[}x{]}\textbackslash{}input\{y\}\%\$\#\textasciicircum{}\textasciitilde{}-{}- &";
    assert_has(&report.text("table.tex"), latex);

    assert!(!summary(&awkward_results()).contains('\u{1b}'));
}
