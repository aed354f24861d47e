//! Files become planes of pixels.

pub(crate) mod calibration;
mod camera_frame;
mod exposure;
mod fault;
mod formats;
mod layer;
mod limits;
mod mosaic;
mod page_buffer;
mod pages;
mod picture;
mod plane;
mod stored_page;
#[cfg(test)]
mod tests;
mod tone;
mod walk;

pub use calibration::{Calibration, CardValues};
pub use camera_frame::{CameraFrame, PixelFormat};
pub(crate) use exposure::Exposure;
#[cfg(feature = "pdf")]
pub use formats::isolate_pdf_reading;
#[cfg(feature = "station")]
pub(crate) use formats::usual_ending;
pub(crate) use layer::Layer;
pub(crate) use limits::{BIT_DEPTHS, RESOLUTIONS};
pub(crate) use mosaic::Mosaic;
pub(crate) use pages::read_limited;
pub use pages::{Pages, decode, open};
pub use picture::Picture;
pub(crate) use picture::{PictureView, Resolution};
pub(crate) use plane::{Memory, Plane, PlaneView};
pub use tone::Tone;
pub(crate) use tone::{Curve, StatedTone};
pub(crate) use walk::{is_hidden, is_picture_ending, is_skipped_for_its_type, may_be_picture, skipped_in, walk};
