//! The findings that come with a grade's range.

use crate::model::{Check, Finding, Rule};

const CLAUSE: &str = "symgrade manual, How sure a grade is";
pub(crate) const RANGE: Rule = Rule::new("grade-range", Check::Picture, CLAUSE);
pub(crate) const OTHER_APERTURES: Rule = Rule::new("other-apertures", Check::Picture, CLAUSE);
pub(crate) const FAILS_AT_OTHER_APERTURE: Rule = Rule::new("fails-at-other-aperture", Check::Picture, CLAUSE);
/// With it, the grade neither passes nor fails.
pub(crate) const GUARD_BAND: Rule = Rule::new("guard-band", Check::Picture, CLAUSE);

/// Whether a note belongs beside the grade.
pub(crate) fn explains_the_range(finding: &Finding) -> bool {
    [RANGE, OTHER_APERTURES, FAILS_AT_OTHER_APERTURE].into_iter().any(|rule| finding.is(rule))
}
