//! `symgrade certificate`

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::Status;
use super::terminal::{Output, remark};
use super::trend::SelectionOptions;
use crate::capture::Calibration;
use crate::certificate::{self, CalibrationRecord, LastCheck, Particulars, Tally};
use crate::error::Error;
use crate::files::write_whole;
use crate::label::Layout;
use crate::log::LogContents;
use crate::report::canvas::typed_text;
use crate::report::pdf::is_foreign_pdf;
use crate::wording::{counted, printable};

const EXAMPLES: &str = "\
Examples:
  symgrade certificate grades.csv --output certificate.pdf
  symgrade certificate grades.csv --lot A17 --company 'Label Works' --order 4711 --output A17.pdf

Exit status: 0 when every released label passes; 1 when one does not; 2 when none could be written.";

/// Write a certificate for the labels of one or more grade logs, or for one lot of them
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Logs from `symgrade grade --csv`, or a station's exports
    #[arg(value_name = "LOG", required = true, value_hint = ValueHint::FilePath)]
    logs: Vec<PathBuf>,

    /// The PDF file to write
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: PathBuf,

    #[command(flatten)]
    selection: SelectionOptions,

    /// Who issues the certificate
    #[arg(long, value_name = "NAME", value_parser = typed_text)]
    company: Option<String>,

    /// What the labels are for, in words
    #[arg(long, value_name = "TEXT", value_parser = typed_text)]
    product_name: Option<String>,

    /// The customer's order
    #[arg(long, value_name = "TEXT", value_parser = typed_text)]
    order: Option<String>,

    /// Who tested the labels
    #[arg(long, value_name = "NAME", value_parser = typed_text)]
    operator: Option<String>,

    /// The calibration that the labels were graded with, for its date and its card
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    calibration: Option<PathBuf>,

    /// The layout that gives the lot its range of serial numbers, to list those that are missing
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    layout: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result<Status, Error> {
        refuse_clash(&self.output)?;
        let selection = self.selection.into();
        let mut log = LogContents::read_audited(&self.logs, &selection)?;
        if let Some(contradiction) = log.contradiction.take() {
            return Err(contradiction);
        }
        let audits = std::mem::take(&mut log.audits);
        let mut tally = Tally::of_log(log, &selection);
        tally.may_lack_rows = audits.iter().any(|audit| audit.lost_links > 0);
        let layout = self.layout.map(Layout::load).transpose()?;
        let names: Vec<_> = self.logs.iter().map(|log| log.file_name().unwrap_or_default().to_string_lossy()).collect();
        let calibration = self.calibration.map(|path| calibration_of(&tally, &path)).transpose()?;
        let particulars = Particulars {
            company: self.company,
            products: self.product_name.into_iter().collect(),
            orders: self.order.into_iter().collect(),
            operators: self.operator.into_iter().collect(),
            calibrations: calibration.into_iter().collect(),
            failed_checks: Vec::new(),
            serial_ranges: layout.iter().filter_map(Layout::serial_range).cloned().collect(),
            source: names.join(", "),
            chains: names.iter().map(ToString::to_string).zip(audits).collect(),
        };
        write_whole(&self.output, &certificate::pdf(&tally, &particulars)?)?;

        let (outcome, status) =
            if tally.all_pass() { ("all pass", Status::Success) } else { ("not all pass", Status::NotPassed) };
        let (file, counts) = (self.output.to_string_lossy(), &tally.counts);
        let mut labels = counted(counts.graded(), "label");
        if counts.scrapped() > 0 {
            labels += &format!(", {} scrapped, {} released", counts.scrapped(), counts.released());
        }
        let caveat = if tally.is_complete() { "" } else { "; the log has lost rows or columns" };
        Output::default().print(format!("{}: {labels}, {outcome}{caveat}\n", printable(&file)).as_bytes())?;
        particulars.alterations().for_each(|sentence| remark(&sentence));
        Ok(status)
    }
}

/// A certificate must not name a calibration that its labels were not graded with.
fn calibration_of(tally: &Tally, path: &Path) -> Result<CalibrationRecord, Error> {
    let info = Calibration::load(path)?.info();
    if !tally.used_calibration(&info.id) {
        let cause = format!("none of these labels was graded with calibration {}", info.id);
        return Err(Error::new(path.display(), cause, "name the file whose id stands in the log's calibration column"));
    }
    Ok(CalibrationRecord { info, last_check: LastCheck::Unknown })
}

fn refuse_clash(output: &Path) -> Result<(), Error> {
    let cause = if output.extension().is_none_or(|ending| !ending.eq_ignore_ascii_case("pdf")) {
        "a certificate is a PDF file"
    } else if is_foreign_pdf(output) {
        "the certificate would replace a PDF file that symgrade did not write"
    } else {
        return Ok(());
    };
    Err(Error::new(output.display(), cause, "give it a name of its own, such as certificate.pdf"))
}
