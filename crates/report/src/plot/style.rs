//! Sizes, colours and shapes. Series differ in colour and in shape, so that a plot survives colour
//! blindness and grey print.

use plotters::style::{Color, RGBColor, ShapeStyle};

pub type Colour = RGBColor;
pub type Point = (f64, f64);

/// Pixels to a point, which is a pixel of the SVG.
pub const SCALE: i32 = 5;
/// The widths of figures that take one column of the page, or of a paper, and two.
pub const COLUMN: i32 = 2800;
pub const WIDE: i32 = 4800;
/// The most panels, bars or keys in a figure. More could not be read, and would take gigabytes.
pub const MOST_SHOWN: usize = 48;

const fn colour(rgb: u32) -> Colour {
    RGBColor((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

pub const WHITE: Colour = colour(0xffffff);
pub const INK: Colour = colour(0x1c2127);
pub const GREY: Colour = colour(0x757d86);
/// For data that is shown only as context.
pub const BACKDROP: Colour = colour(0xd5d9de);
/// For an area on which lines are drawn.
pub const REGION: Colour = colour(0xf3f0e4);
pub const GRID: Colour = colour(0xe9ebee);

/// How many series one panel can tell apart.
pub const DISTINCT_STYLES: usize = 7;

/// The palette of Okabe and Ito, without its yellow, which is too faint on white.
const SERIES: [(Colour, Marker); DISTINCT_STYLES] = [
    (colour(0x0072b2), Marker::Circle),
    (colour(0xd55e00), Marker::Triangle),
    (colour(0x009e73), Marker::Square),
    (colour(0xcc79a7), Marker::Diamond),
    (colour(0xe69f00), Marker::InvertedTriangle),
    (colour(0x56b4e9), Marker::Pentagon),
    (colour(0x000000), Marker::Star),
];

/// Every colour but white.
pub fn colours() -> impl Iterator<Item = Colour> {
    SERIES.map(|(colour, _)| colour).into_iter().chain([INK, GREY, BACKDROP, REGION, GRID])
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    Circle,
    Triangle,
    Square,
    Diamond,
    InvertedTriangle,
    Pentagon,
    Star,
    /// Kept for failures.
    Cross,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub colour: Colour,
    pub marker: Marker,
}

impl Style {
    pub fn series(index: usize) -> Self {
        let (colour, marker) = SERIES[index % DISTINCT_STYLES];
        Style { colour, marker }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub pen: ShapeStyle,
    pub dashed: bool,
}

impl Stroke {
    pub fn solid(colour: Colour, points: f64) -> Self {
        let pen = colour.stroke_width((points * f64::from(SCALE)).round() as u32);
        Stroke { pen, dashed: false }
    }

    pub fn dashed(colour: Colour, points: f64) -> Self {
        Stroke { dashed: true, ..Stroke::solid(colour, points) }
    }
}
