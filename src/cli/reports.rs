//! `grade`'s plots and verification reports.

use std::fs;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueHint};

use super::batch::Input;
use super::output_file::is_one_of;
use crate::capture::{Picture, may_be_picture};
use crate::error::Error;
use crate::files::prepare_file;
use crate::model::Report;
use crate::report::canvas::typed_text;
use crate::report::document::DrawnSection;
use crate::report::pdf::is_foreign_pdf;
use crate::report::plot::{PlotSet, is_own_plot};
use crate::report::{Document, Heading, PlotFolder, is_grade_log};

#[derive(Debug, Args)]
#[command(next_help_heading = "Plots and reports", group = ArgGroup::new("document").multiple(true))]
pub(super) struct ReportOptions {
    /// Draw each symbol, its worst scans or its modules, and an overview of each page, into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    plots: Option<PathBuf>,

    /// Write the verification report as one self-contained web page
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, group = "document")]
    html: Option<PathBuf>,

    /// Write the verification report as a PDF file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, group = "document")]
    pdf: Option<PathBuf>,

    /// Who tested the labels, for the report
    #[arg(long, value_name = "NAME", requires = "document")]
    operator: Option<String>,

    /// What the labels are for, for the report
    #[arg(long, value_name = "TEXT", requires = "document")]
    product: Option<String>,

    /// How the labels were printed, for the report
    #[arg(long, value_name = "TEXT", requires = "document")]
    print_method: Option<String>,
}

/// Where plots and reports go.
pub(super) struct Reports<'a> {
    options: &'a ReportOptions,
    plots: Option<PlotFolder>,
    document: Option<Document>,
}

/// What a worker has drawn of one page.
pub(super) struct Drawings {
    plots: Vec<PlotSet>,
    section: Option<DrawnSection>,
}

impl ReportOptions {
    /// Leaves out what an earlier run of the same command wrote into a folder that is being graded.
    pub fn without_own_output(&self, mut inputs: Vec<Input>, paths: &[PathBuf]) -> Vec<Input> {
        let named: Vec<PathBuf> = paths.iter().filter_map(|path| fs::canonicalize(path).ok()).collect();
        let [plots, pdf] = [&self.plots, &self.pdf].map(|path| fs::canonicalize(path.as_ref()?).ok());
        let is_own = |file: PathBuf| {
            let is_plot = file.parent() == plots.as_deref() && is_own_plot(&file);
            !named.contains(&file) && (is_plot || Some(&file) == pdf.as_ref() && !is_foreign_pdf(&file))
        };
        let is_kept = |input: &Input| !input.as_ref().is_ok_and(|file| fs::canonicalize(file).is_ok_and(is_own));
        // A batch of nothing would pass.
        if (plots.is_some() || pdf.is_some()) && inputs.iter().any(is_kept) {
            inputs.retain(is_kept);
        }
        inputs
    }

    /// Finds out before anything is graded whether the results can be kept. `log` is the grade log.
    pub fn open(&self, inputs: &[Input], log: Option<&PathBuf>) -> Result<Reports<'_>, Error> {
        for (path, other) in [(&self.html, &self.pdf), (&self.pdf, &self.html)] {
            let Some(path) = path else { continue };
            refuse_clash(path, inputs.iter().flatten().chain(log).chain(other))?;
            prepare_file(path)?;
        }
        // A web page can show any script.
        if self.pdf.is_some() {
            for (flag, text) in
                [("--operator", &self.operator), ("--product", &self.product), ("--print-method", &self.print_method)]
            {
                text.as_deref().map(typed_text).transpose().map_err(|error| error.at(flag))?;
            }
        }
        let mut plots = self.plots.as_ref().map(PlotFolder::create).transpose()?;
        plots.iter_mut().for_each(|folder| folder.spare(inputs.iter().flatten()));
        let (operator, product, print_method) =
            (self.operator.clone(), self.product.clone(), self.print_method.clone());
        let heading = Heading { operator, product, print_method, ..Heading::now() };
        let document = (self.html.is_some() || self.pdf.is_some()).then(|| Document::new(heading)).transpose()?;
        Ok(Reports { options: self, plots, document })
    }
}

/// A forgotten file name makes the first picture the flag's value, so a picture's name is refused too.
fn refuse_clash<'a>(report: &Path, others: impl Iterator<Item = &'a PathBuf>) -> Result<(), Error> {
    let cause = if is_one_of(report, others) {
        "the report would replace another file of this command"
    } else if may_be_picture(report) && report.extension().is_some_and(|end| !end.eq_ignore_ascii_case("pdf")) {
        "this is a picture's name"
    } else if is_grade_log(report) {
        "the report would replace a grade log"
    } else if is_foreign_pdf(report) {
        "the report would replace a PDF file that symgrade did not write"
    } else {
        return Ok(());
    };
    Err(Error::new(report.display(), cause, "give the report a name of its own"))
}

impl Reports<'_> {
    /// The work that needs the picture, for the workers to do while they have it.
    pub fn drawer(&self) -> impl Fn(&Report, Option<&Picture>) -> Result<Drawings, Error> + Sync + use<> {
        let (has_plots, heading) = (self.plots.is_some(), self.document.as_ref().map(Document::heading).cloned());
        move |report, picture| {
            let plots = picture.filter(|_| has_plots).map(|picture| PlotSet::draw(report, picture)).transpose()?;
            let section = heading.as_ref().map(|heading| DrawnSection::draw(report, picture, heading)).transpose()?;
            Ok(Drawings { plots: plots.unwrap_or_default(), section })
        }
    }

    /// Whether the batch is of use even if nobody reads standard output.
    pub fn are_wanted(&self) -> bool {
        self.plots.is_some() || self.document.is_some()
    }

    pub fn take(&mut self, report: &Report, drawings: Drawings) -> Result<(), Error> {
        if let Some(folder) = &mut self.plots {
            drawings.plots.iter().try_for_each(|plots| folder.write(plots))?;
        }
        let pair = self.document.as_mut().zip(drawings.section);
        pair.map_or(Ok(()), |(document, section)| document.add_drawn(report, section))
    }

    pub fn finish(self) -> Result<(), Error> {
        let Some(mut document) = self.document else { return Ok(()) };
        let html = self.options.html.as_ref().map_or(Ok(()), |path| document.write_html(path));
        self.options.pdf.as_ref().map_or(Ok(()), |path| document.write_pdf(path)).and(html)
    }
}
