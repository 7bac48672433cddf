//! The tables of Karmarkar, Lagarias, Slutsman and Wang, and what they conclude from them.

use lpbench_results::study::{Row, Study};
use lpbench_results::verdict::Allowed;
use lpbench_results::{PowerSeries, PrintedSeries, Run, interval, stats};

use super::cells::{milliseconds, solve_cell};
use super::claim::{Claim, Found};
use super::orders::{self, of_order};
use crate::page::{Block, Section};
use crate::table::{Cell, Column, Table, Tone};
use crate::{order, text};

/// The paper's two methods, each with the order that it sets against order 1.
const METHODS: [(&str, u32); 2] = [("dual-affine", 5), ("primal-dual", 3)];

/// Our reading of a saving of almost 40%. The paper says that of its primal-dual method too, on
/// which its tables show 33%.
const ALMOST_40_PERCENT: f64 = 0.3;
/// Our reading of comparable times. The paper says that of a ratio of 1.19.
const COMPARABLE: f64 = 1.5;
/// Our reading of a time that is much reduced. The paper says that of a ratio of 0.67.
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

    /// The higher order's figure over that of order 1, in geometric mean.
    fn ratio(&self, what: &str, allowed: Allowed) -> Option<Found> {
        let ratios = self.0.iter().map(|(first, higher)| higher / first);
        let ratios: Vec<f64> = ratios.filter(|ratio| ratio.is_normal()).collect();
        let (ratio, lps) = (stats::geometric_mean(&ratios)?, text::counted(ratios.len(), "LP"));
        let figure = format!("{} of the {what} of order 1, on {lps}", text::decimal(ratio));
        Some(Found::sampled(figure, interval::of_geometric_mean(&ratios), text::decimal, allowed))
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
        let mut add = |what: &str, test: &str, [printed, ours]: [Option<Found>; 2]| {
            let statement = format!("{name} of order {order} {what}");
            let (test, printed) =
                (format!("geometric mean {test}"), printed.as_ref().map(Found::describe));
            claims.push(Claim::new(&statement, &test, printed, ours));
        };
        let ran = |line: &&PrintedSeries| study.rows.iter().any(|row| row.name == line.instance);
        let shared = paper.printed.iter().filter(ran).map(|line| line.iterations);
        let ours = Pairs::ours(study, method, rows(&[Role::Printed]), iterations);
        let both = [Pairs::printed(method, shared), ours];
        add(
            "saves iterations on the paper's NETLIB LPs",
            "below 1",
            both.map(|pairs| pairs.ratio("iterations", Allowed::below(1.0))),
        );

        let all = Pairs::printed(method, paper.printed.iter().map(|line| line.iterations));
        let both = [all, Pairs::ours(study, method, study.rows.iter(), iterations)];
        let most = 1.0 - ALMOST_40_PERCENT;
        add(
            "saves almost 40% of the iterations in general",
            &format!("at most {}", text::decimal(most)),
            both.map(|pairs| pairs.ratio("iterations", Allowed::at_most(most))),
        );

        let times = |dense: bool, roles, allowed| {
            let lines = paper.printed.iter().filter(|line| line.dense == dense);
            let printed = Pairs::printed(method, lines.map(|line| line.seconds));
            let ours = Pairs::ours(study, method, rows(roles), |run| run.seconds);
            [printed, ours].map(|pairs| pairs.ratio("time", allowed))
        };
        add(
            "takes a comparable time on small or sparse LPs",
            &format!("within {COMPARABLE} times, either way"),
            times(false, &[Role::Printed, Role::SparseStandIn], Allowed::within(COMPARABLE)),
        );
        add(
            "is markedly faster on dense LPs",
            &format!("at most {REDUCED}"),
            times(true, &[Role::DenseStandIn], Allowed::at_most(REDUCED)),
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
