//! The data of a 2D symbol that stands by itself.

use super::check::{self, SYNTAX};
use super::digital_link::DigitalLink;
use super::element::bracketed;
use super::entry::{Entry, entries, fields};
use super::mistakes;
use crate::model::{Field, Finding};

/// What a Data Matrix, QR Code or PDF417 symbol holds.
#[derive(Clone, Debug)]
pub(crate) enum Data2d {
    /// What follows an FNC1 in first place.
    ElementStrings(Vec<u8>),
    DigitalLink(DigitalLink),
    Text(String),
}

impl Data2d {
    /// For a symbol that does not start with FNC1.
    pub fn from_text(text: String) -> Self {
        DigitalLink::parse(&text).map_or(Self::Text(text), Self::DigitalLink)
    }

    /// Bracketed element strings, or else the text as it is.
    pub fn data(&self) -> String {
        match self {
            Self::ElementStrings(data) => bracketed(data),
            Self::DigitalLink(link) => link.uri.clone(),
            Self::Text(text) => text.clone(),
        }
    }

    pub fn fields(&self) -> Vec<Field> {
        fields(&self.entries())
    }

    /// GS1's rules: the failures or else one pass, then the notes. Plain text gets no finding at all.
    pub fn check(&self) -> Vec<Finding> {
        let failures = match self {
            Self::ElementStrings(data) if data.is_empty() => vec![SYNTAX.fail("The symbol holds an FNC1 and no data.")],
            Self::DigitalLink(link) => link.failures.clone(),
            _ => Vec::new(),
        };
        let mut findings = check::all(&self.entries(), failures);
        if let Self::ElementStrings(data) = self {
            findings.extend(mistakes::in_element_strings(data));
        }
        findings
    }

    pub(super) fn entries(&self) -> Vec<Entry> {
        match self {
            Self::ElementStrings(data) => entries(data, None, 0),
            Self::DigitalLink(link) => link.entries.clone(),
            Self::Text(_) => Vec::new(),
        }
    }
}
