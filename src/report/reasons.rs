//! A symbol's or a page's verdict, explained in a sentence or a few.

use crate::check::deviation::DEVIATION;
use crate::check::picture::notes::{EXPOSURE, OTHER_TONE};
use crate::model::{Finding, Limit, PageVerdict, Reason, Report, SymbolView, Verdict};
use crate::report::style::NO_SYMBOL;
use crate::wording::counted;

/// Beyond about this many, reasons are only counted.
const MAX_REASONS: usize = 3;

/// Why the symbol does not pass; if it does, what holds its grade down.
pub(super) fn reasons(report: &Report, symbol: &SymbolView) -> String {
    let reasons = match symbol.verdict == Verdict::Pass && !report.passes() {
        true => format!("This symbol is sound by itself, but its label does not pass. {}", faults_of_page(report)),
        false => reasons_of_symbol(symbol),
    };
    with_caution(report, reasons)
}

/// The options that depart from the table or the calibration. They stand beside every verdict.
pub(super) fn deviations(report: &Report) -> Option<String> {
    let notes: Vec<&str> = report.notes.iter().filter(|note| note.is(DEVIATION)).map(|note| &*note.message).collect();
    (!notes.is_empty()).then(|| notes.join(" "))
}

/// The note that the verdict depends on a tone or an exposure which is not known. It stands beside every verdict.
pub(super) fn caution(report: &Report) -> Option<&Finding> {
    report.notes.iter().find(|note| note.is(OTHER_TONE) || note.is(EXPOSURE))
}

pub(super) fn with_caution(report: &Report, reasons: String) -> String {
    match caution(report) {
        Some(caution) => format!("{reasons} {}", caution.message).trim_start().to_owned(),
        None => reasons,
    }
}

pub(super) fn reasons_of_symbol(symbol: &SymbolView) -> String {
    let limited = limit(symbol).map(|limit| format!("; it is limited by {limit}")).unwrap_or_default();
    if symbol.verdict == Verdict::Pass {
        return format!("No check fails, and the grade meets the minimum of {}{limited}.", symbol.min_grade);
    }
    let mut reasons = Vec::new();
    for Reason { code, message } in symbol.reasons {
        let sentence = if code == Reason::GRADE {
            format!("{}{limited}.", message.trim_end_matches('.'))
        } else {
            message.clone()
        };
        if !reasons.contains(&sentence) {
            reasons.push(sentence);
        }
    }
    if reasons.len() > MAX_REASONS + 1 {
        let more = reasons.drain(MAX_REASONS..).count();
        reasons.push(format!("The findings list {more} more."));
    }
    reasons.join(" ")
}

/// Why a page does not pass, or that it does.
pub(super) fn page_reasons(report: &Report) -> String {
    with_caution(report, faults_of_page(report))
}

fn faults_of_page(report: &Report) -> String {
    if let Some(error) = &report.error {
        return error.strip_prefix(&format!("{}: ", report.file)).unwrap_or(error).to_owned();
    }
    let mut sentences: Vec<String> = report.faults_in_brief().into_iter().collect();
    let count = report.symbol_count();
    if report.verdict() == PageVerdict::NoSymbol {
        sentences.insert(0, NO_SYMBOL.to_owned());
    }
    if count == 0 {
        sentences.extend(report.notes.iter().map(|note| note.message.clone()));
    } else if count == 1 {
        let not_passing = report.all_symbols().filter(|symbol| symbol.verdict != Verdict::Pass);
        sentences.extend(not_passing.map(|symbol| reasons_of_symbol(&symbol)));
    } else {
        sentences.extend(symbols_that(report, Verdict::Fail, ["fails", "fail"]));
        sentences.extend(symbols_that(report, Verdict::Inconclusive, ["is inconclusive", "are inconclusive"]));
    }
    if sentences.is_empty() {
        sentences.push(format!("{} found; no check fails.", counted(count, "symbol")));
    }
    sentences.join(" ")
}

/// `Of 40 symbols, numbers 2, 7 fail.`
fn symbols_that(report: &Report, verdict: Verdict, [singular, plural]: [&str; 2]) -> Option<String> {
    const MAX_NUMBERS: usize = 12;
    let alike = report.all_symbols().filter(|symbol| symbol.verdict == verdict);
    let numbers: Vec<String> = alike.map(|symbol| symbol.number.to_string()).collect();
    let count = report.symbol_count();
    match numbers.len() {
        0 => None,
        1 => Some(format!("Symbol {} of {count} {singular}.", numbers[0])),
        2..=MAX_NUMBERS => Some(format!("Of {count} symbols, numbers {} {plural}.", numbers.join(", "))),
        many => Some(format!("Of {count} symbols, {many} {plural}.")),
    }
}

/// What holds the grade under 4.0, in words that can stand inside a sentence.
pub(super) fn limit(symbol: &SymbolView) -> Option<String> {
    Some(match symbol.limited_by? {
        Limit::Check { check } => format!("the failed {} check", check.to_string().to_lowercase()),
        Limit::Parameter { parameter, .. } if symbol.cc().is_none() => parameter.to_string().to_lowercase(),
        Limit::Parameter { component, parameter } => {
            format!("the {component}'s {}", parameter.to_string().to_lowercase())
        }
    })
}
