//! Talks to a ZPL printer on its raw port. Each exchange has its own connection, since the print jobs need that port too.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

/// To connect, and again to answer.
const MAX_WAIT: Duration = Duration::from_millis(700);
const MAX_ANSWER_BYTES: usize = 4096;
const START_OF_TEXT: char = '\x02';
const END_OF_TEXT: u8 = 3;

/// Both act at once. `^PP` would wait behind the labels in the queue.
pub(super) const PAUSE: &str = "~PP";
pub(super) const RESUME: &str = "~PS";

/// The line and the field of `~HS` that tell of each fault, counted from 1.
const STATUS_FAULTS: [(usize, usize, &str); 5] =
    [(1, 2, "media out"), (2, 4, "ribbon out"), (2, 3, "head open"), (1, 12, "head too hot"), (1, 11, "head too cold")];
const STATUS_PAUSED: (usize, usize) = (1, 3);

/// The bits of the last group of `~HQES`.
const ERRORS: [(u32, &str); 8] = [
    (0x1, "media out"),
    (0x2, "ribbon out"),
    (0x4, "head open"),
    (0x8, "cutter fault"),
    (0x10, "head too hot"),
    (0x20, "motor too hot"),
    (0x40, "bad element in the head"),
    (0x80, "head not detected"),
];
const ERROR_PAUSED: u32 = 0x10000;
const WARNINGS: [(u32, &str); 3] = [(0x1, "calibrate the media"), (0x2, "clean the head"), (0x4, "replace the head")];

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Status {
    /// `None` if it does not say.
    pub is_paused: Option<bool>,
    pub faults: Vec<&'static str>,
}

/// Sends `command`, which may be empty, and asks how the printer stands then.
pub(super) fn status_after(address: &str, command: &str) -> io::Result<Status> {
    let mut printer = connect(address)?;
    printer.write_all(command.as_bytes())?;
    // With a fault it may keep silent on `~HS`, and still answer `~HQES`. An old one knows only the first.
    let by_status = host_status(&ask(&mut printer, "~HS", 3));
    let by_errors = error_status(&ask(&mut printer, "~HQES", 1));
    match (by_status, by_errors) {
        (Some(mut status), Some(errors)) => {
            let more: Vec<_> = errors.faults.into_iter().filter(|fault| !status.faults.contains(fault)).collect();
            status.faults.extend(more);
            Ok(status)
        }
        (status, errors) => status.or(errors).ok_or_else(|| io::Error::other("it gives no status")),
    }
}

fn connect(address: &str) -> io::Result<TcpStream> {
    let mut outcome = Err(io::ErrorKind::NotFound.into());
    for address in address.to_socket_addrs()? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, MAX_WAIT));
    }
    outcome.and_then(|printer| printer.set_nodelay(true).map(|()| printer))
}

/// Whatever has come of an answer of so many blocks when the time is up.
fn ask(printer: &mut TcpStream, question: &str, blocks: usize) -> String {
    let (end, mut answer, mut piece) = (Instant::now() + MAX_WAIT, Vec::new(), [0; 256]);
    let _ = printer.write_all(question.as_bytes());
    while answer.iter().filter(|&&byte| byte == END_OF_TEXT).count() < blocks && answer.len() < MAX_ANSWER_BYTES {
        let time_left = end.saturating_duration_since(Instant::now());
        match printer.set_read_timeout(Some(time_left)).and_then(|()| printer.read(&mut piece)) {
            Ok(length @ 1..) => answer.extend(&piece[..length]),
            _ => break,
        }
    }
    String::from_utf8_lossy(&answer).into_owned()
}

fn host_status(answer: &str) -> Option<Status> {
    let lines: Vec<&str> = answer.split(START_OF_TEXT).skip(1).collect();
    let flag = |(line, field): (usize, usize)| {
        let text = lines.get(line - 1)?.split([',', END_OF_TEXT.into()]).nth(field - 1)?;
        text.trim().parse::<u8>().ok().map(|value| value == 1)
    };
    let faults = STATUS_FAULTS.into_iter().filter(|&(line, field, _)| flag((line, field)) == Some(true));
    Some(Status { is_paused: Some(flag(STATUS_PAUSED)?), faults: faults.map(|(.., fault)| fault).collect() })
}

/// Not every model has the bit for a pause, so its absence says nothing.
fn error_status(answer: &str) -> Option<Status> {
    let bits = |title: &str| {
        let last_group = answer.split_once(title)?.1.split_whitespace().nth(2)?;
        u32::from_str_radix(last_group.trim_end_matches(char::from(END_OF_TEXT)), 16).ok()
    };
    let (errors, warnings) = (bits("ERRORS:")?, bits("WARNINGS:").unwrap_or(0));
    let of_errors = ERRORS.into_iter().filter(|(bit, _)| errors & bit != 0);
    let of_warnings = WARNINGS.into_iter().filter(|(bit, _)| warnings & bit != 0);
    let faults = of_errors.chain(of_warnings).map(|(_, fault)| fault).collect();
    Some(Status { is_paused: (errors & ERROR_PAUSED != 0).then_some(true), faults })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_host_status_is_read_by_its_fields() {
        let answer = "\x02030,1,1,1245,000,0,0,0,000,0,0,1\x03\r\n\x02000,0,1,0,0,2,4,0,00000000,1,000\x03\r\n\x021234,0\x03\r\n";
        let faults = vec!["media out", "head open", "head too hot"];
        assert_eq!(host_status(answer), Some(Status { is_paused: Some(true), faults }));
        for other in ["", "\x02030,1", "HTTP/1.1 400 Bad Request, 1, 1"] {
            assert_eq!(host_status(other), None);
        }
    }

    #[test]
    fn errors_and_warnings_are_read_by_their_bits() {
        let answer = "\x02\r\n PRINTER STATUS\r\n ERRORS: 1 00000000 00010042\r\n WARNINGS: 1 00000000 00000002\x03";
        let faults = vec!["ribbon out", "bad element in the head", "clean the head"];
        assert_eq!(error_status(answer), Some(Status { is_paused: Some(true), faults }));
        assert_eq!(error_status("ERRORS: 0 00000000 00000000"), Some(Status::default()));
    }
}
