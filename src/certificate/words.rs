//! Times, shares and lists as a certificate gives them.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::log::LabelRecord;
use crate::model::PageVerdict;
use crate::trend::title_of;
use crate::wording::printable;

pub(super) const MAX_LISTED: usize = 3;
/// Two lines of a fact.
const MAX_FACT_CHARACTERS: usize = 64;

/// With its own offset, since the clocks may change during a lot.
pub(super) fn local(time: Timestamp) -> String {
    time.to_zoned_datetime(TimeZone::system()).strftime("%Y-%m-%d %H:%M %:z").to_string()
}

/// Rounded down, as the station and the trend do, so that 100.0 % means all.
pub(super) fn share_passed(count: usize, of: usize) -> String {
    percentage(1000 * count / of.max(1))
}

/// Rounded up, so that 0.0 % means none.
pub(super) fn share_not_passed(count: usize, of: usize) -> String {
    percentage((1000 * count).div_ceil(of.max(1)))
}

fn percentage(tenths: usize) -> String {
    format!("{}.{} %", tenths / 10, tenths % 10)
}

/// The first few, for what comes from the labels.
pub(super) fn listed(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    let named: Vec<&str> = items.iter().take(MAX_LISTED).map(|item| item.as_ref().trim()).collect();
    let named = shortened(&named.join(", "));
    if items.len() > MAX_LISTED { format!("{named} and {} more", items.len() - MAX_LISTED) } else { named }
}

pub(super) fn shortened(text: &str) -> String {
    cut_to(MAX_FACT_CHARACTERS, text)
}

pub(super) fn cut_to(characters: usize, text: &str) -> String {
    let text = printable(text);
    let start: String = text.chars().take(characters).collect();
    if start.len() < text.len() { start + "…" } else { start }
}

pub(super) fn picture_name(label: &LabelRecord) -> String {
    let page = if label.origin.page > 1 { format!(", page {}", label.origin.page) } else { String::new() };
    shortened(&label.origin.file) + &page
}

/// Why a label does not pass, in a few words.
pub(super) fn cause_title(label: &LabelRecord) -> String {
    match (label.verdict, &label.content.cause) {
        (PageVerdict::Pass, _) => String::new(),
        (PageVerdict::Error, _) => "Picture could not be graded".to_owned(),
        (PageVerdict::NoSymbol, _) => "No symbol found".to_owned(),
        (PageVerdict::Inconclusive, _) => "Could not be fully measured".to_owned(),
        (_, Some(code)) => title_of(code),
        (_, None) => "Cause not recorded".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_failure_among_many_is_not_rounded_away() {
        assert_eq!([share_passed(99_999, 100_000), share_not_passed(1, 100_000)], ["99.9 %", "0.1 %"]);
    }
}
