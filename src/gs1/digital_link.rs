//! GS1 Digital Link: identifiers and their values in the path and query of a web address.
//!
//! The form is `https://host/any/path/key/value/qualifier/value?ai=value&ai=value#fragment`, uncompressed.

use std::ops::Range;

use super::check::UNKNOWN;
use super::element::{latin_1, quoted};
use super::entry::{Entry, name};
use super::format::flaws;
use super::key::{self, PrimaryKey};
use super::table::identifier_named;
use crate::model::{Check, Finding, Rule};

pub(crate) const LINK: Rule = Rule::new("gs1-digital-link", Check::Gs1Data, "GS1 Digital Link, URI syntax");

/// Beside letters and digits (RFC 3986).
const PUNCTUATION: &[u8] = b"-._~:/?#[]@!$&'()*+,;=%";
const HOST_PUNCTUATION: &[u8] = b"-.:[]";
const SCHEMES: [&[u8]; 4] = [b"http", b"https", b"HTTP", b"HTTPS"];
/// The identifiers that GS1's syntax dictionary keeps out of the query.
const NEVER_IN_QUERY: [&str; 16] = [
    "03", "21", "22", "235", "254", "7040", "7041", "8011", "8014", "8019", "8020", "8040", "8041", "8042", "8043",
    "8200",
];
/// With so many digits, a wrong value after a key's identifier is a mistyped key. With fewer, as in `/2026/01/15`, the
/// address is an ordinary one.
const MIN_KEY_DIGITS: usize = 7;

/// A URI that holds a GS1 key, whether or not it keeps the rules.
#[derive(Clone, Debug)]
pub(crate) struct DigitalLink {
    pub(super) uri: String,
    pub(super) entries: Vec<Entry>,
    /// What is wrong with its form. The values are checked as element strings are.
    pub(super) failures: Vec<Finding>,
}

/// A stretch of the URI, one byte a character, which remembers its place.
#[derive(Clone, Copy)]
struct Text<'a> {
    bytes: &'a [u8],
    start: usize,
}

impl DigitalLink {
    /// `None` for any other text, ordinary web addresses included.
    pub(super) fn parse(uri: &str) -> Option<Self> {
        let bytes: Vec<u8> = uri.chars().map(|character| u8::try_from(character).unwrap_or(u8::MAX)).collect();
        let whole = Text { bytes: &bytes, start: 0 };
        let (scheme, rest) = whole.split_once(b':');
        let is_web_address = SCHEMES.iter().any(|known| known.eq_ignore_ascii_case(scheme.bytes));
        if !is_web_address || !rest.bytes.starts_with(b"//") {
            return None;
        }
        let (before_fragment, _) = rest.split_once(b'#');
        let (before_query, query) = before_fragment.split_once(b'?');
        let [_, _, host, path @ ..] = &before_query.split(b'/')[..] else { return None };
        let (key_place, key) = find_key(path)?;

        let mut link = Self { uri: uri.to_owned(), entries: Vec::new(), failures: Vec::new() };
        link.check_spelling(whole, scheme, *host);
        link.read_path(key, &path[key_place..]);
        link.read_query(key, query);
        Some(link)
    }

    fn fail(&mut self, message: impl std::fmt::Display, span: Range<usize>) {
        self.failures.push(LINK.fail(message).spanning(span));
    }

    fn check_spelling(&mut self, whole: Text, scheme: Text, host: Text) {
        if !SCHEMES.contains(&scheme.bytes) {
            self.fail("The link's scheme must be all in small letters or all in capitals.", scheme.span());
        }
        if host.bytes.is_empty() {
            self.fail("The link names no host.", scheme.start..host.start);
        }
        if let Some((place, character)) = self.first_stranger(whole, PUNCTUATION) {
            self.fail(format!("A link cannot hold {character}; it must be percent-encoded."), place..place + 1);
        } else if let Some((place, character)) = self.first_stranger(host, HOST_PUNCTUATION) {
            self.fail(format!("A link's host cannot hold {character}."), place..place + 1);
        }
    }

    /// The place of the first character that is no letter, digit or `punctuation`, and that character in quotes.
    fn first_stranger(&self, text: Text, punctuation: &[u8]) -> Option<(usize, String)> {
        let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || punctuation.contains(byte);
        let place = text.start + text.bytes.iter().position(|byte| !is_allowed(byte))?;
        Some((place, quoted(&self.uri.chars().skip(place).take(1).collect::<String>())))
    }

    /// `path` starts with the key.
    fn read_path(&mut self, key: &PrimaryKey, path: &[Text]) {
        for pair in path.chunks(2) {
            match *pair {
                [ai, value] if identifier_named(&ai.text()).is_some() => self.add(ai, value, b'+'),
                [Text { bytes: [], start }] => self.fail("The link's path must not end in '/'.", start - 1..start),
                _ => {
                    let span = pair[0].start..pair[pair.len() - 1].span().end;
                    self.fail("After its key, a link's path holds only pairs of identifier and value.", span);
                }
            }
        }
        let qualifiers: Vec<&str> = self.entries[1..].iter().map(|entry| entry.ai.as_str()).collect();
        if let Some(count) = (1..=qualifiers.len()).find(|&count| !key.takes_in_order(&qualifiers[..count])) {
            let culprit = &self.entries[count];
            let message = format!("{} cannot stand at this place in the path after {}.", culprit.name(), name(key.ai));
            self.fail(message, culprit.span.clone());
        }
    }

    fn read_query(&mut self, key: &PrimaryKey, query: Text) {
        let in_path: Vec<String> = self.entries[1..].iter().map(|entry| entry.ai.clone()).collect();
        let qualifiers: Vec<&str> = in_path.iter().map(String::as_str).collect();
        for parameter in query.split(b'&') {
            let (digits, value) = parameter.split_once(b'=');
            // Names that are not numbers, and parameters without a value, belong to the web site.
            if !parameter.bytes.contains(&b'=')
                || digits.bytes.is_empty()
                || !digits.bytes.iter().all(u8::is_ascii_digit)
            {
                continue;
            }
            let ai = digits.text();
            if identifier_named(&ai).is_none() {
                let message = format!("({ai}) is not an application identifier that GS1 has assigned.");
                self.failures.push(UNKNOWN.fail(message).measured(&ai).spanning(parameter.span()));
                continue;
            }
            if self.entries.iter().any(|entry| entry.ai == ai) {
                self.fail(format!("{} stands twice in the link.", name(&ai)), parameter.span());
            } else if key.has_room_for(&ai, &qualifiers) {
                self.fail(format!("{} belongs in the link's path, not in its query.", name(&ai)), parameter.span());
            } else if NEVER_IN_QUERY.contains(&ai.as_str()) {
                self.fail(format!("{} may not stand in a link's query.", name(&ai)), parameter.span());
            }
            self.add(digits, value, b' ');
        }
    }

    /// `plus` is what a `+` in the value stands for.
    fn add(&mut self, digits: Text, value: Text, plus: u8) {
        let ai = digits.text();
        self.entries.push(Entry {
            identifier: identifier_named(&ai),
            ai,
            value: percent_decoded(value.bytes, plus),
            component: None,
            span: digits.start..value.span().end,
            value_start: value.start,
        });
    }
}

/// The last key in the path, looking back pair by pair. A key that is out of step with the pairs is taken too, so that
/// a stray `/` fails the link instead of hiding it.
fn find_key(path: &[Text]) -> Option<(usize, &'static PrimaryKey)> {
    let places = (0..path.len().saturating_sub(1)).rev();
    let in_step = places.clone().step_by(2);
    let out_of_step = places.skip(1).step_by(2);
    in_step.chain(out_of_step).find_map(|place| {
        let key = key::primary(&path[place].text())?;
        is_meant_as_key(key, path[place + 1].bytes).then_some((place, key))
    })
}

/// Whether text that is no Digital Link still names a key as one does, such as with its scheme left out.
pub(super) fn names_a_key(text: &str) -> bool {
    let parts: Vec<&str> = text.split(['/', '\\', '?', '&', '=']).collect();
    parts.array_windows().any(|[ai, value]| {
        // Early releases of the standard let a name stand for the identifier.
        let is_named_gtin = *ai == "gtin" && text.contains("/gtin/");
        key::primary(if is_named_gtin { "01" } else { ai }).is_some_and(|key| is_meant_as_key(key, value.as_bytes()))
    })
}

fn is_meant_as_key(key: &PrimaryKey, written: &[u8]) -> bool {
    let value = percent_decoded(written, b'+');
    let digits = value.iter().filter(|byte| byte.is_ascii_digit()).count();
    digits >= MIN_KEY_DIGITS || identifier_named(key.ai).is_some_and(|format| flaws(format, &value).is_empty())
}

/// A `%` without two hexadecimal digits after it stays as it is.
fn percent_decoded(mut written: &[u8], plus: u8) -> Vec<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|value| value as u8);
    let mut decoded = Vec::new();
    while let [first, rest @ ..] = written {
        if let [b'%', high, low, after @ ..] = written
            && let Some((high, low)) = digit(*high).zip(digit(*low))
        {
            decoded.push(16 * high + low);
            written = after;
        } else {
            decoded.push(if *first == b'+' { plus } else { *first });
            written = rest;
        }
    }
    decoded
}

impl Text<'_> {
    fn span(self) -> Range<usize> {
        self.start..self.start + self.bytes.len()
    }

    fn text(self) -> String {
        latin_1(self.bytes)
    }

    /// What stands before the first `separator`, and what after it. Without one, the second part is empty.
    fn split_once(self, separator: u8) -> (Self, Self) {
        let end = self.bytes.iter().position(|&byte| byte == separator).unwrap_or(self.bytes.len());
        let after = self.bytes.len().min(end + 1);
        (Self { bytes: &self.bytes[..end], ..self }, Self { bytes: &self.bytes[after..], start: self.start + after })
    }

    fn split(self, separator: u8) -> Vec<Self> {
        let mut parts = Vec::new();
        let mut start = self.start;
        for bytes in self.bytes.split(|&byte| byte == separator) {
            parts.push(Self { bytes, start });
            start += bytes.len() + 1;
        }
        parts
    }
}
