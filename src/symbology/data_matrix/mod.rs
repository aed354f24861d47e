//! Data Matrix ECC 200 (ISO/IEC 16022) with its rectangular extension (ISO/IEC 21471): from modules to the message.
//!
//! Grading must know each codeword's modules and block, and whether FNC1 came first. No reader crate tells all that.

mod encodation;
mod placement;
mod size;

#[cfg(any(test, fuzzing))]
pub(crate) use encodation::decode as decode_codewords;
pub(crate) use size::Size;

use super::matrix::{BitMatrix, Block, Codeword, Reading};
use super::reed_solomon::Code;

/// Corrects and decodes a symbol's modules, the finder included.
pub(crate) fn read(size: Size, bits: &BitMatrix) -> Reading {
    let modules = placement::codeword_modules(size);
    let value_of = |modules: &[(u8, u8); 8]| {
        modules.iter().fold(0, |value, &(row, column)| value << 1 | u8::from(bits.get(row.into(), column.into())))
    };
    let values: Vec<u8> = modules.iter().map(value_of).collect();
    let stream = Stream { size, modules, values };

    // In 144×144 the data does not fill its last round of the blocks. Most encoders go on from there with the
    // error-correction codewords, and some start a new round.
    let unfinished_round = stream.data_codewords() % size.blocks;
    let reading = stream.read(unfinished_round);
    if reading.message.is_some() || unfinished_round == 0 {
        return reading;
    }
    let other = stream.read(0);
    let corrected_blocks = |reading: &Reading| reading.blocks.iter().filter(|block| block.is_corrected).count();
    if corrected_blocks(&other) > corrected_blocks(&reading) { other } else { reading }
}

/// The codewords in the order of their placement: the data, then error correction, each with its blocks interleaved.
struct Stream {
    size: Size,
    modules: Vec<[(u8, u8); 8]>,
    values: Vec<u8>,
}

impl Stream {
    fn data_codewords(&self) -> usize {
        self.values.len() - self.size.check_codewords
    }

    /// `first_check_block` owns the first error-correction codeword.
    fn read(&self, first_check_block: usize) -> Reading {
        let (block_count, data_codewords) = (self.size.blocks, self.data_codewords());
        let mut corrected = self.values.clone();
        let mut blocks = Vec::new();
        for block in 0..block_count {
            let check_slot = (block + block_count - first_check_block) % block_count;
            let data = (block..data_codewords).step_by(block_count);
            let checks = (data_codewords + check_slot..self.values.len()).step_by(block_count);
            let places: Vec<usize> = data.chain(checks).collect();
            blocks.push(self.correct_block(&places, &mut corrected));
        }
        let is_corrected = blocks.iter().all(|block| block.is_corrected);
        let mut message = if is_corrected { encodation::decode(&corrected[..data_codewords]) } else { None };
        if let Some(message) = &mut message {
            message.is_of_extended_rectangle = self.size.is_extended();
        }
        Reading { blocks, message }
    }

    /// Writes the block's right values into `corrected`, if it can tell them.
    fn correct_block(&self, places: &[usize], corrected: &mut [u8]) -> Block {
        let check_codewords = self.size.check_codewords / self.size.blocks;
        let mut values: Vec<u8> = places.iter().map(|&place| self.values[place]).collect();
        let is_corrected = Code::DATA_MATRIX.correct(&mut values, check_codewords).is_some();
        let mut codewords = Vec::with_capacity(places.len());
        for (&place, value) in places.iter().zip(values) {
            corrected[place] = value;
            codewords.push(Codeword { modules: self.modules[place], wrong_bits: value ^ self.values[place] });
        }
        // An error costs two check codewords, so an odd one is left over.
        Block { codewords, check_codewords, reserved: check_codewords % 2, is_corrected }
    }
}
