//! `symgrade compare`

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::slice;

use clap::{Args, ValueHint};

use super::options::GradingOptions;
use super::terminal::{Format, Output, complain, remark};
use super::{Status, batch};
use crate::compare::{Comparison, Sample, Setting};
use crate::error::Error;
use crate::model::Report;
use crate::verify::Settings;

const EXAMPLES: &str = "\
Examples:
  symgrade compare darkness-10 darkness-15 darkness-20 darkness-25
  symgrade compare sweep/* --calibration station.toml --application gs1-1 --plots charts

Exit status: 0 when a setting is recommended; 1 when none passes with every label; 2 when a file could not be used.";

/// Rank printer settings by the room that each leaves to the nearest limit
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// One folder of pictures for each setting, named after it
    #[arg(value_name = "FOLDER", required = true, value_hint = ValueHint::DirPath)]
    folders: Vec<PathBuf>,

    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// Draw compare.png into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    plots: Option<PathBuf>,

    #[command(flatten)]
    grading: GradingOptions,
}

impl Arguments {
    pub fn run(self) -> Result<Status, Error> {
        // A sweep prints one label over and over.
        let settings = Settings { unique: None, ..self.grading.settings()? };
        let (mut tried, mut has_errors) = (Vec::new(), false);
        for folder in &self.folders {
            let mut samples = Vec::new();
            let prepare = |report: Report, _: Option<&_>| (Sample::of(&report), report.error);
            let _ = batch::grade(
                &batch::inputs(slice::from_ref(folder)),
                (&settings, false),
                None,
                prepare,
                |_, (sample, error)| {
                    has_errors |= error.inspect(complain).is_some();
                    samples.push(sample);
                    ControlFlow::Continue(())
                },
            );
            tried.push(Setting::new(folder.to_string_lossy().into_owned(), &samples));
        }
        let comparison = Comparison::of(tried);
        match self.format {
            Format::Text => Output::default().print_coloured(&comparison.coloured())?,
            Format::Json => Output::default().print_json(&comparison)?,
        }
        if let Some(folder) = &self.plots {
            comparison.write_plot(folder)?;
        }
        if has_errors {
            remark("A file that could not be used counts against its setting, so mend that and compare again.");
        }
        if let Some(note) = batch::note_on_skipped(&self.folders) {
            remark(&note);
        }
        Ok(match (has_errors, &comparison.recommended) {
            (true, _) => Status::Unusable,
            (false, None) => Status::NotPassed,
            (false, Some(_)) => Status::Success,
        })
    }
}
