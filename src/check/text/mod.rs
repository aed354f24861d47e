//! The printed text against the symbols' data (ISO/IEC 24723 12.4; GS1 General Specifications 4.14).
//!
//! `wanted` says what each symbol's text must show. `heads` knows brackets and titles, `mentions` finds their values,
//! and `compare` weighs those. `bare` looks for data that has neither, and `retail` for EAN/UPC's digits in
//! the `margin` of their bars. `ownership` says whose text each piece is, and `findings` sums up.

mod bare;
mod compare;
mod edits;
mod findings;
mod heads;
mod margin;
mod mentions;
mod ownership;
mod retail;
mod wanted;

pub(crate) use findings::findings;
pub(crate) use ownership::Holder;
pub(crate) use wanted::TextRules;

use crate::geometry::Point;
use crate::model::{Agreement, PrintedText};
use crate::profile::Surface;
use crate::text::{Line, Print, certainty};
use crate::units::Pixels;
use compare::{Doubt, Sighting};
use margin::InPlace;
use wanted::{Shown, Wanted};

/// In its own heights. Print that cannot be read and stands this near to a symbol may be the text that seems missing.
const MAX_DISTANCE_OF_ITS_TEXT: f32 = 3.0;
/// Fewer characters and digits than these are no field with its bracket or title.
const MIN_CHARACTERS_OF_A_FIELD: usize = 5;
const MIN_DIGITS_OF_A_FIELD: usize = 1;
/// Of lower type, whole lines may go unfound.
const MIN_HEIGHT_TO_FIND_ALL: Pixels = Pixels(14.0);
/// A line whose free reading is less likely than this for each character could not be read.
const MIN_CERTAINTY_OF_A_CHARACTER: f64 = 0.87;
/// In its own heights. A field that was not found is looked for again in the lines this near to its symbol.
const MAX_DISTANCE_FOR_A_SECOND_LOOK: f32 = 15.0;

/// What was found of one symbol's text.
#[derive(Default)]
pub(crate) struct SymbolText {
    pub places: Vec<PrintedText>,
    /// For each of `places` that is unclear, why.
    doubts: Vec<Option<Doubt>>,
    is_not_below: bool,
    /// The middles of the places that are worth a second look.
    unsure: Vec<Point>,
}

/// For each of the `holders`, in their order.
pub(crate) fn check(holders: &[Holder], mut print: Print, channels: &[Surface], rules: &TextRules) -> Vec<SymbolText> {
    let margins_of =
        |holder: &Holder| holder.wanted.iter().map(|wanted| margin::read(wanted, holder, channels)).collect();
    let margins: Vec<Vec<Option<InPlace>>> = holders.iter().map(margins_of).collect();
    let compare_all = |print: &Print| {
        let lines = print.lines();
        let page = Page { holders, lines: &lines, is_complete: print.is_complete, surface: &channels[0], rules };
        let announced = ownership::assign(&mentions::find(&lines, rules), &lines, holders, rules);
        let all = holders.iter().zip(&margins).zip(announced);
        all.map(|((holder, margins), sightings)| page.text_of(holder, margins, sightings)).collect::<Vec<_>>()
    };
    let texts = compare_all(&print);
    let unsure: Vec<Point> = texts.iter().flat_map(|text| text.unsure.iter().copied()).collect();
    let lacking: Vec<&Holder> =
        holders.iter().zip(&texts).filter(|(_, text)| text.lacks_a_field()).map(|(holder, _)| holder).collect();
    if unsure.is_empty() && lacking.is_empty() {
        return texts;
    }
    print.look_again(|outline @ [lower_left, lower_right, _, upper_left]| {
        let (along, up) = (lower_right - lower_left, upper_left - lower_left);
        let holds = |point: &Point| {
            let (x, y) = (*point - lower_left).in_terms_of(along, up);
            (0.0..=1.0).contains(&x) && (0.0..=1.0).contains(&y)
        };
        let is_near = |holder: &&Holder| holder.distance_to(outline).0 <= up.length() * MAX_DISTANCE_FOR_A_SECOND_LOOK;
        unsure.iter().any(holds) || lacking.iter().any(is_near)
    });
    compare_all(&print).into_iter().zip(texts).map(|(second, first)| second.unless_it_loses_sight_of(first)).collect()
}

impl SymbolText {
    fn lacks_a_field(&self) -> bool {
        self.places.iter().any(|place| place.outline.is_none()) || self.doubts.contains(&Some(Doubt::Unannounced))
    }

    /// A second look may settle a doubt, but not by overlooking the place that raised it, nor by a contrary reading.
    fn unless_it_loses_sight_of(mut self, first: Self) -> Self {
        if self.places.len() < first.places.len() {
            return first;
        }
        for refuted in first.places.iter().filter(|place| place.agreement == Agreement::Differs) {
            let mut of_field = self.places.iter().enumerate().filter(|(_, place)| place.field == refuted.field);
            let at = of_field.clone().map(|(index, _)| index).next_back();
            if let Some(at) = at.filter(|_| of_field.all(|(_, place)| place.agreement == Agreement::Agrees)) {
                self.places[at] = PrintedText { agreement: Agreement::Unclear, ..refuted.clone() };
                self.doubts[at] = Some(Doubt::Faint);
            }
        }
        self
    }
}

struct Page<'a> {
    holders: &'a [Holder<'a>],
    lines: &'a [Line],
    is_complete: bool,
    surface: &'a Surface<'a>,
    rules: &'a TextRules<'a>,
}

impl Page<'_> {
    /// For each of the symbol's fields: its margin if it has one, and the places at which a bracket or a title names it.
    fn text_of(&self, holder: &Holder, margins: &[Option<InPlace>], announced: Vec<Vec<Sighting>>) -> SymbolText {
        let mut text = SymbolText::default();
        for ((wanted, margin), mut sightings) in holder.wanted.iter().zip(margins).zip(announced) {
            let unannounced = self.unannounced(wanted, holder, margin.as_ref(), sightings.is_empty());
            // A GTIN under its title does not stand in for the digits under EAN/UPC's bars.
            let is_shown = !unannounced.is_empty() || (wanted.shown == Shown::Announced && !sightings.is_empty());
            if wanted.is_required && !is_shown {
                let in_its_place = margin.as_ref().and_then(retail::doubt_about_absence);
                let doubt = in_its_place.or_else(|| self.doubt_about_absence(wanted, holder));
                text.places.push(place(holder, wanted, doubt.map_or(Agreement::Missing, |_| Agreement::Unclear)));
                text.doubts.push(doubt);
            }
            sightings.extend(unannounced);
            let is_below = |sighting: &Sighting| holder.has_below(sighting.middle());
            text.is_not_below |= wanted.belongs_below && !sightings.is_empty() && !sightings.iter().any(is_below);
            for sighting in sightings {
                let in_picture = |corners: [Point; 4]| corners.map(|corner| self.surface.in_picture(corner));
                text.unsure.extend((!sighting.is_sure).then(|| sighting.middle()));
                text.doubts.push(sighting.doubt);
                text.places.push(PrintedText {
                    printed: Some(sighting.printed),
                    outline: Some(in_picture(sighting.outline)),
                    marks: sighting.marks.into_iter().map(in_picture).collect(),
                    ..place(holder, wanted, sighting.agreement)
                });
            }
        }
        text
    }

    fn unannounced(
        &self,
        wanted: &Wanted,
        holder: &Holder,
        margin: Option<&InPlace>,
        is_lacking: bool,
    ) -> Vec<Sighting> {
        let Self { holders, lines, rules, .. } = *self;
        match wanted.shown {
            Shown::Retail { .. } => Vec::from_iter(retail::look(wanted, holder, lines, margin)),
            Shown::Bare => bare::look(wanted, holder, holders, lines, rules),
            Shown::Announced if is_lacking && wanted.is_required => {
                Vec::from_iter(bare::look_for_unannounced(wanted, holder, holders, lines, rules))
            }
            Shown::Announced => Vec::new(),
        }
    }

    /// A field is called missing only if all that could be it was read.
    fn doubt_about_absence(&self, wanted: &Wanted, holder: &Holder) -> Option<Doubt> {
        let may_be_it = |line: &Line| {
            let height = Pixels(line.height().0.max(MIN_HEIGHT_TO_FIND_ALL.0));
            let is_near = holder.distance_to(line.outline()) <= height * MAX_DISTANCE_OF_ITS_TEXT;
            let is_garbled = || {
                line.digit_count() >= MIN_DIGITS_OF_A_FIELD
                    && certainty(line) < MIN_CERTAINTY_OF_A_CHARACTER.powi(line.characters.len() as i32)
            };
            is_near
                && line.characters.len() >= MIN_CHARACTERS_OF_A_FIELD
                && (line.height() < MIN_HEIGHT_TO_FIND_ALL || is_garbled())
        };
        let doubts = [
            (!self.is_complete, Doubt::TooMuchPrint),
            (!wanted.spelling.can_be_read(), Doubt::OtherScript),
            (self.lines.iter().any(may_be_it), Doubt::IllegibleNearby),
        ];
        doubts.into_iter().find_map(|(applies, doubt)| applies.then_some(doubt))
    }
}

fn place(holder: &Holder, wanted: &Wanted, agreement: Agreement) -> PrintedText {
    let (field, expected) = (wanted.field.clone(), wanted.value.clone());
    PrintedText { symbol: holder.number, field, expected, printed: None, agreement, outline: None, marks: Vec::new() }
}
