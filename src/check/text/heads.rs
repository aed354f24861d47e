//! Knows what announces a field in a free reading: its identifier in brackets, or a title.

use crate::gs1::{self, Title};
use crate::text::{Character, Gap, Spelling, folded};

/// Some typefaces draw round brackets almost square, or with a hook like that of a J.
const OPENING_BRACKETS: &str = "([{";
const CLOSING_BRACKETS: &str = ")]}J";
/// These may stand between a title and its value.
const FILLER_WORDS: [&str; 6] = ["number", "no", "nr", "date", "code", "end"];
const FILLER_SIGNS: &str = ":.#";
/// A hint at a date's form, as in `USE BY (DD.MM.YY)`.
const HINT_CHARACTERS: &str = "DMYdmy.-/";
/// These may part one field from the next.
pub(super) const LIST_SIGNS: &str = ",;";
/// With fewer right letters than this, BN would be taken for SN.
const MIN_RIGHT_LETTERS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Opening {
    Bracket,
    Title,
    /// A title that runs on into the value, stands in a sentence, or has a letter misread.
    Word,
}

/// The identifier, and where its bracket ends.
pub(super) fn bracket_at(characters: &[Character], at: usize) -> Option<(String, Opening, usize)> {
    let mut rest = characters[at..].iter().map(|character| folded(character.value));
    rest.next().filter(|first| OPENING_BRACKETS.contains(*first))?;
    let ai: String = rest.clone().take_while(char::is_ascii_digit).collect();
    rest.nth(ai.len()).filter(|last| CLOSING_BRACKETS.contains(*last) && gs1::is_identifier(&ai))?;
    let end = at + ai.len() + 2;
    Some((ai, Opening::Bracket, end))
}

pub(super) fn bracket_round(ai: &str) -> Spelling {
    let [opening, closing] = [OPENING_BRACKETS, CLOSING_BRACKETS].map(|brackets| brackets.chars().collect());
    let digits = ai.chars().map(|digit| vec![digit]);
    Spelling::with_choices([opening].into_iter().chain(digits).chain([closing])).into_number()
}

/// The identifier, and where the value may start.
pub(super) fn title_at(characters: &[Character], at: usize, titles: &[Title]) -> Option<(String, Opening, usize)> {
    let before = at.checked_sub(1).map(|before| characters[before].value);
    if characters[at].gap == Gap::None && !before.is_some_and(|sign| LIST_SIGNS.contains(sign) || sign == '/') {
        return None;
    }
    let exact = titles.iter().find_map(|title| Some((title, after_words(characters, at, &title.words)?)));
    let Some((title, end)) = exact else { return misread_title_at(characters, at, titles) };
    // As in BATCH/LOT.
    let has_slash = characters.get(end).is_some_and(|next| next.value == '/');
    let synonyms = titles.iter().filter(|other| has_slash && other.ai == title.ai);
    let end = synonyms.filter_map(|other| after_words(characters, end + 1, &other.words)).max().unwrap_or(end);
    let next = characters.get(end);
    let has_sign = next.is_some_and(|next| FILLER_SIGNS.contains(next.value));
    let is_in_a_sentence = characters[at].gap < Gap::Wide && characters[at].value.is_lowercase() && !has_sign;
    let opening = if is_word_end(characters, end) && !is_in_a_sentence { Opening::Title } else { Opening::Word };
    let is_inside_a_value = characters[at].gap == Gap::None && opening == Opening::Word;
    let end = if opening == Opening::Title { after_fillers(characters, end) } else { end };
    (!is_inside_a_value).then(|| (title.ai.clone(), opening, end))
}

/// At the start of a phrase, a title is still known with one wrong letter.
fn misread_title_at(characters: &[Character], at: usize, titles: &[Title]) -> Option<(String, Opening, usize)> {
    let is_it = |title: &&Title| {
        let letters: Vec<char> = title.words.chars().filter(|&letter| letter != ' ').collect();
        let right = letters.iter().zip(&characters[at..]).filter(|(letter, read)| is_letter(read, **letter)).count();
        let is_whole = at + letters.len() <= characters.len() && is_word_end(characters, at + letters.len());
        right >= MIN_RIGHT_LETTERS && right + 1 == letters.len() && is_whole
    };
    let title = titles.iter().filter(|_| characters[at].gap == Gap::Wide).find(is_it)?;
    let end = at + title.words.chars().filter(|&letter| letter != ' ').count();
    Some((title.ai.clone(), Opening::Word, after_fillers(characters, end)))
}

fn is_letter(read: &Character, letter: char) -> bool {
    [letter.to_ascii_uppercase(), letter.to_ascii_lowercase()].map(folded).contains(&folded(read.value))
}

/// Where these words end, if they stand here in any letter case.
fn after_words(characters: &[Character], at: usize, words: &str) -> Option<usize> {
    let mut end = at;
    for letter in words.chars().filter(|&letter| letter != ' ') {
        characters.get(end).filter(|read| is_letter(read, letter))?;
        end += 1;
    }
    Some(end)
}

fn is_word_end(characters: &[Character], end: usize) -> bool {
    characters.get(end).is_none_or(|next| next.gap > Gap::None || FILLER_SIGNS.contains(next.value))
}

fn after_fillers(characters: &[Character], mut at: usize) -> usize {
    loop {
        let rest = characters[at..].iter().map(|character| character.value);
        let word = FILLER_WORDS.iter().filter_map(|word| after_words(characters, at, word));
        let hint = rest.clone().skip(1).take_while(|&one| HINT_CHARACTERS.contains(one)).count();
        at = match (rest.clone().next(), word.into_iter().find(|&end| is_word_end(characters, end))) {
            (Some(sign), _) if FILLER_SIGNS.contains(sign) => at + 1,
            (Some('('), _) if hint > 0 && rest.clone().nth(hint + 1) == Some(')') => at + hint + 2,
            (_, Some(end)) if characters[at].gap < Gap::Wide => end,
            _ => return at,
        };
    }
}
