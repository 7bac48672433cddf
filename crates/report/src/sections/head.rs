//! The title and finding of a page or a summary. Beside the book, they speak of the book's pair.

use lpbench_results::study::Study;

use super::{finding, papers, presolved};

pub fn title(study: &Study) -> String {
    let title = match papers::book_pair(study) {
        Some(pair) => finding::title(&Study::new(&pair)),
        None => finding::title(study),
    };
    match papers::subject(&study.results.papers) {
        Some(subject) => format!("{subject}: {title}"),
        None => title,
    }
}

pub fn paragraphs(study: &Study) -> Vec<String> {
    let mut paragraphs = match papers::book_pair(study) {
        Some(pair) => Vec::from_iter(
            finding::paragraphs(&Study::new(&pair)).into_iter().chain(of_tuned_pair(study)),
        ),
        None => finding::paragraphs(study),
    };
    paragraphs.extend(presolved::sentence(study, study.rows.iter()));
    paragraphs
}

fn of_tuned_pair(study: &Study) -> Option<String> {
    let pair = papers::tuned_pair(study)?;
    let conclusion = finding::paragraphs(&Study::new(&pair)).into_iter().next()?;
    Some(format!("The tuned pair, which is not the book's, ran too: {conclusion}"))
}
