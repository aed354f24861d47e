//! The search's loop: from a seed to a lattice to a symbol.

use log::{debug, trace};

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
use crate::locate::regions::{self, Region};
use crate::locate::tiles::{TILE, TileMap};
use crate::profile::Surface;
use crate::units::Pixels;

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
/// A pitch under this share of the X that the classifier sees is that of a picture's dots.
const MIN_PITCH_TO_MODULE: f32 = 0.33;
/// Modules more oblong than this are those of a multi-row symbol, or of a lattice that has the wrong pitch one way.
const MAX_ASPECT: f32 = 1.4;
/// A symbol's tiles are closed out to so many modules beyond it.
const CLOSED_MARGIN: f32 = 0.5;

/// Reads one channel by QR Code's finder patterns, and then by lattices. Regions that prove to be artwork are removed.
pub(super) fn read_lattices(
    places_of_finders: &TileMap,
    map: &TileMap,
    channel: usize,
    regions: &mut Vec<Region>,
    claims: &mut Claims,
    matrices: &mut Matrices,
) -> Result<(), Limit> {
    LatticeReader { map, channel, regions, seeds: Seeds::new(map, claims), claims, matrices, unread: Vec::new() }
        .run(places_of_finders)
}

/// Why a seed gave no lattice.
#[derive(Clone, Copy, Debug)]
enum Failure {
    EdgesAreNotSquare,
    TooFewRuns,
    NoEvenPitch,
    FinerThanItsRegion,
    NoLattice,
}

fn lattice_at<'a>(
    surface: &'a Surface<'a>,
    seed: Point,
    is_crowded: bool,
    min_pitch: Pixels,
) -> Result<Lattice<'a>, Failure> {
    let axes = axes::measure(surface, seed, is_crowded).ok_or(Failure::EdgesAreNotSquare)?;
    let estimate = pitch::estimate(surface, seed, &axes).ok_or(Failure::TooFewRuns)?;
    let pitch_along = |axis| pitch::measure(surface, estimate, &axes, axis).ok_or(Failure::NoEvenPitch);
    let pitches = [pitch_along(0)?, pitch_along(1)?];
    if pitches.iter().all(|pitch| pitch.length < min_pitch) {
        return Err(Failure::FinerThanItsRegion);
    }
    let is_large_enough = |lattice: &Lattice| {
        let [columns, rows] = lattice.extent.each_ref().map(|range| range.len());
        columns.min(rows) >= MIN_LATTICE_SIDE && columns * rows >= MIN_LATTICE_MODULES
    };
    Lattice::grow(surface, estimate.centre, &axes, pitches).filter(is_large_enough).ok_or(Failure::NoLattice)
}

struct LatticeReader<'a> {
    map: &'a TileMap<'a>,
    channel: usize,
    regions: &'a mut Vec<Region>,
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
        let modules = self.finest_modules();
        for seed in self.seeds.by_promise() {
            if !self.seeds.is_open(seed) {
                continue;
            }
            let min_pitch = Pixels(modules[seed].map_or(0.0, |module| MIN_PITCH_TO_MODULE * module.0));
            match lattice_at(self.map.surface, self.map.centre(seed), self.seeds.is_crowded(seed), min_pitch) {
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

    /// For each tile, the finest X of the regions on it. The classifier cannot see that of a generator's file.
    fn finest_modules(&self) -> Vec<Option<Pixels>> {
        let mut modules = vec![None; self.map.tiles.len()];
        for region in self.regions.iter().filter(|_| !self.map.may_be_generated()) {
            let module = region.module();
            for tile in region.tiles(self.map).flatten() {
                modules[tile] = modules[tile].filter(|&other| other < module).or(Some(module));
            }
        }
        modules
    }

    fn examine(&mut self, lattice: &Lattice) {
        let [columns, rows] = lattice.extent.each_ref().map(|range| range.len());
        let corners = lattice.corners(&lattice.extent);
        if columns.min(rows) > MAX_LATTICE_SIDE {
            self.pass_over(&Frame::new(corners, columns as f32));
            return self.seeds.count_failed_lattice(corners);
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

    /// A picture in random dither looks just like the inside of a symbol. A symbol that lies on it has paper round it.
    fn pass_over(&mut self, screen: &Frame) {
        debug!("the print round {} is a screen of dots, larger than any symbol", screen.centre());
        let reaches =
            |region: &Region, patch: &regions::Patch| region.cells.iter().any(|cell| patch.contains(cell.centre));
        let is_vast = |region: &Region| region.area() > MAX_LATTICE_SIDE.pow(2) as f32;
        // The screen goes on past the lattice for as far as a vast region does.
        let mut extent = vec![regions::Patch::of(screen)];
        let vast = self.regions.iter().filter(|region| reaches(region, &extent[0]) && is_vast(region));
        extent.extend(vast.map(|region| region.patch(self.map)).collect::<Vec<_>>());
        let is_part = |region: &mut Region| {
            extent.iter().any(|patch| reaches(region, patch)) && (is_vast(region) || !region.stands_on_paper(self.map))
        };
        self.map.surface.count_work(self.regions.iter().map(|region| region.cells.len()).sum());
        self.regions.extract_if(.., is_part).for_each(|region| self.seeds.close_tiles(region.tiles(self.map)));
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
