//! The circular measuring aperture: the picture's mean over a disc, each pixel weighed by its covered area.
//!
//! The weights depend on where the disc's centre lies within its pixel, so there is a table for each such phase.
//! Nothing is interpolated, which would add a blur of its own that varies with the symbol's angle.

use std::ops::Range;

use multiversion::multiversion;

use super::Rows;
use super::pixel::{Fixed, Pixel};
use super::surface::{Samples, Surface};
use crate::geometry::Point;
use crate::units::Pixels;

const LANES: usize = 8;
/// What the weights of one phase add up to. In whole numbers, an even surface gives even means on any machine.
const TOTAL: f32 = i16::MAX as f32;
/// The disc is placed to at least this share of its diameter.
const PLACES_PER_DIAMETER: f32 = 42.0;
const MAX_PHASE_BITS: u32 = 4;
/// A smaller disc sees single pixels, and steps from one to the next.
const MIN_DIAMETER: Pixels = Pixels(1.0);

pub(super) struct Disc {
    /// Half its width and height, in columns and rows.
    radii: Point,
    phase_bits: u32,
    rows: usize,
    /// Groups of [`LANES`] columns.
    blocks: usize,
    /// By vertical phase, horizontal phase, row and block.
    weights: Vec<[i16; LANES]>,
}

impl Disc {
    pub fn new(diameter: Pixels, surface: &Surface) -> Self {
        let diameter = diameter.0.max(MIN_DIAMETER.0);
        let radii = surface.in_plane(Point::new(diameter, diameter)) * 0.5;
        let phase_bits = ((PLACES_PER_DIAMETER / diameter).log2().ceil() as u32).min(MAX_PHASE_BITS);
        let phases = 1 << phase_bits;
        let areas = Areas::new(radii * phases as f32);
        let (columns, rows) = (areas.columns.div_ceil(phases) + 1, areas.rows.div_ceil(phases) + 1);
        let blocks = columns.div_ceil(LANES);
        let mut weights = vec![[0; LANES]; phases * phases * rows * blocks];
        let cells = |pixel: usize, phase: usize| [pixel, pixel + 1].map(|side| (side * phases).saturating_sub(phase));
        for (index, line) in weights.chunks_exact_mut(blocks).enumerate() {
            let (phase, row) = (index / rows, index % rows);
            for (column, weight) in line.as_flattened_mut()[..columns].iter_mut().enumerate() {
                *weight = areas.share(cells(column, phase % phases), cells(row, phase / phases));
            }
        }
        Self { radii, phase_bits, rows, blocks, weights }
    }

    /// The mean under the disc at each of a line of evenly spaced places.
    pub fn sweep(&self, surface: &Surface, start: Point, step: Point, means: &mut [f32]) {
        // Half a phase more makes the truncation to phases round.
        let half_phase = 0.5 / (1 << self.phase_bits) as f32;
        let corner = Fixed::new(surface.in_plane(start) - self.radii + Point::new(half_phase, half_phase));
        let step = Fixed::new(surface.in_plane(step));
        match surface.samples {
            Samples::Eight(rows) => self.sweep_rows(surface, &rows, corner, step, means),
            Samples::Sixteen(rows) => self.sweep_rows(surface, &rows, corner, step, means),
        }
    }

    fn sweep_rows<P: Pixel>(&self, surface: &Surface, rows: &Rows<P>, corner: Fixed, step: Fixed, means: &mut [f32]) {
        /// Pixels that must be looked up are gathered for so many places at a time.
        const PLACES_PER_WINDOW: usize = 32;
        if let Rows::Direct { pixels, stride } = *rows {
            let window = Window { pixels, stride, columns: surface.columns, rows: surface.rows };
            return self.sweep_window(&window, corner, step, means);
        }
        let mut scratch = Vec::new();
        for (index, means) in means.chunks_mut(PLACES_PER_WINDOW).enumerate() {
            let first = corner.advanced(step, index * PLACES_PER_WINDOW);
            let last = first.advanced(step, means.len());
            let columns = covered(first.x, last.x, self.blocks * LANES, surface.columns);
            let lines = covered(first.y, last.y, self.rows, surface.rows);
            let (pixels, stride) = rows.block(columns.clone(), lines.clone(), &mut scratch);
            let window = Window { pixels, stride, columns: columns.len(), rows: lines.len() };
            let x = first.x - ((columns.start as i64) << Fixed::BITS);
            let y = first.y - ((lines.start as i64) << Fixed::BITS);
            self.sweep_window(&window, Fixed { x, y }, step, means);
        }
    }

    fn sweep_window<P: Pixel>(&self, window: &Window<P>, corner: Fixed, step: Fixed, means: &mut [f32]) {
        let stays_inside = self.fits(window, corner) && self.fits(window, corner.advanced(step, means.len()));
        let is_small = self.blocks == 1 && self.phase_bits == MAX_PHASE_BITS;
        match (stays_inside && is_small).then_some(self.rows) {
            Some(3) => sweep_small::<P, 3>(self, window.stride, window.pixels, corner, step, means),
            Some(4) => sweep_small::<P, 4>(self, window.stride, window.pixels, corner, step, means),
            Some(5) => sweep_small::<P, 5>(self, window.stride, window.pixels, corner, step, means),
            Some(6) => sweep_small::<P, 6>(self, window.stride, window.pixels, corner, step, means),
            _ => sweep_any(self, window, corner, step, means),
        }
    }

    /// Whether all its weights lie on pixels, with its upper left corner at `corner`.
    #[inline]
    fn fits<P>(&self, window: &Window<P>, corner: Fixed) -> bool {
        (0..=window.columns as i64 - (self.blocks * LANES) as i64).contains(&(corner.x >> Fixed::BITS))
            && (0..=window.rows as i64 - self.rows as i64).contains(&(corner.y >> Fixed::BITS))
    }
}

/// Pixels that lie side by side: a whole plane, or a gathered part of one.
struct Window<'a, P> {
    pixels: &'a [P],
    stride: usize,
    columns: usize,
    rows: usize,
}

impl<P: Pixel> Window<'_, P> {
    /// The border continues outwards.
    fn nearest(&self, column: i64, row: i64) -> i32 {
        let (column, row) = (column.clamp(0, self.columns as i64 - 1), row.clamp(0, self.rows as i64 - 1));
        self.pixels[row as usize * self.stride + column as usize].into()
    }
}

/// Of `count` columns or rows, those that a disc of `size` covers as its corner moves between two places. At least one.
fn covered(from: i64, to: i64, size: usize, count: usize) -> Range<usize> {
    let pixel = |index: i64| index.clamp(0, count as i64 - 1) as usize;
    let first = pixel(from.min(to) >> Fixed::BITS);
    let last = pixel((from.max(to) >> Fixed::BITS) + size as i64 - 1);
    first..last + 1
}

/// For a disc one block wide and `ROWS` high, which stays inside the picture: nearly every scan.
#[multiversion(targets("x86_64+avx2"))]
fn sweep_small<P: Pixel, const ROWS: usize>(
    disc: &Disc,
    stride: usize,
    pixels: &[P],
    mut at: Fixed,
    step: Fixed,
    means: &mut [f32],
) {
    const PHASES: usize = 1 << MAX_PHASE_BITS;
    // With the sizes known, and rows of one length, a sample takes one bounds check and a few vector instructions.
    let tables = &disc.weights.as_chunks::<ROWS>().0[..PHASES * PHASES];
    let length = pixels.len() - (ROWS - 1) * stride;
    let mut rows = [&pixels[..length]; ROWS];
    for (index, row) in rows.iter_mut().enumerate() {
        *row = &pixels[index * stride..][..length];
    }
    for mean in means {
        let (x, y) =
            ((at.x >> (Fixed::BITS - MAX_PHASE_BITS)) as usize, (at.y >> (Fixed::BITS - MAX_PHASE_BITS)) as usize);
        let (weights, first) = (&tables[y % PHASES * PHASES + x % PHASES], y / PHASES * stride + x / PHASES);
        let mut sum = 0;
        for row in 0..ROWS {
            sum += weigh(&weights[row], &rows[row][first..first + LANES]);
        }
        *mean = sum as f32 * (TOTAL * P::WHITE).recip();
        at = at.advanced(step, 1);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn sweep_any<P: Pixel>(disc: &Disc, window: &Window<P>, mut at: Fixed, step: Fixed, means: &mut [f32]) {
    let (width, size, mask) = (disc.blocks * LANES, disc.rows * disc.blocks, (1 << disc.phase_bits) - 1);
    for mean in means {
        let (x, y) = (at.x >> (Fixed::BITS - disc.phase_bits), at.y >> (Fixed::BITS - disc.phase_bits));
        let weights = &disc.weights[((y & mask) << disc.phase_bits | x & mask) as usize * size..][..size];
        let (column, top, is_inside) = (x >> disc.phase_bits, y >> disc.phase_bits, disc.fits(window, at));
        let mut sum = 0;
        for (row, weights) in (top..).zip(weights.chunks_exact(disc.blocks)) {
            if is_inside {
                let values = &window.pixels[row as usize * window.stride + column as usize..][..width];
                for (weights, values) in weights.iter().zip(values.chunks_exact(LANES)) {
                    sum += weigh(weights, values);
                }
            } else {
                for (column, &weight) in (column..).zip(weights.as_flattened()) {
                    sum += i32::from(weight) * window.nearest(column, row);
                }
            }
        }
        *mean = sum as f32 * (TOTAL * P::WHITE).recip();
        at = at.advanced(step, 1);
    }
}

/// Written so that it becomes one multiply-and-add of eight lanes; other spellings took four times as long.
#[inline(always)]
fn weigh<P: Pixel>(weights: &[i16; LANES], values: &[P]) -> i32 {
    let mut sum = 0;
    for lane in 0..LANES {
        sum += i32::from(weights[lane]) * values[lane].into();
    }
    sum
}

/// A summed-area table of an ellipse, on a grid of one cell a phase.
struct Areas {
    columns: usize,
    rows: usize,
    sums: Vec<i16>,
}

impl Areas {
    fn new(radii: Point) -> Self {
        let (columns, rows) = ((2.0 * radii.x).ceil() as usize, (2.0 * radii.y).ceil() as usize);
        let mut sums = vec![0.0; (columns + 1) * (rows + 1)];
        for row in 0..rows {
            let height = (row as f32 + 0.5) / radii.y - 1.0;
            let half_chord = radii.x * (1.0 - height * height).max(0.0).sqrt();
            for column in 1..=columns {
                let covered = (column as f32 - radii.x + half_chord).clamp(0.0, 2.0 * half_chord);
                sums[(row + 1) * (columns + 1) + column] = sums[row * (columns + 1) + column] + covered;
            }
        }
        let total = sums[sums.len() - 1];
        Self { columns, rows, sums: sums.into_iter().map(|sum| (sum / total * TOTAL + 0.5) as i16).collect() }
    }

    /// The share of the ellipse, out of [`TOTAL`], between two columns and two rows of cells.
    fn share(&self, [left, right]: [usize; 2], [top, bottom]: [usize; 2]) -> i16 {
        let before =
            |column: usize, row: usize| self.sums[row.min(self.rows) * (self.columns + 1) + column.min(self.columns)];
        (before(right, bottom) - before(left, bottom)) - (before(right, top) - before(left, top))
    }
}

#[cfg(test)]
mod tests {
    use ndarray::Array2;

    use super::*;
    use crate::capture::Plane;

    /// The share of a disc that lies left of a chord at `offset` radii from its centre.
    fn segment(offset: f32) -> f32 {
        let offset = offset.clamp(-1.0, 1.0);
        0.5 + (offset.asin() + offset * (1.0 - offset * offset).sqrt()) / std::f32::consts::PI
    }

    #[test]
    fn an_edge_spreads_as_a_circular_segment() {
        let plane = Plane::Eight(Array2::from_shape_fn((60, 60), |(_, column)| if column < 30 { 0 } else { 255 }));
        for (diameter, rows_per_unit) in [(3.5, 1.0), (6.0, 2.0), (19.0, 1.0)] {
            let surface = Surface::new(&plane, rows_per_unit);
            let mut means = [0.0; 97];
            Disc::new(Pixels(diameter), &surface).sweep(
                &surface,
                Point::new(18.0, 1.3),
                Point::new(0.25, 0.2),
                &mut means,
            );
            for (index, mean) in means.into_iter().enumerate() {
                let expected = segment((index as f32 * 0.25 - 12.0) / (diameter / 2.0));
                assert!((mean - expected).abs() < 0.02, "{diameter}: {mean} is not {expected}");
            }
        }
    }
}
