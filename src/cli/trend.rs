//! `symgrade trend`

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::Status;
use super::terminal::{Format, Output};
use crate::error::Error;
use crate::log::{Bound, LogContents, Selection};
use crate::trend::Trend;

const EXAMPLES: &str = "\
Examples:
  symgrade trend grades.csv --plots charts
  symgrade trend grades.csv --product 09501101530003 --lot A17
  symgrade trend grades.csv --since '2026-12-01 06:00' --format json

Exit status: 0 when the log was analysed, with or without warnings; 2 when it could not be.";

/// Show a grade log's yield and control charts, and warn of drift
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A log from `symgrade grade --csv`, which a spreadsheet may have saved again
    #[arg(value_name = "LOG", value_hint = ValueHint::FilePath)]
    log: PathBuf,

    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// Draw the overview and the control charts into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    plots: Option<PathBuf>,

    #[command(flatten)]
    selection: SelectionOptions,
}

/// Which labels of a log to take.
#[derive(Debug, Args)]
pub(super) struct SelectionOptions {
    /// Only labels with this GTIN
    #[arg(long, value_name = "GTIN")]
    product: Option<String>,

    /// Only labels with this batch or lot number
    #[arg(long, allow_hyphen_values = true)]
    lot: Option<String>,

    /// Only labels from this day or time on, such as 2026-12-01 or '2026-12-01 06:00'
    #[arg(long, value_name = "TIME")]
    since: Option<Bound>,

    /// Only labels up to and including this day or time
    #[arg(long, value_name = "TIME")]
    until: Option<Bound>,
}

impl From<SelectionOptions> for Selection {
    fn from(SelectionOptions { product, lot, since, until }: SelectionOptions) -> Self {
        Self { product, lot, since: since.map(|bound| bound.start), until: until.map(|bound| bound.end) }
    }
}

impl Arguments {
    pub fn run(self) -> Result<Status, Error> {
        let trend = Trend::of_log(LogContents::read_chosen(&[self.log], &self.selection.into())?);
        match self.format {
            Format::Text => Output::default().print_coloured(&trend.coloured())?,
            Format::Json => Output::default().print_json(&trend)?,
        }
        if let Some(folder) = &self.plots {
            trend.write_plots(folder)?;
        }
        Ok(Status::Success)
    }
}
