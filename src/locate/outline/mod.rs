//! The rectangles that the print in a region forms.
//!
//! Blur, coarse pixels, spots and round dots all hide the edges that a lattice is grown along. They leave the outline.

mod hull;
mod silhouette;

use super::regions::{Patch, Region};
use super::tiles::TileMap;
use crate::fit::{extremes, vertex};
use crate::geometry::{Frame, Point, intersection};
use crate::profile::Surface;
use crate::units::Pixels;
use silhouette::{Scene, Silhouette};

/// Eight modules, at the finest that can be told from grain.
const MIN_SIDE: Pixels = Pixels(12.0);
/// A region is sampled at about the first number of points to see whether it is one rectangle, and at up to the second
/// to part it from other print close by.
const SAMPLES: f32 = 2000.0;
const SAMPLES_TO_PART: f32 = 16_000.0;
const MIN_STEP_TO_PART: Pixels = Pixels(1.5);
/// Two outlines whose corners lie so near are one.
const MAX_SHIFT_IF_SAME: Pixels = Pixels(0.7);
/// Colour changes are counted on lines at these shares of a side, with a sample a pixel up to so many.
const LINES: [f32; 5] = [0.17, 0.34, 0.5, 0.66, 0.83];
const MAX_SAMPLES: usize = 400;
/// A change must pass the middle of its line's contrast by this share of it.
const HYSTERESIS: f32 = 0.1;
/// Of slightly blurred data.
const MODULES_PER_CHANGE: f32 = 2.5;
/// A side is sought at so many depths, out to so many steps of the silhouette from where that has it.
const DEPTHS: usize = 17;
const MAX_SIDE_SHIFT: f32 = 2.7;
const MAX_SAMPLES_ALONG_HALF: usize = 64;

/// A four-sided patch of print. Axis 0 runs from its first corner to the second, and axis 1 to the fourth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outline {
    /// Clockwise.
    pub corners: [Point; 4],
    ground: f32,
    /// 1 for light print on a dark ground, else -1.
    sign: f32,
    /// How often the colour changes along each axis, on average. Sharp random modules do at every second one.
    pub changes: [f32; 2],
}

impl Outline {
    /// The whole region's, and then those of its pieces. Print that is not open is left out.
    pub fn all_in(map: &TileMap, region: &Region, is_open: impl Fn(Point) -> bool) -> Vec<Self> {
        let Patch { centre, width, height, .. } = region.patch_along(Point::new(1.0, 0.0)).grown(region.cell_side);
        let half = Point::new(width, height) * 0.5;
        let is_left_out = |point: Point| !is_open(point) || map.is_closed_at(point);
        let scene = Scene::new(map.surface, [centre - half, centre + half], &is_left_out);
        let mut outlines: Vec<Self> = Vec::new();
        for (samples, min_step) in [(SAMPLES, 1.0), (SAMPLES_TO_PART, MIN_STEP_TO_PART.0)] {
            let Some(silhouette) = scene.silhouette(samples, min_step) else { continue };
            let rectangles = silhouette.rectangle().into_iter().chain(silhouette.rectangles_of_pieces());
            for outline in rectangles.filter_map(|corners| Self::around(map.surface, &silhouette, corners)) {
                let is_near = |corner: &Point, other: &Self| {
                    other.corners.iter().any(|own| (*own - *corner).length() < MAX_SHIFT_IF_SAME.0)
                };
                if !outlines.iter().any(|other| outline.corners.iter().all(|corner| is_near(corner, other))) {
                    outlines.push(outline);
                }
            }
        }
        outlines
    }

    /// From a rectangle in a silhouette. `None` if it is too small for a symbol.
    fn around(surface: &Surface, silhouette: &Silhouette, corners: [Point; 4]) -> Option<Self> {
        let Silhouette { ground, sign, step, .. } = *silhouette;
        let mut rough = Self { corners, ground, sign, changes: [0.0; 2] };
        if rough.length(0).0.min(rough.length(1).0) < MIN_SIDE.0 {
            return None;
        }
        rough.changes = [0, 1].map(|axis| rough.count_changes(surface, axis));
        let sides = [0, 1, 2, 3].map(|side| rough.measure_side(surface, side, step));
        let lines = sides.map(|[from, to]| (from, to - from));
        let corners = [0, 1, 2, 3].map(|corner| intersection(lines[(corner + 3) % 4], lines[corner]));
        Some(Self { corners, ..rough })
    }

    pub fn is_light_on_dark(&self) -> bool {
        self.sign > 0.0
    }

    /// The place at a share of each axis.
    pub fn point(&self, [across, down]: [f32; 2]) -> Point {
        let [first, second, third, fourth] = self.corners;
        first.towards(second, across).towards(fourth.towards(third, across), down)
    }

    pub fn centre(&self) -> Point {
        self.point([0.5, 0.5])
    }

    pub fn length(&self, axis: usize) -> Pixels {
        Pixels((self.point_along(axis, 1.0, 0.5) - self.point_along(axis, 0.0, 0.5)).length())
    }

    /// The place at a `share` of `axis`, and at `beside` of the other axis.
    pub fn point_along(&self, axis: usize, share: f32, beside: f32) -> Point {
        self.point(if axis == 0 { [share, beside] } else { [beside, share] })
    }

    pub fn frame(&self) -> Frame {
        let [upper_left, upper_right, lower_right, lower_left] = self.corners;
        Frame::new([lower_left, lower_right, upper_right, upper_left], MODULES_PER_CHANGE * self.changes[0].max(1.0))
    }

    /// How far the print differs from the ground at `count` evenly spaced places from `first` to `last`.
    pub fn inks(&self, surface: &Surface, first: Point, last: Point, count: usize) -> Vec<f32> {
        let mut inks = vec![-self.sign * self.ground; count];
        surface.add_line(first, (last - first) * ((count.max(2) - 1) as f32).recip(), self.sign, &mut inks);
        inks
    }

    fn count_changes(&self, surface: &Surface, axis: usize) -> f32 {
        let count = (self.length(axis).0 as usize).min(MAX_SAMPLES);
        let on_line = |beside: f32| {
            let [first, last] = [0.05, 0.95].map(|share| self.point_along(axis, share, beside));
            let inks = self.inks(surface, first, last, count);
            let (least, most) = extremes(&inks);
            let (middle, mut is_ink, mut changes) = (least.midpoint(most), inks[0] > least.midpoint(most), 0.0);
            for ink in inks {
                let is_now_ink = ink > middle + HYSTERESIS * if is_ink { -most } else { most };
                changes += f32::from(is_now_ink != is_ink);
                is_ink = is_now_ink;
            }
            changes
        };
        LINES.into_iter().map(on_line).sum::<f32>() / LINES.len() as f32
    }

    /// Two points on the side that starts at a corner: where the mean ink of each half of it rises fastest.
    fn measure_side(&self, surface: &Surface, side: usize, step: f32) -> [Point; 2] {
        let (start, end) = (self.corners[side], self.corners[(side + 1) % 4]);
        let inwards = -(end - start).unit().turned() * (MAX_SIDE_SHIFT * step / (DEPTHS / 2) as f32);
        let count = (((end - start).length() / 2.0) as usize).min(MAX_SAMPLES_ALONG_HALF);
        [[0.05, 0.5], [0.5, 0.95]].map(|shares| {
            let [first, last] = shares.map(|share| start.towards(end, share) - inwards * (DEPTHS / 2) as f32);
            let sums: [f32; DEPTHS] = std::array::from_fn(|depth| {
                let shift = inwards * depth as f32;
                self.inks(surface, first + shift, last + shift, count).iter().sum()
            });
            let rises: Vec<f32> = sums.array_windows().map(|[a, b, _, d, e]| d + e - a - b).collect();
            let steepest = (1..rises.len() - 1).max_by(|&a, &b| rises[a].total_cmp(&rises[b])).unwrap_or(1);
            let depth = steepest as f32 + 2.0 + vertex([steepest - 1, steepest, steepest + 1].map(|at| rises[at]));
            first.towards(last, 0.5) + inwards * depth
        })
    }
}
