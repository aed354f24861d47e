//! One picture made ready for measuring: linear values, square pixels, a scale and an aperture.

use super::Settings;
use crate::capture::calibration::Camera;
use crate::capture::{Curve, PictureView, Resolution, StatedTone, Tone};
use crate::error::{Error, ErrorKind};
use crate::grade::aperture;
use crate::locate::{self, Found, Located};
use crate::model::Aperture;
use crate::profile::{Channel, Scanner, Surface};
use crate::units::{Millimetres, Modules, Pixels};

/// Cameras and editors write resolutions up to this without meaning them.
const MAX_PLACEHOLDER_DPI: f32 = 150.0;
/// Pixels that are more oblong than this are a mistake in the file.
const MAX_PIXEL_ASPECT: f32 = 8.0;
/// An aperture of more modules than this sees no bars at all; a larger one would only take longer to say so.
const MAX_APERTURE: Modules = Modules(8.0);

fn is_meant(stated: &Resolution) -> bool {
    let (finer, coarser) = (stated.x.max(stated.y), stated.x.min(stated.y));
    let is_placeholder = !stated.is_ratio && finer <= MAX_PLACEHOLDER_DPI;
    !is_placeholder && finer <= MAX_PIXEL_ASPECT * coarser
}

/// Refuses a picture that cannot have come from the calibrated camera.
fn check_camera(picture: PictureView, camera: &Camera) -> Result<(), Error> {
    let refuse = |cause: &str, advice| Err(Error::new(picture.file, cause, advice).of_kind(ErrorKind::Calibration));
    let (width, height) = picture.whole_size;
    if (camera.width, camera.height) != (width, height) {
        let cause = format!(
            "the picture is {width} × {height} pixels, but the calibration is for {} × {}",
            camera.width, camera.height
        );
        return refuse(&cause, "calibrate with a picture from this camera at this size");
    }
    // The card's own curve is not kept, and to take this picture as linear would falsify every reflectance.
    if camera.tone == Tone::Auto && !matches!(picture.metadata.tone, StatedTone::Curve(_)) {
        let cause = "the calibration is for files that state their gamma or profile, and this one states none";
        return refuse(cause, "save it as the card's picture was saved, or calibrate with such a file");
    }
    Ok(())
}

pub(crate) struct Page<'a> {
    pub picture: PictureView<'a>,
    /// What the picture's values were taken to be encoded with.
    pub curve: Curve,
    pub bit_depth: Option<u8>,
    /// Red first.
    channels: Vec<Channel<'a>>,
    /// Along the rows, if the file means it.
    pub file_dpi: Option<f32>,
    /// How many rows make a pixel's width.
    rows_per_unit: f32,
}

impl<'a> Page<'a> {
    pub fn new(picture: impl Into<PictureView<'a>>, settings: &Settings) -> Result<Self, Error> {
        let picture = picture.into();
        settings.validate()?;
        if let Some(calibration) = &settings.calibration {
            check_camera(picture, &calibration.camera)?;
        }

        let (tone, bit_depth) = settings.encoding();
        let curve = tone.curve(&picture.metadata.tone);
        let red = Channel::new(picture.red, &curve, bit_depth, picture.is_lent);
        let mut channels = vec![picture.mosaic.map(|mosaic| red.without(mosaic)).unwrap_or(red)];
        for plane in picture.other_channels.into_iter().flatten() {
            // Nothing is measured in these, so their tone does not matter.
            channels.push(Channel::new(plane, &Curve::Linear, bit_depth, picture.is_lent));
        }

        let resolution = picture.metadata.resolution.filter(is_meant);
        let file_dpi = resolution.filter(|stated| !stated.is_ratio).map(|dpi| dpi.x);
        let rows_per_unit = resolution.map_or(1.0, |stated| stated.y / stated.x);
        Ok(Self { picture, curve, bit_depth, channels, file_dpi, rows_per_unit })
    }

    /// Channel 0 is red, which alone is measured.
    pub fn surface(&self, channel: usize) -> Surface<'_> {
        self.channels[channel].surface(self.rows_per_unit)
    }

    /// Red first.
    pub fn channels(&self) -> Vec<Surface<'_>> {
        (0..self.channels.len()).map(|channel| self.surface(channel)).collect()
    }

    pub fn find(&self) -> Result<Located, Error> {
        let refusal =
            |limit| Error::new(self.picture.file, limit, "cut it into smaller pictures").of_kind(ErrorKind::Limit);
        locate::find(&self.channels()).map_err(refusal)
    }

    pub fn x_dimension(&self, found: &Found, settings: &Settings) -> Option<Millimetres> {
        self.x_in_millimetres(found.frame().module(), settings)
    }

    /// A symbol's X on the label, from the first source of scale that there is.
    pub fn x_in_millimetres(&self, x: Pixels, settings: &Settings) -> Option<Millimetres> {
        let at_dpi = |dpi: f32| Millimetres::INCH * (x.0 / dpi);
        let calibrated = settings.calibrated_dpi();
        (settings.dpi.map(at_dpi).or(settings.x_dimension)).or(calibrated.or(self.file_dpi).map(at_dpi))
    }

    pub fn aperture(&self, found: &Found, settings: &Settings) -> Aperture {
        let Some(x) = self.x_dimension(found, settings) else {
            return Aperture { mm: None, modules: aperture::WITHOUT_SCALE };
        };
        let symbol = found.decoded.as_ref();
        let required = settings.application.and_then(|table| match symbol {
            Some(symbol) => Some(table.requirement(symbol.symbology, &symbol.content)?.aperture),
            None => table.aperture_of_bars(),
        });
        let mm = settings
            .aperture
            .or(required.map(|required| required.diameter(x)))
            .unwrap_or_else(|| aperture::by_default(symbol, x));
        Aperture { mm: Some(mm), modules: Modules(mm / x) }
    }

    pub fn scanner<'s>(&'s self, found: &Found, settings: &'s Settings) -> Scanner<'s> {
        self.scanner_with(self.aperture(found, settings), found.frame().module(), settings)
    }

    pub fn scanner_with<'s>(&'s self, aperture: Aperture, module: Pixels, settings: &'s Settings) -> Scanner<'s> {
        Scanner::new(self.surface(0), Self::aperture_in_pixels(aperture, module), module, settings.calibration.as_ref())
    }

    pub fn aperture_in_pixels(aperture: Aperture, module: Pixels) -> Pixels {
        module * aperture.modules.0.min(MAX_APERTURE.0)
    }
}
