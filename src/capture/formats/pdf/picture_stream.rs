//! What the stream of a picture in a PDF says of its samples, and whether they are all there.

use std::borrow::Cow;

use hayro::hayro_interpret::Image;
use hayro::hayro_syntax::Filter;
use hayro::hayro_syntax::object::dict::keys::{
    BITS_PER_COMPONENT, BPC, D, DECODE, F, FILTER, H, HEIGHT, MASK, SMASK, W, WIDTH,
};
use hayro::hayro_syntax::object::stream::ImageDecodeParams;
use hayro::hayro_syntax::object::{Dict, FromBytes, Name, Object, Stream};
use memchr::memmem;

use super::colour_space::ColourSpace;
use super::loss::{check_packing, cut_short, lost_part, undecodable};
use crate::capture::fault::Fault;
use crate::capture::formats::{icc, jpeg};
use crate::capture::limits::Size;
use crate::capture::picture::Metadata;
use crate::capture::tone::StatedTone;

/// The marker that ends a JPEG 2000 code stream, and cannot stand within its coded samples.
const END_OF_CODE_STREAM: &[u8] = b"\xff\xd9";

pub(super) fn stream_of<'i>(image: &'i Image) -> &'i Stream<'i> {
    match image {
        Image::Raster(raster) => raster.stream(),
        Image::Stencil(stencil) => stencil.stream(),
    }
}

pub(super) fn stated_size(picture: &Dict) -> Result<Size, Fault> {
    let side = |keys: [&[u8]; 2]| keys.into_iter().find_map(|key| picture.get::<u32>(key)).ok_or_else(lost_part);
    Size::new(side([WIDTH, W])?, side([HEIGHT, H])?)
}

pub(super) fn bits_per_sample(picture: &Dict) -> usize {
    [BITS_PER_COMPONENT, BPC].into_iter().find_map(|key| picture.get(key)).unwrap_or(1)
}

/// Whether a `Decode` array gives the samples another meaning.
pub(super) fn is_remapped(picture: &Dict) -> bool {
    let ranges = [DECODE, D].into_iter().find_map(|key| picture.get::<Vec<f32>>(key));
    ranges.is_some_and(|ranges| ranges.chunks(2).any(|range| range != [0.0, 1.0]))
}

/// The tone and the quality of the samples as they are stored. A JPEG that is cut off or too large is refused here.
pub(super) fn metadata(stream: &Stream, space: &ColourSpace) -> Result<Metadata, Fault> {
    // Scanners often wrap their file as it is, and leave its profile inside.
    let (own_tone, lossy_quality) = match stream.filters().last() {
        Some(Filter::DctDecode) => {
            let header = jpeg::Header::read(&wrapped_file(stream)?)?;
            (header.tone(), header.quality)
        }
        Some(Filter::JpxDecode) => (jpeg_2000_tone(&wrapped_file(stream)?), None),
        _ => (StatedTone::Nothing, None),
    };
    Ok(Metadata { lossy_quality, tone: space.tone.clone().or(own_tone), ..Metadata::default() })
}

/// The JPEG or JPEG 2000 file in a stream, without the filters that pack it once more.
pub(super) fn wrapped_file<'a>(stream: &Stream<'a>) -> Result<Cow<'a, [u8]>, Fault> {
    let filters = [FILTER, F].into_iter().find_map(|key| stream.dict().get::<Vec<Name>>(key)).unwrap_or_default();
    let Some((_, packing @ [_, ..])) = filters.split_last() else { return Ok(stream.raw_data()) };
    // The PDF library applies all of a stream's filters or none, so it is given a stream with one fewer.
    let packed = stream.raw_data();
    let names: String = packing.iter().map(|name| format!("/{}", name.as_str())).collect();
    let head = format!("<</Filter[{names}]/Length {}>>\nstream\n", packed.len());
    let shorter = [head.as_bytes(), &packed, b"\nendstream"].concat();
    let unpacked = Stream::from_bytes(&shorter).and_then(|stream| Some(stream.decoded_data().ok()?.into_owned()));
    unpacked.map(Cow::Owned).ok_or_else(undecodable)
}

/// From the colour specification box (ISO/IEC 15444-1 I.5.3.3), which comes before the code stream.
fn jpeg_2000_tone(file: &[u8]) -> StatedTone {
    const SRGB: u8 = 16;
    const SYCC: u8 = 18;
    let header = &file[..memmem::find(file, b"jp2c").unwrap_or(0)];
    match memmem::find(header, b"colr").map(|at| &header[at + 4..]) {
        Some([1, _, _, 0, 0, 0, SRGB..=SYCC, ..]) => StatedTone::SRGB,
        Some([2 | 3, _, _, profile @ ..]) => icc::tone(profile),
        Some(_) => StatedTone::Unusable,
        None => StatedTone::Nothing,
    }
}

/// The picture's soft mask and its stencil mask. A mask is a picture too, and is held to the same limit.
pub(super) fn masks<'a>(picture: &Dict<'a>) -> Result<Vec<Stream<'a>>, Fault> {
    let mut masks = Vec::new();
    for key in [SMASK, MASK].into_iter().filter(|key| picture.get_ref(key).is_some()) {
        match picture.get::<Object>(key) {
            Some(Object::Stream(mask)) => masks.push(stated_size(mask.dict()).map(|_| mask)?),
            Some(Object::Array(_) | Object::Name(_)) => {}
            _ => return Err(lost_part()),
        }
    }
    Ok(masks)
}

/// Refuses a picture that the PDF library would draw with its end left out or made up.
pub(super) fn check_whole(stream: &Stream, components: usize) -> Result<(), Fault> {
    check_packing(stream)?;
    let size = stated_size(stream.dict())?;
    let has_all_rows = |bytes: usize, bits: usize| bytes >= (size.width() * bits).div_ceil(8) * size.height();
    let is_whole = match stream.filters().last() {
        Some(Filter::DctDecode) => {
            jpeg::read(&wrapped_file(stream)?)?.planes.red.size() == (size.width(), size.height())
        }
        Some(Filter::JpxDecode) => memmem::rfind(&wrapped_file(stream)?, END_OF_CODE_STREAM).is_some(),
        Some(Filter::CcittFaxDecode | Filter::Jbig2Decode) => {
            // Asked for the indices of a palette, these decoders give one bit a pixel and only the rows that they read.
            let (width, height) = (size.width() as u32, size.height() as u32);
            let as_bits = ImageDecodeParams { is_indexed: true, width, height, ..ImageDecodeParams::default() };
            has_all_rows(stream.decoded_image(&as_bits).map_err(|_| undecodable())?.data.len(), 1)
        }
        _ => {
            let bytes = stream.decoded_data().map_err(|_| undecodable())?.len();
            has_all_rows(bytes, components * bits_per_sample(stream.dict()))
        }
    };
    if !is_whole {
        return Err(cut_short());
    }
    Ok(())
}
