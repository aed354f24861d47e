//! Bilinear interpolation along a line, in whole numbers. Most of the finders' time is spent here.

use multiversion::multiversion;

use super::pixel::{Fixed, Pixel};

/// Interpolation keeps so many bits of a place's fraction, so that a 16-bit value with two fractions fits 31 bits.
const FRACTION_BITS: u32 = 7;
/// What a stored value of 1 becomes.
pub(super) const SCALE: f32 = (1 << (2 * FRACTION_BITS)) as f32;
/// So many samples are blended at once. A line of under half as many is quicker one by one.
pub(super) const BATCH: usize = 16;

/// The value between four pixels, times [`SCALE`]. Only the low bits of `x` and `y` count.
#[inline(always)]
pub(super) fn blend([upper_left, upper_right, lower_left, lower_right]: [i32; 4], x: i32, y: i32) -> f32 {
    let between = |from: i32, to: i32, place: i32| {
        let share = (place >> (Fixed::BITS - FRACTION_BITS)) & ((1 << FRACTION_BITS) - 1);
        (from << FRACTION_BITS) + (to - from) * share
    };
    between(between(upper_left, upper_right, x), between(lower_left, lower_right, x), y) as f32
}

/// Rows of pixels that lie side by side. Each place that is asked for must have its four pixels among them.
pub(super) struct Interior<'a, P> {
    upper: &'a [P],
    /// The same, one row further down.
    lower: &'a [P],
    stride: usize,
}

impl<'a, P: Pixel> Interior<'a, P> {
    #[inline(always)]
    pub fn new(pixels: &'a [P], stride: usize) -> Self {
        let lower = &pixels[stride.min(pixels.len())..];
        Self { upper: &pixels[..lower.len()], lower, stride }
    }

    #[inline(always)]
    fn index(&self, at: Fixed) -> usize {
        ((at.y >> Fixed::BITS) as usize).wrapping_mul(self.stride).wrapping_add((at.x >> Fixed::BITS) as usize)
    }

    #[inline(always)]
    pub fn corners(&self, at: Fixed) -> [i32; 4] {
        let index = self.index(at);
        let (above, below) = (&self.upper[index..index + 2], &self.lower[index..index + 2]);
        [above[0].into(), above[1].into(), below[0].into(), below[1].into()]
    }
}

/// Adds the blends at evenly spaced places, times `weight`, to `sums`.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn add_batches<P: Pixel>(rows: &Interior<P>, mut at: Fixed, step: Fixed, weight: f32, sums: &mut [f32]) {
    let (batches, rest) = sums.as_chunks_mut::<BATCH>();
    for batch in batches {
        add_batch(rows, at, step, weight, batch);
        at = at.advanced(step, BATCH);
    }
    if !rest.is_empty() {
        let mut batch = [0.0; BATCH];
        add_batch(rows, at, step, weight, &mut batch);
        rest.iter_mut().zip(batch).for_each(|(sum, value)| *sum += value);
    }
}

/// Fetching and blending are apart, so that the blending becomes vector instructions.
#[inline(always)]
fn add_batch<P: Pixel>(rows: &Interior<P>, start: Fixed, step: Fixed, weight: f32, sums: &mut [f32; BATCH]) {
    let (upper, lower) = (rows.upper, &rows.lower[..rows.upper.len()]);
    let Some(last) = upper.len().checked_sub(2) else { return };
    let [mut above, mut below] = [[[upper[0]; 2]; BATCH]; 2];
    for sample in 0..BATCH {
        // The last batch of a line runs on past its end. This also spares the bounds checks.
        let index = rows.index(start.advanced(step, sample)).min(last);
        above[sample] = [upper[index], upper[index + 1]];
        below[sample] = [lower[index], lower[index + 1]];
    }
    for sample in 0..BATCH {
        let place = |start: i64, step: i64| (start as i32).wrapping_add((step as i32).wrapping_mul(sample as i32));
        let corners =
            [above[sample][0].into(), above[sample][1].into(), below[sample][0].into(), below[sample][1].into()];
        sums[sample] += blend(corners, place(start.x, step.x), place(start.y, step.y)) * weight;
    }
}
