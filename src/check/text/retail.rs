//! The digits of EAN/UPC and of its add-on, which are known by their place.

use super::bare;
use super::compare::{Doubt, Sighting, Stretch};
use super::margin::InPlace;
use super::ownership::Holder;
use super::wanted::Wanted;
use crate::model::Agreement;
use crate::text::{Line, folded};

/// Print in the digits' place is taken for them if at least one in so many of them is there.
const MIN_SHARE_OF_DIGITS: usize = 2;
/// With so many, it may be what is left of them.
const MIN_DIGITS_OF_A_REMNANT: usize = 2;

pub(super) fn look(wanted: &Wanted, holder: &Holder, lines: &[Line], margin: Option<&InPlace>) -> Option<Sighting> {
    let in_place = margin.and_then(|margin| weigh(margin.line.as_ref()?, wanted));
    if in_place.as_ref().is_some_and(|sighting| sighting.agreement == Agreement::Agrees) {
        return in_place;
    }
    // Digits that are wider than the bars, or further off, make an ordinary line.
    let is_beside = |stretch: &Stretch| {
        let (outline, height) = (stretch.line.box_round(stretch.characters.clone()), stretch.line.height());
        let middle = outline[0].towards(outline[2], 0.5);
        // Right digits elsewhere do not excuse those that stand in their place.
        let is_same_print =
            |seen: &Sighting| (middle - seen.middle()).dot(holder.right().turned()).abs() <= height.0 / 2.0;
        let is_near = holder.distance_to(outline) <= height * super::MAX_DISTANCE_OF_ITS_TEXT;
        is_near && in_place.as_ref().is_none_or(is_same_print)
    };
    let stretches =
        bare::stretches(lines, std::slice::from_ref(&wanted.spelling), MIN_SHARE_OF_DIGITS, bare::Start::OfAWord);
    let as_line = stretches.filter(is_beside).min_by_key(|stretch| stretch.edits).map(|one| bare::weigh(&one));
    let sighting = match (in_place, as_line) {
        (Some(in_place), Some(as_line)) if as_line.agreement == Agreement::Agrees => {
            match is_refuted(&in_place, wanted) {
                true => in_place.in_doubt(Doubt::Faint),
                false => as_line,
            }
        }
        (in_place, as_line) => in_place.or(as_line)?,
    };
    let is_short = sighting.agreement == Agreement::Differs && !is_refuted(&sighting, wanted);
    Some(if is_short { sighting.in_doubt(Doubt::Faint) } else { sighting })
}

/// The outer digits are small and stand apart, so where one is lacking, it was more likely lost than left out.
fn is_refuted(sighting: &Sighting, wanted: &Wanted) -> bool {
    let digits = sighting.printed.chars().filter(|&character| folded(character).is_ascii_digit()).count();
    sighting.agreement == Agreement::Differs && digits >= wanted.spelling.len()
}

/// From the first digit to the last. The label's edge or a frame may show beyond them.
fn weigh(line: &Line, wanted: &Wanted) -> Option<Sighting> {
    let digits: Vec<usize> =
        (0..line.characters.len()).filter(|&at| folded(line.characters[at].value).is_ascii_digit()).collect();
    if digits.len() * MIN_SHARE_OF_DIGITS < wanted.spelling.len() {
        return None;
    }
    let whole = Stretch::exactly(line, 0..line.characters.len(), &wanted.spelling);
    let inner = Stretch::exactly(line, *digits.first()?..digits.last()? + 1, &wanted.spelling);
    Some(if inner.edits < whole.edits { inner } else { whole }.weigh(None, true))
}

/// Why digits that were not found may be there all the same.
pub(super) fn doubt_about_absence(margin: &InPlace) -> Option<Doubt> {
    if margin.is_cut_off {
        return Some(Doubt::AtEdge);
    }
    margin.line.as_ref().filter(|line| line.digit_count() >= MIN_DIGITS_OF_A_REMNANT).map(|_| Doubt::IllegibleNearby)
}
