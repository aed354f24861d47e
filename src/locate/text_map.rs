//! What the finder hands on to the reader of text: which tiles may hold some, and their greys.

use super::tiles::{Greys, TileMap};
use crate::fit::quantile;

/// A tile's greys must span one part in so many of the picture's lightest, and so many times what the noise of its
/// calmest quarter does. On a page that is full of print that would be too much, so it has a limit in parts too.
const MAX_LIGHTEST_TO_SPAN: f32 = 12.0;
const MIN_SPAN_OVER_NOISE: f32 = 2.0;
const MIN_LIGHTEST_TO_SPAN: f32 = 4.0;

/// Of one channel. Its tiles run row by row.
pub(crate) struct TextMap {
    columns: usize,
    pub greys: Vec<Greys>,
    pub may_be_text: Vec<bool>,
}

impl TextMap {
    pub(super) fn new(map: TileMap, may_be_text: Vec<bool>) -> Self {
        Self { columns: map.columns, greys: map.greys, may_be_text }
    }

    /// Rules out the tiles that hold nothing but noise.
    pub fn drop_noise(&mut self) {
        let span = |greys: &Greys| f32::from(greys.lightest - greys.darkest);
        let lightest = f32::from(self.greys.iter().map(|greys| greys.lightest).max().unwrap_or(0));
        let noise = quantile(self.greys.iter().map(span), 0.25).unwrap_or(0.0);
        let min_span =
            (MIN_SPAN_OVER_NOISE * noise).clamp(lightest / MAX_LIGHTEST_TO_SPAN, lightest / MIN_LIGHTEST_TO_SPAN);
        self.may_be_text
            .iter_mut()
            .zip(&self.greys)
            .for_each(|(may_be_text, greys)| *may_be_text &= span(greys) > min_span);
    }

    /// The last tiles stand for the rim of the picture, which has none of its own.
    pub fn index(&self, column: usize, row: usize) -> usize {
        row.min(self.greys.len() / self.columns - 1) * self.columns + column.min(self.columns - 1)
    }

    /// A tile and its eight neighbours.
    pub fn around(&self, column: usize, row: usize) -> [usize; 9] {
        let last = self.index(column + 1, row + 1);
        let rows =
            [row.saturating_sub(1), row, row + 1].map(|row| (row * self.columns).min(last - last % self.columns));
        let columns = [column.saturating_sub(1), column, column + 1].map(|column| column.min(self.columns - 1));
        std::array::from_fn(|index| rows[index / 3] + columns[index % 3])
    }
}
