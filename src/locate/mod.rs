//! Finds the symbols in a picture, with no hints from the user, and measures each one's frame.
//!
//! 1. `bars` reads the linear symbols that read at once, along the `tiles` whose edges run one way.
//! 2. `regions` divides the print that is left, and names it. Text and artwork go no further.
//! 3. The readers in `bars`, `matrix` and `multirow` try the regions that may be theirs. Each claims only what decodes,
//!    and leaves a `hint` where it fails.
//! 4. `ruined` decides which unread print is a symbol.
//!
//! All of this may be lenient: grading starts afresh.

mod bars;
mod claims;
mod connected_components;
mod found;
mod hint;
mod limit;
mod matrix;
mod multirow;
mod outline;
mod ownership;
mod probe;
mod regions;
mod ruined;
mod samples;
mod text_map;
mod tiles;

pub(crate) use found::{Found, FoundRow};
pub(crate) use limit::Limit;
pub(crate) use matrix::{AlignmentGrid, FoundMatrix, Landmark, Perspective, UngradedSymbol, module_centre};
pub(crate) use multirow::{Damage, FoundTwoD, Polarity, separator};
pub(crate) use text_map::TextMap;
pub(crate) use tiles::TILE;

use std::cell::Cell;

use crate::geometry::{Frame, Point};
use crate::profile::Surface;
use claims::Claims;
use hint::Hint;
use regions::{Division, Name, Region};
use tiles::TileMap;

/// Every symbol in one picture, by kind.
#[derive(Default)]
pub(crate) struct Located {
    /// Linear and composite symbols, from the top down.
    pub bars: Vec<Found>,
    /// PDF417 and MicroPDF417 symbols, and 2D components without bars.
    pub multirow: Vec<FoundTwoD>,
    /// Data Matrix and QR Code symbols, from the top down.
    pub matrices: Vec<FoundMatrix>,
    /// What seems to be a symbol of another symbology.
    pub ungraded: Vec<UngradedSymbol>,
    /// Print that may be a ruined symbol, or may be text or artwork.
    pub doubtful: Vec<Frame>,
    /// For each channel, where text may be.
    pub text: Vec<TextMap>,
}

impl Located {
    /// The corners of every part of every symbol.
    pub fn patches(&self) -> Vec<[Point; 4]> {
        self.claims().frames().map(Frame::corners).collect()
    }

    fn claims(&self) -> Claims {
        let mut claims = Claims::of_bars(&self.bars);
        self.multirow.iter().for_each(|symbol| claims.add(&symbol.frame));
        self.matrices.iter().for_each(|symbol| claims.add(&symbol.frame()));
        claims
    }
}

/// Searches the channels of one picture.
pub(crate) fn find(channels: &[Surface]) -> Result<Located, Limit> {
    let work = Cell::new(0);
    let channels: &[Surface] = &channels.iter().map(|surface| surface.counting_work(&work)).collect::<Vec<_>>();
    let maps: Vec<TileMap> = channels.iter().map(TileMap::measure).collect();
    let mut bar_reader = bars::BarReader::read_quickly(channels, &maps)?;
    let Division { mut regions, traces, may_be_text } = divide_the_rest(&maps, &bar_reader)?;

    let mut located = Located::default();
    let mut hints = Vec::new();
    let places_of_bars = where_to_read(&maps, &regions, &[Name::Bars]);
    bar_reader.follow_low_bars(&places_of_bars)?;
    let mut claims = Claims::of_bars(&bar_reader.found);
    let places_of_matrices = where_to_read(&maps, &regions, Name::MATRICES);
    let matrices =
        matrix::read(&places_of_finders(&maps, &regions, &traces), &places_of_matrices, &mut regions, &mut claims)?;
    hints.extend(matrices.ungraded.into_iter().map(Hint::Ungraded));
    hints.extend(matrices.unread.into_iter().map(Hint::Matrix));
    located.matrices = matrices.read;
    for symbol in
        multirow::standalone::read(&where_to_read(&maps, &regions, &[Name::MultiRow, Name::Bars]), &mut claims)?
    {
        match symbol.corrected {
            Some(_) => located.multirow.push(symbol),
            None => hints.push(Hint::MultiRow(symbol)),
        }
    }
    bar_reader.read_damaged(&places_of_bars, &regions, &claims)?;
    hints.extend(bar_reader.unread.into_iter().map(Hint::Bars));
    located.bars = bar_reader.found;

    ruined::judge(channels, &maps, &regions, hints, &mut located)?;
    bars::finish(channels, &mut located.bars);
    located.multirow = ownership::settle(channels, &mut located.bars, located.multirow);
    Limit::check_count(located.bars.len() + located.multirow.len() + located.matrices.len())?;
    log::debug!("the search took {} samples", work.get());
    Ok(Located {
        bars: in_reading_order(located.bars, |symbol| Place::of(symbol.frame(), symbol.frames())),
        matrices: in_reading_order(located.matrices, |symbol| Place::of(&symbol.frame(), [&symbol.frame()])),
        text: maps.into_iter().zip(may_be_text).map(|(map, tiles)| TextMap::new(map, tiles)).collect(),
        ..located
    })
}

/// The regions outside the bars that were read and the patterns of stripes. Green and blue add only what red lacks.
fn divide_the_rest(maps: &[TileMap], bar_reader: &bars::BarReader) -> Result<Division, Limit> {
    let is_read = Claims::of_bars(&bar_reader.found).tiles_in(&maps[0]);
    let mut division = Division::default();
    for (channel, map) in maps.iter().enumerate() {
        let is_wanted = |index: usize| {
            !is_read[index] && !bar_reader.stripes[channel][index] && map.shows_more_than(&maps[..channel], index)
        };
        let wanted: Vec<bool> = (0..map.tiles.len()).map(is_wanted).collect();
        regions::divide(map, channel, &wanted, &mut division)?;
        // Small text may lie wholly in the tiles that bars reach into, which are never named.
        let beside_bars = map.printed().filter(|&index| is_read[index] && channel == 0);
        beside_bars.for_each(|index| division.may_be_text[channel][index] = true);
    }
    Ok(division)
}

/// A finder pattern with no data beside it looks like a logo, so a mere piece of a QR Code has all the print scanned.
fn places_of_finders<'a>(maps: &[TileMap<'a>], regions: &[Region], traces: &[Region]) -> Vec<TileMap<'a>> {
    /// In square modules. The smallest QR Code has 441.
    const MAX_AREA_OF_A_PIECE: f32 = 400.0;
    match regions.iter().any(|region| region.name() == Name::QrCode && region.area() < MAX_AREA_OF_A_PIECE) {
        true => maps.to_vec(),
        false => where_to_read(maps, regions.iter().chain(traces), Name::MATRICES),
    }
}

/// The maps, blank but for the regions that may have one of these names.
fn where_to_read<'a, 'r>(
    maps: &[TileMap<'a>],
    regions: impl IntoIterator<Item = &'r Region> + Clone,
    names: &[Name],
) -> Vec<TileMap<'a>> {
    let in_channel = |(channel, map): (usize, &TileMap<'a>)| {
        // The classifier cannot see modules of one pixel.
        let mut is_open = vec![channel == 0 && map.may_be_generated(); map.tiles.len()];
        for region in regions.clone().into_iter().filter(|region| region.channel == channel && region.may_be(names)) {
            region.flag_tiles(map, &mut is_open);
        }
        map.only(&is_open)
    };
    maps.iter().enumerate().map(in_channel).collect()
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
