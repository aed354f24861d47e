//! Connected groups of tiles that hold edges in two directions.

use super::ModuleShape;
use crate::geometry::Point;
use crate::locate::tiles::{TILE, TileMap};

/// A tile's edges across its main direction must have so many times the energy of the grain, and this much at least.
/// Noise that is just too strong for a blank tile has nearly as much.
const MIN_ENERGY_OVER_GRAIN: f32 = 1.45;
const MIN_ENERGY: f32 = 50_000.0;
/// And this share of the tile's energy. Any less, and a ruled line would join all print along it.
const MIN_CROSSWISE_SHARE: f32 = 0.1;
/// Not counting clutter. The smallest symbol reaches into so many at two pixels a module.
const MIN_TILES: usize = 2;
/// The share of a blob's edge energy that may run one way, with square modules.
const MAX_COHERENCE: f32 = 0.35;
/// A core is a tile and all its neighbours, each with this share of its energy.
const MIN_CORE_TILES: usize = 9;
const MIN_CORE_SHARE: f32 = 0.3;
/// In tiles: print reaches so far beyond the blob, where its edges run one way.
const MARGIN: f32 = 0.8;

/// A blob, by its bounding box in columns and rows of tiles.
pub(in crate::locate) struct Blob {
    min: [usize; 2],
    max: [usize; 2],
    pub tiles: Vec<usize>,
}

/// Those that may hold a symbol, by a flood fill over the eight neighbours of each tile whose print is not known.
pub(super) fn find(map: &TileMap, is_known: impl Fn(usize) -> bool, shape: ModuleShape) -> Vec<Blob> {
    let min_energy = MIN_ENERGY.max(MIN_ENERGY_OVER_GRAIN * map.grain);
    let min_crosswise_energy = if shape == ModuleShape::Square { min_energy } else { 0.0 };
    let is_busy = |index: usize| {
        let tile = &map.tiles[index];
        tile.energy > min_energy
            && !is_known(index)
            && tile.crosswise_energy() > min_crosswise_energy.max(MIN_CROSSWISE_SHARE * tile.energy)
    };
    let mut is_seen = vec![false; map.tiles.len()];
    let mut joins = |index: usize| !std::mem::replace(&mut is_seen[index], true) && is_busy(index);
    let mut blobs = Vec::new();
    for &start in &map.open {
        if !joins(start) {
            continue;
        }
        let mut blob = Blob { min: [usize::MAX; 2], max: [0; 2], tiles: vec![start] };
        let mut next = 0;
        while let Some(&tile) = blob.tiles.get(next) {
            next += 1;
            blob.enclose([tile % map.columns, tile / map.columns]);
            blob.tiles.extend(map.rows_around(tile, 1).flatten().filter(|&other| joins(other)));
        }
        blobs.extend(blob.may_hold_a_symbol(map, shape).then_some(blob));
    }
    blobs
}

impl Blob {
    fn enclose(&mut self, place: [usize; 2]) {
        self.min = [0, 1].map(|axis| self.min[axis].min(place[axis]));
        self.max = [0, 1].map(|axis| self.max[axis].max(place[axis]));
    }

    /// Whether it is neither a speck nor bars, whose edges run mostly one way.
    fn may_hold_a_symbol(&self, map: &TileMap, shape: ModuleShape) -> bool {
        let tiles = self.tiles.iter().map(|&index| &map.tiles[index]);
        let one_way = tiles.clone().fold(Point::default(), |sum, tile| sum + tile.direction).length();
        self.tiles.iter().filter(|&&index| map.clutter[index].is_none()).count() >= MIN_TILES
            && (shape == ModuleShape::Tall || one_way <= MAX_COHERENCE * tiles.map(|tile| tile.energy).sum::<f32>())
    }

    /// Whether it is thick enough somewhere for a symbol of five pixels a module, as a line of text or a border is not.
    pub fn has_a_core(&self, map: &TileMap) -> bool {
        let is_solidly_busy = |index: usize| {
            let min_energy = MIN_CORE_SHARE * map.tiles[index].energy;
            let is_busy = |&other: &usize| map.clutter[other].is_none() && map.tiles[other].energy >= min_energy;
            map.rows_around(index, 1).flatten().filter(is_busy).count() >= MIN_CORE_TILES
        };
        self.tiles.iter().any(|&index| is_solidly_busy(index))
    }

    /// The greatest within one of its tiles, from 0 to 1.
    pub fn contrast(&self, map: &TileMap) -> f32 {
        let contrasts = self.tiles.iter().map(|&index| map.greys[index].lightest - map.greys[index].darkest);
        f32::from(contrasts.max().unwrap_or(0)) / f32::from(u8::MAX)
    }

    /// The upper left and the lower right corner of a box that has some ground all round the print, as far as the
    /// picture has.
    pub fn bounds(&self, map: &TileMap) -> [Point; 2] {
        [(self.min, -MARGIN), (self.max, 1.0 + MARGIN)].map(|([column, row], beyond)| {
            let inside =
                |tile: usize, pixels: usize| ((tile as f32 + beyond) * TILE as f32).min(pixels as f32 - 1.0).max(1.0);
            map.surface.on_surface(Point::new(inside(column, map.surface.columns), inside(row, map.surface.rows)))
        })
    }
}
