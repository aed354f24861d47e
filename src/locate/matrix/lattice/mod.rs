//! A lattice of modules that is grown from a seed, line by line, for as long as the picture's edges keep to it.
//!
//! It needs no finder pattern, so it finds a ruined symbol as it does a good one. Axis 0 and axis 1 are the seed's, and
//! say nothing of how the symbol reads. Grid line `k` lies between the modules `k - 1` and `k`.

mod growth;
mod pencil;
mod strip;

use std::ops::Range;

use pencil::{GridLine, Pencil};

use super::axes::Axes;
use super::pitch::Pitch;
use crate::fit::{dot, least_squares};
use crate::geometry::Point;
use crate::profile::Surface;

/// Where one colour has spread, lone modules of the other are too small to reach their full colour. The threshold then
/// moves towards the colour that has spread, by this share of the contrast for a spread of one module.
const THRESHOLD_SHIFT_PER_SPREAD: f32 = 0.6;

/// A rectangle of modules: its ranges along the two axes.
pub(super) type Extent = [Range<i32>; 2];

#[derive(Clone)]
pub(super) struct Lattice<'a> {
    pub surface: &'a Surface<'a>,
    /// The lines of modules that hold edges. A solid line at the rim, such as a side of the L, lies outside.
    pub extent: Extent,
    /// The seed's grid point and its two steps of one module. Inside, all lengths are in those.
    origin: Point,
    steps: [Point; 2],
    /// The grid lines that cross each axis.
    pencils: [Pencil; 2],
    /// How far dark areas reach beyond their grid lines, along each axis.
    spreads: [f32; 2],
    contrast: f32,
    /// Greys half-way between two modules that differ, at `[1, x, y]`, and the plane through them.
    middle_greys: Vec<([f32; 3], f32)>,
    threshold: [f32; 3],
}

impl<'a> Lattice<'a> {
    fn at_seed(surface: &'a Surface<'a>, centre: Point, axes: &Axes, pitches: [Pitch; 2]) -> Self {
        let [first, second] = axes.directions;
        Self {
            surface,
            extent: [0..0, 0..0],
            origin: centre + first * pitches[0].offset.0 + second * pitches[1].offset.0,
            steps: [first * pitches[0].length.0, second * pitches[1].length.0],
            pencils: [Pencil::even(), Pencil::even()],
            spreads: pitches.map(|pitch| pitch.spread),
            contrast: axes.lightest - axes.darkest,
            middle_greys: Vec::new(),
            threshold: [(axes.darkest + axes.lightest) / 2.0, 0.0, 0.0],
        }
    }

    /// The place in the picture of module coordinates.
    pub fn point(&self, x: f32, y: f32) -> Point {
        self.in_picture(crossing(self.pencils[0].line(x), self.pencils[1].line(y)))
    }

    /// Of a rectangle, in order round it.
    pub fn corners(&self, [columns, rows]: &Extent) -> [Point; 4] {
        let (left, right, top, bottom) = (columns.start, columns.end, rows.start, rows.end);
        [(left, top), (right, top), (right, bottom), (left, bottom)].map(|(x, y)| self.point(x as f32, y as f32))
    }

    /// A module's longer side over its shorter one.
    pub fn aspect(&self) -> f32 {
        let [first, second] = self.steps.map(Point::length);
        first.max(second) / first.min(second)
    }

    /// How far the picture lies under the threshold at module coordinates, as a share of the contrast.
    /// `None` outside the picture.
    pub fn darkness(&self, x: f32, y: f32) -> Option<f32> {
        let point = self.point(x, y);
        let darkness = || (dot([1.0, x, y], self.threshold) - self.surface.at(point)) / self.contrast;
        self.surface.contains(point).then(darkness)
    }

    /// Fits the lattice afresh to the edges in `extent` and on its rim. Gives the share of them that kept to it.
    pub fn refit(&mut self, extent: Extent) -> f32 {
        self.pencils.iter_mut().for_each(Pencil::forget_observations);
        self.middle_greys.clear();
        self.extent = extent;
        let (mut edges, mut on_lattice) = (0, 0);
        for axis in 0..2 {
            let span = self.extent[1 - axis].start - 1..self.extent[1 - axis].end + 1;
            for index in self.extent[axis].clone() {
                let strip = self.strip(axis, index, span.clone());
                let inner_edges = self.inner_edges(&strip);
                edges += inner_edges.len();
                on_lattice += strip::count_on_lattice(&inner_edges);
                self.observe(1 - axis, &inner_edges, 0.0);
            }
        }
        self.fit_lines();
        self.fit_threshold();
        on_lattice as f32 / edges.max(1) as f32
    }

    fn in_picture(&self, [first, second]: [f32; 2]) -> Point {
        self.origin + self.steps[0] * first + self.steps[1] * second
    }

    fn fit_lines(&mut self) {
        self.pencils.iter_mut().for_each(Pencil::fit);
    }

    fn fit_threshold(&mut self) {
        if !self.middle_greys.is_empty() {
            self.threshold = least_squares(self.middle_greys.iter().copied());
            self.threshold[0] -= THRESHOLD_SHIFT_PER_SPREAD * self.contrast * (self.spreads[0] + self.spreads[1]) / 2.0;
        }
    }
}

/// Where a line that crosses one axis meets a line that crosses the other: along the first, and along the second.
fn crossing(first: GridLine, second: GridLine) -> [f32; 2] {
    let along_first = (first.intercept + first.slope * second.intercept) / (1.0 - first.slope * second.slope);
    [along_first, second.intercept + second.slope * along_first]
}
