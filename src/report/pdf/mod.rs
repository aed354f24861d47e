//! The verification report as a PDF file: A4 pages with real text, vector plots and embedded fonts.

mod file;
mod font;
mod layout;
mod objects;
mod paint;
mod resources;
mod strip;
mod text;

use std::path::Path;

use super::canvas::{GRID, rgb};
use super::document::{Block, DISCLAIMER, Document, Heading, Section, TITLE};
use crate::capture::Picture;
use crate::error::Error;
use crate::files::write_whole;
use crate::model::Report;
use crate::wording::printable;
use file::{CREATOR_TAG, File};
use layout::Room;
use strip::{Strip, paginate};
use text::Style;

/// A4, in points.
const PAGE: [f32; 2] = [595.28, 841.89];
const MARGIN: f32 = 40.0;
const WIDTH: f32 = PAGE[0] - 2.0 * MARGIN;
/// Between the running head and the foot.
const TOP: f32 = 62.0;
const HEIGHT: f32 = PAGE[1] - TOP - 52.0;
/// The label gives up height, down to this, to keep GS1's form on one page.
const SMALLEST_LABEL: f32 = 110.0;

impl Document {
    /// Writes a PDF file, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn write_pdf(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_whole(path.as_ref(), &self.pdf()?)
    }

    /// The PDF file in memory.
    ///
    /// # Errors
    /// If a large batch cannot be read back from its temporary file.
    pub fn pdf(&mut self) -> Result<Vec<u8>, Error> {
        // Links and "page 2 of 9" look ahead, so the pages are counted first.
        let mut section_lengths = Vec::new();
        for section in self.sections() {
            section_lengths.push(pages(&section?).len());
        }
        let mut file = File::new(&section_lengths);
        for section in self.sections() {
            let section = section?;
            file.bookmark_next_page(printable(&section.name).into_owned());
            add_section(&mut file, TITLE, &section);
        }
        file.finish(TITLE, self.heading().time)
    }
}

/// The PDF report on one picture.
pub(crate) fn pdf_of(picture: Option<&Picture>, report: &Report, heading: Heading) -> Result<Vec<u8>, Error> {
    let mut document = Document::new(heading)?;
    document.add(report, picture)?;
    document.pdf()
}

/// A paper of its own, such as a certificate.
pub(crate) fn pdf_of_section(title: &str, section: &Section) -> Result<Vec<u8>, Error> {
    let mut file = File::new(&[pages(section).len()]);
    add_section(&mut file, title, section);
    file.finish(title, Heading::now().time)
}

/// Whether `path` is a PDF file from another program, such as a label's artwork.
pub(crate) fn is_foreign_pdf(path: &Path) -> bool {
    let is_foreign = |bytes: Vec<u8>| bytes.starts_with(b"%PDF") && memchr::memmem::find(&bytes, CREATOR_TAG).is_none();
    path.is_file() && std::fs::read(path).is_ok_and(is_foreign)
}

fn add_section(file: &mut File, title: &str, section: &Section) {
    for body in pages(section) {
        file.add_page(&framed(body, title, &section.name, file.next_page_number()));
    }
}

fn pages(section: &Section) -> Vec<Strip<'_>> {
    let mut pages = Vec::new();
    for blocks in &section.parts {
        let strips = |tallest_figure| layout::strips(blocks, Room { width: WIDTH, tallest_figure });
        let beside_label = || strips(0.0).iter().map(|strip| strip.height).sum::<f32>();
        let is_first_page = matches!(blocks.first(), Some(Block::Banner { .. }));
        let tallest = if is_first_page { (HEIGHT - beside_label() - 1.0).max(SMALLEST_LABEL) } else { 0.85 * HEIGHT };
        pages.extend(paginate(strips(tallest), HEIGHT));
    }
    pages
}

/// With a head and a foot, so that a loose sheet still tells what it belongs to.
fn framed<'a>(body: Strip<'a>, title: &str, name: &str, number: String) -> Strip<'a> {
    let (mut page, large) = (Strip::default(), Style::STRONG.sized(13.0));
    page.place([MARGIN, 32.0], Strip::line(title.to_owned(), large));
    let mut lines = Style::SMALL.lines(name, WIDTH - large.width(title) - 30.0).into_iter();
    let name = lines.next().unwrap_or_default() + lines.next().map_or("", |_| "…");
    let foot = TOP + HEIGHT + 12.0;
    for (text, y) in [(name, 38.0), (number, foot)] {
        page.place([MARGIN + WIDTH - Style::SMALL.width(&text), y], Strip::line(text, Style::SMALL));
    }
    for y in [TOP - 9.0, foot - 4.0] {
        page.place([MARGIN, y], Strip::fill([WIDTH, 0.6], rgb(GRID)));
    }
    page.place([MARGIN, TOP], body);
    page.place([MARGIN, foot], Strip::line(DISCLAIMER.to_owned(), Style::SMALL));
    page
}
