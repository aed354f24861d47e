//! From the data codewords of a PDF417 or MicroPDF417 symbol on its own to its message (ISO/IEC 15438 and 24728).

use super::compaction::{self, Item, Mode, TEXT_LATCH, split_at_function};
use super::payload::{Payload, payload};
use crate::gs1;
use crate::model::CcType;
use crate::symbology::message::{Fnc1, Message, Sequence};

/// A link to a linear symbol outside the GS1 system, which changes nothing in the data.
const OTHER_LINKAGE_FLAG: u16 = 918;
const READER_INITIALISATION: u16 = 921;
/// Macro PDF417, or structured append.
const CONTROL_BLOCK: u16 = 928;
const OPTIONAL_FIELD: u16 = 923;
const LAST_SEGMENT: u16 = 922;
const SEGMENT_COUNT_FIELD: u16 = 1;
/// The segment's index, from 0, takes so many codewords of numeric compaction.
const INDEX_CODEWORDS: usize = 2;
/// MicroPDF417's macros stand for the envelope of an ISO/IEC 15434 message.
const MACRO_05: u16 = 916;
const MACRO_06: u16 = 917;
const MACRO_TRAILER: &[u8] = b"\x1e\x04";

/// The message in the corrected data codewords. `None` if they hold none, or use a function that is not read here.
///
/// A 2D component gives its element strings, although no reader sends them without the bars.
pub(crate) fn message(kind: CcType, data_codewords: &[u16]) -> Option<Message> {
    match payload(kind, data_codewords) {
        Payload::Linked(linked) => Some(element_strings(&linked)),
        Payload::Invalid => None,
        Payload::Unlinked if kind == CcType::C => ordinary(described(data_codewords)?, false),
        Payload::Unlinked => ordinary(data_codewords, true),
    }
}

fn element_strings(linked: &gs1::Message) -> Message {
    let mut message = Message::default();
    message.fnc1 = Fnc1::First;
    message.extend(&linked.segments.join(&gs1::FNC1));
    message
}

/// The codewords after PDF417's length descriptor that it covers. Only padding may lie beyond them.
fn described(codewords: &[u16]) -> Option<&[u16]> {
    let (described, beyond) = codewords.split_at_checked(usize::from(*codewords.first()?))?;
    beyond.iter().all(|&codeword| codeword == TEXT_LATCH).then_some(described.get(1..)?)
}

fn ordinary(codewords: &[u16], is_micro: bool) -> Option<Message> {
    let mut message = Message::default();
    let block_starts = codewords.iter().position(|&codeword| codeword == CONTROL_BLOCK);
    let (mut data, control_block) = codewords.split_at(block_starts.unwrap_or(codewords.len()));
    if let [_, block @ ..] = control_block {
        message.sequence = Some(sequence(block)?);
    }
    if let [flag @ (READER_INITIALISATION | OTHER_LINKAGE_FLAG), rest @ ..] = data {
        message.reader_programming = *flag == READER_INITIALISATION;
        data = rest;
    }

    let mut mode = if is_micro { Mode::Bytes } else { Mode::Text };
    let mut trailer: &[u8] = &[];
    if is_micro && let Some(opening) = data.first().and_then(|&first| Opening::of(first)) {
        (mode, message.fnc1, trailer) = (opening.mode, opening.fnc1, opening.trailer);
        message.emulates_code_128 = trailer.is_empty();
        message.extend(opening.header);
        data = &data[1..];
    }
    for item in compaction::decode(data, mode)? {
        match item {
            Item::Bytes(bytes) => message.extend(&bytes),
            Item::Eci(number) => message.switch_to(number),
        }
    }
    message.extend(trailer);
    Some(message)
}

/// What a function codeword in MicroPDF417's first place implies.
struct Opening {
    mode: Mode,
    fnc1: Fnc1,
    header: &'static [u8],
    trailer: &'static [u8],
}

impl Opening {
    /// Unconfirmed: the codewords 903 to 915, by which MicroPDF417 stands in for Code 128. No source at hand says how
    /// 905 packs its GTIN or 912 its date, so those two are not read.
    fn of(codeword: u16) -> Option<Self> {
        let (mode, fnc1, header): (_, _, &[u8]) = match codeword {
            903 | 906 => (Mode::MixedText, Fnc1::First, b""),
            904 | 907 => (Mode::Numeric, Fnc1::First, b""),
            908 => (Mode::MixedText, Fnc1::Second, b""),
            909 => (Mode::Numeric, Fnc1::Second, b""),
            910 => (Mode::MixedText, Fnc1::Absent, b""),
            911 => (Mode::Numeric, Fnc1::Absent, b""),
            914 => (Mode::Numeric, Fnc1::First, b"10"),
            915 => (Mode::Numeric, Fnc1::First, b"21"),
            MACRO_05 => (Mode::Numeric, Fnc1::Absent, b"[)>\x1e05\x1d"),
            MACRO_06 => (Mode::MixedText, Fnc1::Absent, b"[)>\x1e06\x1d"),
            _ => return None,
        };
        let trailer = if matches!(codeword, MACRO_05 | MACRO_06) { MACRO_TRAILER } else { b"" };
        Some(Self { mode, fnc1, header, trailer })
    }
}

/// A control block holds the segment's index, the file's identity, optional fields, and a mark if it is the last.
fn sequence(block: &[u16]) -> Option<Sequence> {
    let (index, rest) = block.split_at_checked(INDEX_CODEWORDS)?;
    let position = number(index)?.checked_add(1)?;
    let count_field = rest.windows(2).position(|pair| pair == [OPTIONAL_FIELD, SEGMENT_COUNT_FIELD]);
    let total = match count_field {
        Some(at) => number(split_at_function(&rest[at + 2..]).0)?,
        None if rest.contains(&LAST_SEGMENT) => position,
        None => 0,
    };
    Some(Sequence { position, total })
}

fn number(codewords: &[u16]) -> Option<u32> {
    String::from_utf8(compaction::digits(codewords)?).ok()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sent(codewords: &[u16], is_micro: bool) -> Option<String> {
        ordinary(codewords, is_micro).map(|message| message.transmitted(crate::model::Symbology2d::Pdf417))
    }

    #[test]
    fn an_eci_may_follow_the_byte_shift_or_stand_between_groups() {
        assert_eq!(sent(&[1, 913, 927, 9, 226, 2 * 30 + 3], false).unwrap(), "]L1AB\\000009âCD");
        // In base 900, these five are "alcool".
        let group = [163, 238, 432, 766, 244];
        let codewords = [&[901], &group[..], &[927, 3, 33]].concat();
        assert_eq!(sent(&codewords, false).unwrap(), "]L1alcool\\000003!");
    }

    #[test]
    fn part_of_a_group_after_924_and_a_byte_shift_outside_text_are_no_message() {
        for codewords in [&[924, 1, 2, 3][..], &[902, 11, 913, 65], &[901, 65, 913, 65], &[1, 913]] {
            assert_eq!(sent(codewords, false), None, "{codewords:?}");
        }
    }

    #[test]
    fn code_128_emulation_has_its_own_identifiers() {
        // In numeric compaction, 112 is a 1 and then the digits 12.
        let identified = [904, 909, 911, 914].map(|opening| sent(&[opening, 112], true).unwrap());
        assert_eq!(identified, ["]L312", "]L412", "]L512", "]L31012"]);
    }
}
