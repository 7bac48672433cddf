//! The opening answer: which solver to use, by how much, how sure that is, and where it fails.

use lpbench_results::advice::{Advice, Choice};
use lpbench_results::interval::{Interval, LEVEL};
use lpbench_results::score::Duel;
use lpbench_results::study::{Pair, Row, Study};

use super::whole_process::marked;
use crate::order;
use crate::text::{self, count, counted, duration};

/// How many of the exceptions are named.
const NAMED: usize = 3;

/// The answer for two solvers, with its margins, and then the exceptions to it.
pub fn paragraphs(study: &Study, pair: Pair) -> Vec<String> {
    let advice = Advice::new(study, pair);
    if advice.duel.all.count() == 0 {
        return vec![duel(study, pair)];
    }
    let mut paragraphs = vec![choice(study, &advice)];
    let margins = [Some(duel(study, pair)), certainty(study, &advice)];
    paragraphs.push(Vec::from_iter(margins.into_iter().flatten()).join(" "));
    let advised = advice.choice.solver();
    let rivals = [pair, pair.swapped()].into_iter().filter(|pair| Some(pair.second) != advised);
    let exceptions = rivals.filter_map(|pair| losses(study, pair));
    let opening = if advised.is_some() { "Where that does not hold: " } else { "" };
    paragraphs
        .extend(exceptions.reduce(|a, b| format!("{a} {b}")).map(|all| format!("{opening}{all}")));
    paragraphs
}

fn choice(study: &Study, advice: &Advice) -> String {
    let Duel { pair, ref all, ref both_solved, first_solved, second_solved, .. } = advice.duel;
    let name = |solver: usize| study.solvers[solver];
    let rival = |solver| marked(study, if solver == pair.first { pair.second } else { pair.first });
    let these = if all.count() == 1 { "this LP" } else { "these LPs" };
    let typical = both_solved.geometric_ratio().map(times_as_fast).unwrap_or_default();
    let total = both_solved.total_ratio().map(times_as_fast).unwrap_or_default();
    let (first, second) = (marked(study, pair.first), marked(study, pair.second));
    match advice.choice {
        Choice::SolvesMore(solver) => format!(
            "Use {} for {these}: it solves {} of {}, and {} solves {}.",
            name(solver),
            count(first_solved.max(second_solved)),
            count(all.count()),
            rival(solver),
            count(first_solved.min(second_solved)),
        ),
        Choice::Faster(solver) => format!(
            "Use {} for {these}: it is {typical} as {}{}.",
            marked(study, solver),
            rival(solver),
            if both_solved.count() > 1 { " in geometric mean" } else { "" },
        ),
        Choice::FasterInTotal(solver) => format!(
            "Use {} for {these}: it is {total} as {} in total. On a typical LP, neither is clearly \
             the faster.",
            marked(study, solver),
            rival(solver),
        ),
        Choice::Split { typical: on_typical, total: in_total } => format!(
            "Use {} for a typical LP of these, where it is {typical}. Use {} to solve them all, \
             where it is {total}.",
            marked(study, on_typical),
            marked(study, in_total),
        ),
        Choice::Either if both_solved.count() == 0 => {
            format!("Neither {first} nor {second} is the better: no LP was solved by both.")
        }
        Choice::Either if advice.duel.first_wins + advice.duel.second_wins == 0 => {
            format!("Use either for {these}: {first} and {second} tie, within the noise.")
        }
        Choice::Either => {
            format!("Use either for {these}: neither {first} nor {second} is clearly the faster.")
        }
    }
}

fn times_as_fast(ratio: f64) -> String {
    format!("{} times as fast", text::significant(ratio.max(1.0 / ratio), 3))
}

/// Who wins, how often and by how much. The margins leave failures out, so that the limit cannot
/// inflate them.
pub fn duel(study: &Study, pair: Pair) -> String {
    let duel = Duel::new(study, pair).winner_first(study);
    let (winner, loser) = study.names(duel.pair);
    let (ran, both) = (duel.all.count(), &duel.both_solved);
    if ran == 0 {
        return format!("{winner} and {loser} ran no instance in common.");
    }
    let (wins, losses, ties) = (count(duel.first_wins), count(duel.second_wins), count(duel.ties));
    let instances = counted(ran, "instance");
    let mut often = match (duel.first_wins, duel.second_wins) {
        (0, 0) => format!("Neither {winner} nor {loser} wins on any of {instances}."),
        (a, b) if a == b => format!("{winner} and {loser} each win on {wins} of {instances}."),
        (_, 0) => format!("{winner} beats {loser} on {wins} of {instances}."),
        _ => format!("{winner} beats {loser} on {wins} of {instances}, and loses on {losses}."),
    };
    if duel.ties > 0 {
        often += &format!(" They tie on {ties}, where the difference is within the noise.");
    }
    let (Some(typical), Some(total)) = (both.geometric_ratio(), both.total_ratio()) else {
        return format!("{often} No instance was solved by both.");
    };
    let [a, b] = [&both.first, &both.second].map(|times| times.total().unwrap_or(0.0));
    if duel.ties == both.count() {
        return format!(
            "{often} There {winner} takes {}, and {loser} {}.",
            duration(a),
            duration(b)
        );
    }

    let faster = |ratio: f64| if ratio <= 1.0 { winner } else { loser };
    let totals = format!("({} against {})", duration(a.min(b)), duration(a.max(b)));
    let scope = if both.count() < ran {
        format!("On the {} that both solved, ", count(both.count()))
    } else {
        String::new()
    };
    let (by_typical, by_total) = (times_as_fast(typical), times_as_fast(total));
    let margins = if both.count() == 1 {
        format!("{by_typical} {totals}")
    } else if faster(typical) == faster(total) {
        format!("{by_typical} in geometric mean, and {by_total} in total {totals}")
    } else {
        format!(
            "{by_typical} in geometric mean, but {} is {by_total} in total {totals}",
            faster(total)
        )
    };
    let is_subject =
        faster(typical) == winner && duel.first_wins > duel.second_wins && duel.ties == 0;
    let subject = match (is_subject, scope.is_empty()) {
        (true, true) => "It",
        (true, false) => "it",
        (false, _) => faster(typical),
    };
    format!("{often} {scope}{subject} is {margins}.")
}

/// What the margins say of other LPs.
fn certainty(study: &Study, advice: &Advice) -> Option<String> {
    let (first, second) = study.names(advice.duel.pair);
    let Some(typical) = advice.typical else {
        let is_lone = advice.duel.both_solved.count() == 1;
        return is_lone.then(|| "One LP gives no interval, and says little of others.".to_owned());
    };
    let span = |interval: Interval, what: &str| {
        let Interval { low, high, .. } = interval;
        let tie = if interval.contains(1.0) { ", which allows a tie" } else { "" };
        format!("{} to {} {what}{tie}", text::decimal(low), text::decimal(high))
    };
    let total = advice.total.map(|total| format!("; it is {}", span(total, "in total")));
    Some(format!(
        "For LPs of this kind, the {} interval of {first}'s time over {second}'s is {}{}.",
        text::percent(LEVEL),
        span(typical, "in geometric mean"),
        total.unwrap_or_default()
    ))
}

/// Where the second of the pair beats the first.
fn losses(study: &Study, pair: Pair) -> Option<String> {
    let (loser, winner) = study.names(pair);
    let mut rows =
        Vec::from_iter(study.rows.iter().filter(|row| row.winner(pair) == Some(pair.second)));
    order::sort(&mut rows, &|row| -row.ratio(pair).unwrap_or(f64::INFINITY));
    let name = |row: &&Row| match row.ratio(pair) {
        Some(ratio) => format!("{} ({})", row.name, times_as_fast(ratio)),
        None => format!("{} (where {loser} fails)", row.name),
    };
    let named = text::list(&Vec::from_iter(rows.iter().take(NAMED).map(name)));
    match rows.len() {
        0 => None,
        1..=NAMED => Some(format!("{winner} wins on {named}.")),
        many => Some(format!("{winner} wins on {}, above all {named}.", counted(many, "LP"))),
    }
}
