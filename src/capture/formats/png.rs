//! PNG, of every colour type and depth.

use std::io::Cursor;

use png::{
    BitDepth, CodingIndependentCodePoints, ColorType, DecodeOptions, Decoder, DecodingError, Info, Transformations,
    Unit,
};

use super::tags::Exif;
use super::{field, icc};
use crate::capture::exposure::Exposure;
use crate::capture::fault::Fault;
use crate::capture::limits::{DEFLATE_RATIO, Size, check_room};
use crate::capture::page_buffer::{Colour, PageBuffer, Planes, Sample, big_endian, unpack};
use crate::capture::picture::Metadata;
use crate::capture::stored_page::{LengthUnit, StoredPage, best_resolution};
use crate::capture::tone::StatedTone;

type Reader<'a> = png::Reader<Cursor<&'a [u8]>>;

pub(super) fn size(bytes: &[u8]) -> Result<Size, Fault> {
    if &field(bytes, 12)? != b"IHDR" {
        return Err(Fault::damaged("the PNG header is missing"));
    }
    Size::new(u32::from_be_bytes(field(bytes, 16)?), u32::from_be_bytes(field(bytes, 20)?))
}

pub(super) fn read(bytes: &[u8]) -> Result<StoredPage, Fault> {
    let size = size(bytes)?;
    let mut reader = start(bytes, size)?;
    let planes = planes(&mut reader, size)?;
    // The last checksum, and sometimes the Exif data, come after the last row.
    reader.finish()?;
    let info = reader.info();
    let exif = info.exif_metadata.as_deref().map(Exif::read).unwrap_or_default();
    let stated = info.pixel_dims.and_then(|dims| {
        let unit = if dims.unit == Unit::Meter { LengthUnit::Metre } else { LengthUnit::Unnamed };
        unit.resolution(dims.xppu, dims.yppu)
    });
    let resolution = best_resolution(&[stated, exif.resolution]).filter(|_| !exif.is_from_camera);
    let exposure = Exposure::of_png(bytes);
    // A browser's canvas holds sRGB, whether or not its file says so.
    let of_browser = if exposure.is_some() { StatedTone::SRGB } else { StatedTone::Nothing };
    let metadata =
        Metadata { resolution, tone: tone(info)?.or(exif.tone).or(of_browser), exposure, ..Metadata::default() };
    Ok(StoredPage { planes, metadata, orientation: exif.orientation })
}

fn start(bytes: &[u8], size: Size) -> Result<Reader<'_>, Fault> {
    // The chunk with the bad checksum may be the one that states the tone or the resolution.
    let mut strict = DecodeOptions::default();
    strict.set_skip_ancillary_crc_failures(false);
    let mut decoder = Decoder::new_with_options(Cursor::new(bytes), strict);
    decoder.set_ignore_text_chunk(true);
    let header = decoder.read_header_info()?;
    check_room(header.raw_row_length().saturating_mul(size.height()), bytes.len(), DEFLATE_RATIO)?;
    // Expanding a palette would take three or four bytes a pixel for what is often grey.
    if header.color_type != ColorType::Indexed {
        decoder.set_transformations(Transformations::EXPAND);
    }
    let reader = decoder.read_info()?;
    if reader.info().animation_control.is_some_and(|animation| animation.num_frames > 1) {
        return Err(Fault::unsupported("animation"));
    }
    Ok(reader)
}

fn planes(reader: &mut Reader, size: Size) -> Result<Planes, Fault> {
    let (kind, depth) = reader.output_color_type();
    if depth == BitDepth::Sixteen {
        return fill(reader, size, &colour(kind), |row, samples| samples.extend(big_endian(row)));
    }
    let colour = if kind == ColorType::Indexed { palette(reader.info())? } else { colour(kind) };
    match depth {
        BitDepth::Eight if colour == Colour::Grey => Ok(Planes::whole(size, &colour, frame(reader)?)),
        BitDepth::Eight => fill(reader, size, &colour, |row, samples| samples.extend_from_slice(row)),
        _ => fill(reader, size, &colour, |row, samples| samples.extend(unpack(row, depth as usize).map(u8::of))),
    }
}

fn fill<T: Sample>(
    reader: &mut Reader,
    size: Size,
    colour: &Colour<T>,
    convert: impl Fn(&[u8], &mut Vec<T>),
) -> Result<Planes, Fault> {
    let (mut buffer, mut samples) = (PageBuffer::new(size), Vec::new());
    let mut put = |y, row: &[u8]| {
        samples.clear();
        convert(row, &mut samples);
        buffer.put(0, y, colour, &samples);
    };
    if reader.info().interlaced {
        let frame = frame(reader)?;
        frame.chunks_exact(frame.len() / size.height()).enumerate().for_each(|(y, row)| put(y, row));
    } else {
        for y in 0..size.height() {
            put(y, reader.next_row()?.ok_or(Fault::CutOff)?.data());
        }
    }
    Ok(buffer.finish())
}

fn frame(reader: &mut Reader) -> Result<Vec<u8>, Fault> {
    let mut frame = vec![0; reader.output_buffer_size().ok_or(DecodingError::LimitsExceeded)?];
    reader.next_frame(&mut frame)?;
    Ok(frame)
}

fn colour<T>(kind: ColorType) -> Colour<T> {
    match kind {
        ColorType::Grayscale | ColorType::Indexed => Colour::Grey,
        ColorType::GrayscaleAlpha => Colour::GreyAlpha,
        ColorType::Rgb => Colour::Rgb,
        ColorType::Rgba => Colour::Rgba,
    }
}

fn palette(info: &Info) -> Result<Colour<u8>, Fault> {
    let colours = info.palette.as_deref().ok_or_else(|| Fault::damaged("the palette is missing"))?.as_chunks::<3>().0;
    let alphas = info.trns.as_deref().unwrap_or_default().iter().copied().chain(std::iter::repeat(u8::MAX));
    Ok(Colour::palette(colours.iter().zip(alphas).map(|(rgb, alpha)| rgb.map(|c| c.on_white(alpha))).collect()))
}

/// In the standard's order of precedence.
fn tone(info: &Info) -> Result<StatedTone, Fault> {
    let by_code = info.coding_independent_code_points.map(coded_tone).transpose()?.unwrap_or_default();
    let by_profile = icc::tone(info.icc_profile.as_deref().unwrap_or_default());
    let by_srgb_chunk = if info.srgb.is_some() { StatedTone::SRGB } else { StatedTone::Nothing };
    // The chunk holds the exponent that encoded the light.
    let by_gamma_chunk = info.gama_chunk.map(|gamma| StatedTone::gamma(gamma.into_value().recip())).unwrap_or_default();
    Ok(by_code.or(by_profile).or(by_srgb_chunk).or(by_gamma_chunk))
}

/// By the numbers of ITU-T H.273, Table 3.
fn coded_tone(points: CodingIndependentCodePoints) -> Result<StatedTone, Fault> {
    /// Black and white in the narrow range of video.
    const NARROW_RANGE: [f32; 2] = [16.0 / 255.0, 235.0 / 255.0];
    let video = |value: f32| if value < 0.081 { value / 4.5 } else { ((value + 0.099) / 1.099).powf(1.0 / 0.45) };
    let tone = match points.transfer_function {
        // BT.709, and the standards that have its curve or nearly so.
        1 | 6 | 7 | 11 | 12 | 14 | 15 => StatedTone::by_formula(video),
        4 => StatedTone::gamma(2.2),
        5 => StatedTone::gamma(2.8),
        8 => StatedTone::gamma(1.0),
        13 => StatedTone::SRGB,
        9 | 10 | 16..=18 => return Err(Fault::unsupported("a logarithmic or high dynamic range tone")),
        _ => StatedTone::Unusable,
    };
    Ok(match tone {
        StatedTone::Curve(curve) if !points.is_video_full_range_image => {
            let [black, white] = NARROW_RANGE;
            StatedTone::by_formula(|value| curve.light(((value - black) / (white - black)).clamp(0.0, 1.0)))
        }
        tone => tone,
    })
}

impl From<DecodingError> for Fault {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::IoError(error) => error.into(),
            DecodingError::LimitsExceeded => Self::unsupported("an outsize row or chunk"),
            other => Self::damaged(other),
        }
    }
}
