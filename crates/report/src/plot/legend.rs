//! The key to a plot's series. It stands above the plot, where it hides no data.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos};

use super::axis::Axis;
use super::backend::{Area, Drawn};
use super::marker::Symbol;
use super::style::{self, MOST_SHOWN, Marker, Style};
use super::typeface::{self, SIZE_IN_EMS};
use crate::text;

const EM: f64 = 60.0;
/// As plotters spaces the lines of its series labels.
const ROW_HEIGHT: i32 = (1.25 * SIZE_IN_EMS * EM) as i32;
const SYMBOL_WIDTH: i32 = 125;
const GAP: i32 = 70;
const TOP: i32 = 35;

#[derive(Clone, Debug)]
pub struct Key {
    name: String,
    style: Style,
    radius: i32,
    has_line: bool,
}

impl Key {
    pub fn marker(name: &str, style: Style) -> Self {
        Key { name: name.to_owned(), style, radius: 19, has_line: false }
    }

    pub fn line(name: &str, style: Style) -> Self {
        Key { has_line: true, ..Key::marker(name, style) }
    }

    pub fn patch(name: &str, style: Style) -> Self {
        Key { radius: 35, ..Key::marker(name, Style { marker: Marker::Square, ..style }) }
    }
}

/// Keys in as few rows as a width allows. plotters' series labels make each column.
pub struct Legend {
    keys: Vec<Key>,
    rows: usize,
}

impl Legend {
    pub fn new(all: &[Key], width: i32) -> Self {
        let cut = |key: &Key| typeface::cut(&key.name, EM, width - SYMBOL_WIDTH - GAP);
        let shown = all.iter().take(MOST_SHOWN);
        let mut keys: Vec<Key> = shown.map(|key| Key { name: cut(key), ..key.clone() }).collect();
        if all.len() > keys.len() {
            let name = format!("and {} more", text::count(all.len() - keys.len()));
            keys.push(Key::marker(&name, Style { colour: style::WHITE, marker: Marker::Circle }));
        }
        let fits = |&rows: &usize| keys.chunks(rows).map(column_width).sum::<i32>() <= width;
        Legend { rows: (1..keys.len()).find(fits).unwrap_or(keys.len()), keys }
    }

    pub fn height(&self) -> i32 {
        TOP + ROW_HEIGHT * self.rows as i32
    }

    pub fn draw(&self, area: &Area, mut left: i32) -> Drawn {
        let unit = || Axis::linear("", 0.0, 1.0, text::round);
        for column in self.keys.chunks(self.rows.max(1)) {
            let mut chart = ChartBuilder::on(area).build_cartesian_2d(unit(), unit())?;
            for &Key { ref name, style, radius, has_line } in column {
                let line = if has_line { vec![(5, 0), (100, 0)] } else { Vec::new() };
                let line = move || PathElement::new(line.clone(), style.colour.stroke_width(8));
                let symbol = move || Symbol { at: (52, 0), style, radius };
                let series = chart.draw_series(Vec::<Symbol<style::Point>>::new())?;
                series.label(name).legend(move |at| EmptyElement::at(at) + line() + symbol());
            }
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::Coordinate(left, TOP))
                .margin(0)
                .legend_area_size(SYMBOL_WIDTH)
                .label_font(typeface::font(EM, HPos::Left).pos(Pos::default()))
                .draw()?;
            left += column_width(column);
        }
        Ok(())
    }
}

fn column_width(keys: &[Key]) -> i32 {
    SYMBOL_WIDTH + GAP + keys.iter().map(|key| typeface::width(&key.name, EM)).max().unwrap_or(0)
}
