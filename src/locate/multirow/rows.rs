//! Reads the rows of a multi-row symbol leniently, fitting its frame to what was read as it goes.

use super::blank_lines;
use super::print::Print;
use super::refit::{self, KnownModules, Offset};
use super::row_boundaries;
use super::two_d::FoundTwoD;
use crate::geometry::Frame;
use crate::locate::probe::Style;
use crate::symbology::multirow::{CodewordVotes, Format, Hit, Kind, Slot};
use crate::symbology::pdf417::{Corrected, Rap};

/// In modules: how far a line through a row reaches beyond the frame.
const LINE_MARGIN: f32 = 2.0;
/// Each fit lets the next reading reach further from the row patterns. So many suffice for the widest symbol.
const MAX_FITS: usize = 6;
/// Where in its row each line lies, in the order in which they are tried.
const MIDDLE: f32 = 0.5;
const DEPTHS: [f32; 5] = [MIDDLE, 0.35, 0.65, 0.15, 0.85];
/// With less than this share read in every style, another line through the rows will not help.
const MIN_SHARE_TO_GO_ON: f32 = 1.0 / 3.0;

pub(super) struct Reading {
    pub found: FoundTwoD,
    /// How many codewords plain lines through the middle of the rows read, each in the cluster of its row.
    pub codewords_read: usize,
}

impl Reading {
    pub fn share_read(&self) -> f32 {
        self.codewords_read as f32 / (self.found.format.rows * self.found.format.columns) as f32
    }
}

/// `max_shift` is how far, in modules, the sides of `rough` may be from the truth.
pub(super) fn read(print: Print, format: &Format, rough: Frame, max_shift: f32) -> Reading {
    let mut reader = RowReader {
        print,
        found: FoundTwoD::new(format.clone(), rough, print.channel, print.polarity),
        votes: CodewordVotes::new(format),
        modules: vec![vec![None; format.width() as usize]; format.rows],
    };
    let codewords_read = reader.read_and_fit(max_shift);
    let corrected = reader.votes.correct().or_else(|| reader.read_every_way());
    let mut found = reader.found;
    if let Some(corrected) = &corrected {
        row_boundaries::measure(print, &mut found, &corrected.codewords);
        let is_flawless = codewords_read == corrected.codewords.len();
        found.has_rows_out_of_order = !is_flawless && has_rows_out_of_order(print, &found, &corrected.codewords);
        found.has_surplus_left_patterns = has_surplus_left_patterns(print, &found);
    }
    found.blank_lines = blank_lines::find(print, &found.frame);
    found.corrected = corrected;
    Reading { found, codewords_read }
}

struct RowReader<'a> {
    print: Print<'a>,
    found: FoundTwoD,
    votes: CodewordVotes<'a>,
    modules: KnownModules,
}

/// What one line through each row read.
#[derive(Default)]
struct Pass {
    codewords: usize,
    edges: Vec<Offset>,
}

impl RowReader<'_> {
    /// Reads and fits in turn for as long as that reads more. Gives the most codewords that were read.
    fn read_and_fit(&mut self, max_shift: f32) -> usize {
        let all = self.found.format.rows * self.found.format.columns;
        let mut most_read = None;
        for _ in 0..MAX_FITS {
            let pass = self.read_rows(Style::PLAIN, MIDDLE);
            if Some(pass.codewords) <= most_read {
                break;
            }
            most_read = Some(pass.codewords);
            refit::sides(&mut self.found, &pass.edges, max_shift);
            // A boundary that lies near the end of its search is found short, so it takes two fits.
            refit::top_and_bottom(self.print, &mut self.found, &self.modules);
            refit::top_and_bottom(self.print, &mut self.found, &self.modules);
            if pass.codewords == all {
                break;
            }
        }
        most_read.unwrap_or(0)
    }

    fn read_every_way(&mut self) -> Option<Corrected> {
        for depth in DEPTHS {
            for style in Style::ALL {
                self.read_rows(style, depth);
                if let Some(corrected) = self.votes.correct() {
                    return Some(corrected);
                }
            }
            if self.votes.share_decided() < MIN_SHARE_TO_GO_ON {
                break;
            }
        }
        None
    }

    fn read_rows(&mut self, style: Style, depth: f32) -> Pass {
        let (format, frame) = (self.votes.format(), self.found.frame);
        let mut pass = Pass::default();
        for row in 0..format.rows {
            let y = self.found.y_in_row(row, depth);
            let line = self.print.edges(&frame, y, -LINE_MARGIN..frame.width + LINE_MARGIN, style);
            for (slot, hit) in line.straightened(&frame).for_reading().read(&format.slots, |module| module) {
                let Some(hit) = hit else { continue };
                let is_of_this_row = match slot.kind {
                    Kind::Data(column) => self.vote(row, column, &hit),
                    kind => format.fixed_value(kind, row) == Some(hit.value),
                };
                if is_of_this_row {
                    pass.codewords += usize::from(matches!(slot.kind, Kind::Data(_)));
                    self.record(row, y, (&slot, &hit), &line.places, &mut pass.edges);
                }
            }
        }
        pass
    }

    /// Counts a codeword for the row that its cluster names, and tells whether that is the row that was aimed at.
    fn vote(&mut self, aimed_at: usize, column: usize, hit: &Hit) -> bool {
        let Some(row) = self.votes.format().row_of_cluster(hit.cluster, aimed_at) else { return false };
        self.votes.vote(row, column, hit.value);
        row == aimed_at
    }

    /// Notes the modules of a pattern that was read, and how far its inner edges lie from the frame's grid.
    fn record(&mut self, row: usize, y: f32, (slot, hit): (&Slot, &Hit), places: &[f32], edges: &mut Vec<Offset>) {
        let frame = &self.found.frame;
        let inner_edges = &places[hit.inner_edges.clone()];
        let mut end = slot.start as usize;
        for (element, width) in self.found.format.pattern(slot.kind, row, hit.value).into_iter().enumerate() {
            let is_bar = element % 2 == 0;
            self.modules[row][end..][..width.into()].fill(Some(is_bar));
            end += usize::from(width);
            if let Some(place) = inner_edges.get(element) {
                let due = frame.x_of_module(end as f32);
                let spread = if is_bar { 0.5 } else { -0.5 };
                edges.push(Offset { across: due / frame.width, down: -y / frame.height, spread, offset: place - due });
            }
        }
    }
}

/// Whether most rows of a format that starts with a codeword have a row address pattern before it all the same.
fn has_surplus_left_patterns(print: Print, found: &FoundTwoD) -> bool {
    if found.format.slots[0].kind.is_row_pattern() {
        return false;
    }
    let kind = Kind::Address(Rap::Side, 0);
    let slot = Slot { kind, start: -f32::from(kind.modules()) };
    let has_pattern = |row: &usize| {
        let span = slot.start - LINE_MARGIN..LINE_MARGIN;
        let line = print.edges(&found.frame, found.y_in_row(*row, MIDDLE), span, Style::PLAIN);
        line.for_reading().read(&[slot], |module| module).all(|(_, hit)| hit.is_some())
    };
    2 * (0..found.format.rows).filter(has_pattern).count() > found.format.rows
}

/// Whether a row is printed above one that it should follow. Error correction does not notice: a codeword's cluster
/// puts it in its own row.
fn has_rows_out_of_order(print: Print, found: &FoundTwoD, codewords: &[u16]) -> bool {
    let FoundTwoD { format, frame, .. } = found;
    let row_printed_at = |place: usize| {
        let span = -LINE_MARGIN..frame.width + LINE_MARGIN;
        let line = print.edges(frame, found.y_in_row(place, MIDDLE), span, Style::PLAIN);
        let hits: Vec<_> = line.for_reading().read(&format.slots, |module| frame.x_of_module(module)).collect();
        let is_printed_here = |&row: &usize| {
            hits.iter().all(|(slot, hit)| {
                let due = match slot.kind {
                    Kind::Data(column) => Some(codewords[row * format.columns + column]),
                    kind => format.fixed_value(kind, row),
                };
                let is_in_cluster = |hit: &Hit| slot.kind.is_row_pattern() || hit.cluster == format.cluster(row);
                hit.as_ref().is_some_and(|hit| Some(hit.value) == due && is_in_cluster(hit))
            })
        };
        (0..format.rows).find(is_printed_here)
    };
    !(0..format.rows).filter_map(row_printed_at).is_sorted()
}
