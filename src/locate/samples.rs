//! The picture's values at a symbol's module centres, and how the tolerant reading tells ink from ground among them.

use crate::fit::mean;
use crate::geometry::Point;
use crate::profile::Surface;
use crate::symbology::matrix::BitMatrix;

/// A module is set against the mean of those within so many rows and columns, which follows uneven light.
const THRESHOLD_REACH: usize = 5;
/// The share of each neighbour that is taken out of a module again. It suits a blur of about half a module.
const SHARPENING: f32 = 0.16;

/// How far modules are from random. Both figures are 0 for encoded data.
#[derive(Clone, Copy, Debug)]
pub(super) struct Order {
    /// The share of their variance that lies between whole rows, or whole columns. Lines of text have about 0.3.
    pub in_lines: f32,
    /// The size of their correlation with those two rows or two columns on, which is beyond the reach of blur. Strokes
    /// have about 0.4.
    pub over_two_modules: f32,
}

impl Order {
    /// Nine in ten damaged symbols stay within it.
    pub const RANDOM: Self = Self { in_lines: 0.12, over_two_modules: 0.25 };

    pub fn is_within(self, limit: Self) -> bool {
        self.in_lines <= limit.in_lines && self.over_two_modules <= limit.over_two_modules
    }
}

pub(super) struct Samples {
    rows: usize,
    columns: usize,
    /// Row by row.
    values: Vec<f32>,
}

impl Samples {
    /// `point_at` takes module coordinates.
    pub fn take(surface: &Surface, rows: usize, columns: usize, point_at: impl Fn(f32, f32) -> Point) -> Self {
        let mut values = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            values.extend((0..columns).map(|column| surface.at(point_at(column as f32 + 0.5, row as f32 + 0.5))));
        }
        Self { rows, columns, values }
    }

    /// The greater of the two directions'.
    pub fn order(&self) -> Order {
        let [across, down] = [0, 1].map(|axis| self.order_along(axis));
        Order {
            in_lines: across.in_lines.max(down.in_lines),
            over_two_modules: across.over_two_modules.max(down.over_two_modules),
        }
    }

    /// Along the rows (axis 0) or the columns, without the outermost modules.
    pub fn order_along(&self, axis: usize) -> Order {
        let (counts, steps) = ([self.columns, self.rows], [1, self.columns]);
        let (length, lines) = (counts[axis].saturating_sub(2).max(1), 1..counts[1 - axis] - 1);
        let line_of =
            |line: usize| self.values[line * steps[1 - axis]..].iter().step_by(steps[axis]).skip(1).take(length);
        let mut inner: Vec<f32> = lines.flat_map(line_of).copied().collect();
        let level = mean(inner.iter().copied()).unwrap_or(0.0);
        inner.iter_mut().for_each(|value| *value -= level);

        let variance = mean(inner.iter().map(|value| value * value)).unwrap_or(0.0).max(f32::EPSILON);
        let lines = inner.chunks_exact(length);
        let between_lines = mean(lines.clone().map(|line| (line.iter().sum::<f32>() / length as f32).powi(2)));
        let two_apart = mean(lines.flat_map(|line| line.array_windows().map(|[first, _, third]| first * third)));
        Order {
            // The mean of a short line varies by chance.
            in_lines: between_lines.unwrap_or(0.0) / variance - (length as f32).recip(),
            over_two_modules: two_apart.unwrap_or(0.0).abs() / variance,
        }
    }

    /// An unsharp mask, which brings back lone modules that blur has drowned in their neighbours.
    pub fn sharpened(&self) -> Self {
        let Self { rows, columns, .. } = *self;
        let at = |row: usize, column: usize| self.values[row.min(rows - 1) * columns + column.min(columns - 1)];
        let sharpened = |index: usize| {
            let (row, column) = (index / columns, index % columns);
            let above_and_below = at(row.saturating_sub(1), column) + at(row + 1, column);
            let beside = at(row, column.saturating_sub(1)) + at(row, column + 1);
            at(row, column) - SHARPENING * (above_and_below + beside)
        };
        Self { rows, columns, values: (0..rows * columns).map(sharpened).collect() }
    }

    pub fn bits(&self, is_light_on_dark: bool) -> BitMatrix {
        let Self { rows, columns, .. } = *self;
        let sums = self.summed_area_table();
        let before = |row: usize, column: usize| sums[row * (columns + 1) + column];
        let window =
            |line: usize, lines: usize| (line.saturating_sub(THRESHOLD_REACH), lines.min(line + THRESHOLD_REACH + 1));
        BitMatrix::from_fn(rows, columns, |row, column| {
            let ((top, bottom), (left, right)) = (window(row, rows), window(column, columns));
            let sum = before(bottom, right) - before(bottom, left) - before(top, right) + before(top, left);
            let mean = sum / ((bottom - top) * (right - left)) as f32;
            (self.values[row * columns + column] > mean) == is_light_on_dark
        })
    }

    /// It starts with a row and a column of zeros.
    fn summed_area_table(&self) -> Vec<f32> {
        let width = self.columns + 1;
        let mut sums = vec![0.0; width * (self.rows + 1)];
        for (row, values) in self.values.chunks_exact(self.columns).enumerate() {
            let mut row_sum = 0.0;
            for (column, value) in values.iter().enumerate() {
                row_sum += value;
                sums[(row + 1) * width + column + 1] = sums[row * width + column + 1] + row_sum;
            }
        }
        sums
    }
}
