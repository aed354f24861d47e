//! A linear or composite symbol as it was found: its frames, and what the tolerant reading made of them.

use super::multirow::FoundTwoD;
use crate::geometry::{Frame, Point};
use crate::symbology::{Decoded, Row};

/// One row of bars.
#[derive(Clone, Debug)]
pub(crate) struct FoundRow {
    /// In the row's own direction of reading, which for a mirrored row is not the symbol's.
    pub frame: Frame,
    /// What the tolerant reading made of it.
    pub row: Option<Row>,
}

#[derive(Clone, Debug)]
pub(crate) struct Found {
    /// Top first; never empty.
    pub rows: Vec<FoundRow>,
    pub decoded: Option<Decoded>,
    pub add_on: Option<FoundRow>,
    pub two_d: Option<FoundTwoD>,
    /// The surface that it was found in.
    pub channel: usize,
    /// It stands in line with a symbol of the same data, so both may be one that was wiped across.
    pub may_be_a_piece: bool,
}

impl Found {
    /// The top row's frame, which is the symbol's.
    pub fn frame(&self) -> &Frame {
        &self.rows[0].frame
    }

    /// The height of the separator between a row and the next, in modules.
    pub fn gap_below(&self, row: usize) -> f32 {
        let (upper, lower) = (&self.rows[row].frame, &self.rows[row + 1].frame);
        let depth = |y: f32| (upper.coordinates(lower.point(lower.width / 2.0, y)).1 + upper.height / 2.0).abs();
        depth(0.0).min(depth(-lower.height)) - upper.height / 2.0
    }

    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        let rows = self.rows.iter().chain(&self.add_on).map(|row| &row.frame);
        rows.chain(self.two_d.as_ref().map(|two_d| &two_d.frame))
    }

    /// The separators between its rows, and under a 2D component that stands close above them.
    pub(super) fn separators(&self) -> impl Iterator<Item = Frame> {
        /// In modules. EAN/UPC's is the highest, with 6.
        const MAX_HEIGHT: f32 = 8.0;
        let stack = self.two_d.iter().map(|two_d| &two_d.frame).chain(self.rows.iter().map(|row| &row.frame));
        stack.clone().zip(stack.skip(1)).filter_map(|(upper, lower)| {
            let nearer_end = |y: f32| lower.coordinates(upper.point(upper.width / 2.0, y)).1;
            let gap = nearer_end(0.0).min(nearer_end(-upper.height));
            (0.0 < gap && gap <= MAX_HEIGHT).then(|| lower.between(0.0, gap))
        })
    }

    pub(super) fn covers(&self, point: Point) -> bool {
        self.frames().any(|frame| frame.contains(point, 1.0))
    }
}
