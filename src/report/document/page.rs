//! The first page on a picture that has several symbols, or breaks a rule for the whole label.

use std::cmp::Reverse;

use super::conditions::{banner, checksum, head};
use super::findings::findings_table;
use super::gs1_parameters::x_dimension;
use super::{Block, Cell, Emphasis, Heading};
use crate::capture::Picture;
use crate::error::Error;
use crate::model::{Report, SymbolView, Verdict};
use crate::report::plot::Overview;
use crate::report::reasons::{limit, page_reasons, reasons_of_symbol};
use crate::report::style::{formal, lowest_grade, page_name};
use crate::wording::shortened;

/// In pixels.
const TALLEST_PHOTO: f32 = 800.0;
/// So many rows of each table leave room for the overview. If there are more, all follow on the next page.
const MAX_SYMBOLS: usize = 8;
const MAX_FINDINGS: usize = 5;
const MAX_DATA_CHARACTERS: usize = 120;

/// The first page, and another if its tables are too long for it.
pub(super) fn parts(report: &Report, picture: Option<&Picture>, heading: &Heading) -> Result<Vec<Vec<Block>>, Error> {
    let mut first = banner(report, lowest_grade(report), page_name(report));
    first.extend([head(report, None, heading), Block::facts([("Comments", Cell::plain(page_reasons(report)))])]);
    if let Some(picture) = picture {
        let caption = "The whole picture, with each symbol's number. The grade at the top is the lowest of them.";
        first.push(Block::over_photo(caption, &Overview::new(picture, report, TALLEST_PHOTO))?);
    }
    let mut findings: Vec<_> = report.findings.iter().collect();
    findings.sort_by_key(|finding| Reverse(finding.outcome));
    let mut symbols: Vec<SymbolView> = report.all_symbols().collect();
    let mut second = Vec::new();
    let mut titles = ["Rules for the whole label".to_owned(), "Symbols".to_owned()];
    if findings.len() > MAX_FINDINGS {
        second.extend(findings_table(findings.iter().copied(), None).titled(&titles[0]));
        titles[0] += &format!(": the first {MAX_FINDINGS} of {} findings", findings.len());
        findings.truncate(MAX_FINDINGS);
    }
    if symbols.len() > MAX_SYMBOLS {
        second.extend(symbol_table(report, &symbols).titled("All symbols"));
        titles[1] = format!("The worst {MAX_SYMBOLS} of {} symbols", symbols.len());
        symbols.sort_by_key(|symbol| (Reverse(report.verdict_in_place(symbol)), symbol.grade));
        symbols.truncate(MAX_SYMBOLS);
    }
    first.extend(findings_table(findings.into_iter(), None).titled(&titles[0]));
    first.extend(symbol_table(report, &symbols).titled(&titles[1]));
    first.extend(checksum(report));
    Ok([first, second].into_iter().filter(|part| !part.is_empty()).collect())
}

fn symbol_table(report: &Report, symbols: &[SymbolView]) -> Block {
    let row = |symbol: &SymbolView| {
        let verdict = report.verdict_in_place(symbol);
        let comment = match verdict {
            Verdict::Pass => limit(symbol).map(|limit| format!("Limited by {limit}.")).unwrap_or_default(),
            _ if symbol.verdict == Verdict::Pass => {
                "Well printed, but it breaks a rule for the whole label.".to_owned()
            }
            _ => reasons_of_symbol(symbol),
        };
        let data = match symbol.data {
            Some(data) => Cell::plain(shortened(data, MAX_DATA_CHARACTERS)),
            None => Cell::new("nothing decodes", Emphasis::Bad),
        };
        let kind = Cell::plain(symbol.kind());
        let x = Cell::plain(x_dimension(symbol));
        [Cell::faint(symbol.number), Cell::verdict(verdict), Cell::plain(formal(symbol)), kind, x, data.noting(comment)]
    };
    Block::table(["No.", "Verdict", "Grade", "Symbol type", "X", "Decoded text"], symbols.iter().map(row))
}
