//! The page as one HTML file, with its plots, style and script inside it.

use minijinja::value::{Serde, Value};
use minijinja::{Environment, context};

use super::{Block, Figure, Page};
use crate::table::Table;
use crate::text;

pub const FILE: &str = "index.html";

/// How the template starts its list of the files that were written with the page.
const FILE_LIST: &str = "<meta name=\"lpbench-files\" content=\"";

pub fn render(page: &Page, files: &[&str]) -> Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    // The name's ending turns on HTML escaping.
    environment.add_template(FILE, include_str!("page.html"))?;
    let lines = |lines: &[String]| lines.iter().map(|line| text::plain(line)).collect::<Value>();
    let sections = page.filled_sections().map(|section| {
        context! {
            title => section.title,
            id => section.title.to_lowercase().replace(' ', "-"),
            blocks => section.blocks.iter().map(block).collect::<Value>(),
        }
    });
    environment.get_template(FILE)?.render(context! {
        title => text::plain(&page.title),
        subtitle => text::plain(&page.subtitle),
        notices => lines(&page.notices),
        finding => lines(&page.finding),
        sections => sections.collect::<Value>(),
        files => files.join(" "),
        style => Value::from_safe_string(include_str!("page.css").to_owned()),
        script => Value::from_safe_string(include_str!("page.js").to_owned()),
    })
}

pub fn is_report(html: &str) -> bool {
    html.contains(FILE_LIST)
}

/// The files that a rendered page lists as its own. Only plain names of a report's kinds are
/// believed.
pub fn listed_files(html: &str) -> impl Iterator<Item = &str> {
    let list = html.split_once(FILE_LIST).and_then(|(_, rest)| rest.split_once('"'));
    list.unwrap_or_default().0.split(' ').filter(|file| {
        file.split_once('.').is_some_and(|(stem, kind)| {
            stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
                && ["svg", "png", "csv", "md", "tex"].contains(&kind)
        })
    })
}

fn block(block: &Block) -> Value {
    match block {
        Block::Paragraph(paragraph) => context! { paragraph => text::plain(paragraph) },
        Block::Table(plain) => context! { table => table(plain) },
        Block::Export { stem, table: shown, .. } => {
            context! { table => table(shown), stem => *stem }
        }
        Block::Folded { title, table: folded } => {
            context! { table => table(folded), folded => text::plain(title) }
        }
        Block::Figures(figures) => {
            context! { figures => figures.iter().map(figure).collect::<Value>() }
        }
        Block::Facts(facts) => {
            let fact = |(term, fact): &(&str, String)| {
                context! { term => *term, text => text::plain(fact) }
            };
            context! { facts => facts.iter().map(fact).collect::<Value>() }
        }
    }
}

fn table(table: &Table) -> Value {
    context! { groups => Value::from(Serde(table.groups())), body => Value::from(Serde(table)) }
}

fn figure(figure: &Figure) -> Value {
    context! {
        stem => figure.stem,
        title => figure.title.as_str(),
        caption => figure.caption.as_str(),
        wide => figure.picture.is_wide,
        svg => Value::from_safe_string(figure.picture.svg.replacen(" xmlns=\"http://www.w3.org/2000/svg\"", "", 1)),
    }
}
