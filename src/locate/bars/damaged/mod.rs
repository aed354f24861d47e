//! Frames bars that no single line can follow: spotted, patchy, halftoned, pale beside dark print, or mostly cut away.
//!
//! Averaging along the bars brings out the edges that damage has broken up. `strip` samples a region upright, and
//! `projection` averages some of its rows and gives their straight edges.

mod projection;
mod strip;

use std::ops::Range;

use super::unread::{MAX_EDGES, best_module};
use crate::fit::median;
use crate::geometry::{Frame, Point};
use crate::locate::regions::Patch;
use crate::profile::Surface;
use crate::units::Pixels;
use projection::{Projection, StraightEdge};
use strip::Strip;

/// The heights that are tried, in rows of about a module. The lowest fits into a row of DataBar Stacked.
const PROJECTION_ROWS: [usize; 6] = [36, 22, 14, 9, 6, 4];
/// Projections overlap by all but this part of their height, so that one lies wholly within any row of bars.
const STEPS_PER_PROJECTION: usize = 3;
/// A third of a row of DataBar Stacked has so many edges.
const MIN_EDGES: usize = 8;
/// A run ends at a gap of so many times its median one: about 12X, which is wider than any element.
const MAX_GAP: f32 = 7.0;
/// Bars that have lost a third of their ink keep about 0.5. See [`Projection::straightness`].
const MIN_STRAIGHTNESS: f32 = 0.35;
/// A run whose edges show in a smaller share of its rows crosses more than one row of bars.
const MIN_CONTINUITY: f32 = 0.8;
/// In modules. Anything lower is a row of a 2D component or a separator.
const MIN_ROW_HEIGHT: f32 = 3.6;
/// Edges that end within so many modules of a row are part of its symbol.
const MIN_DISTANCE: f32 = 4.0;

/// A run of straight edges in a projection.
struct Run {
    rows: Range<usize>,
    edges: Vec<StraightEdge>,
    /// Of two runs through one symbol, the weightier gives the truer frame.
    weight: f32,
}

#[derive(Default)]
pub(super) struct Framed {
    pub rows: Vec<Frame>,
    /// Tall runs of close edges, framed in their own pitch. They are part of halftoned bars if they read.
    pub dot_screens: Vec<Frame>,
}

/// The rows of bars in the open part of a patch, whose module may be one of the `guesses`.
pub(super) fn frame(
    surface: &Surface,
    patch: &Patch,
    guesses: impl Iterator<Item = Pixels>,
    is_open: impl Fn(Point) -> bool,
) -> Framed {
    let open_edges = |projection: &Projection| {
        let mut edges = projection.straight_edges();
        edges.retain(|edge| is_open(projection.point(edge.place)));
        edges
    };
    let mut framed = Framed::default();
    for module in strip::distinct_modules(patch, guesses) {
        let strip = Strip::upright(surface, patch, module);
        let mut runs = Vec::new();
        for rows in projections(strip.rows) {
            let projection = Projection::new(&strip, rows.clone());
            runs.extend(runs_in(&projection, rows, &open_edges(&projection)));
            surface.count_work(strip.columns);
        }
        keep_the_best(&strip, runs, &mut framed.rows);
        if let Some(top) = strip.rows.checked_sub(PROJECTION_ROWS[0]).map(|spare| spare / 2) {
            let projection = Projection::new(&strip, top..top + PROJECTION_ROWS[0]);
            let edges = open_edges(&projection);
            framed.dot_screens.extend((edges.len() >= MIN_EDGES).then(|| projection.frame(&edges, module)));
        }
    }
    framed
}

/// Every projection of a strip with so many rows.
fn projections(rows: usize) -> impl Iterator<Item = Range<usize>> {
    PROJECTION_ROWS.into_iter().filter(move |&height| height <= rows).flat_map(move |height| {
        let tops = (0..=rows - height).step_by(height / STEPS_PER_PROJECTION);
        tops.map(move |top| top..top + height)
    })
}

/// Those that no quiet zone parts.
fn runs_in(projection: &Projection, rows: Range<usize>, edges: &[StraightEdge]) -> Vec<Run> {
    let usual_gap = median(edges.array_windows().map(|[a, b]| b.place - a.place)).unwrap_or(0.0);
    let runs = edges.chunk_by(|a, b| b.place - a.place < MAX_GAP * usual_gap);
    let weighed = |edges: &[StraightEdge]| {
        let straightness = projection.straightness(edges[0].column()..edges[edges.len() - 1].column() + 1);
        let weight = edges.len() as f32 * straightness.powi(2) * (rows.len() as f32).sqrt();
        let is_of_bars = straightness >= MIN_STRAIGHTNESS && projection.continuity(edges) >= MIN_CONTINUITY;
        is_of_bars.then(|| Run { rows: rows.clone(), edges: edges.to_vec(), weight })
    };
    runs.filter(|edges| (MIN_EDGES..=MAX_EDGES).contains(&edges.len())).filter_map(weighed).collect()
}

/// Many projections cross one row. The weightiest adds its frame to `frames`, and suppresses the others.
fn keep_the_best(strip: &Strip, mut runs: Vec<Run>, frames: &mut Vec<Frame>) {
    runs.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    for Run { rows, edges, .. } in runs {
        let projection = Projection::new(strip, rows);
        if frames.iter().any(|row| row.contains(projection.point(edges[edges.len() / 2].place), 0.0)) {
            continue;
        }
        let places: Vec<f32> = edges.iter().map(|edge| edge.place * projection.column_width().0).collect();
        let frame = best_module(&places).map(|module| projection.frame(&edges, module));
        let is_new = |frame: &Frame| frame.height >= MIN_ROW_HEIGHT && !frames.iter().any(|row| belongs_to(frame, row));
        frames.extend(frame.filter(is_new));
    }
}

fn belongs_to(frame: &Frame, row: &Frame) -> bool {
    let middle_line = [0.0, -frame.height / 2.0, -frame.height].map(|y| frame.point(frame.width / 2.0, y));
    middle_line.into_iter().any(|point| row.contains(point, MIN_DISTANCE)) || frame.contains(row.centre(), 0.0)
}
