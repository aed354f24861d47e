//! Directories of tags: the structure of TIFF and BigTIFF files, and of the Exif data in other formats.

use super::{field, span};
use crate::capture::fault::Fault;
use crate::capture::picture::Resolution;
use crate::capture::stored_page::{LengthUnit, Orientation};
use crate::capture::tone::StatedTone;

/// The tags that are read, by their numbers in TIFF 6.0 and Exif.
#[derive(Clone, Copy, Debug)]
pub(super) enum Tag {
    NewSubfileType = 254,
    SubfileType = 255,
    ImageWidth = 256,
    ImageLength = 257,
    BitsPerSample = 258,
    Compression = 259,
    PhotometricInterpretation = 262,
    FillOrder = 266,
    StripOffsets = 273,
    Orientation = 274,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    XResolution = 282,
    YResolution = 283,
    PlanarConfiguration = 284,
    T4Options = 292,
    ResolutionUnit = 296,
    TransferFunction = 301,
    Predictor = 317,
    ColorMap = 320,
    TileWidth = 322,
    TileLength = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
    JpegTables = 347,
    ExposureTime = 33434,
    FNumber = 33437,
    ExifDirectory = 34665,
    IccProfile = 34675,
    FocalLength = 37386,
    ColorSpace = 40961,
    FileSource = 41728,
    Gamma = 42240,
}

/// The bytes of a file, with the byte order and the width of offsets that its header gives.
#[derive(Clone, Copy)]
pub(super) struct Tagged<'a> {
    pub bytes: &'a [u8],
    pub big_endian: bool,
    /// 4, or 8 in BigTIFF.
    word: usize,
}

impl<'a> Tagged<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Fault> {
        let start: [u8; 4] = field(bytes, 0)?;
        Ok(Self { bytes, big_endian: start[0] == b'M', word: if start.contains(&43) { 8 } else { 4 } })
    }

    pub fn first_directory(self) -> Result<usize, Fault> {
        self.offset(self.bytes, self.word)
    }

    pub fn directory(self, at: usize) -> Result<Directory<'a>, Fault> {
        let count_width = if self.word == 8 { 8 } else { 2 };
        let count = self.number(span(self.bytes, at, count_width)?);
        // There are no more different tags than this.
        let count = u16::try_from(count).map_err(|_| Fault::damaged("a directory has too many tags"))?;
        let entries = span(self.bytes, at + count_width, usize::from(count) * self.entry_width())?;
        Ok(Directory { file: self, entries, end: at + count_width + entries.len() })
    }

    fn entry_width(self) -> usize {
        4 + 2 * self.word
    }

    fn number(self, bytes: &[u8]) -> u64 {
        let push = |number: u64, &byte| number << 8 | u64::from(byte);
        if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
    }

    fn offset(self, bytes: &[u8], at: usize) -> Result<usize, Fault> {
        usize::try_from(self.number(span(bytes, at, self.word)?)).map_err(|_| Fault::CutOff)
    }
}

/// The tags of one page.
#[derive(Clone, Copy)]
pub(super) struct Directory<'a> {
    pub file: Tagged<'a>,
    entries: &'a [u8],
    end: usize,
}

/// The values of one tag; none if it is absent.
#[derive(Clone, Copy)]
pub(super) struct Values<'a> {
    file: Tagged<'a>,
    pub bytes: &'a [u8],
    kind: u64,
}

impl<'a> Directory<'a> {
    /// Where the next directory starts; 0 after the last.
    pub fn next(self) -> Result<usize, Fault> {
        self.file.offset(self.file.bytes, self.end)
    }

    pub fn values(self, tag: Tag) -> Result<Values<'a>, Fault> {
        let file = self.file;
        let mut entries = self.entries.chunks_exact(file.entry_width());
        let Some(entry) = entries.find(|entry| file.number(&entry[..2]) == tag as u64) else {
            return Ok(Values { file, bytes: &[], kind: 0 });
        };
        let kind = file.number(&entry[2..4]);
        let length = file.offset(entry, 4)?.saturating_mul(Values::width_of(kind));
        let bytes = match entry[4 + file.word..].get(..length) {
            Some(in_place) => in_place,
            None => span(file.bytes, file.offset(entry, 4 + file.word)?, length)?,
        };
        Ok(Values { file, bytes, kind })
    }

    /// The first value of a tag of whole numbers.
    pub fn number(self, tag: Tag) -> Result<Option<u64>, Fault> {
        Ok(self.values(tag)?.get(0))
    }

    pub fn resolution(self) -> Result<Option<Resolution>, Fault> {
        let unit = match self.number(Tag::ResolutionUnit)? {
            Some(1) => LengthUnit::Unnamed,
            None | Some(2) => LengthUnit::Inch,
            Some(3) => LengthUnit::Centimetre,
            _ => return Ok(None),
        };
        let (x, y) = (self.values(Tag::XResolution)?.real(), self.values(Tag::YResolution)?.real());
        Ok(x.and_then(|x| unit.resolution(x, y.unwrap_or(x))))
    }

    pub fn orientation(self) -> Orientation {
        self.number(Tag::Orientation).ok().flatten().map(Orientation::from_tag).unwrap_or_default()
    }

    /// TIFF's own table of the light for each value. Red's comes first.
    pub fn transfer_function(self) -> StatedTone {
        let table = self.values(Tag::TransferFunction).ok().filter(|table| !table.bytes.is_empty());
        let Some(table) = table else { return StatedTone::Nothing };
        // One table has a power of two for its length, and three have not.
        let entries = table.iter().len();
        let of_red = table.iter().take(if entries.is_power_of_two() { entries } else { entries / 3 });
        StatedTone::sampled(of_red.map(|light| light as f32 / f32::from(u16::MAX)).collect())
    }

    fn exif_directory(self) -> Option<Self> {
        let start = self.number(Tag::ExifDirectory).ok()??;
        self.file.directory(usize::try_from(start).ok()?).ok()
    }

    /// A camera does not know how far away the label was, so the resolution that it states is no measurement.
    pub fn is_from_camera(self) -> bool {
        const SCANNERS: [u64; 2] = [1, 2];
        let Some(exif) = self.exif_directory() else { return false };
        let has = |tag: Tag| exif.values(tag).is_ok_and(|values| !values.bytes.is_empty());
        match exif.number(Tag::FileSource).ok().flatten() {
            Some(source) => !SCANNERS.contains(&source),
            None => [Tag::ExposureTime, Tag::FNumber, Tag::FocalLength].into_iter().any(has),
        }
    }

    /// What the Exif directory says, if this directory points to one.
    pub fn exif_tone(self) -> StatedTone {
        const SRGB: u64 = 1;
        let Some(exif) = self.exif_directory() else { return StatedTone::Nothing };
        if exif.number(Tag::ColorSpace) == Ok(Some(SRGB)) {
            return StatedTone::SRGB;
        }
        let gamma = exif.values(Tag::Gamma).ok().and_then(Values::real);
        gamma.map(|gamma| StatedTone::gamma(gamma as f32)).unwrap_or_default()
    }
}

impl Values<'_> {
    const RATIONAL: u64 = 5;
    const SIGNED_RATIONAL: u64 = 10;
    const FLOAT: u64 = 11;
    const DOUBLE: u64 = 12;

    fn width_of(kind: u64) -> usize {
        match kind {
            3 | 8 => 2,
            4 | 9 | Self::FLOAT | 13 => 4,
            Self::RATIONAL | Self::SIGNED_RATIONAL | Self::DOUBLE | 16..=18 => 8,
            _ => 1,
        }
    }

    pub fn get(self, index: usize) -> Option<u64> {
        self.bytes.chunks_exact(Self::width_of(self.kind)).nth(index).map(|value| self.file.number(value))
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = u64> {
        self.bytes.chunks_exact(Self::width_of(self.kind)).map(move |value| self.file.number(value))
    }

    fn real(self) -> Option<f64> {
        let first = self.get(0)?;
        Some(match self.kind {
            Self::RATIONAL | Self::SIGNED_RATIONAL => {
                self.file.number(&self.bytes[..4]) as f64 / self.file.number(&self.bytes[4..8]) as f64
            }
            Self::FLOAT => f32::from_bits(first as u32).into(),
            Self::DOUBLE => f64::from_bits(first),
            _ => first as f64,
        })
    }
}

/// What Exif data adds to a JPEG, PNG or WebP file.
#[derive(Clone, Default)]
pub(super) struct Exif {
    pub orientation: Orientation,
    pub resolution: Option<Resolution>,
    /// Editors copy a camera's resolution into their own headers, so then none of them counts.
    pub is_from_camera: bool,
    pub tone: StatedTone,
}

impl Exif {
    /// Broken Exif data is common, and counts as none: the pixels are still good.
    pub fn read(data: &[u8]) -> Self {
        let data = data.strip_prefix(b"Exif\0\0").unwrap_or(data);
        let tags = Tagged::new(data).and_then(|file| file.directory(file.first_directory()?));
        tags.map_or_else(
            |_| Self::default(),
            |tags| Self {
                orientation: tags.orientation(),
                resolution: tags.resolution().ok().flatten(),
                is_from_camera: tags.is_from_camera(),
                tone: tags.exif_tone(),
            },
        )
    }
}
