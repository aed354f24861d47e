//! A PDF file's structure: its pages, links, bookmarks and metadata.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use pdf_writer::types::AnnotationType;
use pdf_writer::writers::Destination;
use pdf_writer::{Date, Name, Rect, Ref, TextStr};
use xmp_writer::XmpWriter;

use super::objects::Objects;
use super::resources::Resources;
use super::strip::{Item, Strip};
use super::{PAGE, paint};
use crate::error::Error;

const CREATOR: &str = concat!("symgrade ", env!("CARGO_PKG_VERSION"));
/// How the creator's name stands in the file's XMP metadata, which is never compressed.
pub(super) const CREATOR_TAG: &[u8] = b"<xmp:CreatorTool>symgrade ";

/// It takes its pages in order.
pub(super) struct File {
    objects: Objects,
    resources: Resources,
    resources_id: Ref,
    page_tree: Ref,
    /// Numbered beforehand, since links look ahead.
    pages: Vec<Ref>,
    pages_written: usize,
    /// The first page of each section.
    section_starts: Vec<Ref>,
    bookmarks: Vec<(String, Ref)>,
}

impl File {
    /// For sections of so many pages each.
    pub fn new(section_lengths: &[usize]) -> Self {
        let mut objects = Objects::new();
        let (mut pages, mut section_starts) = (Vec::new(), Vec::new());
        for &length in section_lengths {
            let first = pages.len();
            pages.extend((0..length).map(|_| objects.reserve()));
            section_starts.push(pages[first]);
        }
        Self {
            resources: Resources::new(),
            resources_id: objects.reserve(),
            page_tree: objects.reserve(),
            objects,
            pages,
            pages_written: 0,
            section_starts,
            bookmarks: Vec::new(),
        }
    }

    /// Such as "Page 2 of 9".
    pub fn next_page_number(&self) -> String {
        format!("Page {} of {}", self.pages_written + 1, self.pages.len())
    }

    pub fn bookmark_next_page(&mut self, title: String) {
        self.bookmarks.push((title, self.pages[self.pages_written]));
    }

    pub fn add_page(&mut self, strip: &Strip) {
        let content = paint::page(strip, &mut self.objects, &mut self.resources);
        let content = self.objects.add_stream(&content, |_| {});
        let links = self.add_links(strip);
        let mut page = self.objects.pdf.page(self.pages[self.pages_written]);
        page.parent(self.page_tree).media_box(Rect::new(0.0, 0.0, PAGE[0], PAGE[1])).contents(content);
        page.annotations(links).pair(Name(b"Resources"), self.resources_id);
        self.pages_written += 1;
    }

    pub fn finish(mut self, title: &str, time: Timestamp) -> Result<Vec<u8>, Error> {
        self.resources.write(&mut self.objects, self.resources_id)?;
        self.objects.pdf.pages(self.page_tree).count(self.pages.len() as i32).kids(self.pages.iter().copied());
        let outline = self.add_outline();
        let metadata = self.add_metadata(title, time);
        let id = self.objects.reserve();
        let mut catalog = self.objects.pdf.catalog(id);
        catalog.pages(self.page_tree).metadata(metadata).lang(TextStr("en"));
        if let Some(outline) = outline {
            catalog.outlines(outline);
        }
        drop(catalog);
        Ok(self.objects.pdf.finish())
    }

    fn add_links(&mut self, strip: &Strip) -> Vec<Ref> {
        let mut links = Vec::new();
        for &([left, top], ref item) in &strip.items {
            let Item::Link { size: [width, height], section } = *item else { continue };
            let id = self.objects.reserve();
            let area = Rect::new(left, PAGE[1] - top - height, left + width, PAGE[1] - top);
            let mut link = self.objects.pdf.annotation(id);
            link.subtype(AnnotationType::Link).rect(area).border(0.0, 0.0, 0.0, None);
            lead_to_top(link.insert(Name(b"Dest")).start(), self.section_starts[section]);
            links.push(id);
        }
        links
    }

    /// `None` without bookmarks.
    fn add_outline(&mut self) -> Option<Ref> {
        let items: Vec<Ref> = self.bookmarks.iter().map(|_| self.objects.reserve()).collect();
        let (&first, &last) = (items.first()?, items.last()?);
        let outline = self.objects.reserve();
        self.objects.pdf.outline(outline).first(first).last(last).count(items.len() as i32);
        for (index, (title, page)) in self.bookmarks.iter().enumerate() {
            let mut item = self.objects.pdf.outline_item(items[index]);
            item.title(TextStr(title)).parent(outline);
            if let Some(&previous) = items[..index].last() {
                item.prev(previous);
            }
            if let Some(&next) = items.get(index + 1) {
                item.next(next);
            }
            lead_to_top(item.dest(), *page);
        }
        Some(outline)
    }

    /// Both kinds, since old readers know only the information dictionary.
    fn add_metadata(&mut self, title: &str, time: Timestamp) -> Ref {
        let time = time.to_zoned_datetime(TimeZone::UTC);
        let (year, month, day) = (time.year() as u16, time.month() as u8, time.day() as u8);
        let (hour, minute, second) = (time.hour() as u8, time.minute() as u8, time.second() as u8);

        let date = Date::new(year).month(month).day(day).hour(hour).minute(minute).second(second).utc_offset_hour(0);
        let information = self.objects.reserve();
        self.objects.pdf.document_info(information).title(TextStr(title)).creator(TextStr(CREATOR)).creation_date(date);

        let date = xmp_writer::DateTime::new(year, month, day, hour, minute, second, xmp_writer::Timezone::Utc);
        let mut xmp = XmpWriter::new();
        xmp.title([(None, title)]).creator_tool(CREATOR).create_date(date);
        let id = self.objects.reserve();
        self.objects.pdf.metadata(id, xmp.finish(None).as_bytes());
        id
    }
}

fn lead_to_top(destination: Destination, page: Ref) {
    destination.page(page).xyz(0.0, PAGE[1], None);
}
