//! Hands over each picture that a page draws, since the PDF library lends a picture only while it interprets the page.

use hayro::hayro_interpret::font::GlyphRun;
use hayro::hayro_interpret::{BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask};

use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, BezPath};

use super::survey;

/// `visit` also gets the transform from the picture's pixels to the page.
pub(super) fn for_each(page: &Page, visit: impl FnMut(&Image, Affine)) {
    survey::interpret(page, &mut Visitor(visit));
}

struct Visitor<F>(F);

impl<'a, F: FnMut(&Image, Affine)> Device<'a> for Visitor<F> {
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        (self.0)(&image, props.transform);
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
