//! What a PDF page is made of, found without drawing it or decoding its pictures.

use std::collections::HashMap;
use std::mem;
use std::panic::{self, AssertUnwindSafe};

use hayro::hayro_interpret::font::{Glyph, GlyphRun, OutlineGlyph};
use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, Paint, SoftMask, interpret_page,
};
use hayro::hayro_syntax::object::Dict;
use hayro::hayro_syntax::object::dict::keys::{MASK, SMASK_IN_DATA};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, BezPath, PathEl, Rect, Shape};

use super::colour_space::ColourSpace;
use super::guard::Guard;
use super::inventory::Inventory;
use super::picture_stream::{self, bits_per_sample, masks, stream_of};
use super::preflight::OutlineCounter;
use crate::capture::fault::Fault;
use crate::capture::limits::Size;
use crate::capture::picture::Metadata;
use crate::capture::stored_page::Orientation;
use crate::capture::tone::StatedTone;

pub(super) const POINTS_PER_INCH: f64 = 72.0;
/// A symbol has more bars than this; a stamp or a frame has fewer shapes.
const MIN_BARS: usize = 12;
/// A stroke of a glyph that is so many times as high as it is wide may be a bar of a bar code font.
const MIN_BAR_ASPECT: f64 = 5.0;
/// A glyph that is a drawing of its own is taken to hold so many bars.
const BARS_IN_A_CHARACTER: usize = 3;
/// The share of the page that pictures must cover for it to be a scan, although text or shapes lie on it.
const MIN_SCAN_COVER: f64 = 0.5;
/// A picture under text or shapes that is coarser than this is a backdrop.
const MIN_SCAN_DPI: f64 = 140.0;
/// Pixels more oblong than this come from a bar code program that stretches one row, not from a scanner.
const MAX_PIXEL_ASPECT: f64 = 8.0;
/// A picture counts as square to the page if it strays by less than this many pixels a pixel.
const MAX_SKEW: f64 = 1e-6;

pub(super) enum Content<'a> {
    /// One picture and nothing else.
    Scan(&'a Placed),
    /// Strips, layers or a stamped picture; holds the finest.
    LayeredScan(&'a Placed),
    Artwork,
}

/// A picture on the page.
pub(super) struct Placed {
    pub size: Size,
    /// As it lies in the file.
    pub stored_bytes: usize,
    /// From its pixels to the page, in points from the top left.
    pub transform: Affine,
    /// The part of the page on which it shows.
    pub shown: Rect,
    pub cover: Cover,
    pub colour_space: ColourSpace,
    pub metadata: Metadata,
}

/// How a picture covers what lies under it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cover {
    Opaque,
    /// A stencil, or a picture with transparency.
    Translucent,
    /// A mask of one bit gives it its shapes, as in the upper layer of a scanner's compact PDF.
    CutOut,
}

impl Placed {
    /// Its tone if it is drawn, and not taken out as it is stored.
    pub fn drawn_tone(&self) -> StatedTone {
        self.colour_space.converted_tone.clone().unwrap_or_else(|| self.metadata.tone.clone())
    }

    /// Pixels per point along its rows and down its columns.
    pub fn density(&self) -> (f64, f64) {
        let [a, b, c, d, ..] = self.transform.as_coeffs();
        (a.hypot(b).recip(), c.hypot(d).recip())
    }

    /// `None` if it lies askew.
    pub fn orientation(&self) -> Option<Orientation> {
        let [a, b, c, d, ..] = self.transform.as_coeffs();
        let transpose = b.abs() > a.abs();
        let (across, down, stray) = if transpose { (c, b, a.hypot(d)) } else { (a, d, b.hypot(c)) };
        let orientation = Orientation { transpose, mirror_left_right: across < 0.0, mirror_top_bottom: down < 0.0 };
        (stray < MAX_SKEW * across.abs()).then_some(orientation)
    }
}

pub(super) struct Survey {
    pub page: Rect,
    pub pictures: Vec<Placed>,
    pub inventory: Inventory,
    /// What the visible text and shapes span.
    marks: Option<Rect>,
    shapes: usize,
    /// For each glyph that was met, so that it is outlined only once.
    bars_in_glyphs: HashMap<u128, usize>,
    clips: Vec<Rect>,
    /// For each open transparency group, whether it leaves its contents as they are.
    groups: Vec<bool>,
    /// Only where no watchdog measures the work.
    outlines: Option<OutlineCounter>,
    fault: Option<Fault>,
}

/// What the survey unwinds with, to stop the interpreter.
struct Interruption;

pub(super) fn of(page: &Page, guard: Guard) -> Result<Survey, Fault> {
    let mut survey = Survey {
        page: bounds(page),
        pictures: Vec::new(),
        inventory: Inventory::of(page)?,
        marks: None,
        shapes: 0,
        bars_in_glyphs: HashMap::new(),
        clips: Vec::new(),
        groups: Vec::new(),
        outlines: matches!(guard, Guard::Counting).then(|| OutlineCounter::for_page(bounds(page))),
        fault: None,
    };
    if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| interpret(page, &mut survey)))
        && !payload.is::<Interruption>()
    {
        panic::resume_unwind(payload);
    }
    survey.fault.take().map_or(Ok(survey), Err)
}

/// From the page's own units to points from its top left, as it is shown.
pub(super) fn to_points(page: &Page) -> Affine {
    Affine::scale(unit(page)) * page.initial_transform(true).to_kurbo()
}

fn unit(page: &Page) -> f64 {
    page.raw().get::<f64>(b"UserUnit".as_slice()).filter(|unit| *unit > 0.0).unwrap_or(1.0)
}

fn bounds(page: &Page) -> Rect {
    let (width, height) = page.render_dimensions();
    Rect::new(0.0, 0.0, width.into(), height.into()).scale_from_origin(unit(page))
}

pub(super) fn interpret<'a>(page: &Page<'a>, device: &mut impl Device<'a>) {
    let cache = InterpreterCache::new();
    let mut context = Context::new(to_points(page), bounds(page), &cache, page.xref(), InterpreterSettings::default());
    interpret_page(page, &mut context, device);
}

impl Survey {
    pub fn content(&self) -> Content<'_> {
        let pixels_per_area = |placed: &Placed| placed.density().0 * placed.density().1;
        let covered: f64 = self.pictures.iter().map(|placed| placed.shown.area()).sum();
        let Some(finest) = self.pictures.iter().max_by(|a, b| pixels_per_area(a).total_cmp(&pixels_per_area(b))) else {
            return Content::Artwork;
        };
        let (x, y) = finest.density();
        let is_stamped_scan = self.shapes < MIN_BARS
            && covered >= MIN_SCAN_COVER * self.page.area()
            && x.min(y) * POINTS_PER_INCH >= MIN_SCAN_DPI;
        match (self.marks, self.pictures.len()) {
            _ if x.max(y) > MAX_PIXEL_ASPECT * x.min(y) => Content::Artwork,
            (None, 1) if finest.cover == Cover::Opaque && finest.orientation().is_some() => Content::Scan(finest),
            (None, _) => Content::LayeredScan(finest),
            (Some(_), _) if is_stamped_scan => Content::LayeredScan(finest),
            (Some(_), _) => Content::Artwork,
        }
    }

    fn count(&mut self, add: impl FnOnce(&mut OutlineCounter) -> Result<(), Fault>) {
        let Some(Err(fault)) = self.outlines.as_mut().map(add) else { return };
        self.fault = Some(fault);
        // The interpreter has no other way out, and forms that draw each other can go on for ever.
        if cfg!(panic = "unwind") {
            panic::resume_unwind(Box::new(Interruption));
        }
    }

    fn visible(&self, area: Rect) -> Rect {
        area.intersect(*self.clips.last().unwrap_or(&self.page))
    }

    /// `shapes` is summed only for what shows, which spares outlining a page of hidden text.
    fn mark(&mut self, area: Rect, shapes: impl Iterator<Item = usize>, props: &DrawProps, mode: &DrawMode) {
        let is_white = matches!(&props.paint, Paint::Color(colour) if colour.to_rgba().to_rgba8()[..3] == [255; 3]);
        let is_blank_paper = is_white && self.pictures.is_empty() && matches!(mode, DrawMode::Fill(_));
        if !is_blank_paper && !matches!(mode, DrawMode::Invisible) {
            let area = self.visible(area);
            self.marks = Some(self.marks.map_or(area, |marks| marks.union(area)));
            self.shapes += shapes.sum::<usize>();
        }
    }

    fn place(&mut self, image: &Image, transform: Affine) -> Result<(), Fault> {
        let size = Size::new(image.width(), image.height())?;
        let shown = self.visible(transform.transform_rect_bbox(pixel_bounds(size)));
        if !shown.area().is_normal() {
            return Ok(());
        }
        let stream = stream_of(image);
        let (stored_bytes, colour_space) = (stream.raw_data().len(), self.inventory.colour_space(stream));
        let metadata = picture_stream::metadata(stream, &colour_space)?;
        let is_translucent = matches!(image, Image::Stencil(_)) || self.groups.contains(&false);
        let cover = cover_of(stream.dict(), is_translucent)?;
        // Text recognition puts its text under the scan.
        if cover == Cover::Opaque && self.marks.is_some_and(|marks| shown.inflate(1.0, 1.0).contains_rect(marks)) {
            (self.marks, self.shapes) = (None, 0);
        }
        self.pictures.push(Placed { size, stored_bytes, transform, shown, cover, colour_space, metadata });
        Ok(())
    }
}

pub(super) fn pixel_bounds(size: Size) -> Rect {
    Rect::new(0.0, 0.0, size.width() as f64, size.height() as f64)
}

fn bars_in(glyph: &Glyph, known: &mut HashMap<u128, usize>) -> usize {
    let Glyph::Outline(glyph) = glyph else { return BARS_IN_A_CHARACTER };
    *known.entry(glyph.identifier().cache_key()).or_insert_with(|| slender_strokes(glyph))
}

fn slender_strokes(glyph: &OutlineGlyph) -> usize {
    let outline = glyph.outline();
    let strokes = outline.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let bounds = strokes.map(|stroke| stroke.bounding_box());
    bounds.filter(|bounds| bounds.height() > MIN_BAR_ASPECT * bounds.width()).count()
}

fn cover_of(picture: &Dict, is_translucent: bool) -> Result<Cover, Fault> {
    let masks = masks(picture)?;
    let has_transparency =
        !masks.is_empty() || picture.contains_key(MASK) || picture.get::<u8>(SMASK_IN_DATA) > Some(0);
    Ok(if masks.iter().any(|mask| bits_per_sample(mask.dict()) == 1) {
        Cover::CutOut
    } else if is_translucent || has_transparency {
        Cover::Translucent
    } else {
        Cover::Opaque
    })
}

impl<'a> Device<'a> for Survey {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.count(|outlines| outlines.add_path(path, props.transform));
        let shapes = path.iter().map(|element| usize::from(matches!(element, PathEl::MoveTo(_))));
        self.mark(props.transform.transform_rect_bbox(path.bounding_box()), shapes, &props, mode);
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.count(|outlines| outlines.add_marks(run.glyphs().len()));
        let mut known = mem::take(&mut self.bars_in_glyphs);
        self.mark(self.page, run.glyphs().iter().map(|glyph| bars_in(glyph, &mut known)), &props, mode);
        self.bars_in_glyphs = known;
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.count(|outlines| outlines.add_marks(1));
        if let Err(fault) = self.place(&image, props.transform) {
            self.fault.get_or_insert(fault);
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.count(|outlines| outlines.add_marks(clip.path.elements().len()));
        self.clips.push(self.visible(clip.path.bounding_box()));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, opacity: f32, mask: Option<SoftMask<'a>>, blend: BlendMode) {
        self.groups.push(opacity >= 1.0 && mask.is_none() && blend == BlendMode::Normal);
    }

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }
}
