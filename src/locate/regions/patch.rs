//! A rectangle of print, at any angle.

use std::fmt;

use crate::fit::{mean, median, quantile};
use crate::geometry::{Frame, Point};
use crate::locate::probe::{Contrast, Line, Probe, Style, narrow_width};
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

impl fmt::Display for Patch {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:.0} × {:.0} of print at {}", self.width, self.height, self.centre)
    }
}

impl Patch {
    pub fn of(frame: &Frame) -> Self {
        Self::around(frame.corners().into_iter(), frame.right_at(0.0).unit())
    }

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

    /// The share of the dark strokes across it that are wider than the narrow ones. `None` if it has too few to tell.
    pub fn share_of_wide_strokes(&self, surface: &Surface, module: Pixels) -> Option<f32> {
        /// A damaged row of DataBar Stacked has so many bars.
        const MIN_STROKES: usize = 8;
        /// A stroke is wide if it has so many modules more than this quantile of all. Bar gain leaves that alone.
        const MIN_EXTRA_WIDTH: f32 = 0.6;
        const NARROW_QUANTILE: f32 = 0.2;
        let line = Line { origin: self.centre, direction: self.across, from: -self.width / 2.0, to: self.width / 2.0 };
        let probe = Probe::averaged(surface, line, module, Pixels(self.height / 2.0), Contrast::DarkerHalf);
        let strokes = probe.edges.get(usize::from(!probe.first_opens_bar)..)?.chunks_exact(2);
        let widths = strokes.map(|sides| sides[1] - sides[0]);
        let narrow = quantile(widths.clone(), NARROW_QUANTILE).filter(|_| widths.len() >= MIN_STROKES)?;
        let module = narrow_width(&probe.edges)?;
        mean(widths.map(|width| f32::from(width > narrow + MIN_EXTRA_WIDTH * module.0)))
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
