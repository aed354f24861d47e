//! Finds the Data Matrix in a lattice: the rectangle whose sides are most like an L and two clock tracks.

mod extents;
pub(super) mod outlined;
mod placing;

use extents::Round;
use log::debug;
use placing::{Evidence, Placing};

use super::found::top_and_left;
use super::lattice::{Extent, Lattice};
use super::patch::{DARK, Patch};
use super::{FoundMatrix, Perspective};
use crate::geometry::Point;
use crate::model::Symbology2d;
use crate::symbology::data_matrix;
use crate::symbology::matrix::BitMatrix;
use crate::symbology::message::Message;

/// So many of a round's best placings are decoded. A square's mirror image scores the same, so they come in pairs.
const MAX_READINGS: usize = 4;
/// In bits over chance. A symbol that does not decode leaves a hint if it shows so much of its four sides together, and so much of each
/// of two sides that meet. The start bar of a multi-row symbol is one side only.
const MIN_EVIDENCE: f32 = 12.0;
const MIN_SIDE_EVIDENCE: f32 = 1.5;
/// The lattice must cover this share of any symbol.
const MIN_COVERED_SHARE: f32 = 0.25;

/// A symbol that was found, with the score of its sides.
pub(super) struct Candidate {
    pub found: FoundMatrix,
    pub score: i32,
}

/// The symbol that fills the lattice and decodes: the usual case, which is tried before anything dearer.
pub(super) fn read_whole(patch: &Patch, channel: usize) -> Option<Candidate> {
    first_that_reads(patch, &best_placings(patch, Round::AtTheEnds), channel)
}

/// A symbol that is only part of the lattice, or reaches beyond it, or does not decode.
pub(super) fn search(patch: &Patch, channel: usize) -> Option<Candidate> {
    let mut placings = Vec::new();
    for round in [Round::AtUniformLines, Round::OneSideMissing] {
        let best = best_placings(patch, round);
        if let Some(read) = first_that_reads(patch, &best, channel) {
            return Some(read);
        }
        placings.extend(best);
    }
    rank(&mut placings);
    let best = placings.first()?;

    // Lines beyond the lattice were only predicted, and those of a neighbour may have turned it.
    let mut refitted = patch.lattice.clone();
    refitted.refit(best.extent.clone());
    let refitted_patch = Patch::read(&refitted);
    let mut turns = Placing::all_in(&refitted_patch, &best.extent);
    rank(&mut turns);
    if let Some(read) = first_that_reads(&refitted_patch, &turns, channel) {
        return Some(read);
    }
    let evidence = best.evidence(patch);
    if !tells_the_size(evidence) {
        debug!("no Data Matrix at {:?}: its sides give {evidence:.0?} bits of evidence", patch.lattice.point(0.0, 0.0));
        return None;
    }
    candidate(&refitted, best, None, channel)
}

fn best_placings(patch: &Patch, round: Round) -> Vec<Placing> {
    let mut extents = extents::candidates(patch, round);
    extents.retain(|extent| covered_share(extent, patch.lattice) >= MIN_COVERED_SHARE);
    let mut placings: Vec<Placing> = extents.iter().flat_map(|extent| Placing::all_in(patch, extent)).collect();
    rank(&mut placings);
    placings
}

/// Keeps the best few, the best first. Placings whose sides are wrong more than right are dropped.
fn rank(placings: &mut Vec<Placing>) {
    placings.retain(|placing| placing.score > 0);
    placings.sort_by_key(|placing| (-placing.score, placing.is_mirrored()));
    placings.truncate(MAX_READINGS);
}

fn first_that_reads(patch: &Patch, placings: &[Placing], channel: usize) -> Option<Candidate> {
    placings.iter().find_map(|placing| {
        let is_ink = |row: usize, column: usize| patch.shade(placing.module(row as i32, column as i32)) == placing.ink;
        let bits = BitMatrix::from_fn(placing.size.rows, placing.size.columns, is_ink);
        let message = data_matrix::read(placing.size, &bits).message?;
        candidate(patch.lattice, placing, Some(message), channel)
    })
}

fn covered_share(extent: &Extent, lattice: &Lattice) -> f32 {
    let along = |axis: usize| {
        let (symbol, grown) = (&extent[axis], &lattice.extent[axis]);
        (symbol.start.max(grown.start)..symbol.end.min(grown.end)).len() as f32 / symbol.len() as f32
    };
    along(0) * along(1)
}

fn tells_the_size(evidence: [Evidence; 2]) -> bool {
    let shows_corner = evidence.iter().all(|sides| sides.solid_line.max(sides.clock_track) >= MIN_SIDE_EVIDENCE);
    shows_corner && evidence.iter().map(|sides| sides.solid_line + sides.clock_track).sum::<f32>() >= MIN_EVIDENCE
}

fn candidate(lattice: &Lattice, placing: &Placing, message: Option<Message>, channel: usize) -> Option<Candidate> {
    let (rows, columns) = (placing.size.rows, placing.size.columns);
    let landmark = |(column, row): (usize, usize)| {
        let module = Point::new(column as f32, row as f32);
        (module, placing.point(lattice, module))
    };
    let corners = [(0, 0), (columns, 0), (columns, rows), (0, rows)].map(landmark);
    let found = FoundMatrix {
        symbology: Symbology2d::DataMatrix,
        rows,
        columns,
        perspective: Perspective::fit(&corners)?,
        landmarks: top_and_left((rows, columns), |module| placing.point(lattice, module)),
        has_three_finders: false,
        is_light_on_dark: placing.ink != DARK,
        channel,
        message,
    };
    Some(Candidate { found, score: placing.score })
}
