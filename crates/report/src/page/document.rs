//! A report as a document: what it says, apart from how HTML or Markdown shows it.

use crate::plot::Picture;
use crate::table::Table;
use crate::text;

pub struct Page {
    pub title: String,
    /// One line under the title.
    pub subtitle: String,
    /// What a reader must know to weigh the finding.
    pub notices: Vec<String>,
    /// The conclusion, and then paragraphs that qualify it.
    pub finding: Vec<String>,
    pub sections: Vec<Section>,
}

/// A section without blocks is left out.
pub struct Section {
    pub title: &'static str,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Paragraph(String),
    Table(Table),
    /// A table that is also written to `<stem>.csv`, `.md` and `.tex`. The CSV holds `data`, if
    /// given.
    Export {
        stem: &'static str,
        table: Table,
        data: Option<Table>,
    },
    /// A table that stays closed until the reader opens it.
    Folded {
        title: String,
        table: Table,
    },
    /// Plots, side by side where there is room.
    Figures(Vec<Figure>),
    /// Terms with their meanings or values.
    Facts(Vec<(&'static str, String)>),
}

impl Block {
    /// A block of the figures that there are, unless there are none.
    pub fn figures(figures: impl IntoIterator<Item = Option<Figure>>) -> Vec<Block> {
        let figures: Vec<Figure> = figures.into_iter().flatten().collect();
        if figures.is_empty() { Vec::new() } else { vec![Block::Figures(figures)] }
    }
}

/// A plot, written to `<stem>.svg` and `.png`.
pub struct Figure {
    pub(super) stem: &'static str,
    pub(super) title: String,
    pub(super) caption: String,
    pub(super) picture: Picture,
}

impl Figure {
    pub fn new(stem: &'static str, title: &str, caption: &str, picture: Picture) -> Self {
        let mut caption = text::plain(caption);
        caption.extend(picture.omission.iter().map(|sentence| format!(" {sentence}")));
        Figure { stem, title: text::plain(title), caption, picture }
    }

    /// The same plot under another file name, for a page that has two of its kind.
    pub fn renamed(self, stem: &'static str) -> Self {
        Figure { stem, ..self }
    }
}

impl Page {
    pub(super) fn filled_sections(&self) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(|section| !section.blocks.is_empty())
    }
}
