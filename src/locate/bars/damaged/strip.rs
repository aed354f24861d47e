//! A patch sampled upright, with running sums down its columns, so that any run of rows is averaged in one step.

use std::ops::Range;

use crate::fit::vertex;
use crate::geometry::Point;
use crate::locate::regions::Patch;
use crate::profile::Surface;
use crate::units::Pixels;

/// Rows lie a module apart, and columns a third of one.
const COLUMNS_PER_MODULE: f32 = 3.0;
const MIN_MODULE: Pixels = Pixels(2.0);
/// One strip serves modules within this ratio of its own.
const MAX_SCALE_RATIO: f32 = 1.5;
/// A patch with more samples gets coarser ones. That bounds the memory for a page that is all texture.
const MAX_SAMPLES: f32 = 1e6;
/// The slant of the edges is measured between rows so far apart: within one row of any symbol.
const SLANT_ROWS: usize = 3;
/// A smaller slant, in radians, moves an edge by under a third of a module over the highest projection.
const MAX_SLANT: f32 = 0.009;

/// Running sums down the columns: for each row, and one more, the sum over the rows before it.
pub(super) struct ColumnSums {
    columns: usize,
    sums: Vec<f32>,
}

impl ColumnSums {
    fn new(cells: &[f32], columns: usize, term: impl Fn(f32) -> f32) -> Self {
        let mut sums = Vec::with_capacity(cells.len() + columns);
        sums.resize(columns, 0.0);
        for row in cells.chunks_exact(columns) {
            let start = sums.len();
            sums.extend_from_within(start - columns..);
            sums[start..].iter_mut().zip(row).for_each(|(sum, &cell)| *sum += term(cell));
        }
        Self { columns, sums }
    }

    /// The mean of each of some columns over some rows.
    pub fn means(&self, rows: &Range<usize>, columns: Range<usize>) -> impl Iterator<Item = f32> {
        let [before, after] = [rows.start, rows.end].map(|row| &self.sums[row * self.columns..][columns.clone()]);
        let share = (rows.len() as f32).recip();
        before.iter().zip(after).map(move |(before, after)| (after - before) * share)
    }
}

pub(super) struct Strip {
    /// The first sample, and the steps to the next column and the next row.
    pub origin: Point,
    pub right: Point,
    pub down: Point,
    pub columns: usize,
    pub rows: usize,
    /// Row by row; positive where it gets darker to the right.
    gradients: Vec<f32>,
    pub gradient_sums: ColumnSums,
    pub energy_sums: ColumnSums,
}

impl Strip {
    /// The tiles give the direction to a few degrees, which is not enough to average along, so it is measured again.
    pub fn upright(surface: &Surface, patch: &Patch, module: Pixels) -> Self {
        let mut samples = Samples::take(surface, patch, patch.across, module.0);
        let slant = samples.slant();
        if slant.abs() > MAX_SLANT {
            samples = Samples::take(surface, patch, (patch.across + patch.across.turned() * slant).unit(), module.0);
        }
        let Samples { origin, right, down, columns, values, gradients } = samples;
        Self {
            origin,
            right,
            down,
            columns,
            rows: values.len() / columns,
            gradient_sums: ColumnSums::new(&gradients, columns, |gradient| gradient),
            energy_sums: ColumnSums::new(&gradients, columns, |gradient| gradient * gradient),
            gradients,
        }
    }

    pub fn gradients_of(&self, row: usize) -> &[f32] {
        &self.gradients[row * self.columns..][..self.columns]
    }
}

struct Samples {
    origin: Point,
    right: Point,
    down: Point,
    columns: usize,
    values: Vec<f32>,
    gradients: Vec<f32>,
}

impl Samples {
    fn take(surface: &Surface, patch: &Patch, across: Point, module: f32) -> Self {
        let (right, down) = (across * (module / COLUMNS_PER_MODULE), -across.turned() * module);
        let columns = (patch.width / module * COLUMNS_PER_MODULE) as usize + 3;
        let rows = (patch.height / module) as usize + 1;
        let origin = patch.centre - right * (columns as f32 / 2.0) - down * ((rows - 1) as f32 / 2.0);
        let (mut values, mut gradients) = (vec![0.0; columns * rows], vec![0.0; columns * rows]);
        let lines = values.chunks_exact_mut(columns).zip(gradients.chunks_exact_mut(columns));
        for (row, (values, gradients)) in lines.enumerate() {
            surface.add_line(origin + down * row as f32, right, 1.0, values);
            for (gradient, [left, _, right]) in gradients[1..].iter_mut().zip(values.array_windows()) {
                *gradient = left - right;
            }
        }
        Self { origin, right, down, columns, values, gradients }
    }

    /// How far the edges move to the right for each pixel down, from the peak of the rows' cross-correlation.
    fn slant(&self) -> f32 {
        const SHIFTS: [isize; 5] = [-2, -1, 0, 1, 2];
        let correlations = SHIFTS.map(|shift| {
            let lower = self.gradients.get((SLANT_ROWS * self.columns).saturating_add_signed(shift)..);
            inner_product(&self.gradients, lower.unwrap_or_default())
        });
        let inner = 1..SHIFTS.len() - 1;
        let best = inner.max_by(|&a, &b| correlations[a].total_cmp(&correlations[b])).unwrap_or(1);
        let shift = SHIFTS[best] as f32 + vertex([best - 1, best, best + 1].map(|at| correlations[at]));
        shift / (COLUMNS_PER_MODULE * SLANT_ROWS as f32)
    }
}

/// In eight lanes, which the compiler turns into vector instructions. The last few terms may be left out.
fn inner_product(a: &[f32], b: &[f32]) -> f32 {
    let mut lanes = [0.0; 8];
    for (a, b) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        for lane in 0..lanes.len() {
            lanes[lane] += a[lane] * b[lane];
        }
    }
    lanes.iter().sum()
}

/// The modules to sample a patch for: those of `guesses` that differ enough.
pub(super) fn distinct_modules(patch: &Patch, guesses: impl Iterator<Item = Pixels>) -> Vec<Pixels> {
    let finest = MIN_MODULE.0.max((COLUMNS_PER_MODULE * patch.width * patch.height / MAX_SAMPLES).sqrt());
    let mut modules: Vec<Pixels> = Vec::new();
    for module in guesses.map(|guess| guess.0.max(finest)) {
        if modules.iter().all(|other| other.0.max(module) > MAX_SCALE_RATIO * other.0.min(module)) {
            modules.push(Pixels(module));
        }
    }
    modules
}
