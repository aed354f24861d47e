//! From a symbol's grade and checks to its verdict, whatever its kind.

use super::picture::falsifies_the_grade;
use crate::model::{Finding, Outcome, Verdict};
use crate::units::Grade;

/// Whatever the minimum grade, a symbol whose data cannot be read is no good.
pub(crate) fn verdict(grade: Grade, min_grade: Grade, is_read: bool, findings: &[Finding]) -> Verdict {
    let is_grade_of_the_print = !findings.iter().any(falsifies_the_grade);
    if !is_read || (is_grade_of_the_print && grade < min_grade) {
        return Verdict::Fail;
    }
    match findings.iter().map(|finding| finding.outcome).max() {
        Some(Outcome::Fail) => Verdict::Fail,
        Some(Outcome::NotMeasurable) => Verdict::Inconclusive,
        _ => Verdict::Pass,
    }
}
