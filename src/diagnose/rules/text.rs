//! Printed text that does not agree with the symbol. The fault lies in the label's template.

use crate::model::{Cause, CauseCode, Finding, Outcome, PrintedText};

/// `findings` are those on the text.
pub(crate) fn cause(findings: &[Finding]) -> Option<Cause> {
    let failures: Vec<&Finding> = findings.iter().filter(|finding| finding.outcome == Outcome::Fail).collect();
    let remedy = match failures.first()?.code.as_str() {
        PrintedText::MISSING => {
            "Add the field's text to the label's template, and check that it fits on the label and in the picture."
        }
        _ => {
            "In the label's template, link the text to the same data field as the symbol; it may be typed in, or left \
             from the last job. Check that its box is wide enough, and find out which of the two values is right."
        }
    };
    let evidence: Vec<&str> = failures.iter().map(|failure| failure.message.as_str()).collect();
    Some(Cause::new(CauseCode::Template, evidence.join(" "), remedy))
}
