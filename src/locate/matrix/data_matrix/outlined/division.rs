//! One way to divide an outline into modules, and how well the modules along its sides bear that out.

use crate::fit::quantile;
use crate::geometry::Point;
use crate::locate::matrix::data_matrix::placing::best_stretch;
use crate::locate::matrix::found::top_and_left;
use crate::locate::matrix::{FoundMatrix, Perspective};
use crate::locate::outline::Outline;
use crate::model::Symbology2d;
use crate::profile::Surface;
use crate::symbology::data_matrix::Size;

/// In modules: the print growths that are tried. Growth moves the outline away from the modules' centres.
const GROWTHS: [f32; 3] = [0.0, 0.5, -0.4];
/// Shares of the ink's contrast. A module of the L has the first, and one of a clock track differs from the mean of its
/// neighbours by the second.
const MIN_SOLID_INK: f32 = 0.55;
const MIN_TRACK_SWING: f32 = 0.15;
/// In bits. A solid side gives the more the finer it is divided, so in choosing a division a whole L counts only so
/// much.
const MERIT_OF_THE_L: f32 = 4.0;
/// A division into the modules of a whole symbol gains so many bits.
const MERIT_IF_WHOLE: f32 = 2.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Division {
    /// Along each of the outline's axes.
    pub modules: [usize; 2],
    growths: [f32; 2],
    /// The outline's corner at which the two sides of the L meet.
    corner: usize,
    /// In bits over chance, clockwise from that corner: solid, track, track, solid.
    evidence: [f32; 4],
}

/// Divides one outline.
pub(super) struct Divider<'a> {
    surface: &'a Surface<'a>,
    outline: &'a Outline,
    /// The contrast of modules that have the ink's full colour.
    full_ink: f32,
}

/// What one side shows.
#[derive(Clone, Copy, Default)]
struct Side {
    /// In bits.
    solid: f32,
    /// With ink at its start, and with ink at its end.
    tracks: [Track; 2],
}

#[derive(Clone, Copy, Default)]
struct Track {
    bits: f32,
    growth: f32,
}

impl<'a> Divider<'a> {
    pub fn new(surface: &'a Surface<'a>, outline: &'a Outline) -> Option<Self> {
        const SAMPLES: usize = 32;
        const SHARE_OF_FULL_INK: f32 = 0.12;
        let line = |down: f32| outline.inks(surface, outline.point([0.03, down]), outline.point([0.97, down]), SAMPLES);
        let full_ink = quantile([0.1, 0.3, 0.5, 0.7, 0.9].into_iter().flat_map(line), 1.0 - SHARE_OF_FULL_INK)?;
        (full_ink > 0.0).then_some(Self { surface, outline, full_ink })
    }

    /// As if there were no print growth.
    pub fn roughly(&self, modules: [usize; 2]) -> Division {
        self.divide(modules, &GROWTHS[..1])
    }

    pub fn closely(&self, modules: [usize; 2]) -> Division {
        self.divide(modules, &GROWTHS)
    }

    /// With the corner for the L that suits the sides best.
    fn divide(&self, modules: [usize; 2], growths: &[f32]) -> Division {
        let sides = [0, 1, 2, 3].map(|side| self.measure_side(side, modules, growths));
        let with_corner = |corner: usize| {
            let [first, second, third, fourth] = [0, 1, 2, 3].map(|step| sides[(corner + step) % 4]);
            // A clock track has ink where it meets the L.
            let tracks = [second.tracks[0], third.tracks[1]];
            Division {
                modules,
                growths: [0, 1].map(|axis| tracks[(corner + 1 + axis) % 2].growth),
                corner,
                evidence: [first.solid, tracks[0].bits, tracks[1].bits, fourth.solid],
            }
        };
        let better = |a: Division, b: Division| if b.merit_of_sides() > a.merit_of_sides() { b } else { a };
        [1, 2, 3].map(with_corner).into_iter().fold(with_corner(0), better)
    }

    /// The side that starts at the outline's corner of this number.
    fn measure_side(&self, side: usize, modules: [usize; 2], growths: &[f32]) -> Side {
        let mut measured = Side::default();
        for &growth in growths {
            let inks = self.inks_along(side, modules, growth);
            let solid = best_stretch(inks.iter().map(|&ink| ink > MIN_SOLID_INK * self.full_ink));
            measured.solid = measured.solid.max(solid);
            for (best, inked_end) in measured.tracks.iter_mut().zip([0, inks.len() - 1]) {
                let bits = self.as_a_track(&inks, inked_end);
                if bits > best.bits {
                    *best = Track { bits, growth };
                }
            }
        }
        measured
    }

    fn inks_along(&self, side: usize, modules: [usize; 2], growth: f32) -> Vec<f32> {
        let (axis, count) = (side % 2, modules[side % 2]);
        let depth = 0.5 / modules[1 - axis] as f32;
        let beside = if side == 0 || side == 3 { depth } else { 1.0 - depth };
        let first = (0.5 + growth / 2.0) / (count as f32 + growth);
        let shares = if side < 2 { [first, 1.0 - first] } else { [1.0 - first, first] };
        let [first, last] = shares.map(|share| self.outline.point_along(axis, share, beside));
        self.outline.inks(self.surface, first, last, count)
    }

    /// Each module is set against its neighbours, since blur and growth leave no one threshold for a track.
    fn as_a_track(&self, inks: &[f32], inked_end: usize) -> f32 {
        best_stretch(inks.iter().enumerate().map(|(module, ink)| {
            let before = inks[module.abs_diff(1)];
            let swing = ink - before.midpoint(inks.get(module + 1).copied().unwrap_or(before));
            let due = if module % 2 == inked_end % 2 { 1.0 } else { -1.0 };
            due * swing > MIN_TRACK_SWING * self.full_ink
        }))
    }
}

impl Division {
    pub fn solid(&self) -> f32 {
        self.evidence[0] + self.evidence[3]
    }

    pub fn tracks(&self) -> f32 {
        self.evidence[1] + self.evidence[2]
    }

    pub fn merit(&self) -> f32 {
        let [shorter, longer] = [usize::min, usize::max].map(|pick| pick(self.modules[0], self.modules[1]));
        self.merit_of_sides() + if Size::of(shorter, longer).is_some() { MERIT_IF_WHOLE } else { 0.0 }
    }

    fn merit_of_sides(&self) -> f32 {
        self.tracks() + MERIT_OF_THE_L * self.solid() / (self.modules[0] + self.modules[1]) as f32
    }

    /// The symbol as it lies and mirrored, as far as its size allows both. `whole` are its modules along each axis.
    pub fn symbols(&self, outline: &Outline, whole: [usize; 2], channel: usize) -> Vec<FoundMatrix> {
        [false, true].into_iter().filter_map(|is_mirrored| self.symbol(outline, whole, is_mirrored, channel)).collect()
    }

    fn symbol(&self, outline: &Outline, whole: [usize; 2], is_mirrored: bool, channel: usize) -> Option<FoundMatrix> {
        // Clockwise from the L's corner come the symbol's left side, its top, its right side and its bottom.
        let row_axis = (self.corner + usize::from(!is_mirrored)) % 2;
        let size = Size::of(whole[1 - row_axis], whole[row_axis])?;
        let (mut corners, mut evidence) = (outline.corners, self.evidence);
        corners.rotate_left(self.corner);
        if is_mirrored {
            corners.swap(1, 3);
            evidence.reverse();
        }

        // A part is missing on the side that shows less.
        let [of_left, of_top, of_right, of_bottom] = evidence;
        let span = |axis: usize, is_start_missing: bool| {
            let start = if is_start_missing { whole[axis] - self.modules[axis] } else { 0 };
            [start as f32 - self.growths[axis] / 2.0, (start + self.modules[axis]) as f32 + self.growths[axis] / 2.0]
        };
        let [left, right] = span(row_axis, of_left < of_right);
        let [top, bottom] = span(1 - row_axis, of_top < of_bottom);
        let modules = [(left, bottom), (left, top), (right, top), (right, bottom)].map(|(x, y)| Point::new(x, y));
        let perspective = Perspective::fit(&[0, 1, 2, 3].map(|corner| (modules[corner], corners[corner])))?;
        Some(FoundMatrix {
            symbology: Symbology2d::DataMatrix,
            rows: size.rows,
            columns: size.columns,
            perspective,
            landmarks: top_and_left((size.rows, size.columns), |module| perspective.point(module.x, module.y)),
            has_three_finders: false,
            is_light_on_dark: outline.is_light_on_dark(),
            channel,
            message: None,
        })
    }
}
