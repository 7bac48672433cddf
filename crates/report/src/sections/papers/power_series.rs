//! The tables of Karmarkar, Lagarias, Slutsman and Wang, and what they conclude from them.

use lpbench_results::study::{Row, Study};
use lpbench_results::{PowerSeries, PrintedSeries, Run, stats};

use super::cells::{milliseconds, solve_cell};
use super::claim::Claim;
use super::orders::{self, of_order};
use crate::page::{Block, Section};
use crate::table::{Cell, Column, Table, Tone};
use crate::{order, text};

/// The paper's two methods, each with the order that it sets against order 1.
const METHODS: [(&str, u32); 2] = [("dual-affine", 5), ("primal-dual", 3)];

/// The share of each method's iterations that must be saved on the paper's own NETLIB LPs, about
/// three quarters of what its Table I shows.
const LEAST_SAVING: [f64; 2] = [0.35, 0.20];
/// Our readings of "almost 40 percent", of "comparable" times, and of a "significant reduction".
const ALMOST_40_PERCENT: f64 = 0.35;
const COMPARABLE: f64 = 1.5;
const REDUCED: f64 = 0.85;

/// Where an instance stands in the paper's tables.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Printed,
    Further,
    SparseStandIn,
    DenseStandIn,
}

fn role(paper: &PowerSeries, name: &str) -> Role {
    if paper.printed.iter().any(|line| line.instance == name) {
        Role::Printed
    } else if paper.sparse_stand_ins.iter().any(|known| known == name) {
        Role::SparseStandIn
    } else if paper.dense_stand_ins.iter().any(|known| known == name) {
        Role::DenseStandIn
    } else {
        Role::Further
    }
}

/// A figure at order 1 and at the higher order, for each of some instances.
struct Pairs(Vec<(f64, f64)>);

impl Pairs {
    fn ours<'a>(
        study: &'a Study,
        method: usize,
        rows: impl Iterator<Item = &'a Row<'a>>,
        figure: fn(&Run) -> f64,
    ) -> Self {
        let (name, order) = METHODS[method];
        let of = |row: &Row, order| {
            let run = row.outcomes[of_order(study, name, order)?]?.run;
            run.is_solved().then(|| figure(run))
        };
        Pairs(rows.filter_map(|row| of(row, 1).zip(of(row, order))).collect())
    }

    fn printed(method: usize, figures: impl Iterator<Item = [f64; 4]>) -> Self {
        Pairs(figures.map(|line| (line[2 * method], line[2 * method + 1])).collect())
    }

    fn saving(&self, least: f64) -> Option<(String, bool)> {
        let (first, higher) = self.0.iter().fold((0.0, 0.0), |sum, p| (sum.0 + p.0, sum.1 + p.1));
        let (saving, lps) = (1.0 - higher / first, text::counted(self.0.len(), "LP"));
        let figure = format!("{} saved: {first} to {higher} on {lps}", text::percent(saving));
        (first > 0.0).then_some((figure, saving >= least))
    }

    fn ratio(&self, test: fn(f64) -> bool) -> Option<(String, bool)> {
        let ratios: Vec<f64> = self.0.iter().map(|(first, higher)| higher / first).collect();
        let (ratio, lps) = (stats::geometric_mean(&ratios)?, text::counted(ratios.len(), "LP"));
        Some((format!("{} of the time of order 1, on {lps}", text::decimal(ratio)), test(ratio)))
    }
}

pub fn claims(study: &Study) -> Vec<Claim> {
    let Some(paper) = &study.results.papers.power_series else { return Vec::new() };
    let rows = |roles: &'static [Role]| {
        study.rows.iter().filter(move |row| roles.contains(&role(paper, row.name)))
    };
    let iterations: fn(&Run) -> f64 = |run| run.iterations as f64;
    let mut claims = Vec::new();
    for (method, (name, order)) in METHODS.into_iter().enumerate() {
        let mut add = |what: &str, test: &str, [printed, ours]: [Option<(String, bool)>; 2]| {
            let printed = printed.map_or("–".to_owned(), |(figure, _)| figure);
            claims.push(Claim::new(
                &format!("{name} of order {order} {what}"),
                test,
                &printed,
                ours,
            ));
        };
        let at_least = |share| format!("at least {} of their total", text::percent(share));
        let least = LEAST_SAVING[method];
        let ran = |line: &&PrintedSeries| study.rows.iter().any(|row| row.name == line.instance);
        let shared = paper.printed.iter().filter(ran).map(|line| line.iterations);
        let ours = Pairs::ours(study, method, rows(&[Role::Printed]), iterations);
        let both = [Pairs::printed(method, shared), ours].map(|pairs| pairs.saving(least));
        add("saves iterations on the paper's NETLIB LPs", &at_least(least), both);

        let all = Pairs::printed(method, paper.printed.iter().map(|line| line.iterations));
        let ours = Pairs::ours(study, method, study.rows.iter(), iterations);
        let both = [all, ours].map(|pairs| pairs.saving(ALMOST_40_PERCENT));
        add("saves almost 40% of the iterations in general", &at_least(ALMOST_40_PERCENT), both);

        let times = |dense: bool, roles, test| {
            let lines = paper.printed.iter().filter(|line| line.dense == dense);
            let printed = Pairs::printed(method, lines.map(|line| line.seconds));
            let ours = Pairs::ours(study, method, rows(roles), |run| run.seconds);
            [printed, ours].map(|pairs| pairs.ratio(test))
        };
        let is_comparable: fn(f64) -> bool = |ratio| ratio.max(1.0 / ratio) <= COMPARABLE;
        add(
            "takes a comparable time on small or sparse LPs",
            &format!("geometric mean within {COMPARABLE} times"),
            times(false, &[Role::Printed, Role::SparseStandIn], is_comparable),
        );
        add(
            "is markedly faster on dense LPs",
            &format!("geometric mean at most {REDUCED}"),
            times(true, &[Role::DenseStandIn], |ratio| ratio <= REDUCED),
        );
    }
    claims
}

pub fn sections(study: &Study) -> Vec<Section> {
    let Some(paper) = &study.results.papers.power_series else { return Vec::new() };
    let lines = lines(study, paper);
    let count = |run: &Run| Cell::count(run.iterations as usize);
    let iterations =
        table(study, &lines, ["This run", "As printed"], count, |line| line.iterations);
    let seconds = ["This run (ms)", "As printed (s)"];
    let times = table(study, &lines, seconds, milliseconds, |line| line.seconds);
    let paragraph = |text: &str| Block::Paragraph(text.to_owned());
    let iterations = vec![
        paragraph(
            "The printed counts cannot be matched exactly, as the paper gives no starting point \
             and no stopping rule. Ours include the search for a feasible point, and go on until \
             the answer can be verified. What can be compared is the saving from a higher order.",
        ),
        paragraph(
            "Only three of the paper's LPs are public. Large sparse Kennington LPs stand in for \
             the others of its Tables I and III, and generated LPs that are dense, or have dense \
             factors, for those of Tables II and IV. The paper's unpublished LPs are listed last, \
             with their printed figures alone.",
        ),
        Block::Export { stem: "series-iterations", table: iterations, data: None },
    ];
    let times = vec![
        paragraph("The paper's times are CPU seconds on a KORBX system of 1989."),
        Block::Export { stem: "series-times", table: times, data: None },
    ];
    let is_dense = |row: &Row| role(paper, row.name) == Role::DenseStandIn;
    vec![
        Section { title: "Iterations: Tables I and II", blocks: iterations },
        Section { title: "Time: Tables III and IV", blocks: times },
        Section { title: "The effect of the order", blocks: orders::blocks(study, &is_dense) },
    ]
}

/// An instance of this run, of the paper, or of both.
struct Line<'a> {
    name: &'a str,
    source: &'static str,
    sizes: [usize; 3],
    row: Option<&'a Row<'a>>,
    printed: Option<&'a PrintedSeries>,
}

fn lines<'a>(study: &'a Study, paper: &'a PowerSeries) -> Vec<Line<'a>> {
    let mut rows: Vec<&Row> = study.readable_rows().collect();
    order::sort(&mut rows, &|row| f64::from(role(paper, row.name) as u8));
    let ours = rows.iter().map(|&row| Line {
        name: row.name,
        source: match role(paper, row.name) {
            Role::Printed => "the paper's",
            Role::Further => "further",
            Role::SparseStandIn => "sparse stand-in",
            Role::DenseStandIn => "dense stand-in",
        },
        sizes: row.instance.map_or([0; 3], |lp| [lp.rows, lp.columns, lp.nonzeros]),
        row: Some(row),
        printed: paper.printed.iter().find(|line| line.instance == row.name),
    });
    let absent = paper.printed.iter().filter(|line| rows.iter().all(|r| r.name != line.instance));
    let theirs = absent.map(|line| Line {
        name: &line.instance,
        source: if line.dense { "printed only, dense" } else { "printed only, sparse" },
        sizes: [line.rows, line.columns, line.nonzeros],
        row: None,
        printed: Some(line),
    });
    ours.chain(theirs).collect()
}

fn table(
    study: &Study,
    lines: &[Line],
    [our_group, printed_group]: [&str; 2],
    ours: fn(&Run) -> Cell,
    printed: fn(&PrintedSeries) -> [f64; 4],
) -> Table {
    let mut table = Table::default();
    let name = |line: &Line| Cell::text(line.name).tone_if(line.row.is_none(), Tone::Aside);
    table.push(Column::text("Problem"), lines.iter().map(name));
    table.push(Column::text("Role"), lines.iter().map(|line| Cell::text(line.source)));
    for (k, size) in ["Rows", "Columns", "Nonzeros"].into_iter().enumerate() {
        table.push(Column::number(size), lines.iter().map(|line| Cell::count(line.sizes[k])));
    }
    let columns = || METHODS.into_iter().flat_map(|(name, order)| [(name, 1), (name, order)]);
    let column = |name: &str, order, group, prefix| {
        let title = format!("{} {order}", if name == METHODS[0].0 { "Dual" } else { "PD" });
        Column::number(&title).under(group).key(&format!("{prefix}{name}:order={order}"))
    };
    for (name, order) in columns() {
        let outcome = |line: &Line<'_>| {
            solve_cell(line.row.and_then(|row| row.outcomes[of_order(study, name, order)?]), ours)
        };
        table.push(column(name, order, our_group, ""), lines.iter().map(outcome));
    }
    for (k, (name, order)) in columns().enumerate() {
        let cell =
            |line: &Line| Cell::number(line.printed.map(|l| printed(l)[k]), |f| f.to_string());
        table.push(column(name, order, printed_group, "printed_"), lines.iter().map(cell));
    }
    table
}
