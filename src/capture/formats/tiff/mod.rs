//! TIFF and BigTIFF, row by row. The `tiff` crate reads no palettes, Group 3, reversed bits or packed 12-bit samples,
//! all of which scanners and cameras write, so the structure is read here and only the decompression is left to crates.

mod blocks;
mod codec;
mod pixels;

use std::collections::HashSet;

use super::icc;
use super::tags::{Directory, Tag, Tagged};
use crate::capture::fault::Fault;
use crate::capture::limits::{MAX_PAGES, Size, check_pages};
use crate::capture::picture::Metadata;
use crate::capture::stored_page::StoredPage;
use blocks::Blocks;
use pixels::Pixels;

/// A page may bring a thumbnail, a mask or a pyramid of smaller copies.
const MAX_DIRECTORIES: usize = 16 * MAX_PAGES;

/// Where each page's directory starts. One that cannot be read counts as a page, so that it gets its error.
pub(super) fn page_starts(bytes: &[u8]) -> Result<Vec<usize>, Fault> {
    let file = Tagged::new(bytes)?;
    let first = file.first_directory()?;
    if first == 0 {
        // Writers fill this in last.
        return Err(Fault::CutOff);
    }
    let (mut starts, mut seen, mut at) = (Vec::new(), HashSet::new(), first);
    while at != 0 && seen.insert(at) {
        let tags = file.directory(at);
        let next = tags.clone().and_then(Directory::next);
        if next.is_err() || !tags.is_ok_and(is_thumbnail_or_mask) {
            starts.push(at);
        }
        check_pages(if seen.len() > MAX_DIRECTORIES { seen.len() } else { starts.len() })?;
        at = next.unwrap_or(0);
    }
    if starts.is_empty() {
        return Err(Fault::unsupported("a thumbnail in place of its picture, as raw camera files do"));
    }
    Ok(starts)
}

fn is_thumbnail_or_mask(tags: Directory) -> bool {
    const REDUCED_OR_MASK: u64 = 0b101;
    const OLD_REDUCED: u64 = 2;
    matches!(tags.number(Tag::NewSubfileType), Ok(Some(kind)) if kind & REDUCED_OR_MASK != 0)
        || tags.number(Tag::SubfileType) == Ok(Some(OLD_REDUCED))
}

/// Refuses a file of one page that is too large. Among several, such a page gets its own error later.
pub(super) fn check_size(bytes: &[u8]) -> Result<(), Fault> {
    let Ok(&[only]) = page_starts(bytes).as_deref() else { return Ok(()) };
    match Tagged::new(bytes)?.directory(only).and_then(size) {
        Err(fault @ Fault::TooManyPixels { .. }) => Err(fault),
        _ => Ok(()),
    }
}

pub(super) fn read(bytes: &[u8], start: usize) -> Result<StoredPage, Fault> {
    let tags = Tagged::new(bytes)?.directory(start)?;
    // Without this link there is no telling whether pages were lost.
    tags.next()?;
    let size = size(tags)?;
    let pixels = Pixels::new(tags)?;
    let blocks = Blocks::new(tags, size, &pixels)?;
    let profile = tags.values(Tag::IccProfile)?.bytes;
    let metadata = Metadata {
        resolution: tags.resolution()?.filter(|_| !tags.is_from_camera()),
        tone: icc::tone(profile).or(tags.transfer_function()).or(tags.exif_tone()),
        lossy_quality: blocks.lossy_quality(),
        ..Metadata::default()
    };
    let planes = if pixels.is_deep() { blocks.read::<u16>()? } else { blocks.read::<u8>()? };
    Ok(StoredPage { planes, metadata, orientation: tags.orientation() })
}

fn size(tags: Directory) -> Result<Size, Fault> {
    Size::new(required(tags, Tag::ImageWidth)?, required(tags, Tag::ImageLength)?)
}

fn required(tags: Directory, tag: Tag) -> Result<u64, Fault> {
    tags.number(tag)?.ok_or_else(|| Fault::damaged(format!("the TIFF tag {tag:?} is missing")))
}
