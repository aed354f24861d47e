//! What a label's fields must look like, beyond GS1's rules: the `[specification]` of a layout.

use std::collections::BTreeMap;

use regex_lite::Regex;
use serde::{Deserialize, Serialize};

use super::serial_range::SerialRange;
use crate::gs1;
use crate::model::{Check, Field, Finding, Rule, SymbolView};

const OUT_OF_SPECIFICATION: Rule = Rule::new("out-of-specification", Check::Layout, "the job's layout");
/// The dates of production and of packaging, and those by which an item is to be used or sold.
const MADE: [&str; 2] = ["11", "13"];
const DUE: [&str; 3] = ["15", "16", "17"];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Specification {
    pub no_further_fields: bool,
    no_expiry_before_production: bool,
    pub serial_numbers: Option<SerialRange>,
    /// By application identifier.
    field: BTreeMap<String, FieldRule>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct FieldRule {
    length: Option<Length>,
    pattern: Option<Pattern>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "`length` needs a number, or the least and the most, such as [4, 8]")]
enum Length {
    Exactly(usize),
    Between([usize; 2]),
}

/// A regular expression that the whole value must match.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct Pattern {
    written: String,
    whole: Regex,
}

impl TryFrom<String> for Pattern {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        // By itself first, so that a stray bracket cannot undo the anchors.
        let whole = Regex::new(&written).and_then(|_| Regex::new(&format!("^(?:{written})$")));
        Ok(Self { whole: whole.map_err(|error| format!("`pattern` is no regular expression ({error})"))?, written })
    }
}

impl From<Pattern> for String {
    fn from(pattern: Pattern) -> Self {
        pattern.written
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.written == other.written
    }
}

impl Specification {
    /// The identifiers that it has a rule for. A rule for one that no symbol holds would test nothing.
    pub fn identifiers(&self) -> impl Iterator<Item = &str> {
        self.field.keys().map(String::as_str).chain(self.serial_numbers.as_ref().map(|_| "21"))
    }

    pub fn check(&self, symbols: &[SymbolView]) -> Vec<Finding> {
        let mut findings = Vec::new();
        for symbol in symbols {
            for field in symbol.fields {
                let limits = [self.misfit(field), self.early_expiry(field, symbol, symbols)];
                findings.extend(limits.into_iter().flatten().map(|limit| {
                    let (number, name, value) = (symbol.number, gs1::name(&field.ai), &field.value);
                    let message = format!("Symbol {number} holds {name} '{value}', but the layout asks for {limit}.");
                    OUT_OF_SPECIFICATION.fail(message).measured(value).limit(limit).about([number])
                }));
            }
        }
        findings
    }

    /// The rule that the value breaks, in words.
    fn misfit(&self, Field { ai, value, .. }: &Field) -> Option<String> {
        if let Some(range) = self.serial_numbers.as_ref().filter(|range| ai == "21" && !range.contains(value)) {
            return Some(range.to_string());
        }
        let (rule, length) = (self.field.get(ai)?, value.chars().count());
        match rule.length {
            Some(Length::Exactly(wanted)) if length != wanted => Some(format!("{wanted} characters")),
            Some(Length::Between([least, most])) if !(least..=most).contains(&length) => {
                Some(format!("{least} to {most} characters"))
            }
            _ => rule
                .pattern
                .as_ref()
                .filter(|pattern| !pattern.whole.is_match(value))
                .map(|pattern| format!("the pattern {}", pattern.written)),
        }
    }

    /// The production date may stand in another symbol.
    fn early_expiry(&self, field: &Field, own: &SymbolView, symbols: &[SymbolView]) -> Option<String> {
        if !self.no_expiry_before_production || !DUE.contains(&field.ai.as_str()) {
            return None;
        }
        let made =
            [own].into_iter().chain(symbols).find_map(|symbol| MADE.iter().find_map(|ai| symbol.value_of(ai)))?;
        // Dates are YYMMDD, and day 00 stands for the month's last.
        let due = field.value.strip_suffix("00").map_or(field.value.clone(), |month| format!("{month}31"));
        (due.as_str() < made).then(|| format!("no date before {made}, when it was made"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_expiry_may_not_come_before_the_production_date() {
        let specification = Specification { no_expiry_before_production: true, ..Specification::default() };
        for (expiry, faults) in [("260314", 1), ("260315", 0), ("260300", 0), ("260200", 1)] {
            let mut report = crate::report::fixture::report();
            report.symbols[0].fields = gs1::fields_of_text(&format!("(11)260315(17){expiry}"));
            assert_eq!(specification.check(&report.all_symbols().collect::<Vec<_>>()).len(), faults, "{expiry}");
        }
    }
}
