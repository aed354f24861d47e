//! Standard output and standard error: colour where it is wanted, a progress bar, and a pipe that may close.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::error::Error;
use crate::report::json;
use crate::report::style::{BAD, DOUBTFUL, paint};
use crate::wording::printable;

/// For people, or for programs.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
}

/// Standard output. Once its reader has gone, it takes everything and writes nothing.
#[derive(Debug, Default)]
pub(super) struct Output {
    is_closed: bool,
}

impl Output {
    /// Colours are dropped unless this is a terminal and `NO_COLOR` is unset.
    pub fn print_coloured(&mut self, text: &str) -> Result<(), Error> {
        let mut stream = anstream::AutoStream::auto(io::stdout());
        if stream.current_choice() == anstream::ColorChoice::Never {
            // Stripping first makes one write of it, not one for each line.
            return self.print(anstream::adapter::strip_str(text).to_string().as_bytes());
        }
        self.write(&mut stream, text.as_bytes())
    }

    /// As one line.
    pub fn print_json(&mut self, value: &impl Serialize) -> Result<(), Error> {
        self.print(&json::line(value).map_err(|error| failure(&error))?)
    }

    pub fn print(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.write(&mut io::stdout(), bytes)
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    fn write(&mut self, stream: &mut impl Write, bytes: &[u8]) -> Result<(), Error> {
        if self.is_closed {
            return Ok(());
        }
        stream.write_all(bytes).and_then(|()| stream.flush()).or_else(|error| {
            self.is_closed = true;
            if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(failure(&error)) }
        })
    }
}

fn failure(error: &io::Error) -> Error {
    Error::io(Path::new("standard output"), error)
}

/// Writes an error to standard error.
pub(super) fn complain(error: &impl Display) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(anstream::stderr(), "{} {}", paint(BAD, "error:"), printable(&error.to_string()));
}

/// For what the user should know, and changes no exit status.
pub(super) fn remark(note: &str) {
    let _ = writeln!(anstream::stderr(), "{} {}", paint(DOUBTFUL, "note:"), printable(note));
}

/// A bar on standard error, if that is a terminal and there are several files.
pub(super) struct Progress {
    bar: Option<ProgressBar>,
    shares_the_screen: bool,
}

impl Progress {
    pub fn over(files: usize) -> Self {
        let style = || ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left").ok();
        let is_wanted = files > 1 && io::stderr().is_terminal();
        let bar = is_wanted.then(style).flatten().map(|style| ProgressBar::new(files as u64).with_style(style));
        Self { bar, shares_the_screen: io::stdout().is_terminal() }
    }

    pub fn reach(&self, files: usize) {
        self.bar.iter().for_each(|bar| bar.set_position(files as u64));
    }

    /// Takes the bar off the screen while `print` writes to standard output.
    pub fn around_output<T>(&self, print: impl FnOnce() -> T) -> T {
        if self.shares_the_screen { self.around(print) } else { print() }
    }

    /// Takes the bar off the screen while `print` writes to it.
    pub fn around<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub fn finish(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
