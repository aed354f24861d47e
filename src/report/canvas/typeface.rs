//! The built-in DejaVu fonts: which characters they have, and where the glyphs of a text go.

use std::ops::Range;
use std::sync::LazyLock;

use rustybuzz::{Direction, Face, Feature, ShapePlan, UnicodeBuffer, script, ttf_parser::Tag};
use unicode_bidi::BidiInfo;

use crate::error::ParseError;
use crate::wording::printable;

pub(crate) struct Typeface {
    pub bytes: &'static [u8],
    pub face: Face<'static>,
    /// Planning takes longer than shaping, and nearly all text needs this one plan.
    latin: ShapePlan,
}

/// Lengths are in em.
pub(crate) struct Glyph {
    pub id: u16,
    pub advance: f32,
    /// To the right and up.
    pub offset: [f32; 2],
    /// The bytes of the text that it stands for.
    pub text: Range<usize>,
}

impl Typeface {
    pub fn sans(is_bold: bool) -> &'static Self {
        static REGULAR: LazyLock<Typeface> = LazyLock::new(|| Typeface::load(dejavu::sans::regular()));
        static BOLD: LazyLock<Typeface> = LazyLock::new(|| Typeface::load(dejavu::sans::bold()));
        if is_bold { &BOLD } else { &REGULAR }
    }

    fn load(bytes: &'static [u8]) -> Self {
        let face = Face::from_slice(bytes, 0).expect("the built-in font is sound");
        // Without ligatures, text that is copied from a report is the text that was read.
        let features = [Feature::new(Tag::from_bytes(b"liga"), 0, ..)];
        let latin = ShapePlan::new(&face, Direction::LeftToRight, Some(script::LATIN), None, &features);
        Self { bytes, face, latin }
    }

    pub fn in_em(&self, font_units: f32) -> f32 {
        font_units / self.face.units_per_em() as f32
    }

    /// Spells out controls and the characters that the font lacks, as in `\u{6a19}`, so that none is lost.
    pub fn legible(&self, text: &str) -> String {
        let spelled = |c: char| self.face.glyph_index(c).map_or_else(|| c.escape_unicode().to_string(), |_| c.into());
        printable(text).chars().map(spelled).collect()
    }

    /// In em.
    pub fn width(&self, text: &str) -> f32 {
        self.shape(text).iter().map(|glyph| glyph.advance).sum()
    }

    /// The glyphs of one line, from left to right, with Hebrew and Arabic stretches turned to read their own way.
    pub fn shape(&self, text: &str) -> Vec<Glyph> {
        let bidi = BidiInfo::new(text, Some(unicode_bidi::Level::ltr()));
        let mut glyphs = Vec::new();
        for paragraph in &bidi.paragraphs {
            let (levels, runs) = bidi.visual_runs(paragraph, paragraph.range.clone());
            for run in runs {
                glyphs.extend(self.shape_run(text, run.clone(), levels[run.start].is_rtl()));
            }
        }
        glyphs
    }

    fn shape_run(&self, text: &str, run: Range<usize>, is_reversed: bool) -> Vec<Glyph> {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(&text[run.clone()]);
        let shaped = if is_reversed {
            buffer.set_direction(Direction::RightToLeft);
            rustybuzz::shape(&self.face, &[], buffer)
        } else {
            buffer.set_direction(Direction::LeftToRight);
            buffer.set_script(script::LATIN);
            rustybuzz::shape_with_plan(&self.face, &self.latin, buffer)
        };
        let mut starts: Vec<usize> =
            shaped.glyph_infos().iter().map(|info| run.start + info.cluster as usize).collect();
        starts.sort_unstable();
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(|(info, place)| {
            let start = run.start + info.cluster as usize;
            let end = starts.get(starts.partition_point(|&other| other <= start)).copied().unwrap_or(run.end);
            let [advance, right, up] = [place.x_advance, place.x_offset, place.y_offset].map(|x| self.in_em(x as f32));
            Glyph { id: info.glyph_id as u16, advance, offset: [right, up], text: start..end }
        });
        glyphs.collect()
    }
}

/// Text that a person types for a paper. It is refused unless it can be printed whole.
pub(crate) fn typed_text(text: &str) -> Result<String, ParseError> {
    const MAX_CHARACTERS: usize = 100;
    let text = text.trim();
    if text.chars().count() > MAX_CHARACTERS {
        return Err(ParseError::new(format!("it is over {MAX_CHARACTERS} characters"), "shorten it"));
    }
    let is_lacking = |&character: &char| {
        character.is_control()
            || [false, true].into_iter().any(|is_bold| Typeface::sans(is_bold).face.glyph_index(character).is_none())
    };
    match text.chars().find(is_lacking) {
        Some(character) => Err(ParseError::new(
            format!("the papers' font cannot print {character:?}"),
            "write it in Latin, Greek, Cyrillic, Hebrew or Arabic letters",
        )),
        None => Ok(text.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_the_font_lacks_is_spelled_out() {
        assert_eq!(Typeface::sans(false).legible("Жé標\n"), r"Жé\u{6a19}\n");
    }

    #[test]
    fn hebrew_runs_from_the_right_inside_a_file_name() {
        let text = "a אב.png";
        let order: String = Typeface::sans(false).shape(text).into_iter().map(|glyph| &text[glyph.text]).collect();
        assert_eq!(order, "a בא.png");
    }
}
