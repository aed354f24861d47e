//! Gathers the other rows of a stacked DataBar symbol around one that was read.

use super::reading::RowReading;
use super::vote::read_by_vote;
use crate::geometry::{Frame, Point};
use crate::locate::FoundRow;
use crate::locate::probe::{Line, Probe, Style};
use crate::profile::Surface;
use crate::symbology::{Decoded, Row};

/// Expanded Stacked has the most.
const MAX_ROWS: usize = 11;
/// How far beyond a row the next is looked for, in modules. The first meets a row of any height past a 3X separator, and
/// the last meets a low one past 1X.
const DISTANCES: [f32; 5] = [3.75, 5.0, 9.0, 18.0, 1.75];
/// The gap between two rows, in modules. The nominal one is 1X or 3X; much more would reach the next label.
const GAP: std::ops::Range<f32> = -2.0..9.0;
/// Rows of one symbol have the same X within this ratio, and share so many modules of their width.
const MAX_MODULE_RATIO: f32 = 1.25;
const MIN_OVERLAP: f32 = 20.0;
/// In modules: a row that lies nearer than this to a stack's top or bottom is no other label's. It is looked for here.
const MAX_OVERPRINT_GAP: f32 = 1.0;
const OVERPRINT_DISTANCE: f32 = 1.75;

/// Whether to read each row from one line, by a vote, or module by module on its neighbour's grid.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Quick,
    Thorough,
    OnGrid,
}

#[derive(Clone)]
struct StackedRow {
    frame: Frame,
    row: Row,
}

/// All rows, top first, if the checksum holds over them.
pub(super) fn gather(surface: &Surface, frame: Frame, row: &Row, effort: Effort) -> Option<(Vec<FoundRow>, Decoded)> {
    let start = StackedRow { frame, row: row.clone() };
    let up = frame.up_at(0.0);
    // A mirrored row reads from the right, so the top may lie on either side of it.
    for (effort, towards_top) in [(effort, up), (effort, -up), (Effort::OnGrid, up), (Effort::OnGrid, -up)] {
        let stack = Stack { surface, effort };
        let Some(top) = stack.top_row(start.clone(), towards_top) else { continue };
        let Some((mut rows, decoded)) = stack.symbol_from(top) else { continue };
        if rows.iter().any(|other| other.frame.contains(frame.centre(), 1.0)) {
            Stack { surface, effort: Effort::Quick }.take_in_overprint(&mut rows);
            let rows = rows.into_iter().map(|StackedRow { frame, row }| FoundRow { frame, row: Some(row) });
            return Some((rows.collect(), decoded));
        }
    }
    log::debug!("the DataBar row at {} has no neighbours that meet its checksum", frame.centre());
    None
}

struct Stack<'a> {
    surface: &'a Surface<'a>,
    effort: Effort,
}

impl Stack<'_> {
    fn top_row(&self, mut current: StackedRow, towards_top: Point) -> Option<StackedRow> {
        for _ in 1..MAX_ROWS {
            if current.row.is_top() {
                break;
            }
            current = self.neighbour(&current, towards_top)?;
        }
        current.row.is_top().then_some(current)
    }

    /// Adds rows below `top` until they make a symbol.
    fn symbol_from(&self, top: StackedRow) -> Option<(Vec<StackedRow>, Decoded)> {
        let down = -top.frame.up_at(0.0);
        let mut rows = vec![top];
        loop {
            let read: Vec<&Row> = rows.iter().map(|stacked| &stacked.row).collect();
            if let Some(decoded) = Decoded::assemble(&read) {
                return Some((rows, decoded));
            }
            if rows.len() == MAX_ROWS {
                return None;
            }
            rows.push(self.neighbour(rows.last()?, down)?);
        }
    }

    /// Where an outer row goes on as a row of other data, a scanner may read either. So the scans must cross both.
    fn take_in_overprint(&self, rows: &mut [StackedRow]) {
        let [top, .., bottom] = rows else { return };
        let up = top.frame.centre() - bottom.frame.centre();
        for (outer, outwards) in [(top, up), (bottom, -up)] {
            let frame = outer.frame;
            let is_above = frame.up_at(0.0).dot(outwards) > 0.0;
            let y = if is_above { OVERPRINT_DISTANCE } else { -frame.height - OVERPRINT_DISTANCE };
            let Some(other) = self.row_at(outer, y, Style::PLAIN) else { continue };
            let gap = gap_between(&frame, &other.frame, outwards);
            // Edges that the two rows share may carry the other one into this.
            let added = gap + other.frame.height;
            if other.row.is_top() == outer.row.is_top() && gap < MAX_OVERPRINT_GAP && added > 0.0 {
                let (low, high) = if is_above { (-frame.height, added) } else { (-frame.height - added, 0.0) };
                let corners = [(0.0, low), (frame.width, low), (frame.width, high), (0.0, high)];
                outer.frame = Frame::new(corners.map(|(x, y)| frame.point(x, y)), frame.width);
                outer.frame.bend = frame.bend;
            }
        }
    }

    fn neighbour(&self, known: &StackedRow, towards: Point) -> Option<StackedRow> {
        let frame = &known.frame;
        let is_above = frame.up_at(0.0).dot(towards) > 0.0;
        let styles = if self.effort == Effort::Thorough { &Style::ALL } else { &Style::ALL[..1] };
        for &style in styles {
            for distance in DISTANCES {
                let y = if is_above { distance } else { -frame.height - distance };
                if let Some(next) = self.row_at(known, y, style)
                    && GAP.contains(&gap_between(frame, &next.frame, towards))
                {
                    return Some(next);
                }
            }
        }
        None
    }

    /// The row that a line at height `y` of the `known` row's frame crosses.
    fn row_at(&self, known: &StackedRow, y: f32, style: Style) -> Option<StackedRow> {
        let (line, module) = (Line::around(&known.frame, y), known.frame.module());
        let probe = if self.effort == Effort::OnGrid {
            Probe::on_grid(self.surface, &known.frame, y)
        } else if style == Style::PLAIN {
            Probe::explore(self.surface, line, module)
        } else {
            Probe::take(self.surface, line, module, style)
        };
        let families = [known.row.family];
        let readings = if self.effort == Effort::OnGrid {
            // On a round pack the grid is as uneven as the known row.
            let step = known.frame.right_at(y).length();
            RowReading::all_unrolled(&probe, &families, |place| known.frame.module_of_x(place / step) * step)
        } else {
            RowReading::all(&probe, &families)
        };
        let in_line = readings.into_iter().filter(|reading| lines_up(&known.frame, reading));
        let mut reading = in_line.max_by_key(|reading| reading.row.nominal.len())?;
        // The checksum vouches for a row however low it is.
        let mut frame = reading.frame_from(self.surface, 0.0)?;
        if self.effort == Effort::Thorough {
            // The line may have read only a piece of the row, so the vote takes in the known row's width too.
            let [a, b] = [0.0, known.frame.width].map(|x| frame.coordinates(known.frame.point(x, y)).0);
            let whole = frame.spanning(a.min(b).min(0.0), a.max(b).max(frame.width));
            reading = read_by_vote(self.surface, &whole, &families, None)?;
            frame = reading.frame_from(self.surface, 0.0)?;
        }
        Some(StackedRow { frame, row: reading.row })
    }
}

/// In modules.
fn gap_between(frame: &Frame, next: &Frame, towards: Point) -> f32 {
    let between_centres = (next.centre() - frame.centre()).dot(towards.unit()) / frame.module().0;
    between_centres - (frame.height + next.height) / 2.0
}

/// Whether a reading has the row's module and lies, at least in part, straight above or below it.
fn lines_up(frame: &Frame, reading: &RowReading) -> bool {
    let ratio = reading.module() / frame.module();
    let [a, b] = reading.ends().map(|end| frame.coordinates(end).0);
    let overlap = a.max(b).min(frame.width) - a.min(b).max(0.0);
    ratio.max(ratio.recip()) < MAX_MODULE_RATIO && overlap > MIN_OVERLAP
}
