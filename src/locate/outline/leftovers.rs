//! The print in one channel that no finder has claimed, and the outlines in it.

use super::blobs::{self, Blob};
use super::silhouette::{Scene, Silhouette};
use super::{ModuleShape, Outline, hull};
use crate::geometry::Point;
use crate::locate::claims::Claims;
use crate::locate::tiles::{Clutter, TileMap};
use crate::units::Pixels;

/// A blob is sampled at about so many points, to see whether it is one rectangle. If it has so many tiles, it may be a
/// symbol with text close by, and is sampled again at up to so many, this far apart.
const SAMPLES: f32 = 2000.0;
const MIN_TILES_TO_PART: usize = 16;
const SAMPLES_TO_PART: f32 = 16_000.0;
const MIN_STEP_TO_PART: Pixels = Pixels(3.0);
/// A piece with more of the whole rectangle's area is that rectangle again.
const MAX_SHARE_OF_A_PIECE: f32 = 0.9;

pub(in crate::locate) struct Leftovers<'a> {
    map: &'a TileMap<'a>,
    shape: ModuleShape,
    earlier: &'a [TileMap<'a>],
    is_claimed: Vec<bool>,
    pub blobs: Vec<Blob>,
}

impl<'a> Leftovers<'a> {
    /// Only such as may be a symbol with modules of this `shape`. `maps` has one map a channel.
    pub fn new(maps: &'a [TileMap<'a>], channel: usize, claims: &Claims, shape: ModuleShape) -> Self {
        let (map, earlier) = (&maps[channel], &maps[..channel]);
        let mut leftovers = Self { map, shape, earlier, is_claimed: claims.tiles_in(map), blobs: Vec::new() };
        leftovers.blobs = blobs::find(map, |index| leftovers.is_known(index), shape);
        leftovers
    }

    /// Whether a tile has print that is claimed, is lettering, or was seen in an earlier channel.
    fn is_known(&self, index: usize) -> bool {
        let is_explained = self.is_claimed[index] || self.map.clutter[index] == Some(Clutter::Lettering);
        self.map.tiles[index].energy > 0.0 && (is_explained || !self.map.shows_more_than(self.earlier, index))
    }

    /// A whole rectangle comes before any pieces of it.
    pub fn outlines(&self) -> Vec<Outline> {
        self.blobs.iter().filter_map(|blob| self.outlines_in(blob)).flatten().collect()
    }

    fn outlines_in(&self, blob: &Blob) -> Option<Vec<Outline>> {
        let map = self.map;
        let is_left_out = |point: Point| map.index(point).is_some_and(|index| self.is_known(index));
        let scene = Scene::new(map.surface, blob.bounds(map), blob.contrast(map), &is_left_out)?;
        let outline = |silhouette: &Silhouette, corners| Outline::around(map.surface, silhouette, corners, self.shape);

        let coarse = scene.silhouette(SAMPLES, 1.0)?;
        let whole = coarse.rectangle().and_then(|corners| outline(&coarse, corners));
        let mut outlines = Vec::from_iter(whole);
        if blob.tiles.len() >= MIN_TILES_TO_PART && blob.has_a_core(map) {
            let max_area = whole.map_or(f32::INFINITY, |whole| MAX_SHARE_OF_A_PIECE * hull::area(&whole.corners));
            let fine = scene.silhouette(SAMPLES_TO_PART, MIN_STEP_TO_PART.0)?;
            let pieces = fine.rectangles_of_pieces().into_iter().filter(|corners| hull::area(corners) <= max_area);
            outlines.extend(pieces.filter_map(|corners| outline(&fine, corners)));
        }
        Some(outlines)
    }
}
