//! Polygons and paths, cut to half-planes.

use crate::plot::Point;

/// `[a₁, a₂, b]` for `a₁x₁ + a₂x₂ ≤ b`.
pub type HalfPlane = [f64; 3];

/// The part of the plane that a plot shows.
#[derive(Clone, Copy)]
pub struct Window {
    pub x: (f64, f64),
    pub y: (f64, f64),
}

impl Window {
    fn sides(self) -> [HalfPlane; 4] {
        let Window { x, y } = self;
        [[-1.0, 0.0, -x.0], [1.0, 0.0, x.1], [0.0, -1.0, -y.0], [0.0, 1.0, y.1]]
    }

    pub fn contains(self, point: Point) -> bool {
        self.sides().iter().all(|side| excess(side, point) <= 0.0)
    }

    /// The corners of what is visible of the region that `constraints` leave.
    pub fn region(self, constraints: impl IntoIterator<Item = HalfPlane>) -> Vec<Point> {
        let Window { x, y } = self;
        let mut corners = vec![(x.0, y.0), (x.1, y.0), (x.1, y.1), (x.0, y.1)];
        for side in constraints {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            corners = edges.filter_map(|(&from, &to)| cut([from, to], &side)).flatten().collect();
            corners.dedup();
        }
        corners
    }

    /// The visible part of each segment of `path`.
    pub fn segments(self, path: &[Point]) -> impl Iterator<Item = [Point; 2]> {
        path.windows(2)
            .filter_map(move |ends| self.sides().iter().try_fold([ends[0], ends[1]], cut))
    }
}

fn excess([a1, a2, b]: &HalfPlane, (x1, x2): Point) -> f64 {
    a1 * x1 + a2 * x2 - b
}

/// The part of a segment that lies in a half-plane.
fn cut([from, to]: [Point; 2], side: &HalfPlane) -> Option<[Point; 2]> {
    let (before, after) = (excess(side, from), excess(side, to));
    let share = before / (before - after);
    let crossing = (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
    match (before <= 0.0, after <= 0.0) {
        (true, true) => Some([from, to]),
        (true, false) => Some([from, crossing]),
        (false, true) => Some([crossing, to]),
        (false, false) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn regions_and_paths_are_cut_at_the_boundary() {
        let window = Window { x: (0.0, 2.0), y: (0.0, 2.0) };
        let corners = window.region([[1.0, 1.0, 1.0]]);
        assert_eq!(corners, [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (0.0, 0.0)]);
        let path = [(-1.0, 1.0), (3.0, 1.0), (3.0, 5.0)];
        assert_eq!(window.segments(&path).collect::<Vec<_>>(), [[(0.0, 1.0), (2.0, 1.0)]]);
    }
}
