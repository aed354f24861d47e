//! Faults at one place over the whole height: a line without ink, a line of ink, or an edge out of place.

use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::{RowElements, TwoDRows};
use crate::diagnose::weights::{self, WeightedCause};
use crate::geometry::{Frame, Point};
use crate::model::{CauseCode, Parameter};
use crate::wording::counted;

/// More lines than this in one row are a texture, and not dead dots.
const MAX_LINES: usize = 5;
/// An edge is out of place by at least so many modules, and so many times the row's scatter.
const MIN_SHIFT: f32 = 0.13;
const MIN_PROMINENCE: f32 = 4.0;
/// In modules: places this near are the same one.
const MIN_LINE_SPACING: f32 = 0.7;

/// A line is broken where its lightness departs so far from its usual one. Specks may break this share of it.
const MAX_DEPARTURE: f32 = 0.4;
const MAX_BROKEN_SHARE: f32 = 0.13;

/// A line down a component.
#[derive(Clone, Copy)]
struct Line {
    point: Point,
    /// In modules.
    width: f32,
}

impl Line {
    fn new(frame: &Frame, x: f32, width: f32) -> Self {
        Self { point: frame.point(x, 0.0), width }
    }
}

/// An edge that is out of place, and the strip that it gives to the bar or takes from it.
struct Shift {
    strip: Line,
    thins_bar: bool,
}

pub(crate) fn causes(graded: &GradedSymbol, rows: &[RowElements]) -> Vec<WeightedCause> {
    let two_d = TwoDRows::of(graded, rows.first().map_or(0.0, |row| row.gain));
    let mut voids = stray_lines(graded, rows, false);
    let has_void_within_a_bar = !voids.is_empty();

    // A bar that is thinned at one edge has a dead dot there, unless that dot prints ink in the 2D component.
    let mut moved_edges = Vec::new();
    for Shift { strip, thins_bar } in rows.iter().flat_map(|row| shifts(graded, row)) {
        let dot_prints = two_d.as_ref().is_some_and(|two_d| two_d.has_ink(strip.point));
        if thins_bar && !dot_prints { voids.push(strip) } else { moved_edges.push(strip) }
    }

    let in_two_d: Vec<Line> =
        two_d.iter().flat_map(TwoDRows::voids).map(|(point, width)| Line { point, width }).collect();
    let is_near = |a: &Line, b: &Line| (graded.along(a.point) - graded.along(b.point)).abs() < MIN_LINE_SPACING;
    let is_in_both = voids.iter().any(|void| in_two_d.iter().any(|other| is_near(void, other)));
    let mut causes = Vec::new();
    causes.extend(if voids.is_empty() {
        dead_dot(graded, &in_two_d, "the 2D component", weights::DEAD_DOT_IN_TWO_D)
    } else if is_in_both {
        dead_dot(graded, &voids, "the bars and the 2D component", weights::CERTAIN_DEAD_DOT)
    } else {
        let share = if has_void_within_a_bar { weights::CERTAIN_DEAD_DOT } else { weights::DEAD_DOT_AT_AN_EDGE };
        dead_dot(graded, &voids, "the whole height of the bars", share)
    });
    causes.extend(ink_line(graded, &stray_lines(graded, rows, true)));
    causes.extend(edge_error(graded, &moved_edges));
    if causes.is_empty() {
        causes.extend(worst_element(graded, rows));
    }
    causes
}

/// The lines of ink within spaces (`dark`), or those without ink within bars.
fn stray_lines(graded: &GradedSymbol, rows: &[RowElements], dark: bool) -> Vec<Line> {
    let of_row = |row: &RowElements| -> Vec<Line> {
        let stripes = row
            .stray_lines
            .iter()
            .filter(|stripe| stripe.dark == dark && runs_through(graded, row, stripe.middle(), dark));
        stripes.map(|stripe| Line::new(row.frame, stripe.middle(), stripe.area())).collect()
    };
    rows.iter().map(of_row).filter(|lines| lines.len() <= MAX_LINES).flatten().collect()
}

/// Whether the row is as dark or light at `x` as its cross-section, from its top to its bottom. A tear or a blot that
/// takes most of the height shows in the cross-section too.
fn runs_through(graded: &GradedSymbol, RowElements { frame, section, .. }: &RowElements, x: f32, dark: bool) -> bool {
    const PLACES: u8 = 16;
    let usual = section.lightness(x);
    let departs = |&place: &u8| {
        let y = -frame.height * (f32::from(place) + 1.0) / (f32::from(PLACES) + 1.0);
        let lightness = section.lightness_of(graded.surface().at(frame.point(x, y)), x);
        if dark { lightness > usual + MAX_DEPARTURE } else { lightness < usual - MAX_DEPARTURE }
    };
    (0..PLACES).filter(departs).count() as f32 <= MAX_BROKEN_SHARE * f32::from(PLACES)
}

/// The edges that make one neighbour too wide and the other too narrow, if they are few.
fn shifts(graded: &GradedSymbol, row: &RowElements) -> Vec<Shift> {
    let min_shift = MIN_SHIFT.max(MIN_PROMINENCE * row.scatter());
    let count = row.elements.len();
    let excess = |element: usize| row.elements[element].excess;
    let is_off = |element: usize| element < count && excess(element).abs() > min_shift / 2.0;

    // Edge `n` lies before element `n`. An outer edge has one neighbour, and is to blame if the next element is right.
    let moved_right = |edge: usize| match edge {
        0 => (!is_off(1)).then(|| -excess(0)),
        _ if edge == count => (!is_off(count.saturating_sub(2))).then(|| excess(count - 1)),
        _ => (is_off(edge - 1) && is_off(edge)).then(|| (excess(edge - 1) - excess(edge)) / 2.0),
    };
    let mut shifts = Vec::new();
    for edge in 0..=count {
        let Some(right) = moved_right(edge).filter(|right| right.abs() > min_shift) else { continue };
        let x = if edge < count { row.elements[edge].stripe.start } else { row.elements[count - 1].stripe.end };
        let opens_bar = edge.is_multiple_of(2);
        let (middle, thins_bar) = (x - right / 2.0, (right > 0.0) == opens_bar);
        if runs_through(graded, row, middle, !thins_bar) {
            shifts.push(Shift { strip: Line::new(row.frame, middle, right.abs()), thins_bar });
        }
    }
    if shifts.len() <= MAX_LINES { shifts } else { Vec::new() }
}

/// The widest line's width, how many places there are, and the places from the left.
fn describe(graded: &GradedSymbol, lines: &[Line]) -> Option<(String, usize, String)> {
    let widest = lines.iter().map(|line| line.width).reduce(f32::max)?;
    let mut places: Vec<f32> = lines.iter().map(|line| graded.along(line.point)).collect();
    places.sort_by(f32::total_cmp);
    places.dedup_by(|next, kept| *next - *kept < MIN_LINE_SPACING);
    let listed: Vec<String> = places.iter().take(MAX_LINES).map(|&along| graded.place(along)).collect();
    Some((graded.fine_length(widest), places.len(), listed.join(", and ")))
}

fn dead_dot(graded: &GradedSymbol, lines: &[Line], through: &str, share: f32) -> Option<WeightedCause> {
    let (width, count, places) = describe(graded, lines)?;
    let lines = if count == 1 { "a straight line,".to_owned() } else { format!("{count} straight lines, up to") };
    Some(WeightedCause::new(
        CauseCode::DeadDot,
        share * graded.loss(),
        format!("Ink is missing in {lines} {width} wide, through {through}, {places}."),
        format!(
            "Clean the print head {places}. If the line stays, replace the head, or move the symbol sideways until \
             the line misses it."
        ),
    ))
}

fn ink_line(graded: &GradedSymbol, lines: &[Line]) -> Option<WeightedCause> {
    let (width, count, places) = describe(graded, lines)?;
    Some(WeightedCause::new(
        CauseCode::InkLine,
        graded.loss(),
        format!("The spaces hold {} of ink, {width} at the widest, {places}.", counted(count, "straight line")),
        "Clean the print head, the rollers or the plate at that place, and check the artwork for a stray rule.",
    ))
}

fn edge_error(graded: &GradedSymbol, strips: &[Line]) -> Option<WeightedCause> {
    let (width, count, places) = describe(graded, strips)?;
    let edges = if count == 1 { "An edge is".to_owned() } else { format!("{count} edges are up to") };
    let evidence = format!("{edges} {width} out of place over the whole height of the bars, {places}.");
    Some(wrong_widths(graded, weights::MISPLACED_EDGE, evidence))
}

/// Where no single edge is to blame, the element whose width is furthest from right.
fn worst_element(graded: &GradedSymbol, rows: &[RowElements]) -> Option<WeightedCause> {
    let elements = rows.iter().filter(|row| row.is_read).flat_map(|row| row.elements.iter().map(move |it| (row, it)));
    let wrong: Vec<_> = elements.filter(|(_, element)| element.excess.abs() > MIN_SHIFT).collect();
    let (row, worst) = wrong.iter().max_by(|a, b| a.1.excess.abs().total_cmp(&b.1.excess.abs()))?;
    let evidence = format!(
        "Apart from even gain, the width is wrong in {}. The worst is a {} that is {} too {}, {}.",
        counted(wrong.len(), "element"),
        if worst.stripe.dark { "bar" } else { "space" },
        graded.fine_length(worst.excess.abs()),
        if worst.excess > 0.0 { "wide" } else { "narrow" },
        graded.place_in(row.frame, worst.stripe.middle())
    );
    Some(wrong_widths(graded, weights::WORST_ELEMENT, evidence))
}

fn wrong_widths(graded: &GradedSymbol, share: f32, evidence: String) -> WeightedCause {
    let harm = graded.loss_by(&[Parameter::Decodability, Parameter::Decode, Parameter::Modulation]);
    WeightedCause::new(
        CauseCode::EdgeError,
        share * harm.min(graded.loss()),
        evidence,
        "Make the symbol again at the printer's resolution, and do not scale or retouch it. If the artwork is right, \
         check the plate or the feed at that place.",
    )
}
