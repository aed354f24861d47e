//! One reader a format, and the choice between them.

mod bmp;
mod buffered;
mod icc;
mod jpeg;
#[cfg(feature = "pdf")]
mod pdf;
mod png;
mod pnm;
mod signature;
mod tags;
mod tiff;
mod webp;

use super::fault::Fault;
use super::stored_page::StoredPage;
#[cfg(feature = "pdf")]
pub use pdf::isolate_pdf_reading;
#[cfg(feature = "station")]
pub(crate) use signature::usual_ending;
pub(super) use signature::{Format, SIGNATURE_BYTES};

/// A file whose pages have been counted. There is at least one.
pub(super) enum Document {
    Raster {
        bytes: Vec<u8>,
        starts: Vec<usize>,
        read: fn(&[u8], usize) -> Result<StoredPage, Fault>,
    },
    #[cfg(feature = "pdf")]
    Pdf(pdf::Document),
}

impl Document {
    pub fn new(bytes: Vec<u8>) -> Result<Self, Fault> {
        let (starts, read): (_, fn(&[u8], usize) -> _) = match Format::of(&bytes)? {
            Format::Png => (vec![0], |bytes, _| png::read(bytes)),
            Format::Bmp => (vec![0], |bytes, _| bmp::read(bytes)),
            Format::Jpeg => (vec![0], |bytes, _| jpeg::read(bytes)),
            Format::WebP => (vec![0], |bytes, _| webp::read(bytes)),
            Format::Pnm => (pnm::page_starts(&bytes)?, |bytes, start| pnm::read(&bytes[start..])),
            Format::Tiff => (tiff::page_starts(&bytes)?, tiff::read),
            #[cfg(feature = "pdf")]
            Format::Pdf => return pdf::Document::new(bytes).map(Self::Pdf),
            #[cfg(not(feature = "pdf"))]
            Format::Pdf => return Err(Fault::unsupported("PDF (this build lacks the feature `pdf`)")),
        };
        Ok(Self::Raster { bytes, starts, read })
    }

    pub fn pages(&self) -> usize {
        match self {
            Self::Raster { starts, .. } => starts.len(),
            #[cfg(feature = "pdf")]
            Self::Pdf(document) => document.pages(),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Raster { bytes, .. } => bytes,
            #[cfg(feature = "pdf")]
            Self::Pdf(document) => document.bytes(),
        }
    }

    /// `index` counts from 0.
    pub fn read(&mut self, index: usize) -> Result<StoredPage, Fault> {
        match self {
            Self::Raster { bytes, starts, read } => read(bytes, starts[index]),
            #[cfg(feature = "pdf")]
            Self::Pdf(document) => document.read(index),
        }
    }
}

impl Format {
    /// Refuses a file whose only page is too large. `bytes` may lack its middle, so no other fault counts.
    pub fn check_size(self, bytes: &[u8]) -> Result<(), Fault> {
        let size = match self {
            Self::Png => png::size(bytes),
            Self::Bmp => bmp::size(bytes),
            Self::Jpeg => jpeg::size(bytes),
            Self::Pnm => pnm::size(bytes),
            Self::Tiff => return tiff::check_size(bytes),
            Self::WebP | Self::Pdf => return Ok(()),
        };
        match size {
            Err(fault @ Fault::TooManyPixels { .. }) => Err(fault),
            _ => Ok(()),
        }
    }
}

/// The `N` bytes at `at`.
fn field<const N: usize>(bytes: &[u8], at: usize) -> Result<[u8; N], Fault> {
    bytes.get(at..).and_then(<[u8]>::first_chunk).copied().ok_or(Fault::CutOff)
}

/// The `length` bytes at `at`.
fn span(bytes: &[u8], at: usize, length: usize) -> Result<&[u8], Fault> {
    bytes.get(at..).and_then(|rest| rest.get(..length)).ok_or(Fault::CutOff)
}
