//! Chooses the lines to probe: streaks of tiles whose edges run the same way.
//!
//! Coherence is the share of the edge energy that runs one way: 1 for clean bars, about 0.3 for text.

use crate::geometry::{Frame, Point};
use crate::locate::probe::Line;
use crate::locate::tiles::{TILE, Tile, TileMap, doubled, halved};

/// A tile needs the first to start a streak, and the second to join one. With less, each tile of text would cost a probe.
const MIN_SEED_COHERENCE: f32 = 0.6;
const MIN_MEMBER_COHERENCE: f32 = 0.4;
/// A seed needs this coherence together with so many tiles to each side.
const MIN_NEIGHBOURHOOD_COHERENCE: f32 = 0.45;
const NEIGHBOURS: i8 = 5;
/// A block of tiles with this coherence holds nothing but bars.
const MIN_BLOCK_COHERENCE: f32 = 0.93;
/// A tile this coherent keeps its turn as a seed when a streak of another direction has crossed it.
const MIN_COHERENCE_TO_KEEP: f32 = 0.85;
/// The least one-way energy: about that of one edge of six grey levels.
const MIN_ENERGY: f32 = 6000.0;
/// Cosines of twice the angle between two tiles' edges: within 20° they may be one symbol's, within 7° they run alike.
const RELATED: f32 = 0.77;
const ALIKE: f32 = 0.97;
/// A streak ends after so many tiles that do not belong. With fewer, the wide spaces of a large symbol end it.
const MAX_GAP: u32 = 8;
/// A tile with edges of another direction counts as so many.
const GAP_OF_CROSSING_EDGES: u32 = 3;
/// The narrowest symbol covers more, at one and a half pixels a module.
const MIN_TILES: usize = 4;
/// A line runs on beyond its streak by so many tiles, to take in the quiet zones.
const OVERRUN: f32 = 3.0;
/// A stripe runs on through tiles this coherent, and so many blank ones. The rim of a label then ends it.
const MIN_STRIPE_COHERENCE: f32 = 0.8;
const MAX_BLANKS_IN_A_STRIPE: u32 = 1;

fn has_edges(tile: &Tile, min_coherence: f32) -> bool {
    tile.direction.dot(tile.direction) > (min_coherence * tile.energy).max(MIN_ENERGY).powi(2)
}

fn runs_like(tile: &Tile, direction: Point, min_cosine: f32) -> bool {
    has_edges(tile, MIN_MEMBER_COHERENCE) && tile.direction.dot(direction) > min_cosine * tile.direction.length()
}

/// One tile of a streak.
struct Member {
    index: usize,
    /// From the seed, in pixels.
    distance: f32,
}

/// What is left to search of one tile map. Directions are doubled, as the tiles' are.
pub(super) struct Streaks<'a> {
    map: &'a TileMap<'a>,
    /// A line has crossed the tile, so it starts no other.
    spent: Vec<bool>,
    /// The tile is part of a symbol, so streaks end at it.
    claimed: Vec<bool>,
    stripes: Vec<bool>,
}

impl<'a> Streaks<'a> {
    pub fn new(map: &'a TileMap<'a>) -> Self {
        let none = vec![false; map.tiles.len()];
        Self { map, spent: none.clone(), claimed: none.clone(), stripes: none }
    }

    /// The tiles worth starting from: strong and, above all, coherent ones first.
    pub fn seeds(&self) -> Vec<usize> {
        let mut seeds = Vec::new();
        for (index, tile) in self.map.tiles.iter().enumerate() {
            if has_edges(tile, MIN_SEED_COHERENCE) {
                let strength = tile.direction.length();
                let promise = strength * (strength / tile.energy).powi(4);
                // Positive floats sort as their bits do.
                seeds.push((!promise.to_bits(), index as u32));
            }
        }
        seeds.sort_unstable();
        seeds.into_iter().map(|(_, index)| index as usize).collect()
    }

    /// The line across the edges through `seed`, as far as they continue. Each tile starts at most one.
    pub fn line_through(&mut self, seed: usize) -> Option<Line> {
        if self.spent[seed] || self.claimed[seed] {
            return None;
        }
        let origin = self.map.centre(seed);
        let rough = self.map.tiles[seed].direction.unit();
        if !self.is_among_bars(origin, rough) {
            return None;
        }
        // The second walk follows the better direction that the first one gives.
        let better = self.mean_direction(&self.walk(origin, rough)?, rough);
        let members = self.walk(origin, better)?;
        let direction = self.mean_direction(&members, better);

        let (mut from, mut to) = (0f32, 0f32);
        for Member { index, distance } in members {
            let tile = &self.map.tiles[index];
            self.spent[index] |= runs_like(tile, direction, ALIKE) || !has_edges(tile, MIN_COHERENCE_TO_KEEP);
            (from, to) = (from.min(distance), to.max(distance));
        }
        let overrun = OVERRUN * TILE as f32;
        Some(Line { origin, direction: halved(direction), from: from - overrun, to: to + overrun })
    }

    /// Whether edges like those at the line's origin fill two tiles above and below it too.
    pub fn has_tall_bars(&self, line: &Line) -> bool {
        let (along, up) = (self.step(line.direction), self.step(line.direction.turned()));
        let row = |rise: i8| (-NEIGHBOURS..=NEIGHBOURS).map(move |at| along * f32::from(at) + up * f32::from(rise));
        let block = (-2..=2).flat_map(row).map(|offset| line.origin + offset);
        self.coherence(block, doubled(line.direction)) > MIN_BLOCK_COHERENCE
    }

    /// How far the edges at the line's origin run on, in pixels.
    pub fn height_at(&self, line: &Line) -> f32 {
        let up = line.direction.turned();
        let tiles = self.along_stripe(line.origin, up).count() + self.along_stripe(line.origin, -up).count();
        tiles as f32 * self.stride(up)
    }

    /// `line` has crossed a pattern of stripes. Takes them out of the search, for as far as they run on unbroken.
    pub fn spend_stripes(&mut self, line: &Line) {
        self.spend_stripes_if(line, |_| true);
    }

    /// The same for those alone that run off the picture, as no label's bars on top of a pattern do.
    pub fn spend_endless_stripes(&mut self, line: &Line) {
        let map = self.map;
        self.spend_stripes_if(line, |beyond_ends| beyond_ends.into_iter().any(|point| map.index(point).is_none()));
    }

    /// `is_stripe` gets the first place beyond each end.
    fn spend_stripes_if(&mut self, line: &Line, is_stripe: impl Fn([Point; 2]) -> bool) {
        /// With one walk for each tile, slanted stripes would leave tiles between the walks.
        const PITCH: f32 = 0.7 * TILE as f32;
        /// Shorter ones may be the clock track of a matrix symbol, which other finders must still see.
        const MIN_LENGTH: usize = 8;
        let up = line.direction.turned();
        let mut stripes = Vec::new();
        for step in 0..=((line.to - line.from) / PITCH) as usize {
            let start = line.point(line.from + PITCH * step as f32);
            if self.map.index(start).is_none_or(|index| self.stripes[index]) {
                continue;
            }
            let [above, below] = [up, -up].map(|heading| self.along_stripe(start, heading).collect::<Vec<_>>());
            let beyond = |tiles: &[usize], heading: Point| start + self.step(heading) * tiles.len() as f32;
            if is_stripe([beyond(&above, up), beyond(&below, -up)]) {
                stripes.push([above, below].concat());
            }
        }
        for stripe in stripes {
            for &index in &stripe {
                self.spent[index] = true;
                self.stripes[index] |= stripe.len() >= MIN_LENGTH;
            }
        }
    }

    pub fn is_mostly_stripes(&self, line: &Line) -> bool {
        const PLACES: u8 = 9;
        let place = |at: u8| line.point(line.from + (line.to - line.from) * (f32::from(at) + 0.5) / f32::from(PLACES));
        let striped = (0..PLACES).filter_map(|at| self.map.index(place(at))).filter(|&index| self.stripes[index]);
        2 * striped.count() > usize::from(PLACES)
    }

    /// For each tile, whether it lies in a pattern of stripes.
    pub fn into_stripes(self) -> Vec<bool> {
        self.stripes
    }

    /// The tiles from `start` on whose edges run along `heading`. The rim of a label on the stripes ends them.
    fn along_stripe(&self, start: Point, heading: Point) -> impl Iterator<Item = usize> {
        let (step, direction) = (self.step(heading), doubled(heading.turned()));
        let tiles = (0u16..u16::MAX).map_while(move |at| self.map.index(start + step * f32::from(at)));
        let mut blanks = 0;
        tiles.take_while(move |&index| {
            let tile = &self.map.tiles[index];
            blanks = if tile.energy == 0.0 { blanks + 1 } else { 0 };
            blanks <= MAX_BLANKS_IN_A_STRIPE && tile.direction.dot(direction) >= MIN_STRIPE_COHERENCE * tile.energy
        })
    }

    /// Takes the tiles of a symbol out of the search.
    pub fn claim(&mut self, frame: &Frame) {
        self.map.flag_under(frame, &mut self.claimed);
    }

    /// A stroke of a letter makes a seed too, but the tiles beside it have edges of every direction.
    fn is_among_bars(&self, origin: Point, direction: Point) -> bool {
        let step = self.step(halved(direction));
        let neighbourhood = (-NEIGHBOURS..=NEIGHBOURS).map(|at| origin + step * f32::from(at));
        self.coherence(neighbourhood, direction) > MIN_NEIGHBOURHOOD_COHERENCE
    }

    /// The share of the edge energy at some places that runs in one direction.
    fn coherence(&self, places: impl Iterator<Item = Point>, direction: Point) -> f32 {
        let (mut one_way, mut all) = (0.0, 0.0);
        for index in places.filter_map(|place| self.map.index(place)) {
            one_way += self.map.tiles[index].direction.dot(direction);
            all += self.map.tiles[index].energy;
        }
        one_way / all
    }

    /// The length of a step along the unit vector `heading` from one tile to the next.
    fn stride(&self, heading: Point) -> f32 {
        let in_plane = self.map.surface.in_plane(heading);
        TILE as f32 / in_plane.x.abs().max(in_plane.y.abs())
    }

    fn step(&self, heading: Point) -> Point {
        heading * self.stride(heading)
    }

    /// The tiles that belong to the streak, if there are enough for a symbol.
    fn walk(&self, origin: Point, direction: Point) -> Option<Vec<Member>> {
        let heading = halved(direction);
        let stride = self.stride(heading);
        let mut members = Vec::new();
        for (mut distance, stride) in [(0.0, stride), (-stride, -stride)] {
            let mut gap = 0;
            while gap < MAX_GAP
                && let Some(index) = self.map.index(origin + heading * distance)
                && !self.claimed[index]
            {
                let tile = &self.map.tiles[index];
                if runs_like(tile, direction, RELATED) {
                    members.push(Member { index, distance });
                    gap = 0;
                } else {
                    gap += if has_edges(tile, MIN_MEMBER_COHERENCE) { GAP_OF_CROSSING_EDGES } else { 1 };
                }
                distance += stride;
            }
        }
        (members.len() >= MIN_TILES).then_some(members)
    }

    fn mean_direction(&self, members: &[Member], rough: Point) -> Point {
        let tiles = members.iter().map(|member| &self.map.tiles[member.index]);
        let alike = tiles.filter(|tile| runs_like(tile, rough, ALIKE));
        alike.fold(rough, |sum, tile| sum + tile.direction).unit()
    }
}
