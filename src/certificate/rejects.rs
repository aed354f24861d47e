//! The certificate's further page: the labels that did not pass or were scrapped, and the serial numbers that are missing.

use super::tally::Tally;
use super::words::{cause_title, local, picture_name};
use crate::label::SerialRange;
use crate::log::{LabelRecord, Scrap};
use crate::model::PageVerdict;
use crate::report::document::{Block, Cell, Emphasis};
use crate::wording::counted;

/// A longer list is no paper to read. The log has them all.
const MAX_LISTED: usize = 1000;

/// Empty if there is nothing to list.
pub(super) fn blocks(tally: &Tally, ranges: &[SerialRange]) -> Vec<Block> {
    let is_reject = |label: &&LabelRecord| label.verdict != PageVerdict::Pass || label.scrap.is_some();
    let mut rejects: Vec<&LabelRecord> = tally.labels.iter().filter(is_reject).collect();
    // Those that are still in the lot need action.
    rejects.sort_by_key(|label| label.scrap.is_some());
    let titles = ["Picture", "Serial number", "Verdict", "Cause", "Scrapped"];
    let mut blocks = Block::table(titles, rejects.iter().take(MAX_LISTED).map(|label| row(label))).titled("Rejects");
    blocks.extend(unlisted(rejects.len(), "reject"));
    for range in ranges {
        let stretches = missing(tally, range).1;
        if !stretches.is_empty() {
            blocks.push(Block::heading(format!("Serial numbers from {range} that no released label has")));
            blocks.push(Block::Remark(stretches[..stretches.len().min(MAX_LISTED)].join(", ")));
            blocks.extend(unlisted(stretches.len(), "gap"));
        }
    }
    blocks
}

pub(super) fn missing(tally: &Tally, range: &SerialRange) -> (u128, Vec<String>) {
    range.missing(tally.released().flat_map(|label| &label.content.serial_numbers).map(String::as_str))
}

fn unlisted(count: usize, noun: &str) -> Option<Block> {
    (count > MAX_LISTED).then(|| Block::Remark(format!("Not listed: {}.", counted(count - MAX_LISTED, noun))))
}

fn row(label: &LabelRecord) -> [Cell; 5] {
    let picture = Cell::plain(picture_name(label)).noting(label.origin.time.map(local).unwrap_or_default());
    let serial_numbers = super::words::listed(&label.content.serial_numbers);
    let verdict = Cell::verdict(label.verdict).noting(label.content.formal_grade.clone().unwrap_or_default());
    let scrap = match &label.scrap {
        Some(Scrap { time, operator, reason }) => Cell::plain(reason)
            .noting(operator.clone().into_iter().chain(time.map(local)).collect::<Vec<_>>().join(", ")),
        None => Cell::new("NO: still in the lot", Emphasis::Bad),
    };
    [picture, Cell::plain(serial_numbers), verdict, Cell::plain(cause_title(label)), scrap]
}
