//! A scan that is put together from strips, layers or a stamp.

use hayro::hayro_syntax::object::Stream;
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, Rect};

use super::guard::Guard;
use super::picture_stream::{check_whole, masks, stream_of};
use super::survey::{Cover, POINTS_PER_INCH, Placed, Survey};
use super::{draw, pictures};
use crate::capture::fault::Fault;
use crate::capture::layer::Layer;
use crate::capture::picture::Metadata;
use crate::capture::stored_page::{LengthUnit, StoredPage};
use crate::capture::tone::StatedTone;

/// A picture with less than this share of the largest one's area, such as a logo, has no say in the page's tone.
const MIN_MAIN_SHARE: f64 = 0.5;

/// Draws the pictures' part of the page on the pixel grid of the finest, so that its pixels stay as they are.
pub(super) fn read(page: &Page, finest: &Placed, survey: &Survey, guard: Guard) -> Result<StoredPage, Fault> {
    check_pictures(page, survey)?;
    let (x, y) = finest.density();
    let (to_grid, orientation) = match finest.orientation() {
        Some(orientation) => (finest.transform.inverse(), orientation),
        None => (Affine::scale_non_uniform(x, y), Default::default()),
    };
    let shown = survey.pictures.iter().fold(finest.shown, |all, placed| all.union(placed.shown));
    let area = to_grid.transform_rect_bbox(shown).round();
    let to_pixels = to_grid.then_translate(-area.origin().to_vec2());
    let planes = draw::planes(page, survey, guard, to_pixels, draw::size_of(area)?)?;
    let tone = main_tone(&survey.pictures);
    let metadata = Metadata {
        resolution: LengthUnit::Inch.resolution(x * POINTS_PER_INCH, y * POINTS_PER_INCH),
        layers: layers(&survey.pictures, finest, shown, &tone),
        tone,
        lossy_quality: survey.pictures.iter().filter_map(|placed| placed.metadata.lossy_quality).min(),
        ..Metadata::default()
    };
    Ok(StoredPage { planes, metadata, orientation })
}

fn check_pictures(page: &Page, survey: &Survey) -> Result<(), Fault> {
    let check = |stream: &Stream| {
        check_whole(stream, survey.inventory.colour_space(stream).components.unwrap_or(1))?;
        masks(stream.dict())?.iter().try_for_each(|mask| check_whole(mask, 1))
    };
    let mut outcome = Ok(());
    pictures::for_each(page, |image, _| {
        if outcome.is_ok() {
            outcome = check(stream_of(image));
        }
    });
    outcome
}

fn main_tone(pictures: &[Placed]) -> StatedTone {
    let largest = pictures.iter().map(|placed| placed.shown.area()).fold(0.0, f64::max);
    let main = pictures.iter().filter(|placed| placed.shown.area() >= MIN_MAIN_SHARE * largest);
    main.map(Placed::drawn_tone).fold(StatedTone::Nothing, StatedTone::or)
}

fn layers(pictures: &[Placed], finest: &Placed, whole: Rect, tone: &StatedTone) -> Vec<Layer> {
    let coarser_density = |placed: &Placed| placed.density().0.min(placed.density().1);
    let to_shares = Affine::translate(-whole.origin().to_vec2())
        .then_scale_non_uniform(whole.width().recip(), whole.height().recip());
    let layer = |(index, placed): (usize, &Placed)| {
        let lies_on_another = || pictures[..index].iter().any(|lower| lower.shown.intersect(placed.shown).area() > 0.0);
        let is_blended = match placed.cover {
            Cover::Opaque => false,
            Cover::Translucent => lies_on_another(),
            Cover::CutOut => true,
        };
        let own_tone = placed.drawn_tone();
        let Rect { x0, y0, x1, y1 } = to_shares.transform_rect_bbox(placed.shown);
        Layer {
            across: x0 as f32..x1 as f32,
            down: y0 as f32..y1 as f32,
            enlargement: (coarser_density(finest) / coarser_density(placed)) as f32,
            has_true_greys: !is_blended && (own_tone == *tone || own_tone == StatedTone::Nothing),
        }
    };
    pictures.iter().enumerate().map(layer).collect()
}
