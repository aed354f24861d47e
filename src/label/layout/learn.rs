//! A layout from the reports on a few good labels.

use super::compare::faults;
use super::content::WantedData;
use super::place::{PagePlane, Transform};
use super::registration::Registration;
use super::{AddOn, Layout, Slot, bar_rows};
use crate::error::Error;
use crate::geometry::Point;
use crate::model::{Agreement, Check, Finding, Outcome, PrintedText, Reason, Report, SymbolView};

const ADVICE: &str = "learn from good labels only";
const SAME_JOB: &str = "learn from labels of one job";

impl Layout {
    /// Learns from the reports on good labels, or on good sheets of labels.
    ///
    /// A field that is the same in all of them is fixed, and the others only have to be there. With one sample, serial
    /// numbers may vary.
    ///
    /// If the samples' text was checked, the layout asks for the fields that they showed, and for no others.
    ///
    /// # Errors
    /// If there is no sample, a sample does not pass, or the samples disagree in anything but their values.
    pub fn learn(samples: &[Report]) -> Result<Self, Error> {
        let Some((first, others)) = samples.split_first() else {
            return Err(Error::new("the layout", "there is no sample to learn it from", "give a good label"));
        };
        samples.iter().try_for_each(refuse_if_bad)?;
        let mut layout = Self::of_sample(first).ok_or_else(|| refusal(first, "it holds no symbol", ADVICE))?;
        if others.is_empty() {
            layout.slots.iter_mut().for_each(|slot| slot.data.let_serial_numbers_vary());
        }
        for other in others {
            layout.keep_what_is_shared(other).map_err(|fault| {
                refusal(other, &format!("it disagrees with {}: {}", name_of(first), in_a_sentence(&fault)), SAME_JOB)
            })?;
        }
        Ok(layout)
    }

    /// With every value fixed.
    fn of_sample(sample: &Report) -> Option<Self> {
        let plane = PagePlane::of(sample)?;
        let slot = |symbol: SymbolView| {
            Some(Slot {
                symbology: symbol.symbology?,
                has_2d_component: symbol.cc().is_some(),
                add_on: symbol.add_on().map_or(AddOn::Absent, |digits| AddOn::Digits(digits.to_owned())),
                bar_rows: bar_rows(&symbol),
                data: WantedData::held_by(&symbol),
                text: shown_as_text(sample, &symbol),
                place: plane.place_of(&symbol),
            })
        };
        let slots = sample.all_symbols().map(slot).collect::<Option<_>>()?;
        Self {
            tolerance: Self::DEFAULT_TOLERANCE,
            is_to_scale: plane.is_to_scale,
            slots,
            specification: Default::default(),
        }
        .straightened()
    }

    /// Turns the widest symbol upright, and puts the origin at the top left of them all. `None` if there is none.
    fn straightened(mut self) -> Option<Self> {
        let widest = self.slots.iter().max_by(|a, b| a.place.width.total_cmp(&b.place.width))?;
        let upright = Transform { turn: -widest.place.angle, scale: 1.0, shift: Point::default() };
        let corners = self.slots.iter().flat_map(|slot| upright.place(&slot.place).corners());
        let top_left = corners.reduce(|a, b| Point::new(a.x.min(b.x), a.y.min(b.y)))?;
        let transform = Transform { shift: -top_left, ..upright };
        self.slots.iter_mut().for_each(|slot| slot.place = transform.place(&slot.place));
        Some(self)
    }

    /// Lets the values vary in which `sample` differs. Gives the reason if it differs in anything else.
    fn keep_what_is_shared(&mut self, sample: &Report) -> Result<(), String> {
        let registration = Registration::of(self, sample).ok_or("It holds other symbols.")?;
        for (slot, partner) in self.slots.iter_mut().zip(&registration.partners) {
            let Some(symbol) = partner.map(|index| &registration.symbols[index]) else { continue };
            if symbol.symbology != Some(slot.symbology) || symbol.cc().is_some() != slot.has_2d_component {
                continue;
            }
            if !slot.data.keep_what_is_shared(&WantedData::held_by(symbol)) {
                let data = symbol.data.unwrap_or_default();
                return Err(format!("Symbol {} holds {data}, which is not built like {}.", symbol.number, slot.data));
            }
            if let Some((own, other)) =
                slot.text.as_ref().zip(shown_as_text(sample, symbol)).filter(|(own, other)| *own != other)
            {
                let [own, other] = [own, &other].map(|fields| fields.join(", "));
                return Err(format!("Symbol {} has the text of [{other}], and not of [{own}].", symbol.number));
            }
            if matches!((&slot.add_on, symbol.add_on()), (AddOn::Digits(own), Some(other)) if own != other) {
                slot.add_on = AddOn::AnyDigits;
            }
        }
        match faults(self, &registration).into_iter().find(|finding| finding.outcome == Outcome::Fail) {
            Some(fault) => Err(fault.message),
            None => Ok(()),
        }
    }
}

/// `None` if the sample's text was not checked.
fn shown_as_text(sample: &Report, symbol: &SymbolView) -> Option<Vec<String>> {
    let shown = sample.text.iter().filter(|text| text.symbol == symbol.number && text.agreement == Agreement::Agrees);
    let mut fields: Vec<String> = shown.map(|text| text.field.clone()).collect();
    fields.dedup();
    (!sample.text.is_empty()).then_some(fields)
}

fn refuse_if_bad(sample: &Report) -> Result<(), Error> {
    if let Some(error) = &sample.error {
        let cause = error.strip_prefix(&format!("{}: ", sample.file)).unwrap_or(error);
        return Err(refusal(sample, cause, ADVICE));
    }
    if let Some(fault) = sample.faults().next() {
        return Err(refusal(sample, &format!("it does not pass: {}", in_a_sentence(&fault.message)), ADVICE));
    }
    let is_proof = sample.picture.as_ref().is_some_and(|picture| picture.proof);
    let Some(symbol) = sample.all_symbols().find(|symbol| !is_good(symbol, is_proof)) else { return Ok(()) };
    let finding = faults_of(&symbol).max_by_key(|finding| finding.outcome);
    let reason = match finding {
        _ if symbol.data.is_none() => "it does not decode".to_owned(),
        Some(finding) if symbol.grade >= sample.min_grade => in_a_sentence(&finding.message),
        _ => format!("its grade is {}", symbol.grade),
    };
    let cause = format!("symbol {} ({}) does not pass: {reason}", symbol.number, symbol.kind());
    Err(refusal(sample, &cause, ADVICE))
}

/// A field that is not printed is what the layout is to learn, and no fault.
fn faults_of<'a>(symbol: &SymbolView<'a>) -> impl Iterator<Item = &'a Finding> + use<'a> {
    symbol.findings.iter().filter(|finding| finding.outcome > Outcome::Note && finding.code != PrintedText::MISSING)
}

/// Artwork can never pass, since it says nothing of print quality. But its geometry and data are all that a layout needs.
fn is_good(symbol: &SymbolView, is_proof: bool) -> bool {
    let is_excused = |fault: &Finding| is_proof && fault.check == Check::Picture && fault.outcome != Outcome::Fail;
    let is_printed_well =
        symbol.reasons.iter().all(|reason| ![Reason::UNREAD, Reason::GRADE].contains(&reason.code.as_str()));
    is_printed_well && faults_of(symbol).all(is_excused)
}

fn refusal(sample: &Report, cause: &str, advice: &str) -> Error {
    Error::new(name_of(sample), cause, advice)
}

fn name_of(sample: &Report) -> String {
    if sample.page > 1 { format!("{}, page {}", sample.file, sample.page) } else { sample.file.clone() }
}

/// Without its capital and its full stop.
fn in_a_sentence(sentence: &str) -> String {
    let (first, rest) = sentence.trim_end_matches('.').split_once(' ').unwrap_or((sentence, ""));
    let is_name = first.chars().skip(1).any(char::is_uppercase) || first == "X";
    format!("{} {rest}", if is_name { first.to_owned() } else { first.to_lowercase() })
}
