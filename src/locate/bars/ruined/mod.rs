//! Finds bars that no single line can follow: spotted, patchy, halftoned, pale beside dark print, or mostly cut away.
//!
//! A label that is overlooked cannot fail, so every patch of print that no symbol explains is looked at once more, as
//! a whole. Averaging along the bars brings out the edges that damage has broken up.
//!
//! 1. `patch` gathers the unclaimed tiles whose edges run mostly one way.
//! 2. `strip` samples a patch upright.
//! 3. `projection` averages some of its rows, and gives their straight edges.
//! 4. `evidence` tells whether a run of such edges is a bar code's, or text, with the help of `grid`.

mod evidence;
mod grid;
mod patch;
mod projection;
mod strip;

use std::ops::Range;

use crate::geometry::Frame;
use crate::locate::claims::Claims;
use crate::locate::tiles::TileMap;
use crate::units::Pixels;
use evidence::Evidence;
use patch::Unexplained;
use projection::{Projection, StraightEdge};
use strip::Strip;

/// The heights that are tried, in rows of about a module. The lowest fits into a row of DataBar Stacked.
const PROJECTION_ROWS: [usize; 6] = [36, 22, 14, 9, 6, 4];
/// Projections overlap by all but this part of their height, so that one lies wholly within any row of bars.
const STEPS_PER_PROJECTION: usize = 3;

/// Edges that end within so many modules of a symbol are part of it: its guard bars, its 2D component or another row.
const MIN_DISTANCE: f32 = 4.0;

/// A run of edges in a projection, which is taken for bars.
struct Candidate {
    rows: Range<usize>,
    run: Vec<StraightEdge>,
    evidence: Evidence,
}

/// What the print that no symbol explains holds.
#[derive(Default)]
pub(super) struct Leftovers {
    pub ruined_bars: Vec<Frame>,
    /// Tall runs of close edges, framed in their own pitch. They are part of halftoned bars if they read, and else nothing.
    pub dot_screens: Vec<Frame>,
}

/// Looks at the print outside `claims` and the map's clutter.
///
/// `known` has a row of each size that was read on the page. A ruined label is most often like its neighbours.
pub(super) fn find(map: &TileMap, claims: &Claims, known: &[Frame]) -> Leftovers {
    let unexplained = Unexplained::new(map, claims);
    let mut found = Leftovers::default();
    for patch in unexplained.patches() {
        let patch = patch.parallel_to_any(known);
        for module in strip::likely_modules(map.surface, &patch, known.iter().map(Frame::module)) {
            log::trace!(
                "{:.0} × {:.0} of print at {} is looked at for {module}",
                patch.width,
                patch.height,
                patch.centre
            );
            let strip = Strip::upright(map.surface, &patch, module);
            let candidates = projections(strip.rows).flat_map(|rows| candidates_in(&strip, rows, &unexplained, known));
            keep_the_best(&strip, candidates.collect(), claims, &mut found.ruined_bars);
            found.dot_screens.extend(dot_screen_in(&strip, &unexplained, module));
        }
    }
    found
}

/// Every projection of a strip with so many rows.
fn projections(rows: usize) -> impl Iterator<Item = Range<usize>> {
    PROJECTION_ROWS.into_iter().filter(move |&height| height <= rows).flat_map(move |height| {
        let tops = (0..=rows - height).step_by(height / STEPS_PER_PROJECTION);
        tops.map(move |top| top..top + height)
    })
}

fn candidates_in(strip: &Strip, rows: Range<usize>, unexplained: &Unexplained, known: &[Frame]) -> Vec<Candidate> {
    let projection = Projection::new(strip, rows.clone());
    let mut edges = projection.straight_edges();
    if edges.len() < evidence::MIN_EDGES {
        return Vec::new();
    }
    edges.retain(|edge| unexplained.contains(projection.point(edge.place)));
    let mut candidates = Vec::new();
    let is_text = |run: &[StraightEdge]| unexplained.is_text(run.iter().map(|edge| projection.point(edge.place)));
    for run in evidence::runs(&edges).filter(|run| !is_text(run)) {
        match Evidence::gather(&projection, run, known) {
            Ok(evidence) => candidates.push(Candidate { rows: rows.clone(), run: run.to_vec(), evidence }),
            Err(reason) => {
                log::trace!("{} edges from {} are dropped: {reason}", run.len(), projection.point(run[0].place))
            }
        }
    }
    candidates
}

/// The edges through the middle of a strip, if they are as many and as straight as columns of dots, and text's are not.
fn dot_screen_in(strip: &Strip, unexplained: &Unexplained, pitch: Pixels) -> Option<Frame> {
    const MIN_EDGES: usize = 12;
    const MIN_STRAIGHTNESS: f32 = 0.55;
    let top = strip.rows.checked_sub(PROJECTION_ROWS[0])? / 2;
    let projection = Projection::new(strip, top..top + PROJECTION_ROWS[0]);
    let mut edges = projection.straight_edges();
    edges.retain(|edge| unexplained.contains(projection.point(edge.place)));
    let columns = edges.first()?.column()..edges.last()?.column() + 1;
    (edges.len() >= MIN_EDGES && projection.straightness(columns) >= MIN_STRAIGHTNESS)
        .then(|| projection.frame(&edges, pitch))
}

/// Many projections cross one symbol. The weightiest adds its frame to `frames`, and suppresses the others.
fn keep_the_best(strip: &Strip, mut candidates: Vec<Candidate>, claims: &Claims, frames: &mut Vec<Frame>) {
    candidates.sort_by(|a, b| b.evidence.weight().total_cmp(&a.evidence.weight()));
    for Candidate { rows, run, evidence } in candidates {
        let projection = Projection::new(strip, rows);
        let middle = projection.point(run[run.len() / 2].place);
        if frames.iter().any(|symbol| symbol.contains(middle, 0.0)) {
            continue;
        }
        let frame = projection.frame(&run, evidence.module);
        if !frames.iter().chain(claims.frames()).any(|symbol| belongs_to(&frame, symbol)) {
            log::debug!("ruined bars are found at {middle}: {evidence:.2?}");
            frames.push(frame);
        }
    }
}

fn belongs_to(frame: &Frame, symbol: &Frame) -> bool {
    let middle_line = [0.0, -frame.height / 2.0, -frame.height].map(|y| frame.point(frame.width / 2.0, y));
    middle_line.into_iter().any(|point| symbol.contains(point, MIN_DISTANCE)) || frame.contains(symbol.centre(), 0.0)
}
