//! One page in memory, as the pipeline needs it.

use ndarray::Array2;
use serde::{Deserialize, Serialize};

use super::exposure::Exposure;
use super::layer::Layer;
use super::mosaic::Mosaic;
use super::plane::{Plane, PlaneView};
use super::tone::StatedTone;
use crate::error::{Error, ErrorKind};

/// Pixels per inch along the rows and down the columns.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Resolution {
    pub x: f32,
    pub y: f32,
    /// The file names no unit, so the figures give only the pixels' shape.
    pub is_ratio: bool,
}

/// What the file says about how its pixels came to be.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Metadata {
    /// As stated, placeholders included.
    pub resolution: Option<Resolution>,
    pub tone: StatedTone,
    /// The quality, from 1 to 100, that the quantisation of a lossy file corresponds to.
    pub lossy_quality: Option<u8>,
    /// Of a frame from a camera in the browser.
    pub exposure: Option<Exposure>,
    /// Drawn from vector artwork.
    pub proof: bool,
    /// Of a page that was put together, from the lowest up.
    pub layers: Vec<Layer>,
    /// Of the whole file, in hexadecimal.
    pub sha256: Option<String>,
}

impl Metadata {
    /// For pixels that come from no file.
    pub const UNKNOWN: &Self = &Self {
        resolution: None,
        tone: StatedTone::Nothing,
        lossy_quality: None,
        exposure: None,
        proof: false,
        layers: Vec::new(),
        sha256: None,
    };
}

/// One page of a picture file.
#[derive(Clone, Debug)]
pub struct Picture {
    pub(crate) file: String,
    pub(crate) page: u32,
    /// The red channel, or the only one: what a scanner sees, and all that is measured.
    pub(crate) red: Plane,
    /// Green and blue, where they differ from red. They serve only to find symbols that vanish in red light.
    pub(crate) other_channels: Vec<Plane>,
    /// Which of those green and blue are, so that a plot can show the true colours; `None` for one that equals red.
    pub(crate) green_and_blue: [Option<usize>; 2],
    pub(crate) metadata: Metadata,
}

impl Picture {
    /// Takes a camera's 8-bit frame, row by row from the top left. `name` stands for it in reports.
    ///
    /// A [`CameraFrame`](crate::CameraFrame) borrows its pixels instead, and takes more layouts.
    ///
    /// # Errors
    /// If there are not `width` × `height` pixels, or none.
    pub fn from_grey(name: &str, width: usize, height: usize, pixels: Vec<u8>) -> Result<Self, Error> {
        let count = pixels.len();
        let Some(pixels) = Array2::from_shape_vec((height, width), pixels).ok().filter(|_| count > 0) else {
            let cause = format!("{count} pixels do not make a picture of {width} × {height}");
            return Err(Error::new(name, cause, "check its size").of_kind(ErrorKind::Picture));
        };
        let (red, metadata) = (Plane::Eight(pixels), Metadata::default());
        Ok(Self {
            file: name.to_owned(),
            page: 1,
            red,
            other_channels: Vec::new(),
            green_and_blue: [None; 2],
            metadata,
        })
    }

    /// Width and height in pixels.
    pub fn size(&self) -> (usize, usize) {
        self.red.size()
    }
}

/// What the pipeline reads of a [`Picture`], or of a camera's frame that was only lent.
#[derive(Clone, Copy)]
pub(crate) struct PictureView<'a> {
    pub file: &'a str,
    pub page: u32,
    pub red: PlaneView<'a>,
    /// Green and blue, where they differ from red and from each other.
    pub other_channels: [Option<PlaneView<'a>>; 2],
    pub metadata: &'a Metadata,
    /// Width and height of all that the camera saw, of which the planes may be a region.
    pub whole_size: (usize, usize),
    /// The pixels are the caller's, who was promised that they are not copied.
    pub is_lent: bool,
    /// The colour filter's pattern, if this is a raw frame that was saved as grey.
    pub mosaic: Option<Mosaic>,
}

impl PictureView<'_> {
    /// Width and height in pixels.
    pub fn size(&self) -> (usize, usize) {
        (self.red.width, self.red.height)
    }

    pub fn has_colour(&self) -> bool {
        self.other_channels.iter().any(Option::is_some)
    }
}

impl<'a> From<&'a Picture> for PictureView<'a> {
    fn from(picture: &'a Picture) -> Self {
        Self {
            file: &picture.file,
            page: picture.page,
            red: picture.red.view(),
            other_channels: [0, 1].map(|index| picture.other_channels.get(index).map(Plane::view)),
            metadata: &picture.metadata,
            whole_size: picture.size(),
            is_lent: false,
            mosaic: Mosaic::of(picture.red.view()).filter(|_| !picture.metadata.proof),
        }
    }
}
