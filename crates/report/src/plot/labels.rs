//! Finding room for the names of points.

use std::f64::consts::TAU;

use super::style::Point;

/// How far from its point a label may stand, and how far off a marker could be mistaken for it.
const DISTANCES: [f64; 5] = [45.0, 75.0, 120.0, 180.0, 260.0];
const NEIGHBOURHOOD: f64 = 300.0;
const DIRECTIONS: usize = 16;
/// The room kept around a marker's centre, and around lines and other labels.
const CLEARANCE: f64 = 22.0;
const PADDING: f64 = 8.0;

#[derive(Clone, Copy)]
pub struct Rect {
    pub centre: Point,
    pub half: Point,
}

impl Rect {
    /// How far a point lies outside. Inside, it is negative.
    fn gap(self, (x, y): Point) -> f64 {
        ((x - self.centre.0).abs() - self.half.0).max((y - self.centre.1).abs() - self.half.1)
    }

    fn grown(self, by: Point) -> Self {
        Rect { half: (self.half.0 + by.0, self.half.1 + by.1), ..self }
    }
}

/// What is already on a plot.
pub struct Occupied {
    frame: Rect,
    pub markers: Vec<Point>,
    /// Points along lines, which a leader may cross and a label may not.
    lines: Vec<Point>,
    texts: Vec<Rect>,
}

impl Occupied {
    pub fn new((width, height): (u32, u32)) -> Self {
        let half = (f64::from(width) / 2.0, f64::from(height) / 2.0);
        let frame = Rect { centre: half, half };
        Occupied { frame, markers: Vec::new(), lines: Vec::new(), texts: Vec::new() }
    }

    pub fn add_line(&mut self, path: &[Point]) {
        self.lines.extend(path.windows(2).flat_map(|ends| along(ends[0], ends[1])));
    }

    /// Takes the free box nearest to `point`, and gives it with a leader from the marker's edge.
    /// A label without room is better left out than printed over something else.
    pub fn place(&mut self, point: Point, half: Point) -> Option<(Rect, [Point; 2])> {
        let near = |other: &&Point| (CLEARANCE..NEIGHBOURHOOD).contains(&distance(**other, point));
        let neighbours: Vec<Point> = self.markers.iter().filter(near).copied().collect();
        // The emptiest side leaves least doubt about which point is meant.
        let crowding = |rect: Rect| neighbours.iter().map(|&m| rect.gap(m).powi(-2)).sum::<f64>();
        let (rect, leader) = DISTANCES.iter().find_map(|&reach| {
            (0..DIRECTIONS)
                .map(|direction| candidate(point, reach, direction, half))
                .filter(|&(rect, leader)| self.is_free(rect) && self.is_clear(leader, &neighbours))
                .min_by(|a, b| crowding(a.0).total_cmp(&crowding(b.0)))
        })?;
        self.texts.push(rect);
        self.add_line(&leader);
        Some((rect, leader))
    }

    fn is_free(&self, rect: Rect) -> bool {
        self.frame.grown((-rect.half.0, -rect.half.1)).gap(rect.centre) < -PADDING
            && self.texts.iter().all(|text| text.grown(rect.half).gap(rect.centre) > PADDING)
            && self.markers.iter().all(|&point| rect.gap(point) > CLEARANCE)
            && self.lines.iter().all(|&point| rect.gap(point) > PADDING)
    }

    /// Whether a leader would pass no label, and no marker that it might be taken to mean.
    fn is_clear(&self, [from, to]: [Point; 2], markers: &[Point]) -> bool {
        along(from, to).all(|point| {
            self.texts.iter().all(|text| text.gap(point) > 0.0)
                && markers.iter().all(|&marker| distance(marker, point) >= CLEARANCE)
        })
    }
}

/// A box whose edge lies at `reach` from `(x, y)`, and the leader to it.
fn candidate((x, y): Point, reach: f64, direction: usize, half: Point) -> (Rect, [Point; 2]) {
    let (sin, cos) = (TAU * direction as f64 / DIRECTIONS as f64).sin_cos();
    let leader @ [_, end] = [CLEARANCE, reach].map(|length| (x + length * cos, y + length * sin));
    let longer = cos.abs().max(sin.abs());
    (Rect { centre: (end.0 + half.0 * cos / longer, end.1 + half.1 * sin / longer), half }, leader)
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn along(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let steps = (distance(from, to) / PADDING).ceil().max(1.0);
    let shares = (0..=steps as usize).map(move |step| step as f64 / steps);
    shares.map(move |share| (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_of_a_cluster_touch_neither_each_other_nor_a_point() {
        let mut random = fastrand::Rng::with_seed(1);
        let points: Vec<Point> =
            (0..30).map(|_| (1100.0 + 350.0 * random.f64(), 350.0 * random.f64())).collect();
        let mut occupied = Occupied::new((1500, 1000));
        occupied.markers.clone_from(&points);

        let place = |&point| Some(occupied.place(point, (100.0, 25.0))?.0.centre);
        let centres: Vec<Point> = points.iter().filter_map(place).collect();
        assert!(centres.len() >= 5, "only {} labels found room", centres.len());
        for (index, &(x, y)) in centres.iter().enumerate() {
            let is_off = |p: &Point, dx, dy| (p.0 - x).abs() > dx || (p.1 - y).abs() > dy;
            assert!((100.0..1400.0).contains(&x) && (25.0..975.0).contains(&y));
            assert!(centres[..index].iter().all(|other| is_off(other, 200.0, 50.0)));
            assert!(points.iter().all(|point| is_off(point, 100.0, 25.0)));
        }
    }
}
