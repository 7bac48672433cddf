//! Writing a page and all that goes with it into a folder.

use std::fs;
use std::path::Path;

use lpbench_results::{Error, write_atomically};

use super::document::{Block, Figure, Page};
use super::{html, markdown, ownership};

impl Page {
    /// Writes `index.html`, `report.md`, and the files of the plots and exported tables.
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        let mut files = self.attachments()?;
        files.push(("report.md".to_owned(), markdown::render(self).into_bytes()));
        let names: Vec<&str> = files.iter().map(|(name, _)| name.as_str()).collect();
        let html = html::render(self, &names);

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
}
