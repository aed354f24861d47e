//! What a picture's colour space says of its samples (ISO 32000-1 8.6).

use hayro::hayro_syntax::object::dict::keys::{COLORSPACE, CS, GAMMA, N};
use hayro::hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro::hayro_syntax::page::Resources;

use crate::capture::fault::Fault;
use crate::capture::formats::icc;
use crate::capture::page_buffer::Colour;
use crate::capture::tone::StatedTone;

/// A palette, a name, a default and the space itself are as many links as a sound file has.
const MAX_LINKS: usize = 4;

#[derive(Clone, Debug, Default)]
pub(super) struct ColourSpace {
    /// Samples in a pixel. A stencil names none, and JPEG 2000 data may keep the number to itself.
    pub components: Option<usize>,
    /// Its samples are grey or RGB values, and not inks or places in a palette.
    is_plain: bool,
    /// Of the samples as they are stored.
    pub tone: StatedTone,
    /// Their tone once the PDF library has converted them. It leaves device grey and RGB as they are.
    pub converted_tone: Option<StatedTone>,
}

impl ColourSpace {
    pub fn of_picture(picture: &Dict, resources: &Resources) -> Result<Self, Fault> {
        let Some(key) = [COLORSPACE, CS].into_iter().find(|key| picture.contains_key(key)) else {
            return Ok(Self::default());
        };
        let space = picture.get::<Object>(key).and_then(|space| Self::read(space, resources, MAX_LINKS));
        space.ok_or_else(|| Fault::damaged("the colour space of a picture on the page is missing"))
    }

    /// Grey or RGB, if the samples mean just that.
    pub fn plain_colour<T>(&self) -> Option<Colour<T>> {
        match self.components.filter(|_| self.is_plain)? {
            1 => Some(Colour::Grey),
            3 => Some(Colour::Rgb),
            _ => None,
        }
    }

    fn read(space: Object, resources: &Resources, links: usize) -> Option<Self> {
        let links = links.checked_sub(1)?;
        match space {
            Object::Name(name) => Self::named(&name, resources, links),
            Object::Array(parts) => Self::with_parameters(&parts, resources, links),
            _ => None,
        }
    }

    fn named(name: &Name, resources: &Resources, links: usize) -> Option<Self> {
        let (components, default): (usize, &[u8]) = match &**name {
            b"DeviceGray" | b"G" => (1, b"DefaultGray"),
            b"DeviceRGB" | b"RGB" => (3, b"DefaultRGB"),
            b"DeviceCMYK" | b"CMYK" => return Some(Self::inks(4)),
            _ => return Self::read(resources.get_color_space(name)?, resources, links),
        };
        // 8.6.5.6: the page says what its device colours mean.
        let tone = match resources.color_spaces.get::<Array>(default) {
            Some(meant) => Self::read(Object::Array(meant), resources, links)?.tone,
            None => StatedTone::Nothing,
        };
        Some(Self { components: Some(components), is_plain: true, tone, converted_tone: None })
    }

    fn with_parameters(parts: &Array, resources: &Resources, links: usize) -> Option<Self> {
        let mut parts = parts.flex_iter();
        let family = parts.next::<Name>()?;
        let (components, tone, converted_tone) = match &*family {
            b"ICCBased" => {
                let profile = parts.next::<Stream>()?;
                (profile.dict().get(N)?, icc::tone(&profile.decoded_data().ok()?), StatedTone::SRGB)
            }
            b"CalGray" => (1, StatedTone::gamma(parts.next::<Dict>()?.get(GAMMA).unwrap_or(1.0)), icc::lightness()),
            b"CalRGB" => {
                let [red, ..] = parts.next::<Dict>()?.get::<[f32; 3]>(GAMMA).unwrap_or([1.0; 3]);
                (3, StatedTone::gamma(red), StatedTone::SRGB)
            }
            b"Indexed" | b"I" => {
                let palette = Self::read(parts.next()?, resources, links)?;
                return Some(Self { components: Some(1), is_plain: false, ..palette });
            }
            b"Lab" => return Some(Self::inks(3)),
            b"Separation" => return Some(Self::inks(1)),
            b"DeviceN" => return Some(Self::inks(parts.next::<Array>()?.raw_iter().count())),
            _ => return Self::named(&family, resources, links),
        };
        Some(Self { components: Some(components), is_plain: true, tone, converted_tone: Some(converted_tone) })
    }

    /// Samples that only the PDF library can turn into light.
    fn inks(components: usize) -> Self {
        Self { components: Some(components), converted_tone: Some(StatedTone::SRGB), ..Self::default() }
    }
}
