//! Gathers the tiles that no symbol explains into patches whose edges run mostly one way.

use crate::geometry::{Frame, Point};
use crate::locate::claims::Claims;
use crate::locate::tiles::{Clutter, TILE, Tile, TileMap, halved};

/// The share of the edge energy that runs one way, around a tile that starts a patch and around one that joins it.
/// Bars that have lost a third of their ink keep about 0.4. Noise and square modules stay near 0.
const MIN_SEED_COHERENCE: f32 = 0.25;
const MIN_MEMBER_COHERENCE: f32 = 0.15;
/// The same over a whole patch. Any lower, and chance runs in a matrix symbol make patches.
const MIN_PATCH_COHERENCE: f32 = 0.15;
/// The one-way energy around a tile: about that of three edges of six grey levels.
const MIN_ENERGY: f32 = 18_000.0;
/// A patch reaches so many tiles across the bars, over the wide elements of a large symbol.
const MAX_JUMP: u8 = 5;
/// Half a row of DataBar Stacked covers more, at two pixels a module.
const MIN_TILES: usize = 4;
/// With more of its edge energy in letters, print is text.
const MAX_LETTERING_SHARE: f32 = 0.3;

/// A rectangle of print.
pub(super) struct Patch {
    pub centre: Point,
    /// The unit vector across the edges.
    pub across: Point,
    /// In pixels.
    pub width: f32,
    pub height: f32,
    /// The share of its edge energy that runs that way.
    pub coherence: f32,
}

impl Patch {
    /// Print is mostly square to the symbols beside it, whose direction is known far better than the tiles' is.
    pub fn parallel_to_any(self, known: &[Frame]) -> Self {
        /// The cosine of 6°.
        const MIN_COSINE: f32 = 0.9945;
        let mut directions = known.iter().map(|row| row.right_at(0.0).unit());
        let across = directions.find(|direction| direction.dot(self.across).abs() > MIN_COSINE);
        Self { across: across.unwrap_or(self.across), ..self }
    }
}

/// The tiles outside all claims.
pub(super) struct Unexplained<'a> {
    map: &'a TileMap<'a>,
    claimed: Vec<bool>,
}

impl<'a> Unexplained<'a> {
    pub fn new(map: &'a TileMap<'a>, claims: &Claims) -> Self {
        let mut claimed = claims.tiles_in(map);
        for (is_claimed, clutter) in claimed.iter_mut().zip(&map.clutter) {
            *is_claimed |= *clutter == Some(Clutter::Stripes);
        }
        Self { map, claimed }
    }

    /// Whether a point lies in the picture and outside all claims.
    pub fn contains(&self, point: Point) -> bool {
        self.map.surface.contains(point) && self.map.index(point).is_none_or(|index| !self.claimed[index])
    }

    /// Whether many of some places lie in letters.
    pub fn is_text(&self, places: impl Iterator<Item = Point>) -> bool {
        self.map.lettering_share(places.filter_map(|place| self.map.index(place))) > MAX_LETTERING_SHARE
    }

    pub fn patches(&self) -> Vec<Patch> {
        let is_taken = |(&is_claimed, clutter): (&bool, &Option<Clutter>)| is_claimed || clutter.is_some();
        let mut taken: Vec<bool> = self.claimed.iter().zip(&self.map.clutter).map(is_taken).collect();
        let mut arounds = vec![None; taken.len()];
        let mut patches = Vec::new();
        for &seed in &self.map.open {
            let tile = &self.map.tiles[seed];
            if taken[seed] || tile.direction.dot(tile.direction) <= (MIN_SEED_COHERENCE * tile.energy).powi(2) {
                continue;
            }
            let around = self.around(seed);
            if runs_along(&around, around.direction.unit(), MIN_SEED_COHERENCE) {
                let members = self.grow(seed, around.direction, &mut taken, &mut arounds);
                if members.len() >= MIN_TILES && !self.is_amid_stripes(&members) && !self.is_amid_letters(&members) {
                    patches.extend(self.enclose(&members));
                }
            }
        }
        patches
    }

    /// A tile and its eight neighbours.
    fn neighbourhood(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        self.map.rows_around(index, 1).flatten()
    }

    /// The structure tensor around a tile. A single tile may hold nothing but a spot.
    fn around(&self, index: usize) -> Tile {
        self.sum(self.neighbourhood(index))
    }

    fn sum(&self, indices: impl Iterator<Item = usize>) -> Tile {
        let mut sum = Tile::default();
        for index in indices.filter(|&index| !self.claimed[index]) {
            sum.direction = sum.direction + self.map.tiles[index].direction;
            sum.energy += self.map.tiles[index].energy;
        }
        sum
    }

    /// A flood fill from `seed`, over the tiles whose edges run as those of the patch so far.
    fn grow(&self, seed: usize, mut direction: Point, taken: &mut [bool], arounds: &mut [Option<Tile>]) -> Vec<usize> {
        let mut members = vec![seed];
        taken[seed] = true;
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            next += 1;
            let along = direction.unit();
            let (centre, step) = (self.map.centre(member), halved(along) * TILE as f32);
            let jumps = (2..=MAX_JUMP).flat_map(|tiles| [f32::from(tiles), -f32::from(tiles)]);
            let beyond_wide_elements = jumps.filter_map(|tiles| self.map.index(centre + step * tiles));
            for index in self.neighbourhood(member).chain(beyond_wide_elements) {
                if taken[index] || self.map.tiles[index].energy == 0.0 {
                    continue;
                }
                let around = *arounds[index].get_or_insert_with(|| self.around(index));
                if runs_along(&around, along, MIN_MEMBER_COHERENCE)
                    && is_within_a_few_degrees(&around, along)
                    && self.has_company(index, step)
                {
                    taken[index] = true;
                    members.push(index);
                    direction = direction + around.direction;
                }
            }
        }
        members
    }

    /// Whether there are like edges a little way across. A ruled line has none, and would join all print along it.
    fn has_company(&self, index: usize, step: Point) -> bool {
        /// Of the tile's own energy. Any lower, and the noise beside a line is company.
        const MIN_SHARE: f32 = 0.1;
        let (centre, own) = (self.map.centre(index), self.map.tiles[index].energy);
        let mut beside =
            [2.0, -2.0, 3.0, -3.0, 4.0, -4.0].into_iter().filter_map(|tiles| self.map.index(centre + step * tiles));
        beside.any(|other| self.map.tiles[other].energy > MIN_SHARE * own && !self.claimed[other])
    }

    /// Whether tiles are scraps of a pattern. A label on stripes has its margin between them and its bars.
    fn is_amid_stripes(&self, members: &[usize]) -> bool {
        const MIN_SHARE: f32 = 0.2;
        let is_stripe = |index: usize| self.map.clutter[index] == Some(Clutter::Stripes);
        let touching = members.iter().filter(|&&member| self.neighbourhood(member).any(is_stripe));
        touching.count() as f32 >= MIN_SHARE * members.len() as f32
    }

    /// Whether tiles are the odd letters of a text, which were not known as such.
    fn is_amid_letters(&self, members: &[usize]) -> bool {
        let around = members.iter().flat_map(|&member| self.neighbourhood(member));
        self.map.lettering_share(around.filter(|&index| !self.claimed[index])) > MAX_LETTERING_SHARE
    }

    fn enclose(&self, members: &[usize]) -> Option<Patch> {
        let whole = self.sum(members.iter().copied());
        if !runs_along(&whole, whole.direction.unit(), MIN_PATCH_COHERENCE) {
            return None;
        }
        let across = halved(whole.direction.unit());
        let span = |axis: Point| {
            let places = members.iter().map(|&index| self.map.centre(index).dot(axis));
            let (least, most) = places.fold((f32::MAX, f32::MIN), |(least, most), at| (least.min(at), most.max(at)));
            (least.midpoint(most), most - least)
        };
        let ((x, width), (y, height)) = (span(across), span(across.turned()));
        // The tiles at the ends of the bars hold edges of both directions, and so were left out.
        let margin = 2.5 * TILE as f32;
        Some(Patch {
            centre: across * x + across.turned() * y,
            across,
            width: width + margin,
            height: height + margin,
            coherence: whole.direction.length() / whole.energy,
        })
    }
}

fn runs_along(tile: &Tile, direction: Point, min_coherence: f32) -> bool {
    tile.direction.dot(direction) > (min_coherence * tile.energy).max(MIN_ENERGY)
}

fn is_within_a_few_degrees(tile: &Tile, direction: Point) -> bool {
    /// The cosine of twice 20°. Spots turn the tensor so far; with more, a patch would run on into a turned neighbour.
    const MIN_COSINE: f32 = 0.77;
    tile.direction.dot(direction) > MIN_COSINE * tile.direction.length()
}
