//! The last reader for matrix symbols, in the regions where no lattice has decoded: it goes by their outlines.

use super::data_matrix::outlined;
use super::found::Matrices;
use super::{UngradedSymbol, dotcode, maxicode, qr_code};
use crate::geometry::Point;
use crate::locate::Limit;
use crate::locate::claims::Claims;
use crate::locate::outline::Outline;
use crate::locate::regions::{Name, Region};
use crate::locate::tiles::TileMap;

pub(super) fn read<'a>(
    map: &TileMap,
    regions: impl Iterator<Item = &'a Region>,
    claims: &mut Claims,
    matrices: &mut Matrices,
) -> Result<(), Limit> {
    let is_claimed = claims.tiles_in(map);
    let is_open = |point: Point| map.index(point).is_none_or(|index| !is_claimed[index]);
    let parts = regions.flat_map(|region| region.parts(|cell| is_open(cell.centre)));
    for region in parts.filter(|region| region.may_be(Name::MATRICES)) {
        let may_be_ungraded = region.may_be(&[Name::OtherSymbol]);
        if may_be_ungraded && let Some(frame) = maxicode::find(map, &region) {
            matrices.ungraded.push(UngradedSymbol { name: Some("MaxiCode"), frame });
            continue;
        }
        for outline in Outline::all_in(map, &region, is_open) {
            if claims.covers(outline.centre()) {
                continue;
            }
            let found = match outlined::find(map.surface, &outline, region.channel) {
                Some(read) if read.message.is_some() => Some(read),
                unread => qr_code::find_in_outline(map.surface, &outline, region.channel).or(unread),
            };
            match found {
                Some(found) => matrices.add(found, claims),
                None if may_be_ungraded && dotcode::fills(map.surface, &outline) => {
                    matrices.ungraded.push(UngradedSymbol { name: Some("DotCode"), frame: outline.frame() });
                }
                None => {}
            }
        }
        Limit::check_work(map.surface)?;
    }
    Ok(())
}
