//! The list that opens a batch.

use anstream::adapter::strip_str;

use super::{Block, Cell, Emphasis, Heading, Section};
use crate::model::{PageVerdict, Report};
use crate::report::reasons::{deviations, limit, page_reasons, with_caution};
use crate::report::style::{lowest_grade, page_name};
use crate::report::text::Summary;
use crate::wording::counted;

/// One line of the list: one page of one file.
#[derive(Debug)]
pub(super) struct Entry {
    pub standing: Standing,
    verdict: Cell,
    grade: String,
    /// Why it does not pass, or what limits its grade.
    reason: String,
    name: Cell,
}

/// In the order of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Failed,
    Ungraded,
    Inconclusive,
    Passed,
}

impl Entry {
    pub fn of(report: &Report) -> Self {
        let verdict = report.verdict();
        let lowest = report.all_symbols().min_by_key(|symbol| symbol.grade);
        let contents = match (report.symbol_count(), lowest) {
            (0, _) => String::new(),
            (1, Some(only)) => only.kind(),
            (count, _) => counted(count, "symbol"),
        };
        let limited = lowest.as_ref().and_then(limit).map(|limit| format!("Limited by {limit}."));
        Self {
            standing: match verdict {
                PageVerdict::Fail => Standing::Failed,
                PageVerdict::NoSymbol | PageVerdict::Error => Standing::Ungraded,
                PageVerdict::Inconclusive => Standing::Inconclusive,
                PageVerdict::Pass => Standing::Passed,
            },
            verdict: Cell::verdict(verdict).noting(deviations(report).map_or("", |_| "deviation")),
            grade: lowest_grade(report),
            reason: if report.passes() {
                with_caution(report, limited.unwrap_or_default())
            } else {
                page_reasons(report)
            },
            name: Cell::plain(page_name(report)).noting(contents),
        }
    }

    pub fn has_symbol(&self) -> bool {
        self.standing != Standing::Ungraded
    }
}

pub(super) fn section<'a>(heading: &Heading, tally: &Summary, entries: impl Iterator<Item = &'a Entry>) -> Section {
    let mut sections = 1..;
    let rows: Vec<[Cell; 5]> = (1..)
        .zip(entries)
        .map(|(number, entry)| {
            let name = Cell { link: entry.has_symbol().then(|| sections.next()).flatten(), ..entry.name.clone() };
            [Cell::faint(number), entry.verdict.clone(), Cell::plain(&entry.grade), name, Cell::plain(&entry.reason)]
        })
        .collect();
    let verdict = match tally.all_pass() {
        _ if rows.is_empty() => Cell::new("NOTHING GRADED", Emphasis::Doubtful),
        true => Cell::new("ALL PASS", Emphasis::Good),
        false => Cell::new("NOT ALL PASS", Emphasis::Bad),
    };
    let [date, operator, product, print_method] = heading.facts();
    let blocks = vec![
        Block::Banner { verdict, grade: String::new(), name: strip_str(&tally.to_string()).to_string() },
        Block::Beside([vec![Block::facts([date, operator])], vec![Block::facts([product, print_method])]]),
        Block::heading("Summary, failures first"),
        Block::table(["No.", "Verdict", "Grade", "Picture", "Comments"], rows),
    ];
    Section { name: "Summary".to_owned(), parts: vec![blocks] }
}
