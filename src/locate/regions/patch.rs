//! A rectangle of print, at any angle.

use crate::fit::median;
use crate::geometry::{Frame, Point};
use crate::locate::probe::{Line, Probe, Style, narrow_width};
use crate::profile::Surface;
use crate::units::Pixels;

#[derive(Clone, Copy)]
pub(in crate::locate) struct Patch {
    pub centre: Point,
    /// The unit vector along its width, which lies across its strongest edges.
    pub across: Point,
    /// In pixels.
    pub width: f32,
    pub height: f32,
}

impl Patch {
    /// The smallest that holds `points`.
    pub fn around(points: impl Iterator<Item = Point> + Clone, across: Point) -> Self {
        let span = |axis: Point| {
            let places = points.clone().map(|point| point.dot(axis));
            let (least, most) = places.fold((f32::MAX, f32::MIN), |(least, most), at| (least.min(at), most.max(at)));
            (least.midpoint(most), most - least)
        };
        let ((x, width), (y, height)) = (span(across), span(across.turned()));
        Self { centre: across * x + across.turned() * y, across, width, height }
    }

    /// With a margin on every side.
    pub fn grown(self, margin: Pixels) -> Self {
        Self { width: self.width + 2.0 * margin.0, height: self.height + 2.0 * margin.0, ..self }
    }

    pub fn contains(&self, point: Point) -> bool {
        let offset = point - self.centre;
        2.0 * offset.dot(self.across).abs() <= self.width && 2.0 * offset.dot(self.across.turned()).abs() <= self.height
    }

    /// In the order of [`Frame::new`].
    pub fn corners(&self) -> [Point; 4] {
        let (right, up) = (self.across * (self.width / 2.0), self.across.turned() * (self.height / 2.0));
        [-right - up, right - up, right + up, up - right].map(|offset| self.centre + offset)
    }

    pub fn frame(&self, module: Pixels) -> Frame {
        Frame::new(self.corners(), self.width / module.0)
    }

    /// The width of the narrow elements on a few lines across it. `None` if none of them crosses enough edges.
    pub fn stroke_width(&self, surface: &Surface) -> Option<Pixels> {
        let width_at = |share: f32| {
            let origin = self.centre + self.across.turned() * (share * self.height);
            let line = Line { origin, direction: self.across, from: -self.width / 2.0, to: self.width / 2.0 };
            narrow_width(&Probe::take(surface, line, Probe::UNKNOWN_MODULE, Style::COARSE).edges)
        };
        median([0.0, -0.15, 0.15].into_iter().filter_map(width_at).map(|width| width.0)).map(Pixels)
    }
}
