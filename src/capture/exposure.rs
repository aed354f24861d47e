//! How a camera in the browser was exposed. Its PNG file says so, in a chunk of our own that follows the header.

use serde::{Deserialize, Serialize};

/// The signature and the header chunk.
const HEADER_BYTES: usize = 33;
/// The length and the name of our chunk. It holds the time as a big-endian `f32`, and 0 for an automatic exposure.
const CHUNK_START: &[u8] = b"\0\0\0\x04exPo";
/// Two times that differ by this share change a reflectance by less than 0.01.
const MAX_DIFFERENCE: f32 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Exposure {
    /// The camera makes every label look equally light.
    Automatic,
    /// In the browser's units of 100 µs.
    Locked(f32),
}

impl Exposure {
    pub fn from_time(time: f32) -> Self {
        if time.is_normal() && time > 0.0 { Self::Locked(time) } else { Self::Automatic }
    }

    pub fn time(self) -> Option<f32> {
        match self {
            Self::Automatic => None,
            Self::Locked(time) => Some(time),
        }
    }

    /// Whether a calibration whose card had this exposure time holds for the picture.
    pub fn is_locked_at(self, calibrated: Option<f32>) -> bool {
        self.time().zip(calibrated).is_some_and(|(own, calibrated)| (own / calibrated - 1.0).abs() <= MAX_DIFFERENCE)
    }

    pub fn of_png(png: &[u8]) -> Option<Self> {
        let time = png.get(HEADER_BYTES..)?.strip_prefix(CHUNK_START)?.first_chunk()?;
        Some(Self::from_time(f32::from_be_bytes(*time)))
    }

    /// The same file with this exposure in it.
    #[cfg(feature = "station")]
    pub fn stated_in(self, mut png: Vec<u8>) -> Vec<u8> {
        let chunk = [CHUNK_START, &self.time().unwrap_or_default().to_be_bytes()].concat();
        let mut checksum = flate2::Crc::new();
        checksum.update(&chunk[size_of::<u32>()..]);
        let place = HEADER_BYTES.min(png.len());
        png.splice(place..place, chunk.into_iter().chain(checksum.sum().to_be_bytes()));
        png
    }
}
