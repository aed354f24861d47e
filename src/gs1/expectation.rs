//! The data that a job should print, compared with what a label holds.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use super::bracketed_text::opening;
use super::content::{Content, GTIN_DIGITS};
use super::data_2d::Data2d;
use super::element::{latin_1, quoted};
use super::entry::{Entry, name};
use super::one_label::{NumberedField, SymbolFields, numbered_fields};
use super::symbol_data::SymbolData;
use super::table::identifier_named;
use crate::error::ParseError;
use crate::model::{Check, Finding, Outcome, Rule};

const SOURCE: &str = "the job's expected data";
const EXPECTED: Rule = Rule::new("expected-data", Check::ExpectedData, SOURCE);
const MISSING: Rule = Rule::new("expected-field-missing", Check::ExpectedData, SOURCE);
const DIFFERENT: Rule = Rule::new("expected-field-differs", Check::ExpectedData, SOURCE);
const EXTRA: Rule = Rule::new("unexpected-field", Check::ExpectedData, SOURCE);

/// The data that a symbol should hold.
///
/// It parses from element strings in any order, such as `(01)09501101530003(17)271231(21)`, where an identifier with no
/// value only has to be present. Anything else is the whole text of a linear or 2D symbol.
/// `\(` is a bracket in the data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expectation {
    written: String,
    wanted: Wanted,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Wanted {
    Fields(Vec<WantedField>),
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct WantedField {
    ai: String,
    /// Empty for any value.
    value: String,
}

impl Expectation {
    /// Compares with the data of a symbol with bars. `None` is a symbol that did not decode.
    pub(crate) fn check(&self, symbol: Option<&SymbolData>) -> Vec<Finding> {
        let Some(symbol) = symbol else { return self.nothing_decodes() };
        let differences = match &self.wanted {
            Wanted::Text(wanted) => compare_linear_text(wanted, symbol.linear).into_iter().collect(),
            Wanted::Fields(wanted) => compare_entries(wanted, &symbol.entries()),
        };
        or_pass(differences, self.met_by(symbol.data()))
    }

    /// The same for a 2D symbol.
    pub(crate) fn check_2d(&self, symbol: Option<&Data2d>) -> Vec<Finding> {
        let Some(symbol) = symbol else { return self.nothing_decodes() };
        let found = symbol.data();
        let differences = match &self.wanted {
            Wanted::Text(wanted) if *wanted == found => Vec::new(),
            Wanted::Text(wanted) => vec![other_text(&found, wanted).spanning(difference(&found, wanted))],
            Wanted::Fields(wanted) => compare_entries(wanted, &symbol.entries()),
        };
        or_pass(differences, self.met_by(found))
    }

    /// Compares with all the symbols of one label. A field may stand in any of them, and must be right in each.
    pub(crate) fn check_together(&self, symbols: &[SymbolFields]) -> Vec<Finding> {
        let differences = match &self.wanted {
            Wanted::Text(wanted) => missing_text(wanted, symbols).into_iter().collect(),
            Wanted::Fields(wanted) => compare_label(wanted, &numbered_fields(symbols)),
        };
        or_pass(differences, EXPECTED.pass("The label holds the expected data.").limit(self))
    }

    /// Each expected identifier with its value, which is empty for any. `None` if text is expected.
    pub(crate) fn fields(&self) -> Option<Vec<(&str, &str)>> {
        let Wanted::Fields(wanted) = &self.wanted else { return None };
        Some(wanted.iter().map(|field| (field.ai.as_str(), field.value.as_str())).collect())
    }

    /// The value of (10), if it gives one.
    pub(crate) fn lot(&self) -> Option<&str> {
        self.fields()?.into_iter().find(|(ai, value)| *ai == "10" && !value.is_empty()).map(|(_, lot)| lot)
    }

    /// Why no valid label can hold it.
    pub(crate) fn impossibility(&self) -> Option<String> {
        let with_value = self.fields()?.into_iter().filter(|(_, value)| !value.is_empty());
        let mut findings =
            with_value.flat_map(|(ai, value)| Data2d::ElementStrings(format!("{ai}{value}").into()).check());
        findings.find(|finding| finding.outcome == Outcome::Fail).map(|finding| finding.message)
    }

    /// `None` if element strings are expected.
    pub(crate) fn text(&self) -> Option<&str> {
        if let Wanted::Text(text) = &self.wanted { Some(text) } else { None }
    }

    fn nothing_decodes(&self) -> Vec<Finding> {
        vec![EXPECTED.fail("Nothing decodes, so the expected data is not there.").limit(self)]
    }

    fn met_by(&self, data: String) -> Finding {
        EXPECTED.pass("The symbol holds the expected data.").measured(data).limit(self)
    }
}

/// Puts `pass` before differences that are only notes.
fn or_pass(mut differences: Vec<Finding>, pass: Finding) -> Vec<Finding> {
    if differences.iter().all(|finding| finding.outcome == Outcome::Note) {
        differences.insert(0, pass);
    }
    differences
}

/// The digits of an add-on may follow those of its symbol, after a space or not.
fn is_same_text(wanted: &str, found: &str, add_on: Option<&str>) -> bool {
    wanted.strip_prefix(found).is_some_and(|rest| rest.is_empty() || Some(rest.trim_start()) == add_on)
}

fn other_text(found: &str, wanted: &str) -> Finding {
    let message = format!("The symbol holds {}, but {} is expected.", quoted(found), quoted(wanted));
    EXPECTED.fail(message).measured(found).limit(wanted)
}

fn compare_linear_text(wanted: &str, linear: &Content) -> Option<Finding> {
    let found = linear.display();
    let add_on = if let Content::EanUpc { add_on, .. } = linear { add_on.as_deref() } else { None };
    if is_same_text(wanted, &found, add_on) {
        return None;
    }
    let finding = other_text(&found, wanted);
    Some(if matches!(linear, Content::Text(_)) { finding.spanning(difference(&found, wanted)) } else { finding })
}

fn missing_text(wanted: &str, symbols: &[SymbolFields]) -> Option<Finding> {
    let holds_it = |symbol: &SymbolFields| symbol.text.is_some_and(|text| is_same_text(wanted, text, symbol.add_on));
    let message = format!("{} is expected, but no symbol on the label holds it.", quoted(wanted));
    (!symbols.iter().any(holds_it)).then(|| EXPECTED.fail(message).limit(wanted))
}

/// The failures, then a note for each field that was not asked for.
fn compare_entries(wanted: &[WantedField], entries: &[Entry]) -> Vec<Finding> {
    let mut findings = Vec::new();
    for field in wanted {
        if entries.iter().all(|entry| entry.ai != field.ai) {
            findings.push(field.missing());
        }
        for entry in entries.iter().filter(|entry| entry.ai == field.ai) {
            let found = latin_1(&entry.value);
            let span = entry.span_of(difference(&found, &field.value));
            findings.extend(field.differs(&entry.name(), &found).map(|finding| entry.point_at(finding).spanning(span)));
        }
    }
    let is_extra = |entry: &&Entry| entry.identifier.is_some() && wanted.iter().all(|field| field.ai != entry.ai);
    findings.extend(entries.iter().filter(is_extra).map(|entry| entry.point_at(note_extra(&entry.ai))));
    findings
}

/// As [`compare_entries`], over several symbols.
fn compare_label(wanted: &[WantedField], present: &[NumberedField]) -> Vec<Finding> {
    let mut findings = Vec::new();
    for field in wanted {
        if present.iter().all(|found| found.ai != field.ai) {
            findings.push(field.missing());
        }
        for found in present.iter().filter(|found| found.ai == field.ai) {
            findings.extend(field.differs(&found.name(), found.value).map(|finding| found.point_at(finding)));
        }
    }
    let is_extra = |found: &&NumberedField| wanted.iter().all(|field| field.ai != found.ai);
    findings.extend(present.iter().filter(is_extra).map(|found| found.point_at(note_extra(found.ai))));
    findings
}

fn note_extra(ai: &str) -> Finding {
    EXTRA.note(format!("{} is on the label, but not in the expected data.", name(ai)))
}

impl WantedField {
    fn new(ai: &str, value: &str) -> Result<Self, ParseError> {
        if identifier_named(ai).is_none() {
            let advice = format!("if the bracket is data, write \\({ai})");
            return Err(ParseError::new(format!("({ai}) is not a GS1 application identifier"), advice));
        }
        // No field can hold a space, so those around a value are only there for the eye.
        let value = unescaped(value.trim());
        let short_gtin = matches!((ai, value.len()), ("01" | "02" | "03", 8 | 12 | 13));
        Ok(Self { ai: ai.to_owned(), value: if short_gtin { format!("{value:0>GTIN_DIGITS$}") } else { value } })
    }

    fn missing(&self) -> Finding {
        let message = format!("{} is expected, but is not on the label.", name(&self.ai));
        MISSING.fail(message).limit(format!("({}){}", self.ai, self.value))
    }

    fn differs(&self, subject: &str, found: &str) -> Option<Finding> {
        if self.value.is_empty() || self.value == found {
            return None;
        }
        let message = format!("{subject} is {}, but {} is expected.", quoted(found), quoted(&self.value));
        Some(DIFFERENT.fail(message).measured(found).limit(&self.value))
    }
}

/// The characters of `found` between the start and the end that it shares with `wanted`; all of it if there are none.
fn difference(found: &str, wanted: &str) -> Range<usize> {
    let length = found.chars().count();
    let is_same = |(a, b): &(char, char)| a == b;
    let shared_start = found.chars().zip(wanted.chars()).take_while(is_same).count();
    let shared_end = found.chars().rev().zip(wanted.chars().rev()).take_while(is_same).count();
    let (start, end) = (shared_start, length - shared_end);
    if start < end { start..end } else { 0..length }
}

fn unescaped(text: &str) -> String {
    text.replace("\\(", "(")
}

const SPELLING: &str = "write it like (01)09501101530003(10)A1";

fn parse_fields(mut text: &str) -> Result<Vec<WantedField>, ParseError> {
    let mut fields: Vec<WantedField> = Vec::new();
    while !text.is_empty() {
        let (ai, rest) = opening(text).ok_or_else(|| {
            ParseError::new(format!("{} does not start with an identifier in brackets", quoted(text)), SPELLING)
        })?;
        let mut brackets = rest.match_indices('(').map(|(at, _)| at);
        let end = brackets.find(|&at| opening(&rest[at..]).is_some() && !rest[..at].ends_with('\\'));
        let (value, later) = rest.split_at(end.unwrap_or(rest.len()));
        if fields.iter().any(|field| field.ai == ai) {
            return Err(ParseError::new(
                format!("({ai}) stands twice in the expected data"),
                "give each identifier once",
            ));
        }
        fields.push(WantedField::new(ai, value)?);
        text = later;
    }
    Ok(fields)
}

impl FromStr for Expectation {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let wanted = match text.trim() {
            "" => return Err(ParseError::new("the expected data is empty", SPELLING)),
            bracketed if bracketed.starts_with('(') => Wanted::Fields(parse_fields(bracketed)?),
            _ => Wanted::Text(unescaped(text)),
        };
        Ok(Self { written: text.to_owned(), wanted })
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.written)
    }
}
