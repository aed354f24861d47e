//! A line as it was read: its frames, and the characters that a free reading finds in them.

use std::ops::Range;

use super::alphabet::{BLANK, ILLEGIBLE, SPACE, character_of, folded, is_repeat};
use super::recogniser::Frame;
use crate::fit::{extremes, mean, median};
use crate::geometry::Point;
use crate::units::Pixels;

/// In a line's usual steps from one character to the next. One space makes at most two of them.
const MIN_WIDE_GAP: f32 = 3.0;
/// The same, before print that is of another size or on another level.
const MIN_GAP_TO_OTHER_PRINT: f32 = 1.3;
/// A legible line has so many characters, which have this likelihood in the mean.
const MIN_LEGIBLE_CHARACTERS: usize = 4;
const MIN_LEGIBLE_LIKELIHOOD: f32 = 0.85;
/// An O may share its likelihood with a 0.
const MIN_LIKELIHOOD_OF_A_SURE_ONE: f32 = 0.5;
/// The cosine of 8°.
const MIN_PARALLEL: f32 = 0.99;
/// A box round characters reaches so many frames beyond their middles, and so many heights above and below.
const BOX_FRAMES: f32 = 1.7;
const BOX_HEIGHTS: f32 = 0.7;

/// In frames, from the middle of a character to the far side of the next.
const NEAR_THE_END: usize = 4;
/// In frames, from the middle of a character. A blot that is further off leaves a space.
const MAX_GAP_TO_A_BLOT: usize = 2;

/// What stands before a character.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Gap {
    None,
    Space,
    /// More than a space, or the start of the line.
    Wide,
}

#[derive(Clone, Debug)]
pub(crate) struct Character {
    pub value: char,
    pub gap: Gap,
    /// Those in which it is the likeliest.
    pub frames: Range<usize>,
    likelihood: f32,
    /// It is the first or the last, and the line may go on unseen beyond it.
    pub is_at_edge: bool,
    /// Another look read something else here, with some confidence.
    pub is_disputed: bool,
    /// A blot stands so close that it may hide the next character.
    pub is_beside_a_blot: bool,
    /// The frames of the strip that it was read in. A row has several, and characters between them may be lost or doubled.
    pub piece: Range<usize>,
    /// Over the height of a capital in that strip.
    up: Point,
}

impl Character {
    /// Of the capitals round it.
    pub fn height(&self) -> Pixels {
        Pixels(self.up.length())
    }
}

/// What a strip shows beyond one end of its line.
#[derive(Clone, Copy)]
pub(super) struct End {
    /// So many of the outermost frames lie beyond a clear gap.
    pub foreign_frames: usize,
    /// So many lie outside the picture.
    pub unseen_frames: usize,
    /// Print reaches to the strip's end.
    pub runs_on: bool,
}

impl End {
    /// Whether a further character could lie unseen beyond one that is so many frames from the strip's end.
    fn may_hide_more(self, frames: usize) -> bool {
        (self.runs_on || self.unseen_frames > 0) && frames < self.unseen_frames + NEAR_THE_END
    }
}

#[derive(Clone)]
pub(crate) struct Line {
    pub(super) frames: Vec<Frame>,
    /// The middle of each frame on the surface. There are several.
    places: Vec<Point>,
    /// Over the height of a capital, at the line's start.
    up: Point,
    /// The free reading, without its spaces.
    pub characters: Vec<Character>,
    pub(super) upside_down_odds: f32,
}

impl Line {
    pub(super) fn new(frames: Vec<Frame>, places: Vec<Point>, up: Point, [start, end]: [End; 2], odds: f32) -> Self {
        let mut characters = free_reading(&frames, up);
        mark_wide_gaps(&mut characters, start.foreign_frames..frames.len() - end.foreign_frames);
        if let Some(first) = characters.first_mut() {
            first.is_at_edge = start.may_hide_more(first.frames.start);
        }
        if let Some(last) = characters.last_mut() {
            last.is_at_edge |= end.may_hide_more(frames.len() - last.frames.end);
        }
        Self { frames, places, up, characters, upside_down_odds: odds }
    }

    pub(super) fn mark_blot(&mut self, frames: Range<usize>) {
        let is_beside = |one: &&mut Character| {
            frames.start < one.frames.end + MAX_GAP_TO_A_BLOT && one.frames.start < frames.end + MAX_GAP_TO_A_BLOT
        };
        self.characters.iter_mut().filter(is_beside).for_each(|one| one.is_beside_a_blot = true);
    }

    pub fn height(&self) -> Pixels {
        Pixels(self.up.length())
    }

    /// Of length 1.
    pub fn right(&self) -> Point {
        (self.places[1] - self.places[0]).unit()
    }

    pub fn middle(&self) -> Point {
        self.places[self.places.len() / 2]
    }

    pub fn place_of(&self, character: usize) -> Point {
        let frames = &self.characters[character].frames;
        self.places[frames.start].towards(self.places[frames.end - 1], 0.5)
    }

    /// The corners of a box round some characters: lower left, lower right, upper right and upper left.
    pub fn box_round(&self, characters: Range<usize>) -> [Point; 4] {
        let last = &self.characters[characters.end - 1];
        let frame = self.places[last.piece.end - 1] - self.places[last.piece.end - 2];
        let (beyond, up) = (frame * BOX_FRAMES, last.up * BOX_HEIGHTS);
        let (left, right) = (self.place_of(characters.start) - beyond, self.place_of(characters.end - 1) + beyond);
        [left - up, right - up, right + up, left + up]
    }

    /// From end to end, with its margins.
    pub fn outline(&self) -> [Point; 4] {
        let (left, right, up) = (self.places[0], self.places[self.places.len() - 1], self.up * BOX_HEIGHTS);
        [left - up, right - up, right + up, left + up]
    }

    pub fn text(&self) -> String {
        self.text_of(0..self.characters.len())
    }

    pub fn text_of(&self, characters: Range<usize>) -> String {
        let spaced = |one: &Character| (one.gap > Gap::None).then_some(' ').into_iter().chain([one.value]);
        self.characters[characters].iter().flat_map(spaced).collect::<String>().trim_start().to_owned()
    }

    pub fn is_legible(&self) -> bool {
        let known = self.characters.iter().filter(|character| character.value != ILLEGIBLE);
        let likelihood = mean(self.characters.iter().map(|character| character.likelihood));
        known.count() >= MIN_LEGIBLE_CHARACTERS && likelihood >= Some(MIN_LEGIBLE_LIKELIHOOD)
    }

    /// Whether it is mostly of another script.
    pub(super) fn is_foreign(&self) -> bool {
        2 * self.characters.iter().filter(|character| character.value == ILLEGIBLE).count() > self.characters.len()
    }

    /// How many known characters were read with confidence.
    pub(super) fn sure_count(&self) -> usize {
        let is_sure = |one: &&Character| one.value != ILLEGIBLE && one.likelihood >= MIN_LIKELIHOOD_OF_A_SURE_ONE;
        self.characters.iter().filter(is_sure).count()
    }

    pub fn digit_count(&self) -> usize {
        self.characters.iter().filter(|character| character.value.is_ascii_digit()).count()
    }

    pub fn is_parallel_to(&self, other: &Self) -> bool {
        self.right().dot(other.right()) >= MIN_PARALLEL
    }

    /// The frames of some characters, with all that lies between them and their neighbours. The frame next to a
    /// neighbour is left out, since that may still show in it.
    pub(super) fn frames_round(&self, characters: Range<usize>) -> &[Frame] {
        let (first, last) = (&self.characters[characters.start], &self.characters[characters.end - 1]);
        let before = characters.start.checked_sub(1).map(|before| self.characters[before].frames.end + 1);
        let after = self.characters.get(characters.end).map(|after| after.frames.start - 1);
        let start = before.unwrap_or(0).clamp(first.piece.start, first.frames.start);
        &self.frames[start..after.unwrap_or(usize::MAX).clamp(last.frames.end, last.piece.end)]
    }

    /// Without the characters before this one.
    pub(super) fn starting_at(&self, first: usize) -> Self {
        let start = first.checked_sub(1).map_or(0, |before| self.characters[before].frames.end);
        let mut characters = self.characters[first..].to_vec();
        characters.iter_mut().for_each(|character| character.piece.start = start);
        characters[0].gap = Gap::Wide;
        Self { characters, ..self.clone() }
    }

    /// Marks the characters from the first in which the other reading differs to the last.
    pub(super) fn dispute_by(&mut self, other: &Self) {
        let [own, others] =
            [&*self, other].map(|line| line.characters.iter().map(|one| folded(one.value)).collect::<Vec<_>>());
        if own == others {
            return;
        }
        let is_same = |(a, b): &(&char, &char)| a == b;
        let from_start = own.iter().zip(&others).take_while(is_same).count();
        let from_end = own.len() - own.iter().rev().zip(others.iter().rev()).take_while(is_same).count();
        // Where the other has a character more, both neighbours are in doubt.
        let disputed =
            if from_start < from_end { from_start..from_end } else { from_end.saturating_sub(1)..from_start + 1 };
        self.characters.iter_mut().take(disputed.end).skip(disputed.start).for_each(|one| one.is_disputed = true);
    }

    pub(super) fn append(&mut self, next: Self) {
        let offset = self.frames.len();
        let moved = |frames: Range<usize>| frames.start + offset..frames.end + offset;
        let shifted = |one: Character| Character { frames: moved(one.frames), piece: moved(one.piece), ..one };
        self.characters.extend(next.characters.into_iter().map(shifted));
        self.frames.extend(next.frames);
        self.places.extend(next.places);
    }
}

/// The likeliest class of each frame, without repeats and blanks.
fn free_reading(frames: &[Frame], up: Point) -> Vec<Character> {
    let (mut characters, mut gap, mut previous) = (Vec::<Character>::new(), Gap::Wide, BLANK);
    for (index, frame) in frames.iter().enumerate() {
        let likelihood = extremes(frame).1;
        let class = frame.iter().position(|&own| own == likelihood).unwrap_or(BLANK);
        match (class, characters.last_mut()) {
            (BLANK, _) | (SPACE, None) => {}
            (SPACE, Some(_)) => gap = Gap::Space,
            (_, Some(last)) if is_repeat(previous, class) => {
                (last.frames.end, last.likelihood) = (index + 1, likelihood.max(last.likelihood));
            }
            _ => {
                let (value, gap) = (character_of(class), std::mem::replace(&mut gap, Gap::None));
                characters.push(Character {
                    value,
                    gap,
                    frames: index..index + 1,
                    likelihood,
                    is_at_edge: false,
                    is_disputed: false,
                    is_beside_a_blot: false,
                    piece: 0..frames.len(),
                    up,
                });
            }
        }
        previous = class;
    }
    characters
}

/// The line's `own` frames are those that no gap in a margin parts from it.
fn mark_wide_gaps(characters: &mut [Character], own: Range<usize>) {
    let steps: Vec<f32> =
        characters.windows(2).map(|pair| (pair[1].frames.start - pair[0].frames.start) as f32).collect();
    let pitch = median(steps.iter().copied()).unwrap_or(0.0);
    for (index, step) in (1..).zip(steps) {
        let [was_own, is_own] = [index - 1, index].map(|at| own.contains(&characters[at].frames.start));
        // Print of the line's own size is read with confidence, and then only a wide gap sets it apart.
        let stray = &characters[if is_own { index - 1 } else { index }];
        let is_like_its_own = stray.value.is_ascii_alphanumeric() && stray.likelihood >= MIN_LEGIBLE_LIKELIHOOD;
        if step >= pitch * if was_own == is_own || is_like_its_own { MIN_WIDE_GAP } else { MIN_GAP_TO_OTHER_PRINT } {
            characters[index].gap = Gap::Wide;
        }
    }
}
