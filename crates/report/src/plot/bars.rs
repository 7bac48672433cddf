//! Horizontal bars, each cut into shares of a whole.

use super::canvas::{Canvas, Rect, Text};
use super::legend::{Key, Legend};
use super::style::{INK, Style, WHITE};
use crate::text;

const SIZE: f64 = 13.5;
const BAR: f64 = 22.0;
const ROW: f64 = 28.0;

pub struct StackedBars {
    /// The parts, from left to right.
    pub parts: Vec<(String, Style)>,
    /// Headings, each over some bars.
    pub groups: Vec<(String, Vec<Bar>)>,
}

/// A name, and the share of each part.
pub type Bar = (String, Vec<f64>);

impl StackedBars {
    pub fn draw(&self) -> Canvas {
        let name = |name: &str| text::shortened(&text::plain(name), 26);
        let bars = || self.groups.iter().flat_map(|(_, bars)| bars);
        let left =
            12.0 + bars().map(|bar| Text::new(&name(&bar.0), SIZE).width()).fold(0.0, f64::max);
        let width = Canvas::COLUMN - left - 4.0;
        let keys: Vec<Key> =
            self.parts.iter().map(|(part, style)| Key::patch(part, *style)).collect();
        let legend = Legend::new(&keys, width);

        let mut top = legend.height() + 4.0;
        let rows = self.groups.len() + bars().count();
        let mut canvas = Canvas::new(Canvas::COLUMN, top + ROW * rows as f64);
        legend.draw(&mut canvas, (left - 5.0, 4.0));
        for (heading, bars) in &self.groups {
            canvas.text((left, top + 0.6 * ROW), Text::new(heading, SIZE).within(width));
            top += ROW;
            for (bar, shares) in bars {
                canvas
                    .text((left - 8.0, top + BAR / 2.0), Text::new(&name(bar), SIZE).anchored(1.0));
                self.draw_bar(&mut canvas, Rect::new((left, top), width, BAR), shares);
                top += ROW;
            }
        }
        canvas
    }

    fn draw_bar(&self, canvas: &mut Canvas, bar: Rect, shares: &[f64]) {
        const SEAM: f64 = 0.8;
        let mut left = bar.left;
        for ((_, Style { colour, .. }), &share) in self.parts.iter().zip(shares) {
            let width = share * bar.width();
            if width > SEAM {
                let part = Rect::new((left, bar.top), width - SEAM, bar.height());
                canvas.fill(part, *colour);
                let brightness = 0.3 * f64::from(colour.0)
                    + 0.6 * f64::from(colour.1)
                    + 0.1 * f64::from(colour.2);
                let percent = text::percent(share);
                let label = Text::new(&percent, 12.0).coloured(if brightness < 135.0 {
                    WHITE
                } else {
                    INK
                });
                if label.width() + 4.0 < width {
                    canvas.text(part.centre(), label.anchored(0.5));
                }
            }
            left += width;
        }
    }
}
