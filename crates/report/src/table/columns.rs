//! Tables, their columns and their cells.

use crate::text;

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Vec<Cell>>,
}

impl Table {
    /// Adds a column on the right. All columns have the same length.
    pub fn push(&mut self, column: Column, cells: impl IntoIterator<Item = Cell>) {
        self.add(column, &mut cells.into_iter(), true);
    }

    /// Adds a column unless it would be blank from top to bottom.
    pub fn push_unless_blank(&mut self, column: Column, cells: impl IntoIterator<Item = Cell>) {
        self.add(column, &mut cells.into_iter(), false);
    }

    /// Not generic, so that it is compiled once and not for each of a hundred callers.
    fn add(&mut self, column: Column, cells: &mut dyn Iterator<Item = Cell>, keep_blank: bool) {
        let cells: Vec<Cell> = cells.collect();
        if !keep_blank && cells.iter().all(Cell::is_blank) {
            return;
        }
        if self.columns.is_empty() {
            self.rows.resize(cells.len(), Vec::new());
        }
        assert_eq!(cells.len(), self.rows.len(), "the length of column {:?}", column.name);
        let starts_group = self.columns.last().is_some_and(|last| last.group != column.group);
        self.columns.push(Column { starts_group, ..column });
        self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The headings over runs of columns, with their widths; empty if no column has one.
    pub fn groups(&self) -> Vec<(&str, usize)> {
        if self.columns.iter().all(|column| column.group.is_empty()) {
            return Vec::new();
        }
        let runs = self.columns.chunk_by(|a, b| a.group == b.group);
        runs.map(|run| (run[0].group.as_str(), run.len())).collect()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Column {
    pub(super) name: String,
    pub(super) group: String,
    pub(super) numeric: bool,
    pub(super) starts_group: bool,
    pub(super) key: Option<String>,
}

impl Column {
    pub fn text(name: &str) -> Self {
        Column { name: text::plain(name), ..Column::default() }
    }

    pub fn number(name: &str) -> Self {
        Column { numeric: true, ..Column::text(name) }
    }

    /// Puts the column under a heading that it shares with its neighbours.
    pub fn under(self, group: &str) -> Self {
        Column { group: text::plain(group), ..self }
    }

    /// Names the column in CSV, which holds values rather than texts. The default is the name in
    /// lower case.
    pub fn key(self, key: &str) -> Self {
        Column { key: Some(text::plain(key)), ..self }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tone {
    #[default]
    Plain,
    /// There is nothing to show.
    Blank,
    /// The best of its row or column.
    Best,
    Failure,
    /// Not a measurement of a real solver.
    Aside,
    /// Running text, which may wrap.
    Prose,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub(super) text: String,
    /// The exact number, by which the page sorts and which CSV holds.
    pub(super) value: Option<String>,
    pub(super) tone: Tone,
    /// Shown on the page when the pointer rests on the cell.
    pub(super) hint: Option<String>,
    /// A background from −4 (blue) to 4 (orange).
    pub(super) shade: i8,
}

impl Cell {
    pub fn text(text: &str) -> Self {
        Cell { text: text::plain(text), ..Cell::default() }
    }

    pub fn blank() -> Self {
        Cell::text("–").tone(Tone::Blank)
    }

    /// A number as `show` writes it, or a blank.
    pub fn number(value: Option<f64>, show: impl Fn(f64) -> String) -> Self {
        let Some(value) = value.filter(|value| value.is_finite()) else {
            return Cell::blank();
        };
        let is_moderate = value == 0.0 || (1e-6..1e16).contains(&value.abs());
        let exact = if is_moderate { format!("{value}") } else { format!("{value:e}") };
        Cell { text: show(value), value: Some(exact), ..Cell::default() }
    }

    pub fn count(count: usize) -> Self {
        Cell::number(Some(count as f64), |count| text::fixed(count, 0))
    }

    /// A ratio of times, shaded by its distance from 1.
    pub fn ratio(ratio: Option<f64>) -> Self {
        const SHADE_FROM: [f64; 4] = [1.1, 1.5, 3.0, 10.0];
        let shade = ratio.map_or(0, |ratio| {
            let steps =
                SHADE_FROM.iter().filter(|from| ratio.max(1.0 / ratio) >= **from).count() as i8;
            if ratio < 1.0 { -steps } else { steps }
        });
        Cell { shade, ..Cell::number(ratio, text::decimal) }
    }

    pub fn is_blank(&self) -> bool {
        self.tone == Tone::Blank
    }

    pub fn tone(self, tone: Tone) -> Self {
        Cell { tone, ..self }
    }

    /// Changes the tone of a cell that is not blank, if `condition` holds.
    pub fn tone_if(self, condition: bool, tone: Tone) -> Self {
        if condition && !self.is_blank() { self.tone(tone) } else { self }
    }

    pub fn hint(self, hint: &str) -> Self {
        Cell { hint: Some(text::plain(hint)), ..self }
    }
}
