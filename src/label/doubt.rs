//! A page passes only if all its print is accounted for.

use crate::check::ungraded::UNGRADED;
use crate::model::{Check, DoubtfulPrint, Finding, Report, Rule};

const SOURCE: &str = "symgrade manual, Whole labels";
const DOUBTFUL: Rule = Rule::new("doubtful-print", Check::Picture, SOURCE);
const NOTHING_GRADED: Rule = Rule::new("nothing-graded", Check::Picture, SOURCE);

/// With a count or a layout, the symbols are `accounted_for`: a lost one fails the page by those rules.
pub(super) fn check(report: &Report, is_accounted_for: bool) -> Vec<Finding> {
    let mut findings: Vec<Finding> = report.doubtful.iter().map(|print| doubt(print, is_accounted_for)).collect();
    if report.symbol_count() == 0 && report.notes.iter().any(|note| note.is(UNGRADED)) {
        findings.push(NOTHING_GRADED.not_measurable("The page holds only symbols that symgrade does not grade."));
    }
    findings
}

fn doubt(print: &DoubtfulPrint, is_accounted_for: bool) -> Finding {
    const SEEN: &str = "Some print could be a ruined symbol, or text or artwork.";
    let finding = if is_accounted_for {
        DOUBTFUL.note(format!("{SEEN} The job says which symbols there are, and decides."))
    } else {
        DOUBTFUL.not_measurable(format!("{SEEN} Look at it; if it is no symbol, give the job a count or a layout."))
    };
    let [x, y] = [0, 1].map(|axis| print.outline[0][axis].0.midpoint(print.outline[2][axis].0));
    finding.at(format!("{x:.0} pixels from the left and {y:.0} from the top"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Outcome, PageVerdict};
    use crate::units::Pixels;

    #[test]
    fn doubt_makes_a_page_inconclusive_unless_the_job_accounts_for_its_symbols() {
        let outline = [[10.0, 60.0], [90.0, 60.0], [90.0, 20.0], [10.0, 20.0]].map(|corner| corner.map(Pixels));
        let mut report = Report { doubtful: vec![DoubtfulPrint { outline }], ..Report::empty("label.png", 1) };
        assert_eq!(check(&report, true)[0].outcome, Outcome::Note);

        report.findings = check(&report, false);
        assert_eq!(report.verdict(), PageVerdict::Inconclusive);
        assert_eq!(report.findings[0].place.as_deref(), Some("50 pixels from the left and 40 from the top"));
    }
}
