//! What is kept of one label, which is what one picture shows.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::symbol::SymbolRecord;
use crate::capture::calibration::failed_check::FAILED_CHECK;
use crate::check::deviation;
use crate::model::{Check, PageVerdict, Report};
use crate::units::Grade;

/// The station's record keeps these as JSON, so names may be added but not changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LabelRecord {
    pub verdict: PageVerdict,
    #[serde(flatten)]
    pub origin: Origin,
    #[serde(flatten)]
    pub content: Content,
    /// The code of the first rule for the whole label that it does not meet.
    #[serde(skip)]
    pub page_fault: Option<String>,
    /// The station keeps these in its reports.
    #[serde(skip)]
    pub symbols: Vec<SymbolRecord>,
    #[serde(skip)]
    pub scrap: Option<Scrap>,
    /// This is the latest of several results for its picture.
    #[serde(skip)]
    pub was_graded_again: bool,
}

/// When and how a label was graded.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Origin {
    #[serde(skip)]
    pub time: Option<Timestamp>,
    pub file: String,
    pub page: u32,
    #[serde(skip)]
    pub sha256: Option<String>,
    pub application: Option<String>,
    /// The highest that one of its symbols had to meet.
    pub min_grade: Option<Grade>,
    /// The lot that it was printed for, whatever it says itself.
    pub job_lot: Option<String>,
    /// The calibration's identity.
    pub calibration: Option<String>,
    pub is_proof: bool,
    /// The last check of the calibration had failed.
    pub follows_failed_check: bool,
    /// In a few words each.
    pub deviations: Vec<String>,
}

/// What its symbols add up to.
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
    /// GTINs of 14 digits.
    pub products: BTreeSet<String>,
    pub lots: BTreeSet<String>,
    /// The values of (21).
    pub serial_numbers: BTreeSet<String>,
    /// Its data is not the job's, so it does not tell which job it belongs to.
    pub is_misprint: bool,
}

/// That a label was taken out of its lot. The field names are the names in JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Scrap {
    pub time: Option<Timestamp>,
    pub operator: Option<String>,
    pub reason: String,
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
    fn for_symbol(symbol: &SymbolRecord) -> &'static [Self] {
        match (symbol.is_2d, symbol.is_composite) {
            (true, _) => &[Self::TwoD],
            (false, true) => &[Self::Linear, Self::TwoD, Self::Composite],
            (false, false) => &[Self::Linear],
        }
    }

    pub fn number(self) -> &'static str {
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

impl LabelRecord {
    pub fn new(verdict: PageVerdict, origin: Origin, symbols: Vec<SymbolRecord>, page_fault: Option<String>) -> Self {
        let content = Content::of(&symbols, page_fault.as_deref());
        Self { verdict, origin, content, page_fault, symbols, scrap: None, was_graded_again: false }
    }

    pub fn of(report: &Report, time: Option<Timestamp>) -> Self {
        let of_symbols = report.all_symbols().map(|symbol| symbol.min_grade).max();
        let origin = Origin {
            time,
            file: report.file.clone(),
            page: report.page,
            sha256: report.sha256().map(str::to_owned),
            application: report.application.clone(),
            min_grade: of_symbols.or(report.error.is_none().then_some(report.min_grade)),
            job_lot: report.job_lot.clone(),
            calibration: report.calibration.as_ref().map(|calibration| calibration.id.clone()),
            is_proof: report.picture.as_ref().is_some_and(|picture| picture.proof),
            follows_failed_check: report.notes.iter().any(|note| note.is(FAILED_CHECK)),
            deviations: deviation::in_brief(report).map(str::to_owned).collect(),
        };
        let page_fault = report.faults().next().map(|fault| fault.code.clone());
        Self::new(report.verdict(), origin, report.all_symbols().map(SymbolRecord::of).collect(), page_fault)
    }

    pub fn severity(&self) -> impl Ord + use<> {
        severity(self.verdict, self.content.grade)
    }

    /// That of all its symbols.
    pub fn data(&self) -> String {
        self.symbols.iter().filter_map(|symbol| symbol.data.as_deref()).collect::<Vec<_>>().join(" ")
    }

    /// Its lowest symbol.
    pub fn lowest(&self) -> Option<&SymbolRecord> {
        lowest(&self.symbols)
    }
}

fn lowest(symbols: &[SymbolRecord]) -> Option<&SymbolRecord> {
    symbols.iter().filter(|symbol| symbol.grade.is_some()).min_by_key(|symbol| symbol.grade)
}

impl Content {
    /// The worst of the symbols that do not pass gives the cause, or else the page's fault.
    fn of(symbols: &[SymbolRecord], page_fault: Option<&str>) -> Self {
        let rejects = || symbols.iter().filter(|symbol| symbol.verdict != PageVerdict::Pass);
        let worst = rejects().min_by_key(|symbol| Reverse(severity(symbol.verdict, symbol.grade)));
        let failed_checks = || symbols.iter().flat_map(|symbol| &symbol.failed_checks);
        Self {
            grade: lowest(symbols).and_then(|symbol| symbol.grade),
            formal_grade: lowest(symbols).and_then(|symbol| symbol.formal_grade.clone()),
            cause: worst.and_then(SymbolRecord::best_reason).or(page_fault).map(str::to_owned),
            symbols: symbols.len(),
            symbols_passed: symbols.len() - rejects().count(),
            standards: symbols.iter().flat_map(Standard::for_symbol).copied().collect(),
            products: symbols.iter().filter_map(|symbol| symbol.product.clone()).collect(),
            lots: symbols.iter().filter_map(|symbol| symbol.lot.clone()).collect(),
            serial_numbers: symbols.iter().filter_map(SymbolRecord::serial_number).collect(),
            is_misprint: failed_checks().any(|code| code == Check::ExpectedData.code())
                || page_fault.is_some_and(is_about_the_jobs_data),
        }
    }
}

/// Only a label's first fault is kept, and any that the layout finds may stand before one of the data.
fn is_about_the_jobs_data(code: &str) -> bool {
    code.starts_with("expected-") || code.starts_with("wrong-") || code.ends_with("-symbol")
}
