//! WebP, lossless or lossy.

use std::io::Cursor;

use image::ImageDecoder;
use image::codecs::webp::WebPDecoder;

use super::tags::Exif;
use super::{buffered, field, icc, span};
use crate::capture::fault::Fault;
use crate::capture::limits::{Size, check_room};
use crate::capture::picture::Metadata;
use crate::capture::stored_page::StoredPage;

/// Five times what libwebp reaches on a blank page. The format itself sets no bound.
const PIXELS_PER_BYTE: usize = 1 << 17;

pub(super) fn read(bytes: &[u8]) -> Result<StoredPage, Fault> {
    let mut chunks = span(bytes, 8, u32::from_le_bytes(field(bytes, 4)?) as usize)?.get(4..).unwrap_or_default();
    let (mut metadata, mut exif, mut frame) = (Metadata::default(), Exif::default(), None);
    while let (Ok(name), Ok(length)) = (field(chunks, 0), field(chunks, 4)) {
        let data = span(chunks, 8, u32::from_le_bytes(length) as usize)?;
        match &name {
            b"ANIM" | b"ANMF" => return Err(Fault::unsupported("animation")),
            b"EXIF" => exif = Exif::read(data),
            b"ICCP" => metadata.tone = icc::tone(data),
            b"VP8 " => (metadata.lossy_quality, frame) = (Some(quality(data)?), Some(lossy_size(data)?)),
            _ => {}
        }
        chunks = chunks.get(8 + data.len().next_multiple_of(2)..).unwrap_or_default();
    }
    let decoder = WebPDecoder::new(Cursor::new(bytes))?;
    let (width, height) = decoder.dimensions();
    let size = Size::new(width, height)?;
    check_room(size.pixels(), bytes.len(), PIXELS_PER_BYTE)?;
    // The decoder would take the frame's memory before it compared the two.
    if frame.is_some_and(|frame| frame != size) {
        return Err(Fault::damaged("its headers disagree about its size"));
    }
    metadata.resolution = exif.resolution.filter(|_| !exif.is_from_camera);
    metadata.tone = metadata.tone.or(exif.tone);
    Ok(StoredPage { planes: buffered::read(decoder)?, metadata, orientation: exif.orientation })
}

fn lossy_size(frame: &[u8]) -> Result<Size, Fault> {
    let side = |at| field(frame, at).map(|bytes| u16::from_le_bytes(bytes) & 0x3fff);
    Size::new(side(6)?, side(8)?)
}

/// The setting at which libwebp would choose this frame's quantiser.
fn quality(frame: &[u8]) -> Result<u8, Fault> {
    const FIRST_PARTITION: usize = 10;
    const MAX_QUANTISER: f32 = 127.0;
    let index = quantiser(&mut Bits::new(frame.get(FIRST_PARTITION..).ok_or(Fault::CutOff)?));
    let compression = (1.0 - index / MAX_QUANTISER).powi(3);
    let quality = if compression < 0.5 { compression * 1.5 } else { (compression + 1.0) / 2.0 };
    Ok((quality * 100.0).round().clamp(1.0, 100.0) as u8)
}

/// The quantiser index, averaged over the segments, from a key frame's header (RFC 6386, 19.2).
fn quantiser(bits: &mut Bits) -> f32 {
    let (mut segments, mut absolute) = ([0; 4], false);
    bits.number(2); // Colour space and clamping.
    if bits.flag() {
        let (has_map, has_data) = (bits.flag(), bits.flag());
        if has_data {
            absolute = bits.flag();
            segments = [7; 4].map(|width| bits.optional_signed(width));
            bits.skip_optional(4, 7); // Loop filter levels.
        }
        if has_map {
            bits.skip_optional(3, 8);
        }
    }
    bits.number(10); // Loop filter type, level and sharpness.
    let adjusts_filter = bits.flag();
    if adjusts_filter && bits.flag() {
        bits.skip_optional(8, 7);
    }
    bits.number(2); // Partitions.
    let base = if absolute { 0 } else { bits.number(7) };
    base as f32 + segments.iter().sum::<i32>() as f32 / 4.0
}

/// VP8's arithmetic decoder, for the even odds that its headers use.
struct Bits<'a> {
    data: &'a [u8],
    position: usize,
    range: u32,
    value: u32,
}

impl<'a> Bits<'a> {
    fn new(data: &'a [u8]) -> Self {
        Self { data, position: 8, range: 255, value: data.first().copied().unwrap_or(0).into() }
    }

    fn flag(&mut self) -> bool {
        let split = self.range.div_ceil(2);
        let set = self.value >= split;
        (self.range, self.value) = if set { (self.range - split, self.value - split) } else { (split, self.value) };
        while self.range < 128 {
            let bit = self.data.get(self.position / 8).map_or(0, |byte| byte >> (7 - self.position % 8) & 1);
            (self.range, self.value) = (self.range << 1, self.value << 1 | u32::from(bit));
            self.position += 1;
        }
        set
    }

    fn number(&mut self, width: usize) -> i32 {
        (0..width).fold(0, |number, _| number << 1 | i32::from(self.flag()))
    }

    fn optional_signed(&mut self, width: usize) -> i32 {
        if !self.flag() {
            return 0;
        }
        let size = self.number(width);
        if self.flag() { -size } else { size }
    }

    fn skip_optional(&mut self, count: usize, width: usize) {
        for _ in 0..count {
            if self.flag() {
                self.number(width);
            }
        }
    }
}
