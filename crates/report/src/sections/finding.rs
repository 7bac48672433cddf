//! What the numbers come to, in words.

use lpbench_results::score::{Duel, Score};
use lpbench_results::study::{Pair, Row, Study};

use super::predictors::Predictors;
use super::{advice, whole_process};
use crate::text::{self, count, counted, duration};
use crate::thresholds::BUSY_ONE_IN;

pub fn title(study: &Study) -> String {
    let solvers = match (study.solvers.as_slice(), study.main_pair()) {
        ([], _) => "No runs".to_owned(),
        ([only], _) => (*only).to_owned(),
        ([_, _], Some(pair)) => format!("{} against {}", study.names(pair).0, study.names(pair).1),
        (solvers, _) => counted(solvers.len(), "solver"),
    };
    match (&study.results.settings.suite, study.rows.as_slice()) {
        (Some(suite), _) => format!("{solvers} on {suite}"),
        (None, [only]) => format!("{solvers} on {}", only.name),
        (None, rows) => format!("{solvers} on {}", counted(rows.len(), "instance")),
    }
}

/// The notices of the settings, and then whatever else casts doubt on the numbers.
pub fn notices(study: &Study) -> Vec<String> {
    let mut notices = study.results.settings.notices.clone();
    notices.extend(super::evidence::notices(study));
    let mut name_all = |what: &str, names: Vec<String>| {
        notices.extend((!names.is_empty()).then(|| format!("{what}: {}.", text::list(&names))));
    };
    let rejected = study.failures().filter(|outcome| outcome.is_rejected());
    name_all(
        "Rejected by the verifier, and counted as failures",
        rejected
            .map(|outcome| format!("{} on {}", outcome.run.solver, outcome.run.instance))
            .collect(),
    );
    for (what, is_left_out) in [
        ("Could not be read, and in no statistic", false),
        ("Without an optimal basis or without anything to change, and in no statistic", true),
    ] {
        let rows = study.rows.iter().filter(|row| row.read_error().is_some());
        let rows = rows.filter(|row| row.is_left_out() == is_left_out);
        name_all(what, rows.map(|row| row.name.to_owned()).collect());
    }
    if !study.solvers.is_empty() {
        name_all(
            "Asked for, but without a run",
            study.absent_solvers.iter().map(|&name| name.to_owned()).collect(),
        );
    }
    let incomplete = study.readable_rows().filter(|row| row.outcomes.iter().any(Option::is_none));
    name_all(
        "Not run by every solver, and so left out of the ranking",
        incomplete.map(|row| row.name.to_owned()).collect(),
    );
    notices.extend(whole_process::notices(study));
    notices.extend(busy_machine(study));
    notices.extend(super::disturbance::notice(study));
    notices
}

fn busy_machine(study: &Study) -> Option<String> {
    let solved = study.outcomes().filter(|outcome| outcome.run.is_solved()).count();
    let waited = study.outcomes().filter(|outcome| outcome.was_kept_waiting()).count();
    (waited * BUSY_ONE_IN > solved).then(|| {
        format!(
            "The machine was busy: {} of {} had to wait for a processor.",
            count(waited),
            counted(solved, "timed solve")
        )
    })
}

/// The conclusion, what qualifies it, and the evidence that it stands on.
pub fn paragraphs(study: &Study) -> Vec<String> {
    let on_bases = [super::warm_starts::sentences(study), super::basis_cost::sentences(study)];
    let evidence = super::evidence::sentence(study);
    conclusion(study).into_iter().chain(on_bases.concat()).chain(evidence).collect()
}

fn conclusion(study: &Study) -> Vec<String> {
    let ranking = Score::ranking(study);
    if study.outcomes().next().is_none() {
        return vec!["No solve was run, so there is nothing to compare.".to_owned()];
    }
    if ranking.iter().all(|score| score.solved == 0) {
        let instances =
            counted(ranking.iter().map(|score| score.ran).max().unwrap_or(0), "instance");
        return vec![format!(
            "No answer was verified ({instances} tried), so there are no times to compare."
        )];
    }
    let mut lead = match (ranking.as_slice(), study.main_pair(), Score::best_pair(&ranking)) {
        ([_, _], Some(pair), _) => advice::paragraphs(study, pair),
        ([leader, second, ..], _, Some(best)) => {
            let mut lead = advice::paragraphs(study, best);
            lead.insert(1, leader_of_many(study, leader, second));
            let methods =
                study.simplex_and_ipm().filter(|pair| ![best, best.swapped()].contains(pair));
            lead.extend(methods.map(|pair| advice::duel(study, pair)));
            lead
        }
        _ => return vec![alone(study, &ranking[0])],
    };
    lead.extend(Predictors::of(study).sentence(study));
    lead.push(solved(study));
    lead.extend(book(study));
    lead
}

fn alone(study: &Study, score: &Score) -> String {
    let times = &score.solved_by_all;
    let mut sentence = format!(
        "{} solved {} of {}, in a total of {}",
        score.name,
        count(score.solved),
        counted(score.ran, "instance"),
        duration(times.total().unwrap_or(0.0))
    );
    let solved = study.rows.iter().filter_map(|row| Some((row.seconds(0)?, row.name)));
    if let Some((seconds, name)) =
        solved.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| score.solved > 1)
    {
        sentence += &format!(". The slowest was {name}, at {}", duration(seconds));
    }
    sentence + "."
}

fn leader_of_many(study: &Study, leader: &Score, second: &Score) -> String {
    let (Some(best), Some(next)) = (leader.all.shifted_mean(), second.all.shifted_mean()) else {
        return "No instance was run by every solver, so they can be compared only in pairs."
            .to_owned();
    };
    let its = if leader.solved < leader.ran || second.solved < second.ran {
        format!("With a failure at {}, its", text::round_duration(study.penalty))
    } else {
        "Its".to_owned()
    };
    let ties =
        (leader.ties > 0).then(|| format!(" It ties for the lead on {} more.", count(leader.ties)));
    let mut sentence = format!(
        "{} ranks first of {}, and is the fastest on {} of {}.{} {its} shifted geometric mean time \
         is {}, against {} for {}, which comes next",
        leader.name,
        counted(study.solvers.len(), "solver"),
        count(leader.wins),
        counted(leader.all.count(), "instance"),
        ties.unwrap_or_default(),
        duration(best),
        duration(next),
        second.name,
    );
    if let Some((first, second)) = leader.solver.zip(second.solver) {
        let Duel { all, both_solved: both, .. } = Duel::new(study, Pair { first, second });
        let means = both.first.shifted_mean().zip(both.second.shifted_mean());
        if let Some((best, next)) = means.filter(|_| both.count() < all.count()) {
            let (best, next, both) = (duration(best), duration(next), count(both.count()));
            sentence += &format!(" ({best} against {next} on the {both} that both solved)");
        }
    }
    sentence + "."
}

fn solved(study: &Study) -> String {
    let failures = |solver: usize| {
        let failed = study.outcomes_of(solver).filter(|outcome| !outcome.run.is_solved());
        let names: Vec<&str> = failed.map(|outcome| outcome.run.instance.as_str()).collect();
        let which = match names.len() {
            0 => return None,
            1..=3 => text::list(&names),
            many => counted(many, "instance"),
        };
        Some(format!("{} fails on {which}", study.solvers[solver]))
    };
    let failing: Vec<String> = (0..study.solvers.len()).filter_map(failures).collect();
    match (failing.len(), study.solvers.len()) {
        (0, _) => "Every solve ended in a verified answer.".to_owned(),
        (1..=5, _) => failing.join("; ") + ".",
        (failing, solvers) if failing == solvers => {
            "Every solver fails on some instances.".to_owned()
        }
        (failing, solvers) => format!("{failing} of the {solvers} solvers fail on some instances."),
    }
}

/// The book's count of wins, on the instances where ours can stand beside it.
fn book(study: &Study) -> Option<String> {
    let pair = study.simplex_and_ipm()?;
    let in_both = |row: &&Row| row.book_ratio().and(row.ratio(pair)).is_some();
    let rows = Vec::from_iter(study.rows.iter().filter(in_both));
    let in_book = rows.iter().filter(|row| row.book_ratio() < Some(1.0)).count();
    let here = rows.iter().filter(|row| row.winner(pair) == Some(pair.first)).count();
    (rows.len() > 1).then(|| {
        format!(
            "Of the {} instances that both methods solved here and in Vanderbei's Table 22.1, the \
             simplex method wins {in_book} there and {here} here.",
            count(rows.len())
        )
    })
}
