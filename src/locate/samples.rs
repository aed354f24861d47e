//! The picture's values at a symbol's module centres, and how the tolerant reading tells ink from ground among them.

use crate::geometry::Point;
use crate::profile::Surface;
use crate::symbology::matrix::BitMatrix;

/// A module is set against the mean of those within so many rows and columns, which follows uneven light.
const THRESHOLD_REACH: usize = 5;
/// The share of each neighbour that is taken out of a module again. It suits a blur of about half a module.
const SHARPENING: f32 = 0.16;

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
