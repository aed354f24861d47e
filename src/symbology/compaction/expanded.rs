//! The encodation methods of GS1 DataBar Expanded (ISO/IEC 24724).

use super::bits::{Bits, Reader};
use super::general::{self, DATES, SYMBOL_SEPARATOR, Scheme, without_padding};
use crate::gs1::mistakes::looks_like_element_strings;
use crate::gs1::{FNC1, check_digit};

const CHARACTER_BITS: usize = 12;
/// A longer symbol sets the second variable-length bit.
const SHORT_SYMBOL_CHARACTERS: usize = 14;
/// The first digit of a variable-measure item's GTIN, which the weight and price methods leave out.
const VARIABLE_MEASURE: u32 = 9;

/// What a GS1 DataBar Expanded symbol holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expanded {
    /// The linkage flag.
    pub linked: bool,
    /// The element strings.
    pub data: Vec<u8>,
    /// The data makes sense only without a needless latch, which a reader that follows the standard will not pass over.
    pub has_needless_latch: bool,
}

/// Decodes the data characters, which follow the check character. `None` if they are not valid.
pub(crate) fn expanded(data_characters: &[u16]) -> Option<Expanded> {
    let mut stream = Bits::default();
    for &character in data_characters {
        if character >> CHARACTER_BITS != 0 {
            return None;
        }
        stream.push(character, CHARACTER_BITS);
    }
    let mut bits = stream.reader();
    let linked = bits.take(1)? == 1;
    let (data, has_needless_latch) = match bits.peek(5)? {
        0b01000..=0b01011 | 0b01110..=0b01111 => (fixed_length(bits)?.into_bytes(), false),
        _ => variable_length(bits, data_characters.len() + 1)?,
    };
    Some(Expanded { linked, data, has_needless_latch })
}

/// Methods 1, 00, 01100 and 01101, which end in a general-purpose field. Tells of a needless latch too.
fn variable_length(mut bits: Reader, symbol_characters: usize) -> Option<(Vec<u8>, bool)> {
    let method = ["1", "00", "01100", "01101"].into_iter().find(|method| bits.skip(method))?;
    let (odd, long) = (bits.take(1)? == 1, bits.take(1)? == 1);
    if odd != (symbol_characters % 2 == 1) || long != (symbol_characters > SHORT_SYMBOL_CHARACTERS) {
        return None;
    }
    let opening = match method {
        "1" => gtin(bits.take(4)?, &mut bits)?,
        "00" => String::new(),
        "01100" => format!("{}392{}", gtin(VARIABLE_MEASURE, &mut bits)?, bits.take(2)?),
        _ => format!("{}393{}{:03}", gtin(VARIABLE_MEASURE, &mut bits)?, bits.take(2)?, three_digits(&mut bits)?),
    };
    let whole = |rest: Vec<u8>| without_padding(&[opening.as_bytes(), &rest].concat());
    let standard = general::decode(bits, Scheme::Numeric).map(whole);
    let past_latches = general::decode_dialect(bits, Scheme::Numeric, true).map(whole);
    let has_needless_latch = past_latches != standard && Sense::of(&past_latches) > Sense::of(&standard);
    let data = if has_needless_latch { past_latches } else { standard }?;
    // Only a 2D component has a symbol separator.
    (!data.contains(&SYMBOL_SEPARATOR)).then_some((data, has_needless_latch))
}

/// How much sense a reading of the bits makes as GS1 data.
#[derive(PartialEq, PartialOrd)]
enum Sense {
    Garbled,
    /// Every field after an FNC1 starts like an application identifier.
    Plausible,
    Valid,
}

impl Sense {
    fn of(reading: &Option<Vec<u8>>) -> Self {
        let Some(data) = reading else { return Self::Garbled };
        let has_identifier = |field: &[u8]| matches!(field, [b'0'..=b'9', b'0'..=b'9', ..]);
        if looks_like_element_strings(data) {
            Self::Valid
        } else if data.split(|&byte| byte == FNC1).skip(1).all(has_identifier) {
            Self::Plausible
        } else {
            Self::Garbled
        }
    }
}

/// Methods 0100, 0101 and 0111000 to 0111111: a GTIN, a weight and perhaps a date, which fill the symbol exactly.
fn fixed_length(mut bits: Reader) -> Option<String> {
    let method = bits.take(4)?;
    let identifiers = if method == 0b0111 { bits.take(3)? } else { 0 };
    let gtin = gtin(VARIABLE_MEASURE, &mut bits)?;
    let measures = match method {
        0b0100 => format!("3103{:06}", bits.take(15)?),
        0b0101 => match bits.take(15)? {
            hundredths @ ..10_000 => format!("3202{hundredths:06}"),
            thousandths => format!("3203{:06}", thousandths - 10_000),
        },
        _ => weight_and_date(identifiers, &mut bits)?,
    };
    (bits.remaining() == 0).then(|| gtin + &measures)
}

/// The last bit of `identifiers` picks kilograms or pounds, the two before it the date's identifier.
fn weight_and_date(identifiers: u32, bits: &mut Reader) -> Option<String> {
    let weight = bits.take(20).filter(|&weight| weight < 1_000_000)?;
    let date = match bits.take(16)? {
        DATES => String::new(),
        date => format!("{}{}", 11 + (identifiers & 0b110), general::date(date)?),
    };
    Some(format!("{}{}{:06}{date}", 310 + 10 * (identifiers & 1), weight / 100_000, weight % 100_000))
}

/// The element string (01) from its first digit and twelve more in 40 bits.
fn gtin(first_digit: u32, bits: &mut Reader) -> Option<String> {
    let mut number = u64::from(Some(first_digit).filter(|&digit| digit < 10)?);
    for _ in 0..4 {
        number = number * 1000 + u64::from(three_digits(bits)?);
    }
    let digits = format!("{number:013}");
    Some(format!("01{digits}{}", char::from(check_digit(digits.as_bytes()))))
}

fn three_digits(bits: &mut Reader) -> Option<u32> {
    bits.take(10).filter(|&value| value < 1000)
}
