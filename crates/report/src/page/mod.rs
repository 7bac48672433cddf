//! A report as a document: what it says, apart from how HTML or Markdown shows it.

pub mod html;
mod markdown;

use std::fs;
use std::path::Path;

use crate::plot::Picture;
use crate::table::Table;
use crate::write_atomically;
use crate::{Error, ownership, text};

pub struct Page {
    pub title: String,
    /// One line under the title.
    pub subtitle: String,
    /// What a reader must know to judge the finding.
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

/// A plot, written to `<stem>.svg` and `.png`.
pub struct Figure {
    stem: &'static str,
    title: String,
    caption: String,
    picture: Picture,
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
    /// Writes `index.html`, `report.md`, and the files of the plots and exported tables.
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        let mut files = self.attachments()?;
        files.push(("report.md".to_owned(), markdown::render(self).into_bytes()));
        let names: Vec<&str> = files.iter().map(|(name, _)| name.as_str()).collect();
        let html = html::render(self, &names).map_err(|cause| Error::render(html::FILE, cause))?;

        // A plot of an earlier report would pass for part of this one. Each page lists its own
        // files, so that nothing else in the folder is ever removed.
        for earlier in ownership::earlier_files(folder, &names)? {
            if !names.contains(&earlier.as_str()) {
                let _already_gone = fs::remove_file(folder.join(earlier));
            }
        }
        // The page goes first, so that a write that breaks off leaves no file unlisted.
        write_atomically(&folder.join(html::FILE), html.as_bytes())?;
        files.iter().try_for_each(|(name, bytes)| write_atomically(&folder.join(name), bytes))
    }

    fn attachments(&self) -> Result<Vec<(String, Vec<u8>)>, Error> {
        let mut files = Vec::new();
        for block in self.sections.iter().flat_map(|section| &section.blocks) {
            match block {
                Block::Figures(figures) => {
                    for Figure { stem, picture, .. } in figures {
                        files.push((format!("{stem}.svg"), picture.svg.clone().into_bytes()));
                        files.push((format!("{stem}.png"), picture.png.clone()));
                    }
                }
                Block::Export { stem, table, data } => {
                    let name = format!("{stem}.csv");
                    let csv = data.as_ref().unwrap_or(table).to_csv();
                    let csv = csv.map_err(|cause| Error::render(&name, cause))?;
                    files.push((name, csv));
                    files.push((format!("{stem}.md"), table.to_markdown().into_bytes()));
                    files.push((format!("{stem}.tex"), table.to_latex().into_bytes()));
                }
                _ => {}
            }
        }
        Ok(files)
    }

    fn filled_sections(&self) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(|section| !section.blocks.is_empty())
    }
}
