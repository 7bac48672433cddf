//! The report in a screenful of plain text.

use lpbench_results::Results;
use lpbench_results::score::Score;
use lpbench_results::study::Study;

use crate::sections::{
    disturbance, failures, finding, head, method, pairs, papers, scaling, solvers, warm_starts,
};
use crate::text::{self, paragraph};

const MOST_FAILURES: usize = 10;
/// The pairs of more solvers than this would fill the screen.
const MOST_PAIRED: usize = 7;

/// The notices, the main tables, the first failures and the finding, for a terminal.
pub fn summary(results: &Results) -> String {
    let study = Study::new(results);
    let mut parts = vec![paragraph(&head::title(&study)) + &paragraph(&method::subtitle(&study))];

    if study.outcomes().any(|outcome| outcome.run.is_solved()) {
        let mut scores = Score::ranking(&study);
        let has_many = scores.len() >= 3;
        scores.extend(has_many.then(|| Score::virtual_best(&study)));
        parts.push(
            solvers::times(&study, &scores).to_terminal() + &paragraph(&solvers::rules(&study)),
        );
        if has_many && study.solvers.len() <= MOST_PAIRED {
            let table =
                pairs::table(&study, &pairs::duels(&study), study.failures().next().is_some());
            parts.push(table.to_terminal() + &paragraph(&pairs::legend(&study)));
        }
    }
    parts.extend(warm_starts::tables(&study).iter().map(|table| table.to_terminal()));
    parts.push(failure_lines(&study));
    parts.extend(disturbance::summary(&study).map(|line| paragraph(&line)));

    // What matters most comes last, where it stays on the screen.
    parts.push(
        finding::notices(&study)
            .iter()
            .map(|notice| paragraph(&format!("Note: {notice}")))
            .collect(),
    );
    parts.push(head::paragraphs(&study).iter().map(|line| paragraph(line)).collect());
    parts.push(papers::summary(&study).iter().map(|line| paragraph(line)).collect());
    parts.push(scaling::leads(&study).iter().map(|line| paragraph(line)).collect());
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

fn failure_lines(study: &Study) -> String {
    let unreadable = study.rows.iter().filter_map(|row| {
        let error = row.read_error()?;
        Some(if error.contains(row.name) && !row.is_left_out() {
            error.to_owned()
        } else {
            format!("{}: {error}", row.name)
        })
    });
    let failed = study.failures().map(|failure| {
        format!("{} on {}: {}", failure.run.solver, failure.run.instance, failures::reason(failure))
    });
    let mut lines: Vec<String> = unreadable.chain(failed).collect();
    if lines.is_empty() {
        return String::new();
    }
    if lines.len() > MOST_FAILURES + 1 {
        let more = lines.split_off(MOST_FAILURES).len();
        lines.push(format!("and {} more, which the report lists", text::count(more)));
    }
    let lines: String = lines
        .iter()
        .flat_map(|line| ["  ".to_owned(), text::plain(line), "\n".to_owned()])
        .collect();
    format!("Failures:\n{lines}")
}
