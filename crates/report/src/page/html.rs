//! The page as one HTML file, with its plots, style and script inside it.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::document::{Block, Figure, Page, Section};
use crate::table::Table;
use crate::text::plain;

pub const FILE: &str = "index.html";

/// How a page starts its list of the files that were written with it.
const FILE_LIST: &str = "<meta name=\"lpbench-files\" content=\"";

pub fn render(page: &Page, files: &[&str]) -> String {
    let markup = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="lpbench-files" content=(files.join(" "));
                link rel="icon" href="data:,";
                title { (plain(&page.title)) }
                style { "\n" (PreEscaped(include_str!("page.css"))) }
                script { "\n" (PreEscaped(include_str!("page.js"))) }
            }
            body {
                (header(page))
                main {
                    @for section in page.filled_sections() {
                        section id=(id(section)) {
                            h2 { (section.title) }
                            @for item in &section.blocks { "\n" (block(item)) }
                        }
                    }
                }
            }
        }
    };
    markup.into_string() + "\n"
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

fn id(section: &Section) -> String {
    section.title.to_lowercase().replace(' ', "-")
}

fn header(page: &Page) -> Markup {
    html! {
        header {
            h1 { (plain(&page.title)) }
            p.subtitle { (plain(&page.subtitle)) }
            @if let Some(conclusion) = page.finding.first() { p.finding { (plain(conclusion)) } }
            @for notice in &page.notices { p.notice { (plain(notice)) } }
            @for paragraph in page.finding.iter().skip(1) { p { (plain(paragraph)) } }
            nav {
                @for section in page.filled_sections() {
                    a href={ "#" (id(section)) } { (section.title) } " "
                }
            }
        }
    }
}

fn block(block: &Block) -> Markup {
    match block {
        Block::Paragraph(paragraph) => html! { p { (plain(paragraph)) } },
        Block::Table(shown) => table(shown, None),
        Block::Export { stem, table: shown, .. } => table(shown, Some(stem)),
        Block::Folded { title, table: folded } => {
            html! { details { summary { (plain(title)) } (table(folded, None)) } }
        }
        Block::Figures(all) => html! { div.figures { @for one in all { (figure(one)) } } },
        Block::Facts(facts) => {
            html! { dl { @for (term, fact) in facts { "\n" dt { (term) } dd { (plain(fact)) } } } }
        }
    }
}

fn table(table: &Table, stem: Option<&str>) -> Markup {
    let kinds = [("csv", "CSV"), ("md", "Markdown"), ("tex", "LaTeX")];
    html! {
        div.table {
            div.scroll { (table.to_html()) }
            @if let Some(stem) = stem { p.files { (links(stem, &kinds)) } }
        }
    }
}

fn figure(Figure { stem, title, caption, picture }: &Figure) -> Markup {
    // HTML needs no namespace, and so the page names no address at all.
    let svg = picture.svg.replacen(" xmlns=\"http://www.w3.org/2000/svg\"", "", 1);
    html! {
        figure.wide[picture.is_wide] {
            h3 { (title) }
            div role="img" aria-label=(title) { (PreEscaped(svg)) }
            figcaption { (caption) " " (links(stem, &[("svg", "SVG"), ("png", "PNG")])) }
        }
    }
}

fn links(stem: &str, kinds: &[(&str, &str)]) -> Markup {
    html! {
        @for (index, (ending, name)) in kinds.iter().enumerate() {
            @if index > 0 { " · " }
            a href={ (stem) "." (ending) } { (name) }
        }
    }
}
