//! The page for readers of a repository, where HTML is shown as source.

use super::document::{Block, Page};
use crate::table::markdown_text;
use crate::text;

/// An exported table with more rows than this is linked to, not repeated.
const MOST_ROWS: usize = 30;

pub fn render(page: &Page) -> String {
    let mut parts = vec![format!("# {}", escaped(&page.title)), escaped(&page.subtitle)];
    parts.extend(page.notices.iter().map(|notice| format!("> {}", escaped(notice))));
    parts.extend(page.finding.iter().map(|paragraph| escaped(paragraph)));
    for section in page.filled_sections() {
        parts.push(format!("## {}", section.title));
        parts.extend(section.blocks.iter().filter_map(block));
    }
    parts.iter().map(|part| part.trim_end()).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn block(block: &Block) -> Option<String> {
    Some(match block {
        Block::Paragraph(paragraph) => escaped(paragraph),
        Block::Export { stem, table, .. } if table.row_count() > MOST_ROWS => {
            format!("The table is in [{stem}.md]({stem}.md).")
        }
        Block::Table(table) | Block::Export { table, .. } => table.to_markdown(),
        Block::Folded { .. } => return None,
        Block::Figures(figures) => {
            let figures = figures.iter().map(|figure| {
                let (title, caption) = (escaped(&figure.title), escaped(&figure.caption));
                format!("![{title}]({}.svg)\n\n**{title}.** {caption}\n\n", figure.stem)
            });
            figures.collect()
        }
        Block::Facts(facts) => {
            facts.iter().map(|(term, fact)| format!("- **{term}:** {}\n", escaped(fact))).collect()
        }
    })
}

fn escaped(line: &str) -> String {
    markdown_text(text::plain(line).trim())
}
