//! The verification report. What it says is decided here, once; `html` and `pdf` only lay it out.

mod block;
mod conditions;
mod details;
mod figure;
mod findings;
mod form;
mod gs1_parameters;
mod page;
mod section;
mod summary;

use std::io::{self, Read, Seek, SeekFrom, Write};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use tempfile::SpooledTempFile;

use crate::capture::Picture;
use crate::error::Error;
use crate::model::Report;
use crate::report::text::Summary;
pub(crate) use block::{Block, Cell, Emphasis, Table};
pub(crate) use figure::{Figure, Photo};
pub(crate) use section::Section;
use summary::{Entry, Standing};

pub(crate) const TITLE: &str = "Bar code verification report";
pub(crate) const DISCLAIMER: &str = "symgrade is not a certified verifier: it has not been tested to ISO/IEC 15426.";

/// What has been added stays in memory up to this many bytes, and then moves to a temporary file.
const MAX_BYTES_IN_MEMORY: usize = 16 << 20;

/// What a verification report says beyond the measurements. A field that is `None` becomes a line to write on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Heading {
    /// When the labels were tested. It is shown in the system's time zone.
    pub time: Timestamp,
    /// Who tested them.
    pub operator: Option<String>,
    /// What they are for.
    pub product: Option<String>,
    /// How they were printed.
    pub print_method: Option<String>,
    /// The job, order and lot that they were graded under. Nothing stands for it if it is `None`.
    pub job: Option<String>,
}

impl Heading {
    /// With the present time and nothing else.
    pub fn now() -> Self {
        Self { time: Timestamp::now(), operator: None, product: None, print_method: None, job: None }
    }

    fn job_fact(&self) -> Option<(&'static str, Cell)> {
        self.job.as_ref().map(|job| ("Job", Cell::plain(job)))
    }

    fn facts(&self) -> [(&'static str, Cell); 4] {
        let given = |text: &Option<String>| Cell::plain(text.as_deref().unwrap_or_default().trim());
        [
            ("Date", Cell::plain(self.time.to_zoned_datetime(TimeZone::system()).strftime("%Y-%m-%d %H:%M:%S UTC%:z"))),
            ("Tested by", given(&self.operator)),
            ("Product", given(&self.product)),
            ("Print method", given(&self.print_method)),
        ]
    }
}

/// The verification report on one picture or on a batch, to be written as HTML, as PDF or as both.
///
/// A large batch waits in a temporary file, so one of any size can be gathered.
///
/// ```no_run
/// # fn send(picture: &symgrade::Picture, report: &symgrade::Report) -> Result<(), symgrade::Error> {
/// use symgrade::report::{Document, Heading};
///
/// let mut document = Document::new(Heading::now())?;
/// document.add(report, Some(picture))?;
/// document.write_pdf("report.pdf")
/// # }
/// ```
#[derive(Debug)]
pub struct Document {
    heading: Heading,
    tally: Summary,
    /// Failures first, and otherwise in the order in which they were added.
    entries: Vec<(Entry, Stored)>,
    store: SpooledTempFile,
}

/// Where a section lies in the temporary file.
#[derive(Clone, Copy, Debug)]
struct Stored {
    offset: u64,
    length: usize,
}

/// One page's section, drawn and ready to be added.
pub(crate) struct DrawnSection(Vec<u8>);

impl DrawnSection {
    pub fn draw(report: &Report, picture: Option<&Picture>, heading: &Heading) -> Result<Self, Error> {
        let section = Section::describe(report, picture, heading)?;
        serde_json::to_vec(&section).map(Self).map_err(|error| store_error(&error.into()))
    }
}

impl Document {
    /// An empty report.
    ///
    /// # Errors
    /// None at present.
    pub fn new(heading: Heading) -> Result<Self, Error> {
        let store = SpooledTempFile::new(MAX_BYTES_IN_MEMORY);
        Ok(Self { heading, tally: Summary::default(), entries: Vec::new(), store })
    }

    /// Adds what [`verify`](crate::verify) made of `picture`. Without the picture, the label is not shown.
    ///
    /// # Errors
    /// If the temporary file cannot be written.
    pub fn add(&mut self, report: &Report, picture: Option<&Picture>) -> Result<(), Error> {
        self.add_drawn(report, DrawnSection::draw(report, picture, &self.heading)?)
    }

    pub(crate) fn add_drawn(&mut self, report: &Report, DrawnSection(bytes): DrawnSection) -> Result<(), Error> {
        let offset = self.store.seek(SeekFrom::End(0)).map_err(|error| store_error(&error))?;
        self.store.write_all(&bytes).map_err(|error| store_error(&error))?;
        let entry = Entry::of(report);
        let place = self.entries.partition_point(|(other, _)| other.standing <= entry.standing);
        self.entries.insert(place, (entry, Stored { offset, length: bytes.len() }));
        self.tally.add(report);
        Ok(())
    }

    pub(crate) fn heading(&self) -> &Heading {
        &self.heading
    }

    /// In reading order. A batch opens with its summary, which alone lists the pages that have no symbol to show.
    /// There, a picture that passes gets its first page only.
    pub(crate) fn sections(&mut self) -> impl Iterator<Item = Result<Section, Error>> {
        let Self { heading, tally, entries, store } = self;
        let is_batch = entries.len() != 1;
        let summary = is_batch.then(|| summary::section(heading, tally, entries.iter().map(|(entry, _)| entry)));
        let shown = entries.iter().zip(1..).filter(move |((entry, _), _)| entry.has_symbol() || !is_batch);
        summary.map(Ok).into_iter().chain(shown.map(move |((entry, stored), number)| {
            let mut section = stored.read(store).map_err(|error| store_error(&error))?;
            if is_batch && entry.standing == Standing::Passed {
                section.parts.truncate(1);
            }
            Ok(if is_batch { section.numbered(number) } else { section })
        }))
    }
}

impl Stored {
    fn read(self, store: &mut SpooledTempFile) -> io::Result<Section> {
        let mut bytes = vec![0; self.length];
        store.seek(SeekFrom::Start(self.offset))?;
        store.read_exact(&mut bytes)?;
        Ok(serde_json::from_slice(&bytes)?)
    }
}

fn store_error(error: &io::Error) -> Error {
    Error::io(&std::env::temp_dir(), error)
}
