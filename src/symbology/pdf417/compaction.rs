//! PDF417's text, byte and numeric compaction, and its ECIs (ISO/IEC 15438).

/// Also the pad codeword, and the least of the function codewords.
pub(super) const TEXT_LATCH: u16 = 900;
pub(super) const BYTE_LATCH: u16 = 901;
const NUMERIC_LATCH: u16 = 902;
const BYTE_SHIFT: u16 = 913;
/// For a number of bytes that divides by six.
pub(super) const FULL_BYTE_LATCH: u16 = 924;
const USER_ECI: u16 = 925;
const GENERAL_ECI: u16 = 926;
const CHARACTER_SET_ECI: u16 = 927;

const BASE: u32 = 900;
const TEXT_VALUES: u16 = 30;
const BYTE_GROUP: usize = 5;
const NUMERIC_GROUP: usize = 15;

const MIXED: &[u8; 25] = b"0123456789&\r\t,:#-.$/+%*=^";
const PUNCTUATION: &[u8; 29] = b";<>@[\\]_`~!\r\t,:\n-.$/\"|*()?{}'";

/// Splits before the first function codeword.
pub(super) fn split_at_function(codewords: &[u16]) -> (&[u16], &[u16]) {
    codewords.split_at(codewords.iter().position(|&codeword| codeword >= TEXT_LATCH).unwrap_or(codewords.len()))
}

/// The compaction that is in force until the first latch.
#[derive(Clone, Copy)]
pub(super) enum Mode {
    Text,
    /// Text compaction, starting with its digits and signs.
    MixedText,
    Bytes,
    Numeric,
}

/// A piece of decoded data.
pub(super) enum Item {
    Bytes(Vec<u8>),
    Eci(u32),
}

/// Codewords of data, and the function that stands before them.
struct Run<'a> {
    opening: Option<Function>,
    data: &'a [u16],
}

#[derive(Clone, Copy, PartialEq)]
enum Function {
    Eci(u32),
    ByteShift,
}

/// `None` at any function codeword but a latch, the byte shift or an ECI, and for one that is out of place.
pub(super) fn decode(mut codewords: &[u16], mode: Mode) -> Option<Vec<Item>> {
    let (mut latch, mut submode) = match mode {
        Mode::Text => (TEXT_LATCH, Submode::Upper),
        Mode::MixedText => (TEXT_LATCH, Submode::Mixed),
        Mode::Bytes => (BYTE_LATCH, Submode::Upper),
        Mode::Numeric => (NUMERIC_LATCH, Submode::Upper),
    };
    let mut items = Vec::new();
    loop {
        let is_latch = |codeword: &u16| matches!(*codeword, TEXT_LATCH | BYTE_LATCH | FULL_BYTE_LATCH | NUMERIC_LATCH);
        let (in_one_mode, later) = codewords.split_at(codewords.iter().position(is_latch).unwrap_or(codewords.len()));
        let runs = runs(in_one_mode)?;
        items.extend(match latch {
            TEXT_LATCH => text_items(&runs, submode)?,
            _ if runs.iter().any(|run| run.opening == Some(Function::ByteShift)) => return None,
            NUMERIC_LATCH => numeric_items(&runs)?,
            _ => byte_items(&runs, latch)?,
        });
        let [next_latch, rest @ ..] = later else { return Some(items) };
        (latch, submode, codewords) = (*next_latch, Submode::Upper, rest);
    }
}

fn runs(codewords: &[u16]) -> Option<Vec<Run<'_>>> {
    let (data, mut later) = split_at_function(codewords);
    let mut runs = vec![Run { opening: None, data }];
    while let [function, rest @ ..] = later {
        let data;
        (data, later) = split_at_function(rest);
        runs.push(match *function {
            BYTE_SHIFT => Run { opening: Some(Function::ByteShift), data },
            _ => eci_number(*function, data).map(|(eci, data)| Run { opening: Some(Function::Eci(eci)), data })?,
        });
    }
    Some(runs)
}

impl Run<'_> {
    fn eci(&self) -> Option<Item> {
        if let Some(Function::Eci(number)) = self.opening { Some(Item::Eci(number)) } else { None }
    }
}

/// ECIs may stand between the byte shift and its byte.
fn text_items(runs: &[Run], submode: Submode) -> Option<Vec<Item>> {
    let (mut items, mut text, mut is_byte_due) = (Vec::new(), Text { latch: submode, shift: None }, false);
    for run in runs {
        items.extend(run.eci());
        is_byte_due |= run.opening == Some(Function::ByteShift);
        // A shift just before a function only pads the last codeword of text.
        text.shift = None;
        let mut data = run.data;
        if let (true, [byte, rest @ ..]) = (is_byte_due, data) {
            items.push(Item::Bytes(vec![u8::try_from(*byte).ok()?]));
            (is_byte_due, data) = (false, rest);
        }
        let values = data.iter().flat_map(|pair| [pair / TEXT_VALUES, pair % TEXT_VALUES]);
        items.push(Item::Bytes(values.filter_map(|value| text.read(value)).collect()));
    }
    (!is_byte_due).then_some(items)
}

fn numeric_items(runs: &[Run]) -> Option<Vec<Item>> {
    let mut items = Vec::new();
    for run in runs {
        items.extend(run.eci());
        items.push(Item::Bytes(run.data.chunks(NUMERIC_GROUP).map(digits).collect::<Option<Vec<_>>>()?.concat()));
    }
    Some(items)
}

/// An ECI may stand between two groups, or among the single bytes at the end, and does not end the compaction.
fn byte_items(runs: &[Run], latch: u16) -> Option<Vec<Item>> {
    let mut grouped = grouped_codewords(latch, runs.iter().map(|run| run.data.len()).sum());
    let mut items = Vec::new();
    for run in runs {
        let (groups, singles) = run.data.split_at(grouped.min(run.data.len()));
        grouped -= groups.len();
        items.extend(run.eci());
        items.push(Item::Bytes(unpacked(groups, singles)?));
    }
    Some(items)
}

/// The number of an ECI, and the codewords after it.
fn eci_number(function: u16, run: &[u16]) -> Option<(u32, &[u16])> {
    match (function, run) {
        (CHARACTER_SET_ECI, [number, rest @ ..]) => Some((u32::from(*number), rest)),
        (GENERAL_ECI, [high, low, rest @ ..]) => Some((BASE * (u32::from(*high) + 1) + u32::from(*low), rest)),
        (USER_ECI, [number, rest @ ..]) => Some((BASE * (BASE + 1) + u32::from(*number), rest)),
        _ => None,
    }
}

/// Byte compaction without ECIs.
pub(super) fn bytes(latch: u16, run: &[u16]) -> Option<Vec<u8>> {
    let (groups, singles) = run.split_at(grouped_codewords(latch, run.len()));
    unpacked(groups, singles)
}

/// After latch 924 all codewords are in groups. After latch 901 the last one to five hold a byte each.
fn grouped_codewords(latch: u16, count: usize) -> usize {
    if latch == FULL_BYTE_LATCH { count } else { count.saturating_sub(1) / BYTE_GROUP * BYTE_GROUP }
}

/// Five codewords hold six bytes. `None` for a part of a group.
fn unpacked(grouped: &[u16], singles: &[u16]) -> Option<Vec<u8>> {
    let (groups, []) = grouped.as_chunks::<BYTE_GROUP>() else { return None };
    let mut bytes = Vec::new();
    for group in groups {
        let value = group.iter().fold(0, |value, &digit| value * u64::from(BASE) + u64::from(digit));
        let [0, 0, six @ ..] = value.to_be_bytes() else { return None };
        bytes.extend(six);
    }
    for &single in singles {
        bytes.push(u8::try_from(single).ok()?);
    }
    Some(bytes)
}

/// Numeric compaction: a group is one number in base 900, whose decimal digits are a 1 and then the data.
pub(super) fn digits(group: &[u16]) -> Option<Vec<u8>> {
    let mut lowest_first: Vec<u32> = Vec::new();
    for &codeword in group {
        let mut carry = u32::from(codeword);
        for digit in &mut lowest_first {
            carry += *digit * BASE;
            (*digit, carry) = (carry % 10, carry / 10);
        }
        while carry > 0 {
            lowest_first.push(carry % 10);
            carry /= 10;
        }
    }
    (lowest_first.pop()? == 1).then(|| lowest_first.iter().rev().map(|&digit| b'0' + digit as u8).collect())
}

#[derive(Clone, Copy)]
enum Submode {
    Upper,
    Lower,
    Mixed,
    Punctuation,
}

/// The state of text compaction.
struct Text {
    latch: Submode,
    shift: Option<Submode>,
}

impl Text {
    /// The character that a value of 0 to 29 stands for, unless it is a latch or a shift.
    fn read(&mut self, value: u16) -> Option<u8> {
        match (self.shift.take().unwrap_or(self.latch), usize::from(value)) {
            (Submode::Upper, letter @ ..26) => return Some(b'A' + letter as u8),
            (Submode::Lower, letter @ ..26) => return Some(b'a' + letter as u8),
            (Submode::Mixed, index @ ..25) => return Some(MIXED[index]),
            (Submode::Punctuation, index @ ..29) => return Some(PUNCTUATION[index]),
            (_, 26) => return Some(b' '),
            (Submode::Mixed, 25) => self.latch = Submode::Punctuation,
            (Submode::Lower, 27) => self.shift = Some(Submode::Upper),
            (_, 27) => self.latch = Submode::Lower,
            (Submode::Mixed, 28) | (Submode::Punctuation, _) => self.latch = Submode::Upper,
            (_, 28) => self.latch = Submode::Mixed,
            _ => self.shift = Some(Submode::Punctuation),
        }
        None
    }
}
