//! Colours and shapes. Series differ in both, so that a plot survives colour blindness and grey
//! print.

pub type Colour = plotters::style::RGBColor;

const fn colour(rgb: u32) -> Colour {
    plotters::style::RGBColor((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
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
    pub colour: Colour,
    pub width: f64,
    pub dashed: bool,
}

impl Stroke {
    pub fn solid(colour: Colour, width: f64) -> Self {
        Stroke { colour, width, dashed: false }
    }

    pub fn dashed(colour: Colour, width: f64) -> Self {
        Stroke { colour, width, dashed: true }
    }
}
