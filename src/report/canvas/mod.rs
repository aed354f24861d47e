//! What every plot shares: the font, the palette, and the way from a drawing to PNG or SVG.

mod raster;
pub(crate) mod sketch;
pub(crate) mod svg;
pub(crate) mod typeface;

pub(crate) use typeface::typed_text;

use std::sync::Once;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::register_font;

use crate::error::Error;
use crate::model::PageVerdict;
use crate::units::Grade;
pub(crate) use raster::Raster;
use sketch::Sketch;

// The hues are Okabe and Ito's, which stay apart under every common colour-vision deficiency.
pub(crate) const BLUE: RGBColor = RGBColor(0, 114, 178);
pub(crate) const SKY: RGBColor = RGBColor(86, 180, 233);
pub(crate) const GREEN: RGBColor = RGBColor(0, 158, 115);
const YELLOW: RGBColor = RGBColor(240, 228, 66);
pub(crate) const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub(crate) const VERMILION: RGBColor = RGBColor(213, 94, 0);
/// Verdicts. These are dark enough for text, and under white text.
pub(crate) const GOOD: RGBColor = RGBColor(0, 112, 79);
pub(crate) const DOUBTFUL: RGBColor = RGBColor(138, 90, 0);
pub(crate) const BAD: RGBColor = RGBColor(184, 58, 0);
/// Text and the main trace.
pub(crate) const INK: RGBColor = RGBColor(33, 41, 52);
/// Axes and secondary text.
pub(crate) const MUTED: RGBColor = RGBColor(104, 114, 128);
/// Grid lines.
pub(crate) const GRID: RGBColor = RGBColor(229, 233, 238);

/// The name under which DejaVu Sans is registered. plotters needs it to make room for text.
const FONT: &str = "sans-serif";

/// The keyword and text by which a plot is told from a picture of a label.
pub(crate) const PNG_MARK: (&str, &str) = ("Software", "symgrade");

pub(crate) type Area<B> = DrawingArea<B, Shift>;
pub(crate) type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// A plot that can be drawn on any backend.
pub(crate) trait Drawing {
    /// Width and height in pixels.
    fn size(&self) -> (u32, u32);

    /// Draws on an area that is already white.
    fn draw<B: DrawingBackend>(&self, area: &Area<B>) -> Drawn<B>;

    fn sketch(&self) -> Result<Sketch, Error> {
        static FONTS: Once = Once::new();
        FONTS.call_once(|| {
            for (style, bytes) in
                [(FontStyle::Normal, dejavu::sans::regular()), (FontStyle::Bold, dejavu::sans::bold())]
            {
                // A font that did not load makes the first text fail, with a message.
                let _ = register_font(FONT, style, bytes);
            }
        });
        let mut sketch = Sketch { size: self.size(), marks: Vec::new() };
        self.draw(&(&mut sketch).into_drawing_area()).map_err(failure)?;
        Ok(sketch)
    }

    /// What the drawing is painted on.
    fn ground(&self) -> Raster {
        Raster::white(self.size())
    }

    fn raster(&self) -> Result<Raster, Error> {
        let mut raster = self.ground();
        raster.paint(&self.sketch()?);
        Ok(raster)
    }

    fn png(&self) -> Result<Vec<u8>, Error> {
        self.raster()?.png(png::Compression::Balanced)
    }

    fn svg(&self) -> Result<String, Error> {
        Ok(self.sketch()?.svg(""))
    }
}

impl Raster {
    pub fn png(&self, compression: png::Compression) -> Result<Vec<u8>, Error> {
        encode_png(self.pixels.as_flattened(), self.size, png::ColorType::Rgb, compression)
    }
}

pub(crate) fn encode_png(
    samples: &[u8],
    (width, height): (u32, u32),
    colour: png::ColorType,
    compression: png::Compression,
) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(colour);
    encoder.set_compression(compression);
    encoder.add_text_chunk(PNG_MARK.0.to_owned(), PNG_MARK.1.to_owned()).map_err(failure)?;
    let mut writer = encoder.write_header().map_err(failure)?;
    writer.write_image_data(samples).and_then(|()| writer.finish()).map_err(failure)?;
    Ok(bytes)
}

pub(crate) fn failure(cause: impl std::fmt::Display) -> Error {
    Error::new("a plot could not be drawn", cause, "please report this as a bug")
}

pub(crate) fn font(size: u32, colour: RGBColor) -> TextStyle<'static> {
    (FONT, size).into_font().color(&colour)
}

pub(crate) fn bold(size: u32, colour: RGBColor) -> TextStyle<'static> {
    (FONT, size, FontStyle::Bold).into_font().color(&colour)
}

pub(crate) const fn rgb(RGBColor(red, green, blue): RGBColor) -> [u8; 3] {
    [red, green, blue]
}

pub(crate) fn verdict_colour(verdict: impl Into<PageVerdict>) -> RGBColor {
    match verdict.into() {
        PageVerdict::Pass => GOOD,
        PageVerdict::Inconclusive => DOUBTFUL,
        PageVerdict::Fail | PageVerdict::NoSymbol | PageVerdict::Error => BAD,
    }
}

/// From cool to warm as the letter falls. A plot must give the grade in writing too.
pub(crate) fn grade_colour(grade: Grade) -> RGBColor {
    match grade.letter() {
        'A' => BLUE,
        'B' => SKY,
        'C' => YELLOW,
        'D' => ORANGE,
        _ => VERMILION,
    }
}

/// What reads best on [`grade_colour`].
pub(crate) fn grade_ink(grade: Grade) -> RGBColor {
    if matches!(grade.letter(), 'A' | 'F') { WHITE } else { INK }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Sample;

    impl Drawing for Sample {
        fn size(&self) -> (u32, u32) {
            (80, 30)
        }

        fn draw<B: DrawingBackend>(&self, area: &Area<B>) -> Drawn<B> {
            area.draw(&Rectangle::new([(2, 2), (10, 10)], BLUE.filled()))?;
            area.draw_text("<b>", &font(20, INK), (30, 5))
        }
    }

    #[test]
    fn shapes_and_text_land_where_they_were_drawn() {
        let raster = Sample.raster().unwrap();
        let pixel = |x: usize, y: usize| raster.pixels[80 * y + x];
        assert_eq!((pixel(2, 2), pixel(1, 1)), ([0, 114, 178], [255; 3]));
        assert!((30..70).any(|x| pixel(x, 14)[0] < 128), "no text");
        assert!(Sample.png().unwrap().starts_with(b"\x89PNG"));
    }

    #[test]
    fn text_stays_text_in_svg() {
        assert!(Sample.svg().unwrap().contains("&lt;b&gt;"));
    }
}
