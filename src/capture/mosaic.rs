//! Recognises a colour sensor's raw frame that was saved as grey. Its Bayer filter dims the pixels of each square of
//! four unequally, and alike over the whole picture.

use super::plane::PlaneView;
use crate::fit::{extremes, median};

/// The picture is looked at in so many places each way, whatever its size.
const PLACES: usize = 16;
/// A place counts if it has this share of the brightest place's light, and if its pixels of one colour differ by no more
/// than this share of its own. That leaves out ink and edges.
const MIN_LIGHT_SHARE: f32 = 0.5;
const MAX_UNEVENNESS: f32 = 0.15;
/// With fewer such places, a pattern may be chance.
const MIN_PLACES: usize = 8;
/// A place shows the filter if its dimmest colour has no more than this share of the light of its brightest.
const MAX_DIMMEST_SHARE: f32 = 0.88;
/// A filter shows in nearly all places. A printed screen leaves some of the paper bare.
const MIN_FILTERED_SHARE: f32 = 0.9;
/// The two green pixels of a square lie on a diagonal, and agree within this share of the brightest colour.
const MAX_GREEN_DIFFERENCE: f32 = 0.06;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mosaic {
    /// On the paper, the mean of a square of four pixels over the brightest of them.
    pub mean_share: f32,
}

impl Mosaic {
    /// `None` for an ordinary picture.
    pub fn of(plane: PlaneView) -> Option<Self> {
        let places: Vec<Place> =
            centres(plane.height).flat_map(|y| centres(plane.width).map(move |x| Place::at(plane, x, y))).collect();
        let most_light = places.iter().map(|place| place.light).fold(0.0, f32::max);
        let is_paper = |place: &&Place| place.light > MIN_LIGHT_SHARE * most_light && place.is_even();
        let on_paper: Vec<[f32; 4]> = places.iter().filter(is_paper).map(Place::shares).collect();
        let filtered = on_paper.iter().filter(|shares| is_filtered(shares)).count();
        if filtered < MIN_PLACES || (filtered as f32) < MIN_FILTERED_SHARE * on_paper.len() as f32 {
            return None;
        }
        // Noise dims other pixels in each place, and so leaves the medians equal.
        let usual = [0, 1, 2, 3].map(|pixel| median(on_paper.iter().map(|shares| shares[pixel])).unwrap_or(1.0));
        let has_greens = [(0, 3), (1, 2)].iter().any(|&(a, b)| (usual[a] - usual[b]).abs() <= MAX_GREEN_DIFFERENCE);
        let is_mosaic = is_filtered(&usual) && has_greens && !has_two_levels(&places);
        is_mosaic.then(|| Self { mean_share: usual.iter().sum::<f32>() / usual.len() as f32 })
    }
}

/// Odd rows or columns, spread evenly, that have a neighbour on each side.
fn centres(length: usize) -> impl Iterator<Item = usize> {
    let step = length.div_ceil(PLACES).next_multiple_of(2).max(2);
    let first = (step / 2) | 1;
    (first..length.saturating_sub(1)).step_by(step)
}

fn is_filtered(shares: &[f32; 4]) -> bool {
    let (dimmest, brightest) = extremes(shares);
    dimmest <= MAX_DIMMEST_SHARE * brightest
}

/// An ordered dither repeats with the pixels too, but has only black and white.
fn has_two_levels(places: &[Place]) -> bool {
    let values: Vec<f32> = places.iter().flat_map(|place| place.pixels).flatten().collect();
    let (darkest, lightest) = extremes(&values);
    values.iter().all(|&value| value == darkest || value == lightest)
}

/// Three pixels by three.
struct Place {
    /// For each pixel of a square of four, in reading order: the least and the greatest of those that share its filter.
    pixels: [[f32; 2]; 4],
    /// The greatest of all.
    light: f32,
}

impl Place {
    fn at(plane: PlaneView, x: usize, y: usize) -> Self {
        let pixels = [(1, 1), (0, 1), (1, 0), (0, 0)].map(|(aside, away)| {
            let alike = [(x - aside, y - away), (x + aside, y - away), (x - aside, y + away), (x + aside, y + away)];
            extremes(&alike.map(|(column, row)| f32::from(plane.get(column, row)))).into()
        });
        Self { pixels, light: extremes(pixels.as_flattened()).1 }
    }

    fn is_even(&self) -> bool {
        self.pixels.iter().all(|[least, greatest]| greatest - least <= MAX_UNEVENNESS * self.light)
    }

    /// Of its light, for each pixel of a square of four.
    fn shares(&self) -> [f32; 4] {
        let levels = self.pixels.map(|[least, greatest]| least.midpoint(greatest));
        let (_, brightest) = extremes(&levels);
        levels.map(|level| level / brightest)
    }
}
