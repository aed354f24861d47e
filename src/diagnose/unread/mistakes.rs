//! The common mistakes of artwork, label software and picture taking that leave well printed bars unreadable.

use super::reread::{DATABAR, MAX_WIDTH_ERROR, WITH_QUIET_ZONES, Widths};
use crate::check::framing::may_go_on;
use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::RowElements;
use crate::diagnose::weights::{self, WeightedCause};
use crate::geometry::Frame;
use crate::model::CauseCode;
use crate::symbology::{CheckValue, Decoded, Family, MIN_EXPANDED_ROW_CHARACTERS, Row, quiet_zones};
use crate::wording::{counted, printable};

/// The outer bars of Code 128 are two modules wide, and those of the other symbologies with quiet zones one.
const OUTER_BAR_WIDTHS: [f32; 2] = [1.0, 2.0];
/// Where a row that the finder missed is looked for: in modules from the end of a found one, past the separator.
const NEXT_ROW: [f32; 2] = [4.0, 10.0];

/// The mistake that keeps the symbol from decoding, if it is one of these.
pub(super) fn of_symbol(graded: &GradedSymbol) -> Option<WeightedCause> {
    let rows: Vec<Widths> = graded.found.rows.iter().map(|row| Widths::across(graded.surface(), &row.frame)).collect();
    let as_printed = Reading::of(longest_rows(&rows));
    if as_printed.as_ref().is_some_and(Reading::is_valid) {
        return short_last_row(graded, &rows);
    }
    // Inverted DataBar reads backwards as DataBar with a wrong checksum, so inversion is tried first.
    light_on_dark(&rows)
        .or_else(|| wrong_check_value(as_printed.as_ref()?))
        .or_else(|| upc_e_of_system_1(&rows[0]))
        .or_else(|| dark_ground(graded, &rows[0]))
        .or_else(|| short_last_row(graded, &rows))
        .or_else(|| cut_off(graded, &rows[0]))
        .or_else(|| missing_row(&rows))
}

/// A whole symbol, whatever its check character says.
struct Reading {
    decoded: Decoded,
    check: Option<CheckValue>,
}

impl Reading {
    /// Which way up unread rows lie is unknown, so both orders are tried.
    fn of(rows: Vec<Row>) -> Option<Self> {
        let in_order =
            |rows: Vec<&Row>| Some(Self { decoded: Decoded::assemble_unchecked(&rows)?, check: CheckValue::of(&rows) });
        in_order(rows.iter().collect()).or_else(|| in_order(rows.iter().rev().collect()))
    }

    fn is_valid(&self) -> bool {
        self.check.is_none_or(CheckValue::holds)
    }
}

/// Such as `EAN-13 '9521234543213'`.
fn in_words(decoded: &Decoded) -> String {
    format!("{} '{}'", decoded.symbology, printable(&decoded.content.display()))
}

fn longest_rows(rows: &[Widths]) -> Vec<Row> {
    let families = [WITH_QUIET_ZONES.as_slice(), &DATABAR].concat();
    rows.iter().filter_map(|row| row.longest_row(&families)).collect()
}

fn certain(code: CauseCode, evidence: String, remedy: impl Into<String>) -> WeightedCause {
    WeightedCause::new(code, weights::WRONGLY_ENCODED, evidence, remedy)
}

fn light_on_dark(rows: &[Widths]) -> Option<WeightedCause> {
    let inverted: Vec<Widths> = rows.iter().map(Widths::inverted).collect();
    let reading = Reading::of(longest_rows(&inverted)).filter(Reading::is_valid)?;
    Some(certain(
        CauseCode::LightOnDark,
        format!(
            "The bars are light on a dark ground. With the colours exchanged they read as {}.",
            in_words(&reading.decoded)
        ),
        "Print dark bars on a light ground. On dark or clear stock, print the spaces and the quiet zones in white \
         instead of the bars.",
    ))
}

fn wrong_check_value(reading: &Reading) -> Option<WeightedCause> {
    let CheckValue { printed, computed } = reading.check.filter(|check| !check.holds())?;
    let symbol = in_words(&reading.decoded);
    Some(if reading.decoded.symbology.is_ean_upc() {
        certain(
            CauseCode::Encoding,
            format!("The bars read as {symbol}, but the check digit is {printed} and should be {computed}."),
            format!(
                "Check the number. If its other digits are right, end it with {computed}, or let the label software \
                 work out the check digit."
            ),
        )
    } else {
        certain(
            CauseCode::Encoding,
            format!("The bars read as {symbol}, but the check character is {printed} and should be {computed}."),
            "Let the label software or the printer work out the check character; a bar code font does not add it.",
        )
    })
}

fn upc_e_of_system_1(row: &Widths) -> Option<WeightedCause> {
    let row = row.longest_by(|widths, is_dark| Row::upc_e_of_system_1(widths).filter(|_| is_dark))?;
    Some(certain(
        CauseCode::Encoding,
        format!("The bars read as UPC-E '{}', with number system 1. GS1 permits only 0.", row.text()),
        "Only a GTIN that starts with 0 can be shortened to UPC-E. Print this one as UPC-A.",
    ))
}

/// Without a light margin, the outer bars are one with the ground.
fn dark_ground(graded: &GradedSymbol, row: &Widths) -> Option<WeightedCause> {
    let read_with = |bar_width: f32| {
        let row = row.without_dark_ground(bar_width)?.longest_row(&WITH_QUIET_ZONES)?;
        Decoded::assemble(&[&row])
    };
    let decoded = OUTER_BAR_WIDTHS.into_iter().find_map(read_with)?;
    // The picture's border is continued outwards, so a bar that touches it looks like a dark ground too.
    if is_at_border(graded) {
        return None;
    }
    let [left, right] = quiet_zones::limits(decoded.symbology).map(|zone| zone.map_or(0.0, |zone| zone.designed.0));
    Some(certain(
        CauseCode::QuietZone,
        format!(
            "A dark ground touches an outer bar, so there is no quiet zone. The bars would read as {}.",
            in_words(&decoded)
        ),
        format!(
            "Extend the light panel past the bars: by {} on the left and {} on the right.",
            graded.length(left),
            graded.length(right)
        ),
    ))
}

fn short_last_row(graded: &GradedSymbol, rows: &[Widths]) -> Option<WeightedCause> {
    let read = |widths: Widths| widths.of_any_span().longest_row(&[Family::Expanded]);
    let found: Vec<Row> = rows.iter().cloned().filter_map(read).collect();
    let is_short = |row: &Row| row.character_count() < MIN_EXPANDED_ROW_CHARACTERS;
    let full_rows: Vec<Row> = found.into_iter().filter(|row| !is_short(row)).collect();
    if full_rows.is_empty() {
        return None;
    }

    // So short a row may have too few bars for the finder, and then lies at either end of the rows that it found.
    let [near, far] = NEXT_ROW;
    let (first, last) = (graded.found.frame(), &graded.found.rows[rows.len() - 1].frame);
    let places: [Frame; 4] =
        [*first, *last, first.between(near, far), last.between(-last.height - far, -last.height - near)];
    let short_row = places.iter().filter_map(|frame| read(Widths::across(graded.surface(), frame))).find(is_short)?;

    let with_short_row = |mut rows: Vec<Row>| {
        rows.push(short_row.clone());
        Reading::of(rows).filter(Reading::is_valid)
    };
    let upside_down = full_rows.iter().rev().cloned().collect();
    let reading = with_short_row(full_rows).or_else(|| with_short_row(upside_down))?;
    Some(certain(
        CauseCode::Encoding,
        format!(
            "The last row holds one symbol character, and must hold at least {MIN_EXPANDED_ROW_CHARACTERS} (ISO/IEC \
             24724 7.2.8). The rows would read as {}.",
            in_words(&reading.decoded)
        ),
        "Choose another number of segments a row, or update the label software, which should pad the last row.",
    ))
}

/// Every row that is there reads as one of a stacked DataBar symbol, but together they make none.
fn missing_row(rows: &[Widths]) -> Option<WeightedCause> {
    let read = longest_rows(rows);
    let all_are_stacked_rows = read.len() == rows.len() && read.iter().all(|row| row.family.stacks());
    all_are_stacked_rows.then(|| {
        certain(
            CauseCode::Encoding,
            format!(
                "The bars read as {} of a stacked GS1 DataBar symbol, but a row is missing or out of order.",
                counted(read.len(), "row")
            ),
            "Check that the whole symbol lies on the label, within the print area and in the picture. If it does, make \
             the symbol again as one object.",
        )
    })
}

fn is_at_border(graded: &GradedSymbol) -> bool {
    may_go_on(graded.surface(), graded.found)
}

/// Bars whose side runs off the picture. Those that only lose their top or bottom still decode.
fn cut_off(graded: &GradedSymbol, row: &Widths) -> Option<WeightedCause> {
    if !is_at_border(graded) {
        return None;
    }
    // Poor print in a tight picture has causes of its own. The outer bars may be cut, and so are left out.
    let rows = RowElements::of_every_row(graded.surface(), graded.found);
    let mut inner_elements = rows.iter().flat_map(|row| &row.elements[1..row.elements.len() - 1]);
    if rows.is_empty() || inner_elements.any(|element| element.excess.abs() > MAX_WIDTH_ERROR) {
        return None;
    }
    let beginning = row.beginning().map(|decoded| format!(" They begin as {}.", in_words(&decoded)));
    Some(certain(
        CauseCode::CutOff,
        format!("The bars run off the picture, so the symbol's end is missing.{}", beginning.unwrap_or_default()),
        "Take the picture again with room around the symbol. If the label itself ends there, move the symbol or make \
         it narrower.",
    ))
}
