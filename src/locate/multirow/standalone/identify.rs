//! From one trigger to the symbol that it is part of.

use std::ops::Range;

use log::debug;

use super::damaged;
use super::trail::Trail;
use super::trigger::Trigger;
use crate::geometry::Frame;
use crate::locate::multirow::candidate::{self, Candidate};
use crate::locate::multirow::print::Print;
use crate::locate::multirow::rows::{self, Reading};
use crate::locate::multirow::sweep::{Column, Sweep, Tolerances};
use crate::locate::multirow::two_d::FoundTwoD;
use crate::locate::multirow::{outline, shapes};
use crate::locate::probe::Style;
use crate::symbology::multirow::{Format, Kind, MAX_MICRO_WIDTH, MAX_WIDTH, Slot};
use crate::symbology::pdf417::{MIN_ROWS, Side};

/// Nothing but the symbol itself tells the perspective, so these are wide.
const TOLERANCES: Tolerances = Tolerances { module: 0.4, place: 0.2, lean: 0.25 };
/// In perspective the rows do not lie square to the start pattern. These slopes reach 18° each way.
const ROW_SLOPES: [f32; 9] = [0.0, 0.08, -0.08, 0.16, -0.16, 0.24, -0.24, 0.32, -0.32];
const MICRO_ROW_SLOPES: [f32; 4] = [0.18, -0.18, 0.36, -0.36];
/// A column of row address patterns with fewer rows may be chance, and is not worth more than one sweep.
const MIN_ROWS_FOR_SLOPES: usize = 4;
/// No other slope is tried once a column has so many marks for each module of its height; 1.5 is every line.
const ENOUGH_MARKS_PER_MODULE: f32 = 1.2;
/// A steeper slope is taken only if it gives so many times the marks, since chance gives it a few more or fewer.
const MIN_GAIN_FROM_SLOPE: f32 = 1.15;
/// In modules, from a start or stop pattern's leading edge: both row indicators, and some room.
const INDICATOR_SPAN: Range<f32> = -22.0..40.0;
/// In modules: how far the trail may lie from the column that a sweep finds, and fall short of its ends.
const MAX_TRAIL_ERROR: f32 = 4.0;
/// The far end of a symbol may lie higher or lower than its near end by this share of its width.
const MAX_ROW_SLOPE_ERROR: f32 = 0.12;
/// So many of the likeliest formats are put to the test of error correction. One column fits many.
const MAX_ATTEMPTS: usize = 8;
/// A candidate is read if it shows so many [`Candidate::steps`].
const MIN_STEPS_TO_READ: usize = 2;
/// MicroPDF417 that does not decode leaves a hint if it shows so many, or so many codewords. Chance gives fewer.
const MIN_STEPS_FOR_A_HINT: usize = 6;
const MIN_CODEWORDS_FOR_A_HINT: usize = 4;
/// A fit may move a side by this share of the width, since one column may be all that placed it.
const MAX_SIDE_SHIFT: f32 = 0.06;
/// With this share of the codewords read, no other frame is tried.
const ENOUGH_READ: f32 = 0.95;
/// PDF417 is compact if this share of its rows end so. A full symbol that has lost its right end shows few such rows.
const MIN_COMPACT_SHARE: f32 = 0.75;

pub(super) fn from(print: Print, trigger: &Trigger) -> Option<FoundTwoD> {
    let found = match Trail::follow(print, trigger) {
        Some(trail) if matches!(trigger.kind, Kind::Address(..)) => read_micro(print, trigger, &trail),
        Some(trail) => read_pdf417(print, trigger, &trail).or_else(|| damaged::of_pdf417(print, trigger, &trail)),
        None => None,
    };
    let found = found.or_else(|| damaged::of_one_row(print, trigger));
    if found.is_none() {
        debug!("dropped a {:?} at {:?}: no rows of a symbol go on from it", trigger.kind, trigger.start);
    }
    found
}

/// The column of the trigger's kind that lies on the trail, and nearest to the trigger.
fn anchor<'a>(columns: &'a [Column], trigger: &Trigger, frame: &Frame) -> Option<&'a Column> {
    let (_, y) = frame.coordinates(trigger.start);
    let distance = |column: &Column| (column.bottom().y - y).max(y - column.top().y).max(0.0);
    let on_trail = columns.iter().filter(|column| {
        column.kind == trigger.kind && column.rows > 1 && column.bottom().start.abs() < MAX_TRAIL_ERROR
    });
    on_trail.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// Row address patterns read at almost any slope, so the codewords must tell the direction of the rows.
fn read_micro(print: Print, trigger: &Trigger, trail: &Trail) -> Option<FoundTwoD> {
    let reach = (1.0 + TOLERANCES.place) * MAX_MICRO_WIDTH;
    let read = |slope: &f32| read_symbol(print, trigger, trail, &trail.frame(*slope), -reach..reach);
    let square = read(&0.0);
    let is_decoded = |found: &FoundTwoD| found.corrected.is_some();
    if square.as_ref().is_some_and(is_decoded) || trail.run.rows < MIN_ROWS_FOR_SLOPES {
        return square;
    }
    MICRO_ROW_SLOPES.iter().filter_map(read).find(is_decoded).or(square)
}

/// Finds the direction in which the row indicators read best, and from them how far the symbol reaches.
fn read_pdf417(print: Print, trigger: &Trigger, trail: &Trail) -> Option<FoundTwoD> {
    let height = trail.height();
    let mut best: Option<(usize, Frame, f32)> = None;
    'slopes: for slope in ROW_SLOPES {
        for frame in [trail.frame(slope), trail.mirrored().frame(slope)] {
            let heights = -height - MAX_TRAIL_ERROR..MAX_TRAIL_ERROR;
            let columns = Sweep::new(print, &frame, TOLERANCES).over(INDICATOR_SPAN, heights);
            let Some(anchor) = anchor(&columns, trigger, &frame) else { continue };
            let marks = anchor.marks.len();
            if best.is_none_or(|(most, ..)| marks as f32 > MIN_GAIN_FROM_SLOPE * most as f32) {
                let shapes = shapes::voted_by(&candidate::indicators([anchor]));
                best = Some((marks, frame, shapes.first().map_or(MAX_WIDTH, |&shape| Format::full(shape).width())));
            }
            let is_dense = marks as f32 >= ENOUGH_MARKS_PER_MODULE * (anchor.top().y - anchor.bottom().y);
            if is_dense && anchor.rows >= MIN_ROWS {
                break 'slopes;
            }
        }
    }
    let (_, frame, width) = best?;
    let reach = (1.0 + TOLERANCES.module) * width;
    let across = if trigger.kind == Kind::Start { INDICATOR_SPAN.start..reach } else { -reach..INDICATOR_SPAN.end };
    read_symbol(print, trigger, trail, &frame, across)
}

/// Sweeps `across` a frame of the trail, and reads the likeliest formats.
fn read_symbol(print: Print, trigger: &Trigger, trail: &Trail, frame: &Frame, across: Range<f32>) -> Option<FoundTwoD> {
    let margin = MAX_TRAIL_ERROR + MAX_ROW_SLOPE_ERROR * across.end.max(-across.start);
    let columns = Sweep::new(print, frame, TOLERANCES).over(across, -trail.height() - margin..margin);
    let mut candidates = candidate::ranked(&[anchor(&columns, trigger, frame)?], &columns, TOLERANCES);
    candidates.retain(|candidate| candidate.steps() >= MIN_STEPS_TO_READ);

    let mut undecoded: Option<Reading> = None;
    for candidate in candidates.iter().take(MAX_ATTEMPTS) {
        let Some(reading) = read_candidate(print, candidate, frame) else {
            debug!("dropped a {}: its row patterns fit no frame", candidate.format);
            continue;
        };
        if reading.found.corrected.is_some() {
            return Some(as_compact_if_so(print, reading.found));
        }
        let (steps, codewords) = (candidate.steps(), reading.codewords_read);
        debug!("a {} with {steps} steps and {codewords} codewords does not decode", candidate.format);
        let is_beyond_chance = candidate.format.shape().is_some()
            || steps >= MIN_STEPS_FOR_A_HINT
            || codewords >= MIN_CODEWORDS_FOR_A_HINT;
        if is_beyond_chance && undecoded.as_ref().is_none_or(|best| codewords > best.codewords_read) {
            undecoded = Some(reading);
        }
    }
    undecoded.map(|reading| reading.found)
}

/// Reads it as lying flat, and as seen in perspective if that leaves codewords unread.
fn read_candidate(print: Print, candidate: &Candidate, swept: &Frame) -> Option<Reading> {
    let read = |rough: Frame| rows::read(print, &candidate.format, rough, MAX_SIDE_SHIFT * rough.width);
    let flat = outline::affine(candidate, swept).map(read);
    if flat.as_ref().is_some_and(|flat| flat.share_read() >= ENOUGH_READ) {
        return flat;
    }
    let in_perspective = outline::projective(candidate, swept).map(read);
    // Of two equals, the last wins.
    let readings = in_perspective.into_iter().chain(flat);
    readings.max_by_key(|reading| (reading.found.corrected.is_some(), reading.codewords_read))
}

/// Compact PDF417 ends in a bar of 1X where the right row indicators would start.
fn as_compact_if_so(print: Print, found: FoundTwoD) -> FoundTwoD {
    let Some(format) = found.format.shape().map(Format::compact) else { return found };
    let frame = &found.frame;
    let end = frame.x_of_module(format.width());
    let right_indicator = Slot { kind: Kind::Indicator(Side::Right), start: format.width() - 1.0 };
    let ends_in_thin_bar = |row: &usize| {
        let span = end - INDICATOR_SPAN.end..end + INDICATOR_SPAN.end;
        let line = print.edges(frame, found.y_in_row(*row, 0.5), span, Style::PLAIN);
        let has_edge = |due: f32| line.places.iter().any(|place| (place - due).abs() < 0.5);
        let slots = [right_indicator];
        let mut indicators = line.for_reading().read(&slots, |module| frame.x_of_module(module));
        has_edge(end - 1.0) && has_edge(end) && indicators.all(|(_, hit)| hit.is_none())
    };
    let thin_ends = (0..format.rows).filter(ends_in_thin_bar).count();
    if (thin_ends as f32) < MIN_COMPACT_SHARE * format.rows as f32 {
        return found;
    }
    let corners = [(0.0, -frame.height), (end, -frame.height), (end, 0.0), (0.0, 0.0)].map(|(x, y)| frame.point(x, y));
    let rough = Frame::new(corners, format.width());
    let compact = rows::read(print, &format, rough, MAX_SIDE_SHIFT * rough.width).found;
    if compact.corrected.is_some() { compact } else { found }
}
