//! DataBar Limited (ISO/IEC 24724 clause 6).

use super::character::{CharacterSet, Subset, group};
use super::shared::{gtin, weighted_sum};
use crate::model::Symbology;
use crate::symbology::decoded::Decoded;
use crate::symbology::row::{CheckValue, Family, Row};
use crate::symbology::widths::{Distances, patterns, take};

const DATA: CharacterSet<14, 12> = CharacterSet {
    modules: 26,
    narrow: Subset::Even,
    major: Subset::Odd,
    groups: &[
        group(17, 6, 6538, 28),
        group(13, 5, 875, 728),
        group(9, 3, 28, 6454),
        group(15, 5, 2415, 203),
        group(11, 4, 203, 2408),
        group(19, 8, 17094, 1),
        group(7, 1, 1, 16632),
    ],
};
const DATA_VALUES: u64 = 2_013_571;
const CHECK_MODULES: u8 = 18;
/// Added to the value when a 2D component follows.
const LINKAGE: u64 = 2_015_133_531_096;
/// The GTIN starts with 0 or 1.
const NUMBERS: u64 = 2_000_000_000_000;

/// By checksum.
#[rustfmt::skip]
const CHECK_CHARACTERS: [[u8; 14]; 89] = patterns([
    11111111113311, 11111111123211, 11111111133111, 11111112113211, 11111112123111, 11111113113111, 11111211113211,
    11111211123111, 11111212113111, 11111311113111, 11121111113211, 11121111123111, 11121112113111, 11121211113111,
    11131111113111, 12111111113211, 12111111123111, 12111112113111, 12111211113111, 12121111113111, 13111111113111,
    11111111212311, 11111111222211, 11111111232111, 11111112212211, 11111112222111, 11111113212111, 11111211212211,
    11111211222111, 11111212212111, 11111311212111, 11121111212211, 11121111222111, 11121112212111, 11121211212111,
    11131111212111, 12111111212211, 12111111222111, 12111112212111, 12111211212111, 12121111212111, 13111111212111,
    11111111311311, 11111111321211, 11111112311211, 11121111311211, 12111111311211, 11111121112311, 11111121122211,
    11111121132111, 11111122112211, 11121121112211, 11121121122111, 11121122112111, 11121221112111, 11131121112111,
    12111121112211, 12111121122111, 12121121112111, 11112111112311, 11112111122211, 11112111132111, 11112112112211,
    11112112122111, 11112211112211, 12112111112211, 12112111122111, 12112112112111, 12112211112111, 12122111112111,
    13112111112111, 11211111112311, 11211111122211, 11211111132111, 11211112112211, 11211112122111, 11211113112111,
    11211211112211, 11211211122111, 11221111112211, 21111111122211, 21111111132111, 21111112112211, 21111112122111,
    21111113112111, 21111211122111, 21111212112111, 21121111122111, 21111111221211,
]);

pub(in crate::symbology) fn read(widths: &[f32]) -> Option<Row> {
    let check: [f32; 14] = take(widths, 15)?;
    let module = check.iter().sum::<f32>() / f32::from(CHECK_MODULES);
    let data: [[f32; 14]; 2] = [take(widths, 1)?, take(widths, 29)?];
    // The finder tries this at every edge, and most fail here.
    if !data.iter().all(|widths| DATA.suits(widths, module)) {
        return None;
    }
    let distances = Distances::<12>::measure(&check, CHECK_MODULES);
    let printed = CHECK_CHARACTERS.iter().position(|pattern| distances.match_pattern(pattern))?;
    let (left, right) = (DATA.read(data[0], module)?, DATA.read(data[1], module)?);
    let sum = weighted_sum([left.modules, right.modules].as_flattened(), 0, CHECK_CHARACTERS.len() as u32);
    let mut row = Row::new(Family::Limited, true);
    row.check = Some(CheckValue { printed: printed as u16, computed: sum as u16 });
    row.push_guard(widths, module)?;
    row.push_character(&left, true);
    row.push_elements(&CHECK_CHARACTERS[printed], distances.decodability);
    row.push_character(&right, true);
    // The closing 5X space is the outer element here, so both the space and the bar before it are inner guards.
    row.push_guard(widths, module)?;
    row.push_guard(widths, module)?;
    // A value takes 21 bits, and so is recorded in two halves.
    row.characters = [left.value, right.value].iter().flat_map(|value| [(value >> 16) as u16, *value as u16]).collect();
    Some(row)
}

pub(in crate::symbology) fn interpret(row: &Row) -> Option<Decoded> {
    let [a, b, c, d] = <[u16; 4]>::try_from(row.characters.as_slice()).ok()?.map(u64::from);
    let value = DATA_VALUES * (a << 16 | b) + (c << 16 | d);
    let number = value.checked_sub(LINKAGE).unwrap_or(value);
    (number < NUMBERS).then(|| gtin(Symbology::DataBarLimited, number, value >= LINKAGE))
}
