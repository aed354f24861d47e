//! The fewest changes that turn a free reading into a spelling (Levenshtein's distance). They choose what to weigh and
//! what to mark, and decide nothing.

use std::ops::Range;

use crate::text::{Line, Spelling};

/// The distances between every start of the reading and every start of the spelling.
pub(super) struct Edits<'a> {
    spelling: &'a Spelling,
    /// The characters that are no fillers, each with its index in the line.
    read: Vec<(usize, char)>,
    table: Vec<Vec<usize>>,
}

impl<'a> Edits<'a> {
    pub fn between(line: &Line, characters: Range<usize>, spelling: &'a Spelling) -> Self {
        let read = characters.map(|index| (index, line.characters[index].value));
        let read: Vec<(usize, char)> = read.filter(|&(_, character)| !spelling.is_filler(character)).collect();
        let mut table = vec![(0..=spelling.len()).collect::<Vec<_>>()];
        for (above, &(_, character)) in read.iter().enumerate() {
            let mut row = vec![above + 1];
            for place in 0..spelling.len() {
                let kept = table[above][place] + usize::from(!spelling.allows(place, character));
                row.push(kept.min(table[above][place + 1] + 1).min(row[place] + 1));
            }
            table.push(row);
        }
        Self { spelling, read, table }
    }

    /// For the characters before the line's index `end`.
    pub fn count_before(&self, end: usize) -> usize {
        self.table[self.read.partition_point(|&(index, _)| index < end)][self.spelling.len()]
    }

    /// The line's indices of the characters that are changed or added, and of those that stand before a dropped one.
    pub fn marked(&self) -> Vec<usize> {
        let (mut row, mut place, mut marked) = (self.read.len(), self.spelling.len(), Vec::new());
        while row > 0 {
            let ((index, character), count) = (self.read[row - 1], self.table[row][place]);
            let is_right = place > 0 && self.spelling.allows(place - 1, character);
            if place > 0 && count == self.table[row - 1][place - 1] + usize::from(!is_right) {
                marked.extend((!is_right).then_some(index));
                (row, place) = (row - 1, place - 1);
            } else if count == self.table[row - 1][place] + 1 {
                marked.push(index);
                row -= 1;
            } else {
                marked.push(index);
                place -= 1;
            }
        }
        marked.extend(self.read.first().filter(|_| place > 0).map(|&(index, _)| index));
        marked.dedup();
        marked.reverse();
        marked
    }
}
