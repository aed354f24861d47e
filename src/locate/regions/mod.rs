//! Divides the print that the quick reader has left into regions, and names each once.
//!
//! The `classifier` says of each cell of a `view` how likely each name is. Cells that may be part of a symbol, and lie
//! together, make a region. The rest is artwork, or text for the check of it. A name only says where to look
//! and what to call print that nothing reads: it never overrules a decode.

mod classifier;
mod patch;
mod view;

pub(super) use classifier::{Cell, Name};
pub(super) use patch::Patch;

use std::ops::Range;

use super::Limit;
use super::tiles::{TileMap, doubled, halved};
use crate::fit::{mean, median};
use crate::geometry::Point;
use crate::network::Layer;
use crate::profile::Surface;
use crate::units::Pixels;
use classifier::{CLOSE_LOOK, SURVEY};
use view::{CELL, View};

/// A cell joins a region from this likelihood of a symbol. It is low, since a reader costs only time.
const MIN_LIKELIHOOD: f32 = 0.15;
/// A tile is searched for text unless it is artwork by this likelihood. Text beside a symbol may be named as that.
const MIN_LIKELIHOOD_OF_NO_TEXT: f32 = 0.7;
/// A reader tries a region if its own kinds of symbol have this share there.
const MIN_SHARE_TO_READ: f32 = 0.1;
/// The smallest symbol reaches into so many cells at two pixels a module.
const MIN_CELLS: usize = 2;
/// Cells lie together over a gap of so many modules, as the wide elements and the wiped parts of a symbol leave.
const MAX_GAP: f32 = 4.0;
/// The classifier knows modules of 1 to 10 of its pixels. Each further view has a quarter of the size of the last,
/// and adds the symbols whose modules have at least so many pixels in it.
const MIN_MODULE_IN_A_COARSER_VIEW: f32 = 2.0;
/// In cells. A smaller view cannot hold such a symbol.
const MIN_VIEW_SIDE: usize = 3;
/// A confidence is that of the likelier half of the cells. Those must cover so many square modules and be so many, and
/// any that are lacking count as 0. A third of the smallest symbols covers about twice as much.
const MIN_CONVINCING_AREA: f32 = 30.0;
const MIN_CONVINCING_CELLS: usize = 3;
/// A close look takes in so many cells round its patch, and at most so many along each side of it.
const CONTEXT: f32 = 3.0;
const MAX_LOOK_SIDE: f32 = 44.0;
/// In a close look a module has so many pixels, unless that would enlarge the picture by more than a third.
const PIXELS_PER_MODULE: f32 = 3.0;
const MIN_PIXEL: Pixels = Pixels(0.75);
/// The survey's confidence decides under the first of these and over the second. Between them, a region needs the
/// third in a close look.
const MIN_SURVEY_CONFIDENCE: f32 = 0.25;
const SURE_SURVEY_CONFIDENCE: f32 = 0.85;
const MIN_CLOSE_CONFIDENCE: f32 = 0.2;
/// The survey hardly sees modules under so many pixels. A small region of such print gets a close look from a far lower
/// likelihood, and the survey then counts as having no opinion.
const MAX_FINE_MODULE: Pixels = Pixels(3.6);
const MAX_FINE_CELLS: usize = 150;
const MIN_FAINT_LIKELIHOOD: f32 = 0.04;
pub(super) const NO_OPINION: f32 = 0.5;
/// Naming a cell, or all the later steps on a cell of a region, take as long as so many samples of the picture.
const WORK_OF_A_CELL: usize = 300;

/// Cells of one view that lie together.
#[derive(Clone)]
pub(super) struct Region {
    pub channel: usize,
    pub cells: Vec<Cell>,
    pub cell_side: Pixels,
    is_seen_closely: bool,
}

#[derive(Default)]
pub(super) struct Division {
    pub regions: Vec<Region>,
    /// Small pieces of print that have a trace of a symbol's looks. They are worth a scan for finder patterns.
    pub traces: Vec<Region>,
    /// For each channel and each of its tiles.
    pub may_be_text: Vec<Vec<bool>>,
}

/// Adds the regions that may be symbols, among the print in one channel's tiles that are `wanted`.
pub(super) fn divide(map: &TileMap, channel: usize, wanted: &[bool], division: &mut Division) -> Result<(), Limit> {
    let is_wanted = |point: Point| map.index(point).map_or(channel == 0, |index| wanted[index]);
    division.may_be_text.push(vec![false; wanted.len()]);
    if !wanted.contains(&true) {
        return Ok(());
    }
    let (mut view, mut min_module) = (View::of_whole(map.surface), Pixels(0.0));
    loop {
        let all = Region::in_view(&SURVEY, &view, channel, is_wanted);
        all.flag_text(map, &mut division.may_be_text[channel]);
        for faint in all.parts(|cell| cell.likelihood(Name::SYMBOLS) >= MIN_FAINT_LIKELIHOOD) {
            let mut parts = faint.parts(|cell| cell.likelihood(Name::SYMBOLS) >= MIN_LIKELIHOOD);
            parts.retain(|part| {
                map.surface.count_work(WORK_OF_A_CELL * part.cells.len());
                Limit::check_work(map.surface).is_ok()
                    && part.module() >= min_module
                    && part.may_be_a_symbol(map, is_wanted)
            });
            division.regions.extend(if parts.is_empty() { faint.overlooked_symbols(map, is_wanted) } else { parts });
            division
                .traces
                .extend((faint.cells.len() <= MAX_FINE_CELLS && faint.module() >= min_module).then_some(faint));
            Limit::check_work(map.surface)?;
        }
        view = view.halved().halved();
        min_module = view.pixel() * MIN_MODULE_IN_A_COARSER_VIEW;
        if view.columns.min(view.rows) < MIN_VIEW_SIDE {
            return Ok(());
        }
    }
}

impl Region {
    fn in_view(layers: &[Layer], view: &View, channel: usize, is_wanted: impl Fn(Point) -> bool) -> Self {
        Self {
            channel,
            cells: classifier::name_cells(layers, view, is_wanted),
            cell_side: view.pixel() * CELL as f32,
            is_seen_closely: false,
        }
    }

    fn may_be_a_symbol(&self, map: &TileMap, is_wanted: impl Fn(Point) -> bool) -> bool {
        match self.confidence(Name::SYMBOLS, self.module()) {
            ..NO_OPINION if self.escapes_the_survey() => false,
            ..MIN_SURVEY_CONFIDENCE => false,
            SURE_SURVEY_CONFIDENCE.. => true,
            confidence => {
                let (patch, module) = (self.patch(map), self.module());
                let seen = Self::seen_closely((map.surface, self.channel), &patch, module, is_wanted);
                let closely = seen.confidence(Name::SYMBOLS, module);
                log::trace!(
                    "the print at {} is a symbol by {confidence:.2}, and closely by {closely:.2}",
                    patch.centre
                );
                closely >= MIN_CLOSE_CONFIDENCE
            }
        }
    }

    /// Large type is known only in the coarser views, whose cells cover several tiles.
    fn flag_text(&self, map: &TileMap, flags: &mut [bool]) {
        let reach = map.tiles_in(self.cell_side * 0.5);
        let may_be_text = |cell: &&Cell| match reach {
            0 => cell.likelihood(&[Name::Artwork]) < MIN_LIKELIHOOD_OF_NO_TEXT,
            _ => cell.likelihood(&[Name::Text]) > NO_OPINION,
        };
        let tiles = self.cells.iter().filter(may_be_text).filter_map(|cell| map.index(cell.centre));
        tiles.flat_map(|index| map.rows_around(index, reach)).for_each(|row| flags[row].fill(true));
    }

    /// Whether the survey can hardly see its modules.
    fn escapes_the_survey(&self) -> bool {
        self.cells.len() <= MAX_FINE_CELLS && self.module() < MAX_FINE_MODULE
    }

    /// What a close look makes of print that the survey has passed over.
    fn overlooked_symbols(&self, map: &TileMap, is_wanted: impl Fn(Point) -> bool) -> Vec<Self> {
        if !self.escapes_the_survey() {
            return Vec::new();
        }
        let seen = Self::seen_closely((map.surface, self.channel), &self.patch(map), self.module(), is_wanted);
        let mut parts = seen.parts(|cell| cell.likelihood(Name::SYMBOLS) >= NO_OPINION);
        parts.retain(|part| part.confidence(Name::SYMBOLS, part.module()) >= SURE_SURVEY_CONFIDENCE);
        parts
    }

    /// The survey's confidence that it is a symbol.
    pub fn first_look(&self) -> f32 {
        if self.is_seen_closely { NO_OPINION } else { self.confidence(Name::SYMBOLS, self.module()) }
    }

    /// The print in a patch, named afresh in a view that is upright and suits modules of this size.
    pub fn seen_closely(
        (surface, channel): (&Surface, usize),
        patch: &Patch,
        module: Pixels,
        is_wanted: impl Fn(Point) -> bool,
    ) -> Self {
        let pixel = Pixels(MIN_PIXEL.0.max(module.0 / PIXELS_PER_MODULE));
        let cell_side = pixel * CELL as f32;
        let [width, height] = [patch.width, patch.height].map(|side| side.min(MAX_LOOK_SIDE * cell_side.0));
        let view = View::upright(surface, &Patch { width, height, ..*patch }.grown(cell_side * CONTEXT), pixel);
        let mut region =
            Self::in_view(&CLOSE_LOOK, &view, channel, |point| surface.contains(point) && is_wanted(point));
        surface.count_work(WORK_OF_A_CELL * region.cells.len());
        region.cells.retain(|cell| patch.contains(cell.centre));
        Self { is_seen_closely: true, ..region }
    }

    pub fn only(&self, keeps: impl Fn(&Cell) -> bool) -> Self {
        Self { cells: self.cells.iter().copied().filter(keeps).collect(), ..*self }
    }

    /// The connected components of the cells that it `keeps`, by a flood fill.
    pub fn parts(&self, keeps: impl Fn(&Cell) -> bool) -> Vec<Self> {
        let cells = self.only(keeps).cells;
        let mut is_taken = vec![false; cells.len()];
        let mut parts = Vec::new();
        for start in 0..cells.len() {
            if std::mem::replace(&mut is_taken[start], true) {
                continue;
            }
            let (mut members, mut next) = (vec![start], 0);
            while let Some(&member) = members.get(next) {
                next += 1;
                let near = self.neighbours(&cells, &cells[member]);
                members.extend(near.filter(|&other| !std::mem::replace(&mut is_taken[other], true)));
            }
            if members.len() >= MIN_CELLS {
                members.sort_unstable();
                parts.push(Self { cells: members.into_iter().map(|member| cells[member]).collect(), ..*self });
            }
        }
        parts
    }

    /// The indices of those of `cells` that lie near one. They are in order, row by row.
    fn neighbours<'a>(&self, cells: &'a [Cell], cell: &Cell) -> impl Iterator<Item = usize> + use<'a> {
        let reach = 1 + (MAX_GAP * (cell.module / self.cell_side).min(1.0)) as usize;
        let [column, row] = cell.place;
        (row.saturating_sub(reach)..=row + reach).flat_map(move |row| {
            let first_from = |column| cells.partition_point(|other| (other.place[1], other.place[0]) < (row, column));
            first_from(column.saturating_sub(reach))..first_from(column + reach + 1)
        })
    }

    /// The classifier's guess at X.
    pub fn module(&self) -> Pixels {
        Pixels(median(self.cells.iter().map(|cell| cell.module.0)).unwrap_or(1.0))
    }

    /// How likely it is to have one of these names, if it is a symbol.
    pub fn share(&self, names: &[Name]) -> f32 {
        let sum = |names: &[Name]| self.cells.iter().map(|cell| cell.likelihood(names)).sum::<f32>();
        sum(names) / sum(Name::SYMBOLS).max(f32::MIN_POSITIVE)
    }

    /// Whether the reader for these names should try it.
    pub fn may_be(&self, names: &[Name]) -> bool {
        self.share(names) >= MIN_SHARE_TO_READ
    }

    /// The likeliest kind of symbol.
    pub fn name(&self) -> Name {
        let likelier = |a: Name, &b: &Name| if self.share(&[b]) > self.share(&[a]) { b } else { a };
        Name::SYMBOLS.iter().fold(Name::Bars, likelier)
    }

    /// From 0 to 1: that it is a symbol with one of these names, and modules of about this size.
    pub fn confidence(&self, names: &[Name], module: Pixels) -> f32 {
        let mut likelihoods: Vec<f32> = self.cells.iter().map(|cell| cell.likelihood(names)).collect();
        likelihoods.sort_unstable_by(|a, b| b.total_cmp(a));
        let fewest = MIN_CONVINCING_CELLS.max((MIN_CONVINCING_AREA * (module / self.cell_side).powi(2)) as usize);
        let likely = likelihoods.partition_point(|&likelihood| likelihood >= MIN_LIKELIHOOD);
        likelihoods.resize(fewest.max(likely / 2), 0.0);
        mean(likelihoods).unwrap_or(0.0)
    }

    /// The rectangle round its cells whose sides run as its edges do.
    pub fn patch(&self, map: &TileMap) -> Patch {
        let tiles = self.cells.iter().filter_map(|cell| map.index(cell.centre)).map(|index| map.tiles[index].direction);
        // Doubling the angles once more makes the edges of both directions agree.
        let (mut one_way, mut both_ways) = (Point::default(), Point::new(1.0, 0.0));
        for direction in tiles.filter(|direction| *direction != Point::default()) {
            one_way = one_way + direction;
            both_ways = both_ways + doubled(direction) * direction.length().recip();
        }
        let axis = halved(both_ways.unit());
        self.patch_along(halved(if axis.dot(one_way) < 0.0 { -axis } else { axis }))
    }

    pub fn patch_along(&self, across: Point) -> Patch {
        Patch::around(self.cells.iter().map(|cell| cell.centre), across).grown(self.cell_side * 0.5)
    }

    /// In square modules.
    pub fn area(&self) -> f32 {
        self.cells.len() as f32 * (self.cell_side / self.module()).powi(2)
    }

    /// Whether blank tiles lie round it, and not just along one side.
    pub fn stands_on_paper(&self, map: &TileMap) -> bool {
        let is_blank = |index: usize| map.greys[index].is_blank();
        let tiles = self.cells.iter().filter_map(|cell| map.index(cell.centre));
        let beside_paper = tiles.filter(|&index| map.rows_around(index, 2).flatten().any(is_blank)).count();
        let outline = 4 * self.cells.len().isqrt();
        beside_paper >= outline.min(self.cells.len() * 3 / 4)
    }

    /// The indices of the tiles under it and just beside it, where the rim of a symbol may lie. Some come more than once.
    pub fn tiles(&self, map: &TileMap) -> impl Iterator<Item = Range<usize>> {
        let reach = map.tiles_in(self.cell_side * 0.5).max(1) + map.tiles_in(self.module());
        self.cells.iter().filter_map(|cell| map.index(cell.centre)).flat_map(move |index| map.rows_around(index, reach))
    }

    pub fn flag_tiles(&self, map: &TileMap, flags: &mut [bool]) {
        self.tiles(map).for_each(|row| flags[row].fill(true));
    }
}
