//! The tally that closes a batch.

use std::fmt;

use crate::log::{Counts, LabelRecord};
use crate::model::{PageVerdict, Report};
use crate::report::style::{of_verdict, paint};
use crate::wording::counted;

/// How the labels of a batch have turned out so far.
#[derive(Debug, Default)]
pub(crate) struct Summary {
    counts: Counts,
    symbols: usize,
}

impl Summary {
    pub fn add(&mut self, report: &Report) {
        let label = LabelRecord::of(report, None);
        self.counts.add(label.verdict, false);
        self.symbols += label.content.symbols;
    }

    /// Whether there is more than one result to sum up.
    pub fn is_batch(&self) -> bool {
        self.counts.graded().max(self.symbols) > 1
    }

    pub fn has_errors(&self) -> bool {
        self.counts.with(PageVerdict::Error) > 0
    }

    pub fn all_pass(&self) -> bool {
        self.counts.all_pass()
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}", counted(self.symbols, "symbol"), counted(self.counts.graded(), "label"))?;
        let kinds = [
            (PageVerdict::Pass, "passed"),
            (PageVerdict::Fail, "failed"),
            (PageVerdict::Inconclusive, "inconclusive"),
            (PageVerdict::NoSymbol, "with no symbol"),
            (PageVerdict::Error, "not graded"),
        ];
        let found = kinds.into_iter().filter(|&(verdict, _)| self.counts.with(verdict) > 0);
        for (index, (verdict, words)) in found.enumerate() {
            let count = self.counts.with(verdict);
            let subject = if index == 0 { counted(count, "label") } else { count.to_string() };
            let text = paint(of_verdict(verdict), format_args!("{subject} {words}"));
            write!(f, "{} {text}", if index == 0 { ':' } else { ',' })?;
        }
        Ok(())
    }
}
