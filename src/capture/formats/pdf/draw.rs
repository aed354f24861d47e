//! Draws a PDF page, a tile at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hayro::hayro_interpret::{InterpreterSettings, InterpreterWarning};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, Rect};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings, render_into};

use super::guard::Guard;
use super::loss::undecodable;
use super::survey::{POINTS_PER_INCH, Survey, to_points};
use crate::capture::fault::Fault;
use crate::capture::limits::Size;
use crate::capture::page_buffer::{Colour, PageBuffer, Planes};
use crate::capture::picture::Metadata;
use crate::capture::stored_page::{LengthUnit, StoredPage};

/// Artwork is drawn at the first of these resolutions at which it takes no more pixels than stand beside it.
/// A 4 × 6 inch label gets 1200 dpi and A1 gets 600, where the smallest GS1 module, 0.17 mm, has 4 pixels.
const ARTWORK_DPI: [(f64, usize); 3] = [(1200.0, 36_000_000), (600.0, usize::MAX), (300.0, usize::MAX)];
/// A tile takes four bytes a pixel.
const TILE_PIXELS: usize = 4_000_000;
/// Well within the renderer's 16-bit coordinates.
const MAX_TILE_SIDE: usize = 16_384;

pub(super) fn artwork(page: &Page, survey: &Survey, guard: Guard) -> Result<StoredPage, Fault> {
    let size_at = |dpi| size_of(survey.page.scale_from_origin(dpi / POINTS_PER_INCH));
    let fitting = ARTWORK_DPI.iter().find(|&&(dpi, most)| size_at(dpi).is_ok_and(|size| size.pixels() <= most));
    let (dpi, _) = *fitting.unwrap_or(&ARTWORK_DPI[ARTWORK_DPI.len() - 1]);
    let planes = planes(page, survey, guard, Affine::scale(dpi / POINTS_PER_INCH), size_at(dpi)?)?;
    Ok(StoredPage::upright(
        planes,
        Metadata { resolution: LengthUnit::Inch.resolution(dpi, dpi), proof: true, ..Metadata::default() },
    ))
}

pub(super) fn size_of(area: Rect) -> Result<Size, Fault> {
    Size::new(area.width().round() as u64, area.height().round() as u64)
}

/// `to_pixels` starts from points.
pub(super) fn planes(
    page: &Page,
    survey: &Survey,
    guard: Guard,
    to_pixels: Affine,
    size: Size,
) -> Result<Planes, Fault> {
    // Each tile decodes afresh the pictures that it shows, so large pictures call for few tiles.
    let tile_pixels = survey.pictures.iter().map(|placed| placed.size.pixels()).fold(TILE_PIXELS, usize::max);
    let columns = size.width().min(MAX_TILE_SIDE);
    let rows = tile_pixels.div_ceil(columns).min(size.height()).min(MAX_TILE_SIDE);
    guard.will_draw(size);
    let (settings, picture_failed) = watchful_settings();
    let (cache, mut buffer) = (RenderCache::new(), PageBuffer::new(size));
    let mut tile = Pixmap::new(columns as u16, rows as u16);
    for top in (0..size.height()).step_by(rows) {
        for left in (0..size.width()).step_by(columns) {
            let transform = Affine::translate((-(left as f64), -(top as f64))) * to_pixels * to_points(page);
            draw_tile(page, &cache, &settings, transform, &mut tile);
            for (y, row) in (top..size.height()).zip(tile.data_as_u8_slice().chunks_exact(4 * columns)) {
                buffer.put(left, y, &Colour::Rgbx, row);
            }
        }
        guard.has_drawn(rows * size.width(), (top + rows) * size.width());
    }
    if picture_failed.load(Ordering::Relaxed) { Err(undecodable()) } else { Ok(buffer.finish()) }
}

fn draw_tile<'a>(
    page: &'a Page<'a>,
    cache: &RenderCache<'a>,
    settings: &InterpreterSettings,
    transform: Affine,
    tile: &mut Pixmap,
) {
    // Hinting would move the edges of a bar code font.
    let exact = RenderSettings { hinting: false, glyph_caching: false, ..RenderSettings::default() };
    let mut context = RenderContext::new(tile.width(), tile.height());
    render_into(page, cache, settings, &exact, &mut context, transform);
    context.flush();
    let on_white = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..RasterizerSettings::default() };
    context.render_with(tile, &mut Resources::default(), on_white);
}

/// Settings, and a flag that they raise when a picture is left out.
fn watchful_settings() -> (InterpreterSettings, Arc<AtomicBool>) {
    let failed = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&failed);
    let warning_sink = Arc::new(move |warning| {
        flag.fetch_or(matches!(warning, InterpreterWarning::ImageDecodeFailure), Ordering::Relaxed);
    });
    (InterpreterSettings { warning_sink, ..InterpreterSettings::default() }, failed)
}
