//! Tables as HTML, with the classes that the page's style sheet and script know.

use maud::{Markup, html};

use super::columns::{Cell, Column, Table, Tone};

/// A heading over more columns than this stands at their left, where it stays in view.
const WIDEST_CENTRED: usize = 8;

impl Table {
    pub fn to_html(&self) -> Markup {
        let groups = self.groups();
        html! {
            table {
                thead {
                    @if !groups.is_empty() { (group_row(&groups)) }
                    tr { @for column in &self.columns { (heading(column)) } }
                }
                tbody {
                    @for row in &self.rows {
                        @let cells = row.iter().zip(&self.columns);
                        "\n" tr { @for (cell, column) in cells { (data(cell, column)) } }
                    }
                }
            }
        }
    }
}

fn group_row(groups: &[(&str, usize)]) -> Markup {
    html! {
        tr.groups {
            @for (index, &(name, width)) in groups.iter().enumerate() {
                th.edge[index > 0].text[width > WIDEST_CENTRED] colspan=(width) { (name) }
            }
        }
    }
}

fn heading(column: &Column) -> Markup {
    let kind = if column.numeric { "number" } else { "text" };
    html! { th scope="col" .(kind).edge[column.starts_group] { button { (column.name) } } }
}

fn data(cell: &Cell, column: &Column) -> Markup {
    let tone = match cell.tone {
        Tone::Plain => None,
        Tone::Blank => Some("blank"),
        Tone::Best => Some("best"),
        Tone::Failure => Some("failure"),
        Tone::Aside => Some("aside"),
        Tone::Prose => Some("prose"),
    };
    let shade = (cell.shade != 0).then(|| format!("shade{}", cell.shade));
    let layout = [(!column.numeric).then_some("text"), column.starts_group.then_some("edge")];
    let classes =
        Vec::from_iter([layout, [tone, shade.as_deref()]].into_iter().flatten().flatten());
    let class = (!classes.is_empty()).then(|| classes.join(" "));
    let value = cell.value.as_ref().filter(|value| **value != cell.text);
    html! { td class=[class] data-value=[value] title=[&cell.hint] { (cell.text) } }
}
