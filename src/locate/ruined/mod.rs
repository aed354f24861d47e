//! The one place that calls unread print a symbol: from its name, the readers' hints, and its neighbours.
//!
//! There are three answers. Print that is clearly a symbol is handed on as one, and fails. Print that is clearly text or
//! artwork is passed over. What stays in doubt is handed on as that, and keeps the page from passing.

mod attachment;
mod evidence;
mod stand_in;
mod support;
mod suspect;

use std::f32::consts::SQRT_2;

use log::debug;

use super::claims::Claims;
use super::hint::Hint;
use super::limit::Limit;
use super::regions::{Cell, NO_OPINION, Name, Patch, Region};
use super::tiles::{TILE, TileMap};
use super::{Found, FoundRow, Located, bars};
use crate::geometry::{Frame, Point};
use crate::profile::Surface;
use crate::units::Pixels;
use evidence::{Answer, Evidence};
use suspect::Suspect;

/// A cell is part of what is judged from this likelihood of a symbol, or from half its region's if that is less.
const MIN_LIKELIHOOD: f32 = 0.3;
/// A hint counts if the cells under it give its kind of symbol this share.
const MIN_SHARE_FOR_A_HINT: f32 = 0.25;
/// The classifier's guess at X is never so many times too large, so a finer hint is of other print.
const MAX_MODULE_TO_HINT: f32 = 4.0;
/// A row of bars that is wider than its region by more than this may have run on into other print.
const MAX_ROW_TO_REGION: f32 = 1.3;
/// In modules. Print that lies mostly so near to a symbol is a piece of it: its guard bars, its separator, or what
/// damage has cut off.
const MAX_PIECE_DISTANCE: f32 = 7.0;

/// Adds the ruined symbols and the doubtful print to what was read. `hints` has the surest kinds first.
pub(super) fn judge(
    channels: &[Surface],
    maps: &[TileMap],
    regions: &[Region],
    hints: Vec<Hint>,
    located: &mut Located,
) -> Result<(), Limit> {
    let (conclusive, others): (Vec<Hint>, Vec<Hint>) = hints.into_iter().partition(Hint::is_conclusive);
    located.bars.iter_mut().for_each(|symbol| settle_add_on(&maps[symbol.channel], symbol, &mut located.doubtful));
    let mut judge = Judge::new(maps, regions, others, located);
    judge.accept_all(conclusive);
    for symbol in 0..judge.located.bars.len() {
        judge.look_above(symbol);
    }
    let mut unread: Vec<Region> = regions.iter().flat_map(|region| judge.unexplained_parts(region)).collect();
    // The largest goes first, so that its pieces find it there.
    unread.sort_by_key(|region| std::cmp::Reverse(region.cells.len() * region.cell_side.0.powi(2) as usize));
    for region in unread {
        for part in judge.unexplained_parts(&region) {
            judge.decide(&part)?;
        }
        Limit::check_count(judge.ruined.frames().count() + judge.located.doubtful.len())?;
    }
    for (channel, rows) in judge.rows_of_bars.into_iter().enumerate() {
        located.bars.extend(bars::unread_symbols(channels, channel, rows));
    }
    Ok(())
}

/// An add-on that does not read stays one only if it looks like one.
fn settle_add_on(map: &TileMap, symbol: &mut Found, doubtful: &mut Vec<Frame>) {
    let Some(FoundRow { frame, row: None }) = symbol.add_on else { return };
    let evidence = Evidence::of_add_on(map, symbol, &frame);
    debug!("the print beside the bars at {} is {:?}: {evidence:.2?}", symbol.frame().centre(), evidence.answer());
    if evidence.answer() != Answer::Symbol {
        symbol.add_on = None;
        doubtful.extend((evidence.answer() == Answer::Doubtful).then_some(frame));
    }
}

struct Judge<'a> {
    maps: &'a [TileMap<'a>],
    hints: Vec<Hint>,
    located: &'a mut Located,
    read: Claims,
    ruined: Claims,
    /// For each tile, whether a symbol that was read reaches into it, and whether any symbol or doubt does.
    is_read: Vec<bool>,
    is_explained: Vec<bool>,
    is_in_a_region: Vec<bool>,
    /// For each channel. They are put together to symbols at the end.
    rows_of_bars: Vec<Vec<Frame>>,
}

impl<'a> Judge<'a> {
    fn new(maps: &'a [TileMap<'a>], regions: &[Region], hints: Vec<Hint>, located: &'a mut Located) -> Self {
        let read = located.claims();
        let is_read = read.tiles_in(&maps[0]);
        let mut is_in_a_region = vec![false; is_read.len()];
        let likely = regions.iter().filter(|region| region.first_look() > NO_OPINION);
        likely.for_each(|region| region.flag_tiles(&maps[0], &mut is_in_a_region));
        let (is_explained, rows_of_bars) = (is_read.clone(), vec![Vec::new(); maps.len()]);
        Self {
            maps,
            hints,
            located,
            read,
            ruined: Claims::default(),
            is_read,
            is_explained,
            is_in_a_region,
            rows_of_bars,
        }
    }

    fn is_clear(&self, flags: &[bool], point: Point) -> bool {
        self.maps[0].index(point).is_none_or(|index| !flags[index])
    }

    fn unexplained_parts(&self, region: &Region) -> Vec<Region> {
        let is_unexplained = |cell: &Cell| self.is_clear(&self.is_explained, cell.centre);
        let least = MIN_LIKELIHOOD.min(region.first_look() / 2.0);
        region.parts(|cell| cell.likelihood(Name::SYMBOLS) >= least && is_unexplained(cell))
    }

    /// EAN/UPC has no flag for a 2D component, so the print in that place is named whatever the regions say.
    fn look_above(&mut self, index: usize) {
        let symbol = &self.located.bars[index];
        if !attachment::may_lack_a_component(symbol) {
            return;
        }
        // The tiles of the symbol's own bars reach up to a diagonal beyond them.
        let rim = Pixels(SQRT_2 * TILE as f32) / symbol.frame().module();
        let is_own = |point: Point| self.is_clear(&self.is_read, point) || symbol.frame().contains(point, rim);
        let Some((evidence, patch)) = Evidence::of_component(&self.maps[symbol.channel], symbol, is_own) else {
            return;
        };
        debug!("the print above the bars at {} is {:?}: {evidence:.2?}", symbol.frame().centre(), evidence.answer());
        let frame = patch.frame(symbol.frame().module());
        match evidence.answer() {
            Answer::Symbol => attachment::add_component(&mut self.located.bars[index], &frame),
            Answer::Doubtful => self.located.doubtful.push(frame),
            Answer::NoSymbol => return,
        }
        self.ruined.add(&frame);
        self.explain(&frame);
    }

    fn decide(&mut self, region: &Region) -> Result<(), Limit> {
        let map = &self.maps[region.channel];
        let patch = region.patch(map);
        let suspect = Suspect::new(region, patch, self.hints_under(region, &patch)?, self.located, &self.read);
        if self.is_a_piece(&suspect) {
            debug!("the print at {} is a piece of the symbol beside it", patch.centre);
            return Ok(());
        }
        let (evidence, seen) = Evidence::of(map, &suspect, |point| self.is_clear(&self.is_read, point));
        let (answer, name, module) = (evidence.answer(), seen.name(), suspect.module);
        debug!("{patch} is {answer:?}, if any then {name:?} of {module}: {evidence:.2?}");
        match answer {
            Answer::NoSymbol => return Ok(()),
            Answer::Doubtful => self.doubt(patch.frame(module)),
            Answer::Symbol => self.take_for_a_symbol(suspect, &seen),
        }
        let tiles = region.cells.iter().filter_map(|cell| self.maps[0].index(cell.centre));
        tiles.for_each(|index| self.is_explained[index] = true);
        Ok(())
    }

    /// An add-on stands as near as a piece does, and so may a second ruined symbol that has hints of its own.
    fn is_a_piece(&self, suspect: &Suspect) -> bool {
        let is_near = |symbols: &Claims| is_mostly_near(suspect.region, symbols);
        suspect.add_on_of.is_none() && (is_near(&self.read) || suspect.hints.is_empty() && is_near(&self.ruined))
    }

    /// `seen` is its region in the close look.
    fn take_for_a_symbol(&mut self, suspect: Suspect, seen: &Region) {
        if let Some(symbol) = suspect.add_on_of {
            return attachment::add_add_on(&mut self.located.bars[symbol], suspect.region);
        }
        if !suspect.hints.is_empty() {
            return self.accept_all(suspect.hints);
        }
        match stand_in::for_region(self.maps[seen.channel].surface, seen, &suspect.patch, suspect.model()) {
            Some(symbol) => self.accept(symbol),
            None => self.doubt(suspect.patch.frame(suspect.module)),
        }
    }

    /// The hints that lie on a region and agree with its names.
    fn hints_under(&self, region: &Region, patch: &Patch) -> Result<Vec<Hint>, Limit> {
        let (module, max_width) = (region.module(), MAX_ROW_TO_REGION * patch.width.max(patch.height));
        let lies_within = |row: &Frame| {
            patch.contains(row.centre()) && row.width * row.module().0 <= max_width || self.lies_on_regions(row)
        };
        let agrees = |hint: &Hint| {
            let frame = hint.frame();
            let margin = region.cell_side / frame.module() / 2.0;
            let under = region.only(|cell| frame.contains(cell.centre, margin));
            under.share(hint.names()) >= MIN_SHARE_FOR_A_HINT
                && (!matches!(hint, Hint::Bars(..)) || lies_within(&frame))
                && module < frame.module() * MAX_MODULE_TO_HINT
                && !self.read.reaches_into(&frame)
        };

        let is_near =
            |hint: &&Hint| patch.grown(hint.frame().module() * hint.frame().width).contains(hint.frame().centre());
        let near: Vec<&Hint> = self.hints.iter().filter(is_near).collect();
        self.maps[0].surface.count_work(self.hints.len() + near.len() * region.cells.len());
        Limit::check_work(self.maps[0].surface)?;
        Ok(near.into_iter().filter(|hint| agrees(hint)).cloned().collect())
    }

    /// Whether likely regions lie all along a row, as they do where damage has parted it.
    fn lies_on_regions(&self, row: &Frame) -> bool {
        const STEPS: u8 = 8;
        let place = |step: u8| row.point(row.width * f32::from(step) / f32::from(STEPS), -row.height / 2.0);
        (0..=STEPS).all(|step| !self.is_clear(&self.is_in_a_region, place(step)))
    }

    /// Of hints in one place, the first is taken.
    fn accept_all(&mut self, hints: Vec<Hint>) {
        for hint in hints {
            if !self.ruined.overlaps(&hint.frame()) && !self.read.overlaps(&hint.frame()) {
                debug!("the hint at {} is taken for a symbol", hint.frame().centre());
                self.accept(hint);
            }
        }
    }

    fn accept(&mut self, symbol: Hint) {
        self.ruined.add(&symbol.frame());
        self.explain(&symbol.frame());
        match symbol {
            Hint::Ungraded(symbol) => self.located.ungraded.push(symbol),
            Hint::Matrix(symbol) => self.located.matrices.push(symbol),
            Hint::MultiRow(symbol) => self.located.multirow.push(symbol),
            Hint::Bars(row) => self.rows_of_bars[row.channel].push(row.frame),
        }
    }

    fn doubt(&mut self, outline: Frame) {
        self.explain(&outline);
        self.located.doubtful.push(outline);
    }

    fn explain(&mut self, frame: &Frame) {
        self.maps[0].flag_under(frame, &mut self.is_explained);
    }
}

fn is_mostly_near(region: &Region, symbols: &Claims) -> bool {
    /// So many of a region's cells stand for all.
    const SAMPLES: usize = 15;
    let cells = region.cells.iter().step_by(region.cells.len().div_ceil(SAMPLES));
    let is_near = |cell: &&Cell| symbols.frames().any(|frame| frame.contains(cell.centre, MAX_PIECE_DISTANCE));
    3 * cells.clone().filter(is_near).count() >= 2 * cells.len()
}
