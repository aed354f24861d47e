//! What shows that a symbol was there, when too little is left to tell its size: a start or stop pattern, or one row.

use super::trail::Trail;
use super::trigger::Trigger;
use crate::geometry::{Frame, Point};
use crate::locate::multirow::print::{LineEdges, Print};
use crate::locate::multirow::sweep::pattern_at;
use crate::locate::multirow::two_d::{FoundTwoD, Polarity};
use crate::locate::probe::Style;
use crate::symbology::multirow::{Format, Kind, MAX_MICRO_WIDTH, MAX_WIDTH};
use crate::symbology::pdf417::VERSIONS;

/// In modules. A start or stop pattern counts if it is so high: three rows, less the ends.
const MIN_HEIGHT: f32 = 6.0;
/// How far X may differ between the two ends, as a share.
const MODULE_TOLERANCE: f32 = 0.3;
/// In modules: the start pattern, the stop pattern with its closing bar, and the narrowest symbol.
const START_WIDTH: f32 = 17.0;
const STOP_WIDTH: f32 = 18.0;
const MIN_WIDTH: f32 = 86.0;
/// In modules. One pattern counts by itself only with no edge for so far on both sides. A ruined DataBar symbol may
/// hold the same widths, but has more bars beside them.
const MIN_CLEAR_OUTSIDE: f32 = 4.0;
const MIN_CLEAR_INSIDE: f32 = 12.0;
/// In modules: an edge this near to a pattern is its own.
const EDGE_SLACK: f32 = 1.0;
/// In modules: the lines beside a trigger on which a whole row is looked for, and how many must read it.
const ROW_LINES: [f32; 3] = [-0.4, 0.0, 0.4];
const MIN_ROW_LINES: usize = 2;
/// A row with a single codeword could be chance.
const MIN_COLUMNS: usize = 2;
/// In modules.
const ROW_HEIGHT: f32 = 2.0;

/// One whole row of MicroPDF417 or CC-A that starts at the trigger, with every pattern as some size has it.
pub(super) fn of_one_row(print: Print, trigger: &Trigger) -> Option<FoundTwoD> {
    if !matches!(trigger.kind, Kind::Address(..)) {
        return None;
    }
    let half_row = trigger.right.turned() * (ROW_HEIGHT / 2.0);
    let outline = |width: f32| {
        let (left, right) = (trigger.start, trigger.start + trigger.right * width);
        Frame::new([left - half_row, right - half_row, right + half_row, left + half_row], width)
    };
    let widest = outline(MAX_MICRO_WIDTH);
    let span = -EDGE_SLACK..(1.0 + MODULE_TOLERANCE) * MAX_MICRO_WIDTH;
    let lines = ROW_LINES.map(|offset| print.edges(&widest, offset - ROW_HEIGHT / 2.0, span.clone(), Style::PLAIN));

    let versions = VERSIONS.iter().filter(|version| version.columns >= MIN_COLUMNS);
    let mut rows = versions.filter_map(|version| {
        let row = (0..version.rows).find(|&row| version.raps(row)[0].map(u16::from) == Some(trigger.number))?;
        Some((Format::micro(version), row))
    });
    let (format, _) = rows.find(|(format, row)| {
        let mut reading = lines.iter().filter(|line| shows_row(line, format, *row));
        reading.nth(MIN_ROW_LINES - 1).is_some()
    })?;
    let corners = outline(format.width()).corners();
    Some(FoundTwoD::illegible(format, corners, print.channel, print.polarity))
}

fn shows_row(line: &LineEdges, format: &Format, row: usize) -> bool {
    line.for_reading().read(&format.slots, |module| module).all(|(slot, hit)| {
        hit.is_some_and(|hit| match format.fixed_value(slot.kind, row) {
            Some(due) => hit.value == due,
            None => hit.cluster == format.cluster(row),
        })
    })
}

/// `trail` is that of the trigger, which is a start or a stop pattern.
pub(super) fn of_pdf417(print: Print, trigger: &Trigger, trail: &Trail) -> Option<FoundTwoD> {
    if trail.height() < MIN_HEIGHT {
        return None;
    }
    let (start, stop) = match (trigger.kind, other_end(print, trigger, trail)) {
        (Kind::Start, Some(stop)) => (*trail, stop),
        (_, Some(start)) => (start, *trail),
        (_, None) if !stands_alone(print, trigger.kind, trail) => return None,
        (Kind::Start, None) => (*trail, trail.moved(MIN_WIDTH - STOP_WIDTH)),
        (_, None) => (trail.moved(STOP_WIDTH - MIN_WIDTH), *trail),
    };
    let end = stop.moved(STOP_WIDTH);
    let corners: [Point; 4] = [start.bottom, end.bottom, end.top, start.top];
    let format = Format::nearest_in_size((end.top - start.top).length() / trail.right.length(), trail.height(), true);
    Some(FoundTwoD::illegible(format, corners, print.channel, print.polarity))
}

/// The nearest stop pattern in line with a start pattern, or the other way round.
fn other_end(print: Print, trigger: &Trigger, trail: &Trail) -> Option<Trail> {
    let (frame, y) = (trail.frame(0.0), -trail.height() / 2.0);
    let is_from_start = trigger.kind == Kind::Start;
    let (kind, span) = if is_from_start { (Kind::Stop, 0.0..MAX_WIDTH) } else { (Kind::Start, -MAX_WIDTH..0.0) };
    let line = print.edges(&frame, y, span, Style::PLAIN);
    let matches = line.openings().filter(|&edge| pattern_at(&line.places, edge, kind, 1.0, MODULE_TOLERANCE).is_some());
    let nearest = matches.map(|edge| line.places[edge]).min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    let trigger = Trigger { kind, start: frame.point(nearest, y), right: trail.right, ..*trigger };
    Trail::follow(print, &trigger).filter(|other| other.height() >= MIN_HEIGHT)
}

/// Whether the pattern has a quiet zone on one side, and wiped or blotted codewords on the other.
fn stands_alone(print: Print, kind: Kind, trail: &Trail) -> bool {
    let (before, width, after) = match kind {
        Kind::Start => (MIN_CLEAR_OUTSIDE, START_WIDTH, MIN_CLEAR_INSIDE),
        _ => (MIN_CLEAR_INSIDE, STOP_WIDTH, MIN_CLEAR_OUTSIDE),
    };
    let line = print.edges(&trail.frame(0.0), -trail.height() / 2.0, -before..width + after, Style::PLAIN);
    let has_own_edges_only = line.places.iter().all(|place| (-EDGE_SLACK..width + EDGE_SLACK).contains(place));
    // Seen as light on dark, any quiet zone before thin bars looks like a start pattern.
    has_own_edges_only && print.polarity == Polarity::DarkOnLight
}
