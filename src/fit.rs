//! Means, medians, the place of a step, and small linear least-squares fits.

use multiversion::multiversion;

pub(crate) fn mean(values: impl IntoIterator<Item = f32>) -> Option<f32> {
    let (sum, count) = values.into_iter().fold((0f64, 0u32), |(sum, count), v| (sum + f64::from(v), count + 1));
    (count > 0).then(|| (sum / f64::from(count)) as f32)
}

/// The value that `share` of the values lie under.
pub(crate) fn quantile(values: impl IntoIterator<Item = f32>, share: f32) -> Option<f32> {
    select(values.into_iter().map(sort_key).collect(), share)
}

/// Whole numbers are quicker to compare than floats.
fn select(mut keys: Vec<i32>, share: f32) -> Option<f32> {
    let index = ((keys.len() as f32 * share) as usize).min(keys.len().checked_sub(1)?);
    Some(f32::from_bits(sortable(*keys.select_nth_unstable(index).1).cast_unsigned()))
}

pub(crate) fn median(values: impl IntoIterator<Item = f32>) -> Option<f32> {
    quantile(values, 0.5)
}

/// The least and the greatest value.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn extremes(values: &[f32]) -> (f32, f32) {
    // Comparisons of whole numbers vectorise; those of floats do not.
    let mut least = sort_key(f32::INFINITY);
    let mut most = sort_key(f32::NEG_INFINITY);
    for value in values {
        let key = sort_key(*value);
        (least, most) = (least.min(key), most.max(key));
    }
    (f32::from_bits(sortable(least).cast_unsigned()), f32::from_bits(sortable(most).cast_unsigned()))
}

/// A whole number that sorts as the value does.
#[inline(always)]
fn sort_key(value: f32) -> i32 {
    sortable(value.to_bits().cast_signed())
}

/// With the lower bits of the negative ones flipped, floats sort as whole numbers do. It is its own inverse.
#[inline(always)]
fn sortable(bits: i32) -> i32 {
    bits ^ ((bits >> 31) & i32::MAX)
}

/// The contrast of a step in `values`, and where it lies, from -0.5 to 0.5 of their span.
pub(crate) fn crossing(values: &[f32]) -> (f32, f32) {
    let (first, last) = (values[0], values[values.len() - 1]);
    if first == last {
        return (0.0, 0.0);
    }
    // The area under the values says where a sharp step would have to lie, however blurred this one is.
    let trapezoid_mean = (values.iter().sum::<f32>() - (first + last) / 2.0) / (values.len() - 1) as f32;
    let share_before_step = (trapezoid_mean - last) / (first - last);
    (first - last, (share_before_step - 0.5).clamp(-0.5, 0.5))
}

/// As [`crossing`], for a function from -0.5 to 0.5 that spans `pixels`.
pub(crate) fn step_in(pixels: f32, value_at: impl Fn(f32) -> f32) -> (f32, f32) {
    /// About one sample a pixel keeps a sharp step from snapping to the samples.
    const PIXELS_PER_SAMPLE: f32 = 1.25;
    const MIN_INTERVALS: usize = 4;
    const MAX_INTERVALS: usize = 63;
    let intervals = ((pixels / PIXELS_PER_SAMPLE) as usize).clamp(MIN_INTERVALS, MAX_INTERVALS);
    let values = &mut [0.0; MAX_INTERVALS + 1][..=intervals];
    for (index, value) in values.iter_mut().enumerate() {
        *value = value_at(index as f32 / intervals as f32 - 0.5);
    }
    crossing(values)
}

/// Where a parabola through three evenly spaced values peaks, from -0.5 to 0.5 steps off the middle one.
pub(crate) fn vertex([before, middle, after]: [f32; 3]) -> f32 {
    let curvature = before + after - 2.0 * middle;
    if curvature < 0.0 { ((before - after) / (2.0 * curvature)).clamp(-0.5, 0.5) } else { 0.0 }
}

pub(crate) fn dot<const N: usize>(a: [f32; N], b: [f32; N]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The coefficients for which each observation's terms best add up to its value. A term that the observations say
/// nothing about gets 0.
pub(crate) fn least_squares<const N: usize>(observations: impl IntoIterator<Item = ([f32; N], f32)>) -> [f32; N] {
    // The normal equations.
    let (mut matrix, mut sums) = ([[0f64; N]; N], [0f64; N]);
    for (terms, value) in observations {
        let terms = terms.map(f64::from);
        for row in 0..N {
            sums[row] += terms[row] * f64::from(value);
            for (cell, term) in matrix[row].iter_mut().zip(terms) {
                *cell += terms[row] * term;
            }
        }
    }
    solve(matrix, sums)
}

/// Gauss-Jordan elimination. The matrix is symmetric and positive, so it needs no row exchanges.
fn solve<const N: usize>(mut matrix: [[f64; N]; N], mut sums: [f64; N]) -> [f32; N] {
    /// A pivot that has shrunk to less than this share of itself belongs to a term that the others already explain.
    const MIN_PIVOT_SHARE: f64 = 1e-9;
    let diagonal: [f64; N] = std::array::from_fn(|index| matrix[index][index]);
    let mut determined = [false; N];
    for pivot in 0..N {
        determined[pivot] = matrix[pivot][pivot] > MIN_PIVOT_SHARE * diagonal[pivot];
        if !determined[pivot] {
            continue;
        }
        let pivot_row = matrix[pivot];
        for row in (0..N).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot] / pivot_row[pivot];
            for (cell, above) in matrix[row].iter_mut().zip(pivot_row) {
                *cell -= factor * above;
            }
            sums[row] -= factor * sums[pivot];
        }
    }
    std::array::from_fn(|index| if determined[index] { (sums[index] / matrix[index][index]) as f32 } else { 0.0 })
}

/// As [`least_squares`], fitted again without the outliers of the first fit.
pub(crate) fn trimmed_least_squares<const N: usize>(observations: &[([f32; N], f32)]) -> [f32; N] {
    /// In median residuals: about three standard deviations.
    const MAX_RESIDUAL: f32 = 4.5;
    /// Keeps rounding errors from being outliers of a perfect fit.
    const ALLOWANCE: f32 = 1e-2;
    let first_fit = least_squares(observations.iter().copied());
    let residual = |(terms, value): &([f32; N], f32)| (dot(*terms, first_fit) - value).abs();
    let limit = MAX_RESIDUAL * median(observations.iter().map(residual)).unwrap_or(0.0) + ALLOWANCE;
    least_squares(observations.iter().filter(|observation| residual(observation) <= limit).copied())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_survives_an_outlier() {
        let mut points: Vec<_> = (0..20).map(|x| ([1.0, x as f32], 3.0 + 0.5 * x as f32)).collect();
        points[7].1 += 9.0;
        let [offset, slope] = trimmed_least_squares(&points);
        assert!((offset - 3.0).abs() < 1e-4 && (slope - 0.5).abs() < 1e-4);
    }

    #[test]
    fn a_slope_through_one_place_is_zero() {
        assert_eq!(least_squares([([1.0, 2.0], 5.0), ([1.0, 2.0], 7.0)]), [6.0, 0.0]);
    }
}
