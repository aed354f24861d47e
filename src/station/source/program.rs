//! Runs another program for its output, within limits of time and size.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use crate::station::store::MAX_PICTURE_BYTES;
use crate::wording::{printable, shortened};

/// How often a program is asked whether it has ended. It adds to the time from a trigger to its verdict.
const POLL_INTERVAL: Duration = Duration::from_millis(1);
/// A helper that the program left behind may hold its standard error open for ever.
const MAX_WAIT_FOR_LAST_WORDS: Duration = Duration::from_millis(500);
const MAX_MESSAGE_BYTES: u64 = 1 << 16;
const MAX_QUOTED_CHARACTERS: usize = 200;

pub(super) struct Limits<'a> {
    pub time: Duration,
    pub is_cancelled: &'a dyn Fn() -> bool,
}

pub(super) enum Ending {
    /// With its standard output.
    Succeeded(Vec<u8>),
    /// It has no code if a signal ended it. `last_words` is the last line of its standard error.
    Failed {
        code: Option<i32>,
        last_words: String,
    },
    NotStarted(io::Error),
    TooLarge,
    /// It ran out of time, or was cancelled.
    Stopped,
}

pub(super) fn run(command: Command, limits: &Limits) -> Ending {
    let mut child = match start(command) {
        Ok(child) => child,
        Err(error) => return Ending::NotStarted(error),
    };
    let ending = follow(child.as_mut(), limits);
    if matches!(ending, Ending::TooLarge | Ending::Stopped) {
        let _ = child.start_kill();
        // A program that hangs in a device's driver outlives even this signal.
        thread::spawn(move || child.wait());
    }
    ending
}

pub(super) fn describe_failure(code: Option<i32>, last_words: &str) -> String {
    let ending = code.map_or("it crashed".to_owned(), |code| format!("it ended with status {code}"));
    if last_words.is_empty() { ending } else { format!("{ending} ({last_words})") }
}

/// In a group of its own, so that whatever it starts is stopped with it.
fn start(mut command: Command) -> io::Result<Box<dyn ChildWrapper>> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut command = CommandWrap::from(command);
    #[cfg(unix)]
    command.wrap(process_wrap::std::ProcessGroup::leader());
    #[cfg(windows)]
    command.wrap(process_wrap::std::JobObject);
    command.spawn()
}

fn follow(child: &mut dyn ChildWrapper, limits: &Limits) -> Ending {
    let start = Instant::now();
    let output = read_aside(child.stdout().take().expect("it was piped"), MAX_PICTURE_BYTES);
    let messages = read_aside(child.stderr().take().expect("it was piped"), MAX_MESSAGE_BYTES);
    let mut written = None;
    while start.elapsed() < limits.time && !(limits.is_cancelled)() {
        written = written.or_else(|| output.try_recv().ok());
        match (child.try_wait().ok().flatten(), written) {
            (_, Some(bytes)) if bytes.len() as u64 == MAX_PICTURE_BYTES => return Ending::TooLarge,
            (Some(status), _) if !status.success() => {
                return Ending::Failed { code: status.code(), last_words: last_line(&messages) };
            }
            (Some(_), Some(bytes)) => return Ending::Succeeded(bytes),
            (_, so_far) => written = so_far,
        }
        thread::sleep(POLL_INTERVAL);
    }
    Ending::Stopped
}

/// Delivers the first `most` bytes, or all if there are fewer. The rest is thrown away, so that the writer never waits.
fn read_aside(mut pipe: impl Read + Send + 'static, most: u64) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.by_ref().take(most).read_to_end(&mut bytes);
        let _ = sender.send(bytes);
        io::copy(&mut pipe, &mut io::sink())
    });
    receiver
}

fn last_line(messages: &Receiver<Vec<u8>>) -> String {
    let bytes = messages.recv_timeout(MAX_WAIT_FOR_LAST_WORDS).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    shortened(&printable(text.trim().lines().last().unwrap_or_default()), MAX_QUOTED_CHARACTERS)
}
