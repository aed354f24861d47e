//! Rectangles of busy print that stand clear of other print.
//!
//! Blur, coarse pixels, spots and round dots all hide the edges that a lattice is grown along. They leave the outline.

mod blobs;
mod hull;
mod leftovers;
mod silhouette;

pub(super) use blobs::Blob;
pub(super) use leftovers::Leftovers;

use super::samples::Samples;
use crate::fit::{extremes, mean, vertex};
use crate::geometry::{Frame, Point, intersection};
use crate::profile::Surface;
use crate::units::Pixels;
use silhouette::Silhouette;

/// Eight modules, at the finest that can be told from grain.
const MIN_SIDE: Pixels = Pixels(12.0);
/// Colour changes are counted on lines at these shares of a side, with a sample a pixel up to so many.
const LINES: [f32; 5] = [0.17, 0.34, 0.5, 0.66, 0.83];
const MAX_SAMPLES: usize = 400;
/// A change must pass the middle of its line's contrast by this share of it.
const HYSTERESIS: f32 = 0.1;
/// The mean number of changes along the busier axis, and along the other. A solid shape or a frame has none.
const MIN_CHANGES: [f32; 2] = [3.0, 1.6];
/// With square modules, and for their lengths, one axis may have so many times the changes of the other. Bars and words
/// have more.
const MAX_CHANGE_RATIO: f32 = 2.2;
/// Of slightly blurred data.
const MODULES_PER_CHANGE: f32 = 2.5;
/// Two symbols of one size differ by up to so many modules through growth and blur, and this share through scale.
const MAX_GROWTH: f32 = 0.9;
const SCALE_TOLERANCE: f32 = 0.04;
/// So far outside its blurred rim, all but so many sides have under this share of the ink that the inside has.
const CLEARANCE: Pixels = Pixels(3.0);
const MAX_BLOCKED_SIDES: usize = 1;
const MAX_INK_OUTSIDE: f32 = 0.4;
/// A side is sought at so many depths, out to so many steps of the silhouette from where that has it.
const DEPTHS: usize = 17;
const MAX_SIDE_SHIFT: f32 = 2.7;
const MAX_SAMPLES_ALONG_HALF: usize = 64;

/// Of the symbols that are sought.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ModuleShape {
    Square,
    /// As in the rows of PDF417.
    Tall,
}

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
    /// From a rectangle in a silhouette. `None` if it is too small or too plain for a symbol.
    fn around(surface: &Surface, silhouette: &Silhouette, corners: [Point; 4], shape: ModuleShape) -> Option<Self> {
        let Silhouette { ground, sign, step, .. } = *silhouette;
        let mut rough = Self { corners, ground, sign, changes: [0.0; 2] };
        if rough.length(0).0.min(rough.length(1).0) < MIN_SIDE.0 {
            return None;
        }
        rough.changes = [0, 1].map(|axis| rough.count_changes(surface, axis));
        let [first, second] = rough.changes;
        let ratio = first / second * (rough.length(1) / rough.length(0));
        let is_busy = first.max(second) >= MIN_CHANGES[0] && first.min(second) >= MIN_CHANGES[1];
        if !is_busy || shape == ModuleShape::Square && ratio.max(ratio.recip()) > MAX_CHANGE_RATIO {
            log::trace!("the rectangle at {} is too plain for a symbol", rough.centre());
            return None;
        }
        if !rough.stands_clear(surface, step) {
            log::trace!("the rectangle at {} is part of other print", rough.centre());
            return None;
        }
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

    /// A guess at the modules along each axis, from the changes of colour.
    pub fn rough_modules(&self) -> [usize; 2] {
        self.changes.map(|changes| (MODULES_PER_CHANGE * changes) as usize)
    }

    /// Whether it is as long along `axis` as a symbol of so many such modules.
    pub fn spans(&self, axis: usize, modules: f32, module: Pixels) -> bool {
        (self.length(axis) / module - modules).abs() <= MAX_GROWTH + SCALE_TOLERANCE * modules
    }

    /// Its modules along each axis, if it may be a symbol of `whole` such modules: all of one, or one that is torn
    /// along one axis and has `min_lines` left.
    pub fn as_part_of(&self, whole: [usize; 2], module: Pixels, min_lines: usize) -> Option<[usize; 2]> {
        let count = |axis: usize| {
            if self.spans(axis, whole[axis] as f32, module) {
                return Some(whole[axis]);
            }
            Some((self.length(axis) / module).round() as usize).filter(|lines| (min_lines..whole[axis]).contains(lines))
        };
        Some([count(0)?, count(1)?]).filter(|modules| modules[0] == whole[0] || modules[1] == whole[1])
    }

    pub fn frame(&self) -> Frame {
        let [upper_left, upper_right, lower_right, lower_left] = self.corners;
        Frame::new([lower_left, lower_right, upper_right, upper_left], self.rough_modules()[0] as f32)
    }

    /// The picture at the centres of so many modules along each axis.
    pub fn samples(&self, surface: &Surface, [columns, rows]: [usize; 2]) -> Samples {
        Samples::take(surface, rows, columns, |x, y| self.point([x / columns as f32, y / rows as f32]))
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

    /// Whether there is little print on a line just outside most of its sides. Those are known to a `step`.
    fn stands_clear(&self, surface: &Surface, step: f32) -> bool {
        const SAMPLES: usize = 16;
        let mean_ink =
            |first: Point, last: Point| mean(self.inks(surface, first, last, SAMPLES).into_iter().map(f32::abs));
        let inside = mean_ink(self.point([0.1, 0.1]), self.point([0.9, 0.9])).unwrap_or(0.0);
        let is_blocked = |&(from, to): &(Point, Point)| {
            let outwards = (to - from).unit().turned() * (CLEARANCE.0 + step);
            mean_ink(from + outwards, to + outwards).is_some_and(|outside| outside > MAX_INK_OUTSIDE * inside)
        };
        hull::sides(&self.corners).filter(is_blocked).count() <= MAX_BLOCKED_SIDES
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
