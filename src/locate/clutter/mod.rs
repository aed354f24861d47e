//! Names the tiles that hold only grain or letters, once, so that no finder need go over them.
//!
//! Whatever is in doubt is no clutter. That only costs time, while a symbol that is taken for clutter is overlooked.

mod grain;
mod letters;

use super::tiles::{Clutter, Tile, TileMap};

/// The map with its clutter named, and blank where it has stripes. Tiles that are claimed are not looked at.
pub(super) fn sifted<'a>(map: &TileMap<'a>, is_claimed: &[bool], is_stripe: &[bool]) -> TileMap<'a> {
    let mut sifted = map.clone();
    let mut is_print = vec![false; map.tiles.len()];
    let min_print_energy = map.min_print_energy();
    for (index, tile) in map.tiles.iter().enumerate() {
        if is_stripe[index] {
            (sifted.tiles[index], sifted.clutter[index]) = (Tile::default(), Some(Clutter::Stripes));
        } else if is_claimed[index] {
            sifted.clutter[index] = Some(Clutter::ReadBars);
        } else if tile.energy == 0.0 {
            continue;
        } else if grain::fills(map, index) {
            sifted.clutter[index] = Some(Clutter::Grain);
        } else {
            is_print[index] = tile.energy >= min_print_energy;
            sifted.open.push(index);
        }
    }
    for index in letters::tiles_among(map, &is_print) {
        sifted.clutter[index].get_or_insert(Clutter::Lettering);
    }
    sifted.open.retain(|&index| sifted.clutter[index].is_none());
    sifted
}
