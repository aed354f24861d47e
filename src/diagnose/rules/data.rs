//! Failed checks of what a symbol of any kind holds. They lie in the label software or the job's data.

use crate::check::plain_text::EMPTY;
use crate::check::symbol_2d::FORBIDDEN_IN_GS1;
use crate::diagnose::weights::{self, WeightedCause};
use crate::gs1::{self, mistakes};
use crate::healthcare::{ENVELOPE, HIBC, PPN};
use crate::model::{CauseCode, Check, Finding, Outcome, Rule};

/// Each mistake breaks other rules too, so it is named first and its remedy is the one that counts.
const MISTAKES: [(Rule, &str); 3] = [
    (
        mistakes::FNC1_AS_TEXT,
        "Choose the GS1 form of the symbology in the label software, and let it insert FNC1. In ZPL, >8 works only in \
         ^BC, and _1 only if ^BX names _ as its escape character.",
    ),
    (
        mistakes::BRACKETS,
        "Brackets belong only in the text under the symbol. Leave them out of the data, or turn on the label \
         software's GS1 (application identifier) mode, which takes them out.",
    ),
    (
        mistakes::GTIN_LENGTH,
        "Give the GTIN as 14 digits: fill a shorter one with zeros on the left. If the label software adds the check \
         digit itself, give it 13.",
    ),
];

/// The failures of `Check::Structure` that are about data.
const OF_OTHER_DATA: [(Rule, &str); 5] = [
    (EMPTY, "Link the symbol to its data in the label software, and check that the field is filled."),
    (FORBIDDEN_IN_GS1, "Turn off that option (ECI, structured append or reader programming) in the label software."),
    (HIBC, "Correct the data, and choose HIBC in the label software, which then works out the check character."),
    (PPN, "Correct this field in the label software or in its data source."),
    (ENVELOPE, "End the message with the characters RS and EOT, or choose the 06 macro in the label software."),
];

pub(super) fn is_of_data(finding: &Finding) -> bool {
    matches!(finding.check, Check::Gs1Data | Check::ExpectedData) || remedy_in(&OF_OTHER_DATA, finding).is_some()
}

/// One cause for each check that the symbol's `data` fails.
pub(crate) fn causes(findings: &[Finding], data: Option<&str>) -> Vec<WeightedCause> {
    // Without data there is nothing to compare, and the reason for that is the cause.
    let Some(data) = data else { return Vec::new() };
    let cause_of = |check: Check| {
        let is_failure = |finding: &&Finding| finding.outcome == Outcome::Fail && finding.check == check;
        let mut failures: Vec<&Finding> = findings.iter().filter(is_failure).filter(|one| is_of_data(one)).collect();
        failures.sort_by_key(|failure| remedy_in(&MISTAKES, failure).is_none());
        let remedy = remedy(failures.first()?, data);
        let evidence: Vec<&str> = failures.iter().map(|failure| failure.message.as_str()).collect();
        let code = if check == Check::ExpectedData { CauseCode::WrongData } else { CauseCode::Encoding };
        Some(WeightedCause::new(code, weights::WRONGLY_ENCODED, evidence.join(" "), remedy))
    };
    [Check::Structure, Check::Gs1Data, Check::ExpectedData].into_iter().filter_map(cause_of).collect()
}

fn remedy_in(table: &[(Rule, &'static str)], finding: &Finding) -> Option<&'static str> {
    table.iter().find(|(rule, _)| finding.is(*rule)).map(|(_, remedy)| *remedy)
}

fn remedy(failure: &Finding, data: &str) -> &'static str {
    let is_out_of_step = [gs1::LENGTH, gs1::SYNTAX, gs1::UNKNOWN].into_iter().any(|rule| failure.is(rule));
    let is_link = data.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("http"));
    if let Some(remedy) = remedy_in(&MISTAKES, failure).or_else(|| remedy_in(&OF_OTHER_DATA, failure)) {
        remedy
    } else if failure.check == Check::ExpectedData {
        "Load the right job, and check the fields that the label takes from the database or the clock."
    } else if failure.is(gs1::CHECK_DIGIT) {
        "Correct the number, or let the label software work out the check digit."
    } else if failure.is(gs1::DATE) {
        "Correct the date, and set the field's format in the label software to year, month, day."
    } else if is_link && (is_out_of_step || failure.is(gs1::LINK)) {
        "Correct the link in the label software. Its GTIN has 14 digits, a ? follows its path, and & parts the fields \
         after that."
    } else if is_out_of_step {
        "Correct the field in the label software, and check that FNC1 ends each field of variable length."
    } else {
        "Correct these fields in the label software or in its data source."
    }
}
