//! From a symbol's grade and checks to its verdict and the reasons for it, whatever its kind.

use super::picture::falsifies_the_grade;
use super::range::GUARD_BAND;
use crate::model::{Finding, Outcome, Reason, Report, Verdict};
use crate::units::Grade;

/// How much of a symbol's data was read.
#[derive(Clone, Copy)]
pub(crate) enum Legibility {
    Whole,
    WithoutTwoD,
    Unread,
}

impl Legibility {
    pub fn of(has_data: bool, has_unread_two_d: bool) -> Self {
        match (has_data, has_unread_two_d) {
            (false, _) => Self::Unread,
            (true, true) => Self::WithoutTwoD,
            (true, false) => Self::Whole,
        }
    }
}

/// Whatever the minimum grade, a symbol whose data cannot be read is no good.
pub(crate) fn verdict(
    grade: Grade,
    min_grade: Grade,
    legibility: Legibility,
    findings: &[Finding],
) -> (Verdict, Vec<Reason>) {
    let reason = |code: &str, message: &str| Reason { code: code.to_owned(), message: message.to_owned() };
    let with = |outcome: Outcome| {
        findings
            .iter()
            .filter(move |finding| finding.outcome == outcome)
            .map(|finding| reason(&finding.code, &finding.message))
    };
    let is_in_doubt = findings.iter().any(|finding| falsifies_the_grade(finding) || finding.is(GUARD_BAND));
    let is_too_low = grade < min_grade && !is_in_doubt;
    let of_print = match legibility {
        Legibility::Unread => Some(reason(Reason::UNREAD, "The symbol does not decode.")),
        Legibility::WithoutTwoD => Some(reason(Reason::UNREAD, "The 2D component does not decode.")),
        Legibility::Whole => is_too_low
            .then(|| reason(Reason::GRADE, &format!("The grade of {grade} is under the minimum of {min_grade}."))),
    };
    let failures: Vec<Reason> = of_print.into_iter().chain(with(Outcome::Fail)).collect();
    if !failures.is_empty() {
        return (Verdict::Fail, failures);
    }
    let doubts: Vec<Reason> = with(Outcome::NotMeasurable).collect();
    (if doubts.is_empty() { Verdict::Pass } else { Verdict::Inconclusive }, doubts)
}

/// Older versions stored no reasons. The verdicts stay as they were stored.
pub(crate) fn add_missing_reasons(report: &mut Report) {
    let reasons: Vec<Vec<Reason>> = report
        .all_symbols()
        .map(|symbol| {
            if symbol.verdict == Verdict::Pass || !symbol.reasons.is_empty() {
                return symbol.reasons.to_vec();
            }
            let legibility = Legibility::of(symbol.data.is_some(), symbol.has_unread_two_d());
            verdict(symbol.grade, symbol.min_grade, legibility, symbol.findings).1
        })
        .collect();
    let places = report.symbols.iter_mut().map(|symbol| &mut symbol.reasons);
    places
        .chain(report.symbols_2d.iter_mut().map(|symbol| &mut symbol.reasons))
        .zip(reasons)
        .for_each(|(place, reasons)| *place = reasons);
}
