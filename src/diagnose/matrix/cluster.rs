//! Whether the weak modules of a symbol lie together in one patch.

use std::ops::RangeInclusive;

use super::GradedMatrix;
use crate::fit::quantile;
use crate::model::MatrixModule;

/// A patch spoils so many modules, over so many rows and columns.
const MIN_MODULES: usize = 8;
const MIN_SIDE: usize = 3;
/// Its rectangle leaves out this share of the weak modules at each side.
const STRAY_SHARE: f32 = 0.04;
/// A patch spoils about half of the modules under it, and does not fill its rectangle.
const MIN_DENSITY: f32 = 0.2;
const MAX_SHARE_OF_SYMBOL: f32 = 0.4;

pub(super) struct Cluster {
    pub rows: RangeInclusive<i16>,
    pub columns: RangeInclusive<i16>,
}

impl Cluster {
    pub fn of(graded: &GradedMatrix) -> Option<Self> {
        let span = |line: fn(&MatrixModule) -> i16| {
            let at = |share: f32| quantile(graded.weak().map(|module| f32::from(line(module))), share);
            Some(at(STRAY_SHARE)? as i16..=at(1.0 - STRAY_SHARE)? as i16)
        };
        let (rows, columns) = (span(|module| module.row)?, span(|module| module.column)?);
        let (weak, area) = (graded.weak().count(), (rows.len() * columns.len()) as f32);
        let is_a_patch = weak >= MIN_MODULES
            && rows.len().min(columns.len()) >= MIN_SIDE
            && weak as f32 >= MIN_DENSITY * area
            && area <= MAX_SHARE_OF_SYMBOL * (graded.symbol.rows * graded.symbol.columns) as f32;
        is_a_patch.then_some(Self { rows, columns })
    }

    /// Such as `rows 3 to 9 and columns 4 to 8`.
    pub fn in_words(&self) -> String {
        let from_one = |lines: &RangeInclusive<i16>| format!("{} to {}", lines.start() + 1, lines.end() + 1);
        format!("rows {} and columns {}", from_one(&self.rows), from_one(&self.columns))
    }
}
