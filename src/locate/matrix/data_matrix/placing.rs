//! One way in which a Data Matrix may lie in a lattice, and how well the modules along its sides bear that out.

use crate::geometry::Point;
use crate::locate::matrix::lattice::{Extent, Lattice};
use crate::locate::matrix::patch::{DARK, LIGHT, Patch, Shade};
use crate::symbology::data_matrix::Size;

/// In a stretch of a side that counts as evidence, a wrong module undoes so many right ones.
const WRONG_MODULE_COST: u32 = 3;
/// In a placing's score, a module of a side counts so many times as much as one beside a clock track.
const SIDE_WEIGHT: i32 = 6;

#[derive(Clone, Debug)]
pub(super) struct Placing {
    pub size: Size,
    pub extent: Extent,
    /// The lattice's axis along which the symbol's rows run.
    row_axis: usize,
    /// Whether the symbol's numbering runs against each of the lattice's axes.
    is_reversed: [bool; 2],
    pub ink: Shade,
    /// How well its sides and quiet zone fit. A side that is missing counts as nothing, not against it.
    pub score: i32,
}

/// The modules along one side of a rectangle, and their neighbours outside it.
#[derive(Clone, Copy, Default)]
struct Rim {
    /// The sum of their shades, and the same with every second one negated.
    darkness: i32,
    alternation: i32,
    dark_outside: i32,
    light_outside: i32,
}

impl Rim {
    /// The side at the start or at the end of `axis`.
    fn of(patch: &Patch, extent: &Extent, axis: usize, is_at_end: bool) -> Self {
        let mut rim = Self::default();
        for ((shade, outside), sign) in rim_shades(patch, extent, axis, is_at_end).zip([1, -1].into_iter().cycle()) {
            rim.darkness += i32::from(shade);
            rim.alternation += sign * i32::from(shade);
            rim.dark_outside += i32::from(outside == DARK);
            rim.light_outside += i32::from(outside == LIGHT);
        }
        rim
    }
}

/// Each module's shade and that of its neighbour outside, in the lattice's order.
fn rim_shades(patch: &Patch, extent: &Extent, axis: usize, is_at_end: bool) -> impl Iterator<Item = (Shade, Shade)> {
    let range = &extent[axis];
    let (line, outside) = if is_at_end { (range.end - 1, range.end) } else { (range.start, range.start - 1) };
    extent[1 - axis]
        .clone()
        .map(move |beside| (patch.shade_along(axis, line, beside), patch.shade_along(axis, outside, beside)))
}

impl Placing {
    /// Every turn and mirror image in which a Data Matrix fills `extent`, each in the colour that suits it better.
    pub fn all_in(patch: &Patch, extent: &Extent) -> Vec<Self> {
        let rims = [0, 1].map(|axis| [false, true].map(|is_at_end| Rim::of(patch, extent, axis, is_at_end)));
        let mut placings = Vec::new();
        for row_axis in 0..2 {
            let Some(size) = Size::of(extent[1 - row_axis].len(), extent[row_axis].len()) else { continue };
            for is_reversed in [[false, false], [false, true], [true, false], [true, true]] {
                let unscored = Self { size, extent: extent.clone(), row_axis, is_reversed, ink: DARK, score: 0 };
                placings.push(unscored.scored(&rims));
            }
        }
        placings
    }

    pub fn is_mirrored(&self) -> bool {
        (self.row_axis == 1) ^ self.is_reversed[0] ^ self.is_reversed[1]
    }

    /// The lattice's module at a row and a column of the symbol.
    pub fn module(&self, row: i32, column: i32) -> [i32; 2] {
        let in_lattice = |axis: usize| {
            let (number, range) = (if axis == self.row_axis { column } else { row }, &self.extent[axis]);
            if self.is_reversed[axis] { range.end - 1 - number } else { range.start + number }
        };
        [in_lattice(0), in_lattice(1)]
    }

    /// The place in the picture of the symbol's module coordinates.
    pub fn point(&self, lattice: &Lattice, module: Point) -> Point {
        let in_lattice = |axis: usize| {
            let (distance, range) = (if axis == self.row_axis { module.x } else { module.y }, &self.extent[axis]);
            if self.is_reversed[axis] { range.end as f32 - distance } else { range.start as f32 + distance }
        };
        lattice.point(in_lattice(0), in_lattice(1))
    }

    /// For each axis, the side of the L and the clock track opposite: by how many bits the best stretch of each beats
    /// what chance would give.
    pub fn evidence(&self, patch: &Patch) -> [Evidence; 2] {
        [0, 1].map(|axis| {
            let solid_line = rim_shades(patch, &self.extent, axis, self.has_l_at_end(axis));
            let track = rim_shades(patch, &self.extent, axis, !self.has_l_at_end(axis));
            let first = self.first_clock_sign(axis) as Shade * self.ink;
            let alternating = [first, -first].into_iter().cycle();
            Evidence {
                // Blank paper is a solid line too, unless it has an edge.
                solid_line: best_stretch(solid_line.map(|(shade, outside)| shade == self.ink && outside == -self.ink)),
                clock_track: best_stretch(track.zip(alternating).map(|((shade, _), right)| shade == right)),
            }
        })
    }

    /// The L lies in the symbol's first column and in its last row.
    fn has_l_at_end(&self, axis: usize) -> bool {
        self.is_reversed[axis] == (axis == self.row_axis)
    }

    /// 1 if the clock track at one end of `axis` starts with ink in the lattice's order, else -1. It has ink at the L.
    fn first_clock_sign(&self, axis: usize) -> i32 {
        if self.has_l_at_end(1 - axis) { -1 } else { 1 }
    }

    /// `rims` are those at the start and the end of each axis.
    fn scored(self, rims: &[[Rim; 2]; 2]) -> Self {
        let score_in = |ink: Shade| {
            let ink_outside = |rim: &Rim| if ink == DARK { rim.dark_outside } else { rim.light_outside };
            let mut score = 0;
            for (axis, [start, end]) in rims.iter().enumerate() {
                let (solid_line, track) = if self.has_l_at_end(axis) { (end, start) } else { (start, end) };
                // A solid line with ink outside it is no edge at all. A clock track is itself, whatever lies beside it.
                score += SIDE_WEIGHT * ((i32::from(ink) * solid_line.darkness).max(0) - ink_outside(solid_line));
                score +=
                    SIDE_WEIGHT * i32::from(ink) * self.first_clock_sign(axis) * track.alternation - ink_outside(track);
            }
            (score, ink)
        };
        let (score, ink) = score_in(DARK).max(score_in(LIGHT));
        Self { score, ink, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Evidence {
    pub solid_line: f32,
    pub clock_track: f32,
}

/// Each right module is a bit. Among n modules, chance gives a stretch of about log2(n).
pub(super) fn best_stretch(are_right: impl Iterator<Item = bool>) -> f32 {
    let (mut stretch, mut best, mut length) = (0u32, 0, 0u32);
    for is_right in are_right {
        stretch = (stretch + u32::from(is_right) * (WRONG_MODULE_COST + 1)).saturating_sub(WRONG_MODULE_COST);
        best = best.max(stretch);
        length += 1;
    }
    if best <= length.max(1).ilog2() { 0.0 } else { best as f32 - (length as f32).log2() }
}
