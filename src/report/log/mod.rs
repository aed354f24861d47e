//! The grade log: a CSV file that only ever grows, by whole rows, each of which is chained to the one before.
//!
//! Each append opens and locks the file afresh. So several runs can share a log, and it can be moved away or saved
//! again between two rows.

mod end;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::csv::{JobCells, RowFormat, header, with_offset};
use crate::error::Error;
use crate::gs1::fields_of_text;
use crate::label::SerialNumbers;
use crate::label::serial::{Occurrence, serial_numbers_in};
use crate::log::read::Dialect;
use crate::log::{LabelRecord, LogContents, Origin, Scrap};
use crate::model::Report;
use end::{append_linked, append_whole, finish_last_row};

/// Without it, Excel reads UTF-8 in the machine's own code page and spoils accents.
const BYTE_ORDER_MARK: &str = "\u{feff}";
/// The columns that every version's log has.
const ESSENTIAL_COLUMNS: [&str; 4] = ["time", "file", "verdict", "grade"];
/// So much of a file holds its header and its first rows.
const START_BYTES: u64 = 1 << 14;

/// A CSV file that rows are appended to. It keeps its columns, and the dialect that it was last saved in.
#[derive(Debug)]
pub struct Log {
    path: PathBuf,
}

impl Log {
    /// Opens a log, or starts one.
    ///
    /// # Errors
    /// If the file cannot be written or is not a grade log. It is then left as it was.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let log = Self { path: path.as_ref().to_owned() };
        if fs::metadata(&log.path).is_ok_and(|found| !found.is_file()) {
            return Err(log.refusal("a grade log must be an ordinary file", "name a file, or print the results as CSV"));
        }
        fs::create_dir_all(log.path.parent().unwrap_or(Path::new(""))).map_err(|error| log.io(&error))?;
        log.lock()?;
        Ok(log)
    }

    /// Appends the report's rows with the present time: all of them or none.
    ///
    /// # Errors
    /// If the disk is full, or the file is no longer a grade log.
    pub fn append(&self, report: &Report) -> Result<(), Error> {
        // The clock is read under the lock, so that the rows of several runs stand in the order of their times.
        self.append_rows(|format| format.rows(report, Timestamp::now(), &JobCells::default()))
    }

    /// Records that these labels were taken out of their lot: all of them or none.
    pub(crate) fn scrap(&self, labels: &[&LabelRecord], scrap: &Scrap) -> Result<(), Error> {
        if !self.lock()?.1.has("cause") {
            return Err(
                self.refusal("this log has no `cause` column to hold the reason", "use the log as it was written")
            );
        }
        self.append_rows(|format| labels.iter().map(|label| format.scrap_row(label, scrap)).collect())?;
        self.sync()
    }

    fn append_rows(&self, rows: impl FnOnce(&RowFormat) -> String) -> Result<(), Error> {
        let (mut file, format) = self.lock()?;
        append_linked(&mut file, &rows(&format), &format).map_err(|error| self.io(&error))
    }

    /// Waits until the rows are on the disk itself, where they outlast a power cut.
    ///
    /// # Errors
    /// If the disk does not take them.
    pub fn sync(&self) -> Result<(), Error> {
        self.lock()?.0.sync_all().map_err(|error| self.io(&error))
    }

    /// Enters its labels' serial numbers into `register`, so that a label which repeats one fails. Those of scrapped
    /// labels are free again.
    ///
    /// # Errors
    /// If the file cannot be read, or has no `data` column.
    pub fn enter_serial_numbers(&self, register: &SerialNumbers) -> Result<(), Error> {
        let contents = LogContents::read(&self.path)?;
        if contents.lost_columns.contains("data") {
            let cause = "this log has no `data` column, so it cannot tell which serial numbers were seen";
            return Err(self.refusal(cause, "name a new log"));
        }
        for label in contents.labels.into_iter().filter(|label| label.scrap.is_none()) {
            let fields: Vec<_> =
                label.symbols.iter().filter_map(|symbol| symbol.data.as_deref()).map(fields_of_text).collect();
            let serials = serial_numbers_in(&fields.iter().map(Vec::as_slice).collect::<Vec<_>>()).concat();
            let Origin { time, file, page, sha256, .. } = label.origin;
            let when = time.map(|time| format!(" {}", with_offset(time))).unwrap_or_default();
            let record = Some(format!("logged{when} in {}", self.path.display()));
            register.enter(serials, &Occurrence { file, page, sha256, record });
        }
        Ok(())
    }

    /// The file, locked until it is dropped and ready for another row.
    fn lock(&self) -> Result<(File, RowFormat), Error> {
        let (mut file, start) = open_locked(&self.path).map_err(|error| self.io(&error))?;
        let refusal =
            || self.refusal("its columns are not those of a grade log, so it was left alone", "name a new file");
        let format = format_of(&start).ok_or_else(refusal)?;
        finish_last_row(&mut file, &format).map_err(|error| self.io(&error))?;
        Ok((file, format))
    }

    fn refusal(&self, cause: &str, advice: &str) -> Error {
        Error::new(self.path.display(), cause, advice)
    }

    fn io(&self, error: &io::Error) -> Error {
        Error::io(&self.path, error)
    }
}

/// Whether a file is a grade log, also one that a spreadsheet has saved again. No other output may replace it.
pub(crate) fn is_grade_log(path: &Path) -> bool {
    // Windows refuses to read a file that another run has locked, so the lock is waited for.
    let start = |file: File| file.lock_shared().and_then(|()| start_of(&file));
    path.is_file() && File::open(path).and_then(start).is_ok_and(|start| Dialect::of(&start).is_some())
}

/// Unknown columns are accepted from a later version or a spreadsheet, whose log has the `schema` column too.
fn format_of(start: &[u8]) -> Option<RowFormat> {
    let format = Dialect::of(start).map(|(dialect, names)| RowFormat::new(&names, dialect))?;
    let has = |name| format.has(name);
    (ESSENTIAL_COLUMNS.into_iter().all(has) && (has("schema") || format.is_all_known())).then_some(format)
}

fn start_of(file: &File) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    file.take(START_BYTES).read_to_end(&mut start).map(|_| start)
}

/// Opens and locks the file, gives it a header if it has none yet, and reads its start.
fn open_locked(path: &Path) -> io::Result<(File, Vec<u8>)> {
    let mut file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
    file.lock()?;
    let (start, whole) = (start_of(&file)?, format!("{BYTE_ORDER_MARK}{}", header()).into_bytes());
    // The file is new, or a kill cut its header short.
    let Some(rest) = whole.strip_prefix(start.as_slice()) else { return Ok((file, start)) };
    append_whole(&mut file, rest)?;
    Ok((file, whole))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::read::audit;
    use crate::report::fixture;
    use end::CUT_OFF;

    /// Appends a row to a file that holds `before`, and returns what it then holds.
    fn appended_to(before: &[u8]) -> (Result<(), Error>, Vec<u8>) {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, before).unwrap();
        let report = Report { file: "é,1.png".to_owned(), ..fixture::report() };
        (Log::open(&file).and_then(|log| log.append(&report)), fs::read(&file).unwrap())
    }

    #[test]
    fn a_log_cut_at_any_byte_takes_the_next_row_whole() {
        let (_, whole) = appended_to(b"");
        let header_length = BYTE_ORDER_MARK.len() + header().len();
        let last_cell = whole.iter().rposition(|&byte| byte == b',').unwrap() + 1;
        for cut in 0..whole.len() {
            let (_, after) = appended_to(&whole[..cut]);
            // The reader refuses rows of unequal length and broken UTF-8.
            let rows: Vec<_> = csv::Reader::from_reader(after.as_slice()).records().map(Result::unwrap).collect();
            assert_eq!(rows.len(), if cut > header_length { 2 } else { 1 }, "cut at {cut}");
            assert_eq!(&rows[rows.len() - 1][2], "é,1.png");
            let is_marked = rows[0].iter().any(|cell| cell == CUT_OFF);
            assert_eq!(is_marked, cut > header_length && cut < last_cell, "cut at {cut}");
        }
    }

    #[test]
    fn a_log_cut_at_any_byte_keeps_its_chain() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for header in ["", "schema,time,file,verdict,grade,program,error\n", "time; file; verdict; grade; chain\r\n"] {
            let whole = appended_to(&appended_to(header.as_bytes()).1).1;
            let first_row = whole.iter().position(|&byte| byte == b'\n').unwrap() + 1;
            for cut in first_row..=whole.len() {
                for (log, has_grown) in [(whole[..cut].to_vec(), false), (appended_to(&whole[..cut]).1, true)] {
                    fs::write(&file, &log).unwrap();
                    let audit = audit(file.path(), None).unwrap();
                    assert_eq!(audit.alteration, None, "{}", String::from_utf8_lossy(&log));
                    assert!(audit.last.is_some() || !has_grown, "cut at {cut}");
                }
            }
        }
    }

    #[test]
    fn a_log_keeps_its_columns_and_its_dialect() {
        for (columns, ending) in [
            ("time,file,grade,verdict\r\n", ",\"é,1.png\",2.4,fail\r\n"),
            ("sep=;\nTime;File;Grade;Verdict\n", ";\"é,1.png\";2,4;fail\n"),
            ("time;file;grade;verdict\r2026-01-02;a;3.5;pass\r", ";\"é,1.png\";2.4;fail\r"),
            ("time, file, grade, verdict\n", ",\"é,1.png\", 2.4, fail\n"),
            ("\"schema\",time,file,\"gloss, mean\",verdict,grade,shift", ",\"é,1.png\",,fail,2.4,\n"),
        ] {
            let after = String::from_utf8(appended_to(columns.as_bytes()).1).unwrap();
            assert!(after.starts_with(columns) && after.ends_with(ending), "{after}");
            assert_eq!(after.matches("1.png").count(), 1);
        }
    }

    #[test]
    fn a_log_keeps_its_encoding() {
        let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
        assert!(
            appended_to(&utf_16("\u{feff}time\tfile\tgrade\tverdict"))
                .1
                .ends_with(&utf_16("\t\"é,1.png\"\t2.4\tfail\n"))
        );
        let legacy = b"time;file;grade;verdict\n2026-01-02;\xfc.png;4,0;pass\n";
        assert!(appended_to(legacy).1.ends_with(b";\"\xe9,1.png\";2,4;fail\n"));
    }

    #[test]
    fn any_other_file_is_left_as_it_was() {
        for before in [b"name,price\nnut,3".as_slice(), b"time,file,verdict,grade,pupil\n", b"\x89PNG\r\n\x1a\n"] {
            let (outcome, after) = appended_to(before);
            assert!(outcome.unwrap_err().to_string().contains("not those of a grade log"));
            assert_eq!(after, before);
        }
    }
}
