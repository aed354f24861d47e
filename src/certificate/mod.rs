//! The certificate for a run or a lot.
//!
//! A [`Tally`] adds up the records of its labels. [`page`] says what stands on the first page, and [`rejects`] on the next.

mod histogram;
mod page;
mod rejects;
mod tally;
mod words;

use jiff::Timestamp;

use crate::error::Error;
use crate::label::SerialRange;
use crate::log::chain::Audit;
use crate::model::CalibrationInfo;
use crate::report::pdf::pdf_of_section;
use crate::wording::counted;
pub(crate) use tally::Tally;

const TITLE: &str = "Certificate of bar code verification";

/// What the results themselves do not say. What is empty becomes a line to write on.
#[derive(Debug, Default)]
pub(crate) struct Particulars {
    pub company: Option<String>,
    /// The products' names. Their GTINs come from the labels.
    pub products: Vec<String>,
    pub orders: Vec<String>,
    pub operators: Vec<String>,
    /// What is known of the calibrations that the labels name.
    pub calibrations: Vec<CalibrationRecord>,
    /// When a calibration check failed with no good one between it and some of the labels.
    pub failed_checks: Vec<Timestamp>,
    /// The serial numbers that the lot is to have.
    pub serial_ranges: Vec<SerialRange>,
    /// Where the results come from, such as `Run 12`.
    pub source: String,
    /// The name of each log or record, and how its chain stands.
    pub chains: Vec<(String, Audit)>,
}

impl Particulars {
    /// A sentence on each log or record that is not as it was written.
    pub fn alterations(&self) -> impl Iterator<Item = String> {
        self.chains.iter().filter_map(|(name, audit)| {
            let lost = (audit.lost_links > 0)
                .then(|| format!("it lacks {} of its chain", counted(audit.lost_links as usize, "row")));
            let findings = audit.alteration.iter().map(ToString::to_string).chain(lost).reduce(|a, b| a + "; " + &b)?;
            Some(format!("{} is not as it was written: {findings}.", words::shortened(name)))
        })
    }
}

/// A calibration, and the last check against a card.
#[derive(Debug)]
pub(crate) struct CalibrationRecord {
    pub info: CalibrationInfo,
    pub last_check: LastCheck,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum LastCheck {
    Passed(Timestamp),
    Failed(Timestamp),
    Never,
    /// A grade log does not hold checks.
    Unknown,
}

/// The certificate as a PDF file.
pub(crate) fn pdf(tally: &Tally, particulars: &Particulars) -> Result<Vec<u8>, Error> {
    pdf_of_section(TITLE, &page::section(tally, particulars)?)
}
