//! A chain of hashes, in which each link covers one row and the link before it; and what an audit finds in one.

use std::fmt::{self, Display};
use std::str::FromStr;

use crate::error::ParseError;
use crate::files::sha256;

/// The hexadecimal digits of a SHA-256.
const HASH_DIGITS: usize = 64;
/// Fewer digits of a hash could be met by trying.
const MIN_TYPED_DIGITS: usize = 20;

/// Written as `NUMBER-HASH`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Link {
    /// From 1. It tells a row that was removed from one that was changed.
    pub number: u64,
    pub hash: String,
}

impl Link {
    /// What the first link follows. It stands for all that was there before the chain.
    pub fn start(earlier: &[u8]) -> Self {
        Self { number: 0, hash: sha256(earlier) }
    }

    pub fn next(&self, row: &[u8]) -> Self {
        Self { number: self.number.saturating_add(1), hash: sha256(&[format!("{self}\n").as_bytes(), row].concat()) }
    }

    pub fn parse(text: &[u8]) -> Option<Self> {
        let (number, hash) = str::from_utf8(text).ok()?.split_once('-')?;
        let link = Self { number: number.parse().ok()?, hash: hash.to_owned() };
        (hash.len() == HASH_DIGITS && is_hexadecimal(hash) && link.to_string().as_bytes() == text).then_some(link)
    }
}

impl Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.number, self.hash)
    }
}

fn is_hexadecimal(text: &str) -> bool {
    text.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// A hash as it was copied from a certificate: whole or only its start, with or without its number.
#[derive(Clone, Debug)]
pub(crate) struct CertifiedHash(String);

impl FromStr for CertifiedHash {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let digits: String = text.rsplit('-').next().unwrap_or(text).split_whitespace().collect();
        if (MIN_TYPED_DIGITS..=HASH_DIGITS).contains(&digits.len()) && is_hexadecimal(&digits) {
            return Ok(Self(digits.to_lowercase()));
        }
        let advice = format!("copy it from the certificate, up to its {MIN_TYPED_DIGITS}th digit or further");
        Err(ParseError::new(format!("'{text}' is not a hash"), advice))
    }
}

/// What was found from the chain's start up to the first alteration.
#[derive(Debug, Default)]
pub(crate) struct Audit {
    /// The rows before the chain's start.
    pub unchained: u64,
    /// The last link that holds.
    pub last: Option<Link>,
    /// The number of the link that has the certified hash.
    pub certified: Option<u64>,
    pub alteration: Option<Alteration>,
    /// The last row is unfinished, as after a power cut.
    pub is_cut_off: bool,
    /// Links that are nowhere in a log, also beyond the first alteration. Their rows may have been failures.
    pub lost_links: u64,
}

impl Audit {
    pub fn accept(&mut self, link: Link, certified: Option<&CertifiedHash>) {
        if certified.is_some_and(|CertifiedHash(start)| link.hash.starts_with(start)) {
            self.certified = Some(link.number);
        }
        self.last = Some(link);
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Alteration {
    pub kind: AlterationKind,
    /// Such as `line 7` or `result 12`.
    pub place: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AlterationKind {
    Changed,
    /// The first link covers the header and the unchained rows too.
    ChangedOrAbove,
    Removed,
    /// The row that is gone has left no name.
    RemovedBefore,
    PutIn,
}

impl AlterationKind {
    pub fn at(self, place: impl Display) -> Alteration {
        Alteration { kind: self, place: place.to_string() }
    }
}

impl Display for Alteration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = &self.place;
        match self.kind {
            AlterationKind::Changed => write!(f, "{place} was changed"),
            AlterationKind::ChangedOrAbove => write!(f, "{place} was changed, or a line above it"),
            AlterationKind::Removed => write!(f, "{place} was removed"),
            AlterationKind::RemovedBefore => write!(f, "a row was removed before {place}"),
            AlterationKind::PutIn => write!(f, "{place} was put in"),
        }
    }
}
