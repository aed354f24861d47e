//! From columns of row patterns to the formats that could have made them.

use std::collections::BTreeMap;

use super::shapes;
use super::sweep::{Column, MAX_JITTER, Mark, Tolerances};
use crate::symbology::multirow::{Format, Kind, Slot};
use crate::symbology::pdf417::{self, Indicator, VERSIONS, Version};

/// What a pattern that is due but was not seen counts against a candidate, where one that was seen counts 1.
/// At 0 the largest format would always win; at 1 a damaged symbol would lose to a smaller format.
const MISSING_PATTERN_COST: f32 = 0.25;
/// A column belongs to a slot if more than this share of its marks lie in the format's rows.
const MIN_FITTING_SHARE: f32 = 2.0 / 3.0;
/// In modules: how far a column may stand from its due place, besides the share that [`Tolerances`] allow.
const MAX_MISPLACEMENT: f32 = 3.0;
/// A row's height is only roughly known from one column, so a prediction of where a row lies may be off by this share.
const MAX_PITCH_ERROR: f32 = 0.6;

/// The marks in one row of one slot.
pub(super) struct SeenPattern {
    pub slot: Slot,
    pub row: usize,
    pub marks: Vec<Mark>,
}

/// A format, and the row patterns that bear it out.
pub(super) struct Candidate {
    pub format: Format,
    /// By the index of their slot, and their row.
    pub seen: BTreeMap<(usize, usize), SeenPattern>,
    /// Where its first bar lies in the frame that was swept.
    pub left: f32,
}

/// Every format that could hold one of `anchors`, with all `columns` that fit it. The best supported comes first.
pub(super) fn ranked(anchors: &[&Column], columns: &[Column], tolerances: Tolerances) -> Vec<Candidate> {
    let mut candidates: Vec<Candidate> = Vec::new();
    for anchor in anchors {
        for format in formats_for(anchor, columns) {
            for slot in &format.slots {
                let Some(candidate) = Candidate::new(&format, slot, anchor, columns, tolerances) else { continue };
                if !candidates.iter().any(|known| known.repeats(&candidate)) {
                    candidates.push(candidate);
                }
            }
        }
    }
    candidates.sort_by(|a, b| b.score().total_cmp(&a.score()));
    candidates
}

fn formats_for(anchor: &Column, columns: &[Column]) -> Vec<Format> {
    if let Kind::Address(..) = anchor.kind {
        return VERSIONS.iter().filter(|version| may_hold(version, anchor)).map(Format::micro).collect();
    }
    // The anchor also votes alone, in case the other columns belong to a larger neighbour.
    let mut shapes = shapes::voted_by(&indicators(columns));
    shapes.extend(shapes::voted_by(&indicators([anchor])));
    shapes.into_iter().map(Format::full).collect()
}

pub(super) fn indicators<'a>(columns: impl IntoIterator<Item = &'a Column>) -> Vec<Indicator> {
    columns.into_iter().flat_map(|column| &column.marks).filter_map(|mark| mark.indicator).collect()
}

/// Whether either end of the column has a number that the version prints. This spares building most formats.
fn may_hold(version: &Version, column: &Column) -> bool {
    let prints = |mark: &Mark| {
        let mut first_numbers = version.raps(0).into_iter().flatten();
        first_numbers.any(|first| usize::from(pdf417::rap_steps(first.into(), mark.number)) < version.rows)
    };
    prints(column.bottom()) || prints(column.top())
}

/// The marks of `column` with the rows in which the format has them at `slot`, if it has most of them.
fn fit(format: &Format, slot: &Slot, column: &Column) -> Option<Piece> {
    let first_number = match (slot.kind, column.kind) {
        (Kind::Address(due, _), Kind::Address(seen, _)) if due == seen => Some(format.fixed_value(slot.kind, 0)?),
        (Kind::Start, Kind::Start) | (Kind::Stop, Kind::Stop) => None,
        _ => return None,
    };
    let with_row = |mark: &Mark| {
        let row = match first_number {
            Some(first) => usize::from(pdf417::rap_steps(first, mark.number)),
            None => row_by_indicator(format, mark.indicator?)?,
        };
        (row < format.rows).then_some((row, *mark))
    };
    let allowed_misfits = column.marks.len() - (MIN_FITTING_SHARE * column.marks.len() as f32) as usize - 1;
    let mut misfits = column.marks.iter().filter(|mark| with_row(mark).is_none());
    misfits.nth(allowed_misfits).is_none().then(|| column.marks.iter().filter_map(with_row).collect())
}

fn row_by_indicator(format: &Format, indicator: Indicator) -> Option<usize> {
    (format.shape()?.stated(indicator.fact) == indicator.value).then_some(indicator.row)
}

/// A column's marks with their rows, from the bottom up. Damage may break one column of a symbol into several pieces.
type Piece = Vec<(usize, Mark)>;

/// A piece of a column, which tells where the symbol's other patterns are due.
#[derive(Clone, Copy)]
struct Reference {
    slot_start: f32,
    /// The row, the place and the height of its lowest mark.
    row: usize,
    x: f32,
    y: f32,
    row_height: f32,
}

impl Reference {
    fn new(slot: &Slot, piece: &Piece) -> Self {
        let ((row, bottom), (top_row, top)) = (piece[0], piece[piece.len() - 1]);
        let row_height = (top.y - bottom.y) / (row.abs_diff(top_row) as f32 + 0.5);
        Self { slot_start: slot.start, row, x: bottom.start, y: bottom.y, row_height }
    }

    fn due_rise(&self, piece: &Piece) -> f32 {
        (self.row as f32 - piece[0].0 as f32) * self.row_height
    }

    /// How far a piece lies from where it is due, sideways and in height.
    fn misplacement(&self, slot: &Slot, piece: &Piece) -> (f32, f32) {
        let (_, bottom) = piece[0];
        let sideways = bottom.start - self.x - (slot.start - self.slot_start);
        (sideways.abs(), (bottom.y - self.y - self.due_rise(piece)).abs())
    }

    /// `slack` is how far, in modules, the piece may lie from its due place.
    fn admits(&self, slot: &Slot, piece: &Piece, slack: f32) -> bool {
        let (sideways, in_height) = self.misplacement(slot, piece);
        let rise = self.due_rise(piece).abs();
        sideways < slack && in_height < slack + 2.0 * self.row_height + MAX_PITCH_ERROR * rise
    }

    /// Of `pieces` that fit a slot, those that are this symbol's: the one nearest to its due place, and those in line
    /// with that. An equal symbol close by has the same patterns, and chance matches lie beside the true ones.
    fn own_pieces(&self, slot: &Slot, mut pieces: Vec<Piece>, tolerances: Tolerances) -> Vec<Piece> {
        let slack = MAX_MISPLACEMENT + tolerances.place * (slot.start - self.slot_start).abs();
        pieces.retain(|piece| self.admits(slot, piece, slack));
        let longest = pieces.iter().map(Vec::len).max().unwrap_or(0);
        let distance = |piece: &Piece| {
            let (sideways, in_height) = self.misplacement(slot, piece);
            sideways + in_height
        };
        let long_ones = pieces.iter().filter(|piece| 2 * piece.len() > longest);
        let Some(nearest) = long_ones.min_by(|a, b| distance(a).total_cmp(&distance(b))) else { return Vec::new() };
        let nearest = Self { row_height: self.row_height, ..Self::new(slot, nearest) };
        pieces
            .retain(|piece| nearest.admits(slot, piece, MAX_JITTER + tolerances.lean * nearest.due_rise(piece).abs()));
        pieces
    }
}

impl Candidate {
    /// `None` unless the anchor fits `anchor_slot`.
    fn new(
        format: &Format,
        anchor_slot: &Slot,
        anchor: &Column,
        columns: &[Column],
        tolerances: Tolerances,
    ) -> Option<Self> {
        let anchor = Reference::new(anchor_slot, &fit(format, anchor_slot, anchor)?);
        let mut seen = BTreeMap::new();
        for (index, slot) in format.slots.iter().enumerate().filter(|(_, slot)| slot.kind.is_row_pattern()) {
            let pieces = columns.iter().filter_map(|column| fit(format, slot, column)).collect();
            for (row, mark) in anchor.own_pieces(slot, pieces, tolerances).concat() {
                let pattern = seen.entry((index, row)).or_insert(SeenPattern { slot: *slot, row, marks: Vec::new() });
                pattern.marks.push(mark);
            }
        }
        Some(Self { format: format.clone(), seen, left: anchor.x - anchor.slot_start })
    }

    fn repeats(&self, other: &Self) -> bool {
        let size = |format: &Format| (format.kind, format.columns, format.rows, format.error_correction);
        size(&self.format) == size(&other.format) && self.seen.keys().eq(other.seen.keys())
    }

    /// How many of the row patterns that were seen stand right above another. Any print holds row patterns by chance,
    /// but seldom one above another with the next number.
    pub fn steps(&self) -> usize {
        self.seen.keys().filter(|&&(slot, row)| self.seen.contains_key(&(slot, row + 1))).count()
    }

    /// Whether all that was seen lies in one slot.
    pub fn has_one_column(&self) -> bool {
        let slot = |(slot, _): &(usize, usize)| *slot;
        self.seen.keys().next().map(slot) == self.seen.keys().next_back().map(slot)
    }

    fn patterns_due(&self) -> usize {
        self.format.rows * self.format.slots.iter().filter(|slot| slot.kind.is_row_pattern()).count()
    }

    pub fn share_seen(&self) -> f32 {
        self.seen.len() as f32 / self.patterns_due() as f32
    }

    fn score(&self) -> f32 {
        let missing = self.patterns_due() - self.seen.len();
        self.seen.len() as f32 - MISSING_PATTERN_COST * missing as f32
    }
}
