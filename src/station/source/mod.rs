//! The station's own source of pictures: a flatbed, or a program that writes a picture.

mod program;
mod sane_options;
mod scanner;

use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use program::{Ending, Limits};
pub(crate) use scanner::{Scanner, ScannerOption};

use super::notices::Notifier;
use super::store::Source;
use crate::error::Error;
use crate::verify::Settings;

/// A lamp warms up, and a whole page at 1200 dpi takes minutes.
const SCANNER_TIME_LIMIT: Duration = Duration::from_secs(300);
const COMMAND_TIME_LIMIT: Duration = Duration::from_secs(30);

/// What takes the pictures. It is fixed when the station starts.
pub(crate) enum Device {
    Scanner(Scanner),
    /// A line for the system's shell.
    Command(String),
}

pub(crate) struct PictureSource {
    device: Device,
    time_limit: Duration,
    is_busy: AtomicBool,
}

/// The right to take one picture. The source is busy while it lives.
pub(super) struct Turn<'a>(&'a PictureSource);

impl PictureSource {
    pub fn new(device: Device, time_limit: Option<Duration>) -> Self {
        let usual = if matches!(device, Device::Scanner(_)) { SCANNER_TIME_LIMIT } else { COMMAND_TIME_LIMIT };
        Self { device, time_limit: time_limit.unwrap_or(usual), is_busy: AtomicBool::new(false) }
    }

    pub(super) fn kind(&self) -> Source {
        match self.device {
            Device::Scanner(_) => Source::Scanner,
            Device::Command(_) => Source::Capture,
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.is_busy.load(Ordering::SeqCst)
    }

    /// There is no queue: by the time that a waiting picture was taken, another label would be in view.
    pub(super) fn claim(&self) -> Option<Turn<'_>> {
        (!self.is_busy.swap(true, Ordering::SeqCst)).then(|| Turn(self))
    }
}

impl Turn<'_> {
    /// The picture's file. A scanner chooses its resolution by `settings`.
    pub fn take(self, settings: &Settings, notifier: &Notifier) -> Result<Vec<u8>, Error> {
        let limits = Limits { time: self.0.time_limit, is_cancelled: &|| notifier.is_closing() };
        match &self.0.device {
            Device::Scanner(scanner) => scanner.scan(settings, &limits),
            Device::Command(line) => capture(line, &limits),
        }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.is_busy.store(false, Ordering::SeqCst);
    }
}

/// No message repeats the command, which may hold a camera's password.
fn capture(line: &str, limits: &Limits) -> Result<Vec<u8>, Error> {
    const TRY_IT: &str = "check the camera, and try the command of --capture in a terminal";
    let (cause, advice) = match program::run(in_shell(line), limits) {
        Ending::Succeeded(picture) if !picture.is_empty() => return Ok(picture),
        Ending::Succeeded(_) => ("it wrote no picture".to_owned(), "have it write the picture to standard output"),
        Ending::Failed { code, last_words } => (program::describe_failure(code, &last_words), TRY_IT),
        Ending::NotStarted(error) => (format!("it could not be started ({error})"), TRY_IT),
        Ending::TooLarge => ("it wrote more than any picture takes".to_owned(), "have it write one picture, and end"),
        Ending::Stopped => (
            format!("it had not finished after {} s, and was stopped", limits.time.as_secs()),
            "check the camera, or raise --capture-timeout",
        ),
    };
    Err(Error::new("the capture command", cause, advice))
}

#[cfg(not(windows))]
fn in_shell(line: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", line]);
    shell
}

#[cfg(windows)]
fn in_shell(line: &str) -> Command {
    let mut shell = Command::new("cmd");
    // cmd has its own rules for quotes. With /S it takes off the outer pair and leaves the rest.
    std::os::windows::process::CommandExt::raw_arg(&mut shell, format!("/S /C \"{line}\""));
    shell
}
