//! The chain in a grade log. A link covers its line byte for byte, but for the link itself and the line's end.

use std::collections::BTreeSet;
use std::ops::Range;

use super::dialect::{Dialect, raw_cells, without_utf_16};
use crate::log::chain::{Alteration, AlterationKind, Audit, CertifiedHash, Link};

pub(crate) const CHAIN_COLUMN: &str = "chain";
/// An older log keeps its columns, so there the link follows the program's name, after this mark.
const OLDER_COLUMN: &str = "program";
const MARK: &[u8] = b" chain ";

/// Where the lines of one log have their links. All bytes here are in an encoding that keeps ASCII as it is.
#[derive(Debug)]
pub(crate) struct Links {
    separator: u8,
    column: Option<usize>,
    /// What stands between the cell's own text and the link.
    mark: &'static [u8],
}

/// A line that is not empty.
struct Line<'a> {
    number: usize,
    bytes: &'a [u8],
    link: Option<Link>,
}

impl Links {
    pub fn new(names: &[String], separator: u8) -> Self {
        let place_of = |wanted| names.iter().position(|name| name == wanted);
        match place_of(CHAIN_COLUMN) {
            Some(column) => Self { separator, column: Some(column), mark: b"" },
            None => Self { separator, column: place_of(OLDER_COLUMN), mark: MARK },
        }
    }

    pub fn are_possible(&self) -> bool {
        self.column.is_some()
    }

    pub fn link_in(&self, line: &[u8]) -> Option<Link> {
        Link::parse(&line[self.place_in(line)?][self.mark.len()..])
    }

    /// Whatever stands in the link's place is taken out.
    pub fn without_link(&self, line: &[u8]) -> Vec<u8> {
        let place = self.place_in(line).unwrap_or_default();
        [&line[..place.start], &line[place.end..]].concat()
    }

    /// `line`, which has no link, with the one that follows `last`. That then becomes the last.
    pub fn linked(&self, line: &[u8], last: &mut Link) -> Vec<u8> {
        let Some(cell) = self.cell_in(line) else { return line.to_vec() };
        *last = last.next(line);
        [&line[..cell.end], self.mark, last.to_string().as_bytes(), &line[cell.end..]].concat()
    }

    /// What the next row of this whole log follows.
    pub fn last_in(&self, log: &[u8]) -> Link {
        let lines: Vec<&[u8]> = lines_of(log).map(|(_, line)| line).collect();
        lines.iter().rev().find_map(|line| self.link_in(line)).unwrap_or_else(|| start_after(lines))
    }

    /// The mark and what follows it in the cell. Quotes that a spreadsheet has added must not hide that there is a chain.
    fn place_in(&self, line: &[u8]) -> Option<Range<usize>> {
        let cell = self.cell_in(line)?;
        let text = &line[cell.clone()];
        let is_content = |byte: &u8| *byte != b'"' && !byte.is_ascii_whitespace();
        let first = text.iter().position(is_content)?;
        let start = if self.mark.is_empty() { first } else { memchr::memmem::rfind(text, self.mark)? };
        let end = text.iter().rposition(is_content)? + 1;
        Some(cell.start + start..cell.start + end.max(start + self.mark.len()))
    }

    fn cell_in(&self, line: &[u8]) -> Option<Range<usize>> {
        let mut cells = raw_cells(line, self.separator);
        let start: usize = cells.by_ref().take(self.column?).map(|cell| cell.len() + 1).sum();
        Some(start..start + cells.next()?.len())
    }
}

/// With their numbers, from 1.
fn lines_of(log: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let log = log.strip_prefix("\u{feff}".as_bytes()).unwrap_or(log);
    let ended_by_newline = log.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    let lines = ended_by_newline.flat_map(|line| line.split(|&byte| byte == b'\r'));
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

fn start_after(lines: Vec<&[u8]>) -> Link {
    Link::start(&lines.join(&b'\n'))
}

/// `None` if the file is no grade log.
pub(crate) fn audit(file: &[u8], certified: Option<&CertifiedHash>) -> Option<Audit> {
    let (dialect, names) = Dialect::of(file)?;
    let (links, log) = (Links::new(&names, dialect.separator), without_utf_16(file));
    let line = |(number, bytes)| Line { number, bytes, link: links.link_in(bytes) };
    let mut lines: Vec<Line> = lines_of(&log).map(line).collect();
    let is_whole = |line: &Line| line.link.is_some() && raw_cells(line.bytes, dialect.separator).count() >= names.len();
    let is_ended = log.ends_with(b"\n") || log.ends_with(b"\r");
    let has_links = lines.iter().any(|line| line.link.is_some());
    let missing = missing_numbers(&lines);
    let cut = lines.pop_if(|last| has_links && !is_ended && !is_whole(last));
    let lost_links = missing + u64::from(cut.as_ref().is_some_and(|line| line.link.is_none()));

    let (before, chained) = lines.split_at(lines.iter().take_while(|line| line.link.is_none()).count());
    let unchained = before.len().saturating_sub(1) as u64;
    let mut audit = Audit { unchained, is_cut_off: cut.is_some(), lost_links, ..Audit::default() };
    let mut last = start_after(before.iter().map(|line| line.bytes).collect());
    for (index, line) in chained.iter().enumerate() {
        let due = last.next(&links.without_link(line.bytes));
        if line.link.as_ref() != Some(&due) {
            audit.alteration = Some(match index {
                0 => at_the_start(before, line, &links),
                _ => within(line, chained.get(index + 1), due.number),
            });
            return Some(audit);
        }
        audit.accept(due.clone(), certified);
        last = due;
    }
    // A log whose header no longer leads to its links must not pass for one that has none.
    let ends_in_link = |line: &Line| raw_cells(line.bytes, dialect.separator).last().and_then(Link::parse).is_some();
    if chained.is_empty() && before.iter().any(ends_in_link) {
        audit.alteration = Some(AlterationKind::Changed.at("the header"));
    }
    Some(audit)
}

/// The links' numbers outlast a spreadsheet, which spoils every hash and may sort the rows.
fn missing_numbers(lines: &[Line]) -> u64 {
    let numbers: BTreeSet<u64> = lines.iter().filter_map(|line| Some(line.link.as_ref()?.number)).collect();
    numbers.last().map_or(0, |last| last.saturating_sub(numbers.len() as u64))
}

/// The numbers of a line that does not hold and of the next one tell what was done. `due` is the number that it should have.
fn within(line: &Line, next: Option<&Line>, due: u64) -> Alteration {
    let number_of = |line: &Line| line.link.as_ref().map(|link| link.number);
    let (own, next) = (number_of(line), next.and_then(number_of));
    let kind = match own {
        _ if next == Some(due) => AlterationKind::PutIn,
        _ if own == Some(due) || next == Some(due + 1) => AlterationKind::Changed,
        Some(own) if own > due => AlterationKind::RemovedBefore,
        _ => AlterationKind::PutIn,
    };
    kind.at(line.place())
}

/// For a first link that does not hold. `before` are the header and the lines without a link.
fn at_the_start(before: &[Line], first: &Line, links: &Links) -> Alteration {
    let after_header = start_after(before.iter().take(1).map(|line| line.bytes).collect());
    let is_first_row = first.link == Some(after_header.next(&links.without_link(first.bytes)));
    match (first.link.as_ref().map(|link| link.number), before) {
        (_, [_, added, ..]) if is_first_row => AlterationKind::PutIn.at(added.place()),
        (Some(2), [_, spoilt]) => AlterationKind::Changed.at(spoilt.place()),
        (Some(2), _) => AlterationKind::RemovedBefore.at(first.place()),
        _ => AlterationKind::ChangedOrAbove.at(first.place()),
    }
}

impl Line<'_> {
    fn place(&self) -> String {
        format!("line {}", self.number)
    }
}
