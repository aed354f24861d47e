//! QR Code (ISO/IEC 18004, model 2): from its modules to its message.

mod bit_stream;
mod information;
mod patterns;
mod version;

pub(crate) use information::{Format, Places, word_at};
pub(crate) use patterns::{ALIGNMENT_RADIUS, FINDER_CORNER, FINDER_RADIUS, is_alignment_ink, is_finder_ink};
pub(crate) use version::{TIMING_LINE, Version};

#[cfg(any(test, fuzzing))]
pub(crate) use bit_stream::decode as decode_bit_stream;

use super::matrix::{BitMatrix, Block, Codeword, Reading};
use super::reed_solomon::Code;
use version::Protection;

/// Decodes modules that are as many as `version` has. The format is `None` if neither of its copies decodes.
pub(crate) fn read(bits: &BitMatrix, version: Version) -> (Option<Format>, Reading) {
    // A ruined copy may decode to another format, so the cleaner copy goes first and the other is tried too.
    let mut formats: Vec<(Format, u32)> =
        version.format_places().iter().filter_map(|copy| Format::read(bits, copy)).collect();
    formats.sort_by_key(|&(_, wrong_modules)| wrong_modules);
    formats.dedup_by_key(|&mut (format, _)| format);

    let mut first_attempt = None;
    for (format, _) in formats {
        let reading = read_data(bits, version, format);
        if reading.message.is_some() {
            return (Some(format), reading);
        }
        first_attempt.get_or_insert((Some(format), reading));
    }
    first_attempt.unwrap_or_default()
}

fn read_data(bits: &BitMatrix, version: Version, format: Format) -> Reading {
    let protection = version.protection(format.level());
    let places = version.data_places();
    let (codewords, _remainder) = places.as_chunks::<8>();

    let mut blocks = Vec::new();
    let mut data = Vec::new();
    for places in deinterleaved(codewords, protection) {
        let mut values: Vec<u8> = places.iter().map(|modules| unmasked(bits, format, modules)).collect();
        blocks.push(correct(&mut values, &places, protection));
        data.extend_from_slice(&values[..values.len() - protection.check_codewords]);
    }
    let is_corrected = blocks.iter().all(|block| block.is_corrected);
    Reading { blocks, message: if is_corrected { bit_stream::decode(&data, version) } else { None } }
}

/// Deals the codewords out to the blocks in turn: first the data, then the check codewords (7.6).
fn deinterleaved<T: Copy>(codewords: &[T], protection: Protection) -> Vec<Vec<T>> {
    let count = protection.blocks;
    let (data, checks) = codewords.split_at(codewords.len() - count * protection.check_codewords);
    // Where the data does not divide evenly, the last blocks are one codeword longer.
    let longer_blocks = data.len() % count;
    let (even_data, extra_data) = data.split_at(data.len() - longer_blocks);

    let mut blocks = vec![Vec::new(); count];
    for (codewords, first_block) in [(even_data, 0), (extra_data, count - longer_blocks), (checks, 0)] {
        for (index, &codeword) in codewords.iter().enumerate() {
            blocks[(first_block + index) % count].push(codeword);
        }
    }
    blocks
}

fn unmasked(bits: &BitMatrix, format: Format, modules: &[(u8, u8); 8]) -> u8 {
    modules.iter().fold(0, |value, &(row, column)| {
        let (row, column) = (row.into(), column.into());
        value << 1 | u8::from(bits.get(row, column) != format.inverts(row, column))
    })
}

/// Corrects `values` in place, with no more than the k − p check codewords that may be spent on it.
fn correct(values: &mut [u8], places: &[[(u8, u8); 8]], protection: Protection) -> Block {
    let Protection { check_codewords, reserved, .. } = protection;
    let as_read = values.to_vec();
    let errors = Code::QR_CODE.correct(values, check_codewords);
    let is_corrected = errors.is_some_and(|errors| 2 * errors <= check_codewords - reserved);
    if !is_corrected {
        values.copy_from_slice(&as_read);
    }
    let codeword = |index: usize| Codeword { modules: places[index], wrong_bits: as_read[index] ^ values[index] };
    Block { codewords: (0..places.len()).map(codeword).collect(), check_codewords, reserved, is_corrected }
}
