//! A test label and its picture. Nothing here uses the code that grades.
//!
//! Places are in modules: `x` from the linear component's first bar, and `y` down from the top of the label's first row.

use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Rect, Transform};

use super::pattern::{Pattern, Row};
use crate::capture::Picture;
use crate::error::Error;
use crate::report::canvas::Raster;
use crate::report::canvas::sketch::{Mark, Sketch, Text};
use crate::units::Millimetres;

pub(super) const X: Millimetres = Millimetres(0.33);
pub(super) const PIXELS_PER_MODULE: f32 = 10.0;
pub(super) const PAPER: f32 = 0.85;
pub(super) const INK: f32 = 0.05;
/// Wider than every quiet zone, with room for a 2D component that has strayed.
const MARGIN: f32 = 26.0;
const TYPE_SIZE: f32 = 4.0;
const LINE_PITCH: f32 = 5.5;

#[derive(Clone)]
pub(super) struct Label {
    pub rows: Vec<Row>,
    pub paper: f32,
    pub ink: f32,
    /// To the right and up, and counter-clockwise about its lower left corner in degrees.
    pub two_d_shift: [f32; 2],
    pub two_d_turn: f32,
    veils: Vec<Veil>,
    /// Printed under the symbol.
    pub text: Vec<&'static str>,
}

/// A rectangle that moves every reflectance under it a share of the way to its own.
#[derive(Clone)]
struct Veil {
    /// Left, top, width and height.
    place: [f32; 4],
    reflectance: f32,
    share: f32,
}

impl Label {
    pub fn new(rows: Vec<Row>) -> Self {
        Self {
            rows,
            paper: PAPER,
            ink: INK,
            two_d_shift: [0.0; 2],
            two_d_turn: 0.0,
            veils: Vec::new(),
            text: Vec::new(),
        }
    }

    pub fn named(name: &str) -> Self {
        Self::new(Pattern::rows_of(name))
    }

    pub fn veiled(mut self, place: [f32; 4], reflectance: f32, share: f32) -> Self {
        self.veils.push(Veil { place, reflectance, share });
        self
    }

    /// Leaves a place only this share of the contrast, evenly about the global threshold.
    pub fn faded(self, place: [f32; 4], share_left: f32) -> Self {
        self.veiled(place, PAPER.midpoint(INK), 1.0 - share_left)
    }

    pub fn height(&self) -> f32 {
        self.rows.iter().map(|row| row.height).sum()
    }

    pub fn picture(&self) -> Result<Picture, Error> {
        let width = self.rows.iter().map(|row| row.left + row.modules.len() as f32).fold(0.0, f32::max);
        let size = [width, self.height()].map(|length| ((length + 2.0 * MARGIN) * PIXELS_PER_MODULE) as u32);
        let mut pixmap = Pixmap::new(size[0], size[1]).expect("a label has a size");
        let to_pixels = Transform::from_scale(PIXELS_PER_MODULE, PIXELS_PER_MODULE).pre_translate(MARGIN, MARGIN);
        pixmap.fill(grey(self.paper, 1.0));
        for (is_two_d, placement) in [(false, to_pixels), (true, to_pixels.pre_concat(self.misplacement()))] {
            fill(&mut pixmap, self.ink_of(is_two_d), grey(self.ink, 1.0), placement);
        }
        for veil in &self.veils {
            fill(&mut pixmap, vec![veil.place], grey(veil.reflectance, veil.share), to_pixels);
        }
        let pixels = pixmap.pixels().iter().map(|pixel| [pixel.red(); 3]).collect();
        let mut raster = Raster { size: size.into(), pixels };
        if !self.text.is_empty() {
            raster.paint(&Sketch { size: raster.size, marks: self.lines_of_text() });
        }
        let greys = raster.pixels.iter().map(|[red, ..]| *red).collect();
        Picture::from_grey("test label", size[0] as usize, size[1] as usize, greys)
    }

    fn ink_of(&self, is_two_d: bool) -> Vec<[f32; 4]> {
        let (mut top, mut bars) = (0.0, Vec::new());
        for row in &self.rows {
            let mut left = row.left;
            for run in row.modules.chunk_by(|a, b| a == b).filter(|_| row.is_two_d == is_two_d) {
                bars.extend(run[0].then_some([left, top, run.len() as f32, row.height]));
                left += run.len() as f32;
            }
            top += row.height;
        }
        bars
    }

    fn misplacement(&self) -> Transform {
        let bottom = self.rows.iter().filter(|row| row.is_two_d).map(|row| row.height).sum();
        let [right, up] = self.two_d_shift;
        Transform::from_rotate_at(-self.two_d_turn, self.rows[0].left, bottom).post_translate(right, -up)
    }

    fn lines_of_text(&self) -> Vec<Mark> {
        let line = |(number, text): (u8, &&str)| {
            let at = [MARGIN, MARGIN + self.height() + LINE_PITCH * f32::from(number)].map(|at| at * PIXELS_PER_MODULE);
            let (em, rgb) = (TYPE_SIZE * PIXELS_PER_MODULE, [(255.0 * self.ink).round() as u8; 3]);
            Mark::Text(Text { text: text.to_string(), at, anchor: 0.0, em, is_bold: false, is_turned: false, rgb })
        };
        (1..).zip(&self.text).map(line).collect()
    }
}

fn grey(reflectance: f32, opacity: f32) -> Color {
    Color::from_rgba(reflectance, reflectance, reflectance, opacity).expect("a reflectance lies between 0 and 1")
}

/// As one shape, so that no seam shows where two rectangles meet.
fn fill(pixmap: &mut Pixmap, rectangles: Vec<[f32; 4]>, colour: Color, placement: Transform) {
    let (mut path, mut paint) = (PathBuilder::new(), Paint { force_hq_pipeline: true, ..Paint::default() });
    paint.set_color(colour);
    for [left, top, width, height] in rectangles {
        Rect::from_xywh(left, top, width, height).into_iter().for_each(|rectangle| path.push_rect(rectangle));
    }
    if let Some(path) = path.finish() {
        pixmap.fill_path(&path, &paint, FillRule::Winding, placement, None);
    }
}
