//! The data of a symbol with bars: both components together.

use std::borrow::Cow;

use super::check::{self, SYNTAX};
use super::content::{Content, GTIN_DIGITS, Message, ean_upc_number};
use super::element::bracketed;
use super::entry::{Entry, entries, fields};
use super::key;
use super::mistakes;
use super::table::identifier_named;
use crate::model::{Check, Component, Field, Finding, Rule, Symbology};

const ESCAPE: Rule = Rule::new("escaped-data", Check::Gs1Data, "ISO/IEC 24723 14.6");
const PRIMARY_IDENTIFICATION: Rule = Rule::new("primary-identification", Check::Gs1Data, "ISO/IEC 24723 7.1");

/// The decoded data of one symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SymbolData<'a> {
    pub symbology: Symbology,
    pub linear: &'a Content,
    pub cc: Option<&'a Message>,
}

impl SymbolData<'_> {
    /// Both components, bracketed. An EAN/UPC symbol stands for (01).
    pub fn data(&self) -> String {
        let linear = self.linear_element_strings().map_or_else(|| self.linear.display(), |data| bracketed(&data));
        linear + &self.cc.map(Message::bracketed).unwrap_or_default()
    }

    /// The element strings one by one.
    pub fn fields(&self) -> Vec<Field> {
        fields(&self.entries())
    }

    /// GS1's rules: the failures or else one pass, then the notes. Plain text gets no finding at all.
    pub fn check(&self) -> Vec<Finding> {
        let entries = self.entries();
        let mut failures = self.empty_components(&entries);
        failures.extend(self.missing_key(&entries));
        let mut findings = check::all(&entries, failures);
        let of_cc = self.cc.iter().flat_map(|cc| &cc.segments).map(|segment| Cow::from(&segment[..]));
        let all_data = self.linear_element_strings().into_iter().chain(of_cc);
        findings.extend(all_data.filter_map(|data| mistakes::in_element_strings(&data)));
        if self.cc.is_some_and(|cc| cc.escape.is_some()) {
            let message =
                "Data follows an escape codeword. It is transmitted, but it is not GS1 data and is not checked.";
            findings.push(ESCAPE.note(message).at(Component::TwoD));
        }
        findings
    }

    fn empty_components(&self, entries: &[Entry]) -> Vec<Finding> {
        let linear = matches!(self.linear, Content::ElementStrings(_)).then_some(Component::Linear);
        let cc = self.cc.filter(|cc| cc.escape.is_none()).map(|_| Component::TwoD);
        let is_empty = |&component: &Component| entries.iter().all(|entry| entry.component != Some(component));
        let failure = |component| SYNTAX.fail(format!("The {component} holds no data.")).at(component);
        linear.into_iter().chain(cc).filter(is_empty).map(failure).collect()
    }

    /// A scanner that reads only the bars of a composite must still learn what the item is.
    fn missing_key(&self, entries: &[Entry]) -> Option<Finding> {
        self.cc?;
        let linear: Vec<&Entry> = entries.iter().filter(|entry| entry.component == Some(Component::Linear)).collect();
        let span = linear.first()?.span.start..linear.last()?.span.end;
        if linear.iter().any(|entry| key::identifies(&entry.ai)) {
            return None;
        }
        let message = "The linear component of a composite must identify the item, but it holds no GS1 key.";
        let finding = PRIMARY_IDENTIFICATION.fail(message).limit("a GS1 key, such as (01) or (00)");
        Some(finding.at(Component::Linear).spanning(span))
    }

    pub(super) fn entries(&self) -> Vec<Entry> {
        let mut all = self.linear_entries();
        let plain_text = if let Content::Text(text) = self.linear { text.len() } else { 0 };
        for segment in self.cc.iter().flat_map(|message| &message.segments) {
            let start = all.last().map_or(plain_text, |entry| entry.span.end);
            all.extend(entries(segment, Some(Component::TwoD), start));
        }
        all
    }

    fn linear_entries(&self) -> Vec<Entry> {
        let component = Some(Component::Linear);
        if let Some(data) = self.linear_element_strings() {
            return entries(&data, component, 0);
        }
        let Some(gtin) = self.linear.itf_14(self.symbology) else { return Vec::new() };
        let identifier = identifier_named("01");
        vec![Entry { identifier, ai: "01".into(), value: gtin.into(), component, span: 0..GTIN_DIGITS, value_start: 0 }]
    }

    fn linear_element_strings(&self) -> Option<Cow<'_, [u8]>> {
        match self.linear {
            Content::EanUpc { symbology, digits, .. } => {
                Some(format!("01{}", ean_upc_number(*symbology, digits, GTIN_DIGITS)).into_bytes().into())
            }
            Content::ElementStrings(data) => Some(data.into()),
            Content::Text(_) => None,
        }
    }
}
