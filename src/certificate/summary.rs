//! What a certificate needs to know of one label, which is what one picture shows.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::capture::calibration::failed_check::FAILED_CHECK;
use crate::model::{CheckStatus, PageVerdict, Report, SymbolView, Verdict, lot_key, product_key};
use crate::units::Grade;

/// The station's record keeps these as JSON, so names may be added but not changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LabelSummary {
    pub verdict: PageVerdict,
    #[serde(flatten)]
    pub origin: Origin,
    #[serde(flatten)]
    pub content: Content,
}

/// When and how a label was graded.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Origin {
    #[serde(skip)]
    pub time: Option<Timestamp>,
    pub file: String,
    pub page: u32,
    pub application: Option<String>,
    pub min_grade: Option<Grade>,
    /// The calibration's identity.
    pub calibration: Option<String>,
    pub is_proof: bool,
    /// The last check of the calibration had failed.
    pub follows_failed_check: bool,
}

/// What was found on a label.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Content {
    /// That of its lowest symbol.
    pub grade: Option<Grade>,
    pub formal_grade: Option<String>,
    /// The code of the cause, check or rule that best says why it does not pass.
    pub cause: Option<String>,
    pub symbols: usize,
    pub symbols_passed: usize,
    pub standards: BTreeSet<Standard>,
    /// GTINs, as [`product_key`] gives them.
    pub products: BTreeSet<String>,
    /// As [`lot_key`] gives them.
    pub lots: BTreeSet<String>,
}

/// An ISO/IEC standard that symbols were graded by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Standard {
    #[serde(rename = "15416")]
    Linear,
    #[serde(rename = "15415")]
    TwoD,
    #[serde(rename = "24723")]
    Composite,
}

impl Standard {
    pub(super) fn for_symbol(has_bars: bool, has_2d_component: bool) -> BTreeSet<Self> {
        match (has_bars, has_2d_component) {
            (true, true) => [Self::Linear, Self::TwoD, Self::Composite].into(),
            (true, false) => [Self::Linear].into(),
            (false, _) => [Self::TwoD].into(),
        }
    }

    pub(super) fn number(self) -> &'static str {
        match self {
            Self::Linear => "15416",
            Self::TwoD => "15415",
            Self::Composite => "24723",
        }
    }
}

/// Orders results so that the worst is the greatest: by verdict, and then by the lower grade.
pub(crate) fn severity(verdict: PageVerdict, grade: Option<Grade>) -> impl Ord {
    let rank = match verdict {
        PageVerdict::Pass => 0,
        PageVerdict::Inconclusive => 1,
        PageVerdict::Error => 2,
        PageVerdict::NoSymbol => 3,
        PageVerdict::Fail => 4,
    };
    (rank, Reverse(grade))
}

impl LabelSummary {
    pub fn of(report: &Report) -> Self {
        let symbols = report.all_symbols().map(|symbol| (symbol.verdict.into(), Content::of_symbol(symbol)));
        let page_fault = report.faults().next().map(|fault| fault.code.clone());
        let origin = Origin {
            time: None,
            file: report.file.clone(),
            page: report.page,
            application: report.application.clone(),
            min_grade: Some(report.min_grade),
            calibration: report.calibration.as_ref().map(|calibration| calibration.id.clone()),
            is_proof: report.picture.as_ref().is_some_and(|picture| picture.proof),
            follows_failed_check: report.notes.iter().any(|note| note.is(FAILED_CHECK)),
        };
        Self { verdict: report.verdict(), origin, content: Content::joined(symbols.collect(), page_fault) }
    }

    pub(super) fn severity(&self) -> impl Ord + use<> {
        severity(self.verdict, self.content.grade)
    }
}

impl Content {
    fn of_symbol(symbol: SymbolView) -> Self {
        let failed_check = symbol.checks.iter().find(|(_, status)| **status == CheckStatus::Fail);
        let cause = (symbol.causes.first().map(|cause| cause.code.as_str()))
            .or(failed_check.map(|(check, _)| check.code()))
            .or(symbol.limited_by.map(|limit| limit.code()));
        Self {
            grade: Some(symbol.grade),
            formal_grade: Some(symbol.formal_grade.to_owned()),
            cause: cause.map(str::to_owned),
            symbols: 1,
            symbols_passed: usize::from(symbol.verdict == Verdict::Pass),
            standards: Standard::for_symbol(symbol.bars().is_some(), symbol.cc().is_some()),
            products: symbol.product().as_deref().map(product_key).into_iter().collect(),
            lots: symbol.lot().as_deref().map(lot_key).into_iter().collect(),
        }
    }

    /// Joins the symbols of one label. The worst of those that do not pass gives the cause, or else the page's fault.
    pub(super) fn joined(mut symbols: Vec<(PageVerdict, Self)>, page_fault: Option<String>) -> Self {
        symbols.sort_by_key(|(verdict, symbol)| Reverse(severity(*verdict, symbol.grade)));
        let worst = symbols.first().filter(|(verdict, _)| *verdict != PageVerdict::Pass);
        let cause = worst.and_then(|(_, symbol)| symbol.cause.clone()).or(page_fault);
        let mut label = Self { cause, ..Self::default() };
        for (_, symbol) in symbols {
            if symbol.grade.is_some_and(|grade| label.grade.is_none_or(|lowest| grade < lowest)) {
                (label.grade, label.formal_grade) = (symbol.grade, symbol.formal_grade);
            }
            label.symbols += symbol.symbols;
            label.symbols_passed += symbol.symbols_passed;
            label.standards.extend(symbol.standards);
            label.products.extend(symbol.products);
            label.lots.extend(symbol.lots);
        }
        label
    }
}
