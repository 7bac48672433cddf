//! Plots that know nothing of solvers: describe a [`Chart`], and draw it alone or as one of many.
//!
//! Lengths are in points of a figure about 560 wide, with y growing downwards.

mod axis;
mod bars;
mod canvas;
mod chart;
mod encode;
mod labels;
mod legend;
mod style;

pub use axis::Axis;
pub use bars::StackedBars;
pub use canvas::{Canvas, Point};
pub use chart::{Chart, Layer};
pub use legend::Key;
pub use style::{BACKDROP, DISTINCT_STYLES, GREY, INK, Marker, REGION, Stroke, Style};
