//! How a log's file is spelt. A spreadsheet saves it in its own way, and new rows must then match.

use std::borrow::Cow;

use csv::{ByteRecord, ReaderBuilder};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::row::Columns;

pub(super) const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many lines of titles may stand above the header.
const MAX_TITLE_LINES: usize = 30;
/// So many rows are searched for a number that shows the decimal sign.
const SAMPLE_ROWS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    pub separator: u8,
    /// A space follows each separator.
    is_padded: bool,
    has_decimal_comma: bool,
    pub line_end: &'static str,
    pub encoding: &'static Encoding,
}

/// A log's header, and the records under it.
pub(super) struct Table<'a> {
    pub separator: u8,
    pub header: ByteRecord,
    pub columns: Columns,
    pub records: Box<dyn Iterator<Item = ByteRecord> + 'a>,
}

impl<'a> Table<'a> {
    /// Finds the separator under which a line names our columns.
    pub fn of(bytes: &'a [u8]) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let mut records = Box::new(records_in(bytes, separator));
            let mut first_lines = records.by_ref().take(MAX_TITLE_LINES);
            let (columns, header) = first_lines.find_map(|record| Some((Columns::named_in(&record)?, record)))?;
            Some(Self { separator, header, columns, records })
        })
    }
}

/// Bytes in memory, in rows of any length, give no errors.
pub(super) fn records_in(bytes: &[u8], separator: u8) -> impl Iterator<Item = ByteRecord> {
    let reader = ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(bytes);
    reader.into_byte_records().flatten()
}

/// Splits one line at the separators outside quotes, and keeps the quotes.
pub(crate) fn raw_cells(line: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let mut is_in_quotes = false;
    line.split(move |&byte| {
        is_in_quotes ^= byte == b'"';
        byte == separator && !is_in_quotes
    })
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if bytes.first() == Some(&0) => UTF_16BE,
        None if bytes.get(1) == Some(&0) => UTF_16LE,
        None if str::from_utf8(bytes).is_err_and(|error| error.error_len().is_some()) => WINDOWS_1252,
        None => UTF_8,
    }
}

/// Only UTF-16 needs decoding as a whole. A cell in a legacy code page is decoded when it is read.
pub(crate) fn without_utf_16(bytes: &[u8]) -> Cow<'_, [u8]> {
    match encoding_of(bytes) {
        encoding if encoding.is_ascii_compatible() => bytes.into(),
        encoding => encoding.decode(bytes).0.into_owned().into_bytes().into(),
    }
}

impl Dialect {
    /// What symgrade starts a log in.
    pub fn plain() -> Self {
        Self { separator: b',', is_padded: false, has_decimal_comma: false, line_end: "\n", encoding: UTF_8 }
    }

    /// The dialect and the names of the columns, from the start of a file. `None` if it has no log's header.
    pub fn of(start: &[u8]) -> Option<(Self, Vec<String>)> {
        let bytes = without_utf_16(start);
        let Table { separator, header, columns, records } = Table::of(&bytes)?;
        let cells: Vec<ByteRecord> = records.take(SAMPLE_ROWS).collect();
        let sign = cells.iter().flatten().find_map(|cell| decimal_sign(cell.trim_ascii()));
        let line_end = match bytes.iter().position(|byte| b"\r\n".contains(byte)).map(|end| &bytes[end..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let dialect = Self {
            separator,
            is_padded: header.get(1).is_some_and(|name| name.starts_with(b" ")),
            has_decimal_comma: sign.map_or(separator == b';', |sign| sign == b','),
            line_end,
            encoding: encoding_of(start),
        };
        Some((dialect, columns.names))
    }

    /// One row. Text that looks like a number has an apostrophe before it, and so keeps its point.
    pub fn line(&self, cells: impl Iterator<Item = String>) -> String {
        let mut line = String::new();
        for (index, mut cell) in cells.enumerate() {
            if self.has_decimal_comma && decimal_sign(cell.as_bytes()).is_some() {
                cell = cell.replace('.', ",");
            }
            // Spreadsheets may split at other separators too, which would let the rest of a cell start a formula.
            let is_number = decimal_sign(cell.as_bytes()).is_some();
            let needs_quotes =
                cell.contains(char::from(self.separator)) || (!is_number && cell.contains([',', ';', '"']));
            if index > 0 {
                line.push(self.separator.into());
                // A quote counts only right after the separator.
                line.extend((self.is_padded && !needs_quotes).then_some(' '));
            }
            line += &if needs_quotes { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell };
        }
        line + self.line_end
    }

    pub fn encode(&self, text: &str) -> Vec<u8> {
        if !self.encoding.is_ascii_compatible() {
            let to_bytes = if self.encoding == UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes };
            return text.encode_utf16().flat_map(to_bytes).collect();
        }
        // What a legacy code page lacks would be lost in it, and the reader takes UTF-8 in any cell.
        let (bytes, _, has_losses) = self.encoding.encode(text);
        if has_losses { text.into() } else { bytes.into_owned() }
    }
}

/// The point or comma of a cell that is a number with decimals.
fn decimal_sign(cell: &[u8]) -> Option<u8> {
    let digits = cell.strip_prefix(b"-").unwrap_or(cell);
    let (whole, rest) = digits.split_at(digits.iter().position(|byte| !byte.is_ascii_digit())?);
    let [sign @ (b'.' | b','), decimals @ ..] = rest else { return None };
    (!whole.is_empty() && !decimals.is_empty() && decimals.iter().all(u8::is_ascii_digit)).then_some(*sign)
}
