//! Looks for a value that has neither a bracket nor a title.

use super::MAX_DISTANCE_OF_ITS_TEXT;
use super::compare::{Doubt, Sighting, Stretch, is_word};
use super::ownership::Holder;
use super::wanted::{TextRules, Wanted};
use crate::model::Agreement;
use crate::text::{Gap, Line, Spelling};

/// Text beside the symbol is taken for its data if at most one in so many of its characters is wrong.
const RESEMBLANCE_BESIDE: usize = 2;
/// A field whose title was not found is known by its value, if that has so many characters and at most one in so many
/// of them is wrong.
const MIN_LENGTH_OF_A_TELLING_VALUE: usize = 4;
const RESEMBLANCE_OF_A_FIELD: usize = 4;
/// A caption may end in one of these, with no space before its value.
const CAPTION_ENDS: &str = ":)#";

/// Where a value may start. It need not be after a gap if its bracket was misread.
#[derive(Clone, Copy)]
pub(super) enum Start {
    OfAWord,
    Anywhere,
}

/// The data of bars that are not GS1's: the nearest place that agrees, and any nearer one that does not.
pub(super) fn look(
    wanted: &Wanted,
    holder: &Holder,
    all: &[Holder],
    lines: &[Line],
    rules: &TextRules,
) -> Vec<Sighting> {
    let mut sightings: Vec<Sighting> = Vec::new();
    for stretch in stretches(lines, std::slice::from_ref(&wanted.spelling), RESEMBLANCE_BESIDE, Start::OfAWord) {
        let outline = stretch.line.box_round(stretch.characters.clone());
        let distance = holder.distance_to(outline);
        let is_beside = || {
            let is_nearest = all.iter().all(|other| other.distance_to(outline) >= distance);
            is_nearest && distance <= stretch.line.height() * MAX_DISTANCE_OF_ITS_TEXT
        };
        let is_anothers = || {
            let spellings = all.iter().flat_map(|other| &other.wanted).map(|other| &other.spelling);
            spellings
                .into_iter()
                .any(|other| Stretch::exactly(stretch.line, stretch.characters.clone(), other).edits == 0)
        };
        let counts = match stretch.edits {
            0 => holder.may_claim(wanted, outline, all, rules),
            _ => is_beside() && !is_anothers(),
        };
        sightings.extend(counts.then(|| weigh(&stretch)));
    }
    sightings.sort_by(|a, b| holder.distance_to(a.outline).0.total_cmp(&holder.distance_to(b.outline).0));
    let first_right = sightings.iter().position(|sighting| sighting.agreement == Agreement::Agrees);
    sightings.truncate(first_right.unwrap_or(0) + 1);
    sightings
}

/// A field that nothing announces is not confirmed, but it is not missing either.
pub(super) fn look_for_unannounced(
    wanted: &Wanted,
    holder: &Holder,
    all: &[Holder],
    lines: &[Line],
    rules: &TextRules,
) -> Option<Sighting> {
    let mut spellings = wanted.under_a_title(rules);
    spellings.retain(|spelling| spelling.len() >= MIN_LENGTH_OF_A_TELLING_VALUE);
    // Among a date's many forms, one would resemble almost any number.
    let resemblance = if wanted.is_date() { usize::MAX } else { RESEMBLANCE_OF_A_FIELD };
    let is_its = |one: &Stretch| holder.may_claim(wanted, one.line.box_round(one.characters.clone()), all, rules);
    let nearest = stretches(lines, &spellings, resemblance, Start::Anywhere)
        .filter(is_its)
        .min_by_key(|stretch| stretch.edits)?;
    Some(nearest.weigh(None, false).in_doubt(Doubt::Unannounced))
}

/// In each line, the stretch that comes nearest to a spelling, if at most one in so many characters is wrong.
pub(super) fn stretches<'a>(
    lines: &'a [Line],
    spellings: &'a [Spelling],
    one_in: usize,
    start: Start,
) -> impl Iterator<Item = Stretch<'a>> {
    let longest = spellings.iter().map(Spelling::len).max().unwrap_or(0);
    lines.iter().filter_map(move |line| {
        let characters = &line.characters;
        let may_start = |&at: &usize| match start {
            _ if characters[at].gap > Gap::None || CAPTION_ENDS.contains(characters[at - 1].value) => true,
            Start::Anywhere => spellings.iter().any(|spelling| spelling.allows(0, characters[at].value)),
            Start::OfAWord => false,
        };
        let from = |start: usize| {
            let mut ends = (start + 2 * longest..characters.len()).filter(|&end| characters[end].gap > Gap::None);
            let end = ends.next().unwrap_or(characters.len());
            let next_bracket = (start + 1..end).find(|&at| characters[at].value == '(');
            let stretches =
                next_bracket.into_iter().chain([end]).filter_map(|end| Stretch::nearest(line, start..end, spellings));
            stretches.min_by_key(|stretch| stretch.edits)
        };
        let all = (0..characters.len()).filter(may_start).filter_map(from);
        all.filter(|stretch| stretch.is_within(one_in)).min_by_key(|stretch| stretch.edits)
    })
}

/// What stands just before the value must be a caption, or it could be a part of it.
pub(super) fn weigh(stretch: &Stretch) -> Sighting {
    let (sighting, start) = (stretch.weigh(None, false), stretch.characters.start);
    let before = stretch.line.text_of(0..start);
    let caption = before.rsplit(' ').next().unwrap_or_default();
    let is_caption = is_word(caption) || caption.ends_with(|last| CAPTION_ENDS.contains(last) || last == '.');
    let is_abbreviation = caption.len() > 1 && caption.chars().all(|one| one.is_ascii_alphabetic() || one == '/');
    match stretch.line.characters[start].gap == Gap::Wide || is_caption || is_abbreviation {
        false if sighting.agreement == Agreement::Agrees => sighting.in_doubt(Doubt::Crowded),
        _ => sighting,
    }
}
