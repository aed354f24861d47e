//! Looks for a row pattern on one line, with no knowledge of X, direction or polarity.
//!
//! A start or stop pattern is rare enough to count by itself. A quarter of all runs of six elements pass for a row
//! address pattern, so one of those needs the support of the patterns beside it.

use std::ops::Range;

use crate::geometry::Point;
use crate::locate::multirow::sweep::pattern_at;
use crate::locate::multirow::two_d::Polarity;
use crate::locate::probe::{Line, Probe, Style, narrow_width};
use crate::profile::Surface;
use crate::symbology::multirow::{Character, Kind};
use crate::symbology::pdf417::{self, Rap};
use crate::units::Pixels;

/// The first probe takes about a sample every pixel. Modules under [`MIN_MODULE_FOR_GUESS`] get a finer one.
const FIRST_GUESS: Pixels = Pixels(4.0);
const MIN_MODULE_FOR_GUESS: Pixels = Pixels(2.4);
/// A row address pattern and the closing bar have so many edges, and they may be all that is left of a row.
const MIN_EDGES: usize = 8;
/// In modules: no element of a row is so wide, so this is where a codeword was wiped or blotted.
const MIN_LOST_CODEWORD: f32 = 12.0;
/// In modules. Narrower spaces are too common within other print to tell the end of a row.
const MIN_QUIET_ZONE: f32 = 5.0;
/// In modules.
const CLOSING_BAR_WIDTHS: Range<f32> = 0.6..1.4;
/// A line with so many edges, all evenly spaced, crosses a pattern of stripes.
const MIN_EDGES_OF_STRIPES: usize = 16;
/// In narrow elements. One of two lines so far apart is clear of the row boundaries.
const SECOND_LINE_OFFSET: f32 = 0.9;
/// Patterns that keep to their grid less well than this are mostly chance.
const MIN_DECODABILITY: f32 = 0.2;
const MIN_DECODABILITY_WITHOUT_CODEWORDS: f32 = 0.5;
/// How far the X of two patterns of one row may differ, as a share.
const MODULE_TOLERANCE: f32 = 0.08;
/// The first bar of a start or stop pattern takes 8 or 7 of its 17 modules. This spares decoding the rest.
const MIN_FIRST_BAR_SHARE: f32 = 0.35;
/// In modules, from the start of one row address pattern to the next: past one codeword, or two.
const PATTERN_DISTANCES: [f32; 2] = [27.0, 44.0];
const SIDE_PATTERN: Kind = Kind::Address(Rap::Side, 0);
const CENTRE_PATTERN: Kind = Kind::Address(Rap::Centre, 1);
const CODEWORD: Kind = Kind::Data(0);

/// A row pattern that is worth following.
pub(super) struct Trigger {
    pub kind: Kind,
    /// The number of a row address pattern.
    pub number: u16,
    pub start: Point,
    /// One module in the direction of reading.
    pub right: Point,
    pub polarity: Polarity,
}

impl Trigger {
    pub fn centre(&self) -> Point {
        self.start + self.right * (f32::from(self.kind.modules()) / 2.0)
    }
}

/// The triggers on a line, and on a second one just beside it.
pub(super) fn near(surface: &Surface, line: Line) -> Vec<Trigger> {
    let mut probe = Probe::take(surface, line, FIRST_GUESS, Style::PLAIN);
    let Some(narrow) = narrow_width(&probe.edges).filter(|_| probe.edges.len() >= MIN_EDGES) else { return Vec::new() };
    if narrow < MIN_MODULE_FOR_GUESS {
        probe = Probe::take(surface, line, narrow, Style::PLAIN);
    }
    if probe.edges.len() >= MIN_EDGES_OF_STRIPES && !probe.has_variety() {
        return Vec::new();
    }
    let origin = line.origin + line.direction.turned() * (SECOND_LINE_OFFSET * narrow.0);
    // A line ends near the last edge, and a start pattern's first bar has no outer edge at the picture's border.
    let reach = f32::from(Kind::Start.modules()) * narrow.0;
    let beside = Line { origin, from: line.from - reach, to: line.to + reach, ..line };
    let second = Probe::take(surface, beside, narrow, Style::PLAIN);
    let mut triggers = Vec::new();
    for probe in [probe, second] {
        triggers.extend(along(&probe));
        triggers.extend(along(&probe.reversed()));
    }
    // Start and stop patterns are the surer, and their symbol explains the chance patterns within it.
    triggers.sort_by_key(|trigger| trigger.kind == SIDE_PATTERN);
    triggers
}

fn along(probe: &Probe) -> Vec<Trigger> {
    let mut triggers = Vec::new();
    for edge in 0..probe.edges.len() {
        let Some((kind, pattern, module)) = trigger_at(&probe.edges, edge) else { continue };
        triggers.push(Trigger {
            kind,
            number: pattern.value,
            start: probe.line.point(probe.edges[edge]),
            right: probe.line.direction * module,
            polarity: if probe.opens_bar(edge) { Polarity::DarkOnLight } else { Polarity::LightOnDark },
        });
    }
    triggers
}

/// The row pattern that starts at an edge, and its X.
fn trigger_at(edges: &[f32], edge: usize) -> Option<(Kind, Character, f32)> {
    let width_of = |kind: Kind| Some(edges.get(edge + kind.elements())? - edges[edge]);
    let read = |kind: Kind| {
        let module = width_of(kind)? / f32::from(kind.modules());
        Some((kind, tidy_pattern(edges, edge, kind, module)?, module))
    };
    let first_bar = edges.get(edge + 1)? - edges[edge];
    if width_of(Kind::Start).is_some_and(|width| first_bar > MIN_FIRST_BAR_SHARE * width) {
        return read(Kind::Start).or_else(|| read(Kind::Stop));
    }
    read(SIDE_PATTERN).filter(|&(_, pattern, module)| {
        let goes_on = |side: Towards| is_supported(edges, edge, (pattern, module), side);
        goes_on(Towards::Right) || goes_on(Towards::Left) || borders_lost_codeword(edges, edge, (pattern, module))
    })
}

fn tidy_pattern(edges: &[f32], edge: usize, kind: Kind, module: f32) -> Option<Character> {
    let (pattern, _) = pattern_at(edges, edge, kind, module, MODULE_TOLERANCE)?;
    (pattern.decodability >= MIN_DECODABILITY).then_some(pattern)
}

/// Where the rest of the row lies from a row address pattern.
#[derive(Clone, Copy, PartialEq)]
enum Towards {
    Left,
    Right,
}

/// Whether a row goes on from the row address pattern at `edge`: with two codewords of one cluster, with one codeword
/// and the next row address pattern, or with that pattern alone if both are very tidy. After a quiet zone one codeword
/// is enough.
fn is_supported(edges: &[f32], edge: usize, (pattern, module): (Character, f32), side: Towards) -> bool {
    let codeword = |nth: usize| {
        let start = match side {
            Towards::Right => edge + SIDE_PATTERN.elements() + nth * CODEWORD.elements(),
            Towards::Left => edge.checked_sub((nth + 1) * CODEWORD.elements())?,
        };
        tidy_pattern(edges, start, CODEWORD, module)
    };
    let partner = || partner_of(edges, edge, (pattern, module), side);
    match codeword(0) {
        Some(_) if has_quiet_zone(edges, edge, module, side) => true,
        Some(first) => codeword(1).is_some_and(|second| second.cluster == first.cluster) || partner().is_some(),
        None if pattern.decodability < MIN_DECODABILITY_WITHOUT_CODEWORDS => false,
        None => partner().is_some_and(|partner| partner.decodability >= MIN_DECODABILITY_WITHOUT_CODEWORDS),
    }
}

/// Whether the pattern at `edge` is the outermost of a row that lies to its `side`.
fn has_quiet_zone(edges: &[f32], edge: usize, module: f32, side: Towards) -> bool {
    let width_from = |edge: usize| edges.get(edge + 1).map_or(f32::INFINITY, |next| (next - edges[edge]) / module);
    let closing_bar = edge + SIDE_PATTERN.elements();
    match side {
        Towards::Right => edge == 0 || width_from(edge - 1) >= MIN_QUIET_ZONE,
        Towards::Left => {
            CLOSING_BAR_WIDTHS.contains(&width_from(closing_bar)) && width_from(closing_bar + 1) >= MIN_QUIET_ZONE
        }
    }
}

/// Whether a very tidy pattern is a left one before a blot, or a right one between a wiped codeword and the closing bar.
fn borders_lost_codeword(edges: &[f32], edge: usize, (pattern, module): (Character, f32)) -> bool {
    let end = edge + SIDE_PATTERN.elements();
    let space_before = edge.checked_sub(1).map_or(f32::INFINITY, |before| edges[edge] - edges[before]) / module;
    let Some(bar_after) = edges.get(end + 1).map(|closes| (closes - edges[end]) / module) else { return false };
    let is_after_wipe = space_before >= MIN_LOST_CODEWORD && CLOSING_BAR_WIDTHS.contains(&bar_after);
    pattern.decodability >= MIN_DECODABILITY_WITHOUT_CODEWORDS && (is_after_wipe || bar_after >= MIN_LOST_CODEWORD)
}

/// The next row address pattern of the row, if it is in its place and has a number that some format gives it.
fn partner_of(edges: &[f32], edge: usize, (pattern, module): (Character, f32), side: Towards) -> Option<Character> {
    PATTERN_DISTANCES.into_iter().find_map(|distance| {
        let due = edges[edge] + if side == Towards::Right { distance * module } else { -distance * module };
        let slack = MODULE_TOLERANCE / 2.0 * distance * module;
        let first = edges.partition_point(|&place| place < due - slack);
        let near = (first..edges.len()).take_while(|&other| edges[other] <= due + slack);
        let openings = near.filter(|other| other.abs_diff(edge).is_multiple_of(2));
        let mut patterns = openings.flat_map(|other| {
            [SIDE_PATTERN, CENTRE_PATTERN].into_iter().filter_map(move |kind| tidy_pattern(edges, other, kind, module))
        });
        patterns.find(|other| match side {
            Towards::Right => pdf417::may_follow_in_row(pattern.value, other.value),
            Towards::Left => pdf417::may_follow_in_row(other.value, pattern.value),
        })
    })
}
