//! The one place that judges a symbol, whatever its kind, and says where the options depart from the table.

use std::collections::BTreeMap;

use super::{Page, Settings};
use crate::check::{self, Legibility, deviation};
use crate::grade::formal_grade;
use crate::model::{Aperture, Cause, Check, CheckStatus, Finding, Reason, Report, Verdict};
use crate::units::{Grade, Millimetres, Pixels};

/// What grading and checking have found.
pub(super) struct Case {
    pub grade: Grade,
    pub aperture: Aperture,
    pub x: Pixels,
    pub legibility: Legibility,
    pub findings: Vec<Finding>,
    /// An advert is not held to the table's minimum grade.
    pub is_exempt: bool,
}

/// The fields that symbols of every kind have under these names.
pub(super) struct Judgement {
    pub verdict: Verdict,
    pub min_grade: Option<Grade>,
    pub reasons: Vec<Reason>,
    pub formal_grade: String,
    pub checks: BTreeMap<Check, CheckStatus>,
    pub findings: Vec<Finding>,
}

impl Case {
    pub fn judge(self, page: &Page, settings: &Settings) -> Judgement {
        let Self { grade, aperture, x, legibility, mut findings, is_exempt } = self;
        if settings.typed_x().is_some() {
            deviation::mark_x_as_typed(&mut findings);
        }
        let calibrated = settings.calibrated_dpi().map(|dpi| Millimetres::INCH * (x.0 / dpi));
        if let Some((in_use, calibrated)) = page.x_in_millimetres(x, settings).zip(calibrated) {
            deviation::doubt_sizes(&mut findings, in_use, calibrated);
        }
        let own_min_grade = settings.min_grade.unwrap_or(Report::DEFAULT_MIN_GRADE);
        let min_grade = if is_exempt { own_min_grade } else { settings.least_grade() };
        let (verdict, reasons) = check::verdict(grade, min_grade, legibility, &findings);
        let (formal_grade, checks) = (formal_grade(grade, aperture), Finding::sum_up(&findings));
        Judgement { verdict, min_grade: Some(min_grade), reasons, formal_grade, checks, findings }
    }
}

/// Judges a page's symbol again, with findings that needed all its symbols. Their cause comes first if it alone fails.
pub(super) fn again(report: &mut Report, index: usize, more: Vec<Finding>, cause: Option<Cause>) {
    let Some(symbol) = report.all_symbols().nth(index) else { return };
    let all: Vec<Finding> = symbol.findings.iter().cloned().chain(more).collect();
    let legibility = Legibility::of(symbol.data.is_some(), symbol.has_unread_two_d());
    let (verdict, reasons) = check::verdict(symbol.grade, symbol.min_grade, legibility, &all);
    let mut causes = symbol.causes.to_vec();
    let rank = if symbol.verdict == Verdict::Fail { causes.len() } else { 0 };
    causes.splice(rank..rank, cause);
    let judged = (verdict, reasons, Finding::sum_up(&all), all, causes);
    match index.checked_sub(report.symbols.len()) {
        None => {
            let symbol = &mut report.symbols[index];
            (symbol.verdict, symbol.reasons, symbol.checks, symbol.findings, symbol.causes) = judged;
        }
        Some(index) => {
            let symbol = &mut report.symbols_2d[index];
            (symbol.verdict, symbol.reasons, symbol.checks, symbol.findings, symbol.causes) = judged;
        }
    }
}

/// `table_apertures` are those that the page's symbols would have had without a typed one.
pub(super) fn deviations(
    report: &Report,
    page: &Page,
    table_apertures: &[Aperture],
    settings: &Settings,
) -> Vec<Finding> {
    let by_table = table_apertures.iter().filter_map(|aperture| aperture.mm);
    let notes = [
        (settings.linear_only && !report.symbols.is_empty()).then(deviation::linear_only),
        settings.aperture.and_then(|typed| deviation::aperture(typed, by_table)),
        settings.min_grade.and_then(|typed| deviation::minimum(typed, settings.application)),
        settings.typed_x().map(deviation::typed_x),
        settings.dpi.and_then(|typed| deviation::typed_dpi(typed, settings.calibrated_dpi().or(page.file_dpi))),
    ];
    notes.into_iter().flatten().filter(|_| report.symbol_count() > 0).collect()
}
