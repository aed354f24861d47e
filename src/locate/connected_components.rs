//! The connected components of the dark print in a patch, by a flood fill over a grid of samples.

use super::regions::Patch;
use crate::fit::{extremes, mean};
use crate::geometry::Point;
use crate::profile::Surface;
use crate::units::Pixels;

/// A sample is ink up to this share of the way from the darkest to the lightest. At a half, thin strokes break.
const INK_LEVEL: f32 = 0.6;

/// A connected piece of ink.
pub(super) struct Component {
    pub centre: Point,
    /// In pixels: the sides of the solid rectangle that has the same second moments.
    pub length: f32,
    pub width: f32,
}

/// The samples lie `step` apart.
pub(super) fn connected_components(surface: &Surface, patch: &Patch, step: Pixels) -> Vec<Component> {
    let [columns, rows] = [patch.width, patch.height].map(|side| (side / step.0) as usize + 1);
    let (origin, right, up) = (patch.corners()[0], patch.across * step.0, patch.across.turned() * step.0);
    let place_of = |index: usize| origin + right * (index % columns) as f32 + up * (index / columns) as f32;
    let mut greys = vec![0.0; columns * rows];
    for (row, line) in greys.chunks_exact_mut(columns).enumerate() {
        surface.add_line(place_of(row * columns), right, 1.0, line);
    }
    let (ink, paper) = extremes(&greys);
    let mut is_open: Vec<bool> = greys.iter().map(|&grey| grey < ink + INK_LEVEL * (paper - ink)).collect();

    let mut components = Vec::new();
    for start in 0..is_open.len() {
        let (mut waiting, mut places) = (Vec::from_iter(is_open[start].then_some(start)), Vec::new());
        while let Some(index) = waiting.pop() {
            if is_open.get_mut(index).is_some_and(std::mem::take) {
                places.push(place_of(index));
                waiting.extend([index.wrapping_sub(columns), index + columns]);
                waiting.extend((index % columns > 0).then(|| index - 1));
                waiting.extend((index % columns + 1 < columns).then_some(index + 1));
            }
        }
        components.extend(Component::of(&places));
    }
    components
}

impl Component {
    fn of(places: &[Point]) -> Option<Self> {
        let centre = Point::new(mean(places.iter().map(|place| place.x))?, mean(places.iter().map(|place| place.y))?);
        let moment = |of: fn(Point) -> f32| mean(places.iter().map(|&place| of(place - centre)));
        let (xx, yy, xy) = (moment(|at| at.x * at.x)?, moment(|at| at.y * at.y)?, moment(|at| at.x * at.y)?);
        let spread = Point::new((xx - yy) / 2.0, xy).length();
        let side = |variance: f32| (12.0 * variance).max(0.0).sqrt();
        Some(Self { centre, length: side(xx.midpoint(yy) + spread), width: side(xx.midpoint(yy) - spread) })
    }
}
