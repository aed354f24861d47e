//! The pixels of a scan, taken out of its PDF page without resampling or colour management.

use hayro::hayro_interpret::{Image, ImageData, RasterImage};
use hayro::hayro_syntax::Filter;
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::Rect;
use ndarray::{AxisDescription, Slice};

use super::loss::{check_packing, cut_short, undecodable};
use super::picture_stream::{bits_per_sample, check_whole, is_remapped, wrapped_file};
use super::pictures;
use super::survey::{POINTS_PER_INCH, Placed, pixel_bounds};
use crate::capture::fault::Fault;
use crate::capture::formats::jpeg;
use crate::capture::limits::Size;
use crate::capture::page_buffer::{Colour, Planes, Sample, big_endian};
use crate::capture::picture::Metadata;
use crate::capture::plane::Plane;
use crate::capture::stored_page::{LengthUnit, StoredPage};
use crate::capture::tone::StatedTone;

pub(super) fn extract(page: &Page, placed: &Placed) -> Result<StoredPage, Fault> {
    let mut decoded = Err(undecodable());
    pictures::for_each(page, |image, transform| {
        if let Image::Raster(raster) = image
            && transform == placed.transform
        {
            decoded = decode(raster, placed);
        }
    });
    let (Planes { red, others, green_and_blue }, tone) = decoded?;
    let whole = pixel_bounds(placed.size);
    let shown = placed.transform.inverse().transform_rect_bbox(placed.shown).round().intersect(whole);
    Size::new(shown.width() as u64, shown.height() as u64)?;
    let crop = |plane| if shown == whole { plane } else { cropped(&plane, shown) };
    let planes = Planes { red: crop(red), others: others.into_iter().map(crop).collect(), green_and_blue };
    let (x, y) = placed.density();
    let resolution = LengthUnit::Inch.resolution(x * POINTS_PER_INCH, y * POINTS_PER_INCH);
    let metadata = Metadata { resolution, tone, ..placed.metadata.clone() };
    Ok(StoredPage { planes, metadata, orientation: placed.orientation().unwrap_or_default() })
}

fn decode(image: &RasterImage, placed: &Placed) -> Result<(Planes, StatedTone), Fault> {
    if let Some(planes) = as_stored(image, placed)? {
        return Ok((planes, placed.metadata.tone.clone()));
    }
    check_whole(image.stream(), placed.colour_space.components.unwrap_or(1))?;
    Ok((converted(image, placed.size)?, placed.drawn_tone()))
}

/// `None` unless the picture is a JPEG or has 8 or 16 bits, in plain grey or RGB.
fn as_stored(image: &RasterImage, Placed { size, colour_space, .. }: &Placed) -> Result<Option<Planes>, Fault> {
    let stream = image.stream();
    let colours = colour_space.plain_colour().zip(colour_space.plain_colour());
    let Some((eight, sixteen)) = colours.filter(|_| !is_remapped(stream.dict())) else { return Ok(None) };
    check_packing(stream)?;
    if stream.filters().last() == Some(&Filter::DctDecode) {
        let planes = jpeg::read(&wrapped_file(stream)?)?.planes;
        return if planes.red.size() == (size.width(), size.height()) { Ok(Some(planes)) } else { Err(undecodable()) };
    }
    let bits = Some(bits_per_sample(stream.dict())).filter(|bits| matches!(bits, 8 | 16));
    match bits.and_then(|bits| Some((bits, stream.decoded_data().ok()?))) {
        Some((8, data)) => complete(*size, &eight, data.into_owned()).map(Some),
        Some((_, data)) => complete(*size, &sixteen, big_endian(&data).collect()).map(Some),
        None => Ok(None),
    }
}

/// Every other kind of picture is left to the PDF library.
fn converted(image: &RasterImage, size: Size) -> Result<Planes, Fault> {
    let mut planes = Err(undecodable());
    let keep = |data, _| match data {
        ImageData::Luma(grey) if grey.width as usize == size.width() => {
            planes = complete(size, &Colour::Grey, grey.data)
        }
        ImageData::Rgb(rgb) if rgb.width as usize == size.width() => planes = complete(size, &Colour::Rgb, rgb.data),
        _ => {}
    };
    image.with_rgba(keep, None);
    planes
}

fn complete<T: Sample>(size: Size, colour: &Colour<T>, samples: Vec<T>) -> Result<Planes, Fault> {
    if samples.len() < size.pixels() * colour.samples() {
        return Err(cut_short());
    }
    Ok(Planes::whole(size, colour, samples))
}

fn cropped(plane: &Plane, to: Rect) -> Plane {
    let spans = [to.y0 as usize..to.y1 as usize, to.x0 as usize..to.x1 as usize];
    let part = |along: AxisDescription| Slice::from(spans[along.axis.index()].clone());
    match plane {
        Plane::Eight(pixels) => Plane::Eight(pixels.slice_each_axis(part).as_standard_layout().into_owned()),
        Plane::Sixteen(pixels) => Plane::Sixteen(pixels.slice_each_axis(part).as_standard_layout().into_owned()),
    }
}
