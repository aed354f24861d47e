//! The last search for matrix symbols, among the print that every other finder has passed over: by their outlines.

use super::data_matrix::outlined;
use super::search::Matrices;
use super::{FoundMatrix, UngradedSymbol, dotcode, maxicode, qr_code};
use crate::geometry::Frame;
use crate::locate::claims::Claims;
use crate::locate::outline::{Leftovers, ModuleShape, Outline};
use crate::locate::samples::Order;
use crate::locate::tiles::TileMap;
use crate::model::Symbology2d;
use crate::profile::Surface;

/// An outline that nothing explains is worth a note if its colour changes so often both ways, and as if by chance.
const MIN_UNKNOWN_CHANGES: f32 = 6.0;
const MAX_UNKNOWN_ORDER: Order = Order { in_lines: 0.06, over_two_modules: 0.12 };
/// Symbols of one size count as one model for ruined ones if their X agree within this share.
const MODULE_TOLERANCE: f32 = 0.04;

/// Adds to `matrices` what it finds outside `claims`, and claims that.
pub(in crate::locate) fn find(maps: &[TileMap], claims: &mut Claims, matrices: &mut Matrices) {
    for (channel, map) in maps.iter().enumerate() {
        let leftovers = Leftovers::new(maps, channel, claims, ModuleShape::Square);
        let mut search = Search { surface: map.surface, channel, claims, matrices };
        maxicode::find(map, &leftovers.blobs).into_iter().for_each(|frame| search.note("MaxiCode", frame));

        let mut outlines = leftovers.outlines();
        outlines.retain(|outline| !search.claims.overlaps(&outline.frame()));
        outlines.retain(|outline| search.explain_alone(outline).is_none());
        let models = search.models();
        outlines.retain(|outline| search.explain_by_neighbours(outline, &models).is_none());
        // Only now, since a note passes the page, and a Data Matrix of dots can look like DotCode.
        outlines.iter().for_each(|outline| search.note_if_a_symbol(outline));
    }
    matrices.ungraded.retain(|other| other.name.is_some() || !claims.covers(other.frame.centre()));
}

struct Search<'a> {
    surface: &'a Surface<'a>,
    channel: usize,
    claims: &'a mut Claims,
    matrices: &'a mut Matrices,
}

impl Search<'_> {
    fn explain_alone(&mut self, outline: &Outline) -> Option<()> {
        // A piece of a rectangle that is explained already.
        if self.claims.covers(outline.centre()) {
            return Some(());
        }
        let found = match outlined::find(self.surface, outline, self.channel) {
            Some(read) if read.message.is_some() => read,
            unread => qr_code::find_in_outline(self.surface, outline, self.channel).or(unread)?,
        };
        self.add(found);
        Some(())
    }

    /// One of each size among the symbols that decode.
    fn models(&self) -> Vec<FoundMatrix> {
        let mut models: Vec<FoundMatrix> = Vec::new();
        for symbol in self.matrices.symbols.iter().filter(|symbol| symbol.message.is_some()) {
            let is_alike = |model: &FoundMatrix| {
                (model.rows, model.columns) == (symbol.rows, symbol.columns)
                    && (model.module() / symbol.module() - 1.0).abs() < MODULE_TOLERANCE
            };
            if !models.iter().any(is_alike) {
                models.push(symbol.clone());
            }
        }
        models
    }

    fn explain_by_neighbours(&mut self, outline: &Outline, models: &[FoundMatrix]) -> Option<()> {
        let found = models.iter().find_map(|model| {
            let find_like =
                if model.symbology == Symbology2d::QrCode { qr_code::find_like } else { outlined::find_like };
            find_like(self.surface, outline, model, self.channel)
        })?;
        self.add(found);
        Some(())
    }

    fn add(&mut self, found: FoundMatrix) {
        // The pieces of a symbol that was wiped across have an outline each.
        if !self.matrices.symbols.iter().any(|other| other.overlaps(&found)) {
            self.claims.add(&found.frame());
            self.matrices.symbols.push(found);
        }
    }

    fn note(&mut self, name: &'static str, frame: Frame) {
        self.claims.add(&frame);
        self.matrices.ungraded.push(UngradedSymbol { name: Some(name), frame });
    }

    fn note_if_a_symbol(&mut self, outline: &Outline) {
        if self.claims.overlaps(&outline.frame()) {
            return;
        }
        if dotcode::fills(self.surface, outline) {
            return self.note("DotCode", outline.frame());
        }
        let is_busy = outline.changes.iter().all(|&changes| changes >= MIN_UNKNOWN_CHANGES);
        if is_busy && outline.samples(self.surface, outline.rough_modules()).order().is_within(MAX_UNKNOWN_ORDER) {
            self.matrices.note_once(UngradedSymbol { name: None, frame: outline.frame() });
        }
    }
}
