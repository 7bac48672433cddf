//! Tables as CSV, Markdown, LaTeX and terminal text.

use super::columns::{Cell, Column, Table, Tone};

impl Table {
    /// Exact values under one line of keys.
    pub fn to_csv(&self) -> Result<Vec<u8>, csv::Error> {
        let key = |column: &Column| {
            csv_text(&column.key.clone().unwrap_or_else(|| column.name.to_lowercase()))
        };
        let field = |cell: &Cell| match (&cell.value, cell.tone) {
            (Some(value), _) => value.clone(),
            (None, Tone::Blank) => String::new(),
            (None, _) => csv_text(&cell.text),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(self.columns.iter().map(key))?;
        for row in &self.rows {
            writer.write_record(row.iter().map(field))?;
        }
        writer.into_inner().map_err(|error| error.into_error().into())
    }

    pub fn to_markdown(&self) -> String {
        let line = |fields: Vec<String>| format!("| {} |\n", fields.join(" | "));
        let heading = |column: &Column| match column.group.as_str() {
            "" => markdown_text(&column.name),
            group => markdown_text(&format!("{group}: {}", column.name)),
        };
        let alignment = |column: &Column| String::from(if column.numeric { "--:" } else { ":--" });
        let field = |cell: &Cell| match (markdown_text(cell.text.trim()), cell.tone) {
            (text, Tone::Best) => format!("**{text}**"),
            (text, Tone::Failure | Tone::Aside) => format!("*{text}*"),
            (text, _) => text,
        };
        let mut markdown = line(self.columns.iter().map(heading).collect());
        markdown += &line(self.columns.iter().map(alignment).collect());
        markdown.extend(self.rows.iter().map(|row| line(row.iter().map(field).collect())));
        markdown
    }

    /// A `longtable` with `booktabs` rules, to be `\input`.
    pub fn to_latex(&self) -> String {
        let line = |fields: Vec<String>| format!("{} \\\\\n", fields.join(" & "));
        let field = |cell: &Cell| match (latex_text(&cell.text), cell.tone) {
            (text, Tone::Best) => format!("\\textbf{{{text}}}"),
            (text, Tone::Failure | Tone::Aside) => format!("\\textit{{{text}}}"),
            (text, _) => text,
        };
        let alignments: String =
            self.columns.iter().map(|column| if column.numeric { 'r' } else { 'l' }).collect();
        let mut latex = String::from(
            "% Needs \\usepackage{booktabs,longtable} and \\usepackage[T1]{fontenc}.\n",
        );
        latex += "\\begingroup\\footnotesize\\setlength{\\tabcolsep}{3pt}\n";
        latex += &format!("\\begin{{longtable}}{{{alignments}}}\n\\toprule\n");

        let (mut headings, mut rules, mut first) = (Vec::new(), String::new(), 1);
        for (group, width) in self.groups() {
            headings.push(format!("\\multicolumn{{{width}}}{{c}}{{{}}}", latex_text(group)));
            if !group.is_empty() {
                rules += &format!("\\cmidrule(lr){{{first}-{}}}", first + width - 1);
            }
            first += width;
        }
        if !headings.is_empty() {
            latex += &format!("{}{rules}\n", line(headings));
        }
        latex += &line(self.columns.iter().map(|column| latex_text(&column.name)).collect());
        latex += "\\midrule\n\\endhead\n\\bottomrule\n\\endfoot\n";
        latex.extend(self.rows.iter().map(|row| line(row.iter().map(field).collect())));
        latex + "\\end{longtable}\n\\endgroup\n"
    }

    /// Columns aligned with spaces.
    pub fn to_terminal(&self) -> String {
        const GAP: &str = "  ";
        let length = |text: &str| text.chars().count();
        let mut widths: Vec<usize> =
            self.columns.iter().map(|column| length(&column.name)).collect();
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = length(&cell.text).max(*width);
            }
        }

        let (mut headings, mut first) = (Vec::new(), 0);
        for (group, count) in self.groups() {
            let span = widths[first..first + count].iter().sum::<usize>() + GAP.len() * (count - 1);
            widths[first] += length(group).saturating_sub(span);
            headings.push(match group {
                "" => " ".repeat(span),
                _ if length(group) + 4 > span => format!("{group:^span$}"),
                _ => format!("{:-^span$}", format!(" {group} ")),
            });
            first += count;
        }

        let line = |texts: Vec<&str>| {
            let padded =
                texts.iter().zip(&widths).zip(&self.columns).map(|((text, &width), column)| {
                    let padding = " ".repeat(width - length(text));
                    if column.numeric { padding + text } else { format!("{text}{padding}") }
                });
            padded.collect::<Vec<_>>().join(GAP)
        };
        let mut lines = Vec::from_iter((!headings.is_empty()).then(|| headings.join(GAP)));
        lines.push(line(self.columns.iter().map(|column| column.name.as_str()).collect()));
        lines
            .extend(self.rows.iter().map(|row| line(row.iter().map(|cell| &*cell.text).collect())));
        lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }
}

/// A leading apostrophe keeps a spreadsheet from running the text as a formula.
fn csv_text(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

/// Escapes one line of text, for a cell or a paragraph.
pub fn markdown_text(text: &str) -> String {
    // "- a" and "1. a" would start a list.
    let digits = text.len() - text.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let starts_list = ["- ", "+ ", ". ", ") "].iter().any(|mark| text[digits..].starts_with(mark));
    let mut escaped = String::new();
    for (position, c) in text.char_indices() {
        let starts_link = text[position..].starts_with("://");
        if "\\`*_[]<>|&~#$@".contains(c) || starts_link || (starts_list && position == digits) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

fn latex_text(text: &str) -> String {
    let mut escaped = String::new();
    let mut previous = None;
    for c in text.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            // At the start of a row, these would be read as arguments of the line break before it.
            '[' | ']' | '*' => escaped.extend(['{', c, '}']),
            // Doubled, these would be joined into one character.
            '-' | ',' | '\'' if previous == Some(c) => escaped.extend(['{', '}', c]),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '`' => escaped += "\\textasciigrave{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '–' => escaped += "--",
            '−' => escaped += "$-$",
            'µ' => escaped += "$\\mu$",
            _ => escaped.push(c),
        }
        previous = Some(c);
    }
    escaped
}
