//! Finds matrix symbols.
//!
//! Tiles with edges in two directions are the seeds. A seed passes three ever dearer tests (`axes`, then the two in
//! `pitch`), and then grows into a `lattice`. Only there are finder patterns looked for, so a ruined symbol is found as
//! a good one is. Where no lattice grows, `outlines` goes by the symbol's outline.

mod axes;
mod data_matrix;
mod dotcode;
mod finder_patterns;
mod found;
mod lattice;
mod maxicode;
mod outlines;
mod patch;
mod perspective;
mod pitch;
mod qr_code;
mod search;
mod seeds;

pub(crate) use found::{FoundMatrix, UngradedSymbol};
pub(crate) use perspective::Perspective;
pub(crate) use qr_code::{AlignmentGrid, Landmark, module_centre};

use super::Limit;
use super::claims::Claims;
use super::regions::Region;
use super::tiles::TileMap;
use found::Matrices;

/// Reads where the maps have print, outside `claims`. The symbols that decode join those.
pub(super) fn read(
    places_of_finders: &[TileMap],
    maps: &[TileMap],
    regions: &mut Vec<Region>,
    claims: &mut Claims,
) -> Result<Matrices, Limit> {
    let mut matrices = Matrices::default();
    for (channel, map) in maps.iter().enumerate() {
        search::read_lattices(&places_of_finders[channel], map, channel, regions, claims, &mut matrices)?;
        outlines::read(map, regions.iter().filter(|region| region.channel == channel), claims, &mut matrices)?;
    }
    Ok(matrices)
}
