//! A plotters backend that draws on an SVG and a bitmap at once, so that a plot is laid out once
//! and plotters' generic code is compiled once.

use std::io;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters_backend::{BackendColor, BackendCoord as Xy, BackendStyle as Pen, BackendTextStyle};

use super::bitmap::{self, IN_MEMORY};
use super::encode;
use super::style::{COLUMN, MOST_SHOWN, SCALE};

/// A path's points closer together than this look like one, and only make the SVG larger.
const LEAST_STEP: i32 = 4;

pub type Area<'a> = DrawingArea<Backend<'a>, Shift>;
pub type Drawn = Result<(), DrawingAreaErrorKind<io::Error>>;
pub type Done = Result<(), plotters_backend::DrawingErrorKind<io::Error>>;

/// A finished plot.
pub struct Picture {
    pub svg: String,
    pub png: Vec<u8>,
    /// Whether it needs the page's whole width.
    pub is_wide: bool,
    /// A sentence for the caption, if there was too much to draw.
    pub omission: Option<String>,
}

impl Picture {
    pub(super) fn new(width: i32, height: i32, draw: &dyn Fn(&Area) -> Drawn) -> Self {
        // Whole points, and whole pixels of the PNG.
        let size = (width as u32, (height as u32).next_multiple_of(2 * SCALE as u32));
        let mut svg = String::new();
        let mut rgb = vec![u8::MAX; 3 * size.0 as usize * size.1 as usize];
        let backend = Backend {
            svg: SVGBackend::with_string(&mut svg, size),
            bitmap: BitMapBackend::with_buffer(&mut rgb, size),
        };
        draw(&backend.into_drawing_area()).expect(IN_MEMORY);
        let (svg, png) = (encode::small_svg(&svg, size), encode::halved_png(&rgb, size));
        Picture { svg, png, is_wide: width > COLUMN, omission: None }
    }

    pub(super) fn showing_first_of(self, count: usize) -> Self {
        let omission = || format!("Only the first {MOST_SHOWN} of {count} are drawn.");
        Picture { omission: (count > MOST_SHOWN).then(omission), ..self }
    }
}

pub struct Backend<'a> {
    pub svg: SVGBackend<'a>,
    pub bitmap: BitMapBackend<'a>,
}

impl DrawingBackend for Backend<'_> {
    type ErrorType = io::Error;

    fn get_size(&self) -> (u32, u32) {
        self.svg.get_size()
    }

    fn ensure_prepared(&mut self) -> Done {
        Ok(())
    }

    fn present(&mut self) -> Done {
        self.svg.present()
    }

    fn draw_pixel(&mut self, at: Xy, colour: BackendColor) -> Done {
        self.draw_rect(at, (at.0 + 1, at.1 + 1), &colour, true)
    }

    fn draw_line<S: Pen>(&mut self, from: Xy, to: Xy, pen: &S) -> Done {
        self.draw_path([from, to], pen)
    }

    fn draw_rect<S: Pen>(&mut self, from: Xy, to: Xy, pen: &S, fill: bool) -> Done {
        self.bitmap.draw_rect(from, to, &pen.color(), fill).expect(IN_MEMORY);
        self.svg.draw_rect(from, to, &pen.color(), fill)
    }

    fn draw_path<S: Pen, I: IntoIterator<Item = Xy>>(&mut self, path: I, pen: &S) -> Done {
        let mut path = Vec::from_iter(path);
        path.dedup_by(|a, b| (a.0 - b.0).abs().max((a.1 - b.1).abs()) < LEAST_STEP);
        path.windows(2).for_each(|ends| bitmap::segment(&mut self.bitmap, ends[0], ends[1], pen));
        if path.len() > 1 { self.svg.draw_path(path, pen) } else { Ok(()) }
    }

    fn fill_polygon<S: Pen, I: IntoIterator<Item = Xy>>(&mut self, corners: I, pen: &S) -> Done {
        let corners = Vec::from_iter(corners);
        self.bitmap.fill_polygon(corners.clone(), &pen.color()).expect(IN_MEMORY);
        self.svg.fill_polygon(corners, &pen.color())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: Xy) -> Done {
        bitmap::text(&mut self.bitmap, text, style, at);
        if text.is_empty() { Ok(()) } else { self.svg.draw_text(text, style, at) }
    }
}
