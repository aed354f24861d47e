//! JPEG, baseline and progressive. The segments are walked here, because decoders paint grey what a file lacks.

use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::tags::Exif;
use super::{field, icc, span};
use crate::capture::fault::Fault;
use crate::capture::limits::{Size, check_room};
use crate::capture::page_buffer::{Colour, Planes, big_endian};
use crate::capture::picture::{Metadata, Resolution};
use crate::capture::stored_page::{LengthUnit, StoredPage, best_resolution};
use crate::capture::tone::StatedTone;

/// Each block of 64 pixels takes at least one bit.
pub(super) const PIXELS_PER_BYTE: usize = 512;
/// The decoder reads up to this many bytes past those that it needs.
const READ_AHEAD: usize = 9;
/// The segment by which a frame says that it leaves out the usual Huffman tables (ITU-T T.81, K.3).
const MOTION_JPEG_MARK: &[u8] = b"\xff\xe0\x00\x07AVI1\0";
/// Editors write a screen's 72 or 96 dpi into the JFIF header, and leave the scanner's figure in the Exif data.
const SCREEN_DPI: f32 = 96.0;

/// The luminance table of ITU-T T.81, K.1, which libjpeg scales by its quality setting.
const LUMINANCE_STEPS: [u32; 64] = [
    16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55, 14, 13, 16, 24, 40, 57, 69, 56, 14, 17, 22, 29, 51,
    87, 80, 62, 18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81, 104, 113, 92, 49, 64, 78, 87, 103, 121, 120, 101,
    72, 92, 95, 98, 112, 100, 103, 99,
];

mod marker {
    pub const BASELINE: u8 = 0xc0;
    pub const PROGRESSIVE: u8 = 0xc2;
    pub const HUFFMAN_TABLES: u8 = 0xc4;
    pub const END: u8 = 0xd9;
    pub const SCAN: u8 = 0xda;
    pub const QUANTISATION: u8 = 0xdb;
    pub const JFIF: u8 = 0xe0;
    pub const EXIF: u8 = 0xe1;
    pub const ICC: u8 = 0xe2;
}

/// What the segments say.
#[derive(Default)]
pub(super) struct Header {
    size: Option<Size>,
    progressive: bool,
    has_huffman_tables: bool,
    /// Each component's name, and a bit for each of its coefficients that no scan has yet completed.
    unsent: Vec<(u8, u64)>,
    /// Where the end marker starts.
    end: usize,
    jfif: Option<Resolution>,
    exif: Option<Exif>,
    /// A long one comes in several segments.
    profile: Vec<u8>,
    pub quality: Option<u8>,
}

pub(super) fn size(bytes: &[u8]) -> Result<Size, Fault> {
    Header::read(bytes)?.size()
}

pub(super) fn read(bytes: &[u8]) -> Result<StoredPage, Fault> {
    let header = Header::read(bytes)?;
    let size = header.size()?;
    let grey = header.unsent.len() == 1;
    let samples = header.decode(bytes, |_| if grey { ColorSpace::Luma } else { ColorSpace::RGB })?;
    let planes = Planes::whole(size, if grey { &Colour::Grey } else { &Colour::Rgb }, samples);
    let tone = header.tone();
    let exif = header.exif.unwrap_or_default();
    let stated = best_resolution(&[header.jfif.filter(|jfif| jfif.x > SCREEN_DPI), exif.resolution, header.jfif]);
    let metadata = Metadata {
        resolution: stated.filter(|_| !exif.is_from_camera),
        tone,
        lossy_quality: header.quality,
        ..Metadata::default()
    };
    Ok(StoredPage { planes, metadata, orientation: exif.orientation })
}

impl Header {
    /// Reads every segment up to the end marker, which a cut-off file lacks.
    pub fn read(bytes: &[u8]) -> Result<Self, Fault> {
        let (mut header, mut at) = (Self::default(), 2);
        loop {
            at = next_marker(bytes, at)?;
            if bytes[at] == marker::END {
                header.end = at - 1;
                let complete = header.unsent.iter().all(|&(_, coefficients)| coefficients == 0);
                return if complete { Ok(header) } else { Err(Fault::CutOff) };
            }
            let length = usize::from(u16::from_be_bytes(field(bytes, at + 1)?)).max(2);
            header.note(bytes[at], span(bytes, at + 3, length - 2)?)?;
            at += 1 + length;
        }
    }

    pub fn size(&self) -> Result<Size, Fault> {
        self.size.ok_or_else(|| Fault::damaged("the JPEG frame header is missing"))
    }

    pub fn tone(&self) -> StatedTone {
        icc::tone(&self.profile).or(self.exif.as_ref().map(|exif| exif.tone.clone()).unwrap_or_default())
    }

    /// The samples, in the colours that `choose` picks given the stored ones.
    pub fn decode(&self, bytes: &[u8], choose: impl Fn(ColorSpace) -> ColorSpace) -> Result<Vec<u8>, Fault> {
        let size = self.size()?;
        check_room(size.pixels(), bytes.len(), PIXELS_PER_BYTE)?;
        // At an end marker the decoder invents the rest of the scan; without one it reports that the data ran out.
        let ending: &[u8] = if self.progressive { &[0xff, marker::END] } else { &[0; READ_AHEAD] };
        let (start, segments) = bytes[..self.end].split_at(2);
        let stream = [start, if self.has_huffman_tables { &[] } else { MOTION_JPEG_MARK }, segments, ending].concat();
        // Padding between the headers is harmless; a fault among the pixels is not.
        let options = DecoderOptions::default().set_max_width(size.width()).set_max_height(size.height());
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(stream), options.set_strict_mode(false));
        decoder.decode_headers()?;
        let colours = choose(decoder.input_colorspace().unwrap_or(ColorSpace::Unknown));
        decoder.set_options(options.set_strict_mode(true).jpeg_set_out_colorspace(colours));
        let samples = decoder.decode()?;
        if samples.len() != size.pixels() * colours.num_components() {
            return Err(Fault::damaged("its headers disagree about its size"));
        }
        Ok(samples)
    }

    fn note(&mut self, marker: u8, data: &[u8]) -> Result<(), Fault> {
        let short = |at| field(data, at).map(u16::from_be_bytes);
        match (marker, data) {
            (marker::BASELINE..=marker::PROGRESSIVE, [8, _, _, _, _, _, components @ ..]) => {
                self.size = Some(Size::new(short(3)?, short(1)?)?);
                self.progressive = marker == marker::PROGRESSIVE;
                self.unsent = components.chunks_exact(3).map(|component| (component[0], u64::MAX)).collect();
            }
            (marker::SCAN, [_, components @ .., first, last, precision]) => {
                let band = (*first..=*last.min(&63)).fold(0, |band, coefficient| band | 1 << coefficient);
                let completed = match (self.progressive, precision & 0xf) {
                    (false, _) => u64::MAX,
                    (true, 0) => band,
                    (true, _) => 0,
                };
                let scanned = |name: &u8| components.iter().step_by(2).any(|component| component == name);
                self.unsent.iter_mut().filter(|(name, _)| scanned(name)).for_each(|(_, unsent)| *unsent &= !completed);
            }
            (marker::BASELINE..=marker::PROGRESSIVE, [12, ..]) => return Err(Fault::unsupported("12-bit JPEG")),
            (0xc3 | 0xc5..=0xc7 | 0xf7, _) => return Err(Fault::unsupported("lossless or hierarchical JPEG")),
            (0xc9..=0xcb | 0xcd..=0xcf, _) => return Err(Fault::unsupported("JPEG with arithmetic coding")),
            (marker::HUFFMAN_TABLES, _) => self.has_huffman_tables = true,
            (marker::QUANTISATION, _) => self.quality = self.quality.or_else(|| quality(data)),
            (marker::JFIF, [b'J', b'F', b'I', b'F', 0, _, _, unit @ 0..=2, _, _, _, _, ..]) => {
                let unit = [LengthUnit::Unnamed, LengthUnit::Inch, LengthUnit::Centimetre][usize::from(*unit)];
                self.jfif = unit.resolution(short(8)?, short(10)?);
            }
            (marker::EXIF, _) if self.exif.is_none() && data.starts_with(b"Exif\0") => {
                self.exif = Some(Exif::read(data))
            }
            (marker::ICC, _) if data.starts_with(b"ICC_PROFILE\0") => {
                self.profile.extend(data.get(14..).unwrap_or_default());
            }
            _ => {}
        }
        Ok(())
    }
}

impl From<DecodeErrors> for Fault {
    fn from(error: DecodeErrors) -> Self {
        match error {
            DecodeErrors::ExhaustedData | DecodeErrors::FormatStatic("Premature end of buffer") => Self::CutOff,
            other => Self::damaged(other),
        }
    }
}

/// Where the code of the next marker stands, passing over coded pixels, fill bytes and restarts.
fn next_marker(bytes: &[u8], mut at: usize) -> Result<usize, Fault> {
    loop {
        at += 1 + bytes.get(at..).and_then(|rest| memchr::memchr(0xff, rest)).ok_or(Fault::CutOff)?;
        if !matches!(field(bytes, at)?, [0x00 | 0x01 | 0xd0..=0xd8 | 0xff]) {
            return Ok(at);
        }
    }
}

/// The libjpeg quality whose luminance steps add up nearest to those of table 0, if that is among `tables`.
fn quality(mut tables: &[u8]) -> Option<u8> {
    let stored: u32 = loop {
        let (&kind, rest) = tables.split_first()?;
        let (steps, after) = rest.split_at_checked(if kind < 0x10 { 64 } else { 128 })?;
        match kind {
            0x00 => break steps.iter().copied().map(u32::from).sum(),
            0x10 => break big_endian(steps).map(|step| u32::from(step.min(255))).sum(),
            _ => tables = after,
        }
    };
    (1..=100).min_by_key(|&quality| {
        let percent = if quality < 50 { 5000 / u32::from(quality) } else { 200 - 2 * u32::from(quality) };
        LUMINANCE_STEPS.iter().map(|step| ((step * percent + 50) / 100).clamp(1, 255)).sum::<u32>().abs_diff(stored)
    })
}
