//! Shapes and text on a plotters bitmap.
//!
//! plotters does not smooth the edges of polygons, so the bitmap is drawn at twice the final size
//! and averaged down. Glyphs are placed here because plotters drops their side bearings.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};
use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, ScaleFont};
use plotters::prelude::{BitMapBackend, Color, DrawingBackend};

use super::encode;
use super::style::{Colour, INK, Marker, Stroke, Style, WHITE};

/// Pixels of the bitmap to a point. The PNG has half as many.
const SCALE: f64 = 5.0;
const IN_MEMORY: &str = "drawing into memory cannot fail";

static FONT: LazyLock<FontRef<'static>> = LazyLock::new(|| {
    FontRef::try_from_slice(dejavu::sans::regular()).expect("the embedded font is valid")
});

pub type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn new((left, top): Point, width: f64, height: f64) -> Self {
        Rect { left, top, right: left + width, bottom: top + height }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Point {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub fn grown(self, by: f64) -> Self {
        Rect::new(
            (self.left - by, self.top - by),
            self.width() + 2.0 * by,
            self.height() + 2.0 * by,
        )
    }

    pub fn contains(self, (x, y): Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    pub fn overlaps(self, other: Rect) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }
}

/// One line of text, anchored half way up.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    pub text: &'a str,
    pub size: f64,
    pub colour: Colour,
    /// The anchor's place along the line: 0 at its start, 1 at its end.
    pub anchor: f64,
    /// Whether it reads from bottom to top.
    pub upright: bool,
}

impl<'a> Text<'a> {
    pub fn new(text: &'a str, size: f64) -> Self {
        Text { text, size, colour: INK, anchor: 0.0, upright: false }
    }

    pub fn anchored(self, anchor: f64) -> Self {
        Text { anchor, ..self }
    }

    pub fn coloured(self, colour: Colour) -> Self {
        Text { colour, ..self }
    }

    pub fn width(self) -> f64 {
        let font = FONT.as_scaled(self.size as f32);
        self.text.chars().map(|c| f64::from(font.h_advance(font.glyph_id(c)))).sum()
    }

    /// Made smaller, if need be, to fit.
    pub fn within(self, width: f64) -> Self {
        Text { size: self.size * (width / self.width()).min(1.0), ..self }
    }
}

pub struct Canvas {
    rgb: Vec<u8>,
    pixels: (u32, u32),
}

impl Canvas {
    /// The width of a figure that takes one column of the page, or of a paper.
    pub const COLUMN: f64 = 560.0;
    /// The width of a figure that takes two.
    pub const WIDE: f64 = 960.0;

    pub fn new(width: f64, height: f64) -> Self {
        let even = |length: f64| 2 * (length * SCALE / 2.0).ceil() as u32;
        let pixels = (even(width), even(height));
        Canvas { rgb: vec![u8::MAX; 3 * pixels.0 as usize * pixels.1 as usize], pixels }
    }

    pub fn is_wide(&self) -> bool {
        f64::from(self.pixels.0) > (Canvas::COLUMN + 1.0) * SCALE
    }

    pub fn into_png(self) -> Vec<u8> {
        encode::halved_png(&self.rgb, self.pixels)
    }

    fn bitmap(&mut self) -> BitMapBackend<'_> {
        BitMapBackend::with_buffer(&mut self.rgb, self.pixels)
    }

    pub fn fill(&mut self, rect: Rect, colour: Colour) {
        let (from, to) = (pixel((rect.left, rect.top)), pixel((rect.right, rect.bottom)));
        self.bitmap().draw_rect(from, to, &colour, true).expect(IN_MEMORY);
    }

    pub fn polygon(&mut self, corners: impl IntoIterator<Item = Point>, colour: Colour) {
        self.bitmap().fill_polygon(corners.into_iter().map(pixel), &colour).expect(IN_MEMORY);
    }

    pub fn line(&mut self, path: &[Point], stroke: Stroke) {
        const DASH: f64 = 4.0;
        for ends in path.windows(2) {
            if !stroke.dashed {
                self.segment(ends[0], ends[1], stroke);
                continue;
            }
            let dashes = (distance(ends[0], ends[1]) / (2.0 * DASH)).ceil();
            for dash in 0..dashes as usize {
                let along = |part: f64| between(ends[0], ends[1], (dash as f64 + part) / dashes);
                self.segment(along(0.0), along(0.45), stroke);
            }
        }
    }

    /// A rectangle that reaches half its width past each end, which closes the corners of a path.
    fn segment(&mut self, from: Point, to: Point, stroke: Stroke) {
        let half = stroke.width / 2.0;
        if from.0 == to.0 || from.1 == to.1 {
            // On whole pixels of the PNG, all lines of one width look alike.
            let snapped = |length: f64| 2.0 * (length * SCALE / 2.0).round() / SCALE;
            let corner = (snapped(from.0.min(to.0) - half), snapped(from.1.min(to.1) - half));
            let side = |length: f64| snapped(length.abs() + stroke.width);
            return self
                .fill(Rect::new(corner, side(to.0 - from.0), side(to.1 - from.1)), stroke.colour);
        }
        let scale = half / distance(from, to);
        let (dx, dy) = ((to.0 - from.0) * scale, (to.1 - from.1) * scale);
        let (from, to) = ((from.0 - dx, from.1 - dy), (to.0 + dx, to.1 + dy));
        let side = |(x, y): Point, sign: f64| (x - sign * dy, y + sign * dx);
        self.polygon(
            [side(from, 1.0), side(to, 1.0), side(to, -1.0), side(from, -1.0)],
            stroke.colour,
        );
    }

    /// A marker of about the area of a circle of `radius`, with a white edge that parts it from
    /// others.
    pub fn marker(&mut self, (x, y): Point, style: Style, radius: f64) {
        let (corners, reach, turn) = match style.marker {
            Marker::Circle => (20, 1.0, 0.0),
            Marker::Triangle => (3, 1.4, 0.0),
            Marker::InvertedTriangle => (3, 1.4, PI),
            Marker::Square => (4, 1.2, FRAC_PI_4),
            Marker::Diamond => (4, 1.25, 0.0),
            Marker::Pentagon => (5, 1.15, 0.0),
            Marker::Star => (10, 1.55, 0.0),
            Marker::Cross => {
                let stroke = Stroke::solid(style.colour, 0.35 * radius);
                self.segment((x - radius, y - radius), (x + radius, y + radius), stroke);
                return self.segment((x - radius, y + radius), (x + radius, y - radius), stroke);
            }
        };
        for (radius, colour) in [(1.17 * radius, WHITE), (radius, style.colour)] {
            let corner = |index: i32| {
                let angle = turn - FRAC_PI_2 + TAU * f64::from(index) / f64::from(corners);
                let is_notch = style.marker == Marker::Star && index % 2 == 1;
                let length = radius * reach * if is_notch { 0.45 } else { 1.0 };
                (x + length * angle.cos(), y + length * angle.sin())
            };
            self.polygon((0..corners).map(corner), colour);
        }
    }

    pub fn text(&mut self, at: Point, text: Text) {
        /// How far the baseline lies below the middle of a digit, as a share of the size.
        const BASELINE: f64 = 0.31;
        let (x, y) = pixel(at);
        let font = FONT.as_scaled((text.size * SCALE) as f32);
        let start = -text.anchor * text.width() * SCALE;
        let mut pen = ab_glyph::point(start as f32, (BASELINE * text.size * SCALE).round() as f32);
        let mut bitmap = self.bitmap();
        for c in text.text.chars() {
            let glyph = font.glyph_id(c).with_scale_and_position(font.scale, pen);
            pen.x += font.h_advance(glyph.id);
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            outline.draw(|right, down, coverage| {
                let (right, down) = (corner.x as i32 + right as i32, corner.y as i32 + down as i32);
                let pixel =
                    if text.upright { (x + down, y - right) } else { (x + right, y + down) };
                if coverage > 0.01 {
                    let colour = text.colour.mix(f64::from(coverage.min(1.0))).to_backend_color();
                    bitmap.draw_pixel(pixel, colour).expect(IN_MEMORY);
                }
            });
        }
    }
}

fn pixel((x, y): Point) -> (i32, i32) {
    ((x * SCALE).round() as i32, (y * SCALE).round() as i32)
}

pub fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

pub fn between(from: Point, to: Point, share: f64) -> Point {
    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
}
