//! Table 22.1 of Vanderbei's *Linear Programming*, and what section 22.4 concludes from it.

use lpbench_results::study::{Pair, Row, Study};
use lpbench_results::{BookTime, BookTimes, Run, stats};

use super::cells::{milliseconds, solve_cell};
use super::claim::Claim;
use crate::page::{Block, Section};
use crate::sections::head_to_head;
use crate::table::{Cell, Column, Table, Tone};
use crate::text;

const BOOK_PAIR: [&str; 2] = ["book-simplex", "book-ipm"];
const TUNED_PAIR: [&str; 2] = ["simplex", "ipm"];
const SHARED: &str = "book-ipm:factors=shared";

/// The book's own measure of two times that are close: "not more than 3 or 4 times".
const CLOSE: f64 = 4.0;
/// Our readings of "roughly the same" and of "almost halve".
const SAME: f64 = 2.0;
const ALMOST_HALF: f64 = 0.6;
/// Our reading of "generally" and "mostly". A bare majority is only a tie with noise.
const MOST: f64 = 0.6;

/// The time of a simplex method (0) or an interior-point method (1) on an instance.
type Times<'a> = &'a dyn Fn(&Row, usize) -> Option<f64>;

pub fn claims(study: &Study) -> Vec<Claim> {
    if !study.results.papers.book {
        return Vec::new();
    }
    let printed: Times = &|row, method| printed_times(row)?[method].seconds();
    let mut claims = Vec::new();
    for (names, note) in [(BOOK_PAIR, ""), (TUNED_PAIR, ", with the tuned pair")] {
        let ours: Times = &|row, method| row.seconds(solver(study, names[method])?);
        let mut add = |statement, test, evaluate: &dyn Fn(Times) -> Option<(String, bool)>| {
            let printed = evaluate(printed).map_or("–".to_owned(), |(figure, _)| figure);
            claims.push(Claim::new(&format!("{statement}{note}"), test, &printed, evaluate(ours)));
        };
        add(
            "Simplex is generally faster",
            "faster on over 60% of the LPs that both solve",
            &|times| majority(study, times, "faster", |ratio| ratio < 1.0),
        );
        add(
            "The loser is mostly within 3 or 4 times",
            "within 4 times on over 60% of them",
            &|times| {
                majority(study, times, "within 4 times", |ratio| ratio.max(1.0 / ratio) <= CLOSE)
            },
        );
        add("fit2p and fit2d differ greatly for simplex", "by more than 4 times", &|times| {
            fit2(study, times, 0, |factor| factor > CLOSE)
        });
        add("fit2p and fit2d differ little for interior point", "by at most 2 times", &|times| {
            fit2(study, times, 1, |factor| factor <= SAME)
        });
        if names == BOOK_PAIR {
            claims.push(Claim::new(
                "One factorisation for predictor and corrector almost halves the time",
                &format!("{SHARED} takes at most {ALMOST_HALF} of book-ipm's time"),
                "not measured",
                sharing(study),
            ));
        }
    }
    claims
}

fn majority(
    study: &Study,
    times: Times,
    what: &str,
    test: fn(f64) -> bool,
) -> Option<(String, bool)> {
    let ratio = |row| Some(times(row, 0)? / times(row, 1)?);
    let ratios: Vec<f64> = study.rows.iter().filter_map(ratio).collect();
    let (count, all) = (ratios.iter().filter(|&&ratio| test(ratio)).count(), ratios.len());
    (all > 0).then(|| (format!("{what} on {count} of {all}"), count as f64 > MOST * all as f64))
}

fn fit2(
    study: &Study,
    times: Times,
    method: usize,
    test: fn(f64) -> bool,
) -> Option<(String, bool)> {
    let time = |name| times(study.rows.iter().find(|row| row.name == name)?, method);
    let ratio = time("fit2p")? / time("fit2d")?;
    let (slower, factor) = if ratio >= 1.0 { ("fit2p", ratio) } else { ("fit2d", 1.0 / ratio) };
    Some((format!("{slower} takes {} times as long", text::significant(factor, 3)), test(factor)))
}

fn sharing(study: &Study) -> Option<(String, bool)> {
    let (shared, separate) = (solver(study, SHARED)?, solver(study, BOOK_PAIR[1])?);
    let solved = |row: &Row<'_>| row.seconds(shared).and(row.seconds(separate)).is_some();
    let rows: Vec<&Row> = study.rows.iter().filter(|row| solved(row)).collect();
    let mean_ratio = |figure: fn(&Run) -> f64| {
        let of = |row: &Row, solver: usize| Some(figure(row.outcomes[solver]?.run));
        let ratios = rows.iter().filter_map(|row| Some(of(row, shared)? / of(row, separate)?));
        stats::geometric_mean(&ratios.filter(|ratio| ratio.is_normal()).collect::<Vec<_>>())
    };
    let (time, factorisations) = (mean_ratio(|r| r.seconds)?, mean_ratio(|r| r.iterations as f64)?);
    let figure = format!(
        "{} of the time and {} of the factorisations (geometric means over {})",
        text::decimal(time),
        text::decimal(factorisations),
        text::counted(rows.len(), "LP"),
    );
    Some((figure, time <= ALMOST_HALF))
}

pub fn sections(study: &Study) -> Option<Section> {
    let rows: Vec<&Row> = study.rows.iter().filter(|row| printed_times(row).is_some()).collect();
    if !study.results.papers.book || rows.is_empty() {
        return None;
    }
    let mut table = Table::default();
    table.push(Column::text("Name"), rows.iter().map(|row| Cell::text(row.name)));
    let group = "As printed (s)";
    for (method, name) in ["Simplex", "Interior point"].into_iter().enumerate() {
        let cell = |row: &&Row| match printed_times(row).map(|times| times[method]) {
            Some(BookTime::Failure(kind)) => Cell::text(kind).tone(Tone::Failure),
            time => Cell::number(time.and_then(BookTime::seconds), |time| text::fixed(time, 2)),
        };
        let key = format!("printed_{}_seconds", TUNED_PAIR[method]);
        table.push(Column::number(name).under(group).key(&key), rows.iter().map(cell));
    }
    let ratios = rows.iter().map(|row| Cell::ratio(row.book_ratio()));
    table.push(Column::number("Ratio").under(group).key("printed_ratio"), ratios);
    add_times(&mut table, study, &rows, "The book's methods (ms)", &BOOK_PAIR);
    add_times(&mut table, study, &rows, "One factorisation (ms)", &[SHARED]);
    add_times(&mut table, study, &rows, "The tuned pair (ms)", &TUNED_PAIR);

    let note = "Each ratio is simplex over interior point, so blue means that simplex is faster. \
                The book's times come from another machine and are in seconds, so compare the \
                ratios. Its two methods get the LP in standard inequality form, without presolve.";
    let mut blocks = vec![Block::Paragraph(solved(study, &rows)), Block::Paragraph(note.into())];
    blocks.push(Block::Export { stem: "table-22-1", table, data: None });
    if let [Some(first), Some(second)] = BOOK_PAIR.map(|name| solver(study, name)) {
        let pair = Pair { first, second };
        blocks.extend(Block::figures([
            head_to_head::times(study, pair).map(|figure| figure.renamed("book-pair-scatter")),
            head_to_head::against_book(study, pair).map(|figure| figure.renamed("book-pair")),
        ]));
    }
    Some(Section { title: "Table 22.1", blocks })
}

fn add_times(table: &mut Table, study: &Study, rows: &[&Row], group: &str, names: &[&str]) {
    let solvers: Vec<usize> = names.iter().filter_map(|name| solver(study, name)).collect();
    for &solver in &solvers {
        let name = study.solvers[solver];
        let cells = rows.iter().map(|row| solve_cell(row.outcomes[solver], milliseconds));
        table.push(Column::number(name).under(group).key(&format!("{name}_ms")), cells);
    }
    if let [first, second] = solvers[..] {
        let ratios = rows.iter().map(|row| Cell::ratio(row.ratio(Pair { first, second })));
        let key = format!("{}/{}", names[0], names[1]);
        table.push(Column::number("Ratio").under(group).key(&key), ratios);
    }
}

fn solved(study: &Study, rows: &[&Row]) -> String {
    let printed =
        |method: usize| rows.iter().filter_map(|row| printed_times(row)?[method].seconds()).count();
    let ours = [BOOK_PAIR, TUNED_PAIR].into_iter().flatten().filter_map(|name| {
        let solver = solver(study, name)?;
        Some(format!("{name} {}", rows.iter().filter_map(|row| row.seconds(solver)).count()))
    });
    let ours: Vec<String> = ours.collect();
    format!(
        "Of these {}, the book solved {} by simplex and {} by interior point. Solved and verified \
         here: {}.",
        text::counted(rows.len(), "LP"),
        printed(0),
        printed(1),
        if ours.is_empty() { "none by its methods".to_owned() } else { text::list(&ours) },
    )
}

fn printed_times<'a>(row: &Row<'a>) -> Option<[&'a BookTime; 2]> {
    let BookTimes { simplex, ipm } = row.instance?.book.as_ref()?;
    Some([simplex, ipm])
}

/// The position of the solver with exactly this specification.
fn solver(study: &Study, name: &str) -> Option<usize> {
    study.solvers.iter().position(|solver| *solver == name)
}
