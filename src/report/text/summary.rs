//! The tally that closes a batch.

use std::fmt;

use crate::model::{Report, Verdict};
use crate::report::style::{BAD, DOUBTFUL, GOOD, paint};
use crate::wording::counted;

/// How the pages of a batch have turned out so far.
#[derive(Debug, Default)]
pub(crate) struct Summary {
    pages: usize,
    passed: usize,
    failed: usize,
    inconclusive: usize,
    /// Pages that break a rule for the whole page, whatever their symbols' verdicts.
    at_fault: usize,
    /// Pages for which such a rule could not be settled.
    in_doubt: usize,
    without_symbol: usize,
    errors: usize,
}

impl Summary {
    pub fn add(&mut self, report: &Report) {
        self.pages += 1;
        if report.error.is_some() {
            self.errors += 1;
        } else if report.symbol_count() == 0 {
            self.without_symbol += 1;
        } else {
            self.at_fault += usize::from(report.verdict_of_findings() == Verdict::Fail);
            self.in_doubt += usize::from(report.verdict_of_findings() == Verdict::Inconclusive);
        }
        for symbol in report.all_symbols() {
            match symbol.verdict {
                Verdict::Pass => self.passed += 1,
                Verdict::Inconclusive => self.inconclusive += 1,
                Verdict::Fail => self.failed += 1,
            }
        }
    }

    /// Whether there is more than one result to sum up.
    pub fn is_batch(&self) -> bool {
        self.passed + self.not_passed() > 1
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn all_pass(&self) -> bool {
        self.not_passed() == 0
    }

    fn not_passed(&self) -> usize {
        self.failed + self.inconclusive + self.at_fault + self.in_doubt + self.without_symbol + self.errors
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbols = counted(self.passed + self.failed + self.inconclusive, "symbol");
        write!(f, "{symbols} in {}", counted(self.pages, "picture"))?;
        let parts = [
            (self.passed, GOOD, format!("{} passed", self.passed)),
            (self.failed, BAD, format!("{} failed", self.failed)),
            (self.inconclusive, DOUBTFUL, format!("{} inconclusive", self.inconclusive)),
            (self.at_fault, BAD, format!("{} failed as a whole", counted(self.at_fault, "picture"))),
            (self.in_doubt, DOUBTFUL, format!("{} inconclusive as a whole", counted(self.in_doubt, "picture"))),
            (self.without_symbol, BAD, format!("{} with no symbol", counted(self.without_symbol, "picture"))),
            (self.errors, BAD, counted(self.errors, "error")),
        ];
        for (index, (_, style, text)) in parts.iter().filter(|(count, ..)| *count > 0).enumerate() {
            write!(f, "{} {}", if index == 0 { ':' } else { ',' }, paint(*style, text))?;
        }
        Ok(())
    }
}
