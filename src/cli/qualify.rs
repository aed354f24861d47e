//! `symgrade qualify`

use std::iter;
use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::Status;
use super::output_file::refuse_to_replace;
use super::terminal::Output;
use crate::error::Error;
use crate::files::{prepare_file, write_whole};
use crate::qualify::{self, Protocol};
use crate::report::pdf::is_foreign_pdf;
use crate::verify::verify;
use crate::wording::printable;

const EXAMPLES: &str = "\
Example:
  symgrade qualify --output protocol.pdf

No option and no symgrade.toml changes the tests.

Exit status: 0 when every known answer is met; 1 when one is missed; 2 when the protocol could not be written.";

/// Grade labels whose right answers are known, and write a protocol to sign
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The protocol: a PDF file if its name ends in .pdf, and else plain text
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<Status, Error> {
        let (output, is_pdf) = (&self.output, self.output.extension().is_some_and(|it| it.eq_ignore_ascii_case("pdf")));
        if !is_pdf || is_foreign_pdf(output) {
            refuse_to_replace(output, iter::empty(), "protocol.pdf")?;
        }
        prepare_file(output)?;
        let protocol = Protocol::new(qualify::run(verify))?;
        write_whole(output, &if is_pdf { protocol.pdf()? } else { protocol.text().into_bytes() })?;

        let summary = format!("{}; the protocol is {}", protocol.summary(), printable(&output.to_string_lossy()));
        let lines: Vec<String> = protocol.misses().chain([summary]).collect();
        Output::default().print((lines.join("\n") + "\n").as_bytes())?;
        Ok(if protocol.passes() { Status::Success } else { Status::NotPassed })
    }
}
