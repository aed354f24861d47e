//! Guards against chance reads. The finder tries every decoder from every edge of many lines, so any print yields some.

use std::ops::RangeInclusive;

use crate::fit::{extremes, median, quantile};
use crate::gs1;
use crate::symbology::{Family, Row};

/// The module is measured over stretches of so many elements: about one character.
const STRETCH: usize = 6;
/// How much it may change from one stretch to the next, as a ratio. Labels on bottles need this much.
const MAX_MODULE_STEP: f32 = 1.3;
/// How much it may vary over a DataBar row that decodes poorly.
const MAX_MODULE_RANGE: f32 = 1.15;
/// How far one character's bar gain may be from the row's, in modules. A 1 taken for a 7 is a whole module off.
const MAX_STRAY_GAIN: f32 = 0.4;
/// The standards have 2 to 3. Outside this range, blur has made two widths of other bars.
const WIDE_TO_NARROW: RangeInclusive<f32> = 1.6..=3.6;
/// Two fifths of the elements of ITF are wide and a third of Code 39's, so this quantile is a wide one.
const WIDE_QUANTILE: f32 = 0.8;
/// For a row with no check character of its own, or no quiet zones.
const MIN_DECODABILITY: f32 = 0.15;
/// A block this close on one side (in modules) does not hide a row that is free on the other and decodes this well.
const MIN_BLOCKED_MARGIN: f32 = 1.8;
const MIN_FREE_MARGIN: f32 = 6.0;
const MIN_DECODABILITY_IF_BLOCKED: f32 = 0.5;
/// Code 128 with fewer characters is met by chance inside other bars, and ITF with fewer digits in any text.
const MIN_CHARACTERS_OF_LONG_CODE_128: usize = 9;
const MIN_ITF_DIGITS: usize = 4;

/// The light beside a row.
#[derive(Clone, Copy)]
pub(super) struct Margin {
    /// In pixels.
    pub width: f32,
    /// Whether it ends at the picture's border.
    pub is_cut: bool,
}

impl Margin {
    fn is_missing(&self) -> bool {
        self.is_cut && self.width == 0.0
    }
}

/// Whether to believe that `edges`, with these margins before and after them, spell `row`.
pub(super) fn is_credible(row: &Row, edges: &[f32], margins: [Margin; 2]) -> bool {
    if row.family == Family::Itf && row.characters.len() < MIN_ITF_DIGITS {
        return false;
    }
    let modules = local_modules(row, edges);
    let is_steady = modules.array_windows().all(|&[a, b]| a.max(b) < MAX_MODULE_STEP * a.min(b));
    is_steady && has_room(row, margins, &modules) && fits_its_pattern(row, edges, &modules)
}

/// The module's width over each stretch.
fn local_modules(row: &Row, edges: &[f32]) -> Vec<f32> {
    let stretches = edges.windows(STRETCH + 1).step_by(STRETCH).zip(row.nominal.chunks_exact(STRETCH));
    stretches.map(|(edges, nominal)| (edges[STRETCH] - edges[0]) / nominal.iter().sum::<f32>()).collect()
}

/// The light that a row needs before and after it, in modules. The weaker its own checks, the more it needs. All lie
/// far under the quiet zones, so that a symbol with a poor one is still named.
fn min_margins(row: &Row) -> [f32; 2] {
    match row.family {
        Family::Code128 if row.characters.len() < MIN_CHARACTERS_OF_LONG_CODE_128 => [4.5, 4.5],
        Family::Ean13 | Family::Code128 => [1.5, 1.5],
        Family::Ean8 => [3.0, 3.0],
        Family::UpcE => [4.5, 4.5],
        Family::AddOn if row.characters.len() == 2 => [4.0, 4.0],
        Family::AddOn => [4.0, 2.5],
        Family::Code39 => [5.0, 5.0],
        Family::Itf if is_gtin_14(row) => [3.5, 3.5],
        Family::Itf => [8.0, 8.0],
        Family::Omni | Family::OmniHalf | Family::Limited | Family::Expanded => [0.0, 0.0],
    }
}

/// Whether a piece of such a row would not read as a whole one.
fn shows_that_it_is_whole(row: &Row) -> bool {
    match row.family {
        Family::AddOn => false,
        Family::Itf => is_gtin_14(row),
        _ => true,
    }
}

fn has_room(row: &Row, margins: [Margin; 2], modules: &[f32]) -> bool {
    if margins.iter().all(Margin::is_missing) {
        // A generator's output. A picture seldom cuts a longer symbol so that what is left reads to the last pixel.
        return row.family != Family::AddOn;
    }
    // The border may have cut an EAN-13 at its centre, which leaves a UPC-E.
    if row.family == Family::UpcE && margins[1].is_missing() {
        return false;
    }
    let is_whole = shows_that_it_is_whole(row);
    let end_modules = [modules[0], modules[modules.len() - 1]];
    let has =
        |end: usize, least: f32| margins[end].width >= least * end_modules[end] || is_whole && margins[end].is_cut;
    let is_clean = is_whole && row.decodability >= MIN_DECODABILITY_IF_BLOCKED;
    let is_merely_blocked = |end: usize| is_clean && has(end, MIN_BLOCKED_MARGIN) && has(1 - end, MIN_FREE_MARGIN);
    let needed = min_margins(row);
    (0..2).all(|end| has(end, needed[end]) || is_merely_blocked(end))
}

/// Whether the elements are what was read. The reference algorithms look at too little to be sure of that.
fn fits_its_pattern(row: &Row, edges: &[f32], modules: &[f32]) -> bool {
    const EAN_CHARACTER: usize = 4;
    const DATABAR_CHARACTER: usize = 8;
    let has_even_gain = |elements: usize| has_even_gain(row, edges, modules, elements);
    let is_clear = row.decodability >= MIN_DECODABILITY;
    match row.family {
        // Heavy gain turns 1 into 7 and 2 into 8, and two such digits often leave the check digit right.
        Family::Ean13 | Family::Ean8 | Family::UpcE | Family::AddOn => has_even_gain(EAN_CHARACTER),
        // Each row is read by itself, many times over, and any of those readings may meet the checksum by chance.
        Family::OmniHalf => is_clear && has_even_gain(DATABAR_CHARACTER),
        // With no quiet zones, these are tried from every edge. From a wrong one, the module wanders.
        Family::Omni | Family::Limited | Family::Expanded => {
            let (least, most) = extremes(modules);
            (is_clear || most < MAX_MODULE_RANGE * least) && has_even_gain(DATABAR_CHARACTER)
        }
        Family::Itf | Family::Code39 => {
            let wide = quantile(row.nominal.iter().copied(), WIDE_QUANTILE).unwrap_or(0.0);
            is_clear && WIDE_TO_NARROW.contains(&wide)
        }
        Family::Code128 => true,
    }
}

/// Whether every run of so many `elements` has the bar gain of the whole row.
fn has_even_gain(row: &Row, edges: &[f32], modules: &[f32], elements: usize) -> bool {
    let gain_of = |element: usize| {
        let module = modules[(element / STRETCH).min(modules.len() - 1)];
        let excess = (edges[element + 1] - edges[element]) / module - row.nominal[element];
        if row.is_dark(element) { excess } else { -excess }
    };
    let gains: Vec<f32> = (0..row.nominal.len()).map(gain_of).collect();
    let usual = median(gains.iter().copied()).unwrap_or(0.0);
    gains.windows(elements).all(|run| (run.iter().sum::<f32>() / elements as f32 - usual).abs() < MAX_STRAY_GAIN)
}

fn is_gtin_14(row: &Row) -> bool {
    let digits = row.text().into_bytes();
    digits.len() == gs1::GTIN_DIGITS && digits.split_last().is_some_and(|(&last, rest)| gs1::check_digit(rest) == last)
}
