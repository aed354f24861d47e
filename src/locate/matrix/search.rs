//! The search's loop: from a seed to a lattice to a symbol.

use log::trace;

use super::data_matrix::{self, Candidate};
use super::finder_patterns::{self, FinderPattern};
use super::found::Matrices;
use super::lattice::Lattice;
use super::patch::Patch;
use super::seeds::Seeds;
use super::{FoundMatrix, UngradedSymbol, axes, pitch, qr_code};
use crate::geometry::{Frame, Point};
use crate::locate::Limit;
use crate::locate::claims::Claims;
use crate::locate::tiles::{TILE, TileMap};
use crate::profile::Surface;

/// A lattice with fewer lines than this either way is a letter or a few strokes. It is half of the smallest symbol.
const MIN_LATTICE_SIDE: usize = 4;
const MIN_LATTICE_MODULES: usize = 36;
/// A lattice may be a QR Code from so many lines, with so many more one way than the other. Damage hides a line or two.
const MIN_QR_CODE_SIDE: usize = 19;
const MAX_SQUARE_ERROR: usize = 2;
/// The largest QR Code has 177 modules a side. A lattice with more both ways is a screen of square dots.
const MAX_LATTICE_SIDE: usize = 185;
/// Looking for the finder patterns in a lattice takes as long as so many samples of the picture, for each module.
const WORK_OF_A_MODULE: usize = 30;
/// Modules more oblong than this are those of a multi-row symbol, or of a lattice that has the wrong pitch one way.
const MAX_ASPECT: f32 = 1.4;
/// A symbol's tiles are closed out to so many modules beyond it.
const CLOSED_MARGIN: f32 = 0.5;

/// Reads one channel by QR Code's finder patterns, and then by lattices.
pub(super) fn read_lattices(
    places_of_finders: &TileMap,
    map: &TileMap,
    channel: usize,
    claims: &mut Claims,
    matrices: &mut Matrices,
) -> Result<(), Limit> {
    LatticeReader { map, channel, seeds: Seeds::new(map, claims), claims, matrices, unread: Vec::new() }
        .run(places_of_finders)
}

/// Why a seed gave no lattice.
#[derive(Clone, Copy, Debug)]
enum Failure {
    EdgesAreNotSquare,
    TooFewRuns,
    NoEvenPitch,
    NoLattice,
}

fn lattice_at<'a>(surface: &'a Surface<'a>, seed: Point, is_crowded: bool) -> Result<Lattice<'a>, Failure> {
    let axes = axes::measure(surface, seed, is_crowded).ok_or(Failure::EdgesAreNotSquare)?;
    let estimate = pitch::estimate(surface, seed, &axes).ok_or(Failure::TooFewRuns)?;
    let pitch_along = |axis| pitch::measure(surface, estimate, &axes, axis).ok_or(Failure::NoEvenPitch);
    let pitches = [pitch_along(0)?, pitch_along(1)?];
    let is_large_enough = |lattice: &Lattice| {
        let [columns, rows] = lattice.extent.each_ref().map(|range| range.len());
        columns.min(rows) >= MIN_LATTICE_SIDE && columns * rows >= MIN_LATTICE_MODULES
    };
    Lattice::grow(surface, estimate.centre, &axes, pitches).filter(is_large_enough).ok_or(Failure::NoLattice)
}

struct LatticeReader<'a> {
    map: &'a TileMap<'a>,
    channel: usize,
    seeds: Seeds<'a>,
    claims: &'a mut Claims,
    matrices: &'a mut Matrices,
    /// Symbols that did not decode. They wait, since another seed may do better.
    unread: Vec<Candidate>,
}

impl LatticeReader<'_> {
    fn run(mut self, places_of_finders: &TileMap) -> Result<(), Limit> {
        let corners = Seeds::new(places_of_finders, self.claims).for_qr_codes();
        let note = |relative: UngradedSymbol| {
            self.seeds.close(relative.frame.corners_beyond(TILE as f32 / relative.frame.module().0));
            self.matrices.ungraded.push(relative);
        };
        for found in qr_code::find(places_of_finders, &corners, self.channel, note)? {
            self.add(found);
        }
        for seed in self.seeds.by_promise() {
            if !self.seeds.is_open(seed) {
                continue;
            }
            match lattice_at(self.map.surface, self.map.centre(seed), self.seeds.is_crowded(seed)) {
                Ok(lattice) => self.examine(&lattice),
                Err(failure) => {
                    trace!("no lattice at {:?}: {failure:?}", self.map.centre(seed));
                    self.seeds.count_failed_seed(seed);
                }
            }
            Limit::check_count(self.matrices.read.len())?;
            Limit::check_work(self.map.surface)?;
        }
        for candidate in std::mem::take(&mut self.unread) {
            self.add(candidate.found);
        }
        Ok(())
    }

    fn examine(&mut self, lattice: &Lattice) {
        let [columns, rows] = lattice.extent.each_ref().map(|range| range.len());
        let corners = lattice.corners(&lattice.extent);
        if columns.min(rows) > MAX_LATTICE_SIDE {
            self.matrices.screens.push(Frame::new(corners, columns as f32));
            return self.seeds.close(corners);
        }
        self.map.surface.count_work(WORK_OF_A_MODULE * columns * rows);
        let patch = Patch::read(lattice);
        if let Some(read) = data_matrix::read_whole(&patch, self.channel) {
            return self.add(read.found);
        }
        if lattice.aspect() > MAX_ASPECT {
            return self.seeds.count_failed_lattice(corners);
        }
        let finder_pattern = finder_patterns::find(&patch);
        let is_square = columns.abs_diff(rows) <= MAX_SQUARE_ERROR && columns >= MIN_QR_CODE_SIDE;
        if is_square
            && !matches!(finder_pattern, Some(FinderPattern::Other(_)))
            && let Some(found) = qr_code::find_on_square(self.map.surface, corners, self.channel)
        {
            return self.add(found);
        }
        match data_matrix::search(&patch, self.channel) {
            // The rest of the lattice may be another symbol, so its tiles stay open.
            Some(read) if read.found.message.is_some() => return self.add(read.found),
            Some(unread) if finder_pattern.is_none() => self.keep_unread(unread),
            _ => {}
        }
        if let Some(FinderPattern::Other(name)) = finder_pattern {
            self.matrices
                .ungraded
                .push(UngradedSymbol { name: Some(name), frame: Frame::new(corners, columns as f32) });
        }
        self.seeds.count_failed_lattice(corners);
    }

    fn add(&mut self, found: FoundMatrix) {
        // A tile on the rim would grow a lattice over the whole symbol again, so a wide quiet zone is closed too.
        let rim = (TILE as f32 / found.module().0).min(found.quiet_zone() as f32 - CLOSED_MARGIN);
        self.seeds.close(found.corners_beyond(rim.max(CLOSED_MARGIN)));
        self.matrices.add(found, self.claims);
    }

    /// Of two in one place, the one with the better sides stays.
    fn keep_unread(&mut self, candidate: Candidate) {
        let is_rival = |other: &Candidate| other.found.overlaps(&candidate.found);
        if self.unread.iter().filter(|other| is_rival(other)).all(|rival| rival.score < candidate.score) {
            self.unread.retain(|other| !is_rival(other));
            self.unread.push(candidate);
        }
    }
}
