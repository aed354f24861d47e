//! How likely a stretch of a line is to spell a given text: CTC's forward pass, summed over every alignment.
//!
//! All spellings together have a likelihood of 1. So what one leaves over bounds that of its best rival, whichever
//! characters that has changed, dropped, added or swapped.

use std::ops::Range;

use super::alphabet::{BLANK, CLASSES, ILLEGIBLE, SPACE, character_of, class_of, folded, is_repeat, lookalikes};
use super::line::Line;
use super::recogniser::Frame;

/// A letter in a number, or a small letter or a rare sign among capitals, is a far less likely mistake than another
/// character of the value's own kind. Their likelihoods count with this weight.
const WEIGHT_OF_ANOTHER_KIND: f32 = 0.1;
/// These are common in lots and dates, so none of them is rare.
const COMMON_SIGNS: &str = "-./";

/// A text that may be printed. Spaces may stand anywhere in it.
#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    /// For each place, the characters that are right there.
    places: Vec<Vec<char>>,
    /// Signs that may stand anywhere, as spaces may.
    fillers: &'static str,
    is_number: bool,
}

impl Spelling {
    pub fn of(text: &str) -> Self {
        Self::with_choices(text.chars().map(|character| vec![character]))
    }

    pub fn with_choices(places: impl IntoIterator<Item = Vec<char>>) -> Self {
        let is_printed = |choices: &Vec<char>| choices.iter().any(|one| !one.is_whitespace() && !one.is_control());
        Self { places: places.into_iter().filter(is_printed).collect(), fillers: "", is_number: false }
    }

    /// For a field whose format allows only digits.
    pub fn into_number(self) -> Self {
        Self { is_number: true, ..self.with_lookalikes() }
    }

    pub fn with_fillers(self, fillers: &'static str) -> Self {
        Self { fillers, ..self }
    }

    /// O and 0 count as one character, and so do I, l and 1.
    pub fn with_lookalikes(mut self) -> Self {
        for choices in &mut self.places {
            *choices = choices.iter().flat_map(|&choice| lookalikes(choice)).collect();
            choices.sort_unstable();
            choices.dedup();
        }
        self
    }

    /// Each of these capitals and its small letter count as one character.
    pub fn in_either_case(mut self, capitals: &str) -> Self {
        for choices in &mut self.places {
            let letters = choices.iter().map(char::to_ascii_uppercase).filter(|&capital| capitals.contains(capital));
            let twins: Vec<char> = letters.flat_map(|capital| [capital, capital.to_ascii_lowercase()]).collect();
            choices.extend(twins);
            choices.sort_unstable();
            choices.dedup();
        }
        self
    }

    /// With these signs as fillers, and no place for them.
    pub fn without(&self, signs: &'static str) -> Self {
        let places = self.places.iter().filter(|choices| !choices.iter().any(|&choice| signs.contains(choice)));
        Self { places: places.cloned().collect(), fillers: signs, ..*self }
    }

    /// The same kind of field, with other text in it.
    pub fn respelled(&self, text: &str) -> Self {
        let text: String = text.chars().filter(|&character| !self.is_filler(character)).collect();
        Self { places: Self::of(&text).with_lookalikes().places, ..*self }
    }

    /// A reading as a person would take it: in a number, what looks like a digit is one.
    pub fn as_meant(&self, text: &str) -> String {
        let as_digits: String = text.chars().map(folded).collect();
        if self.is_number && !as_digits.chars().any(char::is_alphabetic) { as_digits } else { text.to_owned() }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Whether the recogniser knows all of its characters.
    pub fn can_be_read(&self) -> bool {
        self.places.iter().flatten().all(|&character| class_of(character).is_some() && character != ILLEGIBLE)
    }

    pub fn is_filler(&self, character: char) -> bool {
        self.fillers.contains(character)
    }

    /// Whether a character, or one that looks like it, is right at this place.
    pub fn allows(&self, place: usize, character: char) -> bool {
        self.places[place].iter().any(|&choice| folded(choice) == folded(character))
    }

    /// From 0 to 1, for these characters of the line's free reading and the gaps beside them.
    pub fn likelihood(&self, line: &Line, characters: Range<usize>) -> f64 {
        self.likelihood_in(line.frames_round(characters))
    }

    fn likelihood_in(&self, frames: &[Frame]) -> f64 {
        let classes_of = |choices: &Vec<char>| choices.iter().copied().filter_map(class_of).collect();
        let classes: Vec<Vec<usize>> = self.places.iter().map(classes_of).collect();
        let silent: Vec<usize> = [BLANK, SPACE].into_iter().chain(self.fillers.chars().filter_map(class_of)).collect();
        let weights = self.weights(&classes, &silent);

        // That the frames so far spell the first so many places and end in silence, or end on one of a place's classes.
        let mut in_silence = vec![0.0; classes.len() + 1];
        let mut on_class: Vec<Vec<f64>> = classes.iter().map(|choices| vec![0.0; choices.len()]).collect();
        let mut next = Vec::new();
        in_silence[0] = 1.0;
        for frame in frames {
            let total: f32 = frame.iter().zip(&weights).map(|(likelihood, weight)| likelihood * weight).sum();
            let of = |class: usize| f64::from(frame[class] / total);
            let silence: f64 = silent.iter().map(|&class| of(class)).sum();
            // Backwards, so that each place still sees the last frame's values of the place before it.
            for place in (0..classes.len()).rev() {
                in_silence[place + 1] = (in_silence[place + 1] + on_class[place].iter().sum::<f64>()) * silence;
                let next_on = |&class: &usize| {
                    let sum_over = |place: usize, of_repeats: bool| -> f64 {
                        let sums = classes[place].iter().zip(&on_class[place]);
                        sums.filter(|(other, _)| is_repeat(**other, class) == of_repeats).map(|(_, sum)| sum).sum()
                    };
                    // A repeat stays in its place, so the same class twice over needs silence between.
                    let from_before = place.checked_sub(1).map_or(0.0, |before| sum_over(before, false));
                    (sum_over(place, true) + in_silence[place] + from_before) * of(class)
                };
                next.clear();
                next.extend(classes[place].iter().map(next_on));
                on_class[place].copy_from_slice(&next);
            }
            in_silence[0] *= silence;
        }
        in_silence[classes.len()] + on_class.last().map_or(0.0, |last| last.iter().sum())
    }

    fn weights(&self, classes: &[Vec<usize>], silent: &[usize]) -> [f32; CLASSES] {
        let is_plain = |one: char| one.is_ascii_digit() || one.is_ascii_uppercase() || COMMON_SIGNS.contains(one);
        let is_in_capitals = self.places.iter().all(|choices| choices.iter().any(|&choice| is_plain(choice)));
        let is_of_its_kind = |character: char| match folded(character) {
            '0'..='9' | ILLEGIBLE => true,
            _ if self.is_number => false,
            other => is_plain(other) || !is_in_capitals,
        };
        let mut weights = [1.0; CLASSES];
        for class in (SPACE..CLASSES).filter(|&class| !is_of_its_kind(character_of(class))) {
            weights[class] = WEIGHT_OF_ANOTHER_KIND;
        }
        classes.iter().flatten().chain(silent).for_each(|&class| weights[class] = 1.0);
        weights
    }
}

/// How likely a line's own free reading is, where what is illegible counts as read.
pub(crate) fn certainty(line: &Line) -> f64 {
    let classes = line.characters.iter().map(|character| lookalikes(character.value));
    Spelling::with_choices(classes).likelihood_in(&line.frames)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `_` stands for the blank.
    fn frame(likelihoods: &[(char, f32)]) -> Frame {
        let mut frame = [0.0; CLASSES];
        for &(character, likelihood) in likelihoods {
            frame[if character == '_' { BLANK } else { class_of(character).unwrap() }] = likelihood;
        }
        frame
    }

    fn sure(path: &str) -> Vec<Frame> {
        path.chars().map(|character| frame(&[(character, 1.0)])).collect()
    }

    #[test]
    fn every_alignment_counts_and_all_spellings_add_up_to_one() {
        // Of the eight paths through three frames, one is empty, one spells AA, and six spell A.
        let frames = [frame(&[('A', 0.5), ('_', 0.5)]); 3];
        assert_eq!(
            ["", "A", "AA", "AAA"].map(|text| Spelling::of(text).likelihood_in(&frames)),
            [0.125, 0.75, 0.125, 0.0]
        );
    }

    #[test]
    fn spaces_are_free_and_nothing_else_is() {
        let likelihood = |text, path| Spelling::of(text).likelihood_in(&sure(path));
        assert_eq!(likelihood("AB 12", "_AA_ B1 _2_"), 1.0);
        assert_eq!(["AB1", "AB122", "BA12", "AB-12"].map(|text| likelihood(text, "_A_B_1_2_")), [0.0; 4]);
    }

    #[test]
    fn narrow_lookalikes_side_by_side_are_two_characters_and_round_ones_are_one() {
        let zeros = |path| Spelling::of("00").with_lookalikes().likelihood_in(&sure(path));
        assert_eq!((zeros("0_O"), zeros("_0O")), (1.0, 0.0));
        let likelihood = |text| Spelling::of(text).with_lookalikes().likelihood_in(&sure("_Il_"));
        assert_eq!((likelihood("11"), likelihood("1")), (1.0, 0.0));
    }
}
