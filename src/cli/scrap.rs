//! `symgrade scrap`

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::{Args, ValueHint};
use jiff::Timestamp;

use super::Status;
use super::terminal::Output;
use crate::error::Error;
use crate::files::sha256;
use crate::log::{LabelRecord, LogContents, Scrap, file_name};
use crate::model::PageVerdict;
use crate::report::Log;
use crate::report::canvas::typed_text;
use crate::wording::{counted, printable};

const EXAMPLES: &str = "\
Examples:
  symgrade scrap grades.csv lot/v017.png lot/v033.png --reason 'Taken off the roll' --operator 'QA, line 2'
  symgrade scrap grades.csv scans.tif --page 12 --reason 'Smeared'

A row is added for each label, and nothing is deleted. A reprint may then use the label's serial number.

Exit status: 0 when all were recorded; 2 when none was, because a label is not in the log or a file could not be used.";

/// Record in a grade log that labels were taken out of their lot
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The log that the labels were graded into
    #[arg(value_name = "LOG", value_hint = ValueHint::FilePath)]
    log: PathBuf,

    /// Their pictures, as the log names them; the file's name is enough if no other has it
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    /// Why they were taken out
    #[arg(long, value_name = "TEXT", value_parser = typed_text)]
    reason: String,

    /// Who took them out [default: the user who is logged in]
    #[arg(long, value_name = "NAME", value_parser = typed_text)]
    operator: Option<String>,

    /// Only this page of each file [default: all its pages]
    #[arg(long, value_name = "N")]
    page: Option<u32>,
}

impl Arguments {
    pub fn run(self) -> Result<Status, Error> {
        if self.reason.is_empty() {
            return Err(Error::new("--reason", "it is empty", "say why the labels were taken out"));
        }
        let logged_in = || ["USER", "USERNAME"].into_iter().find_map(|name| env::var(name).ok());
        let operator = self.operator.clone().filter(|name| !name.is_empty()).or_else(logged_in);

        let logged = LogContents::read(&self.log)?.labels;
        let mut labels: Vec<&LabelRecord> = Vec::new();
        for file in &self.files {
            labels.extend(self.labels_of(file, &logged)?);
        }
        labels.sort_by_key(|label| (&label.origin.file, label.origin.page));
        labels.dedup();
        let (before, now): (Vec<_>, Vec<_>) = labels.into_iter().partition(|label| label.scrap.is_some());
        let scrap = Scrap { time: Some(Timestamp::now()), operator, reason: self.reason };
        Log::open(&self.log)?.scrap(&now, &scrap)?;

        let mut text = String::new();
        for LabelRecord { verdict, origin, .. } in &now {
            text += &format!("Scrapped {}, page {} ({})\n", printable(&origin.file), origin.page, verdict.code());
        }
        let already = if before.is_empty() { String::new() } else { format!(", and {} before", before.len()) };
        text += &format!("{} scrapped{already}\n", counted(now.len(), "label"));
        Output::default().print(text.as_bytes())?;
        Ok(Status::Success)
    }

    /// The pages of one picture.
    fn labels_of<'a>(&self, file: &Path, logged: &'a [LabelRecord]) -> Result<Vec<&'a LabelRecord>, Error> {
        let refusal = |cause: String, advice| Error::new(file.display(), cause, advice);
        let path = printable(&file.to_string_lossy()).into_owned();
        let is_meant = |label: &&LabelRecord| {
            file_name(&label.origin.file) == file_name(&path) && self.page.is_none_or(|page| page == label.origin.page)
        };
        let mut labels: Vec<&LabelRecord> = logged.iter().filter(is_meant).collect();
        let has_path =
            |label: &LabelRecord| label.origin.file.trim_start_matches("./") == path.trim_start_matches("./");
        let checksum = fs::read(file).ok().map(|bytes| sha256(&bytes));
        let has_checksum = |label: &LabelRecord| checksum.is_some() && label.origin.sha256 == checksum;
        // Another folder's file of that name is another label.
        if path != file_name(&path) {
            labels.retain(|label| has_path(label) || has_checksum(label));
        }
        narrow(&mut labels, has_path);
        let Some(first) = labels.first() else {
            return Err(refusal(
                format!("{} has no such label", self.log.display()),
                "give the path as its `file` column has it",
            ));
        };
        if labels.iter().any(|label| label.origin.file != first.origin.file) {
            return Err(refusal("several folders have a picture of this name".to_owned(), "give its whole path"));
        }
        // A reprint may have taken the reject's name, and then the file itself does not say which is meant.
        if has_several_pictures(&labels) {
            narrow(&mut labels, |label| label.verdict != PageVerdict::Pass);
            narrow(&mut labels, |label| label.scrap.is_none());
        }
        if has_several_pictures(&labels) {
            narrow(&mut labels, has_checksum);
        }
        if has_several_pictures(&labels) {
            return Err(refusal(
                "several labels were graded under this name".to_owned(),
                "put the picture that is meant at this path",
            ));
        }
        Ok(labels)
    }
}

/// Keeps only those that are preferred, if there are any.
fn narrow(labels: &mut Vec<&LabelRecord>, is_preferred: impl Fn(&LabelRecord) -> bool) {
    if labels.iter().any(|label| is_preferred(label)) {
        labels.retain(|label| is_preferred(label));
    }
}

fn has_several_pictures(labels: &[&LabelRecord]) -> bool {
    labels.iter().map(|label| label.origin.page).collect::<HashSet<_>>().len() < labels.len()
}
