//! Finding room for the names of points.

use std::f64::consts::TAU;

use super::canvas::{Point, Rect, between, distance};

/// How far from its point a label may stand.
const DISTANCES: [f64; 5] = [9.0, 15.0, 24.0, 36.0, 52.0];
const DIRECTIONS: usize = 16;
/// The room kept around a marker's centre.
const CLEARANCE: f64 = 4.5;

/// What is already on a plot.
pub struct Occupied {
    frame: Rect,
    markers: Vec<Point>,
    /// Points along lines, which a leader may cross and a label may not.
    lines: Vec<Point>,
    texts: Vec<Rect>,
}

impl Occupied {
    pub fn new(frame: Rect) -> Self {
        Occupied {
            frame: frame.grown(-2.0),
            markers: Vec::new(),
            lines: Vec::new(),
            texts: Vec::new(),
        }
    }

    pub fn add_marker(&mut self, point: Point) {
        self.markers.push(point);
    }

    pub fn add_line(&mut self, from: Point, to: Point) {
        self.lines.extend(along(from, to));
    }

    /// Takes the free box nearest to `point`, and gives it with the end of a line that leads there.
    /// A label without room is better left out than printed over something else.
    pub fn place(&mut self, point: Point, width: f64, height: f64) -> Option<(Rect, Point)> {
        let near = |other: &&Point| (CLEARANCE..60.0).contains(&distance(**other, point));
        let neighbours: Vec<Point> = self.markers.iter().filter(near).copied().collect();
        // The emptiest side leaves least doubt about which point is meant.
        let crowding = |rect: Rect| -> f64 {
            let gap = |&(x, y): &Point| {
                distance((x, y), (x.clamp(rect.left, rect.right), y.clamp(rect.top, rect.bottom)))
            };
            neighbours.iter().map(|other| gap(other).powi(-2)).sum()
        };
        let (rect, end) = DISTANCES.iter().find_map(|&reach| {
            (0..DIRECTIONS)
                .map(|direction| candidate(point, reach, direction, width, height))
                .filter(|&(rect, end)| self.is_free(rect) && self.is_clear(point, end, &neighbours))
                .min_by(|a, b| crowding(a.0).total_cmp(&crowding(b.0)))
        })?;
        self.texts.push(rect);
        self.add_line(point, end);
        Some((rect, end))
    }

    fn is_free(&self, rect: Rect) -> bool {
        let kept_clear = rect.grown(CLEARANCE);
        self.frame.contains((rect.left, rect.top))
            && self.frame.contains((rect.right, rect.bottom))
            && !self.texts.iter().any(|text| text.grown(2.0).overlaps(rect))
            && !self.markers.iter().any(|&point| kept_clear.contains(point))
            && !self.lines.iter().any(|&point| rect.grown(1.5).contains(point))
    }

    /// Whether a leader would pass no label, and no marker that it might be taken to mean.
    fn is_clear(&self, from: Point, to: Point, markers: &[Point]) -> bool {
        along(from, to).all(|point| {
            !self.texts.iter().any(|text| text.contains(point))
                && markers.iter().all(|&marker| distance(marker, point) >= CLEARANCE)
        })
    }
}

/// A box whose edge touches the point at `reach` from `(x, y)`, and that point.
fn candidate(
    (x, y): Point,
    reach: f64,
    direction: usize,
    width: f64,
    height: f64,
) -> (Rect, Point) {
    let (sin, cos) = (TAU * direction as f64 / DIRECTIONS as f64).sin_cos();
    let end = (x + reach * cos, y + reach * sin);
    let longer = cos.abs().max(sin.abs());
    let corner =
        (end.0 + (cos / longer - 1.0) * width / 2.0, end.1 + (sin / longer - 1.0) * height / 2.0);
    (Rect::new(corner, width, height), end)
}

fn along(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let steps = (distance(from, to) / 2.0).ceil().max(1.0);
    (0..=steps as usize).map(move |step| between(from, to, step as f64 / steps))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_of_a_cluster_touch_neither_each_other_nor_a_point() {
        let frame = Rect::new((0.0, 0.0), 300.0, 200.0);
        let mut random = fastrand::Rng::with_seed(1);
        let points: Vec<Point> =
            (0..30).map(|_| (220.0 + 70.0 * random.f64(), 70.0 * random.f64())).collect();
        let mut occupied = Occupied::new(frame);
        points.iter().for_each(|&point| occupied.add_marker(point));

        let placed: Vec<Rect> =
            points.iter().filter_map(|&point| Some(occupied.place(point, 40.0, 11.0)?.0)).collect();
        assert!(placed.len() >= 5, "only {} labels found room", placed.len());
        for (index, label) in placed.iter().enumerate() {
            assert!(
                frame.contains((label.left, label.top))
                    && frame.contains((label.right, label.bottom))
            );
            assert!(!placed[..index].iter().any(|other| other.overlaps(*label)));
            assert!(!points.iter().any(|&point| label.contains(point)));
        }
    }
}
