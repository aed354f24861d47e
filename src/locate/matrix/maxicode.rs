//! Recognises MaxiCode, which is not graded, by its bullseye of three dark rings (ISO/IEC 16023).

use std::f32::consts::TAU;

use crate::geometry::{Frame, Point};
use crate::locate::connected_components::{Component, connected_components};
use crate::locate::regions::Region;
use crate::locate::tiles::TileMap;
use crate::profile::Surface;
use crate::units::Pixels;

/// The middles of the dark rings and of the light ones between them, as shares of the symbol's width.
const FIRST_RADIUS: f32 = 0.032;
const RADIUS_STEP: f32 = 0.0255;
/// The middle ring stands free. Its [`Component::length`] is this share of the symbol's width, and at least so many pixels.
const MIDDLE_RING_SHARE: f32 = 0.206;
const MIN_MIDDLE_RING: f32 = 14.0;
const MAX_RING_ASPECT: f32 = 1.2;
/// So many rays from its centre are tried, and all but so many must cross every ring. Square rings fail most.
const RAYS: u8 = 16;
const MAX_WRONG_RAYS: usize = 2;
const COLUMNS: f32 = 30.0;
/// A ring is three quarters of a module wide, so it then stays in one piece.
const SAMPLES_PER_MODULE: f32 = 4.0;
const MIN_STEP: Pixels = Pixels(0.7);

/// A square about as large as the symbol in a region. The bullseye does not tell how it is turned.
pub(super) fn find(map: &TileMap, region: &Region) -> Option<Frame> {
    let step = Pixels(MIN_STEP.0.max(region.module().0 / SAMPLES_PER_MODULE));
    let components = connected_components(map.surface, &region.patch(map), step);
    components.iter().find(|ring| is_middle_ring(map.surface, ring)).map(square_around)
}

fn is_middle_ring(surface: &Surface, ring: &Component) -> bool {
    let crosses_rings = |ray: u8| {
        let (sine, cosine) = (TAU * f32::from(ray) / f32::from(RAYS)).sin_cos();
        let across = Point::new(cosine, sine) * (ring.length / MIDDLE_RING_SHARE);
        let [inner, first_gap, middle, second_gap, outer] =
            surface.along(ring.centre + across * FIRST_RADIUS, across * RADIUS_STEP);
        inner.max(middle).max(outer) < first_gap.min(second_gap)
    };
    (MIN_MIDDLE_RING..=MAX_RING_ASPECT * ring.width).contains(&ring.length)
        && (0..RAYS).filter(|&ray| !crosses_rings(ray)).nth(MAX_WRONG_RAYS).is_none()
}

fn square_around(ring: &Component) -> Frame {
    let half = ring.length / MIDDLE_RING_SHARE / 2.0;
    let corners = [(-half, half), (half, half), (half, -half), (-half, -half)];
    Frame::new(corners.map(|(x, y)| ring.centre + Point::new(x, y)), COLUMNS)
}
