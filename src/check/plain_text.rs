//! The rules for data that is not GS1's, in any symbology.

use crate::gs1::mistakes;
use crate::healthcare;
use crate::model::{Check, Finding, Rule};

pub(crate) const EMPTY: Rule = Rule::new("empty-symbol", Check::Structure, "symgrade manual, GS1 data");

pub(super) fn check(text: &str) -> Vec<Finding> {
    if text.is_empty() {
        return vec![EMPTY.fail("The symbol holds no data.")];
    }
    let mut findings = healthcare::Reading::of(text).findings;
    findings.extend(mistakes::in_plain_text(text));
    findings
}
