//! The areas of the symbols that are known. Later readers skip them.

use super::found::Found;
use super::tiles::TileMap;
use crate::geometry::{Frame, Point};

/// A claim reaches so many of its own modules beyond its frame, for blur and bar gain.
const MARGIN: f32 = 1.0;

#[derive(Default)]
pub(super) struct Claims(Vec<Frame>);

impl Claims {
    pub fn of_bars(symbols: &[Found]) -> Self {
        let frames = symbols.iter().flat_map(|symbol| symbol.frames().copied().chain(symbol.separators()));
        Self(frames.collect())
    }

    pub fn add(&mut self, frame: &Frame) {
        self.0.push(*frame);
    }

    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.0.iter()
    }

    /// For each tile of a map, whether a claim reaches into it.
    pub fn tiles_in(&self, map: &TileMap) -> Vec<bool> {
        let mut is_claimed = vec![false; map.tiles.len()];
        self.0.iter().for_each(|claim| map.flag_under(claim, &mut is_claimed));
        is_claimed
    }

    pub fn covers(&self, point: Point) -> bool {
        self.0.iter().any(|claim| claim.contains(point, MARGIN))
    }

    /// Whether a claim overlaps `frame`, or holds a place well inside one of its corners.
    pub fn reaches_into(&self, frame: &Frame) -> bool {
        self.overlaps(frame)
            || frame.corners().into_iter().any(|corner| self.covers(corner.towards(frame.centre(), 0.25)))
    }

    /// Whether `frame` has its centre in a claim, or a claim has its centre in `frame`.
    pub fn overlaps(&self, frame: &Frame) -> bool {
        self.covers(frame.centre()) || self.0.iter().any(|claim| frame.contains(claim.centre(), MARGIN))
    }
}
