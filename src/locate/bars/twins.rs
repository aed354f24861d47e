//! Symbols in line with the same data: two labels, or the pieces of one that damage has parted.
//!
//! If ink leads from one to the other they are one symbol, and the damage is graded. With bare paper between them the
//! picture cannot tell, so both are kept and marked.

use crate::fit::extremes;
use crate::geometry::Frame;
use crate::locate::Found;
use crate::profile::Surface;
use crate::symbology::Family;

/// Pieces of one symbol line up within so many modules.
const MAX_OFFSET: f32 = 0.5;
/// The damage between them is at most so many times as high as both together.
const MAX_LOST: f32 = 2.0;
/// In modules. No symbology of one row is under 10X high, so anything this low is what damage has left.
const MIN_HEIGHT: f32 = 7.0;
/// Two labels of one job are equally high, to within this share.
const MAX_HEIGHT_DIFFERENCE: f32 = 0.1;
/// Ink darkens the paper by this share of the bars' contrast. With less, uneven light would join two labels.
const MIN_DARKNESS: f32 = 0.25;
/// The blurred ends of the bars reach so many modules into the gap.
const CLEARANCE: f32 = 1.0;

enum Relation {
    /// With the frame of both together.
    Pieces(Frame),
    MayBePieces,
}

/// Joins the pieces of one symbol, and marks those that may be.
pub(super) fn join_or_mark(channels: &[Surface], found: &mut Vec<Found>) {
    let mut upper = 0;
    while upper < found.len() {
        let mut lower = 0;
        while lower < found.len() {
            match (lower != upper).then(|| relation(channels, &found[upper], &found[lower])).flatten() {
                Some(Relation::Pieces(frame)) => {
                    log::debug!("the bars at {} are a piece of those above", found[lower].frame().centre());
                    found[upper].rows[0].frame = frame;
                    found.remove(lower);
                    upper -= usize::from(lower < upper);
                    lower = 0;
                }
                Some(Relation::MayBePieces) => {
                    found[upper].may_be_a_piece = true;
                    found[lower].may_be_a_piece = true;
                    lower += 1;
                }
                None => lower += 1,
            }
        }
        upper += 1;
    }
}

/// `None` if they are plainly two symbols.
fn relation(channels: &[Surface], upper: &Found, lower: &Found) -> Option<Relation> {
    let ([top_piece], [bottom_piece]) = (&upper.rows[..], &lower.rows[..]) else { return None };
    let row = top_piece.row.as_ref()?;
    if lower.two_d.is_some() || !row.agrees_with(bottom_piece.row.as_ref()?) {
        return None;
    }
    let (frame, other) = (&top_piece.frame, &bottom_piece.frame);
    let max_gap = MAX_LOST * (frame.height + other.height);
    if !frame.contains(other.point(other.width / 2.0, 0.0), max_gap) {
        return None;
    }
    let [(left, bottom), (right, _), _, (_, top)] = other.corners().map(|corner| frame.coordinates(corner));
    if left.abs() > MAX_OFFSET || (right - frame.width).abs() > MAX_OFFSET || top > CLEARANCE {
        return None;
    }

    let gap = Gap::sample(&channels[upper.channel], frame, top);
    let has_bearer_bars = row.family == Family::Itf && gap.has_solid_line();
    let is_a_sliver = frame.height.min(other.height) < MIN_HEIGHT && gap.is_blank();
    if is_a_sliver || (gap.is_bridged() && !has_bearer_bars) {
        return Some(Relation::Pieces(frame.between(bottom.min(-frame.height), 0.0)));
    }
    let is_as_high = (other.height / frame.height - 1.0).abs() < MAX_HEIGHT_DIFFERENCE;
    let is_next_on_a_roll = is_as_high && !gap.is_blank();
    (!is_next_on_a_roll && !has_bearer_bars).then_some(Relation::MayBePieces)
}

/// Which modules have ink, on lines a module apart between two pieces.
struct Gap {
    lines: Vec<Vec<bool>>,
}

impl Gap {
    /// From the lower end of `frame` down to its height `bottom`.
    fn sample(surface: &Surface, frame: &Frame, bottom: f32) -> Self {
        let values_at = |y: f32| {
            let mut values = vec![0.0; frame.width as usize];
            surface.add_line(frame.point(0.5, y), frame.right_at(y), 1.0, &mut values);
            values
        };
        let (ink, paper) = extremes(&values_at(-frame.height / 2.0));
        let threshold = paper - MIN_DARKNESS * (paper - ink);
        let mut lines = Vec::new();
        let mut y = -frame.height - CLEARANCE;
        while y > bottom + CLEARANCE {
            lines.push(values_at(y).into_iter().map(|value| value < threshold).collect());
            y -= 1.0;
        }
        Self { lines }
    }

    /// Whether a blot or a surviving bar reaches all the way across, or there is no gap at all.
    fn is_bridged(&self) -> bool {
        let Some(first) = self.lines.first() else { return true };
        (0..first.len()).any(|module| self.lines.iter().all(|line| line[module]))
    }

    fn has_solid_line(&self) -> bool {
        self.lines.iter().any(|line| line.iter().all(|&is_inked| is_inked))
    }

    fn is_blank(&self) -> bool {
        !self.lines.iter().flatten().any(|&is_inked| is_inked)
    }
}
