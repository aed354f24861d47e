//! A label must print its job's lot.

use crate::model::{Check, CheckStatus, Finding, Outcome, Report, Rule, SymbolView};

const WRONG_LOT: Rule = Rule::new("wrong-lot", Check::ExpectedData, "the job's lot");

/// A label that prints no lot is left to the expected data, and so is one that has failed those already.
pub(super) fn check(report: &Report, job_lot: &str) -> Vec<Finding> {
    let is_told = report.faults().any(|fault| fault.check == Check::ExpectedData && fault.outcome == Outcome::Fail);
    let fault = |symbol: SymbolView| {
        let printed = symbol.value_of("10").filter(|&printed| printed != job_lot)?;
        let finding = WRONG_LOT.fail(format!("The label holds the lot '{printed}', but the job's is '{job_lot}'."));
        Some(finding.measured(printed).limit(job_lot).about([symbol.number]))
    };
    let has_failed = |symbol: &SymbolView| symbol.checks.get(&Check::ExpectedData) == Some(&CheckStatus::Fail);
    report.all_symbols().filter(|symbol| !is_told && !has_failed(symbol)).filter_map(fault).collect()
}
