//! Weighs a stretch of a line against a field's spellings, and says whether it agrees.

use std::ops::Range;

use super::edits::Edits;
use crate::geometry::Point;
use crate::model::Agreement;
use crate::text::{Gap, ILLEGIBLE, Line, SURE, Spelling};
use crate::units::Pixels;

/// Text is confirmed from this likelihood, which gives it log odds of +2 against all its rivals together.
/// `docs/text.md` has both kinds of error at these limits.
const MIN_LIKELIHOOD_TO_CONFIRM: f64 = 0.88;
/// Text differs if its free reading has this likelihood, and the right text is so many times less likely than that.
const MIN_LIKELIHOOD_OF_A_RIVAL: f64 = 0.8;
const MIN_ODDS_TO_REFUTE: f64 = 1000.0;
/// A typeface keeps O and 0, or I, l and 1, apart if the right ones have less than this share of the likelihood.
const MIN_SHARE_AMONG_LOOKALIKES: f64 = 0.002;
/// In a capital's height. The recogniser has seen no smaller type, so its likelihoods mean nothing there.
pub(super) const MIN_HEIGHT: Pixels = Pixels(7.0);
/// A speck of dirt looks like one of these, and a void takes one away.
const SPECKS: &str = ".,'\"";
const SAME_IN_EITHER_CASE: &str = "COSUVWXZ";
/// A word has at least so many letters. Fewer may be a group of the value.
const MIN_LETTERS_OF_A_WORD: usize = 3;
/// A word may seem to hold one digit for so many letters, as an l may be read as a 1.
const LETTERS_FOR_A_MISREAD_ONE: usize = 4;

/// Why text can be neither confirmed nor refuted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Doubt {
    Faint,
    TooSmall,
    Blotted,
    Lookalike,
    AtEdge,
    /// Further characters stand close by, which may belong to it.
    Crowded,
    /// The value is there, without a bracket or a known title.
    Unannounced,
    IllegibleNearby,
    OtherScript,
    TooMuchPrint,
}

/// A field, seen at one place. Its corners are on the surface.
#[derive(Clone)]
pub(super) struct Sighting {
    pub agreement: Agreement,
    pub doubt: Option<Doubt>,
    /// It agrees so clearly that a second look would add nothing.
    pub is_sure: bool,
    pub printed: String,
    pub outline: [Point; 4],
    pub marks: Vec<[Point; 4]>,
}

impl Sighting {
    pub fn middle(&self) -> Point {
        self.outline[0].towards(self.outline[2], 0.5)
    }

    pub fn in_doubt(self, doubt: Doubt) -> Self {
        Self { agreement: Agreement::Unclear, doubt: Some(doubt), is_sure: false, ..self }
    }
}

/// The characters of a line that are taken for a value, and the spelling that they come nearest to.
pub(super) struct Stretch<'a> {
    pub line: &'a Line,
    pub characters: Range<usize>,
    pub spelling: &'a Spelling,
    pub edits: usize,
    /// It would be exact if it ended at a space, after which there is no evident word.
    is_crowded: bool,
}

impl<'a> Stretch<'a> {
    /// It starts with `room`, and ends where that does, at a wide gap or before a word. `None` if there is no room.
    pub fn nearest(line: &'a Line, room: Range<usize>, spellings: &'a [Spelling]) -> Option<Self> {
        let breaks = (room.start + 1..=room.end).filter(|&end| end == room.end || line.characters[end].gap > Gap::None);
        let (ends, spaces): (Vec<usize>, Vec<usize>) = breaks.partition(|&end| {
            end == room.end || line.characters[end].gap == Gap::Wide || is_remark(line, end..room.end)
        });
        let stretch = |spelling: &'a Spelling| {
            let edits = Edits::between(line, room.clone(), spelling);
            let end = ends.iter().copied().min_by_key(|&end| edits.count_before(end))?;
            let count = edits.count_before(end);
            let is_crowded = count > 0 && spaces.iter().any(|&space| edits.count_before(space) == 0);
            Some(Self { line, characters: room.start..end, spelling, edits: count, is_crowded })
        };
        let all: Vec<Self> = spellings.iter().filter_map(stretch).collect();
        let is_crowded = all.iter().any(|one| one.is_crowded) && all.iter().all(|one| one.edits > 0);
        all.into_iter().min_by_key(|one| one.edits).map(|one| Self { is_crowded, ..one })
    }

    pub fn exactly(line: &'a Line, characters: Range<usize>, spelling: &'a Spelling) -> Self {
        let edits = Edits::between(line, characters.clone(), spelling).count_before(characters.end);
        Self { line, characters, spelling, edits, is_crowded: false }
    }

    /// Whether at most one in so many of its characters is wrong.
    pub fn is_within(&self, one_in: usize) -> bool {
        self.edits <= self.spelling.len() / one_in
    }

    pub fn text(&self) -> String {
        self.line.text_of(self.characters.clone())
    }

    /// A `bracket` stands right before it, and must be confirmed with it. Digits that are `in_a_fixed_place` cannot
    /// go on unseen, beyond the picture's edge or under a blot.
    pub fn weigh(&self, bracket: Option<&Spelling>, in_a_fixed_place: bool) -> Sighting {
        let (line, marked) = (self.line, Edits::between(self.line, self.characters.clone(), self.spelling).marked());
        let may_be_cut = |at: usize| line.characters[at].is_at_edge && (!in_a_fixed_place || marked.contains(&at));
        let may_be_hidden = |at: usize| line.characters[at].is_beside_a_blot && !in_a_fixed_place;
        let lenient = self.likelihood(&self.spelling.clone().with_lookalikes());
        let verdict = if self.characters.clone().any(may_be_hidden) {
            Err(Doubt::Blotted)
        } else if self.characters.clone().any(may_be_cut) {
            Err(Doubt::AtEdge)
        } else {
            self.verdict(lenient, bracket)
        };
        let (agreement, doubt) = match verdict {
            Ok(agreement) => (agreement, None),
            Err(doubt) => (Agreement::Unclear, Some(doubt)),
        };
        Sighting {
            agreement,
            doubt,
            is_sure: agreement == Agreement::Agrees && lenient >= SURE,
            printed: self.spelling.as_meant(&self.text()),
            outline: line.box_round(self.characters.start - bracket.map_or(0, Spelling::len)..self.characters.end),
            marks: marked.into_iter().map(|index| line.box_round(index..index + 1)).collect(),
        }
    }

    fn likelihood(&self, spelling: &Spelling) -> f64 {
        spelling.likelihood(self.line, self.characters.clone())
    }

    /// `lenient` is the spelling's likelihood where lookalikes count as right.
    fn verdict(&self, lenient: f64, bracket: Option<&Spelling>) -> Result<Agreement, Doubt> {
        let (line, characters) = (self.line, &self.line.characters[self.characters.clone()]);
        let rival = self.likelihood(&self.spelling.respelled(&self.text()));
        let strict = self.likelihood(self.spelling);
        let of_bracket =
            |bracket: &Spelling| bracket.likelihood(line, self.characters.start - bracket.len()..self.characters.start);
        let of_bracket = bracket.map_or(1.0, of_bracket);
        log::trace!(
            "'{}', {} high, is right by {lenient:.2e} (strictly {strict:.2e}), its reading by {rival:.2e}, and its \
             bracket by {of_bracket:.2e}",
            self.text(),
            characters[0].height()
        );
        let is_confirmed = lenient * of_bracket >= MIN_LIKELIHOOD_TO_CONFIRM;
        let is_refuted = rival * of_bracket >= MIN_LIKELIHOOD_OF_A_RIVAL && lenient * MIN_ODDS_TO_REFUTE <= rival;
        match () {
            () if !self.spelling.can_be_read() => Err(Doubt::OtherScript),
            () if characters[0].height() < MIN_HEIGHT => Err(Doubt::TooSmall),
            () if characters.iter().any(|character| character.is_disputed) => Err(Doubt::Faint),
            () if is_confirmed && strict < lenient * MIN_SHARE_AMONG_LOOKALIKES => Err(Doubt::Lookalike),
            () if is_confirmed => Ok(Agreement::Agrees),
            () if characters.iter().any(|character| character.value == ILLEGIBLE) => Err(Doubt::Blotted),
            () if self.is_crowded => Err(Doubt::Crowded),
            () if is_refuted && self.differs_plainly() => Ok(Agreement::Differs),
            () => Err(Doubt::Faint),
        }
    }

    /// By more than specks, and than the case of letters that keep their shape in it. And it is all of one piece.
    fn differs_plainly(&self) -> bool {
        let lenient = self.spelling.without(SPECKS).in_either_case(SAME_IN_EITHER_CASE);
        let [first, last] = [self.characters.start, self.characters.end - 1].map(|at| &self.line.characters[at]);
        first.piece == last.piece && Stretch::exactly(self.line, self.characters.clone(), &lenient).edits > 0
    }
}

/// Whether the text that follows a value is evidently something else: a word, a title with its own value, or a time.
fn is_remark(line: &Line, rest: Range<usize>) -> bool {
    let text = line.text_of(rest);
    let (first, more) = text.split_once(' ').unwrap_or((&text, ""));
    let is_word = is_word(first) && (first.chars().any(char::is_lowercase) || !more.is_empty());
    is_word || first.contains(':')
}

pub(super) fn is_word(token: &str) -> bool {
    let letters = token.chars().filter(char::is_ascii_alphabetic).count();
    let digits = token.chars().filter(char::is_ascii_digit).count();
    letters >= MIN_LETTERS_OF_A_WORD && digits * LETTERS_FOR_A_MISREAD_ONE <= letters
}
