//! Reports as CSV: one row for each symbol, and one for a page with no symbol or an error.

mod columns;

use std::io::{self, Write};
use std::sync::LazyLock;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::escape::spreadsheet_text;
use crate::log::read::{Dialect, Links, SCRAP_SCHEMA, SCRAPPED};
use crate::log::{LabelRecord, Scrap};
use crate::model::Report;
pub(crate) use columns::JobCells;
use columns::{COLUMNS, Column, Row};

/// Writes reports as CSV, under one header. To keep rows in a file, use [`Log`](super::Log).
#[derive(Debug)]
pub struct CsvWriter<W> {
    out: W,
}

impl<W: Write> CsvWriter<W> {
    /// Writes the header.
    ///
    /// # Errors
    /// If `out` does not take it.
    pub fn new(mut out: W) -> io::Result<Self> {
        out.write_all(header().as_bytes())?;
        Ok(Self { out })
    }

    /// Writes the report's rows, with the present time.
    ///
    /// # Errors
    /// If the destination does not take them.
    pub fn write(&mut self, report: &Report) -> io::Result<()> {
        self.out.write_all(rows(report, Timestamp::now()).as_bytes())
    }
}

/// The header line.
pub(crate) fn header() -> String {
    column_names().collect::<Vec<_>>().join(",") + "\n"
}

/// The report's rows under [`header`], each on one line.
pub(crate) fn rows(report: &Report, time: Timestamp) -> String {
    RowFormat::plain().rows(report, time, &JobCells::default())
}

fn column_names() -> impl Iterator<Item = &'static str> {
    COLUMNS.iter().map(|column| column.name.as_str())
}

/// The columns and the dialect of one file.
#[derive(Debug)]
pub(crate) struct RowFormat {
    /// Which of our columns stands at each place; `None` where the file has one that we do not know.
    places: Vec<Option<usize>>,
    pub dialect: Dialect,
    pub links: Links,
}

impl RowFormat {
    /// For rows under [`header`].
    pub fn plain() -> &'static Self {
        static PLAIN: LazyLock<RowFormat> =
            LazyLock::new(|| RowFormat::new(&Vec::from_iter(column_names().map(String::from)), Dialect::plain()));
        &PLAIN
    }

    pub fn new(names: &[String], dialect: Dialect) -> Self {
        let places = names.iter().map(|name| column_names().position(|ours| ours == name)).collect();
        Self { places, dialect, links: Links::new(names, dialect.separator) }
    }

    pub fn is_all_known(&self) -> bool {
        self.places.iter().all(Option::is_some)
    }

    pub fn column_count(&self) -> usize {
        self.places.len()
    }

    pub fn place_of(&self, name: &str) -> Option<usize> {
        self.places.iter().position(|place| place.is_some_and(|column| COLUMNS[column].name == name))
    }

    pub fn has(&self, name: &str) -> bool {
        self.place_of(name).is_some()
    }

    /// The report's rows, each on one line.
    pub fn rows(&self, report: &Report, time: Timestamp, job: &JobCells) -> String {
        let time = with_offset(time);
        // An older log has no other place to say that a page failed although its symbols may have passed.
        let hides_page_fault = !self.has("page_verdict") && report.faults().next().is_some();
        let row_of_page = (report.symbol_count() == 0 || hides_page_fault).then_some(None);
        let line = |symbol| self.line(|column| (column.cell)(&Row { time: &time, report, symbol, job }));
        report.all_symbols().map(Some).chain(row_of_page).map(line).collect()
    }

    /// The row which says that a label was taken out of its lot.
    pub fn scrap_row(&self, label: &LabelRecord, scrap: &Scrap) -> String {
        // An older log has no column for the name.
        let by = scrap.operator.as_ref().filter(|_| !self.has("operator")).map(|name| format!(" (by {name})"));
        self.line(|column| match column.name.as_str() {
            "schema" => Some(SCRAP_SCHEMA.to_string()),
            "time" => scrap.time.map(with_offset),
            "file" => Some(spreadsheet_text(&label.origin.file)),
            "page" => Some(label.origin.page.to_string()),
            "verdict" | "page_verdict" => Some(SCRAPPED.to_owned()),
            "data" => Some(spreadsheet_text(&label.data())),
            "cause" => Some(spreadsheet_text(&format!("{}{}", scrap.reason, by.as_deref().unwrap_or_default()))),
            "sha256" => label.origin.sha256.as_deref().map(spreadsheet_text),
            "operator" => scrap.operator.as_deref().map(spreadsheet_text),
            _ => None,
        })
    }

    fn line(&self, cell: impl Fn(&Column) -> Option<String>) -> String {
        self.dialect
            .line(self.places.iter().map(|place| place.and_then(|place| cell(&COLUMNS[place])).unwrap_or_default()))
    }
}

pub(super) fn with_offset(time: Timestamp) -> String {
    time.to_zoned_datetime(TimeZone::system()).strftime("%Y-%m-%dT%H:%M:%S%:z").to_string()
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::error::Error;
    use crate::report::fixture;

    fn read_back(report: &Report) -> Vec<HashMap<String, String>> {
        let mut bytes = Vec::new();
        CsvWriter::new(&mut bytes).unwrap().write(report).unwrap();
        ::csv::Reader::from_reader(bytes.as_slice()).deserialize().map(Result::unwrap).collect()
    }

    #[test]
    fn a_symbol_s_row_holds_its_results() {
        let rows = read_back(&fixture::report());
        assert_eq!(rows.len(), 1);
        assert_eq!(rows[0].len(), COLUMNS.len(), "two columns share a name");
        assert!(rows[0]["time"].parse::<Timestamp>().is_ok());
        for (column, cell) in [
            ("verdict", "fail"),
            ("grade", "2.4"),
            ("cc_grade", "3.0"),
            ("product", "(01)09501101530003"),
            ("lot", "(10)0042"),
            ("limited_by", "symbol_contrast"),
            ("symbol_contrast", "0.46"),
            ("codeword_yield_grade", "3.0"),
            ("dx_left", "-3.5"),
            ("check_gs1_data", "fail"),
            ("calibration", "uncalibrated"),
            ("error", ""),
        ] {
            assert_eq!(rows[0][column], cell, "{column}");
        }
    }

    #[test]
    fn a_page_without_symbols_gets_one_row() {
        assert_eq!(read_back(&Report::empty("blank.png", 2))[0]["verdict"], "no-symbol");
        let name = "=\"a\";b,\n.png";
        let rows = read_back(&Report::from_error(name, 1, &Error::new(name, "it is empty", "save it again")));
        assert_eq!((rows[0]["verdict"].as_str(), rows[0]["file"].as_str()), ("error", "'=\"a\";b,\\n.png"));
        assert!(rows[0]["error"].starts_with("'="));
    }
}
