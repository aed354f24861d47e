//! Rectangles of busy print that stand clear of other print.
//!
//! Blur, coarse pixels, spots and round dots all hide the edges that a lattice is grown along. They leave the outline.

mod blobs;
mod hull;
mod silhouette;

use super::samples::Samples;
use crate::fit::{extremes, vertex};
use crate::geometry::{Frame, Point};
use crate::locate::tiles::{Clutter, TileMap};
use crate::profile::Surface;
use crate::units::Pixels;
use blobs::Blob;
use silhouette::{Scene, Silhouette};

/// A blob is sampled at about so many points, to see whether it is one rectangle. If it has so many tiles, it may be a
/// symbol with text close by, and is sampled again at up to so many, this far apart.
const SAMPLES: f32 = 2000.0;
const MIN_TILES_TO_PART: usize = 16;
const SAMPLES_TO_PART: f32 = 16_000.0;
const MIN_STEP_TO_PART: Pixels = Pixels(3.0);
/// A piece with more of the whole rectangle's area is that rectangle again.
const MAX_SHARE_OF_A_PIECE: f32 = 0.9;
/// Eight modules, at the finest that can be told from grain.
const MIN_SIDE: Pixels = Pixels(12.0);
/// Colour changes are counted on lines at these shares of a side, with a sample a pixel up to so many.
const LINES: [f32; 5] = [0.17, 0.34, 0.5, 0.66, 0.83];
const MAX_SAMPLES: usize = 400;
/// A change must pass the middle of its line's contrast by this share of it.
const HYSTERESIS: f32 = 0.1;
/// The mean number of changes along the busier axis, and along the other. A solid shape or a frame has none.
const MIN_CHANGES: [f32; 2] = [3.0, 1.6];
/// For their lengths, one axis may have so many times the changes of the other. Bars and words have more.
const MAX_CHANGE_RATIO: f32 = 2.2;
/// Of slightly blurred data.
const MODULES_PER_CHANGE: f32 = 2.5;
/// Two symbols of one size differ by up to so many modules through growth and blur, and this share through scale.
const MAX_GROWTH: f32 = 0.9;
const SCALE_TOLERANCE: f32 = 0.04;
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

/// The outlines among the tiles that are free.
pub(super) fn find(map: &TileMap, is_free: impl Fn(usize) -> bool) -> Vec<Outline> {
    let is_other_print = |index: usize| map.clutter[index] == Some(Clutter::Lettering) || !is_free(index);
    let is_left_out =
        |point: Point| map.index(point).is_some_and(|index| map.tiles[index].energy > 0.0 && is_other_print(index));
    let blobs = blobs::find(map, |index| !is_other_print(index));
    let blobs = blobs.iter().filter(|blob| blob.may_hold_a_matrix(map));
    blobs.filter_map(|blob| outlines_in(map, blob, &is_left_out)).flatten().collect()
}

fn outlines_in(map: &TileMap, blob: &Blob, is_left_out: &dyn Fn(Point) -> bool) -> Option<Vec<Outline>> {
    let scene = Scene::new(map.surface, blob.bounds(map), blob.contrast(map), is_left_out)?;
    let outline = |silhouette: &Silhouette, corners| Outline::around(map.surface, scene.ground, silhouette, corners);
    let whole = scene.silhouette(SAMPLES, 1.0)?;
    let mut outlines: Vec<Outline> =
        whole.rectangle().and_then(|corners| outline(&whole, corners)).into_iter().collect();
    if blob.tiles.len() >= MIN_TILES_TO_PART {
        let fine = scene.silhouette(SAMPLES_TO_PART, MIN_STEP_TO_PART.0)?;
        let is_the_whole = |corners: &[Point; 4]| {
            outlines
                .first()
                .is_some_and(|whole| hull::area(corners) > MAX_SHARE_OF_A_PIECE * hull::area(&whole.corners))
        };
        let pieces: Vec<[Point; 4]> = fine.rectangles_of_pieces().into_iter().filter(|it| !is_the_whole(it)).collect();
        outlines.extend(pieces.into_iter().filter_map(|corners| outline(&fine, corners)));
    }
    Some(outlines)
}

impl Outline {
    /// From a rectangle in a silhouette. `None` if it is too small or too plain for a symbol.
    fn around(surface: &Surface, ground: f32, silhouette: &Silhouette, corners: [Point; 4]) -> Option<Self> {
        let Silhouette { sign, step, .. } = *silhouette;
        let mut rough = Self { corners, ground, sign, changes: [0.0; 2] };
        if rough.length(0).0.min(rough.length(1).0) < MIN_SIDE.0 {
            return None;
        }
        rough.changes = [0, 1].map(|axis| rough.count_changes(surface, axis));
        let [first, second] = rough.changes;
        let ratio = first / second * (rough.length(1) / rough.length(0));
        let is_busy = first.max(second) >= MIN_CHANGES[0] && first.min(second) >= MIN_CHANGES[1];
        if !is_busy || ratio.max(ratio.recip()) > MAX_CHANGE_RATIO {
            log::trace!("the rectangle at {} is too plain for a symbol", rough.centre());
            return None;
        }
        let sides = [0, 1, 2, 3].map(|side| rough.measure_side(surface, side, step));
        let corners = [0, 1, 2, 3].map(|corner| crossing(sides[(corner + 3) % 4], sides[corner]));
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

    /// Its modules along each axis, if it may be a symbol of `whole` such modules: all of one, or one that is torn along
    /// one axis and has `min_lines` left.
    pub fn as_part_of(&self, whole: [usize; 2], module: Pixels, min_lines: usize) -> Option<[usize; 2]> {
        let count = |axis: usize| {
            let (measured, due) = (self.length(axis) / module, whole[axis] as f32);
            if (measured - due).abs() <= MAX_GROWTH + SCALE_TOLERANCE * due {
                return Some(whole[axis]);
            }
            Some(measured.round() as usize).filter(|lines| (min_lines..whole[axis]).contains(lines))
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

/// Where two lines meet, each through two points.
fn crossing([from, to]: [Point; 2], [other_from, other_to]: [Point; 2]) -> Point {
    let (share, _) = (other_from - from).in_terms_of(to - from, other_to - other_from);
    from.towards(to, share)
}
