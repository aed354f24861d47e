//! From data codewords to the message: the six encodation schemes and the special characters (ISO/IEC 16022 5.2).

use crate::symbology::message::{Fnc1, Message, Sequence};

/// Table 2: the codewords of ASCII encodation, in which every symbol starts.
const PAD: u8 = 129;
const FIRST_DIGIT_PAIR: u8 = 130;
const LAST_DIGIT_PAIR: u8 = 229;
const LATCH_TO_C40: u8 = 230;
const LATCH_TO_BASE_256: u8 = 231;
const FNC1: u8 = 232;
const STRUCTURED_APPEND: u8 = 233;
const READER_PROGRAMMING: u8 = 234;
const UPPER_SHIFT: u8 = 235;
const MACRO_05: u8 = 236;
const MACRO_06: u8 = 237;
const LATCH_TO_X12: u8 = 238;
const LATCH_TO_TEXT: u8 = 239;
const LATCH_TO_EDIFACT: u8 = 240;
const ECI: u8 = 241;
/// These return to ASCII: the first from C40, Text and X12, the second from EDIFACT.
const UNLATCH: u8 = 254;
const EDIFACT_UNLATCH: u8 = 0b01_1111;

const GROUP_SEPARATOR: u8 = 0x1d;
const MACRO_TRAILER: &[u8] = b"\x1e\x04";

/// Annex C. The basic sets start at value 3, after the three shifts.
const C40_BASIC_SET: &[u8] = b" 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const SHIFT_2_SET: &[u8] = b"!\"#$%&'()*+,-./:;<=>?@[\\]^_";
const SHIFT_2_FNC1: u8 = 27;
const SHIFT_2_UPPER_SHIFT: u8 = 30;
const X12_SET: &[u8] = b"\r*> 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// `None` if the codewords break the rules of their encodation.
pub(crate) fn decode(codewords: &[u8]) -> Option<Message> {
    let mut decoder = Decoder { codewords, position: 0, message: Message::default() };
    let trailer = decoder.header()?;
    decoder.ascii()?;
    decoder.message.extend(trailer);
    Some(decoder.message)
}

struct Decoder<'a> {
    codewords: &'a [u8],
    position: usize,
    message: Message,
}

impl<'a> Decoder<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.codewords[self.position..]
    }

    fn next(&mut self) -> Option<u8> {
        let codeword = *self.rest().first()?;
        self.position += 1;
        Some(codeword)
    }

    /// Reads the characters that count only at the start (5.2.4), and gives the text that must end the message.
    fn header(&mut self) -> Option<&'static [u8]> {
        match *self.rest() {
            [codeword @ (MACRO_05 | MACRO_06), ..] => {
                self.message.extend(if codeword == MACRO_05 { b"[)>\x1e05\x1d" } else { b"[)>\x1e06\x1d" });
                self.position += 1;
                return Some(MACRO_TRAILER);
            }
            [READER_PROGRAMMING, ..] => {
                self.message.reader_programming = true;
                self.position += 1;
                // An FNC1 after it is not in first place, and so only a separator.
                return Some(b"");
            }
            // 5.6: the symbol's place and the total share a codeword, and two more identify the file.
            [STRUCTURED_APPEND, place, _, _, ..] => {
                let sequence = Sequence { position: u32::from(place >> 4) + 1, total: 17 - u32::from(place & 0xf) };
                self.message.sequence = Some(sequence);
                self.position += 4;
            }
            _ => {}
        }
        match *self.rest() {
            [FNC1, ..] => {
                self.message.fnc1 = Fnc1::First;
                self.position += 1;
            }
            [indicator, FNC1, ..] if is_application_indicator(indicator) => {
                self.message.fnc1 = Fnc1::Second;
                self.ascii_data(indicator)?;
                self.position += 2;
            }
            _ => {}
        }
        Some(b"")
    }

    /// 5.2.3. It runs to the end of the data, since every other scheme returns to it.
    fn ascii(&mut self) -> Option<()> {
        while let Some(codeword) = self.next() {
            match codeword {
                PAD => break,
                FNC1 => self.message.push(GROUP_SEPARATOR),
                UPPER_SHIFT => {
                    let shifted = self.next().filter(|codeword| (1..PAD).contains(codeword))?;
                    self.message.push(shifted + 127);
                }
                ECI => {
                    let eci = self.eci()?;
                    self.message.switch_to(eci);
                }
                LATCH_TO_C40 | LATCH_TO_TEXT => self.c40_or_text(codeword == LATCH_TO_TEXT)?,
                LATCH_TO_X12 => self.x12()?,
                LATCH_TO_EDIFACT => self.edifact(),
                LATCH_TO_BASE_256 => self.base_256()?,
                _ => self.ascii_data(codeword)?,
            }
        }
        Some(())
    }

    fn ascii_data(&mut self, codeword: u8) -> Option<()> {
        match codeword {
            1..=128 => self.message.push(codeword - 1),
            FIRST_DIGIT_PAIR..=LAST_DIGIT_PAIR => {
                let pair = codeword - FIRST_DIGIT_PAIR;
                self.message.extend(&[b'0' + pair / 10, b'0' + pair % 10]);
            }
            _ => return None,
        }
        Some(())
    }

    /// 5.4.1, Table 6: an ECI takes one, two or three codewords.
    fn eci(&mut self) -> Option<u32> {
        let mut digit = || self.next()?.checked_sub(1).map(u32::from);
        match digit()? {
            first @ ..127 => Some(first),
            first @ ..191 => Some((first - 127) * 254 + digit()? + 127),
            first => Some((first - 191) * 64_516 + digit()? * 254 + digit()? + 16_383),
        }
    }

    /// The values of C40, Text or X12, three to two codewords, up to the unlatch. A last lone codeword is ASCII.
    fn packed_values(&mut self) -> Option<Vec<u8>> {
        let mut values = Vec::new();
        loop {
            match *self.rest() {
                [UNLATCH, ..] => {
                    self.position += 1;
                    return Some(values);
                }
                [high, low, ..] => {
                    let packed = u16::from_be_bytes([high, low]).checked_sub(1).filter(|&packed| packed < 64_000)?;
                    values.extend([packed / 1600, packed / 40 % 40, packed % 40].map(|value| value as u8));
                    self.position += 2;
                }
                _ => return Some(values),
            }
        }
    }

    /// 5.2.5 and 5.2.6. Text is C40 with the two letter cases exchanged.
    fn c40_or_text(&mut self, is_text: bool) -> Option<()> {
        let mut values = self.packed_values()?.into_iter();
        let mut upper_shift = 0;
        while let Some(value) = values.next() {
            let character = if let Some(basic) = value.checked_sub(3) {
                C40_BASIC_SET[usize::from(basic)]
            } else {
                match (value + 1, values.next()) {
                    // A shift at the very end is padding.
                    (_, None) => break,
                    (1, Some(control @ ..32)) => control,
                    (2, Some(SHIFT_2_FNC1)) => GROUP_SEPARATOR,
                    (2, Some(SHIFT_2_UPPER_SHIFT)) => {
                        upper_shift = 128;
                        continue;
                    }
                    (2, Some(mark)) => *SHIFT_2_SET.get(usize::from(mark))?,
                    (3, Some(lower_case @ ..32)) => b'`' + lower_case,
                    _ => return None,
                }
            };
            let case_change = if is_text && character.is_ascii_alphabetic() { b'a' ^ b'A' } else { 0 };
            self.message.push((character ^ case_change) + std::mem::take(&mut upper_shift));
        }
        Some(())
    }

    /// 5.2.7.
    fn x12(&mut self) -> Option<()> {
        for value in self.packed_values()? {
            self.message.push(X12_SET[usize::from(value)]);
        }
        Some(())
    }

    /// 5.2.8: four values of six bits to three codewords. The last one or two codewords of a symbol are ASCII.
    fn edifact(&mut self) {
        while let [first, second, third, ..] = *self.rest() {
            let bits = u32::from_be_bytes([0, first, second, third]);
            for count in 1..=4usize {
                let value = (bits >> (24 - 6 * count)) as u8 & 0b11_1111;
                if value == EDIFACT_UNLATCH {
                    self.position += (6 * count).div_ceil(8);
                    return;
                }
                self.message.push(if value < 32 { value + 64 } else { value });
            }
            self.position += 3;
        }
    }

    /// 5.2.9: a length, then so many bytes. A length of 0 stands for the rest of the symbol.
    fn base_256(&mut self) -> Option<()> {
        let length = match usize::from(self.unrandomised()?) {
            0 => self.rest().len(),
            short @ ..250 => short,
            long => 250 * (long - 249) + usize::from(self.unrandomised()?),
        };
        for _ in 0..length {
            let byte = self.unrandomised()?;
            self.message.push(byte);
        }
        Some(())
    }

    /// The next codeword without the 255-state randomising of Annex B.
    fn unrandomised(&mut self) -> Option<u8> {
        let codeword = self.next()?;
        let pseudo_random = 149 * self.position % 255 + 1;
        Some(codeword.wrapping_sub(pseudo_random as u8))
    }
}

/// A letter or two digits, which a FNC1 in second place marks as an industry's indicator.
fn is_application_indicator(codeword: u8) -> bool {
    codeword.wrapping_sub(1).is_ascii_alphabetic() || (FIRST_DIGIT_PAIR..=LAST_DIGIT_PAIR).contains(&codeword)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(codewords: &[u8]) -> Option<String> {
        decode(codewords).map(|message| message.text())
    }

    #[test]
    fn the_standards_examples_decode() {
        assert_eq!(text(&[142, 164, 186]).unwrap(), "123456");
        assert_eq!(text(&[LATCH_TO_C40, 91, 11, UNLATCH, PAD, 147]).unwrap(), "AIM");
        assert_eq!(text(&[LATCH_TO_EDIFACT, 16, 21, 1]).unwrap(), "DATA");
        assert_eq!(text(&[UPPER_SHIFT, 38]).unwrap(), "¥");
    }

    #[test]
    fn ecis_of_every_length_decode() {
        for (codewords, sent) in [(&[8][..], "\\000007"), (&[186, 142], "\\015000"), (&[193, 36, 212], "\\090000")] {
            assert_eq!(decode(&[&[ECI], codewords].concat()).unwrap().transmitted_data(), sent);
        }
    }

    #[test]
    fn fnc1_is_a_flag_at_the_start_and_a_separator_later() {
        let flag_and_bytes = |codewords: &[u8]| decode(codewords).map(|message| (message.fnc1, message.bytes()));
        assert_eq!(flag_and_bytes(&[FNC1, 140, FNC1, 151]), Some((Fnc1::First, b"10\x1d21".to_vec())));
        assert_eq!(flag_and_bytes(&[66, FNC1, 67]), Some((Fnc1::Second, b"AB".to_vec())));
        assert_eq!(flag_and_bytes(&[STRUCTURED_APPEND, 0x0f, 1, 1, FNC1, 140]), Some((Fnc1::First, b"10".to_vec())));
        assert_eq!(flag_and_bytes(&[READER_PROGRAMMING, FNC1, 140]), Some((Fnc1::Absent, b"\x1d10".to_vec())));
        // A, Shift 2 and FNC1 are 1600 × 14 + 40 × 1 + 27 + 1.
        assert_eq!(flag_and_bytes(&[LATCH_TO_C40, 87, 196]), Some((Fnc1::Absent, b"A\x1d".to_vec())));
    }

    #[test]
    fn structured_append_gives_the_symbols_place() {
        let message = decode(&[STRUCTURED_APPEND, 0b0010_1010, 1, 1, 66]).unwrap();
        assert_eq!(message.sequence, Some(Sequence { position: 3, total: 7 }));
    }

    #[test]
    fn codewords_that_break_the_rules_are_no_message() {
        let unfinished_bytes = [LATCH_TO_BASE_256, 44 + 5, 1];
        for wrong in [&[0][..], &[66, MACRO_05], &[UPPER_SHIFT], &[242], &[LATCH_TO_C40, 255, 255], &unfinished_bytes] {
            assert_eq!(text(wrong), None, "{wrong:?}");
        }
    }
}
