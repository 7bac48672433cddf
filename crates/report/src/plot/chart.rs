//! Points and lines between two axes.

use super::axis::{Axis, Tick};
use super::canvas::{Canvas, Point, Rect, Text, between, distance};
use super::labels::Occupied;
use super::legend::{Key, Legend};
use super::style::{Colour, GREY, GRID, INK, Stroke, Style, WHITE};
use crate::text;

const TITLE_SIZE: f64 = 15.0;
const TICK_SIZE: f64 = 13.5;
const LABEL_SIZE: f64 = 12.0;
/// The room for an axis's title, for the tick labels of x, and around the whole.
const TITLE_ROOM: f64 = 24.0;
const TICK_ROOM: f64 = 22.0;
const MARGIN: f64 = 8.0;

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
        if self.labels.iter().all(|(_, known)| known != name) {
            self.labels.push((point, name.to_owned()));
        }
    }

    /// A figure of one column.
    pub fn draw(&self) -> Canvas {
        const HEIGHT: f64 = 470.0;
        let left = self.left_room();
        let right = Canvas::COLUMN - 3.0 * MARGIN;
        let legend = Legend::new(&self.keys, Canvas::COLUMN - left);
        let frame = Rect {
            left,
            top: MARGIN + legend.height(),
            right,
            bottom: HEIGHT - TICK_ROOM - TITLE_ROOM,
        };
        let mut canvas = Canvas::new(Canvas::COLUMN, HEIGHT);
        legend.draw(&mut canvas, (left, MARGIN / 2.0));
        self.draw_panel(&mut canvas, frame, true, true);
        self.draw_titles(&mut canvas, frame);
        canvas
    }

    /// A wide figure of small titled panels, which must not be empty and must share their axes
    /// and their keys.
    pub fn draw_grid(panels: &[(String, Chart)]) -> Canvas {
        const GAP: f64 = 18.0;
        const HEADING: f64 = 34.0;
        let columns = if matches!(panels.len(), 1..=3 | 5 | 6 | 9) { 3 } else { 4 };
        let first = &panels[0].1;
        let left = first.left_room();
        let width = (Canvas::WIDE - left) / columns as f64 - GAP;
        let height = 0.8 * width;
        let legend = Legend::new(&first.keys, Canvas::WIDE - left);
        let top = legend.height() + HEADING;
        let bottom = legend.height() + panels.len().div_ceil(columns) as f64 * (HEADING + height);
        let mut canvas = Canvas::new(Canvas::WIDE, bottom + TICK_ROOM + TITLE_ROOM);
        legend.draw(&mut canvas, (left, MARGIN / 2.0));
        for (index, (title, chart)) in panels.iter().enumerate() {
            let (row, column) = ((index / columns) as f64, (index % columns) as f64);
            let corner = (left + column * (width + GAP), top + row * (HEADING + height));
            let title = text::shortened(&text::plain(title), 44);
            canvas.text((corner.0, corner.1 - 12.0), Text::new(&title, TICK_SIZE).within(width));
            let is_lowest = index + columns >= panels.len();
            chart.draw_panel(
                &mut canvas,
                Rect::new(corner, width, height),
                is_lowest,
                column == 0.0,
            );
        }
        first.draw_titles(&mut canvas, Rect { left, top, right: Canvas::WIDE - GAP, bottom });
        canvas
    }

    fn left_room(&self) -> f64 {
        let labels = self.y.ticks(10).into_iter().filter_map(|tick| tick.label);
        let widest = labels.map(|label| Text::new(&label, TICK_SIZE).width()).fold(0.0, f64::max);
        TITLE_ROOM + widest.min(100.0) + 1.5 * MARGIN
    }

    fn draw_titles(&self, canvas: &mut Canvas, frame: Rect) {
        let title = |title, room| Text::new(title, TITLE_SIZE).anchored(0.5).within(room);
        let (x, y) = frame.centre();
        canvas.text(
            (x, frame.bottom + TICK_ROOM + TITLE_ROOM / 2.0),
            title(&self.x.title, frame.width()),
        );
        canvas.text(
            (TITLE_ROOM / 2.0, y),
            Text { upright: true, ..title(&self.y.title, frame.height()) },
        );
    }

    fn place(&self, frame: Rect, (x, y): Point) -> Point {
        (
            frame.left + frame.width() * self.x.position(x),
            frame.bottom - frame.height() * self.y.position(y),
        )
    }

    fn draw_panel(&self, canvas: &mut Canvas, frame: Rect, x_labels: bool, y_labels: bool) {
        self.draw_axes(canvas, frame, x_labels, y_labels);
        let room = (frame.width() * frame.height() / 600.0) as usize;
        let is_crowded = self
            .layers
            .iter()
            .any(|layer| matches!(layer, Layer::Points(points, _) if points.len() > room));
        let mut occupied = Occupied::new(frame);
        for layer in &self.layers {
            match layer {
                Layer::Points(points, style) => {
                    for point in points.iter().map(|&point| self.place(frame, point)) {
                        canvas.marker(point, *style, if is_crowded { 2.1 } else { 3.3 });
                        occupied.add_marker(point);
                    }
                }
                Layer::Area(corners, colour) => {
                    canvas.polygon(corners.iter().map(|&point| self.place(frame, point)), *colour);
                }
                Layer::Line(path, stroke) => {
                    let path: Vec<Point> =
                        path.iter().map(|&point| self.place(frame, point)).collect();
                    canvas.line(&path, *stroke);
                    if !stroke.dashed {
                        path.windows(2).for_each(|ends| occupied.add_line(ends[0], ends[1]));
                    }
                }
            }
        }
        self.draw_labels(canvas, frame, &mut occupied);
    }

    /// The finest ticks whose labels stand well apart.
    fn x_ticks(&self, width: f64) -> Vec<Tick> {
        let stand_apart = |ticks: &Vec<Tick>| {
            let extent = |tick: &Tick| {
                let half = Text::new(tick.label.as_ref()?, TICK_SIZE).width() / 2.0;
                let x = width * self.x.position(tick.value);
                Some((x - half, x + half))
            };
            let extents: Vec<_> = ticks.iter().filter_map(extent).collect();
            extents.windows(2).all(|pair| pair[0].1 + MARGIN <= pair[1].0)
        };
        (3..=8)
            .rev()
            .map(|most| self.x.ticks(most))
            .find(stand_apart)
            .unwrap_or_else(|| self.x.ticks(2))
    }

    fn draw_axes(&self, canvas: &mut Canvas, frame: Rect, x_labels: bool, y_labels: bool) {
        let Rect { left, top, right, bottom } = frame;
        let (grid, rule) = (Stroke::solid(GRID, 0.8), Stroke::solid(GREY, 0.8));
        for tick in self.x_ticks(frame.width()) {
            let x = left + frame.width() * self.x.position(tick.value);
            let length = if tick.label.is_some() { 4.0 } else { 2.0 };
            canvas.line(&[(x, bottom), (x, bottom + length)], rule);
            let Some(label) = tick.label else { continue };
            canvas.line(&[(x, top), (x, bottom)], grid);
            if x_labels {
                canvas.text(
                    (x, bottom + 14.0),
                    Text::new(&label, TICK_SIZE).anchored(0.5).within(60.0),
                );
            }
        }
        for tick in self.y.ticks(((frame.height() / 24.0) as usize).min(9)) {
            let y = bottom - frame.height() * self.y.position(tick.value);
            let length = if tick.label.is_some() { 4.0 } else { 2.0 };
            canvas.line(&[(left - length, y), (left, y)], rule);
            let Some(label) = tick.label else { continue };
            canvas.line(&[(left, y), (right, y)], grid);
            if y_labels {
                canvas.text(
                    (left - MARGIN, y),
                    Text::new(&label, TICK_SIZE).anchored(1.0).within(100.0),
                );
            }
        }
        canvas.line(&[(left, top), (left, bottom), (right, bottom)], rule);
    }

    fn draw_labels(&self, canvas: &mut Canvas, frame: Rect, occupied: &mut Occupied) {
        for (point, name) in &self.labels {
            let name = text::shortened(&text::plain(name), 22);
            let text = Text::new(&name, LABEL_SIZE).coloured(INK).anchored(0.5);
            let point = self.place(frame, *point);
            let Some((rect, end)) = occupied.place(point, text.width() + 3.0, LABEL_SIZE) else {
                continue;
            };
            let marker_edge = between(point, end, 4.0 / distance(point, end));
            canvas.fill(rect, WHITE);
            canvas.line(&[marker_edge, end], Stroke::solid(GREY, 0.5));
            canvas.text(rect.centre(), text);
        }
    }
}
