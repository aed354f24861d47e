//! Finds the symbols in a picture, with no hints, and measures each one's frame.
//!
//! There is one finder for each kind of symbol. They share the first steps: `tiles` tells where the picture has edges
//! and which way they run, and `probe` finds the edges along a line. All of this may be lenient: grading starts afresh.

mod bars;
mod claims;
mod clutter;
mod found;
mod marks;
mod matrix;
mod multirow;
mod outline;
mod ownership;
mod probe;
mod samples;
mod tiles;

pub(crate) use found::{Found, FoundRow};
pub(crate) use matrix::{AlignmentGrid, FoundMatrix, Landmark, Perspective, UngradedSymbol, module_centre};
pub(crate) use multirow::{Damage, FoundTwoD, Polarity, separator};

use crate::geometry::{Frame, Point};
use crate::profile::Surface;
use tiles::TileMap;

/// The search stops at so many symbols on a page.
pub(crate) const MAX_SYMBOLS: usize = 1000;

/// Every symbol in one picture, by kind.
pub(crate) struct Located {
    /// Linear and composite symbols, from the top down.
    pub bars: Vec<Found>,
    /// PDF417 and MicroPDF417 symbols, and 2D components without bars.
    pub multirow: Vec<FoundTwoD>,
    /// Data Matrix and QR Code symbols, from the top down.
    pub matrices: Vec<FoundMatrix>,
    /// What seems to be a symbol of another symbology.
    pub ungraded: Vec<UngradedSymbol>,
}

/// Searches the channels of one picture. `None` past [`MAX_SYMBOLS`].
pub(crate) fn find(channels: &[Surface]) -> Option<Located> {
    let maps: Vec<TileMap> = channels.iter().map(TileMap::measure).collect();
    let search = bars::Search::for_readable(channels, &maps)?;
    let mut claims = search.claims();
    let maps = search.sifted_maps();
    // Other kinds of symbol claim their areas here, before what is left over is taken for ruined bars.
    let mut matrices = matrix::find(maps, &mut claims)?;
    let multirow = multirow::standalone::find(maps, &mut claims, MAX_SYMBOLS);
    matrix::leftovers::find(maps, &mut claims, &mut matrices);
    let mut bars = bars::finish(search, &claims)?;
    let multirow = ownership::settle(channels, &mut bars, multirow);
    if bars.len() + multirow.len() + matrices.symbols.len() > MAX_SYMBOLS {
        return None;
    }
    Some(Located {
        bars: in_reading_order(bars, |symbol| Place::of(symbol.frame(), symbol.frames())),
        multirow,
        matrices: in_reading_order(matrices.symbols, |symbol| Place::of(&symbol.frame(), [&symbol.frame()])),
        ungraded: matrices.ungraded,
    })
}

/// Where a symbol stands on the page.
struct Place {
    centre: Point,
    lowest: f32,
}

impl Place {
    fn of<'a>(main_frame: &Frame, all_frames: impl IntoIterator<Item = &'a Frame>) -> Self {
        let corners = all_frames.into_iter().flat_map(Frame::corners);
        Self { centre: main_frame.centre(), lowest: corners.map(|corner| corner.y).fold(0.0, f32::max) }
    }
}

/// Lines of symbols from the top down, each from the left.
fn in_reading_order<T>(symbols: Vec<T>, place_of: impl Fn(&T) -> Place) -> Vec<T> {
    let mut placed: Vec<(Place, T)> = symbols.into_iter().map(|symbol| (place_of(&symbol), symbol)).collect();
    placed.sort_by(|(a, _), (b, _)| a.centre.y.total_cmp(&b.centre.y));
    let mut start = 0;
    while let Some(limit) = placed.get(start).map(|(place, _)| place.lowest) {
        let length = placed[start..].partition_point(|(place, _)| place.centre.y <= limit).max(1);
        placed[start..start + length].sort_by(|(a, _), (b, _)| a.centre.x.total_cmp(&b.centre.x));
        start += length;
    }
    placed.into_iter().map(|(_, symbol)| symbol).collect()
}
