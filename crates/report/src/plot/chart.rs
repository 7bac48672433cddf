//! Points and lines between two axes.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::backend::{Area, Backend, Drawn, Picture};
use super::labels::{Occupied, Rect};
use super::legend::{Key, Legend};
use super::marker::Symbol;
use super::style::{COLUMN, Colour, GREY, GRID, MOST_SHOWN, Point, Stroke, Style, WIDE};
use super::typeface::{self, font};

const TITLE_EM: f64 = 64.0;
const TICK_EM: f64 = 58.0;
const LABEL_EM: f64 = 52.0;
const WIDEST_LABEL: i32 = 700;
/// The room for a title, for the labels of x, and left of each panel.
const TITLE_ROOM: i32 = 120;
const TICK_ROOM: i32 = 90;
const GAP: i32 = 90;
const TICK_MARK: i32 = 20;
/// A panel with fewer pixels than this to a point gets smaller markers.
const CROWDED: u32 = 15_000;

type Context<'a, 'b> = ChartContext<'a, Backend<'b>, Cartesian2d<Axis, Axis>>;

/// Something drawn in the coordinates of the axes. Later layers cover earlier ones.
#[derive(Clone, Debug)]
pub enum Layer {
    Points(Vec<Point>, Style),
    /// Labels keep off it unless it is dashed.
    Line(Vec<Point>, Stroke),
    /// A filled polygon.
    Area(Vec<Point>, Colour),
}

#[derive(Clone, Debug)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub layers: Vec<Layer>,
    pub keys: Vec<Key>,
    labels: Vec<(Point, String)>,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Chart { x, y, layers: Vec::new(), keys: Vec::new(), labels: Vec::new() }
    }

    /// Names a point, unless the name is in use. Earlier labels get room first, and those without
    /// are left out.
    pub fn label(&mut self, point: Point, name: &str) {
        if is_defined(&point) && self.labels.iter().all(|(_, known)| known != name) {
            self.labels.push((point, name.to_owned()));
        }
    }

    /// A figure of one column.
    pub fn draw(self) -> Picture {
        draw_panels(&[(String::new(), self)], 1)
    }

    /// A wide figure of small titled panels, which must not be empty and must share their axes
    /// and their keys.
    pub fn draw_grid(panels: impl ExactSizeIterator<Item = (String, Chart)>) -> Picture {
        let count = panels.len();
        let columns = if matches!(count, 1..=3 | 5 | 6 | 9) { 3 } else { 4 };
        draw_panels(&Vec::from_iter(panels.take(MOST_SHOWN)), columns).showing_first_of(count)
    }

    fn draw_panel(&self, area: &Area, has_x_labels: bool, has_y_labels: bool) -> Drawn {
        // The labels of the ticks spill out of these areas, into room that the panels share.
        let mut chart = ChartBuilder::on(area)
            .x_label_area_size(TICK_MARK + 1)
            .y_label_area_size(GAP)
            .build_cartesian_2d(self.x.clone(), self.y.clone())?;
        self.draw_mesh(&mut chart, has_x_labels, has_y_labels)?;
        let (width, height) = chart.plotting_area().dim_in_pixel();
        let most = (width * height / CROWDED) as usize;
        let is_crowded = |layer: &Layer| matches!(layer, Layer::Points(all, _) if all.len() > most);
        let radius = if self.layers.iter().any(is_crowded) { 11 } else { 17 };
        for layer in &self.layers {
            match *layer {
                Layer::Points(ref points, style) => {
                    let symbols = defined(points).map(|at| Symbol { at, style, radius });
                    chart.draw_series(Vec::from_iter(symbols))?
                }
                Layer::Line(ref path, Stroke { pen, dashed: true }) => {
                    chart.draw_series(DashedLineSeries::new(defined(path), 17, 23, pen))?
                }
                Layer::Line(ref path, Stroke { pen, .. }) => {
                    chart.draw_series(LineSeries::new(defined(path), pen))?
                }
                Layer::Area(ref corners, colour) => {
                    chart.draw_series([Polygon::new(Vec::from_iter(defined(corners)), colour)])?
                }
            };
        }
        if self.labels.is_empty() { Ok(()) } else { self.draw_labels(&chart) }
    }

    fn draw_mesh(&self, chart: &mut Context, has_x_labels: bool, has_y_labels: bool) -> Drawn {
        let (width, height) = chart.plotting_area().dim_in_pixel();
        let x_labels = (width as i32 / (widest_label(&self.x) + GAP / 2)).clamp(2, 8) as usize;
        let y_labels = (height as usize / 120).clamp(2, 9);
        let blank = |_: &f64| String::new();
        // plotters has no minor ticks, so a mesh without lines or labels draws them.
        for is_minor in [true, false] {
            let mut mesh = chart.configure_mesh();
            mesh.max_light_lines(0)
                .bold_line_style(Stroke::solid(GRID, 0.8).pen)
                .axis_style(Stroke::solid(GREY, 0.8).pen)
                .label_style(font(TICK_EM, HPos::Center));
            if is_minor {
                mesh.x_labels(self.x.minor_ticks(x_labels)).y_labels(self.y.minor_ticks(y_labels));
                mesh.set_all_tick_mark_size(TICK_MARK / 2).disable_mesh();
            } else {
                mesh.x_labels(x_labels).y_labels(y_labels).set_all_tick_mark_size(TICK_MARK);
            }
            if is_minor || !has_x_labels {
                mesh.x_label_formatter(&blank);
            }
            if is_minor || !has_y_labels {
                mesh.y_label_formatter(&blank);
            }
            mesh.draw()?;
        }
        Ok(())
    }

    fn draw_labels(&self, chart: &Context) -> Drawn {
        let area = chart.plotting_area().strip_coord_spec();
        let place = |point: Point| {
            let ((x, y), (left, top)) = (chart.backend_coord(&point), area.get_base_pixel());
            (f64::from(x - left), f64::from(y - top))
        };
        let mut occupied = Occupied::new(area.dim_in_pixel());
        for layer in &self.layers {
            match layer {
                Layer::Points(points, _) => occupied.markers.extend(defined(points).map(place)),
                Layer::Line(path, Stroke { dashed: false, .. }) => {
                    occupied.add_line(&Vec::from_iter(defined(path).map(place)));
                }
                _ => {}
            }
        }
        let pixel = |(x, y): Point| (x.round() as i32, y.round() as i32);
        for (point, name) in &self.labels {
            let name = typeface::cut(name, LABEL_EM, WIDEST_LABEL);
            let half = (f64::from(typeface::width(&name, LABEL_EM)) / 2.0 + 8.0, 0.58 * LABEL_EM);
            let Some((Rect { centre: (x, y), .. }, leader)) = occupied.place(place(*point), half)
            else {
                continue;
            };
            let corners = [(x - half.0, y - half.1), (x + half.0, y + half.1)];
            area.draw(&Rectangle::new(corners.map(pixel), WHITE.filled()))?;
            area.draw(&PathElement::new(leader.map(pixel), Stroke::solid(GREY, 0.5).pen))?;
            area.draw_text(&name, &font(LABEL_EM, HPos::Center), pixel((x, y)))?;
        }
        Ok(())
    }
}

/// Panels under the legend of the first, and between the titles of its axes.
fn draw_panels(panels: &[(String, Chart)], columns: usize) -> Picture {
    let (Chart { x, y, keys, .. }, rows) = (&panels[0].1, panels.len().div_ceil(columns));
    let (width, heading) = if columns == 1 { (COLUMN, 30) } else { (WIDE, 170) };
    let left = TITLE_ROOM + widest_label(y) + 60;
    let panel_width = (width - left - 30) / columns as i32 - GAP;
    let height = rows as i32 * (heading + panel_width * if columns == 1 { 86 } else { 80 } / 100);
    let legend = Legend::new(keys, width - left);
    let top = legend.height() - if columns == 1 { 0 } else { 30 };
    Picture::new(width, top + height + TICK_ROOM + TITLE_ROOM, &|root| {
        legend.draw(root, left)?;
        let across = columns as i32 * (panel_width + GAP);
        let cells = root.clone().shrink((left - GAP, top), (across, height));
        let cells = cells.split_evenly((rows, columns));
        for (index, ((title, chart), cell)) in panels.iter().zip(cells).enumerate() {
            let (title, font) = typeface::shrunk(title, TICK_EM, panel_width, HPos::Left);
            cell.draw_text(&title, &font, (GAP, heading - 60))?;
            let (is_lowest, is_leftmost) = (index + columns >= panels.len(), index % columns == 0);
            chart.draw_panel(&cell.margin(heading, 0, 0, 0), is_lowest, is_leftmost)?;
        }
        let (title, font) = typeface::shrunk(&x.title, TITLE_EM, across - GAP, HPos::Center);
        let below = top + height + TICK_ROOM + TITLE_ROOM / 2;
        root.draw_text(&title, &font, (left + (across - GAP) / 2, below))?;
        let (title, font) = typeface::shrunk(&y.title, TITLE_EM, height - heading, HPos::Center);
        let middle = (TITLE_ROOM / 2, top + (heading + height) / 2);
        root.draw_text(&title, &font.transform(FontTransform::Rotate270), middle)
    })
}

fn widest_label(axis: &Axis) -> i32 {
    let labels = (2..=9).flat_map(|most| axis.labels(most));
    labels.map(|label| typeface::width(&label, TICK_EM)).max().unwrap_or(0)
}

fn is_defined((x, y): &Point) -> bool {
    !x.is_nan() && !y.is_nan()
}

fn defined(points: &[Point]) -> impl Iterator<Item = Point> + Clone {
    points.iter().copied().filter(is_defined)
}
