//! Moves a frame onto the edges and row boundaries of what was read in it.

use super::blank_lines;
use super::print::Print;
use super::two_d::FoundTwoD;
use crate::fit::{dot, step_in, trimmed_least_squares};
use crate::geometry::Frame;

/// About so many places on the row boundaries are measured.
const BOUNDARY_PLACES: usize = 120;
/// A boundary is looked for over this share of a row's height, and at most so many modules.
const SEARCH_SHARE: f32 = 0.8;
const MAX_SEARCH: f32 = 2.0;
/// Fewer rows are too low to tell a taper.
const MIN_ROWS_FOR_TAPER: usize = 5;
/// A bend that is fitted to less of the width than this swings wildly beyond it.
const MIN_WIDTH_FOR_BEND: f32 = 0.6;
/// As shares of the width and the height, in the order of [`Frame::new`].
const CORNERS: [(f32, f32); 4] = [(0.0, 1.0), (1.0, 1.0), (1.0, 0.0), (0.0, 0.0)];

/// For each module of each row, whether it is inked, if that is known.
pub(super) type KnownModules = Vec<Vec<Option<bool>>>;

/// Where an edge lies against where the frame has it.
pub(super) struct Offset {
    /// Its place, as shares of the frame's width and height.
    pub across: f32,
    pub down: f32,
    /// How far ink spread moves it, for a gain of 1.
    pub spread: f32,
    /// In modules, to the right or upwards.
    pub offset: f32,
}

/// What explains some offsets best, in modules.
struct Fit {
    corner_shifts: [f32; 4],
    gain: f32,
    bend: f32,
}

fn fit(offsets: &[Offset], rows: usize, may_bend: bool) -> Fit {
    let terms = |across: f32, down: f32, spread: f32| {
        let taper = if rows >= MIN_ROWS_FOR_TAPER { across * down } else { 0.0 };
        let arch = if may_bend { Frame::bends(across)[0] } else { 0.0 };
        [1.0, across, down, spread, taper, arch]
    };
    let observations: Vec<_> = offsets.iter().map(|at| (terms(at.across, at.down, at.spread), at.offset)).collect();
    let coefficients = trimmed_least_squares(&observations);
    let [_, _, _, gain, _, bend] = coefficients;
    Fit { corner_shifts: CORNERS.map(|(across, down)| dot(terms(across, down, 0.0), coefficients)), gain, bend }
}

fn move_corners(frame: &mut Frame, right: [f32; 4], up: [f32; 4]) {
    let Frame { width, height, bend, .. } = *frame;
    let corner = |at: usize| frame.point(CORNERS[at].0 * width + right[at], up[at] - CORNERS[at].1 * height);
    *frame = Frame::new(std::array::from_fn(corner), width);
    frame.bend = bend;
}

/// Moves the sides so that `edges` lie on the grid. A corner that would move by more than `max_shift` stays.
pub(super) fn sides(found: &mut FoundTwoD, edges: &[Offset], max_shift: f32) {
    let leftmost = edges.iter().map(|edge| edge.across).fold(1.0, f32::min);
    let rightmost = edges.iter().map(|edge| edge.across).fold(0.0, f32::max);
    let fit = fit(edges, found.format.rows, rightmost - leftmost >= MIN_WIDTH_FOR_BEND);
    found.frame.bend[0] += fit.bend;
    let shifts = fit.corner_shifts.map(|shift| if shift.abs() < max_shift { shift } else { 0.0 });
    move_corners(&mut found.frame, shifts, [0.0; 4]);
}

/// Moves top and bottom so that the row boundaries lie where modules change colour. Ink over paper and paper over ink
/// are measured alike, so ink spread does not move the frame; it is recorded instead.
pub(super) fn top_and_bottom(print: Print, found: &mut FoundTwoD, modules: &KnownModules) {
    let lines = blank_lines::find(print, &found.frame);
    let mut changes = colour_changes(modules);
    changes.retain(|change| !blank_lines::are_near(&lines, found.y_in_row(change.row, 0.0), MAX_SEARCH / 2.0));
    let sampled = changes.iter().step_by(changes.len() / BOUNDARY_PLACES + 1);
    let offsets: Vec<Offset> = sampled.filter_map(|change| change.measure(print, found)).collect();
    let fit = fit(&offsets, found.format.rows, false);
    let half_a_row = found.frame.height / found.format.rows as f32 / 2.0;
    move_corners(&mut found.frame, [0.0; 4], fit.corner_shifts.map(|shift| shift.min(half_a_row).max(-half_a_row)));
    found.vertical_gain = fit.gain;
}

/// A module that has the other colour than the one above it.
struct ColourChange {
    row: usize,
    module: usize,
    is_ink_above: bool,
}

fn colour_changes(modules: &KnownModules) -> Vec<ColourChange> {
    let mut changes = Vec::new();
    for row in 1..modules.len() {
        for (module, pair) in modules[row - 1].iter().zip(&modules[row]).enumerate() {
            if let (&Some(above), &Some(below)) = pair
                && above != below
            {
                changes.push(ColourChange { row, module, is_ink_above: above });
            }
        }
    }
    changes
}

impl ColourChange {
    /// `None` if the picture shows no step of the right sign there.
    fn measure(&self, print: Print, found: &FoundTwoD) -> Option<Offset> {
        let frame = &found.frame;
        let span = (SEARCH_SHARE * frame.height / found.format.rows as f32).min(MAX_SEARCH);
        let (x, y) = (frame.x_of_module(self.module as f32 + 0.5), found.y_in_row(self.row, 0.0));
        let (below, above) = (frame.point(x, y - span / 2.0), frame.point(x, y + span / 2.0));
        let lightness = |share: f32| print.lightness(below.towards(above, share + 0.5));
        let (contrast, offset) = step_in(span * frame.module().0, lightness);
        ((contrast > 0.0) == self.is_ink_above).then(|| Offset {
            across: x / frame.width,
            down: -y / frame.height,
            spread: if self.is_ink_above { -0.5 } else { 0.5 },
            offset: offset * span,
        })
    }
}
