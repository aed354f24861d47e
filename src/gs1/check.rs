//! Checks the element strings of one symbol, each alone and then all together.

use super::element::{latin_1, quoted};
use super::entry::{Entry, entries};
use super::flaw::{Flaw, LENGTH};
use super::format::flaws;

use super::pairing::{self, FORBIDDEN_PAIR, MISSING_PARTNER, MISSING_SERIAL, TWO_VALUES};
use crate::model::{Check, Finding, Rule};

pub(crate) const SYNTAX: Rule = Rule::new("gs1-syntax", Check::Gs1Data, "GS1 General Specifications 7.8");
pub(crate) const UNKNOWN: Rule = Rule::new("gs1-unknown-identifier", Check::Gs1Data, "GS1 General Specifications 3.2");

/// The `failures` that the caller found and those of the entries, or else one pass. The notes follow.
pub(super) fn all(entries: &[Entry], failures: Vec<Finding>) -> Vec<Finding> {
    let mut findings = failures;
    let present: Vec<&str> = entries.iter().map(|entry| entry.ai.as_str()).collect();
    for (index, entry) in entries.iter().enumerate() {
        findings.extend(alone(entry));
        findings.extend(entries[..index].iter().find_map(|earlier| conflict(entry, earlier)));
        let missing_serial = pairing::missing_serial(&entry.ai, entry.value.len(), &present);
        findings.extend(missing_serial.map(|message| entry.point_at(MISSING_SERIAL.fail(message))));
    }
    if findings.is_empty() && !entries.is_empty() {
        findings.push(SYNTAX.pass("The data follows GS1's rules."));
    }

    findings.extend(entries.iter().filter_map(|entry| missing_partner(entry, &present)));
    findings
}

/// Whether `data` is element strings of which each keeps its own rules.
pub(super) fn is_flawless(data: &[u8]) -> bool {
    !data.is_empty() && entries(data, None, 0).iter().all(|entry| alone(entry).is_empty())
}

fn alone(entry: &Entry) -> Vec<Finding> {
    if let Some(identifier) = entry.identifier {
        return flaws(identifier, &entry.value).into_iter().map(|flaw| explain(entry, flaw)).collect();
    }
    let text = latin_1(&entry.value);
    let finding = match entry.value[..] {
        [] => SYNTAX.fail("An FNC1 stands where an application identifier should."),
        [b'0'..=b'9', b'0'..=b'9', ..] => {
            UNKNOWN.fail(format!("{} starts with no application identifier that GS1 has assigned.", quoted(&text)))
        }
        _ => SYNTAX.fail(format!("{} is not GS1 data: it has no application identifier.", quoted(&text))),
    };
    vec![entry.point_at(if text.is_empty() { finding } else { finding.measured(text) })]
}

fn explain(entry: &Entry, Flaw { rule, characters, subject, limit }: Flaw) -> Finding {
    let text = latin_1(&entry.value[characters.clone()]);
    let length = entry.value.len().to_string();
    let (shown, measured) = if rule.code == LENGTH.code { (length.clone(), length) } else { (quoted(&text), text) };
    let finding = rule.fail(format!("In {}, {subject} is {shown}; it must be {limit}.", entry.name()));
    let finding = entry.point_at(finding.measured(measured).limit(limit));
    if characters.is_empty() { finding } else { finding.spanning(entry.span_of(characters)) }
}

/// Why an element string cannot stand with an earlier one.
fn conflict(entry: &Entry, earlier: &Entry) -> Option<Finding> {
    earlier.identifier?;
    if pairing::is_forbidden_pair(&entry.ai, &earlier.ai) {
        let message = format!("{} must not be used with {}.", entry.name(), earlier.name());
        return Some(entry.point_at(FORBIDDEN_PAIR.fail(message)));
    }
    if entry.ai != earlier.ai || entry.value == earlier.value {
        return None;
    }
    let (first, second) = (latin_1(&earlier.value), latin_1(&entry.value));
    let message = format!("{}.", pairing::two_values(&entry.ai, &first, &second));
    Some(entry.point_at(TWO_VALUES.fail(message).measured(second).limit(first)))
}

/// Only a note, because the partner may stand in another symbol on the same item.
fn missing_partner(entry: &Entry, present: &[&str]) -> Option<Finding> {
    let partners = pairing::missing_partners(&entry.ai, present)?;
    let message = format!("{} needs {partners}, which another symbol on the item must then hold.", entry.name());
    Some(entry.point_at(MISSING_PARTNER.note(message).limit(partners)))
}
