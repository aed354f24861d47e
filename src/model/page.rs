//! The report on one page of one file.

use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};

use super::view::PageTerms;
use super::{DoubtfulPrint, Finding, MissingSymbol, Outcome, PrintedText, Symbol, Symbol2d, SymbolView, Verdict};
use crate::error::Error;
use crate::units::Grade;

named! {
    /// The answer for a whole page.
    pub enum PageVerdict {
        Pass = "pass", "Pass";
        Inconclusive = "inconclusive", "Inconclusive";
        Fail = "fail", "Fail";
        NoSymbol = "no-symbol", "No symbol";
        Error = "error", "Error";
    }
}

impl From<Verdict> for PageVerdict {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Pass => Self::Pass,
            Verdict::Inconclusive => Self::Inconclusive,
            Verdict::Fail => Self::Fail,
        }
    }
}

/// Everything that was found and measured on one page.
#[derive(Clone, Debug, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this layout. Names may be added without changing it.
    pub schema: u32,
    /// The file's name.
    pub file: String,
    /// The page, from 1.
    pub page: u32,
    /// Why the page could not be graded.
    pub error: Option<String>,
    /// The symbols that have bars, from the top of the page down. [`Report::all_symbols`] gives those of every kind.
    pub symbols: Vec<Symbol>,
    /// The Data Matrix, QR Code, PDF417 and MicroPDF417 symbols, from the top of the page down.
    #[serde(default)]
    pub symbols_2d: Vec<Symbol2d>,
    /// The rules for the whole page, such as the count and the layout. They decide its verdict as its symbols do.
    #[serde(default)]
    pub findings: Vec<Finding>,
    /// The places at which the layout has a symbol and the page has none.
    #[serde(default)]
    pub missing: Vec<MissingSymbol>,
    /// Print that may be a ruined symbol. It makes the page inconclusive, unless the count or the layout is met.
    #[serde(default)]
    pub doubtful: Vec<DoubtfulPrint>,
    /// The printed text, field by field, if it was checked.
    #[serde(default)]
    pub text: Vec<PrintedText>,
    /// Remarks on the picture as a whole.
    pub notes: Vec<Finding>,
    /// The picture, unless it could not be read.
    pub picture: Option<PictureInfo>,
    /// The calibration that was applied; `None` means that the result is uncalibrated.
    pub calibration: Option<CalibrationInfo>,
    /// The GS1 table that was tested against, such as `gs1-1`.
    pub application: Option<String>,
    /// The job's least grade that passes. A symbol may have its own.
    pub min_grade: Grade,
    /// The lot that the job is for.
    #[serde(default)]
    pub job_lot: Option<String>,
    /// The name and version of the program that made the report.
    pub program: String,
    /// The checksum of a file that was read, and could not be graded.
    #[serde(skip)]
    pub(crate) sha256_of_ungraded: Option<String>,
}

impl Report {
    const SCHEMA: u32 = 1;
    /// The least passing grade of every GS1 symbol specification table.
    pub(crate) const DEFAULT_MIN_GRADE: Grade = Grade::from_tenths(15);

    pub(crate) fn empty(file: &str, page: u32) -> Self {
        Self {
            schema: Self::SCHEMA,
            file: file.to_owned(),
            page,
            error: None,
            symbols: Vec::new(),
            symbols_2d: Vec::new(),
            findings: Vec::new(),
            missing: Vec::new(),
            doubtful: Vec::new(),
            text: Vec::new(),
            notes: Vec::new(),
            picture: None,
            calibration: None,
            application: None,
            min_grade: Self::DEFAULT_MIN_GRADE,
            job_lot: None,
            sha256_of_ungraded: None,
            program: concat!("symgrade ", env!("CARGO_PKG_VERSION")).to_owned(),
        }
    }

    /// The report on a page that could not be graded.
    pub fn from_error(file: &str, page: u32, error: &Error) -> Self {
        Self { error: Some(error.to_string()), ..Self::empty(file, page) }
    }

    /// Every symbol on the page, whatever its kind, in the order of their numbers.
    pub fn all_symbols(&self) -> impl Iterator<Item = SymbolView<'_>> + Clone {
        let is_x_typed = self.picture.as_ref().is_some_and(|picture| picture.typed_x);
        let terms = PageTerms { min_grade: self.min_grade, is_x_typed };
        let with_bars = self.symbols.iter().zip(1..).map(move |(symbol, number)| symbol.view(number, terms));
        let numbers = self.symbols.len() + 1..;
        with_bars.chain(self.symbols_2d.iter().zip(numbers).map(move |(symbol, number)| symbol.view(number, terms)))
    }

    /// Whether the page holds at least one symbol, all of them pass, and so do the rules for the whole page.
    pub fn passes(&self) -> bool {
        self.verdict() == PageVerdict::Pass
    }

    /// The worst of its symbols' verdicts and its own findings.
    pub fn verdict(&self) -> PageVerdict {
        if self.error.is_some() {
            return PageVerdict::Error;
        }
        match self.all_symbols().map(|symbol| symbol.verdict).max() {
            Some(worst) => worst.max(self.verdict_of_findings()).into(),
            None if self.verdict_of_findings() == Verdict::Inconclusive => PageVerdict::Inconclusive,
            None => PageVerdict::NoSymbol,
        }
    }

    /// What the rules for the whole page say, whatever its symbols' verdicts.
    pub(crate) fn verdict_of_findings(&self) -> Verdict {
        verdict_of(self.findings.iter())
    }

    /// A symbol's verdict, lowered by the page's findings about it: a well-printed symbol may be moved, or a repeat.
    pub(crate) fn verdict_in_place(&self, symbol: &SymbolView) -> Verdict {
        let about_it = self.findings.iter().filter(|finding| finding.symbols.contains(&symbol.number));
        symbol.verdict.max(verdict_of(about_it))
    }

    /// The page's own findings that keep it from passing.
    pub(crate) fn faults(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.outcome >= Outcome::NotMeasurable)
    }

    /// The first few of [`Report::faults`], as sentences.
    pub(crate) fn faults_in_brief(&self) -> Option<String> {
        const MAX_LISTED: usize = 3;
        let mut sentences: Vec<String> = self.faults().take(MAX_LISTED).map(|fault| fault.message.clone()).collect();
        let unlisted = self.faults().skip(MAX_LISTED).count();
        if unlisted > 0 {
            sentences.push(format!("The page's findings list {unlisted} more."));
        }
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    pub(crate) fn sha256(&self) -> Option<&str> {
        self.picture.as_ref().map_or(&self.sha256_of_ungraded, |picture| &picture.sha256).as_deref()
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.symbols.len() + self.symbols_2d.len()
    }
}

fn verdict_of<'a>(findings: impl Iterator<Item = &'a Finding>) -> Verdict {
    match findings.map(|finding| finding.outcome).max() {
        Some(Outcome::Fail) => Verdict::Fail,
        Some(Outcome::NotMeasurable) => Verdict::Inconclusive,
        _ => Verdict::Pass,
    }
}

/// Written out by hand for the sake of `verdict`, which follows from the fields and so can never contradict them.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self {
            schema,
            file,
            page,
            error,
            symbols,
            symbols_2d,
            findings,
            missing,
            doubtful,
            text,
            notes,
            picture,
            calibration,
            application,
            min_grade,
            job_lot,
            program,
            sha256_of_ungraded: _,
        } = self;
        let mut json = serializer.serialize_map(None)?;
        json.serialize_entry("schema", schema)?;
        json.serialize_entry("file", file)?;
        json.serialize_entry("page", page)?;
        json.serialize_entry("error", error)?;
        json.serialize_entry("verdict", &self.verdict())?;
        json.serialize_entry("symbols", symbols)?;
        json.serialize_entry("symbols_2d", symbols_2d)?;
        json.serialize_entry("findings", findings)?;
        json.serialize_entry("missing", missing)?;
        json.serialize_entry("doubtful", doubtful)?;
        json.serialize_entry("text", text)?;
        json.serialize_entry("notes", notes)?;
        json.serialize_entry("picture", picture)?;
        json.serialize_entry("calibration", calibration)?;
        json.serialize_entry("application", application)?;
        json.serialize_entry("min_grade", min_grade)?;
        json.serialize_entry("job_lot", job_lot)?;
        json.serialize_entry("program", program)?;
        json.end()
    }
}

/// What identifies the picture that was graded.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PictureInfo {
    /// Width in pixels.
    pub width: usize,
    /// Height in pixels.
    pub height: usize,
    /// The SHA-256 of the whole file in hexadecimal, if the picture came from one and it was asked for.
    pub sha256: Option<String>,
    /// The curve that its values were taken to be encoded with: `linear` or `srgb`.
    pub tone: String,
    /// How many bits of a 16-bit file were taken to be in use, if not all.
    pub bit_depth: Option<u8>,
    /// Vector artwork: its geometry and data are checked, but it says nothing of print quality.
    pub proof: bool,
    /// Every symbol's `x_mm` was given, and is no measurement.
    #[serde(default)]
    pub typed_x: bool,
    /// A pixel's width over its height, if they differ.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) pixel_aspect: Option<f32>,
}

/// What identifies a calibration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CalibrationInfo {
    /// Its identity.
    pub id: String,
    /// The day on which it was made.
    pub date: jiff::civil::Date,
    /// The serial number of the card that it was made with.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub card_serial: Option<String>,
    /// The last day on which that card's stated values hold.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub card_expiry: Option<jiff::civil::Date>,
}
