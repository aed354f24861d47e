//! From what was seen of a symbol's text to its findings.

use super::SymbolText;
use super::compare::{Doubt, MIN_HEIGHT};
use crate::gs1;
use crate::model::{Agreement, Check, Finding, PrintedText, Rule};
use crate::text::ILLEGIBLE;

const SOURCE: &str = "GS1 General Specifications 4.14";
const TEXT: Rule = Rule::new("text", Check::Text, SOURCE);
const DIFFERS: Rule = Rule::new("text-differs", Check::Text, SOURCE);
const MISSING: Rule = Rule::new(PrintedText::MISSING, Check::Text, SOURCE);
const UNCLEAR: Rule = Rule::new("text-unclear", Check::Text, SOURCE);
const NOT_BELOW: Rule = Rule::new("text-not-below", Check::Text, "ISO/IEC 24723 12.4");

/// The faults, the weightiest first, or else one pass. A symbol that needs no text and shows none gets no finding.
pub(crate) fn findings(text: &SymbolText) -> Vec<Finding> {
    let mut places: Vec<_> = text.places.iter().zip(&text.doubts).collect();
    places.sort_by_key(|(place, _)| std::cmp::Reverse(place.agreement));
    let mut findings: Vec<Finding> = places.iter().filter_map(|(place, doubt)| fault(place, **doubt)).collect();
    if findings.is_empty() && !places.is_empty() {
        let mut fields: Vec<String> = text.places.iter().map(PrintedText::short_name).collect();
        fields.dedup();
        findings.push(TEXT.pass(format!("The printed text agrees with the symbol: {}.", fields.join(", "))));
    }
    if text.is_not_below {
        findings.push(NOT_BELOW.note("The text of the bars does not stand below them."));
    }
    findings
}

fn fault(place: &PrintedText, doubt: Option<Doubt>) -> Option<Finding> {
    let name = match place.field.as_str() {
        PrintedText::DATA => "the data".to_owned(),
        PrintedText::ADD_ON => "the add-on".to_owned(),
        ai => gs1::name(ai),
    };
    let (expected, printed) = (&place.expected, place.printed.as_ref().map(|text| text.replace(ILLEGIBLE, "?")));
    let holds = format!("The symbol holds {name} '{expected}'");
    let finding = match (place.agreement, &printed) {
        (Agreement::Agrees, _) => return None,
        (Agreement::Differs, Some(printed)) => DIFFERS.fail(format!("{holds}, but the text says '{printed}'.")),
        (Agreement::Missing | Agreement::Differs, _) => MISSING.fail(format!("{holds}, which is printed nowhere.")),
        (Agreement::Unclear, Some(printed)) => {
            UNCLEAR.not_measurable(format!("{holds}, and the text seems to say '{printed}'. {}", explained(doubt?)))
        }
        (Agreement::Unclear, None) => {
            UNCLEAR.not_measurable(format!("{holds}, which was not found in the text. {}", explained(doubt?)))
        }
    };
    Some(finding.measured(printed.as_deref().unwrap_or("not found")).limit(expected).at(place.short_name()))
}

fn explained(doubt: Doubt) -> String {
    let why = match doubt {
        Doubt::TooSmall => &format!("Its capitals are under {} pixels high; take a finer picture.", MIN_HEIGHT.0),
        Doubt::Faint => "It is not clear enough to be sure; look at it.",
        Doubt::Blotted => "A part of it is illegible; look at it.",
        Doubt::Lookalike => "An O and a 0, or an I, an l and a 1, seem to be mixed up; look at it.",
        Doubt::AtEdge => "It may run off the picture; take one that shows all of it.",
        Doubt::Crowded => "Characters beside it may or may not belong to it; look at it.",
        Doubt::Unannounced => "No bracket or known title was read before it; if it has a title, add that to the job.",
        Doubt::IllegibleNearby => "Print beside the symbol could not be read; look at it.",
        Doubt::OtherScript => "It has characters that symgrade does not read.",
        Doubt::TooMuchPrint => "The picture has too much small print to go through; cut it into smaller ones.",
    };
    why.to_owned()
}
