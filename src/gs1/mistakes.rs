//! The common mistakes of label software, named in the words of those who set it up.

use super::check::is_flawless;
use super::content::{GTIN_DIGITS, check_digit};
use super::digital_link::names_a_key;
use super::element::{FNC1, elements, latin_1, quoted};
use super::identifier::Meaning;
use super::key;
use crate::model::{Check, Finding, Rule};

const CLAUSE: &str = "GS1 General Specifications 7.8";
pub(crate) const FNC1_AS_TEXT: Rule = Rule::new("fnc1-as-text", Check::Gs1Data, CLAUSE);
pub(crate) const BRACKETS: Rule = Rule::new("gs1-brackets", Check::Gs1Data, CLAUSE);
pub(crate) const GTIN_LENGTH: Rule = Rule::new("gs1-gtin-length", Check::Gs1Data, "GS1 General Specifications 3.3");
const MISBUILT_LINK: Rule = Rule::new("misbuilt-digital-link", Check::Gs1Data, "GS1 Digital Link, URI syntax");

const ZPL: &str = "ZPL's escape for FNC1";
const PREFIX: &str = "the prefix that a reader sends for FNC1";
const PLACEHOLDER: &str = "the label software's spelling of FNC1";
const FONT: &str = "the character that a font or a codeword has for FNC1";

/// What is typed for FNC1, with what it is. ZPL may choose a code set first.
const SPELLINGS: [(&[u8], &str); 19] = [
    (b">;>8", ZPL),
    (b">:>8", ZPL),
    (b">8", ZPL),
    (b"_1", ZPL),
    (b"~1", ZPL),
    (b"]C1", PREFIX),
    (b"]d2", PREFIX),
    (b"]Q3", PREFIX),
    (b"]e0", PREFIX),
    (b"<FNC1>", PLACEHOLDER),
    (b"[FNC1]", PLACEHOLDER),
    (b"{FNC1}", PLACEHOLDER),
    (b"^FNC1", PLACEHOLDER),
    (b"\\F", PLACEHOLDER),
    (b"<GS>", PLACEHOLDER),
    (b"\xe8", FONT),
    (b"\xf1", FONT),
    (b"\xca", FONT),
    (b"\xcf", FONT),
];

/// Text is not clearly something else if it starts with a key of so many digits, after at most so many other characters.
const MIN_KEY_DIGITS: usize = 12;
const MAX_LEAD_IN: usize = 8;

/// Whether plain text would be good element strings after an FNC1, with or without its brackets encoded by mistake.
pub(crate) fn looks_like_element_strings(text: &[u8]) -> bool {
    let data = if text.starts_with(b"(") { without_brackets(text) } else { text.to_vec() };
    // Much ordinary text is a valid lot number, so it takes a check digit or a second element string to convince.
    let mut parts = elements(&data).filter_map(|element| element.identifier).flat_map(|identifier| identifier.parts);
    let is_convincing = elements(&data).count() > 1 || parts.any(|part| part.meaning == Meaning::Key);
    is_convincing && is_flawless(&data)
}

/// Whether text may have been meant as GS1 data, however badly it is built.
pub(crate) fn may_be_meant_as_gs1(text: &str) -> bool {
    let bytes = bytes_of(text);
    let mut tails = (0..bytes.len().min(MAX_LEAD_IN)).map(|lead_in| &bytes[lead_in..]);
    let starts_with_a_key = |tail: &[u8]| {
        let data = without_brackets(tail);
        let digits = data.iter().take_while(|byte| byte.is_ascii_digit()).count();
        elements(&data)
            .next()
            .is_some_and(|first| key::identifies(first.ai) && digits >= first.ai.len() + MIN_KEY_DIGITS)
    };
    let after_separator = bytes.strip_prefix(&[FNC1]).unwrap_or(&bytes);
    looks_like_element_strings(after_separator) || tails.any(starts_with_a_key) || in_plain_text(text).is_some()
}

/// The mistake that has made GS1 data into plain text, other than a missing FNC1.
pub(crate) fn in_plain_text(text: &str) -> Option<Finding> {
    let bytes = bytes_of(text);
    let leading = SPELLINGS.iter().find(|(spelling, _)| {
        bytes.strip_prefix(*spelling).is_some_and(|rest| looks_like_element_strings(&with_separators(rest)))
    });
    if let Some((spelling, what)) = leading {
        return Some(FNC1_AS_TEXT.fail(encoded_as_text(spelling, what)).spanning(0..spelling.len()));
    }
    let message = "The text names a GS1 key as a Digital Link does, but it is none: a link starts with https://, and \
                   has its key in its path.";
    names_a_key(text).then(|| MISBUILT_LINK.note(message))
}

/// The mistake in data that starts with FNC1. It is a note where the data keeps the rules all the same.
pub(super) fn in_element_strings(data: &[u8]) -> Option<Finding> {
    let (rule, message) = match (escaped_separator(data), bracketed_identifier(data)) {
        (Some(message), _) => (FNC1_AS_TEXT, message),
        (_, Some(ai)) => (BRACKETS, format!("The brackets of ({ai}) are encoded as data.")),
        _ if is_flawless(data) => return None,
        _ => (GTIN_LENGTH, miscounted_gtin(data)?),
    };
    Some(if is_flawless(data) { rule.note(message) } else { rule.fail(message) })
}

fn encoded_as_text(spelling: &[u8], what: &str) -> String {
    format!("{}, {what}, is encoded as text.", quoted(&latin_1(spelling)))
}

/// A spelling of FNC1 that good element strings follow.
fn escaped_separator(data: &[u8]) -> Option<String> {
    let is_followed_by_data = |spelling: &[u8]| {
        memchr::memmem::find_iter(data, spelling).any(|at| is_flawless(&with_separators(&data[at + spelling.len()..])))
    };
    let (spelling, what) = SPELLINGS.iter().find(|(spelling, _)| is_followed_by_data(spelling))?;
    Some(encoded_as_text(spelling, what))
}

/// The first identifier that stands in brackets.
fn bracketed_identifier(data: &[u8]) -> Option<String> {
    let text = latin_1(data);
    let mut bracketed = text.split('(').skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
    bracketed.find(|inside| super::table::identifier_named(inside).is_some()).map(str::to_owned)
}

/// A GTIN has a fixed length, so one of another length throws all later fields out of step.
fn miscounted_gtin(data: &[u8]) -> Option<String> {
    const LIKELY_LENGTHS: [usize; 5] = [13, 15, 12, 16, 8];
    let after_identifier = data.strip_prefix(b"01").or_else(|| data.strip_prefix(b"02"))?;
    let ends_in_its_check_digit =
        |digits: &[u8]| digits.split_last().is_some_and(|(last, rest)| check_digit(rest) == *last);
    let leaves_good_fields = |length: usize| {
        let Some((digits, rest)) = after_identifier.split_at_checked(length) else { return false };
        digits.iter().all(u8::is_ascii_digit) && is_flawless(rest.strip_prefix(&[FNC1]).unwrap_or(rest))
    };
    if leaves_good_fields(GTIN_DIGITS) {
        return None;
    }
    let fitting: Vec<usize> = LIKELY_LENGTHS.into_iter().filter(|&length| leaves_good_fields(length)).collect();
    let checked = fitting.iter().find(|&&length| ends_in_its_check_digit(&after_identifier[..length]));
    let length = *checked.or(fitting.first().filter(|length| length.abs_diff(GTIN_DIGITS) == 1))?;
    let amiss = if length > GTIN_DIGITS { "too many" } else { "too few" };
    let gtin = latin_1(&after_identifier[..length]);
    Some(format!("The GTIN seems to be {gtin}, whose {length} digits are {amiss}; the later fields are out of step."))
}

fn with_separators(data: &[u8]) -> Vec<u8> {
    let replace = |text: String, (spelling, _): &(&[u8], &str)| text.replace(&latin_1(spelling), "\x1d");
    bytes_of(&SPELLINGS.iter().fold(latin_1(data), replace))
}

fn without_brackets(text: &[u8]) -> Vec<u8> {
    text.iter().copied().filter(|byte| !b"()[] ".contains(byte)).collect()
}

/// One byte a character. What ISO/IEC 8859-1 lacks becomes a byte that no GS1 data holds.
fn bytes_of(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap_or(u8::MAX)).collect()
}
