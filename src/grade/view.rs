//! The coordinates of a symbol's report.

use crate::geometry::{Frame, Point};
use crate::model::{Placement, Position};
use crate::profile::Surface;

/// The coordinates that a symbol's report uses: those of its top row, straightened.
#[derive(Clone, Copy)]
pub(crate) struct View {
    origin: Point,
    right: Point,
    up: Point,
}

impl View {
    /// From the top left corner and the steps of one module.
    pub fn new(origin: Point, right: Point, up: Point) -> Self {
        Self { origin, right, up }
    }

    pub fn of(top_row: &Frame) -> Self {
        Self { origin: top_row.point(0.0, 0.0), right: top_row.right_at(0.0), up: top_row.up_at(top_row.width / 2.0) }
    }

    pub fn position(&self, point: Point) -> Position {
        let (x, y) = (point - self.origin).in_terms_of(self.right, self.up);
        Position::new(x, y)
    }

    pub fn placement(&self, surface: &Surface) -> Placement {
        let [origin, right, up] = [self.origin, self.right, self.up].map(|point| surface.in_picture(point));
        Placement { origin, right, up }
    }
}
