//! The tiles that hold edges in two directions: where a matrix symbol may be, and which of them are still worth a try.

use std::ops::Range;

use crate::fit::extremes;
use crate::geometry::Point;
use crate::locate::claims::Claims;
use crate::locate::tiles::{TILE, TileMap};

/// A tile's edges across its main direction must make this share of its energy, and at least as much as one edge of
/// about ten grey levels does.
const MIN_CROSSWISE_SHARE: f32 = 0.2;
const MIN_CROSSWISE_ENERGY: f32 = 15_000.0;
/// A tile is given up after so many strikes: when two seeds beside it have failed, or three lattices over it have given
/// no reading. More tries find hardly any more symbols.
const MAX_STRIKES: u8 = 6;
const FAILED_SEED_STRIKES: u8 = 3;
/// Where at least so many of nine tiles are seeds, the modules are fine, and the tile gets more tries.
const MIN_CROWD: usize = 7;
const FAILED_CROWDED_SEED_STRIKES: u8 = 1;
const FAILED_LATTICE_STRIKES: u8 = 2;
/// A tile with less energy is faint: it holds noise, the paper's grain or very pale print.
const MAX_FAINT_ENERGY: f32 = 200_000.0;

pub(super) struct Seeds<'a> {
    map: &'a TileMap<'a>,
    /// Of the tiles, in order.
    indices: Vec<usize>,
    /// For every tile. A tile that is no seed has no energy here.
    crosswise_energies: Vec<f32>,
    strikes: Vec<u8>,
}

impl<'a> Seeds<'a> {
    pub fn new(map: &'a TileMap<'a>, claims: &Claims) -> Self {
        let is_claimed = claims.tiles_in(map);
        let (mut indices, mut crosswise_energies) = (Vec::new(), vec![0.0; map.tiles.len()]);
        for index in map.printed().filter(|&index| !is_claimed[index]) {
            let tile = &map.tiles[index];
            if tile.crosswise_energy() > MIN_CROSSWISE_ENERGY.max(MIN_CROSSWISE_SHARE * tile.energy) {
                indices.push(index);
                crosswise_energies[index] = tile.crosswise_energy();
            }
        }
        Self { map, indices, crosswise_energies, strikes: vec![0; map.tiles.len()] }
    }

    /// The open tiles, those in the busiest surroundings first: the middle of a symbol makes a better seed than its rim.
    pub fn by_promise(&self) -> Vec<usize> {
        let promise = |index| self.around(index, 1).map(|other| self.crosswise_energies[other]).sum::<f32>();
        let open = self.indices.iter().copied().filter(|&index| self.is_open(index));
        // Positive floats sort as their bits do.
        let mut ranked: Vec<(u32, usize)> = open.map(|index| (!promise(index).to_bits(), index)).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, index)| index).collect()
    }

    /// Those that may hold corners of a QR Code, in order.
    pub fn for_qr_codes(&self) -> Vec<usize> {
        let min_energy = self.map.min_print_energy();
        self.indices.iter().copied().filter(|&index| self.crosswise_energies[index] >= min_energy).collect()
    }

    pub fn is_open(&self, index: usize) -> bool {
        self.strikes[index] < MAX_STRIKES
    }

    /// Takes the tiles of a convex four-sided patch out of the search.
    pub fn close(&mut self, corners: [Point; 4]) {
        self.add_strikes(corners, MAX_STRIKES);
    }

    pub fn close_tiles(&mut self, rows: impl Iterator<Item = Range<usize>>) {
        rows.for_each(|row| self.strikes[row].fill(MAX_STRIKES));
    }

    /// Counts a lattice over this patch that gave no reading.
    pub fn count_failed_lattice(&mut self, corners: [Point; 4]) {
        self.add_strikes(corners, FAILED_LATTICE_STRIKES);
    }

    /// The tiles around a seed share most of its edges, and would most likely fail as it did.
    pub fn count_failed_seed(&mut self, index: usize) {
        let count = if self.is_crowded(index) { FAILED_CROWDED_SEED_STRIKES } else { FAILED_SEED_STRIKES };
        for neighbour in self.around(index, 1) {
            self.strikes[neighbour] = self.strikes[neighbour].saturating_add(count);
        }
    }

    pub fn is_crowded(&self, index: usize) -> bool {
        let is_strong_seed = |&other: &usize| self.crosswise_energies[other] > 0.0 && !self.is_faint(other);
        self.around(index, 1).filter(is_strong_seed).count() >= MIN_CROWD
    }

    fn is_faint(&self, index: usize) -> bool {
        self.map.tiles[index].energy < MAX_FAINT_ENERGY
    }

    /// A tile and those up to `reach` rows and columns away.
    fn around(&self, index: usize, reach: usize) -> impl Iterator<Item = usize> + use<> {
        self.map.rows_around(index, reach).flatten()
    }

    fn add_strikes(&mut self, corners: [Point; 4], count: u8) {
        let corners = corners.map(|corner| self.map.surface.in_plane(corner) * (TILE as f32).recip());
        let (top, bottom) = extremes(&corners.map(|corner| corner.y));
        for row in top as usize..(bottom.ceil() as usize).min(self.map.rows()) {
            let Some((from, to)) = chord(&corners, row as f32 + 0.5) else { continue };
            for column in from.round() as usize..(to.round() as usize).min(self.map.columns) {
                let strikes = &mut self.strikes[row * self.map.columns + column];
                *strikes = strikes.saturating_add(count);
            }
        }
    }
}

/// Where a convex patch starts and ends at height `y`.
fn chord(corners: &[Point; 4], y: f32) -> Option<(f32, f32)> {
    let crossings = (0..4).filter_map(|side| {
        let (from, to) = (corners[side], corners[(side + 1) % 4]);
        ((from.y < y) != (to.y < y)).then(|| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y))
    });
    Some((crossings.clone().reduce(f32::min)?, crossings.reduce(f32::max)?))
}
