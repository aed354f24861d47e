//! An identifier and its value, with the place where a symbol holds them.

use std::ops::Range;

use super::element::{elements, latin_1};
use super::identifier::{Characters, Identifier, Meaning, Part};
use super::table::identifier_named;
use crate::model::{Component, Field, Finding};

/// An element string, or a pair in a Digital Link URI.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// `None` for data that starts with no known identifier. Then `ai` is empty.
    pub identifier: Option<&'static Identifier>,
    pub ai: String,
    pub value: Vec<u8>,
    /// `None` in a 2D symbol, which has no components.
    pub component: Option<Component>,
    /// Its characters in the symbol's `data`.
    pub span: Range<usize>,
    /// Where its value starts in the symbol's `data`. The value runs to the end of `span`.
    pub value_start: usize,
}

impl Entry {
    /// Such as `(17) USE BY or EXPIRY`.
    pub fn name(&self) -> String {
        name(&self.ai)
    }

    /// Where these characters of the value lie in the symbol's `data`. In a percent-encoded value, all of it.
    pub fn span_of(&self, characters: Range<usize>) -> Range<usize> {
        let written = self.value_start..self.span.end;
        if written.len() != self.value.len() {
            return written;
        }
        written.start + characters.start..written.start + characters.end
    }

    /// Gives a finding this entry's place.
    pub fn point_at(&self, finding: Finding) -> Finding {
        let place = self.component.map(|component| component.to_string());
        Finding { place, ..finding }.spanning(self.span.clone())
    }
}

/// An identifier in brackets, with its title.
pub(crate) fn name(ai: &str) -> String {
    match identifier_named(ai) {
        Some(identifier) => format!("({ai}) {}", identifier.title),
        None => format!("({ai})"),
    }
}

pub(crate) fn is_identifier(ai: &str) -> bool {
    identifier_named(ai).is_some()
}

/// Whether its value is always so many digits.
pub(crate) fn is_fixed_number(ai: &str) -> bool {
    let is_fixed = |part: &Part| {
        matches!(part.characters, Characters::Digits) && part.min_length == part.max_length && !part.optional
    };
    identifier_named(ai).is_some_and(|identifier| identifier.parts.iter().all(is_fixed))
}

/// Whether its value is one date, as YYMMDD.
pub(crate) fn is_date(ai: &str) -> bool {
    let parts = identifier_named(ai).map(|identifier| identifier.parts);
    matches!(parts, Some([Part { meaning: Meaning::Date | Meaning::DateOrMonth, max_length: 6, .. }]))
}

/// The element strings of `data`, whose bracketed form starts at character `start` of the symbol's `data`.
pub(super) fn entries(data: &[u8], component: Option<Component>, mut start: usize) -> Vec<Entry> {
    let mut entries = Vec::new();
    for element in elements(data) {
        let value_start = start + element.opening().concat().len();
        let end = value_start + element.value.len();
        entries.push(Entry {
            identifier: element.identifier,
            ai: element.ai.into(),
            value: element.value.into(),
            component,
            span: start..end,
            value_start,
        });
        start = end;
    }
    entries
}

/// The entries as the report lists them. Data without a known identifier has neither `ai` nor `title`.
pub(super) fn fields(entries: &[Entry]) -> Vec<Field> {
    let field = |entry: &Entry| Field {
        ai: entry.ai.clone(),
        title: entry.identifier.map(|identifier| identifier.title.to_owned()),
        value: latin_1(&entry.value),
        component: entry.component.unwrap_or(Component::Symbol2d),
    };
    entries.iter().filter(|entry| !entry.ai.is_empty() || !entry.value.is_empty()).map(field).collect()
}
