//! `symgrade audit`

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::Status;
use super::terminal::Output;
use crate::error::Error;
use crate::log::chain::{Audit, CertifiedHash};
use crate::log::read;
use crate::report::style::{BAD, DOUBTFUL, GOOD, paint};
use crate::wording::{counted, printable};

const EXAMPLES: &str = "\
Examples:
  symgrade audit grades.csv
  symgrade audit qa --hash 105-3f9a0c5e71b2d48866a1

Only --hash shows a record that was cut short, or written anew with a chain of its own.

Exit status: 0 when nothing was altered; 1 when something was, or the hash is not there; 2 when it could not be read.";

/// Test whether a grade log or a station's record is as it was written
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A log from `symgrade grade --csv`, or a station's data folder
    #[arg(value_name = "LOG_OR_DATA_FOLDER", value_hint = ValueHint::AnyPath)]
    path: PathBuf,

    /// The last hash that a certificate gives, which the chain must hold
    #[arg(long)]
    hash: Option<CertifiedHash>,
}

impl Arguments {
    pub fn run(self) -> Result<Status, Error> {
        let audit = audit(&self.path, self.hash.as_ref())?;
        let lacks_hash = self.hash.is_some() && audit.certified.is_none();
        let (style, word, finding) = match (&audit.alteration, &audit.last) {
            (Some(alteration), _) => (BAD, "ALTERED", alteration.to_string()),
            _ if lacks_hash => {
                (BAD, "ALTERED", "it lacks that hash, so it was cut short, rewritten, or is another".into())
            }
            (None, Some(last)) => {
                (GOOD, "INTACT", format!("its chain of {} holds", counted(last.number as usize, "link")))
            }
            (None, None) => (DOUBTFUL, "UNCHAINED", "it has no chain, so nothing can be said of it".into()),
        };
        let mut lines =
            vec![format!("{}  {}: {finding}.", paint(style, word), printable(&self.path.to_string_lossy()))];
        lines.extend(particulars(&audit).into_iter().map(|line| format!("  {line}")));
        Output::default().print_coloured(&(lines.join("\n") + "\n"))?;
        Ok(if audit.alteration.is_some() || lacks_hash { Status::NotPassed } else { Status::Success })
    }
}

fn audit(path: &Path, certified: Option<&CertifiedHash>) -> Result<Audit, Error> {
    #[cfg(feature = "station")]
    if path.is_dir() || path.extension().is_some_and(|ending| ending == "sqlite") {
        let record = if path.is_dir() { path.join(crate::station::RECORD_FILE) } else { path.to_owned() };
        if !record.is_file() {
            return Err(Error::new(path.display(), "there is no record here", "name a station's --data folder"));
        }
        return crate::station::audit(&record, certified);
    }
    read::audit(path, certified)
}

fn particulars(audit: &Audit) -> Vec<String> {
    let unchained = counted(audit.unchained as usize, "row");
    let last = audit.last.as_ref().filter(|_| audit.alteration.is_none());
    let certified = audit.certified.map(|number| match last.map(|last| last.number - number) {
        Some(0) => "The certificate's hash is the last.".to_owned(),
        Some(later) => format!("The certificate's hash is there, with {} after it.", counted(later as usize, "link")),
        None => "All is as it was up to the certificate's hash.".to_owned(),
    });
    let lines = [
        (audit.unchained > 0 && audit.alteration.is_none())
            .then(|| format!("Unchained, from before the chain: {unchained}.")),
        audit.is_cut_off.then(|| "The last row is cut off, as by a power cut, and is not covered.".to_owned()),
        certified,
        last.map(|last| format!("Last hash: {last}")),
    ];
    lines.into_iter().flatten().collect()
}
