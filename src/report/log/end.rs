//! The end of a locked log: finishing a row that a crash left open, and adding rows with their links.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use crate::log::chain::Link;
use crate::log::read::{Dialect, raw_cells, without_utf_16};
use crate::report::csv::RowFormat;

/// More bytes than any header or row takes.
const MAX_LINE_BYTES: u64 = 1 << 18;
/// More bytes than nearly every row takes. It is even, so that it starts at a character of UTF-16.
const USUAL_LINE_BYTES: u64 = 1 << 13;
/// Goes into the `error` column of a row that a crash left unfinished.
pub(super) const CUT_OFF: &str = "this row was cut off; grade the file again";

/// Appends `rows`, each of which ends its line: all of them or none.
pub(super) fn append_linked(file: &mut File, rows: &str, format: &RowFormat) -> io::Result<()> {
    let RowFormat { dialect, links, .. } = format;
    if !links.are_possible() {
        return append_whole(file, dialect.encode(rows));
    }
    let (mut last, mut bytes) = (last_link(file, format)?, Vec::new());
    for row in rows.split_terminator(dialect.line_end) {
        bytes.extend(match dialect.encoding.is_ascii_compatible() {
            true => links.linked(&dialect.encode(row), &mut last),
            false => dialect.encode(&String::from_utf8_lossy(&links.linked(row.as_bytes(), &mut last))),
        });
        bytes.extend(dialect.encode(dialect.line_end));
    }
    append_whole(file, bytes)
}

/// The whole log is read only if its last line has none.
fn last_link(file: &mut File, format: &RowFormat) -> io::Result<Link> {
    let (end, encoding) = (tail(file, USUAL_LINE_BYTES)?, format.dialect.encoding);
    let end = encoding.decode_without_bom_handling(&end).0;
    let last_line = end.trim_end_matches(['\r', '\n']).rsplit_once(['\r', '\n']).map(|(_, line)| line);
    match last_line.and_then(|line| format.links.link_in(line.as_bytes())) {
        Some(link) => Ok(link),
        None => Ok(format.links.last_in(&without_utf_16(&tail(file, u64::MAX)?))),
    }
}

/// Appends all of `bytes`, or takes back the part that fitted.
pub(super) fn append_whole(file: &mut File, bytes: impl AsRef<[u8]>) -> io::Result<()> {
    let end = file.seek(SeekFrom::End(0))?;
    file.write_all(bytes.as_ref()).inspect_err(|_| {
        // Should this fail too, the next append finishes the row.
        let _ = file.set_len(end);
    })
}

/// Ends an unfinished last line, so that it cannot swallow the next row. What it holds is kept, and marked.
pub(super) fn finish_last_row(file: &mut File, format: &RowFormat) -> io::Result<()> {
    let (dialect, end) = (format.dialect, tail(file, 2)?);
    if ["\n", "\r"].iter().any(|line_end| end.ends_with(&dialect.encode(line_end))) {
        return Ok(());
    }
    if !dialect.encoding.is_ascii_compatible() {
        let half_character = vec![0; file.metadata()?.len() as usize % 2];
        return append_whole(file, [half_character, dialect.encode(dialect.line_end)].concat());
    }
    let tail = tail(file, MAX_LINE_BYTES)?;
    let mut line = tail.rsplit(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let cut = str::from_utf8(line).err().filter(|error| error.error_len().is_none());
    if let Some(cut) = cut.filter(|_| dialect.encoding == encoding_rs::UTF_8) {
        // Half a character would make the whole file unreadable as UTF-8.
        file.set_len(file.metadata()?.len() - (line.len() - cut.valid_up_to()) as u64)?;
        line = &line[..cut.valid_up_to()];
    }
    let start = file.metadata()?.len() - line.len() as u64;
    let whole = [completed_and_linked(line, file, format)?, dialect.line_end.into()].concat();
    file.seek(SeekFrom::Start(start))?;
    file.write_all(&whole)?;
    file.set_len(start + whole.len() as u64)
}

/// A row that was cut has lost its link, or no longer matches it. It gets a new one if the chain has begun.
fn completed_and_linked(line: &[u8], file: &mut File, format: &RowFormat) -> io::Result<Vec<u8>> {
    let (links, whole) = (&format.links, completed(line, format));
    if whole == line && links.link_in(line).is_some() {
        return Ok(whole);
    }
    let log = tail(file, u64::MAX)?;
    let before = &log[..log.len() - line.len()];
    if Dialect::of(before).is_none() {
        return Ok(whole);
    }
    let (mut last, unlinked) = (links.last_in(before), links.without_link(&whole));
    // Anyone could have typed a row that has no link, so the chain takes it only as one that was cut off.
    Ok(if last.number > 0 { links.linked(&marked(&unlinked, format), &mut last) } else { unlinked })
}

/// The beginning of a row with the cells that it lacks, and marked if it lacked any.
fn completed(line: &[u8], format: &RowFormat) -> Vec<u8> {
    let is_in_quotes = line.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
    let closed = [line, if is_in_quotes { b"\"" } else { b"" }].concat();
    let separator = format.dialect.separator;
    match format.column_count().saturating_sub(raw_cells(&closed, separator).count()) {
        0 => closed,
        lacking => marked(&[closed, vec![separator; lacking]].concat(), format),
    }
}

/// A whole row, with its `error` cell saying that it was cut off unless that cell is taken.
fn marked(line: &[u8], format: &RowFormat) -> Vec<u8> {
    let mark = format!("\"{CUT_OFF}\"");
    let mut row: Vec<&[u8]> = raw_cells(line, format.dialect.separator).collect();
    if let Some(cell) = format.place_of("error").and_then(|place| row.get_mut(place)).filter(|cell| cell.is_empty()) {
        *cell = mark.as_bytes();
    }
    row.join(&format.dialect.separator)
}

fn tail(file: &mut File, most: u64) -> io::Result<Vec<u8>> {
    let length = file.metadata()?.len();
    file.seek(SeekFrom::Start(length.saturating_sub(most)))?;
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}
