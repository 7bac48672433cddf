//! Lines and text on a plotters bitmap. Its own wide paths have holes where they cross themselves,
//! and its own glyphs lose their side bearings.

use ab_glyph::Font;
use plotters::prelude::{BitMapBackend, DrawingBackend};
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{BackendColor, BackendCoord as Xy, BackendStyle, BackendTextStyle};

use super::typeface::{self, FONT, SIZE_IN_EMS};

pub const IN_MEMORY: &str = "drawing into memory cannot fail";

/// A rectangle that reaches half its width past each end, which closes the corners of a path.
pub fn segment(bitmap: &mut BitMapBackend, from: Xy, to: Xy, pen: &impl BackendStyle) {
    let (width, colour) = (pen.stroke_width() as i32, pen.color());
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    if dx == 0 || dy == 0 {
        // On whole pixels of the PNG, all lines of one width look alike.
        let even = |length: i32| (length + 1) & !1;
        let (x, y) = (even(from.0.min(to.0) - width / 2), even(from.1.min(to.1) - width / 2));
        let end = (x + even(dx.abs() + width), y + even(dy.abs() + width));
        return bitmap.draw_rect((x, y), end, &colour, true).expect(IN_MEMORY);
    }
    let scale = f64::from(width) / 2.0 / f64::from(dx).hypot(f64::from(dy));
    let [u, v] = [dx - dy, dx + dy].map(|length| (scale * f64::from(length)).round() as i32);
    let corners = [(from, -u, -v), (from, -v, u), (to, u, v), (to, v, -u)];
    let corners = corners.map(|((x, y), right, down)| (x + right, y + down));
    bitmap.fill_polygon(corners, &colour).expect(IN_MEMORY);
}

/// Puts text where the SVG has it.
pub fn text(bitmap: &mut BitMapBackend, text: &str, style: &impl BackendTextStyle, at: Xy) {
    let em = style.size() / SIZE_IN_EMS;
    let mut x = match style.anchor().h_pos {
        HPos::Left => 0.0,
        HPos::Center => -f64::from(typeface::width(text, em)) / 2.0,
        HPos::Right => -f64::from(typeface::width(text, em)),
    };
    let baseline = em * if matches!(style.anchor().v_pos, VPos::Top) { 0.76 } else { 0.36 };
    let scale = em as f32 * FONT.height_unscaled() / FONT.units_per_em().unwrap_or(1.0);
    for c in text.chars() {
        let position = (x as f32, baseline.round() as f32);
        x += em * typeface::advance(c);
        let glyph = FONT.glyph_id(c).with_scale_and_position(scale, position);
        let Some(outline) = FONT.outline_glyph(glyph) else { continue };
        let corner = outline.px_bounds().min;
        outline.draw(|right, down, coverage| {
            let (right, down) = (corner.x as i32 + right as i32, corner.y as i32 + down as i32);
            let (right, down) = style.transform().transform(right, down);
            if coverage > 0.01 {
                let colour = BackendColor { alpha: f64::from(coverage.min(1.0)), ..style.color() };
                bitmap.draw_pixel((at.0 + right, at.1 + down), colour).expect(IN_MEMORY);
            }
        });
    }
}
