//! The places at which the lines announce a field, and the value that each announces.

use std::ops::Range;

use super::compare::{Sighting, Stretch};
use super::heads::{LIST_SIGNS, Opening, bracket_at, bracket_round, title_at};
use super::wanted::{TextRules, Wanted};
use crate::geometry::Point;
use crate::gs1::{self, DateForm, Title};
use crate::text::{Gap, ILLEGIBLE, Line};

/// In a title's heights: how far its value may lie under it, and to either side.
const DEPTHS_OF_A_VALUE: Range<f32> = 0.8..3.0;
const MAX_INDENT: f32 = 1.5;
/// After a doubtful title, a value counts only if at most one in so many of its characters is wrong.
const RESEMBLANCE: usize = 3;
/// A template whose field was not filled shows one of these signs, or nothing but these letters and signs.
const PLACEHOLDER_SIGNS: &str = "{<[$%";
const PLACEHOLDER_CHARACTERS: &str = "DMYXx-./";
/// A date has at least so many digits, or half as many after a month's name. Fewer are a quantity in a sentence.
const MIN_DIGITS_OF_A_DATE: usize = 4;

pub(super) struct Mention {
    pub ai: String,
    opening: Opening,
    line: usize,
    /// The bracket or the title.
    head: Range<usize>,
    /// Where the mentions that follow in its line start.
    later: Vec<usize>,
    /// The line under a title, and the room for a value there.
    below: Option<(usize, Range<usize>)>,
}

pub(super) fn find(lines: &[Line], rules: &TextRules) -> Vec<Mention> {
    let mut titles: Vec<Title> = rules.titles.iter().cloned().chain(Title::usual()).collect();
    titles.sort_by_key(|title| std::cmp::Reverse(title.words.len()));
    let mut mentions: Vec<Mention> =
        lines.iter().enumerate().flat_map(|(index, line)| in_line(line, index, &titles)).collect();
    for index in 0..mentions.len() {
        if mentions[index].opening == Opening::Title {
            mentions[index].below = room_below(&mentions[index], &mentions, lines);
        }
    }
    mentions
}

fn in_line(line: &Line, index: usize, titles: &[Title]) -> Vec<Mention> {
    let (characters, mut mentions, mut at) = (&line.characters[..], Vec::<Mention>::new(), 0);
    while at < characters.len() {
        let starts_a_value = mentions.last().is_some_and(|last| last.head.end == at);
        let title =
            || title_at(characters, at, titles).filter(|(_, opening, _)| !starts_a_value || *opening == Opening::Title);
        let Some((ai, opening, end)) = bracket_at(characters, at).or_else(title) else {
            at += 1;
            continue;
        };
        mentions.iter_mut().for_each(|earlier| earlier.later.push(at));
        mentions.push(Mention { ai, opening, line: index, head: at..end, later: Vec::new(), below: None });
        at = end;
    }
    mentions
}

/// The text that stands straight under a title, unless that is announced itself.
fn room_below(title: &Mention, mentions: &[Mention], lines: &[Line]) -> Option<(usize, Range<usize>)> {
    let own = &lines[title.line];
    let offset = |place: Point| {
        let step = (place - own.place_of(title.head.start)) * own.height().0.recip();
        (step.dot(own.right()), -step.dot(own.right().turned()))
    };
    let width = offset(own.place_of(title.head.end - 1)).0;
    let mut starts = Vec::new();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| line.is_parallel_to(own)) {
        let breaks: Vec<usize> =
            (0..line.characters.len()).filter(|&at| line.characters[at].gap == Gap::Wide).collect();
        for at in (0..line.characters.len()).filter(|&at| line.characters[at].gap > Gap::None) {
            let end = breaks.iter().copied().find(|&next| next > at).unwrap_or(line.characters.len());
            let ((left, depth), (right, _)) = (offset(line.place_of(at)), offset(line.place_of(end - 1)));
            let is_centred = breaks.contains(&at) && (left..right).contains(&(width / 2.0));
            if DEPTHS_OF_A_VALUE.contains(&depth) && (is_centred || left.abs() <= MAX_INDENT) {
                starts.push((depth.round() + left.abs() / (1.0 + left.abs()), index, at));
            }
        }
    }
    let (_, line, start) = starts.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let heads = mentions.iter().filter(|other| other.line == line && other.opening != Opening::Word);
    let end = heads.filter(|other| other.head.end > start).map(|other| other.head.start).min();
    Some((line, start..end.unwrap_or(lines[line].characters.len()))).filter(|(_, room)| !room.is_empty())
}

impl Mention {
    /// Round its head, and what follows that closely.
    pub fn outline(&self, lines: &[Line]) -> [Point; 4] {
        let line = &lines[self.line];
        let limit = self.later.first().copied().unwrap_or(line.characters.len());
        let end = (self.head.end..limit).find(|&at| line.characters[at].gap == Gap::Wide).unwrap_or(limit);
        line.box_round(self.head.start..end)
    }

    /// `None` if what follows is no value, as in a sentence that happens to hold a title's word.
    pub fn weigh(&self, wanted: &Wanted, lines: &[Line], rules: &TextRules) -> Option<Sighting> {
        let is_bracket = self.opening == Opening::Bracket;
        let spellings = if is_bracket { vec![wanted.in_brackets()] } else { wanted.under_a_title(rules) };
        let line = &lines[self.line];
        // A value may hold what looks like a bracket or a title, so each of those is only one place where it may end.
        let ends =
            self.later.iter().map(|&next| next - usize::from(LIST_SIGNS.contains(line.characters[next - 1].value)));
        let ends = ends.chain([line.characters.len()]).take(1 + wanted.element().matches(['(', ' ', '/']).count());
        let beside = ends.filter_map(|end| Stretch::nearest(line, self.head.end..end, &spellings));
        let below =
            self.below.iter().filter_map(|(line, room)| Stretch::nearest(&lines[*line], room.clone(), &spellings));

        let is_value = |stretch: &Stretch| self.announces(stretch);
        let beside = beside.filter(is_value).min_by_key(|stretch| stretch.edits);
        let is_close = beside.as_ref().is_some_and(|stretch| line.characters[stretch.characters.start].gap < Gap::Wide);
        let stretch =
            beside.into_iter().chain(below.filter(|one| !is_close && is_value(one))).min_by_key(|one| one.edits)?;
        let bracket = is_bracket.then(|| bracket_round(&self.ai));
        let sighting = stretch.weigh(bracket.as_ref(), false);
        let is_in_line = std::ptr::eq(stretch.line, line);
        let outline =
            if is_in_line { line.box_round(self.head.start..stretch.characters.end) } else { sighting.outline };
        Some(Sighting { outline, ..sighting })
    }

    fn announces(&self, stretch: &Stretch) -> bool {
        let text = stretch.text();
        let first_word = text.split(' ').next().unwrap_or_default();
        let digits = |text: &str| text.chars().filter(char::is_ascii_digit).count();
        let is_in_capitals = !text.chars().any(char::is_lowercase);
        match self.opening {
            _ if stretch.is_within(RESEMBLANCE) => true,
            Opening::Word => false,
            _ if (text.starts_with(ILLEGIBLE) || is_placeholder(first_word)) && self.starts_its_phrase(stretch) => true,
            Opening::Bracket if stretch.line.characters[stretch.characters.start].gap == Gap::None => true,
            Opening::Title if gs1::is_date(&self.ai) => {
                digits(&text) * (1 + usize::from(DateForm::names_a_month(&text))) >= MIN_DIGITS_OF_A_DATE
            }
            _ if gs1::is_fixed_number(&self.ai) => 2 * digits(&text) > stretch.spelling.len(),
            Opening::Bracket => digits(first_word) > 0 || is_in_capitals,
            Opening::Title => {
                digits(first_word) > 0 || (is_in_capitals && text == first_word && self.starts_its_phrase(stretch))
            }
        }
    }

    fn starts_its_phrase(&self, value: &Stretch) -> bool {
        value.characters.start == self.head.end && value.line.characters[self.head.start].gap == Gap::Wide
    }
}

fn is_placeholder(word: &str) -> bool {
    let is_pattern = word.len() >= MIN_DIGITS_OF_A_DATE && word.chars().all(|one| PLACEHOLDER_CHARACTERS.contains(one));
    is_pattern || word.starts_with(|first| PLACEHOLDER_SIGNS.contains(first))
}
