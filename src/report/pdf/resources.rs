//! What the pages of a PDF file share, and call by name: fonts, photographs and opacities.

use std::collections::BTreeSet;

use pdf_writer::{Filter, Finish, Name, Ref};

use super::font::Font;
use super::objects::Objects;
use crate::error::Error;
use crate::report::document::Photo;

/// ISO 32000-1 table 8: each row of pixels starts with the number of its PNG filter.
const PNG_PREDICTORS: i32 = 15;

pub(super) struct Resources {
    /// Regular and bold.
    fonts: [Font; 2],
    /// In percent.
    opacities: BTreeSet<u8>,
    photos: Vec<Ref>,
}

impl Resources {
    pub fn new() -> Self {
        Self { fonts: [false, true].map(Font::sans), opacities: BTreeSet::new(), photos: Vec::new() }
    }

    pub fn font(&mut self, is_bold: bool) -> &mut Font {
        &mut self.fonts[usize::from(is_bold)]
    }

    /// Gives the name of the graphics state that has it.
    pub fn add_opacity(&mut self, opacity: f32) -> String {
        let percent = (100.0 * opacity).round().min(100.0) as u8;
        self.opacities.insert(percent);
        opacity_name(percent)
    }

    /// Writes it as it is compressed, and gives its name.
    pub fn add_photo(&mut self, objects: &mut Objects, photo: &Photo) -> String {
        let (width, height) = (photo.size.0 as i32, photo.size.1 as i32);
        let (colour_space, colours) = if photo.is_grey { ("DeviceGray", 1) } else { ("DeviceRGB", 3) };
        let stream = if photo.is_jpeg { &photo.file } else { &compressed_rows(&photo.file) };
        let id = objects.reserve();
        let mut image = objects.pdf.image_xobject(id, stream);
        image.width(width).height(height).bits_per_component(8).interpolate(true);
        image.color_space_name(Name(colour_space.as_bytes()));
        if photo.is_jpeg {
            image.filter(Filter::DctDecode);
        } else {
            image.filter(Filter::FlateDecode);
            let mut rows = image.insert(Name(b"DecodeParms")).dict();
            rows.pair(Name(b"Predictor"), PNG_PREDICTORS).pair(Name(b"Colors"), colours).pair(Name(b"Columns"), width);
        }
        self.photos.push(id);
        photo_name(id)
    }

    /// Writes the fonts, and as object `id` the dictionary of all names.
    pub fn write(&self, objects: &mut Objects, id: Ref) -> Result<(), Error> {
        let mut fonts = Vec::new();
        for font in &self.fonts {
            fonts.push((Name(font.name.as_bytes()), font.embed(objects)?));
        }
        let mut names: pdf_writer::writers::Resources = objects.pdf.indirect(id).start();
        names.fonts().pairs(fonts);

        let mut photos = names.x_objects();
        for &photo in &self.photos {
            photos.pair(Name(photo_name(photo).as_bytes()), photo);
        }
        photos.finish();

        let mut states = names.ext_g_states();
        for &percent in &self.opacities {
            let opacity = f32::from(percent) / 100.0;
            let mut state: pdf_writer::writers::ExtGraphicsState =
                states.insert(Name(opacity_name(percent).as_bytes())).start();
            state.stroking_alpha(opacity).non_stroking_alpha(opacity);
        }
        Ok(())
    }
}

fn opacity_name(percent: u8) -> String {
    format!("Opacity{percent}")
}

fn photo_name(id: Ref) -> String {
    format!("Photo{}", id.get())
}

/// What the `IDAT` chunks of a PNG file hold.
fn compressed_rows(png: &[u8]) -> Vec<u8> {
    const SIGNATURE: usize = 8;
    const CHECKSUM: usize = 4;
    let (mut rows, mut rest) = (Vec::new(), &png[SIGNATURE..]);
    while let Some((length, after_length)) = rest.split_first_chunk()
        && let Some((kind, after_kind)) = after_length.split_first_chunk()
    {
        let (data, after_data) = after_kind.split_at(u32::from_be_bytes(*length) as usize);
        if kind == b"IDAT" {
            rows.extend_from_slice(data);
        }
        rest = &after_data[CHECKSUM..];
    }
    rows
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;
    use crate::report::canvas::encode_png;

    #[test]
    fn a_png_gives_its_rows_each_behind_its_filter() {
        let png = encode_png(&[1, 2, 3, 4, 5, 6], (3, 2), png::ColorType::Grayscale, png::Compression::NoCompression);
        let mut rows = Vec::new();
        flate2::read::ZlibDecoder::new(&compressed_rows(&png.unwrap())[..]).read_to_end(&mut rows).unwrap();
        assert_eq!(rows, [0, 1, 2, 3, 0, 4, 5, 6]);
    }
}
