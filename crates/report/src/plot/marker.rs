//! Markers as a plotters element. Its own have too few shapes, and no edge to part them.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};
use std::iter;

use plotters::element::{Drawable, PointCollection};
use plotters::prelude::{Color, DrawingBackend};
use plotters_backend::BackendCoord as Xy;

use super::backend::{Backend, Done};
use super::bitmap::IN_MEMORY;
use super::style::{Marker, Style, WHITE};

/// A marker of about the area of a circle of `radius`.
pub struct Symbol<Coord> {
    pub at: Coord,
    pub style: Style,
    pub radius: i32,
}

impl<'a, Coord> PointCollection<'a, Coord> for &'a Symbol<Coord> {
    type Point = &'a Coord;
    type IntoIter = iter::Once<&'a Coord>;

    fn point_iter(self) -> Self::IntoIter {
        iter::once(&self.at)
    }
}

impl<Coord> Drawable<Backend<'_>> for Symbol<Coord> {
    fn draw<I: Iterator<Item = Xy>>(&self, mut at: I, on: &mut Backend, _: (u32, u32)) -> Done {
        at.try_for_each(|at| draw(on, at, self.style, self.radius))
    }
}

fn draw(backend: &mut Backend, (x, y): Xy, style: Style, r: i32) -> Done {
    let (corners, reach, turn) = match style.marker {
        Marker::Circle => (20, 0.97, 0.0),
        Marker::Triangle => (3, 1.4, 0.0),
        Marker::InvertedTriangle => (3, 1.4, PI),
        Marker::Square => (4, 1.2, FRAC_PI_4),
        Marker::Diamond => (4, 1.25, 0.0),
        Marker::Pentagon => (5, 1.15, 0.0),
        Marker::Star => (10, 1.55, 0.0),
        Marker::Cross => {
            let path = [(x - r, y - r), (x + r, y + r), (x, y), (x - r, y + r), (x + r, y - r)];
            return backend.draw_path(path, &style.colour.stroke_width(r as u32 / 3));
        }
    };
    let outline = |scale: f64| {
        let corner = |index: i32| {
            let angle = turn - FRAC_PI_2 + TAU * f64::from(index) / f64::from(corners);
            let is_notch = style.marker == Marker::Star && index % 2 == 1;
            let length = scale * reach * f64::from(r) * if is_notch { 0.45 } else { 1.0 };
            (x + (length * angle.cos()).round() as i32, y + (length * angle.sin()).round() as i32)
        };
        Vec::from_iter((0..corners).map(corner))
    };
    // The SVG's style sheet gives it the same white edge.
    for (scale, colour) in [(1.17, WHITE), (1.0, style.colour)] {
        backend.bitmap.fill_polygon(outline(scale), &colour.to_backend_color()).expect(IN_MEMORY);
    }
    match style.marker {
        Marker::Circle => backend.svg.draw_circle((x, y), r as u32, &style.colour, true),
        _ => backend.svg.fill_polygon(outline(1.0), &style.colour),
    }
}
