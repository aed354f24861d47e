//! The one place that calls unread print a symbol: from its name, the readers' hints, and its neighbours.
//!
//! There are three answers. Print that is clearly a symbol is handed on as one, and fails. Print that is clearly text or
//! artwork is passed over. What stays in doubt is handed on as that, and keeps the page from passing.

mod attachment;
mod evidence;
mod stand_in;

use log::debug;

use super::claims::Claims;
use super::hint::Hint;
use super::limit::Limit;
use super::regions::{Cell, Name, Region};
use super::tiles::TileMap;
use super::{Located, bars};
use crate::geometry::{Frame, Point};
use crate::profile::Surface;
use evidence::{Answer, Evidence};

/// A cell is part of what is judged from this likelihood of a symbol.
const MIN_LIKELIHOOD: f32 = 0.3;
/// A hint counts if the cells under it give its kind of symbol this share.
const MIN_SHARE_FOR_A_HINT: f32 = 0.25;
/// In modules. Print that lies mostly so near to a symbol is a piece of it: its guard bars, its separator, or what
/// damage has cut off.
const MAX_PIECE_DISTANCE: f32 = 7.0;

/// Adds the ruined symbols and the doubtful print to what was read. `hints` has the surest kinds first.
pub(super) fn judge(
    (channels, maps): (&[Surface], &[TileMap]),
    regions: &[Region],
    hints: Vec<Hint>,
    located: &mut Located,
) -> Result<(), Limit> {
    let mut judge = Judge::new(maps, hints, located);
    for symbol in 0..judge.located.bars.len() {
        judge.look_above(symbol);
    }
    let mut unread: Vec<Region> = regions.iter().flat_map(|region| judge.unexplained_parts(region)).collect();
    // The largest goes first, so that its pieces find it there.
    unread.sort_by_key(|region| std::cmp::Reverse(region.cells.len() * region.cell_side.0.powi(2) as usize));
    for region in unread {
        judge.unexplained_parts(&region).iter().for_each(|part| judge.decide(part));
        Limit::check_work(&channels[0])?;
        Limit::check_count(judge.ruined.frames().count() + judge.located.doubtful.len())?;
    }
    for (channel, rows) in judge.rows_of_bars.into_iter().enumerate() {
        located.bars.extend(bars::unread_symbols(channels, channel, rows));
    }
    Ok(())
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
    /// For each channel. They are put together to symbols at the end.
    rows_of_bars: Vec<Vec<Frame>>,
}

impl<'a> Judge<'a> {
    fn new(maps: &'a [TileMap<'a>], hints: Vec<Hint>, located: &'a mut Located) -> Self {
        let read = located.claims();
        let is_read = read.tiles_in(&maps[0]);
        let (is_explained, rows_of_bars) = (is_read.clone(), vec![Vec::new(); maps.len()]);
        Self { maps, hints, located, read, ruined: Claims::default(), is_read, is_explained, rows_of_bars }
    }

    fn is_clear(&self, flags: &[bool], point: Point) -> bool {
        self.maps[0].index(point).is_none_or(|index| !flags[index])
    }

    fn unexplained_parts(&self, region: &Region) -> Vec<Region> {
        let is_unexplained = |cell: &Cell| self.is_clear(&self.is_explained, cell.centre);
        region.parts(|cell| cell.likelihood(Name::SYMBOLS) >= MIN_LIKELIHOOD && is_unexplained(cell))
    }

    /// EAN/UPC has no flag for a 2D component, so the print in that place is named whatever the regions say.
    fn look_above(&mut self, index: usize) {
        let symbol = &self.located.bars[index];
        if !attachment::may_lack_a_component(symbol) {
            return;
        }
        let is_own = |point: Point| symbol.covers(point) || !self.read.covers(point);
        let Some((evidence, region)) = Evidence::of_component(&self.maps[symbol.channel], symbol, is_own) else {
            return;
        };
        debug!("the print above the bars at {} is {:?}: {evidence:.2?}", symbol.frame().centre(), evidence.answer());
        let frame = region.patch_along(symbol.frame().right_at(0.0).unit()).frame(symbol.frame().module());
        match evidence.answer() {
            Answer::Symbol => attachment::add_component(&mut self.located.bars[index], &frame),
            Answer::Doubtful => self.located.doubtful.push(frame),
            Answer::NoSymbol => return,
        }
        self.ruined.add(&frame);
        self.explain(&frame);
    }

    fn decide(&mut self, region: &Region) {
        let map = &self.maps[region.channel];
        let patch = region.patch(map);
        let hints = self.hints_under(region);
        let add_on_of = self.located.bars.iter().position(|symbol| attachment::lies_as_add_on(symbol, region));
        let is_piece = |of: &Claims| is_mostly_near(region, of);
        if add_on_of.is_none() && (is_piece(&self.read) || hints.is_empty() && is_piece(&self.ruined)) {
            return debug!("the print at {} is a piece of the symbol beside it", patch.centre);
        }
        let model = stand_in::neighbour_like(self.located, region, &patch);
        let supports = u8::from(hints.iter().any(Hint::is_telling) || model.is_some()) + u8::from(add_on_of.is_some());
        let (evidence, seen) =
            Evidence::of(map, (region, &patch), supports, |point| self.is_clear(&self.is_read, point));
        let (answer, outline) = (evidence.answer(), patch.frame(region.module()));
        debug!(
            "{:.0} × {:.0} of print at {} is {answer:?}, if any then {:?} of {}: {evidence:.2?}",
            patch.width,
            patch.height,
            patch.centre,
            seen.name(),
            region.module()
        );
        match (answer, add_on_of) {
            (Answer::NoSymbol, _) => return,
            (Answer::Doubtful, _) => self.located.doubtful.push(outline),
            (Answer::Symbol, Some(symbol)) => attachment::add_add_on(&mut self.located.bars[symbol], region),
            (Answer::Symbol, None) if !hints.is_empty() => return self.accept_all(hints, region),
            (Answer::Symbol, None) => match stand_in::for_region(map.surface, &seen, &patch, model) {
                Some(symbol) => self.accept(symbol),
                None => self.located.doubtful.push(outline),
            },
        }
        self.explain(&outline);
    }

    /// The hints that lie on a region and agree with its names.
    fn hints_under(&self, region: &Region) -> Vec<Hint> {
        let agrees = |hint: &&Hint| {
            let frame = hint.frame();
            let margin = region.cell_side / frame.module() / 2.0;
            let under = region.only(|cell| frame.contains(cell.centre, margin));
            under.share(hint.names()) >= MIN_SHARE_FOR_A_HINT && !self.read.overlaps(&frame)
        };
        let bounds = region.patch_along(Point::new(1.0, 0.0));
        let is_near =
            |hint: &&Hint| bounds.grown(hint.frame().module() * hint.frame().width).contains(hint.frame().centre());
        self.hints.iter().filter(is_near).filter(agrees).cloned().collect()
    }

    /// Of hints in one place, the first is taken. They stand for the whole region, whatever part of it they cover.
    fn accept_all(&mut self, hints: Vec<Hint>, region: &Region) {
        for hint in hints {
            if !self.ruined.overlaps(&hint.frame()) {
                self.accept(hint);
            }
        }
        let tiles = region.cells.iter().filter_map(|cell| self.maps[0].index(cell.centre));
        tiles.for_each(|index| self.is_explained[index] = true);
    }

    fn accept(&mut self, symbol: Hint) {
        self.ruined.add(&symbol.frame());
        self.explain(&symbol.frame());
        match symbol {
            Hint::Ungraded(symbol) => self.located.ungraded.push(symbol),
            Hint::Matrix(symbol) => self.located.matrices.push(symbol),
            Hint::MultiRow(symbol) => self.located.multirow.push(symbol),
            Hint::Bars(frame, channel) => self.rows_of_bars[channel].push(frame),
        }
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
