//! Horizontal bars, each cut into shares of a whole.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::backend::{Area, Drawn, Picture};
use super::legend::{Key, Legend};
use super::style::{COLUMN, Colour, INK, MOST_SHOWN, Style};
use super::typeface::{self, font};
use crate::text;

const NAME_EM: f64 = 58.0;
const SHARE_EM: f64 = 52.0;
const WIDEST_NAME: i32 = 900;
const ROW: i32 = 140;
const BAR: i32 = 110;
const SEAM: i32 = 4;

/// A name, and the share of each part.
pub type Bar = (String, Vec<f64>);

/// Groups of bars, each under its heading, with their parts from left to right.
pub fn stacked_bars(parts: &[(String, Style)], groups: &[(&str, Vec<Bar>)]) -> Picture {
    let mut rows = Vec::new();
    for (heading, bars) in groups {
        let shown = bars.iter().take(MOST_SHOWN);
        rows.push((heading.to_string(), None));
        rows.extend(shown.map(|bar| (typeface::cut(&bar.0, NAME_EM, WIDEST_NAME), Some(&bar.1))));
    }
    let names = rows.iter().filter(|(_, shares)| shares.is_some());
    let left = 60 + names.map(|(name, _)| typeface::width(name, NAME_EM)).max().unwrap_or(0);
    let keys = Vec::from_iter(parts.iter().map(|(part, style)| Key::patch(part, *style)));
    let legend = Legend::new(&keys, COLUMN - left);
    let picture = Picture::new(COLUMN, legend.height() + ROW * rows.len() as i32, &|root| {
        legend.draw(root, left - 22)?;
        let areas = root.margin(legend.height(), 0, left, 20).split_evenly((rows.len(), 1));
        rows.iter().zip(areas).try_for_each(|((name, shares), row)| match shares {
            None => row.draw_text(name, &font(NAME_EM, HPos::Left), (0, 3 * ROW / 5)),
            Some(shares) => draw_bar(&row.margin(0, ROW - BAR, 0, 0), name, parts, shares),
        })
    });
    picture.showing_first_of(groups.iter().map(|(_, bars)| bars.len()).max().unwrap_or(0))
}

fn draw_bar(bar: &Area, name: &str, parts: &[(String, Style)], shares: &[f64]) -> Drawn {
    bar.draw_text(name, &font(NAME_EM, HPos::Right), (-40, BAR / 2))?;
    let mut rest = bar.clone();
    for ((_, Style { colour, .. }), &share) in parts.iter().zip(shares) {
        let width = (share.clamp(0.0, 1.0) * f64::from(bar.dim_in_pixel().0)).round() as i32;
        let percent = text::percent(share);
        if width > SEAM {
            rest.draw(&Rectangle::new([(0, 0), (width - SEAM, BAR)], colour.filled()))?;
        }
        if typeface::width(&percent, SHARE_EM) + 20 < width {
            let font = font(SHARE_EM, HPos::Center).color(ink_on(*colour));
            rest.draw_text(&percent, &font, (width / 2, BAR / 2))?;
        }
        rest = rest.margin(0, 0, width, 0);
    }
    Ok(())
}

fn ink_on(RGBColor(red, green, blue): Colour) -> &'static Colour {
    let brightness = 0.3 * f64::from(red) + 0.6 * f64::from(green) + 0.1 * f64::from(blue);
    if brightness < 135.0 { &WHITE } else { &INK }
}
