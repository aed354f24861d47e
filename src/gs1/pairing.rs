//! Which identifiers must, and which must not, stand together on one item.

use super::element::quoted;
use super::entry::name;
use super::flaw::alternatives;
use super::table::identifier_named;
use crate::model::{Check, Rule};

pub(super) const TWO_VALUES: Rule = Rule::new("gs1-two-values", Check::Gs1Data, "GS1 General Specifications 4.13");
pub(super) const FORBIDDEN_PAIR: Rule =
    Rule::new("gs1-forbidden-pair", Check::Gs1Data, "GS1 General Specifications 4.13.1");
pub(super) const MISSING_PARTNER: Rule =
    Rule::new("gs1-missing-partner", Check::Gs1Data, "GS1 General Specifications 4.13.2");

pub(super) const MISSING_SERIAL: Rule =
    Rule::new("gs1-missing-serial", Check::Gs1Data, "GS1 General Specifications 4.13.2");

/// A digital signature (8030) is for one item, so these keys must be longer than their fixed part.
const SIGNATURE: &str = "8030";
const KEYS_WITH_OPTIONAL_SERIAL: [(&str, usize); 3] = [("253", 13), ("255", 13), ("8003", 14)];

/// What is wrong, if a key of this `length` lacks the serial part that another of those `present` needs.
pub(super) fn missing_serial(ai: &str, length: usize, present: &[&str]) -> Option<String> {
    let is_missing = present.contains(&SIGNATURE) && KEYS_WITH_OPTIONAL_SERIAL.contains(&(ai, length));
    is_missing.then(|| format!("With {}, {} needs its serial part.", name(SIGNATURE), name(ai)))
}

/// Whether an identifier fits a pattern such as `310n`.
fn fits(ai: &str, pattern: &str) -> bool {
    ai.len() == pattern.len() && ai.starts_with(pattern.trim_end_matches('n'))
}

/// Whether either of two different identifiers forbids the other.
pub(super) fn is_forbidden_pair(first: &str, second: &str) -> bool {
    let forbids = |one: &str, other: &str| {
        let excluded = identifier_named(one).map_or(&[][..], |identifier| identifier.excludes);
        excluded.iter().any(|pattern| fits(other, pattern))
    };
    first != second && (forbids(first, second) || forbids(second, first))
}

/// The partners that `ai` could have, in words, if it needs one and none is among those `present`.
pub(super) fn missing_partners(ai: &str, present: &[&str]) -> Option<String> {
    let groups = identifier_named(ai)?.needs;
    let is_present = |pattern: &str| present.iter().any(|other| fits(other, pattern));
    if groups.is_empty() || groups.iter().any(|group| group.split('+').all(is_present)) {
        return None;
    }
    Some(alternatives(groups.iter().map(|group| format!("({})", group.replace('+', ") with (")))))
}

/// Such as `(10) BATCH/LOT has two values, 'A' and 'B'`.
pub(super) fn two_values(ai: &str, first: &str, second: &str) -> String {
    format!("{} has two values, {} and {}", name(ai), quoted(first), quoted(second))
}
