//! A file's results in the few numbers that a controller reads.

use crate::error::Error;
use crate::log::severity;
use crate::model::{CauseCode, Check, PageVerdict, Report, Verdict};
use crate::station::store::{Entry, EntryKind};

/// A fault of the page as a whole has no cause, and is given as this plus the number of its check.
const FIRST_CHECK_NUMBER: u16 = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum VerdictCode {
    #[default]
    None,
    Pass,
    Fail,
    Inconclusive,
    NoSymbol,
    Error,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Summary {
    /// The id of the file's last result, which is how many results the record then held.
    pub count: i64,
    pub verdict: VerdictCode,
    pub grade_in_tenths: u16,
    pub cause: u16,
}

impl Summary {
    pub fn none(count: i64) -> Self {
        Self { count, ..Self::default() }
    }

    pub fn error(count: i64) -> Self {
        Self { verdict: VerdictCode::Error, ..Self::none(count) }
    }

    /// Its worst page decides. A picture that was taken for the calibration guide is no label, and never passes.
    pub fn of_file(pages: &[Entry]) -> Result<Self, Error> {
        let count = pages.last().map_or(0, |page| page.id);
        let labels = pages.iter().rev().filter(|page| page.kind == EntryKind::Label);
        let Some(worst) = labels.max_by_key(|page| severity(page.verdict, page.grade())) else {
            return Ok(Self::error(count));
        };
        let verdict = match worst.verdict {
            PageVerdict::Pass => VerdictCode::Pass,
            PageVerdict::Fail => VerdictCode::Fail,
            PageVerdict::Inconclusive => VerdictCode::Inconclusive,
            PageVerdict::NoSymbol => VerdictCode::NoSymbol,
            PageVerdict::Error => VerdictCode::Error,
        };
        let grade_in_tenths = worst.grade().map_or(0, |grade| (10.0 * grade.value()).round() as u16);
        let cause = if verdict == VerdictCode::Pass { None } else { first_cause(&worst.report()?) };
        Ok(Self { count, verdict, grade_in_tenths, cause: cause.unwrap_or(0) })
    }
}

fn first_cause(report: &Report) -> Option<u16> {
    let rejected = report.all_symbols().filter(|symbol| symbol.verdict != Verdict::Pass);
    let worst = rejected.min_by_key(|symbol| (symbol.verdict != Verdict::Fail, symbol.grade));
    match worst.and_then(|symbol| CauseCode::from_code(&symbol.causes.first()?.code)) {
        Some(cause) => number_among(CauseCode::ALL, cause),
        None => Some(FIRST_CHECK_NUMBER + number_among(Check::ALL, report.faults().next()?.check)?),
    }
}

/// Counted from 1.
fn number_among<T: PartialEq>(all: &[T], item: T) -> Option<u16> {
    all.iter().position(|other| *other == item).map(|index| index as u16 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cause_has_the_number_that_the_manual_gives_it() {
        let manual = include_str!("../../../docs/line.md").split_whitespace().collect::<Vec<_>>().join(" ");
        let of_causes = CauseCode::ALL.iter().map(|&cause| (number_among(CauseCode::ALL, cause), cause.code()));
        let of_pages =
            [Check::Gs1Data, Check::ExpectedData, Check::Picture, Check::Count, Check::Layout, Check::Unique]
                .map(|check| (number_among(Check::ALL, check).map(|number| FIRST_CHECK_NUMBER + number), check.code()));
        for (number, code) in of_causes.chain(of_pages) {
            assert!(manual.contains(&format!(" {} `{code}`", number.unwrap())), "{number:?} {code}");
        }
    }
}
