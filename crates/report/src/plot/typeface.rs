//! Text, measured and made to fit.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{IntoFont, TextStyle};

use super::style::INK;
use crate::text;

/// Text is measured in the first. The others are narrower, so it fits in them too.
const FAMILIES: &str = "DejaVu Sans, Helvetica, Arial, sans-serif";
/// What plotters calls the size of a font, in ems.
pub const SIZE_IN_EMS: f64 = 1.24;
/// The width in ems of a character that only the reader's fonts have, such as a Chinese one.
const FULL_WIDTH: f64 = 1.05;
/// Text shrinks to this share of its size before any of it is cut.
const LEAST_SHRUNK: f64 = 0.75;
const MOST_CHARACTERS: usize = 80;

pub static FONT: LazyLock<FontRef<'static>> = LazyLock::new(|| {
    FontRef::try_from_slice(dejavu::sans::regular()).expect("the embedded font is valid")
});

/// Text of `em` pixels, anchored half way up.
pub fn font(em: f64, anchor: HPos) -> TextStyle<'static> {
    (FAMILIES, em * SIZE_IN_EMS).into_font().color(&INK).pos(Pos::new(anchor, VPos::Center))
}

/// The width of a character in ems.
pub fn advance(c: char) -> f64 {
    match (FONT.glyph_id(c), FONT.units_per_em()) {
        (glyph, Some(em)) if glyph.0 != 0 => f64::from(FONT.h_advance_unscaled(glyph) / em),
        _ => FULL_WIDTH,
    }
}

pub fn width(text: &str, em: f64) -> i32 {
    (em * text.chars().map(advance).sum::<f64>()).ceil() as i32
}

/// A user's text as one line that XML can hold, without as much of its middle as does not fit.
pub fn cut(text: &str, em: f64, room: i32) -> String {
    let text = text::plain(&text::shortened(text, MOST_CHARACTERS));
    let text = text.replace(['\u{fffe}', '\u{ffff}'], " ");
    let mut shorter = (1..=MOST_CHARACTERS).rev().map(|most| text::shortened(&text, most));
    shorter.find(|text| width(text, em) <= room).unwrap_or_default()
}

/// A title, and a font in which it fits.
pub fn shrunk(text: &str, em: f64, room: i32, anchor: HPos) -> (String, TextStyle<'static>) {
    let text = cut(text, LEAST_SHRUNK * em, room);
    let share = (f64::from(room) / f64::from(width(&text, em))).min(1.0);
    (text, font((share * em).floor(), anchor))
}
