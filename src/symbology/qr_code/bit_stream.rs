//! From a QR Code's data codewords to its message (ISO/IEC 18004 7.4 and clause 8).

use super::version::Version;
use crate::gs1::FNC1;
use crate::symbology::message::{Fnc1, Message, Sequence};

// The mode indicators of Table 2.
const TERMINATOR: u32 = 0b0000;
const NUMERIC: u32 = 0b0001;
const ALPHANUMERIC: u32 = 0b0010;
const STRUCTURED_APPEND: u32 = 0b0011;
const BYTE: u32 = 0b0100;
const FNC1_FIRST: u32 = 0b0101;
const ECI: u32 = 0b0111;
const KANJI: u32 = 0b1000;
const FNC1_SECOND: u32 = 0b1001;

/// Table 5, in the order of the characters' values.
const ALPHANUMERIC_SET: &[u8; 45] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";
const MODE_BITS: usize = 4;
const MAX_ECI: u32 = 999_999;

struct Decoder<'a> {
    codewords: &'a [u8],
    /// In bits.
    position: usize,
    version: Version,
    message: Message,
}

/// How a bit stream breaks the standard's rules.
#[derive(Debug)]
enum Fault {
    EndsTooSoon,
    UnknownMode,
    ValueOutOfRange,
    LateFnc1,
    LateStructuredAppend,
}

/// `None` if the bits break the standard's rules.
pub(crate) fn decode(codewords: &[u8], version: Version) -> Option<Message> {
    let mut decoder = Decoder { codewords, position: 0, version, message: Message::default() };
    // A full symbol may cut the terminator short.
    while let Ok(mode) = decoder.take(MODE_BITS) {
        let segment = match mode {
            TERMINATOR => break,
            NUMERIC => decoder.numeric(),
            ALPHANUMERIC => decoder.alphanumeric(),
            BYTE => decoder.bytes(),
            KANJI => decoder.kanji(),
            ECI => decoder.eci(),
            STRUCTURED_APPEND => decoder.structured_append(),
            FNC1_FIRST => decoder.start_with(Fnc1::First),
            FNC1_SECOND => decoder.application_indicator(),
            _ => Err(Fault::UnknownMode),
        };
        segment.inspect_err(|fault| log::debug!("a QR Code's segment of mode {mode} is refused: {fault:?}")).ok()?;
    }
    Some(decoder.message)
}

impl Decoder<'_> {
    fn take(&mut self, bits: usize) -> Result<u32, Fault> {
        let mut value = 0;
        for place in self.position..self.position + bits {
            let bit = self.codewords.get(place / 8).ok_or(Fault::EndsTooSoon)? >> (7 - place % 8) & 1;
            value = value << 1 | u32::from(bit);
        }
        self.position += bits;
        Ok(value)
    }

    fn take_up_to(&mut self, bits: usize, most: u32) -> Result<u32, Fault> {
        let value = self.take(bits)?;
        if value <= most { Ok(value) } else { Err(Fault::ValueOutOfRange) }
    }

    /// The character count, which has so many bits in versions 1 to 9, 10 to 26 and 27 to 40 (Table 3).
    fn count(&mut self, [small, medium, large]: [usize; 3]) -> Result<usize, Fault> {
        let bits = match self.version.number() {
            ..=9 => small,
            10..=26 => medium,
            _ => large,
        };
        Ok(self.take(bits)? as usize)
    }

    /// Reads a number of `bits`, and writes it as `length` characters of the first `base` in the alphanumeric set.
    fn group(&mut self, bits: usize, length: usize, base: u32, text: &mut Vec<u8>) -> Result<(), Fault> {
        let value = self.take_up_to(bits, base.pow(length as u32) - 1)?;
        let digits = (0..length as u32).rev().map(|place| value / base.pow(place) % base);
        text.extend(digits.map(|digit| ALPHANUMERIC_SET[digit as usize]));
        Ok(())
    }

    /// Three digits in 10 bits, and a last two or one in 7 or 4.
    fn numeric(&mut self) -> Result<(), Fault> {
        let count = self.count([10, 12, 14])?;
        let mut text = Vec::new();
        while text.len() < count {
            let length = (count - text.len()).min(3);
            self.group(3 * length + 1, length, 10, &mut text)?;
        }
        self.message.extend(&text);
        Ok(())
    }

    /// Two characters in 11 bits, and a last one in 6.
    fn alphanumeric(&mut self) -> Result<(), Fault> {
        let count = self.count([9, 11, 13])?;
        let mut text = Vec::new();
        while text.len() < count {
            let length = (count - text.len()).min(2);
            self.group(5 * length + 1, length, 45, &mut text)?;
        }
        if self.message.fnc1 != Fnc1::Absent {
            text = with_separators(&text);
        }
        self.message.extend(&text);
        Ok(())
    }

    fn bytes(&mut self) -> Result<(), Fault> {
        for _ in 0..self.count([8, 16, 16])? {
            let byte = self.take(8)?;
            self.message.push(byte as u8);
        }
        Ok(())
    }

    /// Each character is two bytes of Shift JIS, packed into 13 bits (7.4.6).
    fn kanji(&mut self) -> Result<(), Fault> {
        for _ in 0..self.count([8, 10, 12])? {
            let value = self.take(13)?;
            let offset = ((value / 0xc0) << 8 | (value % 0xc0)) as u16;
            let code = offset + if offset < 0x1f00 { 0x8140 } else { 0xc140 };
            self.message.extend_kanji(&code.to_be_bytes());
        }
        Ok(())
    }

    /// The leading ones say how many more bytes the number takes (Table 4).
    fn eci(&mut self) -> Result<(), Fault> {
        let bits = [7, 14, 21].into_iter().find(|_| matches!(self.take(1), Ok(0))).ok_or(Fault::ValueOutOfRange)?;
        let eci = self.take_up_to(bits, MAX_ECI)?;
        self.message.switch_to(eci);
        Ok(())
    }

    /// The header comes before all else (8.1).
    fn structured_append(&mut self) -> Result<(), Fault> {
        if self.position != MODE_BITS {
            return Err(Fault::LateStructuredAppend);
        }
        self.message.sequence = Some(Sequence { position: self.take(4)? + 1, total: self.take(4)? + 1 });
        // The parity is that of the whole message, which one symbol cannot check.
        self.take(8).map(drop)
    }

    /// An FNC1 mode stands once, before all data (7.4.8).
    fn start_with(&mut self, fnc1: Fnc1) -> Result<(), Fault> {
        let is_first = self.message.fnc1 == Fnc1::Absent && self.message.bytes().is_empty();
        self.message.fnc1 = fnc1;
        if is_first { Ok(()) } else { Err(Fault::LateFnc1) }
    }

    /// Two digits, or a letter's code plus 100. It is transmitted before the data.
    fn application_indicator(&mut self) -> Result<(), Fault> {
        self.start_with(Fnc1::Second)?;
        match self.take(8)? as u8 {
            number @ ..100 => self.message.extend(format!("{number:02}").as_bytes()),
            letter if (letter - 100).is_ascii_alphabetic() => self.message.push(letter - 100),
            _ => return Err(Fault::ValueOutOfRange),
        }
        Ok(())
    }
}

/// After FNC1, alphanumeric mode writes the separator as `%`, and a per cent sign as `%%`.
fn with_separators(text: &[u8]) -> Vec<u8> {
    let mut data = Vec::new();
    let mut characters = text.iter().copied().peekable();
    while let Some(character) = characters.next() {
        let is_separator = character == b'%' && characters.next_if_eq(&b'%').is_none();
        data.push(if is_separator { FNC1 } else { character });
    }
    data
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bits: &str) -> Option<Message> {
        let bits = bits.replace(' ', "");
        let byte = |chunk: &[u8]| u8::from_str_radix(&format!("{:0<8}", str::from_utf8(chunk).unwrap()), 2).unwrap();
        decode(&bits.as_bytes().chunks(8).map(byte).collect::<Vec<_>>(), Version::SMALLEST)
    }

    #[test]
    fn modes_match_the_examples_of_the_standard() {
        for (bits, text) in [
            ("0001 0000001000 0000001100 0101011001 1000011", "01234567"),
            ("0010 000000101 00111001110 11100111001 000010", "AC-42"),
            ("1000 00000010 0110110011111 1101010101010", "点茗"),
            ("0111 00001001 0100 00000010 11000001 11000010", "ΑΒ"),
            ("1001 00100101 0100 00000001 01000001", "37A"),
        ] {
            assert_eq!(decoded(bits).unwrap().text(), text);
        }
    }

    #[test]
    fn a_per_cent_sign_is_a_separator_only_after_fnc1() {
        // `%%`, then `A%`.
        let segment = "0010 000000100 11011010100 00111101000";
        assert_eq!(decoded(segment).unwrap().text(), "%%A%");
        assert_eq!(decoded(&format!("0101 {segment}")).unwrap().text(), "%A\x1d");
    }

    #[test]
    fn structured_append_counts_from_one() {
        let message = decoded("0011 0010 0110 10000101 0001 0000000001 0111").unwrap();
        assert_eq!((message.sequence, message.text()), (Some(Sequence { position: 3, total: 7 }), "7".to_owned()));
    }

    #[test]
    fn streams_that_break_the_rules_do_not_decode() {
        let three_digits_of_1000 = "0001 0000000011 1111101000";
        let more_bytes_than_there_are = "0100 00000011 01000001";
        let fnc1_after_data = "0001 0000000001 0111 0101";
        let header_after_data = "0001 0000000001 0111 0011 0000 0001 00000000";
        for bits in [
            three_digits_of_1000,
            more_bytes_than_there_are,
            fnc1_after_data,
            header_after_data,
            "0110",
            "0111 11100000",
        ] {
            assert_eq!(decoded(bits), None, "{bits}");
        }
    }
}
