//! The decoded message of a Data Matrix, QR Code or PDF417 symbol, as text and as a reader transmits it.

use super::charset;
use crate::model::Symbology2d;

/// The Extended Channel Interpretation (ECI) of Shift JIS, in which QR Code's Kanji mode is written.
const SHIFT_JIS: u32 = 20;
/// The ECI of ISO/IEC 8859-1, the default of all these symbologies.
const LATIN_1: u32 = 3;

/// Where the message's first FNC1 stands. Any later FNC1 is a separator, and is kept as the byte GS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fnc1 {
    #[default]
    Absent,
    /// The data is GS1 element strings.
    First,
    /// The data follows an industry's rules, and starts with that industry's application indicator.
    Second,
}

/// A symbol's place among those that share one message (structured append, or Macro PDF417).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sequence {
    /// From 1.
    pub position: u32,
    /// 0 if the symbol does not say.
    pub total: u32,
}

/// Bytes that share one character set.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Segment {
    /// The ECI that the symbol announces before these bytes.
    announced: Option<u32>,
    /// The ECI of their character set.
    charset: u32,
    bytes: Vec<u8>,
}

/// What a 2D symbol holds. A decoder starts from the default and adds to it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    pub fnc1: Fnc1,
    pub sequence: Option<Sequence>,
    /// Whether the symbol sets up a reader instead of carrying data.
    pub reader_programming: bool,
    /// The symbol is a Data Matrix of ISO/IEC 21471.
    pub is_of_extended_rectangle: bool,
    /// The symbol is a MicroPDF417 that stands in for Code 128.
    pub emulates_code_128: bool,
    segments: Vec<Segment>,
    /// The last ECI that named a character set.
    charset: Option<u32>,
}

impl Message {
    pub fn push(&mut self, byte: u8) {
        self.extend(&[byte]);
    }

    pub fn extend(&mut self, bytes: &[u8]) {
        self.append(self.charset.unwrap_or(LATIN_1), bytes);
    }

    /// Adds bytes from QR Code's Kanji mode, which are Shift JIS unless an ECI says otherwise.
    pub fn extend_kanji(&mut self, bytes: &[u8]) {
        self.append(self.charset.unwrap_or(SHIFT_JIS), bytes);
    }

    /// Applies an ECI to the bytes that follow.
    pub fn switch_to(&mut self, eci: u32) {
        if charset::is_charset(eci) {
            self.charset = Some(eci);
        }
        let charset = self.charset.unwrap_or(LATIN_1);
        self.segments.push(Segment { announced: Some(eci), charset, bytes: Vec::new() });
    }

    fn append(&mut self, charset: u32, bytes: &[u8]) {
        match self.segments.last_mut() {
            Some(last) if last.charset == charset => last.bytes.extend(bytes),
            _ => self.segments.push(Segment { announced: None, charset, bytes: bytes.to_vec() }),
        }
    }

    /// The data without its ECIs.
    pub fn bytes(&self) -> Vec<u8> {
        self.segments.iter().flat_map(|segment| &segment.bytes).copied().collect()
    }

    /// The data as text, each part by its own character set.
    pub fn text(&self) -> String {
        let decoded = |segment: &Segment| charset::decode(segment.charset, &segment.bytes);
        self.as_unmarked_utf_8().unwrap_or_else(|| self.segments.iter().map(decoded).collect())
    }

    /// Many encoders write UTF-8 and leave out its ECI. Text in ISO/IEC 8859-1 is hardly ever valid UTF-8 by chance.
    pub fn as_unmarked_utf_8(&self) -> Option<String> {
        let [Segment { announced: None, charset: LATIN_1, bytes }] = &self.segments[..] else { return None };
        str::from_utf8(bytes).ok().filter(|text| !text.is_ascii()).map(str::to_owned)
    }

    /// Japanese encoders write Shift JIS and leave out its ECI. Most of its lead bytes are controls in ISO/IEC 8859-1.
    pub fn as_unmarked_shift_jis(&self) -> Option<String> {
        let bytes = self.bytes();
        let is_unmarked = |segment: &&Segment| segment.charset == LATIN_1;
        let has_lead_byte = |segment: &Segment| segment.bytes.iter().any(|byte| (0x81..=0x9f).contains(byte));
        let may_be_meant = !self.has_eci() && self.segments.iter().filter(is_unmarked).any(has_lead_byte);
        let text = charset::decode(SHIFT_JIS, &bytes);
        (may_be_meant && self.as_unmarked_utf_8().is_none() && !text.contains(char::REPLACEMENT_CHARACTER))
            .then_some(text)
    }

    pub fn has_eci(&self) -> bool {
        self.segments.iter().any(|segment| segment.announced.is_some())
    }

    /// The symbology identifier (ISO/IEC 15424), which tells the host of FNC1 and of the ECI protocol.
    fn symbology_identifier(&self, symbology: Symbology2d) -> &'static str {
        let [plain, under_eci_protocol] = match (symbology, self.fnc1) {
            (_, Fnc1::Absent) if self.is_of_extended_rectangle => ["]d7", "]dA"],
            (_, Fnc1::First) if self.is_of_extended_rectangle => ["]d8", "]dB"],
            (_, Fnc1::Second) if self.is_of_extended_rectangle => ["]d9", "]dC"],
            (_, Fnc1::Absent) if self.emulates_code_128 => ["]L5", "]L5"],
            (Symbology2d::DataMatrix, Fnc1::Absent) => ["]d1", "]d4"],
            (Symbology2d::DataMatrix, Fnc1::First) => ["]d2", "]d5"],
            (Symbology2d::DataMatrix, Fnc1::Second) => ["]d3", "]d6"],
            (Symbology2d::QrCode, Fnc1::Absent) => ["]Q1", "]Q2"],
            (Symbology2d::QrCode, Fnc1::First) => ["]Q3", "]Q4"],
            (Symbology2d::QrCode, Fnc1::Second) => ["]Q5", "]Q6"],
            (Symbology2d::Pdf417 | Symbology2d::MicroPdf417, Fnc1::Absent) => ["]L2", "]L1"],
            (Symbology2d::Pdf417 | Symbology2d::MicroPdf417, Fnc1::First) => ["]L3", "]L3"],
            (Symbology2d::Pdf417 | Symbology2d::MicroPdf417, Fnc1::Second) => ["]L4", "]L4"],
        };
        if self.has_eci() { under_eci_protocol } else { plain }
    }

    /// What a reader sends, one character a byte.
    pub fn transmitted(&self, symbology: Symbology2d) -> String {
        self.symbology_identifier(symbology).to_owned() + &self.transmitted_data()
    }

    /// Under the ECI protocol a backslash and six digits announce an ECI, and a backslash in the data is doubled.
    pub fn transmitted_data(&self) -> String {
        let follows_eci_protocol = self.has_eci();
        let mut sent = String::new();
        for segment in &self.segments {
            if let Some(eci) = segment.announced {
                sent += &format!("\\{eci:06}");
            }
            for &byte in &segment.bytes {
                sent.push(char::from(byte));
                if follows_eci_protocol && byte == b'\\' {
                    sent.push('\\');
                }
            }
        }
        sent
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_segment_is_read_by_its_own_eci() {
        let mut message = Message::default();
        message.push(0xb6);
        message.switch_to(7);
        message.push(0xb6);
        message.switch_to(26);
        message.extend("é\\".as_bytes());
        assert_eq!(message.text(), "¶Жé\\");
        assert_eq!(message.transmitted(Symbology2d::DataMatrix), "]d4¶\\000007¶\\000026Ã©\\\\");
    }

    #[test]
    fn valid_utf_8_is_taken_for_that_unless_an_eci_says_otherwise() {
        let text = |eci: Option<u32>| {
            let mut message = Message::default();
            eci.into_iter().for_each(|eci| message.switch_to(eci));
            message.extend(b"\xc3\xa4");
            message.text()
        };
        assert_eq!([text(None), text(Some(3))], ["ä", "Ã¤"]);
    }

    #[test]
    fn kanji_is_shift_jis_and_announces_no_eci() {
        let mut message = Message::default();
        message.extend_kanji(&[0x93, 0x5f]);
        message.extend(b"\xe9\\");
        assert_eq!((message.text().as_str(), message.has_eci()), ("点é\\", false));
        assert_eq!(message.transmitted(Symbology2d::QrCode), "]Q1\u{93}_é\\");
    }

    #[test]
    fn shift_jis_without_its_eci_is_told_from_latin_1_and_utf_8() {
        let guess = |bytes: &[u8]| {
            let mut message = Message::default();
            message.extend(bytes);
            message.as_unmarked_shift_jis()
        };
        assert_eq!(guess(b"\x95i\x94\xd4").as_deref(), Some("品番"));
        assert_eq!([guess(b"Gr\xe4ser"), guess("点茗".as_bytes()), guess(b"plain")], [None, None, None]);
    }
}
