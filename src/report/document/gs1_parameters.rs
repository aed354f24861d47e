//! The table of GS1's verification report that sets what is required beside what was measured.

use super::{Block, Cell, Emphasis};
use crate::check::structure::GS1_128_WIDTH;
use crate::model::Check::*;
use crate::model::{AnySymbology, Check, CheckStatus, Component, Finding, Outcome, Report, SymbolView};
use crate::units::Modules;

pub(super) const NONE: &str = "–";

pub(super) fn gs1_parameters(report: &Report, symbol: &SymbolView) -> Block {
    let structure = [Linkage, Combination, RowHeight, Separator, Structure];
    let mut rows = vec![
        ruled("Symbol structure", "as the symbology defines", symbol, &structure),
        sized("X dimension", worst(symbol, XDimension), x_dimension(symbol)),
    ];
    rows.extend(if symbol.bars().is_some() { sizes_of_bars(symbol) } else { sizes_of_2d_symbol(symbol) });
    rows.push(ruled("Data syntax", "GS1 General Specifications", symbol, &[Gs1Data]));
    let further = [
        ruled(
            "2D alignment",
            "ISO/IEC 24723 12.2, 12.3",
            symbol,
            &[HorizontalAlignment, VerticalAlignment, Orientation],
        ),
        ruled("Symbology", "permitted by the table", symbol, &[Symbology]),
        ruled("Expected data", "as given", symbol, &[ExpectedData]),
    ];
    rows.extend(further.into_iter().filter(|[.., result]| result.emphasis != Emphasis::Faint));
    // A page of several symbols has a page of its own for these.
    let of_page =
        report.findings.iter().filter(|finding| report.symbol_count() == 1 && finding.outcome == Outcome::Pass);
    rows.extend(of_page.map(|finding| sized(&finding.check.to_string(), Some(finding), "conforms".to_owned())));
    Block::table(["Parameter", "Required", "Measured", "Result"], rows)
}

pub(super) fn x_dimension(symbol: &SymbolView) -> String {
    symbol.x_in_words().unwrap_or_else(|| format!("{} (no scale)", symbol.x_pixels))
}

fn length(symbol: &SymbolView, modules: Modules) -> String {
    symbol.x_mm.map_or_else(|| format!("{modules:.1}"), |x| format!("{:.2} ({modules:.1})", x * modules.0))
}

/// The first of a check's weightiest findings.
fn worst<'a>(symbol: &SymbolView<'a>, check: Check) -> Option<&'a Finding> {
    let decisive = symbol.findings.iter().filter(|finding| finding.check == check && finding.outcome != Outcome::Note);
    decisive.rev().max_by_key(|finding| finding.outcome)
}

fn sizes_of_bars(symbol: &SymbolView) -> Vec<[Cell; 4]> {
    let [width, height] = symbol.size();
    let width_rule = symbol.findings.iter().find(|finding| finding.is(GS1_128_WIDTH));
    vec![
        sized("Bar height", worst(symbol, BarHeight), length(symbol, height)),
        quiet_zone(symbol, "left"),
        quiet_zone(symbol, "right"),
        sized("Symbol width", width_rule, length(symbol, width)),
    ]
}

fn sizes_of_2d_symbol(symbol: &SymbolView) -> Vec<[Cell; 4]> {
    let [width, height] = symbol.size().map(|side| length(symbol, side));
    let mut rows = vec![sized("Symbol size", None, format!("{width} × {height}"))];
    rows.extend(worst(symbol, QuietZones).map(|finding| sized("Quiet zone", Some(finding), NONE.to_owned())));
    rows
}

fn quiet_zone(symbol: &SymbolView, side: &str) -> [Cell; 4] {
    let (name, place) = (format!("Quiet zone, {side}"), format!("{}, {side}", Component::Linear));
    let is_here = |finding: &&Finding| finding.check == QuietZones && finding.place.as_ref() == Some(&place);
    let finding = symbol.findings.iter().find(is_here);
    let needs_none = matches!(symbol.symbology, Some(AnySymbology::Linear(symbology)) if symbology.is_databar());
    if finding.is_none() && needs_none {
        return [Cell::plain(name), Cell::plain("none"), Cell::plain(NONE), Cell::faint("not applicable")];
    }
    sized(&name, finding, NONE.to_owned())
}

/// The row of something that has a size, whether or not a rule was applied to it.
fn sized(name: &str, finding: Option<&Finding>, size: String) -> [Cell; 4] {
    let required = finding.and_then(|finding| finding.limit.as_ref()).map_or(Cell::faint(NONE), Cell::plain);
    let measured = finding.and_then(|finding| finding.measured.clone()).unwrap_or(size);
    let result = finding.map_or(Cell::faint("not tested"), |finding| Cell::outcome(finding.outcome));
    [Cell::plain(name), required, Cell::plain(measured), result]
}

/// The row that sums up some checks.
fn ruled(name: &str, required: &str, symbol: &SymbolView, checks: &[Check]) -> [Cell; 4] {
    let status = |check: &Check| symbol.checks.get(check).copied().unwrap_or(CheckStatus::NotApplicable);
    let worst = checks.iter().map(status).max();
    let culprits = || {
        let names: Vec<_> = checks.iter().filter(|check| Some(status(check)) == worst).map(Check::to_string).collect();
        format!("see findings: {}", names.join(", "))
    };
    let (measured, result) = match worst {
        Some(CheckStatus::Fail) => (culprits(), Cell::outcome(Outcome::Fail)),
        Some(CheckStatus::NotMeasurable) => (culprits(), Cell::outcome(Outcome::NotMeasurable)),
        Some(CheckStatus::Pass) => ("conforms".to_owned(), Cell::outcome(Outcome::Pass)),
        _ if symbol.data.is_none() => (NONE.to_owned(), Cell::faint("not tested")),
        _ => ("no rule applies".to_owned(), Cell::faint("not tested")),
    };
    [Cell::plain(name), Cell::plain(required), Cell::plain(measured), result]
}
