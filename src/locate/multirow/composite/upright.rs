//! Searches above the bars for a 2D component that reads their way and has about their X.

use std::cmp::Reverse;

use log::debug;

use crate::geometry::Frame;
use crate::locate::multirow::candidate::{self, Candidate};
use crate::locate::multirow::print::Print;
use crate::locate::multirow::sweep::{Column, MAX_GAP, Sweep, Tolerances};
use crate::locate::multirow::two_d::FoundTwoD;
use crate::locate::multirow::{outline, rows};
use crate::symbology::multirow::{Kind, MAX_MICRO_WIDTH, MAX_WIDTH};

const TOLERANCES: Tolerances = Tolerances { module: 0.15, place: 0.1, lean: 0.05 };
/// In modules above the bars. The search reaches 16X beyond the nominal place, which is up to 6X up, and two rows more.
const FIRST_LINE: f32 = 2.0 / 3.0;
const MAX_START_HEIGHT: f32 = 28.0;
/// Sideways: 16X beyond the widest overhang of a nominal place, and a quiet zone.
const MAX_OVERHANG: f32 = 33.0;
/// In modules. With an edge this near to the end of a line, the row may run on.
const MAX_ELEMENT: f32 = 8.0;
/// A column of so many rows is no chance, and is followed to its top.
const MIN_ROWS_TO_FOLLOW: usize = 3;
/// So many of the longest columns are tried as the start of a candidate.
const MAX_ANCHORS: usize = 6;
/// So many of the likeliest formats are put to the test of error correction.
const MAX_ATTEMPTS: usize = 4;
/// The share of the narrower of the two components that must lie straight above the other.
const MIN_OVERLAP: f32 = 0.4;
/// A candidate is read if it shows so many [`Candidate::steps`].
const MIN_STEPS_TO_READ: usize = 2;
/// One that does not decode is reported if it shows so many, and this share of all its row patterns.
const MIN_STEPS_TO_REPORT: usize = 4;
const MIN_SHARE_TO_REPORT: f32 = 0.3;
/// In modules. The row patterns have placed the sides already; a fit that moves them further is a bad one.
const MAX_SIDE_SHIFT: f32 = 1.5;

pub(super) fn find(print: Print, bars: &Frame) -> Option<FoundTwoD> {
    let columns = sweep_upwards(print, bars);
    let anchors = longest(&columns);

    // Most components are whole, and the longest column alone leads to their format.
    let quick = candidate::ranked(anchors.get(..1)?, &columns, TOLERANCES);
    let whole = quick.first().filter(|best| best.share_seen() == 1.0 && stands_above(best, bars));
    let decoded = whole.and_then(|best| read(print, best, bars)).filter(|found| found.corrected.is_some());
    decoded.or_else(|| best_of(print, candidate::ranked(&anchors, &columns, TOLERANCES), bars))
}

/// The most [`Candidate::steps`] of any format above the bars, whether or not its rows have a usable height.
pub(super) fn most_steps(print: Print, bars: &Frame) -> usize {
    let columns = sweep_upwards(print, bars);
    let candidates = candidate::ranked(&longest(&columns), &columns, TOLERANCES);
    candidates.iter().filter(|candidate| stands_above(candidate, bars)).map(Candidate::steps).max().unwrap_or(0)
}

fn longest(columns: &[Column]) -> Vec<&Column> {
    let mut anchors: Vec<&Column> = columns.iter().filter(|column| column.rows > 1).collect();
    anchors.sort_by_key(|column| Reverse(column.rows));
    anchors.truncate(MAX_ANCHORS);
    anchors
}

/// The likeliest candidate that decodes, or else the likeliest that is credible without.
fn best_of(print: Print, mut candidates: Vec<Candidate>, bars: &Frame) -> Option<FoundTwoD> {
    candidates.retain(|candidate| candidate.steps() >= MIN_STEPS_TO_READ && stands_above(candidate, bars));
    let mut undecoded = None;
    for candidate in candidates.iter().take(MAX_ATTEMPTS) {
        let Some(found) = read(print, candidate, bars) else { continue };
        if found.corrected.is_some() {
            return Some(found);
        }
        let (steps, share) = (candidate.steps(), candidate.share_seen());
        debug!("a {} above the bars does not decode: {steps} steps, {share:.2} of its row patterns", candidate.format);
        if steps >= MIN_STEPS_TO_REPORT && share >= MIN_SHARE_TO_REPORT {
            undecoded.get_or_insert(found);
        }
    }
    undecoded
}

fn read(print: Print, candidate: &Candidate, bars: &Frame) -> Option<FoundTwoD> {
    let Some(rough) = outline::affine(candidate, bars) else {
        debug!("dropped a {} above the bars: its row patterns fit no upright frame", candidate.format);
        return None;
    };
    Some(rows::read(print, &candidate.format, rough, MAX_SIDE_SHIFT).found)
}

fn sweep_upwards(print: Print, bars: &Frame) -> Vec<Column> {
    let mut sweep = Sweep::new(print, bars, TOLERANCES);
    let left = (bars.width - MAX_MICRO_WIDTH).min(0.0) - MAX_OVERHANG;
    let mut right = bars.width.max(MAX_MICRO_WIDTH) + MAX_OVERHANG;
    let (mut y, mut ceiling) = (FIRST_LINE, MAX_START_HEIGHT);
    while y <= ceiling {
        let line = sweep.line(y, left..right);
        let continued = || sweep.columns.iter().filter(|column| column.top().y == y);
        if continued().any(|column| column.rows >= MIN_ROWS_TO_FOLLOW) {
            ceiling = y + MAX_GAP;
        }
        // PDF417 may be any width: look further while its start is in sight and the row runs on.
        let runs_on = line.last_edge.is_some_and(|edge| edge > right - MAX_ELEMENT);
        if runs_on && right < MAX_WIDTH + MAX_OVERHANG && continued().any(|column| column.kind == Kind::Start) {
            right += 2.0 * MAX_MICRO_WIDTH;
        }
        y = line.next_y;
    }
    sweep.into_columns()
}

fn stands_above(candidate: &Candidate, bars: &Frame) -> bool {
    let width = candidate.format.width();
    let overlap = (candidate.left + width).min(bars.width) - candidate.left.max(0.0);
    overlap > MIN_OVERLAP * width.min(bars.width)
}
