//! How far the machine's load, and the solves themselves, disturbed the times.

use lpbench_results::study::Study;
use lpbench_results::{Rerun, Run, stats};

use crate::order;
use crate::page::Block;
use crate::table::{Cell, Column, Table};
use crate::text::{self, count, counted};
use crate::thresholds::TELLING_DISTORTION;

const MOST_LISTED: usize = 100;

pub fn blocks(study: &Study) -> Vec<Block> {
    let runs = &study.results.runs;
    let reruns = reruns(study);
    let mut blocks = Vec::new();
    if runs.iter().any(|run| run.load.is_some()) {
        blocks.push(Block::Facts(facts(study)));
        blocks.extend(disturbed_samples(runs));
        if reruns.is_empty() && runs.iter().any(|run| run.concurrent > 1) {
            let words = "No solve was run again alone, so the effect of running side by side was \
                         not measured.";
            blocks.push(Block::Paragraph(words.to_owned()));
        }
    }
    if let Some((_, sentence)) = distortion(study) {
        let caveat = "These are short solves, each at its best of as many repeats. Long ones \
                      compete more for memory, and may suffer more.";
        blocks.push(Block::Paragraph(format!("{sentence} {caveat}")));
        blocks.push(Block::Table(rerun_table(&reruns)));
    }
    blocks
}

/// The distortion, if it is large enough to cast doubt on the times.
pub fn notice(study: &Study) -> Option<String> {
    distortion(study).filter(|(ratio, _)| is_telling(*ratio)).map(|(_, sentence)| sentence)
}

/// The distortion, unless it is a notice.
pub fn summary(study: &Study) -> Option<String> {
    distortion(study).filter(|(ratio, _)| !is_telling(*ratio)).map(|(_, sentence)| sentence)
}

fn is_telling(ratio: f64) -> bool {
    ratio.max(1.0 / ratio) > TELLING_DISTORTION
}

/// The reruns of every merged part.
fn reruns<'a>(study: &Study<'a>) -> Vec<&'a Rerun> {
    let environment = &study.results.environment;
    let all = [environment].into_iter().chain(&environment.merged).flat_map(|part| &part.alone);
    all.filter(|rerun| ratio(rerun).is_some()).collect()
}

fn best(seconds: &[f64]) -> Option<f64> {
    seconds.iter().copied().reduce(f64::min).filter(|best| *best > 0.0)
}

fn ratio(rerun: &Rerun) -> Option<f64> {
    Some(best(&rerun.beside)? / best(&rerun.alone)?)
}

fn distortion(study: &Study) -> Option<(f64, String)> {
    let mut ratios: Vec<f64> = reruns(study).into_iter().filter_map(ratio).collect();
    order::sort(&mut ratios, &|&ratio| ratio);
    let typical = stats::geometric_mean(&ratios)?;
    let [mean, least, most] = [typical, *ratios.first()?, *ratios.last()?].map(text::decimal);
    let sentence = format!(
        "Side by side, solves took {mean} times as long as alone (the geometric mean of {}, from \
         {least} to {most}).",
        counted(ratios.len(), "rerun")
    );
    Some((typical, sentence))
}

fn facts(study: &Study) -> Vec<(&'static str, String)> {
    let runs = &study.results.runs;
    let samples = counted(runs.len(), "sample");
    let pinned = count(runs.iter().filter(|run| !run.cpus.is_empty()).count());
    let disturbed = count(runs.iter().filter(|run| run.disturbed).count());
    let reported = count(study.outcomes().filter(|outcome| outcome.was_kept_waiting()).count());
    let spread = |values: Vec<f64>| {
        let most = text::decimal(values.iter().copied().reduce(f64::max)?);
        Some(format!(
            "{} in the median, and {most} at most",
            text::decimal(stats::median(&values)?)
        ))
    };
    let load = spread(runs.iter().filter_map(|run| run.load).collect());
    let stretch = spread(runs.iter().filter_map(wall_over_cpu).collect());
    let mut facts =
        vec![("Pinned", format!("{pinned} of {samples} had physical cores of their own"))];
    facts.extend(load.map(|load| ("Load average", load)));
    facts.extend(stretch.map(|stretch| ("Wall ÷ CPU time", stretch)));
    facts.push((
        "Disturbed",
        format!("{disturbed} of {samples}; {reported} of the best times, which the tables show"),
    ));
    facts
}

fn wall_over_cpu(run: &Run) -> Option<f64> {
    Some(run.seconds / run.cpu_seconds.filter(|cpu| *cpu > 0.0)?)
}

fn disturbed_samples(runs: &[Run]) -> Option<Block> {
    let mut runs: Vec<&Run> = runs.iter().filter(|run| run.disturbed).collect();
    order::sort(&mut runs, &|run| -wall_over_cpu(run).unwrap_or(0.0));
    let title = match runs.len() {
        0 => return None,
        1..=MOST_LISTED => "The disturbed samples".to_owned(),
        _ => format!("The {MOST_LISTED} most disturbed samples"),
    };
    runs.truncate(MOST_LISTED);
    let mut table = Table::default();
    let mut push =
        |column, cell: fn(&Run) -> Cell| table.push(column, runs.iter().map(|r| cell(r)));
    push(Column::text("Instance"), |run| Cell::text(&run.instance));
    push(Column::text("Solver"), |run| Cell::text(&run.solver));
    push(Column::number("Repeat"), |run| Cell::count(run.repeat as usize));
    push(Column::number("Wall"), |run| Cell::number(Some(run.seconds), text::duration));
    push(Column::number("CPU"), |run| Cell::number(run.cpu_seconds, text::duration));
    push(Column::number("Load"), |run| Cell::number(run.load, text::decimal));
    Some(Block::Folded { title, table })
}

fn rerun_table(reruns: &[&Rerun]) -> Table {
    let mut table = Table::default();
    let mut push =
        |column, cell: fn(&Rerun) -> Cell| table.push(column, reruns.iter().map(|r| cell(r)));
    push(Column::text("Instance"), |rerun| Cell::text(&rerun.instance));
    push(Column::text("Solver"), |rerun| Cell::text(&rerun.solver));
    push(Column::number("Side by side"), |rerun| Cell::number(best(&rerun.beside), text::duration));
    push(Column::number("Alone"), |rerun| Cell::number(best(&rerun.alone), text::duration));
    push(Column::number("Ratio"), |rerun| Cell::ratio(ratio(rerun)));
    table
}
