//! A PDF that the PDF library has opened in this process.

use hayro::hayro_syntax::object::Dict;
use hayro::hayro_syntax::object::dict::keys::{COUNT, PAGES};
use hayro::hayro_syntax::{LoadPdfError, Pdf};

use super::guard::Guard;
use super::survey::{self, Content};
use super::{draw, layered_scan, scan};
use crate::capture::fault::Fault;
use crate::capture::limits::check_pages;
use crate::capture::stored_page::StoredPage;

/// How near to the end of the file viewers look for the end marker.
const MAX_END_MARKER_DISTANCE: usize = 1024;

pub(in crate::capture) struct Parsed(Box<Pdf>);

impl Parsed {
    pub fn new(bytes: Vec<u8>) -> Result<Self, Fault> {
        // The parser would mend a cut-off file, and leave out what is missing without a word.
        let end = bytes.iter().rposition(|&byte| byte != 0 && !byte.is_ascii_whitespace()).map_or(0, |last| last + 1);
        if memchr::memmem::find(&bytes[end.saturating_sub(MAX_END_MARKER_DISTANCE)..end], b"%%EOF").is_none() {
            return Err(Fault::CutOff);
        }
        let pdf = Pdf::new(bytes).map_err(|error| match error {
            LoadPdfError::Decryption(_) => Fault::Encrypted,
            LoadPdfError::Invalid => Fault::damaged("the PDF's list of pages cannot be read"),
        })?;
        if pdf.pages().is_empty() {
            return Err(Fault::damaged("the PDF has no pages"));
        }
        // The parser also passes over pages that it cannot find.
        if stated_pages(&pdf).is_some_and(|stated| stated > pdf.pages().len()) {
            return Err(Fault::damaged("some of the PDF's pages are missing"));
        }
        check_pages(pdf.pages().len())?;
        Ok(Self(Box::new(pdf)))
    }

    pub fn pages(&self) -> usize {
        self.0.pages().len()
    }

    pub fn bytes(&self) -> &[u8] {
        self.0.data().as_ref()
    }

    pub(super) fn read(&self, index: usize, guard: Guard) -> Result<StoredPage, Fault> {
        let page = &self.0.pages()[index];
        let survey = survey::of(page, guard)?;
        let pixels = survey.pictures.iter().fold(0, |sum: usize, placed| sum.saturating_add(placed.size.pixels()));
        // One picture may be placed many times, so together they are believed to store no more than the file does.
        let stored_bytes = survey.pictures.iter().fold(0, |sum: usize, placed| sum.saturating_add(placed.stored_bytes));
        guard.will_decode(pixels, stored_bytes.min(self.bytes().len()));
        match survey.content() {
            Content::Scan(placed) => scan::extract(page, placed),
            Content::LayeredScan(finest) => layered_scan::read(page, finest, &survey, guard),
            Content::Artwork => draw::artwork(page, &survey, guard),
        }
    }
}

fn stated_pages(pdf: &Pdf) -> Option<usize> {
    pdf.xref().get::<Dict>(pdf.xref().root_id())?.get::<Dict>(PAGES)?.get(COUNT)
}
