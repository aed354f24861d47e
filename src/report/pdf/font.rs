//! One typeface in a PDF file: the glyphs that are used, and the text that each stands for (ISO 32000-1 9.7, 9.10).

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Name, Rect, Ref, Str};
use rustybuzz::ttf_parser::GlyphId;
use sha2::{Digest, Sha256};
use subsetter::GlyphRemapper;

use super::objects::Objects;
use crate::error::Error;
use crate::report::canvas::failure;
use crate::report::canvas::typeface::Typeface;

/// A PDF measures glyphs in thousandths of an em.
pub(super) const UNITS_PER_EM: f32 = 1000.0;
/// A glyph's code is its number in the embedded font.
const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// The descriptor must give a width of the stems, which only a reader that replaces the font would use.
const STEM_WIDTH: f32 = 90.0;
/// A subset's name starts with so many capitals of its own.
const TAG_LENGTH: usize = 6;

pub(super) struct Font {
    pub typeface: &'static Typeface,
    /// Also its name among the pages' resources.
    pub name: &'static str,
    glyphs: GlyphRemapper,
    /// By code.
    meanings: BTreeMap<u16, String>,
}

impl Font {
    pub fn sans(is_bold: bool) -> Self {
        let name = if is_bold { "DejaVuSans-Bold" } else { "DejaVuSans" };
        Self { typeface: Typeface::sans(is_bold), name, glyphs: GlyphRemapper::new(), meanings: BTreeMap::new() }
    }

    /// The code that shows a glyph, which is embedded from now on.
    pub fn code(&mut self, glyph: u16) -> u16 {
        self.glyphs.remap(glyph)
    }

    /// Whether a reader will copy a glyph as `text`. It stands for the first text that it is used for.
    pub fn is_copied_as(&mut self, glyph: u16, text: &str) -> bool {
        let code = self.code(glyph);
        self.meanings.entry(code).or_insert_with(|| text.to_owned()) == text
    }

    /// How far a reader moves on after a glyph, in em.
    pub fn advance(&self, glyph: u16) -> f32 {
        self.typeface.in_em(self.typeface.face.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0).into())
    }

    /// Writes the font with only the glyphs that were used.
    pub fn embed(&self, objects: &mut Objects) -> Result<Ref, Error> {
        let subset = subsetter::subset(self.typeface.bytes, 0, &self.glyphs).map_err(failure)?;
        let tag: String =
            Sha256::digest(&subset)[..TAG_LENGTH].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
        let name = format!("{tag}+{}", self.name);
        let name = Name(name.as_bytes());

        let descriptor = self.describe(objects, name, &subset);
        let glyphs = self.list_glyphs(objects, name, descriptor);
        let meanings = self.list_meanings(objects);
        let id = objects.reserve();
        let mut font = objects.pdf.type0_font(id);
        font.base_font(name).encoding_predefined(Name(b"Identity-H")).descendant_font(glyphs).to_unicode(meanings);
        Ok(id)
    }

    fn describe(&self, objects: &mut Objects, name: Name, subset: &[u8]) -> Ref {
        let file = objects.add_stream(subset, |stream| {
            stream.pair(Name(b"Length1"), subset.len() as i32);
        });
        let face = &self.typeface.face;
        let scaled = |font_units: i16| UNITS_PER_EM * self.typeface.in_em(font_units.into());
        let bounds = face.global_bounding_box();
        let id = objects.reserve();
        let mut descriptor = objects.pdf.font_descriptor(id);
        descriptor.name(name).flags(FontFlags::SYMBOLIC).font_file2(file);
        descriptor.bbox(Rect::new(
            scaled(bounds.x_min),
            scaled(bounds.y_min),
            scaled(bounds.x_max),
            scaled(bounds.y_max),
        ));
        descriptor.ascent(scaled(face.ascender())).descent(scaled(face.descender()));
        descriptor.cap_height(scaled(face.capital_height().unwrap_or(face.ascender())));
        descriptor.italic_angle(0.0).stem_v(STEM_WIDTH);
        id
    }

    fn list_glyphs(&self, objects: &mut Objects, name: Name, descriptor: Ref) -> Ref {
        let id = objects.reserve();
        let mut glyphs = objects.pdf.cid_font(id);
        glyphs.subtype(CidFontType::Type2).base_font(name).font_descriptor(descriptor);
        glyphs.system_info(IDENTITY).cid_to_gid_map_predefined(Name(b"Identity"));
        glyphs.widths().consecutive(0, self.glyphs.remapped_gids().map(|glyph| UNITS_PER_EM * self.advance(glyph)));
        id
    }

    fn list_meanings(&self, objects: &mut Objects) -> Ref {
        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (&code, text) in &self.meanings {
            map.pair_with_multiple(code, text.chars());
        }
        objects.add_stream(&map.finish(), |_| {})
    }
}
