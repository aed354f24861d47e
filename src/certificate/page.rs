//! What stands on the certificate. Every list and text is cut to a length that keeps it on one page.

use std::cmp::Reverse;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::histogram::Histogram;
use super::tally::cause_title;
use super::{CalibrationRecord, LastCheck, Particulars, Tally};
use crate::error::Error;
use crate::gs1::Application;
use crate::model::PageVerdict;
use crate::report::document::{Block, Cell, Emphasis, Section};
use crate::report::style::lettered;
use crate::wording::counted;

const MAX_LISTED: usize = 3;
const MAX_CAUSES: usize = 6;
/// Two lines of a fact, and one of a table's cell.
const MAX_FACT_CHARACTERS: usize = 64;
const MAX_CELL_CHARACTERS: usize = 40;

pub(super) fn section(tally: &Tally, particulars: &Particulars) -> Result<Section, Error> {
    let mut blocks = vec![banner(tally)];
    blocks.push(Block::Beside([
        vec![Block::heading("Labels"), subject(tally, particulars)],
        vec![Block::heading("Test"), test(tally, particulars)],
    ]));
    blocks.extend(reservations(tally, particulars));
    blocks.push(Block::Beside([
        vec![Block::heading("Results"), results(tally)],
        vec![Block::heading("Failures by cause"), causes(tally)],
    ]));
    if let Some(caption) = spread(tally) {
        let histogram = Histogram { counts: &tally.grades, min_grade: tally.min_grades.last().copied() };
        blocks.extend([Block::heading("Spread of grades"), Block::figure(caption, &histogram)?]);
    }
    blocks.extend(worst_label(tally));
    blocks.extend(signature());
    Ok(Section { name: shortened(&particulars.source), parts: vec![blocks] })
}

fn banner(tally: &Tally) -> Block {
    let (passed, labels) = (tally.count(PageVerdict::Pass), tally.labels());
    let verdict = match tally.all_pass() {
        true => Cell::new("ALL PASS", Emphasis::Good),
        false => Cell::new("NOT ALL PASS", Emphasis::Bad),
    };
    let name = format!("{passed} of {} passed", counted(labels, "label"));
    Block::Banner { verdict, grade: share_passed(tally), name }
}

fn subject(tally: &Tally, particulars: &Particulars) -> Block {
    let gtins = listed(tally.products.iter().map(|gtin| format!("GTIN {gtin}")));
    let names = listed(&particulars.products);
    let product = if names.is_empty() { Cell::plain(gtins) } else { Cell::plain(names).noting(gtins) };
    let period = tally.period.map(|[first, last]| {
        let zone = last.to_zoned_datetime(TimeZone::system()).strftime("local time, UTC%:z").to_string();
        Cell::plain(format!("{} to {}", local(first), local(last))).noting(zone)
    });
    Block::facts([
        ("Company", Cell::new(listed(&particulars.company), Emphasis::Strong)),
        ("Product", product),
        ("Order", Cell::plain(listed(&particulars.orders))),
        ("Lot", Cell::plain(listed(&tally.lots))),
        ("Tested", period.unwrap_or_default()),
        ("Operator", Cell::plain(listed(&particulars.operators))),
    ])
}

fn test(tally: &Tally, particulars: &Particulars) -> Block {
    let numbers = listed(tally.standards.iter().map(|standard| standard.number()));
    let standards =
        if numbers.is_empty() { "none: no symbol was graded".to_owned() } else { format!("ISO/IEC {numbers}") };
    let mut facts = vec![
        ("Standard", Cell::plain(standards)),
        ("GS1 table", Cell::plain(listed(tally.applications.iter().map(|name| table(name.as_deref()))))),
        ("Minimum grade", Cell::plain(listed(tally.min_grades.iter().map(|&grade| lettered(grade))))),
        ("Verifier", Cell::plain(concat!("symgrade ", env!("CARGO_PKG_VERSION")))),
    ];
    let ids = tally.calibrations.iter().map(|id| id.as_deref().unwrap_or("uncalibrated"));
    let Some(newest) = used_calibrations(tally, particulars).last() else {
        facts.push(("Calibration", Cell::plain(listed(ids))));
        if tally.calibrations.iter().any(Option::is_some) {
            facts.push(("Last check", Cell::default()));
        }
        return Block::facts(facts);
    };
    let CalibrationRecord { info, last_check } = newest;
    let others = listed(ids.filter(|id| *id != info.id));
    let others = if others.is_empty() { others } else { format!("also: {others}") };
    facts.push(("Calibration", Cell::plain(format!("{} ({})", info.date, shortened(&info.id))).noting(others)));
    let expiry = info.card_expiry.map(|day| format!("valid until {day}"));
    facts.push(("Card", Cell::plain(listed(info.card_serial.iter().chain(&expiry)))));
    facts.push(("Last check", check(*last_check)));
    Block::facts(facts)
}

fn used_calibrations<'a>(tally: &Tally, particulars: &'a Particulars) -> impl Iterator<Item = &'a CalibrationRecord> {
    particulars.calibrations.iter().filter(|record| tally.used_calibration(&record.info.id))
}

fn table(name: Option<&str>) -> String {
    let Some(name) = name else { return "none".to_owned() };
    name.parse::<Application>().map_or(name.to_owned(), |table| format!("{name} ({})", table.purpose()))
}

fn check(last: LastCheck) -> Cell {
    match last {
        LastCheck::Passed(time) => Cell::plain(format!("{}, within tolerance", local(time))),
        LastCheck::Failed(time) => Cell::new(format!("{}, OUT OF TOLERANCE", local(time)), Emphasis::Bad),
        LastCheck::Never => Cell::plain("none since the calibration"),
        LastCheck::Unknown => Cell::default(),
    }
}

/// What whoever signs must know before trusting the counts.
fn reservations(tally: &Tally, particulars: &Particulars) -> Option<Block> {
    let counts = [
        (tally.after_failed_check, "label", "graded after a failed calibration check, before one passed."),
        (tally.proofs, "label", "graded from artwork, which says nothing of print quality."),
        (tally.unidentified, "label", "with no readable lot or product counted, being graded next to this lot's."),
        (tally.card_pictures, "picture", "taken for the calibration, and not counted."),
        (tally.unusable_rows, "row", "of the log cut off or spoilt, and not counted."),
    ];
    let mut sentences = Vec::new();
    for (count, noun, what) in counts.into_iter().filter(|(count, ..)| *count > 0) {
        sentences.push(format!("{} {what}", counted(count, noun)));
    }
    for CalibrationRecord { info, last_check } in used_calibrations(tally, particulars).take(MAX_LISTED) {
        if matches!(last_check, LastCheck::Failed(_)) {
            sentences.push(format!("The calibration of {} failed its last check.", info.date));
        }
        if info.card_expiry.is_some_and(|expiry| expiry < info.date) {
            sentences.push(format!("The calibration of {} was made with a card that had expired.", info.date));
        }
    }
    if tally.calibrations.contains(&None) {
        sentences.push("Uncalibrated grades are only as true as the camera.".to_owned());
    }
    (!sentences.is_empty()).then(|| Block::facts([("Note", Cell::new(sentences.join(" "), Emphasis::Doubtful))]))
}

fn results(tally: &Tally) -> Block {
    let kinds = [
        (PageVerdict::Pass, "Passed"),
        (PageVerdict::Fail, "Failed"),
        (PageVerdict::Inconclusive, "Inconclusive"),
        (PageVerdict::NoSymbol, "No symbol found"),
        (PageVerdict::Error, "Not graded"),
    ];
    let mut rows = Vec::new();
    for (verdict, title) in kinds {
        let count = tally.count(verdict);
        if count > 0 || matches!(verdict, PageVerdict::Pass | PageVerdict::Fail) {
            let share = if verdict == PageVerdict::Pass { share_passed(tally) } else { share_not_passed(count, tally) };
            rows.push([Cell::plain(title), Cell::plain(count), Cell::plain(share)]);
        }
    }
    let symbols = format!("with {} of {} passing", tally.symbols_passed, counted(tally.symbols, "symbol"));
    let all = Cell::new("All", Emphasis::Strong).noting(symbols);
    rows.push([all, Cell::new(tally.labels(), Emphasis::Strong), Cell::default()]);
    Block::table(["Verdict", "Labels", "Share"], rows)
}

fn causes(tally: &Tally) -> Block {
    let mut causes: Vec<_> =
        tally.causes.iter().map(|(title, &count)| (cut_to(MAX_CELL_CHARACTERS, title), count)).collect();
    causes.sort_by_key(|(_, count)| Reverse(*count));
    if causes.len() > MAX_CAUSES {
        let others = causes.drain(MAX_CAUSES - 1..).map(|(_, count)| count).sum();
        causes.push(("Other causes".to_owned(), others));
    }
    if causes.is_empty() {
        causes.push(("None".to_owned(), 0));
    }
    Block::table(["Cause", "Labels"], causes.into_iter().map(|(title, count)| [Cell::plain(title), Cell::plain(count)]))
}

/// The caption of the histogram, if there are grades.
fn spread(tally: &Tally) -> Option<String> {
    let (lowest, highest) = (*tally.grades.keys().next()?, *tally.grades.keys().last()?);
    let [lowest, median, highest] = [lowest, tally.median_grade()?, highest].map(lettered);
    Some(format!(
        "Lowest {lowest}, median {median}, highest {highest}. A label is one picture, and has the grade of its lowest \
         symbol."
    ))
}

fn worst_label(tally: &Tally) -> Vec<Block> {
    let Some(label) = &tally.worst else { return Vec::new() };
    let page = if label.origin.page > 1 { format!(", page {}", label.origin.page) } else { String::new() };
    let picture = Cell::plain(shortened(&label.origin.file) + &page);
    let grade = label.content.formal_grade.clone().or(label.content.grade.map(lettered));
    let (verdict, cause) = match label.verdict {
        PageVerdict::Pass => (Cell::new("PASS", Emphasis::Good), String::new()),
        other => (Cell::new(other.to_string().to_uppercase(), Emphasis::Bad), cause_title(label)),
    };
    let [time, grade, cause] = [label.origin.time.map(local), grade, Some(cause)]
        .map(|text| Cell::plain(cut_to(MAX_CELL_CHARACTERS, &text.unwrap_or_default())));
    let table =
        Block::table(["Picture", "Time", "Verdict", "Grade", "Cause"], [[picture, time, verdict, grade, cause]]);
    vec![Block::heading("Worst label"), table]
}

fn signature() -> [Block; 2] {
    // The empty remark leaves room for handwriting.
    let line = |name| vec![Block::Remark(String::new()), Block::facts([(name, Cell::default())])];
    [Block::heading("Released by"), Block::Beside([line("Name and date"), line("Signature")])]
}

/// Rounded down, as the station and the trend do, so that 100.0 % means all.
fn share_passed(tally: &Tally) -> String {
    percentage(1000 * tally.count(PageVerdict::Pass) / tally.labels().max(1))
}

/// Rounded up, so that 0.0 % means none.
fn share_not_passed(count: usize, tally: &Tally) -> String {
    percentage((1000 * count).div_ceil(tally.labels().max(1)))
}

fn percentage(tenths: usize) -> String {
    format!("{}.{} %", tenths / 10, tenths % 10)
}

fn listed(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    let named: Vec<&str> = items.iter().take(MAX_LISTED).map(|item| item.as_ref().trim()).collect();
    let named = shortened(&named.join(", "));
    if items.len() > MAX_LISTED { format!("{named} and {} more", items.len() - MAX_LISTED) } else { named }
}

fn shortened(text: &str) -> String {
    cut_to(MAX_FACT_CHARACTERS, text)
}

fn cut_to(characters: usize, text: &str) -> String {
    let text = crate::wording::printable(text);
    let start: String = text.chars().take(characters).collect();
    if start.len() < text.len() { start + "…" } else { start }
}

fn local(time: Timestamp) -> String {
    TimeZone::system().to_datetime(time).strftime("%Y-%m-%d %H:%M").to_string()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::{LabelSummary, pdf};
    use crate::model::CalibrationInfo;
    use crate::report::fixture;

    fn words_of(tally: &Tally, particulars: &Particulars) -> String {
        format!("{:?}", section(tally, particulars).unwrap())
    }

    #[test]
    fn one_failure_among_many_is_not_rounded_away() {
        let tally =
            Tally { verdicts: [(PageVerdict::Pass, 99_999), (PageVerdict::Fail, 1)].into(), ..Tally::default() };
        assert_eq!([share_passed(&tally), share_not_passed(1, &tally)], ["99.9 %", "0.1 %"]);
    }

    #[test]
    fn it_names_the_counts_the_cause_and_the_worst_label() {
        let mut tally = Tally::default();
        let failed = LabelSummary::of(&fixture::report());
        for verdict in [PageVerdict::Pass, PageVerdict::Fail, PageVerdict::Pass, PageVerdict::Pass] {
            tally.add(LabelSummary { verdict, ..failed.clone() });
        }
        let words = words_of(&tally, &Particulars::default());
        for expected in [
            "NOT ALL PASS",
            "3 of 4 labels passed",
            "75.0 %",
            "GTIN 09501101530003",
            "0042",
            "ISO/IEC 15416, 15415, 24723",
            "Low contrast",
            "2.4/10/660",
            "uncalibrated",
            "Signature",
        ] {
            assert!(words.contains(expected), "{expected}");
        }
    }

    #[test]
    fn the_longest_of_everything_fits_on_one_page() {
        let long = |number: usize| format!("{number} {}", "Wide words ".repeat(30));
        let names = || (0..9).map(long).collect::<Vec<_>>();
        let mut tally = Tally { card_pictures: 9, unusable_rows: 9, unidentified: 9, ..Tally::default() };
        let mut calibrations = Vec::new();
        for (number, &verdict) in PageVerdict::ALL.iter().cycle().take(60).enumerate() {
            let mut label = LabelSummary { verdict, ..LabelSummary::of(&fixture::report()) };
            let (origin, content) = (&mut label.origin, &mut label.content);
            (origin.file, origin.is_proof, origin.follows_failed_check) = (long(number), true, true);
            (origin.application, origin.calibration) = (Some(long(number)), (number > 0).then(|| long(number)));
            (content.cause, content.lots, content.products) =
                (Some(long(number)), [long(number)].into(), [long(number)].into());
            tally.add(label);
            let (date, card_expiry) = ("2026-01-01".parse().unwrap(), "2025-01-01".parse().ok());
            let info = CalibrationInfo { id: long(number), date, card_serial: Some(long(0)), card_expiry };
            calibrations.push(CalibrationRecord { info, last_check: LastCheck::Failed(Timestamp::UNIX_EPOCH) });
        }
        let (products, orders, operators) = (names(), names(), names());
        let particulars =
            Particulars { company: Some(long(0)), products, orders, operators, calibrations, source: long(0) };
        assert!(words_of(&tally, &particulars).contains("OUT OF TOLERANCE"));
        assert_eq!(crate::decode("", pdf(&tally, &particulars).unwrap()).unwrap().size_hint().0, 1);
    }
}
