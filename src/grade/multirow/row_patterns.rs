//! Grades the row address patterns, or the start and stop patterns, like a linear symbol (ISO/IEC 15415 6.2.2).

use std::ops::Range;

use super::quiet_zones;
use super::survey::{MIN_ROOM_FOR_EDGE, edges_of};
use crate::grade::quiet_zone::{LOOK_BEYOND, QuietZone};
use crate::grade::scan::Analysis;
use crate::grade::view::View;
use crate::locate::FoundTwoD;
use crate::model::{Profile, Scan};
use crate::profile::Scanner;
use crate::symbology::multirow::{Edges, Hit, Kind, Slot};
use crate::units::Modules;

/// Unconfirmed: the row patterns, row address patterns included, get ten scans spread over the rows.
const SCANS: usize = 10;
/// Those scans keep the aperture this far from the row boundaries, in modules, to leave room for the lens's blur.
const BOUNDARY_CLEARANCE: f32 = 0.5;
/// In modules. The bar that closes each row is one module wide.
const MAX_CLOSING_BAR: f32 = 2.5;
/// In modules: the stop pattern's last space and its closing bar together.
const STOP_LAST_DISTANCE: f32 = 3.0;
/// In modules. An edge this near to the end of a slot or of the symbol may be the one that is due there.
const EDGE_SLACK: f32 = 0.5;

/// The graded scans from the top down, and the left and right quiet zones as they saw them.
pub(super) fn scan(scanner: &Scanner, found: &FoundTwoD, view: &View) -> (Vec<Scan>, [QuietZone; 2]) {
    let mut zones = ["left", "right"].map(|place| quiet_zones::zone(found, place));
    let mut scans = Vec::with_capacity(SCANS);
    for number in 0..SCANS {
        let (row, y) = place_of_scan(found, number as f32 + scanner.shift, scanner.aperture_in(&found.frame));
        scans.push(grade_scan(scanner, found, (row, y), &mut zones, view));
    }
    (scans, zones)
}

/// The row and the height of a scan: evenly spread over the rows, but drawn in from their boundaries.
fn place_of_scan(found: &FoundTwoD, number: f32, aperture: f32) -> (usize, f32) {
    let rows_down = (number + 0.5) / SCANS as f32 * found.format.rows as f32;
    let row = rows_down as usize;
    let row_height = found.y_in_row(row, 0.0) - found.y_in_row(row, 1.0);
    let clear_band = (row_height - aperture - 2.0 * BOUNDARY_CLEARANCE).max(0.0);
    (row, found.y_in_row(row, 0.5) - (rows_down.fract() - 0.5) * clear_band)
}

fn grade_scan(
    scanner: &Scanner,
    found: &FoundTwoD,
    (row, y): (usize, f32),
    [left_zone, right_zone]: &mut [QuietZone; 2],
    view: &View,
) -> Scan {
    let (frame, zone) = (&found.frame, found.format.quiet_zone().0);
    // The profile is graded up to the ends of the quiet zones, and looked at beyond them to tell how much room there is.
    let reach = 2.0 * LOOK_BEYOND * zone;
    let whole = scanner.scan(frame, y, -reach..frame.width + reach);
    let mut analysis = Analysis::new(whole.part(&(-zone..frame.width + zone)));

    let edges = edges_of(&analysis.elements, &analysis.trace, found.polarity);
    let is_cut_at_right = analysis.trace.end() < frame.width + MIN_ROOM_FOR_EDGE;
    let patterns = read_row_patterns(edges, found, row, is_cut_at_right);

    let margin = |edge, side| quiet_zones::margin(&whole, found.polarity, analysis.elements.threshold(), edge, side);
    let is_left_clear = left_zone.admits(margin(patterns.outer_edges[0], -1.0));
    let is_right_clear = right_zone.admits(margin(patterns.outer_edges[1], 1.0));

    let profile = Profile {
        edges: bar_edges(edges, frame.width),
        quiet_zones: vec![Modules(-zone)..Modules(0.0), Modules(frame.width)..Modules(frame.width + zone)],
        ..Profile::default()
    };
    analysis.graded = patterns.edge_runs;
    analysis.decodability = patterns.decodability;
    analysis.decodes = patterns.decodability.is_some() && is_left_clear && is_right_clear;
    analysis.into_scan((frame, y), row + 1, view, profile)
}

/// What one scan made of its row's patterns.
struct RowPatterns {
    /// The edges of each pattern, which are graded with the elements on both sides of them.
    edge_runs: Vec<Range<usize>>,
    /// The least of any pattern. `None` unless each decodes as the one that is due in this row.
    decodability: Option<f32>,
    /// Where the quiet zones start: at the outer edges, or where those are due if they were not read.
    outer_edges: [f32; 2],
}

impl RowPatterns {
    fn add(&mut self, edges: Range<usize>, decodability: Option<f32>) {
        self.decodability = self.decodability.zip(decodability).map(|(least, own)| least.min(own));
        if !edges.is_empty() {
            self.edge_runs.push(edges);
        }
    }
}

fn read_row_patterns(edges: Edges, found: &FoundTwoD, row: usize, is_cut_at_right: bool) -> RowPatterns {
    let FoundTwoD { format, frame, .. } = found;
    let mut patterns = RowPatterns { edge_runs: Vec::new(), decodability: Some(1.0), outer_edges: [0.0, frame.width] };
    let hits = edges.read(&format.slots, |module| frame.x_of_module(module));
    for (slot, hit) in hits.filter(|(slot, _)| slot.kind.is_row_pattern()) {
        let Some(hit) = hit.filter(|hit| format.fixed_value(slot.kind, row) == Some(hit.value)) else {
            let span = frame.x_of_module(slot.start) + EDGE_SLACK..frame.x_of_module(slot.end()) - EDGE_SLACK;
            patterns.add(edges_within(edges, span), None);
            if slot.start == 0.0 {
                patterns.outer_edges[0] = start_of_first_bar(edges).unwrap_or(0.0);
            }
            continue;
        };
        let (mut run, mut decodability) = (hit.inner_edges.clone(), Some(hit.decodability));
        if slot.start == 0.0 && run.start > 0 {
            run.start -= 1;
            patterns.outer_edges[0] = edges.places[run.start];
        }
        if format.is_last(&slot) && !is_cut_at_right {
            decodability = with_closing_bar(edges, &slot, &hit);
            if decodability.is_some() {
                run.end += 2;
                patterns.outer_edges[1] = edges.places[run.end - 1];
            }
        }
        patterns.add(run, decodability);
    }
    patterns
}

/// The decodability of a row's last pattern together with the bar that closes the row. `None` without such a bar.
fn with_closing_bar(edges: Edges, slot: &Slot, hit: &Hit) -> Option<f32> {
    let &[opens, closes] = edges.places.get(hit.inner_edges.end..)?.first_chunk()?;
    if closes - opens >= MAX_CLOSING_BAR {
        return None;
    }
    if slot.kind != Kind::Stop {
        return Some(hit.decodability);
    }
    // In PDF417 that bar is part of the stop pattern, and makes one more distance between like edges.
    let start = edges.places[hit.inner_edges.start.checked_sub(1)?];
    let module = (opens - start) / f32::from(slot.kind.modules());
    let distance = (closes - edges.places[hit.inner_edges.end - 1]) / module;
    let own = 1.0 - 2.0 * (distance - STOP_LAST_DISTANCE).abs();
    (own >= 0.0).then_some(own.min(hit.decodability))
}

/// The leading edge of the bar at the row's start. A bar that is too wide to decode is not a mark in the quiet zone.
fn start_of_first_bar(edges: Edges) -> Option<f32> {
    let edge = edges_within(edges, f32::NEG_INFINITY..EDGE_SLACK).last()?;
    (edge.is_multiple_of(2) == edges.first_opens_bar).then_some(edges.places[edge])
}

fn edges_within(edges: Edges, span: Range<f32>) -> Range<usize> {
    let index = |x: f32| edges.places.partition_point(|&edge| edge < x);
    index(span.start)..index(span.end)
}

/// Both edges of every bar of the symbol, for the plot of the profile.
fn bar_edges(edges: Edges, width: f32) -> Vec<Modules> {
    let within = edges_within(edges, -EDGE_SLACK..width + EDGE_SLACK);
    let opens_bar = within.start.is_multiple_of(2) == edges.first_opens_bar;
    let places = edges.places.get(within.start + usize::from(!opens_bar)..within.end).unwrap_or_default();
    places.chunks_exact(2).flatten().copied().map(Modules).collect()
}
