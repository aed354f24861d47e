//! GS1's rules across all the symbols of one printed label.

use super::application::Application;
use super::entry::name;
use super::pairing::{self, FORBIDDEN_PAIR, MISSING_PARTNER, MISSING_SERIAL, TWO_VALUES};
use crate::model::{Check, Field, Finding, Rule};

const AGREEMENT: Rule = Rule::new("gs1-one-label", Check::Gs1Data, "GS1 General Specifications 4.13");
const MISSING_SSCC: Rule = Rule::new("gs1-missing-sscc", Check::Gs1Data, "GS1 General Specifications 6.7");

/// What one symbol of a label holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SymbolFields<'a> {
    /// As the report numbers it.
    pub number: usize,
    pub fields: &'a [Field],
    /// The data of its linear component, or of the 2D symbol.
    pub text: Option<&'a str>,
    pub add_on: Option<&'a str>,
}

/// A field with a known identifier, and the number of the symbol that holds it.
#[derive(Clone, Copy)]
pub(super) struct NumberedField<'a> {
    pub symbol: usize,
    pub ai: &'a str,
    pub value: &'a str,
}

impl NumberedField<'_> {
    /// Gives a finding this field's place.
    pub fn point_at(&self, finding: Finding) -> Finding {
        finding.at(format!("symbol {}", self.symbol)).about([self.symbol])
    }

    /// Such as `(10) BATCH/LOT in symbol 2`.
    pub fn name(&self) -> String {
        format!("{} in symbol {}", name(self.ai), self.symbol)
    }
}

pub(super) fn numbered_fields<'a>(symbols: &[SymbolFields<'a>]) -> Vec<NumberedField<'a>> {
    let mut all = Vec::new();
    for symbol in symbols {
        let known = symbol.fields.iter().filter(|field| !field.ai.is_empty());
        all.extend(known.map(|field| NumberedField { symbol: symbol.number, ai: &field.ai, value: &field.value }));
    }
    all
}

/// The failures, or else one pass. A label without GS1 data gets no finding. Conflicts within one symbol are left to
/// that symbol's own findings.
pub(crate) fn check_one_label(symbols: &[SymbolFields], application: Option<Application>) -> Vec<Finding> {
    let fields = numbered_fields(symbols);
    let mut findings = Vec::new();
    let mut present: Vec<&str> = fields.iter().map(|field| field.ai).collect();
    present.sort_unstable();
    present.dedup();
    for (index, field) in fields.iter().enumerate() {
        let earlier = &fields[..index];
        let mut in_other_symbols = earlier.iter().filter(|other| other.symbol != field.symbol);
        findings.extend(in_other_symbols.find_map(|other| conflict(field, other)));
        if earlier.iter().all(|other| other.ai != field.ai) {
            findings.extend(missing_partner(field, &present));
        }
        let missing_serial = pairing::missing_serial(field.ai, field.value.len(), &present);
        findings.extend(missing_serial.map(|message| field.point_at(MISSING_SERIAL.fail(message))));
    }
    if application.is_some_and(Application::is_logistic) && !symbols.is_empty() && !present.contains(&"00") {
        let message = format!("A logistic label needs {}, which is nowhere on this one.", name("00"));
        findings.push(MISSING_SSCC.fail(message).limit("(00)"));
    }
    if findings.is_empty() && !fields.is_empty() {
        findings.push(AGREEMENT.pass("Taken together, the label's symbols follow GS1's rules."));
    }
    findings
}

fn conflict(field: &NumberedField, earlier: &NumberedField) -> Option<Finding> {
    let (first, second) = (earlier.symbol, field.symbol);
    let finding = if pairing::is_forbidden_pair(field.ai, earlier.ai) {
        FORBIDDEN_PAIR.fail(format!("{} must not be used with {}.", field.name(), earlier.name()))
    } else if field.ai == earlier.ai && field.value != earlier.value {
        let values = pairing::two_values(field.ai, earlier.value, field.value);
        let message = format!("{values}, in symbols {first} and {second}.");
        TWO_VALUES.fail(message).measured(field.value).limit(earlier.value)
    } else {
        return None;
    };
    Some(finding.at(format!("symbols {first} and {second}")).about([first, second]))
}

fn missing_partner(field: &NumberedField, present: &[&str]) -> Option<Finding> {
    let partners = pairing::missing_partners(field.ai, present)?;
    let message = format!("{} needs {partners}, which is nowhere on the label.", field.name());
    Some(field.point_at(MISSING_PARTNER.fail(message).limit(partners)))
}
