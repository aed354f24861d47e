//! The places of an EAN/UPC symbol's 2D component and add-on. No flag announces either, so ruined print there is theirs.

use std::ops::Range;

use crate::fit::mean;
use crate::geometry::Frame;
use crate::locate::multirow::separator::ModuleSampler;
use crate::locate::multirow::{FoundTwoD, Polarity};
use crate::locate::regions::{Name, Patch, Region};
use crate::locate::{Found, FoundRow};
use crate::profile::Surface;
use crate::symbology::multirow::Format;
use crate::symbology::separator::EAN_UPC_HEIGHT;

/// In modules above the bars: from a component that has slipped into them, to the fifth row of one in its place.
const COMPONENT_HEIGHTS: Range<f32> = -8.0..18.0;
/// In modules: a component stands up to so far beyond the ends of the bars.
const COMPONENT_OVERHANG: f32 = 5.0;
/// In modules: heights within the separator (ISO/IEC 24723 11.4), and a distance beyond its bars.
const SEPARATOR_HEIGHTS: [f32; 4] = [0.8, 1.6, 3.0, 4.4];
const SEPARATOR_CLEARANCE: f32 = 4.0;
/// Its ends are darker than the mean of so many places between them by this share of the bars' contrast.
const SAMPLES_BETWEEN: u8 = 24;
const MIN_SEPARATOR_DARKNESS: f32 = 0.25;
/// In modules beyond the main symbol: the middle of any print that is left of an add-on, after a gap of 7 to 12.
const ADD_ON_MIDDLES: Range<f32> = 8.0..50.0;
/// In modules. Five digits end sooner, after the widest gap and with a cell to spare.
const MAX_ADD_ON_END: f32 = 68.0;
/// In modules. Lower strokes beside a symbol are text or a mark.
const MIN_ADD_ON_HEIGHT: f32 = 12.0;
const MIN_SHARE_OF_BARS: f32 = 0.3;

fn is_ean_upc(symbol: &Found) -> bool {
    symbol.decoded.as_ref().is_some_and(|decoded| decoded.symbology.is_ean_upc())
}

pub(super) fn may_lack_a_component(symbol: &Found) -> bool {
    is_ean_upc(symbol) && symbol.two_d.is_none()
}

pub(super) fn place_of_component(bars: &Frame) -> Patch {
    let Range { start: bottom, end: top } = COMPONENT_HEIGHTS;
    let corners = [(-COMPONENT_OVERHANG, bottom), (bars.width + COMPONENT_OVERHANG, top)];
    Patch::around(corners.into_iter().map(|(x, y)| bars.point(x, y)), bars.right_at(0.0).unit())
}

/// Whether unbroken ink stands on both outer guard bars and little lies between, as a smeared or flooded separator leaves it.
pub(super) fn shows_remains_of_a_separator(surface: &Surface, bars: &Frame) -> bool {
    let sampler = ModuleSampler::above(surface, bars);
    let darkness_at = |x: f32| mean(SEPARATOR_HEIGHTS.map(|y| sampler.darkness(x, y))).unwrap_or(0.0);
    let along_the_ends = SEPARATOR_HEIGHTS.into_iter().flat_map(|y| [0.0, bars.width].map(|x| sampler.darkness(x, y)));
    let at_the_ends = along_the_ends.fold(1.0, f32::min);
    let between = (1..SAMPLES_BETWEEN).map(|at| darkness_at(bars.width * f32::from(at) / f32::from(SAMPLES_BETWEEN)));
    at_the_ends - mean(between).unwrap_or(0.0).max(0.0) >= MIN_SEPARATOR_DARKNESS
        && darkness_at(-SEPARATOR_CLEARANCE).max(darkness_at(bars.width + SEPARATOR_CLEARANCE)) < at_the_ends / 2.0
}

/// Whether there is print over the bars that is no part of a separator.
pub(super) fn rises_above_a_separator(print: &Region, bars: &Frame) -> bool {
    let least = EAN_UPC_HEIGHT + print.cell_side / bars.module();
    print.cells.iter().any(|cell| bars.coordinates(cell.centre).1 > least)
}

/// `frame` has the X of the bars.
pub(super) fn add_component(symbol: &mut Found, frame: &Frame) {
    let format = Format::nearest_in_size(frame.width, frame.height, false);
    symbol.two_d = Some(FoundTwoD::illegible(format, frame.corners(), symbol.channel, Polarity::DarkOnLight));
}

pub(super) fn lies_as_add_on(symbol: &Found, region: &Region) -> bool {
    let main = symbol.frame();
    let has_read_add_on = symbol.add_on.as_ref().is_some_and(|add_on| add_on.row.is_some());
    if !is_ean_upc(symbol) || has_read_add_on || !main.contains(region.cells[0].centre, MAX_ADD_ON_END) {
        return false;
    }
    let frame = frame_beside(main, region);
    let (middle, height) = main.coordinates(frame.centre());
    ADD_ON_MIDDLES.contains(&(middle - main.width))
        && middle + frame.width / 2.0 - main.width < MAX_ADD_ON_END
        && (-main.height..0.0).contains(&height)
        && (symbol.add_on.is_some()
            || frame.height >= MIN_ADD_ON_HEIGHT && region.share(&[Name::Bars]) >= MIN_SHARE_OF_BARS)
}

pub(super) fn add_add_on(symbol: &mut Found, region: &Region) {
    let frame = frame_beside(symbol.frame(), region);
    symbol.add_on.get_or_insert(FoundRow { frame, row: None });
}

fn frame_beside(main: &Frame, region: &Region) -> Frame {
    region.patch_along(main.right_at(0.0).unit()).frame(main.module())
}
