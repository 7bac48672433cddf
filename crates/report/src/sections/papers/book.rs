//! Table 22.1 of Vanderbei's *Linear Programming*, and what section 22.4 concludes from it.

use lpbench_results::study::{Outcome, Pair, Row, Study};
use lpbench_results::verdict::{self, Allowed};
use lpbench_results::{BookTime, BookTimes, Results, Run, interval, stats};

use super::cells::{milliseconds, solve_cell};
use super::claim::{Claim, Found};
use crate::page::{Block, Section};
use crate::sections::head_to_head;
use crate::table::{Cell, Column, Table, Tone};
use crate::text;

const BOOK_PAIR: [&str; 2] = ["book-simplex", "book-ipm"];
const TUNED_PAIR: [&str; 2] = ["simplex", "ipm"];
const SHARED: &str = "book-ipm:factors=shared";

/// The book calls two times close up to this factor.
const CLOSE: f64 = 4.0;
/// Our reading of times that are about the same. The book says so of a factor of 1.72.
const SAME: f64 = 2.0;
/// Our reading of a time that is almost halved.
const ALMOST_HALF: f64 = 0.6;
/// Our reading of "generally" and "mostly". The interval keeps a chance majority from counting.
const MAJORITY: Allowed = Allowed::at_least(0.5);

/// An instance, and the simplex method (0) or the interior-point method (1).
type Solve = (&'static str, usize);

/// The results of the book's two methods alone, if the run is set beside the book and has both.
pub fn book_pair(study: &Study) -> Option<Results> {
    narrowed(study, BOOK_PAIR)
}

/// The same for the tuned pair.
pub fn tuned_pair(study: &Study) -> Option<Results> {
    narrowed(study, TUNED_PAIR)
}

fn narrowed(study: &Study, names: [&str; 2]) -> Option<Results> {
    pair(study, names).filter(|_| study.results.papers.book)?;
    Some(study.results.narrowed_to(&names))
}

pub fn claims(study: &Study) -> Vec<Claim> {
    if !study.results.papers.book {
        return Vec::new();
    }
    let mut claims = claims_on(study, BOOK_PAIR);
    claims.push(Claim::new(
        "One factorisation for predictor and corrector almost halves the time",
        &format!("{SHARED} takes at most {ALMOST_HALF} of book-ipm's time, in geometric mean"),
        Some("not measured".to_owned()),
        sharing(study),
    ));
    claims.extend(claims_on(study, TUNED_PAIR).into_iter().map(Claim::of_tuned_pair));
    claims
}

fn claims_on(study: &Study, names: [&str; 2]) -> Vec<Claim> {
    let of_most = |statement, what: &str, counts: Allowed| {
        let printed = majority(study.rows.iter().filter_map(Row::book_ratio), what, counts);
        let ours = study.rows.iter().filter_map(|row| row.ratio(pair(study, names)?));
        let test = format!("{what} on at least half of the LPs that both solve");
        let printed = printed.as_ref().map(Found::describe);
        Claim::new(statement, &test, printed, majority(ours, what, counts))
    };
    let of_two = |statement, what, solves: [Solve; 2], test: &str, allowed| {
        let ours = two_solves(study, names, solves, what, allowed);
        let printed = printed_ratio(study, solves).map(|ratio| times_as_long(what, ratio));
        Claim::new(statement, test, printed, ours)
    };
    let (far, near) = (Allowed::at_least(CLOSE), Allowed::within(SAME));
    let by_far = format!("at least {CLOSE} times as long");
    vec![
        of_most("Simplex is generally faster", "faster", Allowed::below(1.0)),
        of_most(
            "The loser is mostly within 3 or 4 times",
            &format!("within {CLOSE} times"),
            Allowed::within(CLOSE),
        ),
        of_two(
            "Simplex takes far longer on fit2p than on fit2d",
            "fit2p",
            [("fit2p", 0), ("fit2d", 0)],
            &by_far,
            far,
        ),
        of_two(
            "Interior point takes about as long on fit2d as on fit2p",
            "fit2d",
            [("fit2d", 1), ("fit2p", 1)],
            &format!("within {SAME} times, either way"),
            near,
        ),
        of_two(
            "On fit2p, simplex takes far longer than interior point",
            "simplex",
            [("fit2p", 0), ("fit2p", 1)],
            &by_far,
            far,
        ),
    ]
}

/// How many of the `ratios` are among those that `counts` allows.
fn majority(ratios: impl Iterator<Item = f64>, what: &str, counts: Allowed) -> Option<Found> {
    let ratios: Vec<f64> = ratios.collect();
    let count = ratios.iter().filter(|&&ratio| counts.contains(ratio)).count();
    let share = verdict::share(count, ratios.len())?;
    let percent = text::percent(share.estimate);
    let figure = format!("{what} on {count} of {}, or {percent}", ratios.len());
    Some(Found::sampled(figure, Some(share), text::percent, MAJORITY))
}

fn two_solves(
    study: &Study,
    names: [&str; 2],
    solves: [Solve; 2],
    what: &str,
    allowed: Allowed,
) -> Option<Found> {
    let outcome = |(instance, method): Solve| -> Option<Outcome> {
        row(study, instance)?.outcomes[solver(study, names[method])?]
    };
    let (over, under) = (outcome(solves[0])?, outcome(solves[1])?);
    let figure = times_as_long(what, over.seconds()? / under.seconds()?);
    let range = verdict::ratio_of_times(study.results, over, under);
    let interval = range.map_or("no interval, as no solve was repeated".to_owned(), |range| {
        let [low, high] = [range.low, range.high].map(|end| text::significant(end, 3));
        format!("{low} to {high} within the noise of the times")
    });
    Some(Found { figure, interval, verdict: allowed.judge(range) })
}

fn printed_ratio(study: &Study, solves: [Solve; 2]) -> Option<f64> {
    let time = |(instance, method): Solve| printed_times(row(study, instance)?)?[method].seconds();
    Some(time(solves[0])? / time(solves[1])?)
}

fn times_as_long(what: &str, ratio: f64) -> String {
    format!("{what} takes {} times as long", text::significant(ratio, 3))
}

fn sharing(study: &Study) -> Option<Found> {
    let pair = pair(study, [SHARED, BOOK_PAIR[1]])?;
    let rows: Vec<&Row> = study.rows.iter().filter(|row| row.ratio(pair).is_some()).collect();
    let ratios = |figure: fn(&Run) -> f64| -> Vec<f64> {
        let of = |row: &Row, solver: usize| Some(figure(row.outcomes[solver]?.run));
        let ratio = |row: &&Row| Some(of(row, pair.first)? / of(row, pair.second)?);
        rows.iter().filter_map(ratio).filter(|ratio| ratio.is_normal()).collect()
    };
    let times = ratios(|run| run.seconds);
    let figure = format!(
        "{} of the time on {}, with {} of the factorisations",
        text::decimal(stats::geometric_mean(&times)?),
        text::counted(times.len(), "LP"),
        text::decimal(stats::geometric_mean(&ratios(|run| run.iterations as f64))?),
    );
    let interval = interval::of_geometric_mean(&times);
    Some(Found::sampled(figure, interval, text::decimal, Allowed::at_most(ALMOST_HALF)))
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
    // Where the book's pair is the main one, the standard plots show it already.
    if let Some(pair) = pair(study, BOOK_PAIR).filter(|&pair| study.main_pair() != Some(pair)) {
        let ratios = head_to_head::against_book(study, pair);
        blocks.extend(Block::figures([
            head_to_head::times(study, pair).map(|figure| figure.renamed("book-pair-scatter")),
            ratios.map(|figure| figure.renamed("book-pair")),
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

fn row<'a>(study: &'a Study, name: &str) -> Option<&'a Row<'a>> {
    study.rows.iter().find(|row| row.name == name)
}

fn pair(study: &Study, [first, second]: [&str; 2]) -> Option<Pair> {
    Some(Pair { first: solver(study, first)?, second: solver(study, second)? })
}

/// The position of the solver with exactly this specification.
fn solver(study: &Study, name: &str) -> Option<usize> {
    study.solvers.iter().position(|solver| *solver == name)
}
