//! The key to a plot's series, in rows above it.

use super::canvas::{Canvas, Point, Rect, Text};
use super::style::{Stroke, Style};
use crate::text;

const SIZE: f64 = 14.0;
const ROW_HEIGHT: f64 = 19.0;
const SYMBOL_WIDTH: f64 = 22.0;
const GAP: f64 = 16.0;

#[derive(Clone, Debug)]
pub struct Key {
    name: String,
    style: Style,
    symbol: Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Symbol {
    Marker,
    Line,
    Patch,
}

impl Key {
    pub fn marker(name: &str, style: Style) -> Self {
        Key { name: text::shortened(&text::plain(name), 52), style, symbol: Symbol::Marker }
    }

    pub fn line(name: &str, style: Style) -> Self {
        Key { symbol: Symbol::Line, ..Key::marker(name, style) }
    }

    pub fn patch(name: &str, style: Style) -> Self {
        Key { symbol: Symbol::Patch, ..Key::marker(name, style) }
    }
}

/// Keys laid out in as few rows as a width allows.
pub struct Legend<'a> {
    places: Vec<(&'a Key, Point)>,
}

impl<'a> Legend<'a> {
    pub fn new(keys: &'a [Key], width: f64) -> Self {
        let (mut x, mut y) = (0.0, ROW_HEIGHT / 2.0);
        let place = |key: &'a Key| {
            let length = SYMBOL_WIDTH + 3.0 + Text::new(&key.name, SIZE).width();
            if x > 0.0 && x + length > width {
                (x, y) = (0.0, y + ROW_HEIGHT);
            }
            let place = (key, (x, y));
            x += length + GAP;
            place
        };
        Legend { places: keys.iter().map(place).collect() }
    }

    pub fn height(&self) -> f64 {
        self.places.last().map_or(0.0, |(_, (_, y))| y + ROW_HEIGHT / 2.0 + 4.0)
    }

    pub fn draw(&self, canvas: &mut Canvas, (left, top): Point) {
        for (key, (x, y)) in &self.places {
            let (x, y) = (left + x, top + y);
            let centre = (x + SYMBOL_WIDTH / 2.0, y);
            if key.symbol == Symbol::Line {
                canvas.line(
                    &[(x + 1.0, y), (x + SYMBOL_WIDTH - 2.0, y)],
                    Stroke::solid(key.style.colour, 1.6),
                );
            }
            match key.symbol {
                Symbol::Patch => {
                    canvas.fill(Rect::new(centre, 0.0, 0.0).grown(6.0), key.style.colour)
                }
                Symbol::Marker | Symbol::Line => canvas.marker(centre, key.style, 3.8),
            }
            canvas.text((x + SYMBOL_WIDTH + 3.0, y), Text::new(&key.name, SIZE));
        }
    }
}
