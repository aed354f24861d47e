//! Faults of what was encoded, which lie in the label software or the job's data and not in the printer.

use super::side_effects::SideEffects;
use crate::check::add_on::{ADD_ON, ADD_ON_GAP};
use crate::check::separator::{HEIGHT, WITHOUT_TWO_D};
use crate::check::structure::{
    DIFFERING_SCANS, GS1_128_CHARACTERS, GS1_128_TOO_SHORT, GS1_128_WIDTH, NEEDLESS_LATCH, TOP_ROW,
};
use crate::check::two_d_component::{CC_C_LEVEL, DAMAGED};
use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::weights::{self, WeightedCause};
use crate::grade::composite::LINKAGE_FLAG;

use super::data;
use crate::model::{CauseCode, Check, Finding};

/// For a failed check of how a symbol without bars is built.
pub(super) fn of_2d_symbol(failure: &Finding) -> Option<WeightedCause> {
    let remedy = match failure.check {
        Check::Symbology => "Choose the symbology that the table lists in the label software.",
        Check::Linkage => {
            "Print the linear component under it, or choose an ordinary PDF417 or MicroPDF417 in the label software."
        }
        Check::Structure if !data::is_of_data(failure) => structure_remedy(failure),
        _ => return None,
    };
    Some(WeightedCause::new(CauseCode::Encoding, weights::WRONGLY_ENCODED, evidence(failure), remedy))
}

/// One cause for each failed check.
pub(super) fn causes(graded: &GradedSymbol, side_effects: &SideEffects) -> Vec<WeightedCause> {
    // These follow from the print, and other detectors explain them.
    let is_of_the_print =
        |finding: &Finding| [DIFFERING_SCANS, ADD_ON, DAMAGED].into_iter().any(|rule| finding.is(rule));
    let mut causes = Vec::new();
    for &check in Check::ALL {
        let failures: Vec<&Finding> = graded
            .failures()
            .filter(|finding| finding.check == check && !is_of_the_print(finding) && !data::is_of_data(finding))
            .collect();
        let Some(first) = failures.first() else { continue };
        causes.extend(cause(graded, &failures).map(|cause| side_effects.rank(first, cause)));
    }
    causes
}

fn cause(graded: &GradedSymbol, failures: &[&Finding]) -> Option<WeightedCause> {
    let first = failures[0];
    let evidence: Vec<String> = failures.iter().map(|finding| evidence(finding)).collect();

    // A misplaced 2D component may cover the separator's pattern, but does not make it lower.
    let weight =
        if first.check == Check::Separator && !first.is(HEIGHT) { weights::CERTAIN } else { weights::WRONGLY_ENCODED };
    Some(WeightedCause::new(CauseCode::Encoding, weight, evidence.join(" "), remedy(graded, first)?))
}

fn evidence(finding: &Finding) -> String {
    match (finding.check, &finding.measured, &finding.place) {
        (Check::Separator, Some(measured), Some(place)) if !finding.is(WITHOUT_TWO_D) => {
            format!("{} Measured: {measured} ({place}).", finding.message)
        }
        (Check::Structure, Some(measured), _) => format!("{} Measured: {measured}.", finding.message),
        _ => finding.message.clone(),
    }
}

/// `None` for the checks that other detectors explain.
fn remedy(graded: &GradedSymbol, finding: &Finding) -> Option<String> {
    let limit = finding.limit.as_deref().unwrap_or_default();
    if graded.misses_two_d(finding) {
        return Some(missing_two_d_remedy(graded).to_owned());
    }
    Some(match finding.check {
        Check::Linkage if finding.is(LINKAGE_FLAG) => format!(
            "Make both components as one composite symbol in the label software, so that the linkage flag is {limit}."
        ),
        Check::Linkage => {
            "Choose the composite symbology in the label software, and not a separate MicroPDF417 or PDF417.".to_owned()
        }
        Check::Combination => format!("Set the label software's composite type: these bars take {limit}."),
        Check::Separator if finding.is(HEIGHT) => {
            format!("Set the separator's height to {limit} in the label software.")
        }
        Check::Separator => "Let the label software draw the whole symbol as one object, with its separator pattern \
                             on and at least 1X high. If a second printer adds the 2D component, check that it does \
                             not print over the separator."
            .to_owned(),
        Check::Structure if finding.is(GS1_128_CHARACTERS) || finding.is(GS1_128_WIDTH) => {
            format!("Split the data over two symbols, or move some to a 2D component; the limit is {limit}.")
        }
        Check::Structure if finding.is(CC_C_LEVEL) => {
            format!("Set the error correction to {limit} in the label software, or let it choose the level.")
        }
        Check::Structure => structure_remedy(finding).to_owned(),

        _ => return None,
    })
}

fn missing_two_d_remedy(graded: &GradedSymbol) -> &'static str {
    if graded.has_illegible_two_d {
        "Something is printed above the bars. If it is the 2D component, print it as dark and sharp as the bars and \
         with their X; if not, turn off the composite (linkage) option in the label software."
    } else {
        "Print the 2D component, or turn off the composite (linkage) option in the label software. If a later \
         printer adds it, grade these bars with --linear-only."
    }
}

fn structure_remedy(finding: &Finding) -> &'static str {
    if finding.is(TOP_ROW) {
        "Set at least 4 segments a row in the label software."
    } else if finding.is(GS1_128_TOO_SHORT) {
        "Put more of the data in the bars, or choose GS1 DataBar Expanded."
    } else if finding.is(ADD_ON_GAP) {
        "Set the gap before the add-on to 9X in the label software."
    } else if finding.is(NEEDLESS_LATCH) {
        "Update the label software or the printer's firmware. Until then, put the field that holds letters last."
    } else {
        "Make the symbol again; if the fault stays, update the label software."
    }
}
