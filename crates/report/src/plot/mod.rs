//! Plots that know nothing of solvers: describe a [`Chart`], and draw it alone or as one of many.
//!
//! plotters lays out and draws the charts. Here is what it lacks: room for labels, 1-2-5 ticks on
//! a logarithmic axis, more shapes of marker, and a smooth, small PNG.
//!
//! plotters counts in whole pixels, so lengths are in pixels of a large figure, 2,800 to a column
//! of the page, with y growing downwards. Only the widths of strokes are in points.

mod axis;
mod backend;
mod bars;
mod bitmap;
mod chart;
mod encode;
mod labels;
mod legend;
mod marker;
mod style;
mod typeface;

pub use axis::Axis;
pub use backend::Picture;
pub use bars::stacked_bars;
pub use chart::{Chart, Layer};
pub use legend::Key;
pub use style::{
    BACKDROP, DISTINCT_STYLES, GREY, INK, MOST_SHOWN, Marker, Point, REGION, Stroke, Style,
};
