//! `symgrade grade`

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use jiff::Timestamp;

use super::options::GradingOptions;
use super::reports::{Drawings, ReportOptions, Reports};
use super::terminal::{Output, Progress, complain, remark};
use super::{Status, batch};
use crate::error::{Error, contained};
use crate::model::Report;
use crate::report::text::{self, Summary};
use crate::report::{Log, csv};

const EXAMPLES: &str = "\
Examples:
  symgrade grade label.png
  symgrade grade scans --csv grades.csv
  symgrade grade label.png --plots plots --pdf report.pdf --operator 'QA, line 2'
  symgrade grade camera.bmp --x-dim 13mil --application gs1-1 --min-grade B
  symgrade grade proof.pdf --expect '(01)09501101530003(17)271231(10)'
  symgrade grade scans --layout label.toml --unique --csv grades.csv
  symgrade grade - --format json < label.png

Exit status: 0 when every page passes; 1 when one fails, is inconclusive or holds no symbol; 2 when a file or a \
setting could not be used. One bad file never stops a batch.";

/// Grade the bar codes in pictures
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Pictures, folders of them, or - for standard input
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,

    /// What to print; JSON is one line for each page
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// Append a row for each symbol to this grade log
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    csv: Option<PathBuf>,

    /// How many files to grade at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Give each file's SHA-256 in the JSON, as --csv, --html and --pdf do
    #[arg(long)]
    sha256: bool,

    #[command(flatten)]
    grading: GradingOptions,

    #[command(flatten)]
    reports: ReportOptions,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

impl Arguments {
    pub fn run(self) -> Result<Status, Error> {
        let mut settings = self.grading.settings()?;
        let inputs = self.reports.without_own_output(batch::inputs(&self.paths), &self.paths);
        let mut results = Results::open(&self, &inputs)?;
        if let Some((log, register)) = results.log.as_ref().zip(settings.unique.as_ref()) {
            log.enter_serial_numbers(register)?;
        }
        let is_drawn = results.reports.are_wanted();
        let is_logged = self.csv.is_some() || self.format == Format::Csv;
        let wants_sha256 = self.sha256 || is_drawn || is_logged || settings.unique.is_some();
        // Of two labels with one serial number the later fails, so they are checked in order: on delivery, or by a
        // single worker if drawings have to show the outcome.
        let checked_on_delivery = settings.unique.take_if(|_| !is_drawn);
        let jobs = if settings.unique.is_some() { Some(NonZeroUsize::MIN) } else { self.jobs };

        let draw = results.reports.drawer();
        let prepare =
            |report: Report, picture: Option<&_>| (contained(&report.file, || draw(&report, picture)), report);
        let deliver = |index, (drawings, mut report): (_, Report)| {
            if let Some(register) = checked_on_delivery.as_ref().filter(|_| report.error.is_none()) {
                register.check(&mut report, settings.one_label);
            }
            results.take(index, &report, drawings)
        };
        let flow = batch::grade(&inputs, (&settings, wants_sha256), jobs, prepare, deliver);
        let status = results.close(flow.is_continue());
        if let Some(note) = batch::note_on_skipped(&self.paths) {
            remark(&note);
        }
        status
    }
}

/// Everywhere that results go.
struct Results<'a> {
    format: Format,
    output: Output,
    log: Option<Log>,
    reports: Reports<'a>,
    progress: Progress,
    summary: Summary,
    /// The first result that could not be kept. It stops the batch.
    failure: Option<Error>,
}

impl<'a> Results<'a> {
    fn open(arguments: &'a Arguments, inputs: &[batch::Input]) -> Result<Self, Error> {
        let reports = arguments.reports.open(inputs, arguments.csv.as_ref())?;
        let log = arguments.csv.as_ref().map(Log::open).transpose()?;
        let mut output = Output::default();
        if arguments.format == Format::Csv {
            output.print(csv::header().as_bytes())?;
        }
        let progress = Progress::over(inputs.len());
        Ok(Self {
            format: arguments.format,
            output,
            log,
            reports,
            progress,
            summary: Summary::default(),
            failure: None,
        })
    }

    fn take(&mut self, file_index: usize, report: &Report, drawings: Result<Drawings, Error>) -> ControlFlow<()> {
        self.summary.add(report);
        self.progress.reach(file_index + 1);
        // Trouble with standard output is no reason to keep a row out of the log.
        if self.failure.is_none() || self.output.is_closed() {
            // The log comes first, so that whatever was printed is on record.
            let logged = self.log.as_ref().map_or(Ok(()), |log| log.append(report));
            let outcome = logged.and_then(|()| self.print(report)).and_then(|()| self.reports.take(report, drawings?));
            self.failure = self.failure.take().or(outcome.err());
        }
        if self.failure.is_some() || self.output.is_closed() && !self.reports.are_wanted() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn print(&mut self, report: &Report) -> Result<(), Error> {
        let is_on_screen = || self.format == Format::Text && io::stdout().is_terminal();
        if let Some(error) = report.error.as_ref().filter(|_| !is_on_screen()) {
            self.progress.around(|| complain(error));
        }
        self.progress.around_output(|| match self.format {
            Format::Text => self.output.print_coloured(&text::coloured(report)),
            Format::Json => self.output.print_json(report),
            Format::Csv => self.output.print(csv::rows(report, Timestamp::now()).as_bytes()),
        })
    }

    fn close(mut self, is_complete: bool) -> Result<Status, Error> {
        self.progress.finish();
        let synced = self.log.as_ref().map_or(Ok(()), Log::sync);
        self.failure.map_or(synced, Err)?;
        self.reports.finish()?;
        if self.format == Format::Text && self.summary.is_batch() {
            self.output.print_coloured(&format!("{}\n", self.summary))?;
        }
        Ok(match (self.summary.has_errors(), self.summary.all_pass() && is_complete) {
            (true, _) => Status::Unusable,
            (false, false) => Status::NotPassed,
            (false, true) => Status::Success,
        })
    }
}
