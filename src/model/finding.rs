//! Checks, and the findings that decide them.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::Range;

use serde::{Deserialize, Serialize};

named! {
    /// A question with a yes or no answer. A failed check fails the verdict.
    pub enum Check {
        Linkage = "linkage", "Linkage";
        Combination = "combination", "Combination";
        HorizontalAlignment = "horizontal_alignment", "Horizontal alignment";
        VerticalAlignment = "vertical_alignment", "Vertical alignment";
        Orientation = "orientation", "Orientation";
        QuietZones = "quiet_zones", "Quiet zones";
        RowHeight = "row_height", "Row height";
        Separator = "separator", "Separator";
        Structure = "structure", "Structure";
        Gs1Data = "gs1_data", "GS1 data";
        Symbology = "symbology", "Permitted symbology";
        XDimension = "x_dimension", "X dimension";
        BarHeight = "bar_height", "Bar height";
        ExpectedData = "expected_data", "Expected data";
        Picture = "picture", "Picture fit for grading";
        Count = "count", "Number of symbols";
        Layout = "layout", "Layout";
        Unique = "unique", "Unique serial number";
        Text = "text", "Printed text";
    }
}

named! {
    /// The answer to a check. Later variants outweigh earlier ones.
    pub enum CheckStatus {
        NotApplicable = "not-applicable", "not applicable";
        Pass = "pass", "pass";
        NotMeasurable = "not-measurable", "not measurable";
        Fail = "fail", "fail";
    }
}

named! {
    /// What one finding says. A note never changes a verdict.
    pub enum Outcome {
        Pass = "pass", "pass";
        Note = "note", "note";
        NotMeasurable = "not-measurable", "not measurable";
        Fail = "fail", "fail";
    }
}

/// One rule applied to one thing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's stable name, such as `row-height`.
    pub code: String,
    /// The check that the rule belongs to.
    pub check: Check,
    /// Whether the rule holds.
    pub outcome: Outcome,
    /// Where the rule is written.
    pub clause: String,
    /// One sentence for people.
    pub message: String,
    /// The measured value, with its unit.
    pub measured: Option<String>,
    /// The limit, with its unit.
    pub limit: Option<String>,
    /// Where on the symbol.
    pub place: Option<String>,
    /// The offending characters of the symbol's `data`, counted in characters from 0.
    pub span: Option<Range<usize>>,
    /// In a finding on a whole page, the numbers of the symbols that it is about.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub symbols: Vec<usize>,
}

impl Finding {
    /// Whether `rule` made this finding.
    pub(crate) fn is(&self, rule: Rule) -> bool {
        self.code == rule.code
    }

    pub(crate) fn measured(self, value: impl Display) -> Self {
        Self { measured: Some(value.to_string()), ..self }
    }

    pub(crate) fn limit(self, limit: impl Display) -> Self {
        Self { limit: Some(limit.to_string()), ..self }
    }

    pub(crate) fn at(self, place: impl Display) -> Self {
        Self { place: Some(place.to_string()), ..self }
    }

    pub(crate) fn spanning(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }

    pub(crate) fn about(self, symbols: impl IntoIterator<Item = usize>) -> Self {
        Self { symbols: symbols.into_iter().collect(), ..self }
    }

    /// Gives every check the weightiest outcome among its findings.
    pub(crate) fn sum_up(findings: &[Self]) -> BTreeMap<Check, CheckStatus> {
        let status = |check: Check| {
            let outcomes = findings.iter().filter(|finding| finding.check == check).map(|finding| finding.outcome);
            outcomes.map(Outcome::status).max().unwrap_or(CheckStatus::NotApplicable)
        };
        Check::ALL.iter().map(|&check| (check, status(check))).collect()
    }
}

impl Outcome {
    fn status(self) -> CheckStatus {
        match self {
            Self::Note => CheckStatus::NotApplicable,
            Self::Pass => CheckStatus::Pass,
            Self::NotMeasurable => CheckStatus::NotMeasurable,
            Self::Fail => CheckStatus::Fail,
        }
    }
}

/// A rule's identity, declared as a constant beside the code that applies it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub code: &'static str,
    check: Check,
    clause: &'static str,
}

impl Rule {
    pub const fn new(code: &'static str, check: Check, clause: &'static str) -> Self {
        Self { code, check, clause }
    }

    /// The same rule, for a symbol whose own standard has it in another place.
    pub const fn citing(self, clause: &'static str) -> Self {
        Self { clause, ..self }
    }

    pub fn pass(self, message: impl Display) -> Finding {
        self.finding(Outcome::Pass, message)
    }

    pub fn fail(self, message: impl Display) -> Finding {
        self.finding(Outcome::Fail, message)
    }

    pub fn note(self, message: impl Display) -> Finding {
        self.finding(Outcome::Note, message)
    }

    pub fn not_measurable(self, message: impl Display) -> Finding {
        self.finding(Outcome::NotMeasurable, message)
    }

    /// A pass or a failure, each with its own sentence.
    pub fn judge(self, holds: bool, if_it_holds: impl Display, otherwise: impl Display) -> Finding {
        if holds { self.pass(if_it_holds) } else { self.fail(otherwise) }
    }

    fn finding(self, outcome: Outcome, message: impl Display) -> Finding {
        Finding {
            code: self.code.to_owned(),
            check: self.check,
            outcome,
            clause: self.clause.to_owned(),
            message: message.to_string(),
            measured: None,
            limit: None,
            place: None,
            span: None,
            symbols: Vec::new(),
        }
    }
}
