//! Finds QR Code symbols by their finder patterns.
//!
//! Rows of pixels are scanned for a finder's ratio, and each hit is measured. Three finders that read make a symbol.
//! Those that are left over make a symbol that does not read, if timing patterns or data stand beside them. Squares
//! that other searches come upon are tested for the remains of finders.

mod finder;
mod fragment;
mod grid;
mod reading;
mod relatives;
mod scan;
mod square;
mod stretches;
mod template;
mod triple;

pub(crate) use grid::{AlignmentGrid, Landmark, module_centre};

use super::{FoundMatrix, UngradedSymbol};
use crate::geometry::Point;
use crate::locate::Limit;
use crate::locate::limit::MAX_SYMBOLS;
use crate::locate::outline::Outline;
use crate::locate::tiles::{TILE, TileMap};
use crate::profile::Surface;
use finder::Finder;
use fragment::Fragment;
use reading::best_attempt;
use triple::{Triple, triples};

/// Grouping finders takes time with the square of their number. A page with more has too many symbols anyway.
const MAX_FINDERS: usize = 4 * MAX_SYMBOLS;
const NEAR_ROWS: f32 = TILE as f32;

/// Every QR Code that has a finder at the tiles with `corners`, whether it reads or not.
/// Micro QR Code and rMQR go to `note`.
pub(super) fn find(
    map: &TileMap,
    corners: &[usize],
    channel: usize,
    mut note: impl FnMut(UngradedSymbol),
) -> Result<Vec<FoundMatrix>, Limit> {
    let mut groups =
        FinderGroups { surface: map.surface, channel, finders: finders_in(map, corners)?, symbols: Vec::new() };
    let unread = groups.take_triples_that_read()?;
    groups.take_round_finders_that_read()?;
    groups.take_unread(&unread, |triple| triple.has_timing_patterns && triple.finders.iter().all(Finder::is_credible));
    groups.finders.retain(|finder| relatives::around(map.surface, finder).map(&mut note).is_none());
    groups.take_fragments()?;
    // Three sound finders round nothing are a symbol whose inside was wiped out.
    groups.take_unread(&unread, |triple| triple.finders.iter().all(Finder::is_sound));
    for finder in &groups.finders {
        log::debug!("dropped a QR Code finder at {:?}: no data or other finders stand beside it", finder.centre);
    }
    Ok(groups.symbols)
}

/// A symbol whose finders are all too damaged to be found, on a square that another search has come upon.
pub(super) fn find_on_square(surface: &Surface, corners: [Point; 4], channel: usize) -> Option<FoundMatrix> {
    best_attempt(surface, square::hypotheses(surface, corners), channel)
}

/// The same in an outline, if that is a square.
pub(super) fn find_in_outline(surface: &Surface, outline: &Outline, channel: usize) -> Option<FoundMatrix> {
    const MAX_ASPECT: f32 = 1.15;
    let aspect = outline.length(0) / outline.length(1);
    (aspect.max(aspect.recip()) <= MAX_ASPECT).then(|| find_on_square(surface, outline.corners, channel))?
}

fn finders_in(map: &TileMap, corners: &[usize]) -> Result<Vec<Finder>, Limit> {
    let mut finders: Vec<Finder> = Vec::new();
    // Every row through a finder's centre finds it again. Only those near the rows being scanned need to be compared.
    let (mut near, mut near_y) = (Vec::<Finder>::new(), f32::NEG_INFINITY);
    scan::scan(map.surface, &stretches::stretches(map, corners), |crossing| {
        if (crossing.centre.y - near_y).abs() > NEAR_ROWS {
            near_y = crossing.centre.y;
            let is_near = |finder: &&Finder| (finder.centre.y - near_y).abs() <= NEAR_ROWS + finder.half_height();
            near = finders.iter().filter(is_near).copied().collect();
        }
        if finders.len() <= MAX_FINDERS
            && Limit::check_work(map.surface).is_ok()
            && !near.iter().any(|finder| finder.contains(crossing.centre))
            && let Some(finder) = Finder::measure(map.surface, crossing)
        {
            finders.push(finder);
            near.push(finder);
        }
    });
    Limit::check_work(map.surface)?;
    if finders.len() <= MAX_FINDERS { Ok(finders) } else { Err(Limit::Symbols) }
}

/// Puts finders together to symbols.
struct FinderGroups<'a> {
    surface: &'a Surface<'a>,
    channel: usize,
    /// Those that belong to no symbol yet.
    finders: Vec<Finder>,
    symbols: Vec<FoundMatrix>,
}

impl FinderGroups<'_> {
    fn take(&mut self, symbol: FoundMatrix) {
        self.finders.retain(|finder| !symbol.contains(finder.centre));
        self.symbols.push(symbol);
    }

    fn is_free(&self, finder: &Finder) -> bool {
        self.finders.iter().any(|free| free.centre == finder.centre)
    }

    fn are_free(&self, triple: &Triple) -> bool {
        triple.finders.iter().all(|finder| self.is_free(finder))
    }

    /// Returns the others, each with its best grid.
    fn take_triples_that_read(&mut self) -> Result<Vec<(Triple, FoundMatrix)>, Limit> {
        /// Bounds the work on a page full of finders that make no symbols.
        const MAX_TRIPLES_WITHOUT_TIMING: usize = 12;
        let mut unread: Vec<(Triple, FoundMatrix)> = Vec::new();
        let mut tried_without_timing = 0;
        for triple in triples(self.surface, &self.finders) {
            if !self.are_free(&triple) {
                continue;
            }
            tried_without_timing += usize::from(!triple.has_timing_patterns);
            if tried_without_timing > MAX_TRIPLES_WITHOUT_TIMING {
                break;
            }
            match best_attempt(self.surface, triple.hypotheses(self.surface), self.channel) {
                Some(symbol) if symbol.message.is_some() => self.take(symbol),
                symbol => unread.extend(symbol.map(|symbol| (triple, symbol))),
            }
            Limit::check_work(self.surface)?;
        }
        Ok(unread)
    }

    fn take_round_finders_that_read(&mut self) -> Result<(), Limit> {
        let finders = self.finders.iter().filter_map(|finder| finder.squared_up(&self.finders)).collect();
        let mut round = FinderGroups { finders, symbols: Vec::new(), ..*self };
        round.take_triples_that_read()?;
        round.symbols.into_iter().for_each(|symbol| self.take(symbol));
        Ok(())
    }

    fn take_unread(&mut self, unread: &[(Triple, FoundMatrix)], is_credible: impl Fn(&Triple) -> bool) {
        for (triple, symbol) in unread {
            if is_credible(triple) && self.are_free(triple) {
                self.take(symbol.clone());
            }
        }
    }

    fn take_fragments(&mut self) -> Result<(), Limit> {
        for finder in self.finders.clone() {
            if !self.is_free(&finder) {
                continue;
            }
            let Some(fragment) = Fragment::around(self.surface, &finder) else { continue };
            // A damaged finder could be a chance pattern, so its symbol has to read or to hold a second finder.
            let symbol = best_attempt(self.surface, fragment.hypotheses(&self.finders), self.channel);
            let is_credible = |symbol: &FoundMatrix| {
                let witnesses = self.finders.iter().filter(|other| other.is_credible() && is_at_corner(symbol, other));
                symbol.message.is_some() || finder.is_sound() || witnesses.count() > 1
            };
            if let Some(symbol) = symbol.filter(is_credible) {
                self.take(symbol);
            }
            Limit::check_work(self.surface)?;
        }
        Ok(())
    }
}

fn is_at_corner(symbol: &FoundMatrix, finder: &Finder) -> bool {
    symbol.landmarks.iter().any(|&(_, place)| place == finder.centre)
}
