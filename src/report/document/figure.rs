//! A plot inside a report: vector art, over a compressed photograph if it has one.

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::report::canvas::sketch::Sketch;
use crate::report::canvas::{Raster, encode_png, failure};

/// A photograph stays lossless up to this many bytes. A camera's noise makes a PNG several times as large.
const MAX_PNG_BYTES: usize = 64 << 10;
const JPEG_QUALITY: u8 = 88;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Figure {
    pub caption: String,
    pub sketch: Sketch,
    pub photo: Option<Photo>,
}

/// Its place is in the sketch's pixels.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Photo {
    pub corner: (i32, i32),
    pub size: (u32, u32),
    pub is_jpeg: bool,
    pub is_grey: bool,
    pub file: Vec<u8>,
}

impl Photo {
    pub fn new(raster: &Raster, corner: (i32, i32)) -> Result<Self, Error> {
        let Raster { size, pixels } = raster;
        let is_grey = pixels.iter().all(|[red, green, blue]| red == green && red == blue);
        let (samples, for_png, for_jpeg) = if is_grey {
            (pixels.iter().map(|pixel| pixel[0]).collect(), png::ColorType::Grayscale, ExtendedColorType::L8)
        } else {
            (pixels.as_flattened().to_vec(), png::ColorType::Rgb, ExtendedColorType::Rgb8)
        };
        let mut file = encode_png(&samples, *size, for_png, png::Compression::Balanced)?;
        let is_jpeg = file.len() > MAX_PNG_BYTES;
        if is_jpeg {
            file.clear();
            let mut encoder = JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY);
            encoder.encode(&samples, size.0, size.1, for_jpeg).map_err(failure)?;
        }
        Ok(Self { corner, size: *size, is_jpeg, is_grey, file })
    }
}
