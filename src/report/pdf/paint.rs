//! Puts laid-out items on a PDF page. Places are in points from its top left corner.

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Name, Str, TextStr};

use super::PAGE;
use super::font::{Font, UNITS_PER_EM};
use super::objects::Objects;
use super::resources::Resources;
use super::strip::{Item, Strip};
use super::text::Style;
use crate::report::canvas::sketch::{Brush, Mark, Text, Vertex};
use crate::report::canvas::typeface::Glyph;
use crate::report::document::{Figure, Photo};

/// From the top of a line to its baseline, in em.
const ASCENT: f32 = 1.0;

/// The content stream of a page.
pub(super) fn page(strip: &Strip, objects: &mut Objects, resources: &mut Resources) -> Vec<u8> {
    let mut painter = Painter { content: Content::new(), objects, resources };
    // A PDF counts upwards from the bottom.
    painter.content.transform([1.0, 0.0, 0.0, -1.0, 0.0, PAGE[1]]).set_line_join(LineJoinStyle::RoundJoin);
    for (at, item) in &strip.items {
        painter.item(*at, item);
    }
    painter.content.finish().into_vec()
}

struct Painter<'a> {
    content: Content,
    objects: &'a mut Objects,
    resources: &'a mut Resources,
}

impl Painter<'_> {
    fn item(&mut self, [x, y]: Vertex, item: &Item) {
        match *item {
            Item::Text(ref text, style) => self.text([x, y + ASCENT * style.em], text, style),
            Item::Fill { size: [width, height], rgb } => {
                let corners = vec![[x, y], [x + width, y], [x + width, y + height], [x, y + height]];
                self.shapes(Brush { rgb, opacity: 1.0, stroke: None }, &[corners]);
            }
            Item::Figure { figure, scale } => {
                self.content.save_state().transform([scale, 0.0, 0.0, scale, x, y]);
                self.figure(figure);
                self.content.restore_state();
            }
            Item::Link { .. } => {}
        }
    }

    fn figure(&mut self, figure: &Figure) {
        figure.photo.iter().for_each(|photo| self.photo(photo));
        for mark in &figure.sketch.marks {
            match mark {
                Mark::Shapes(brush, shapes) => self.shapes(*brush, shapes),
                Mark::Text(text) => self.caption(text),
            }
        }
    }

    fn photo(&mut self, photo: &Photo) {
        let name = self.resources.add_photo(self.objects, photo);
        let (width, height) = (photo.size.0 as f32, photo.size.1 as f32);
        let (left, top) = (photo.corner.0 as f32, photo.corner.1 as f32);
        self.content.save_state().transform([width, 0.0, 0.0, -height, left, top + height]);
        self.content.x_object(Name(name.as_bytes())).restore_state();
    }

    fn caption(&mut self, text: &Text) {
        let (style, [x, y]) = (Style { em: text.em, is_bold: text.is_bold, rgb: text.rgb }, text.at);
        let before = text.anchor * style.width(&text.text);
        if !text.is_turned {
            return self.text([x - before, y], &text.text, style);
        }
        self.content.save_state().transform([0.0, -1.0, 1.0, 0.0, x, y]);
        self.text([-before, 0.0], &text.text, style);
        self.content.restore_state();
    }

    /// One line, from its start on the baseline.
    fn text(&mut self, [x, y]: Vertex, text: &str, style: Style) {
        let font = self.resources.font(style.is_bold);
        let [red, green, blue] = shares(style.rgb);
        self.content.set_fill_rgb(red, green, blue).begin_text();
        self.content.set_font(Name(font.name.as_bytes()), style.em).set_text_matrix([1.0, 0.0, 0.0, -1.0, x, y]);
        let glyphs = font.typeface.shape(text);
        let mut is_plain = |cluster: &[Glyph]| match cluster {
            [glyph] => glyph.offset == [0.0; 2] && font.is_copied_as(glyph.id, &text[glyph.text.clone()]),
            _ => false,
        };
        let clusters = glyphs.chunk_by(|a, b| a.text == b.text);
        let clusters: Vec<(&[Glyph], bool)> = clusters.map(|cluster| (cluster, is_plain(cluster))).collect();
        for run in clusters.chunk_by(|a, b| a.1 && b.1) {
            match *run {
                [(cluster, false)] => show_cluster(&mut self.content, font, cluster, text, style.em),
                _ => show(&mut self.content, font, run.iter().flat_map(|&(cluster, _)| cluster)),
            }
        }
        self.content.end_text();
    }

    fn shapes(&mut self, Brush { rgb, opacity, stroke }: Brush, shapes: &[Vec<Vertex>]) {
        let [red, green, blue] = shares(rgb);
        self.content.save_state();
        if opacity < 1.0 {
            self.content.set_parameters(Name(self.resources.add_opacity(opacity).as_bytes()));
        }
        match stroke {
            Some(width) => self.content.set_stroke_rgb(red, green, blue).set_line_width(width),
            None => self.content.set_fill_rgb(red, green, blue),
        };
        for (&[x, y], rest) in shapes.iter().filter_map(|shape| shape.split_first()) {
            self.content.move_to(x, y);
            for &[x, y] in rest {
                self.content.line_to(x, y);
            }
        }
        match stroke {
            Some(_) => self.content.stroke(),
            None => self.content.fill_nonzero(),
        };
        self.content.restore_state();
    }
}

/// Glyphs that only together stand for their text, such as a letter and its accent. The file spells that text out.
fn show_cluster(content: &mut Content, font: &mut Font, cluster: &[Glyph], line: &str, em: f32) {
    let text = &line[cluster[0].text.clone()];
    content.begin_marked_content_with_properties(Name(b"Span")).properties().actual_text(TextStr(text));
    for glyph in cluster {
        content.set_rise(glyph.offset[1] * em);
        show(content, font, [glyph]);
    }
    content.set_rise(0.0).end_marked_content();
}

/// Each glyph goes where shaping put it along the line, which kerning makes differ from the font's own advance.
fn show<'a>(content: &mut Content, font: &mut Font, glyphs: impl IntoIterator<Item = &'a Glyph>) {
    let mut operation = content.show_positioned();
    let mut items = operation.items();
    let mut codes: Vec<u8> = Vec::new();
    let mut move_right = |codes: &mut Vec<u8>, distance: f32| {
        items.show(Str(&std::mem::take(codes)));
        items.adjust(-distance * UNITS_PER_EM);
    };
    let mut owed = 0.0;
    for glyph in glyphs {
        owed += glyph.offset[0];
        if owed != 0.0 {
            move_right(&mut codes, owed);
        }
        codes.extend(font.code(glyph.id).to_be_bytes());
        owed = glyph.advance - font.advance(glyph.id) - glyph.offset[0];
    }
    move_right(&mut codes, owed);
}

fn shares(rgb: [u8; 3]) -> [f32; 3] {
    rgb.map(|value| f32::from(value) / f32::from(u8::MAX))
}
