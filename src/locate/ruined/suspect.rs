//! A region of unread print, and what speaks for or against a symbol there besides its looks.

use std::ops::Range;

use super::support::Support;
use super::{attachment, stand_in};
use crate::geometry::Frame;
use crate::locate::Located;
use crate::locate::claims::Claims;
use crate::locate::hint::{Hint, MAX_HEIGHT_OF_TEXT};
use crate::locate::regions::{Name, Patch, Region};
use crate::profile::Surface;
use crate::units::Pixels;

/// A hint or a neighbour supports a name only if its X is about the one that the classifier sees.
const MODULE_RATIOS: Range<f32> = 0.7..1.43;
/// The symbols on one label seldom differ more in X.
const MODULE_RATIOS_ON_A_LABEL: Range<f32> = 0.5..1.7;
/// Neighbours vouch for print whose modules are finer than this. The looks see coarser symbols well by themselves, and
/// a picture is often set as large as the symbol beside it.
const MAX_MODULE_FOR_NEIGHBOURS: Pixels = Pixels(7.5);
/// Code 39 has the fewest wide bars among the symbologies: two in five. A typeface has hardly any wide strokes.
const MIN_WIDE_SHARE_OF_BARS: f32 = 0.25;
const MAX_WIDE_SHARE_OF_TYPE: f32 = 0.06;
/// A third of an EAN-13 is twice as high as wide.
const MAX_SLENDERNESS: f32 = 2.5;
/// In modules, with a cell's rim.
const MAX_SIDE_OF_A_FINDER: f32 = 11.0;

pub(super) struct Suspect<'a> {
    pub region: &'a Region,
    pub patch: Patch,
    pub module: Pixels,
    /// Those that lie on it and agree with its names.
    pub hints: Vec<Hint>,
    /// The index of the EAN/UPC symbol whose add-on belongs here.
    pub add_on_of: Option<usize>,
    neighbours: Vec<(Name, Frame)>,
    has_a_strange_module: bool,
}

impl<'a> Suspect<'a> {
    pub fn new(region: &'a Region, patch: Patch, hints: Vec<Hint>, located: &Located, read: &Claims) -> Self {
        let add_on_of = located.bars.iter().position(|symbol| attachment::lies_as_add_on(symbol, region));
        let (module, neighbours) = (region.module(), stand_in::neighbours(located, region));
        let is_usual = |frame: &Frame| MODULE_RATIOS_ON_A_LABEL.contains(&(frame.module() / module));
        let has_a_strange_module = read.frames().next().is_some() && !read.frames().any(is_usual);
        Self { region, patch, module, hints, add_on_of, neighbours, has_a_strange_module }
    }

    /// A symbol on the page that decodes, and has its kind and its size.
    pub fn model(&self) -> Option<(Name, Frame)> {
        self.neighbours.iter().copied().find(|(_, symbol)| stand_in::is_as_large(symbol, self.region, &self.patch))
    }

    fn has_module_of(&self, frame: &Frame) -> bool {
        MODULE_RATIOS.contains(&(frame.module() / self.module))
    }

    pub fn supports(&self, surface: &Surface) -> Vec<Support> {
        let mut supports = self.supports_from_hints();
        supports.extend(self.add_on_of.map(|_| Support::PlaceOfAnAddOn));
        supports.extend(self.has_a_strange_module.then_some(Support::ModuleOfNoNeighbour));
        if self.module < MAX_MODULE_FOR_NEIGHBOURS {
            let shares_a_module = self.neighbours.iter().any(|(_, symbol)| self.has_module_of(symbol));
            supports.extend(shares_a_module.then_some(Support::NeighbourWithItsModule));
            supports.extend(self.model().map(|_| Support::NeighbourOfItsSize));
        }
        match self.region.name() {
            Name::Bars => supports.extend(self.support_from_strokes(surface).into_iter().chain(self.slenderness())),
            Name::QrCode => supports.extend(self.is_a_lone_finder().then_some(Support::NoMoreThanAFinder)),
            _ => {}
        }
        supports
    }

    fn supports_from_hints(&self) -> Vec<Support> {
        let mut supports = Vec::new();
        if self.hints.iter().any(|hint| hint.is_telling() && self.has_module_of(&hint.frame())) {
            supports.push(Support::TellingHint);
        }
        if self.hints.iter().any(|hint| matches!(hint, Hint::Bars(row) if row.reads_as_a_row)) {
            supports.push(Support::RowThatReads);
        }
        if self.hints.iter().any(|hint| matches!(hint, Hint::MultiRow(_))) {
            supports.push(Support::RowPatterns);
        }
        supports
    }

    /// A row that a reader has framed shows its widths best, so it can speak where the whole patch is silent.
    fn support_from_strokes(&self, surface: &Surface) -> Option<Support> {
        let has_wide_bars = |row: Frame| {
            let share = Patch::of(&row).share_of_wide_strokes(surface, row.module());
            share.is_some_and(|share| share >= MIN_WIDE_SHARE_OF_BARS)
        };
        let may_be_text = self.patch.height < MAX_HEIGHT_OF_TEXT * self.module.0 && self.model().is_none();
        match self.patch.share_of_wide_strokes(surface, self.module) {
            Some(MIN_WIDE_SHARE_OF_BARS..) => Some(Support::BarsOfSeveralWidths),
            Some(..MAX_WIDE_SHARE_OF_TYPE) if may_be_text => Some(Support::StrokesOfOneWidth),
            _ => self.hints.iter().map(Hint::frame).any(has_wide_bars).then_some(Support::BarsOfSeveralWidths),
        }
    }

    fn slenderness(&self) -> Option<Support> {
        (self.patch.height > MAX_SLENDERNESS * self.patch.width).then_some(Support::SlenderStripes)
    }

    fn is_a_lone_finder(&self) -> bool {
        let is_small = self.patch.width.max(self.patch.height) < MAX_SIDE_OF_A_FINDER * self.module.0;
        is_small && self.hints.is_empty() && self.model().is_none()
    }
}
