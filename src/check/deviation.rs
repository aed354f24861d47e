//! Options that depart from the table or the calibration. Each can turn a failure into a pass, so each leaves a note.

use crate::check::structure::GS1_128_WIDTH;
use crate::gs1::Application;
use crate::model::{AnySymbology, Check, Finding, Outcome, Report, Rule};
use crate::units::{Grade, Millimetres};

const SOURCE: &str = "the job's options";
pub(crate) const DEVIATION: Rule = Rule::new("deviation", Check::Picture, SOURCE);
const OTHER_SCALE: Rule = Rule::new("scale-contradicts-calibration", Check::XDimension, SOURCE);

/// An aperture in mil differs by less than this share from the table's in millimetres, and a true scale from a measured one.
const MAX_ROUNDING: f32 = 0.03;

/// `brief` stands for it in a log and on a certificate.
fn note(brief: String, message: String) -> Finding {
    DEVIATION.note(message).measured(brief)
}

fn differs(typed: Millimetres, known: Millimetres) -> bool {
    (typed / known - 1.0).abs() > MAX_ROUNDING
}

pub(crate) fn in_brief(report: &Report) -> impl Iterator<Item = &str> {
    report.notes.iter().filter(|note| note.is(DEVIATION)).filter_map(|note| note.measured.as_deref())
}

pub(crate) fn linear_only() -> Finding {
    note("linear only".to_owned(), "Only the bars were graded, and no 2D component.".to_owned())
}

pub(crate) fn ignored(symbology: AnySymbology) -> Finding {
    note(format!("{symbology} ignored"), format!("The verdict does not cover the {symbology} on this label."))
}

pub(crate) fn aperture(typed: Millimetres, mut by_table: impl Iterator<Item = Millimetres>) -> Option<Finding> {
    let required = by_table.find(|&required| differs(typed, required))?;
    Some(note(format!("aperture {typed}"), format!("The aperture is {typed}, where the table has {required}.")))
}

/// Without a table, any minimum will do that is not lower than every table's.
pub(crate) fn minimum(typed: Grade, application: Option<Application>) -> Option<Finding> {
    let (table, required) = match application {
        Some(table) => ("the table has", Some(table.min_grade()).filter(|&required| typed != required)?),
        None => ("no GS1 table has less than", Some(Report::DEFAULT_MIN_GRADE).filter(|&least| typed < least)?),
    };
    Some(note(format!("minimum grade {typed}"), format!("The minimum grade is {typed}, where {table} {required}.")))
}

pub(crate) fn typed_x(x: Millimetres) -> Finding {
    note(format!("X typed as {x}"), format!("X was typed as {x}, so no size was measured."))
}

/// `known` is the calibration's resolution, or else the file's.
pub(crate) fn typed_dpi(dpi: f32, known: Option<f32>) -> Option<Finding> {
    let basis = match known {
        Some(known) if (dpi / known - 1.0).abs() <= MAX_ROUNDING => return None,
        Some(known) => format!("in place of {known:.0}"),
        None => "and all sizes follow from that".to_owned(),
    };
    Some(note(format!("scale typed as {dpi:.0} dpi"), format!("The scale was typed as {dpi:.0} dpi, {basis}.")))
}

/// A typed X is not shown as measured.
pub(crate) fn mark_x_as_typed(findings: &mut [Finding]) {
    let sizes = findings.iter_mut().filter(|finding| finding.check == Check::XDimension);
    sizes.filter_map(|finding| finding.measured.as_mut()).for_each(|x| *x += ", typed");
}

/// If the typed scale and the calibration give a symbol different X, nobody knows its sizes.
pub(crate) fn doubt_sizes(findings: &mut Vec<Finding>, typed: Millimetres, calibrated: Millimetres) {
    if !differs(typed, calibrated) {
        return;
    }
    let message = format!(
        "X is {typed} by the typed scale and {calibrated} by the calibration; leave the scale out, or calibrate again."
    );
    let is_size =
        |finding: &Finding| matches!(finding.check, Check::XDimension | Check::BarHeight) || finding.is(GS1_128_WIDTH);
    for finding in findings.iter_mut().filter(|finding| is_size(finding) && finding.outcome != Outcome::Note) {
        finding.outcome = Outcome::NotMeasurable;
        finding.message.clone_from(&message);
    }
    findings.push(OTHER_SCALE.not_measurable(message));
}
