//! From a plane of pixels to scan reflectance profiles, and from a profile to its elements and edges.

mod aperture;
mod bilinear;
mod channel;
mod elements;
mod optics;
mod pixel;
mod rows;
mod sampler;
mod scanner;
pub(crate) mod sharpness;
mod surface;

pub(crate) use channel::Channel;
pub(crate) use elements::{Element, Elements};
pub(crate) use pixel::Pixel;
pub(crate) use rows::Rows;
pub(crate) use sampler::Sampler;
pub(crate) use scanner::{Scanner, Trace};
pub(crate) use surface::{Samples, Surface};
