//! Chooses the lines to look for row patterns on, from the tiles whose edges run mostly one way.
//!
//! Bars make all edges run one way, and text or a matrix symbol none. Rows of codewords lie between: even rows only 2X
//! high have about a third of their edge energy running one way, and their row patterns have most of it.

use crate::geometry::{Frame, Point};
use crate::locate::claims::Claims;
use crate::locate::probe::Line;
use crate::locate::tiles::{TILE, Tile, TileMap, halved};

/// The share of a tile's edge energy that must run one way for it to start a line.
const MIN_SEED_COHERENCE: f32 = 0.55;
/// It needs this share together with so many tiles to each side. MicroPDF417 with rows 2X high has no more.
const MIN_NEIGHBOURHOOD_COHERENCE: f32 = 0.35;
const NEIGHBOURS: i8 = 4;
/// About the energy of one edge of twelve grey levels.
const MIN_ENERGY: f32 = 24_000.0;
/// A tile with less than this share of the seed's energy is bare paper or solid ink.
const MIN_ENERGY_SHARE: f32 = 0.05;
/// A line ends after so many such tiles. The start pattern's first bar fills ten at 20 pixels a module.
const MAX_GAP: usize = 10;
/// The narrowest symbol has 38 modules, which fill so many tiles at one pixel each.
const MIN_TILES: usize = 3;

pub(super) struct Seeds<'a> {
    map: &'a TileMap<'a>,
    /// For each tile: whether it lies in a known symbol, and whether a line has crossed it.
    is_claimed: Vec<bool>,
    is_spent: Vec<bool>,
    /// The tiles that have not had their turn, the next one last.
    waiting: Vec<usize>,
}

impl<'a> Seeds<'a> {
    pub fn new(map: &'a TileMap<'a>, claims: &Claims) -> Self {
        let waiting = map.printed().rev().collect();
        Self { map, is_claimed: claims.tiles_in(map), is_spent: vec![false; map.tiles.len()], waiting }
    }

    /// Takes the tiles under a symbol out of the search.
    pub fn skip(&mut self, frame: &Frame) {
        self.map.flag_under(frame, &mut self.is_claimed);
    }

    pub fn next_line(&mut self) -> Option<Line> {
        while let Some(seed) = self.waiting.pop() {
            if let Some(line) = self.line_through(seed) {
                return Some(line);
            }
        }
        None
    }

    /// A generator's file may have one pixel to a module, which the tiles do not see. It is small and upright, and its
    /// symbol lies in the middle.
    pub fn middle_lines(&self) -> Vec<Line> {
        let surface = self.map.surface;
        let origin = surface.on_surface(Point::new(surface.columns as f32, surface.rows as f32)) * 0.5;
        let is_free = self.map.index(origin).is_none_or(|index| !self.is_claimed[index]);
        if !self.map.may_be_generated() || !is_free {
            return Vec::new();
        }
        let reach = origin.length();
        [Point::new(1.0, 0.0), Point::new(0.0, 1.0)]
            .map(|direction| Line { origin, direction, from: -reach, to: reach })
            .into()
    }

    fn line_through(&mut self, seed: usize) -> Option<Line> {
        let tile = self.map.tiles[seed];
        if tile.energy < MIN_ENERGY || self.is_claimed[seed] || self.is_spent[seed] {
            return None;
        }
        if tile.direction.length() < MIN_SEED_COHERENCE * tile.energy {
            return None;
        }
        let origin = self.map.centre(seed);
        let around = self.neighbourhood(origin, halved(tile.direction.unit()));
        let has_other_edges = around.energy > 2.0 * tile.energy;
        if !has_other_edges || around.direction.dot(tile.direction.unit()) < MIN_NEIGHBOURHOOD_COHERENCE * around.energy
        {
            return None;
        }
        let direction = halved(around.direction.unit());
        let is_print = |&index: &usize| self.map.tiles[index].energy >= MIN_ENERGY_SHARE * tile.energy;
        if self.beside(origin, direction).filter(is_print).count() < MIN_TILES {
            return None;
        }
        let members = self.walk(origin, direction, MIN_ENERGY_SHARE * tile.energy);
        let (mut from, mut to) = (0f32, 0f32);
        for &(index, distance) in &members {
            // A tile whose own edges run another way may belong to another symbol, and keeps its turn.
            self.is_spent[index] |= self.map.tiles[index].direction.dot(around.direction) > 0.0;
            (from, to) = (from.min(distance), to.max(distance));
        }
        let margin = 2.0 * TILE as f32;
        (members.len() >= MIN_TILES).then_some(Line { origin, direction, from: from - margin, to: to + margin })
    }

    fn step(&self, direction: Point) -> f32 {
        let in_plane = self.map.surface.in_plane(direction);
        TILE as f32 / in_plane.x.abs().max(in_plane.y.abs())
    }

    /// The tiles to both sides of `origin`.
    fn beside(&self, origin: Point, direction: Point) -> impl Iterator<Item = usize> {
        let step = direction * self.step(direction);
        (-NEIGHBOURS..=NEIGHBOURS).filter_map(move |at| self.map.index(origin + step * f32::from(at)))
    }

    /// Their structure tensor.
    fn neighbourhood(&self, origin: Point, direction: Point) -> Tile {
        let mut sum = Tile::default();
        for index in self.beside(origin, direction) {
            sum.direction = sum.direction + self.map.tiles[index].direction;
            sum.energy += self.map.tiles[index].energy;
        }
        sum
    }

    /// The tiles with edges on the line through `origin`, each with its distance from there.
    fn walk(&self, origin: Point, direction: Point, min_energy: f32) -> Vec<(usize, f32)> {
        let step = self.step(direction);
        let mut members = Vec::new();
        for (mut distance, step) in [(0.0, step), (-step, -step)] {
            let mut gap = 0;
            while let Some(index) = self.map.index(origin + direction * distance) {
                if self.is_claimed[index] || gap >= MAX_GAP {
                    break;
                }
                if self.map.tiles[index].energy >= min_energy {
                    members.push((index, distance));
                    gap = 0;
                } else {
                    gap += 1;
                }
                distance += step;
            }
        }
        members
    }
}
