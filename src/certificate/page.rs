//! What stands on the certificate's first page. What comes from the labels is cut to a length that keeps it one page.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::histogram::Histogram;
use super::words::{
    MAX_LISTED, cause_title, cut_to, listed, local, picture_name, share_not_passed, share_passed, shortened,
};
use super::{CalibrationRecord, LastCheck, Particulars, Tally, rejects};
use crate::error::Error;
use crate::gs1::Application;
use crate::log::{LabelRecord, Standard};
use crate::model::PageVerdict;
use crate::report::document::{Block, Cell, Emphasis, Section};
use crate::report::style::lettered;
use crate::units::Grade;
use crate::wording::counted;

const MAX_CAUSES: usize = 6;
/// One line of a table's cell.
const MAX_CELL_CHARACTERS: usize = 40;

pub(super) fn section(tally: &Tally, particulars: &Particulars) -> Result<Section, Error> {
    let mut blocks = vec![banner(tally)];
    blocks.extend(deviations(tally));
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
        let histogram = Histogram { counts: &tally.grades(), min_grade: min_grades(tally).last().copied() };
        blocks.extend([Block::heading("Spread of grades"), Block::figure(caption, &histogram)?]);
    }
    blocks.extend(worst_label(tally));
    blocks.extend(signature());
    blocks.extend(last_hashes(particulars));
    let parts =
        [blocks, rejects::blocks(tally, &particulars.serial_ranges)].into_iter().filter(|part| !part.is_empty());
    Ok(Section { name: shortened(&particulars.source), parts: parts.collect() })
}

fn banner(tally: &Tally) -> Block {
    let (passed, labels) = (tally.counts.released_and_passed(), tally.counts.released());
    let verdict = match tally.all_pass() {
        true => Cell::new("ALL PASS", Emphasis::Good),
        false => Cell::new("NOT ALL PASS", Emphasis::Bad),
    };
    let noun = if tally.counts.scrapped() > 0 { "released label" } else { "label" };
    let name = format!("{passed} of {} passed", counted(labels, noun));
    match tally.is_complete() {
        true => Block::Banner { verdict, grade: share_passed(passed, labels), name },
        false => {
            Block::Banner { verdict, grade: String::new(), name: format!("{name}, in a record that is not whole") }
        }
    }
}

fn deviations(tally: &Tally) -> Option<Block> {
    const MAX_DEVIATIONS: usize = 6;
    let all = tally.deviations();
    let mut named: Vec<String> = all
        .iter()
        .take(MAX_DEVIATIONS)
        .map(|(what, &labels)| format!("{} ({})", shortened(what), counted(labels, "label")))
        .collect();
    named.extend((all.len() > MAX_DEVIATIONS).then(|| format!("{} more", all.len() - MAX_DEVIATIONS)));
    (!all.is_empty()).then(|| Block::facts([("Deviation", Cell::new(named.join("; "), Emphasis::Doubtful))]))
}

fn subject(tally: &Tally, particulars: &Particulars) -> Block {
    let gtins = listed(tally.products().iter().map(|gtin| format!("GTIN {gtin}")));
    let names = particulars.products.join(", ");
    let product = if names.is_empty() { Cell::plain(gtins) } else { Cell::plain(names).noting(gtins) };
    let period = tally.period().map(|[first, last]| Cell::plain(format!("{} to {}", local(first), local(last))));
    Block::facts([
        ("Company", Cell::new(particulars.company.as_deref().unwrap_or_default(), Emphasis::Strong)),
        ("Product", product),
        ("Order", Cell::plain(particulars.orders.join(", "))),
        ("Lot", Cell::plain(listed(tally.lots()))),
        ("Tested", period.unwrap_or_default()),
        ("Operator", Cell::plain(particulars.operators.join(", "))),
    ])
}

fn min_grades(tally: &Tally) -> BTreeSet<Grade> {
    tally.measured().filter_map(|label| label.origin.min_grade).collect()
}

fn test(tally: &Tally, particulars: &Particulars) -> Block {
    let standards: BTreeSet<&Standard> = tally.labels.iter().flat_map(|label| &label.content.standards).collect();
    let applications: BTreeSet<_> = tally.measured().map(|label| label.origin.application.as_deref()).collect();
    let numbers = listed(standards.iter().map(|standard| standard.number()));
    let standards =
        if numbers.is_empty() { "none: no symbol was graded".to_owned() } else { format!("ISO/IEC {numbers}") };
    let mut facts = vec![
        ("Standard", Cell::plain(standards)),
        ("GS1 table", Cell::plain(listed(applications.into_iter().map(table)))),
        ("Minimum grade", Cell::plain(listed(min_grades(tally).into_iter().map(lettered)))),
        ("Verifier", Cell::plain(concat!("symgrade ", env!("CARGO_PKG_VERSION")))),
    ];
    let calibrations = tally.calibrations();
    let ids = calibrations.iter().map(|id| id.unwrap_or("uncalibrated"));
    let Some(newest) = used_calibrations(tally, particulars).last() else {
        facts.push(("Calibration", Cell::plain(listed(ids))));
        if calibrations.iter().any(Option::is_some) {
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
    let released = |is_meant: fn(&LabelRecord) -> bool| tally.released().filter(|label| is_meant(label)).count();
    let graded_again = tally.labels.iter().filter(|label| label.was_graded_again).count();
    let counts = [
        (
            released(|label| label.origin.follows_failed_check),
            "label",
            "graded after a failed calibration check, before one passed.",
        ),
        (released(|label| label.origin.is_proof), "label", "graded from artwork, which says nothing of print quality."),
        (graded_again, "label", "graded again, and counted once by the latest result."),
        (tally.copies(), "picture", "identical to another, under a different name."),
        (
            tally.unidentified,
            "label",
            "with another lot or product, or none that was read, counted as part of this lot's runs.",
        ),
        (tally.card_pictures, "picture", "taken for the calibration, and not counted."),
        (tally.unusable_rows, "row", "of the log cut off or spoilt, and not counted."),
    ];
    let mut sentences = Vec::new();
    for (count, noun, what) in counts.into_iter().filter(|(count, ..)| *count > 0) {
        sentences.push(format!("{} {what}", counted(count, noun)));
    }
    if !tally.lost_columns.is_empty() {
        let columns = Vec::from_iter(tally.lost_columns.iter().copied()).join(", ");
        sentences.push(format!("The log has lost columns that may have shown failures: {columns}."));
    }
    if !particulars.failed_checks.is_empty() {
        let times = listed(particulars.failed_checks.iter().copied().map(local));
        sentences
            .push(format!("A calibration check failed ({times}), so grades since the check before it may be wrong."));
    }
    for range in &particulars.serial_ranges {
        let count = rejects::missing(tally, range).0;
        sentences
            .extend((count > 0).then(|| format!("Of the serial numbers {range}, {count} missing; see the next page.")));
    }
    for CalibrationRecord { info, last_check } in used_calibrations(tally, particulars).take(MAX_LISTED) {
        if matches!(last_check, LastCheck::Failed(_)) {
            sentences.push(format!("The calibration of {} failed its last check.", info.date));
        }
        if info.card_expiry.is_some_and(|expiry| expiry < info.date) {
            sentences.push(format!("The calibration of {} was made with a card that had expired.", info.date));
        }
    }
    sentences.extend(particulars.alterations().take(1));
    if tally.calibrations().contains(&None) {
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
    let (mut rows, counts) = (Vec::new(), &tally.counts);
    for (verdict, title) in kinds {
        let count = counts.with(verdict);
        if count > 0 || matches!(verdict, PageVerdict::Pass | PageVerdict::Fail) {
            let share = if verdict == PageVerdict::Pass {
                share_passed(count, counts.graded())
            } else {
                share_not_passed(count, counts.graded())
            };
            rows.push([Cell::plain(title), Cell::plain(count), Cell::plain(share)]);
        }
    }
    let contents = || tally.labels.iter().map(|label| &label.content);
    let passed: usize = contents().map(|content| content.symbols_passed).sum();
    let symbols =
        format!("with {passed} of {} passing", counted(contents().map(|content| content.symbols).sum(), "symbol"));
    let strong = |text: &dyn ToString| Cell::new(text.to_string(), Emphasis::Strong);
    rows.push([strong(&"Graded").noting(symbols), strong(&counts.graded()), Cell::default()]);
    rows.push([Cell::plain("Scrapped"), Cell::plain(counts.scrapped()), Cell::default()]);
    rows.push([strong(&"Released"), strong(&counts.released()), Cell::default()]);
    Block::table(["Verdict", "Labels", "Share"], rows)
}

fn causes(tally: &Tally) -> Block {
    let mut causes: Vec<_> =
        tally.causes().iter().map(|(title, &count)| (cut_to(MAX_CELL_CHARACTERS, title), count)).collect();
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
    let grades = tally.grades();
    let (lowest, highest) = (*grades.keys().next()?, *grades.keys().last()?);
    let [lowest, median, highest] = [lowest, tally.median_grade()?, highest].map(lettered);
    Some(format!(
        "Of the released labels: lowest {lowest}, median {median}, highest {highest}. A label is one picture, and \
         has the grade of its lowest symbol."
    ))
}

fn worst_label(tally: &Tally) -> Vec<Block> {
    let Some(label) = tally.worst() else { return Vec::new() };
    let picture = Cell::plain(picture_name(label));
    let grade = label.content.formal_grade.clone().or(label.content.grade.map(lettered));
    let (verdict, cause) = (Cell::verdict(label.verdict), cause_title(label));
    let [time, grade, cause] = [label.origin.time.map(local), grade, Some(cause)]
        .map(|text| Cell::plain(cut_to(MAX_CELL_CHARACTERS, &text.unwrap_or_default())));
    let table =
        Block::table(["Picture", "Time", "Verdict", "Grade", "Cause"], [[picture, time, verdict, grade, cause]]);
    vec![Block::heading("Worst released label"), table]
}

/// By these, `symgrade audit --hash` tells the record that was certified from one that was cut short or rewritten.
fn last_hashes(particulars: &Particulars) -> impl Iterator<Item = Block> {
    let whole = particulars.chains.iter().filter(|(_, audit)| audit.alteration.is_none());
    whole.map(|(name, audit)| match &audit.last {
        Some(last) => Block::Remark(format!("Last hash of {}: {last}", shortened(name))),
        None => Block::Remark(format!("{} has no chain of hashes, so it cannot be audited.", shortened(name))),
    })
}

fn signature() -> [Block; 2] {
    // The empty remark leaves room for handwriting.
    let line = |name| vec![Block::Remark(String::new()), Block::facts([(name, Cell::default())])];
    [Block::heading("Released by"), Block::Beside([line("Name and date"), line("Signature")])]
}

#[cfg(test)]
mod tests {
    use jiff::Timestamp;

    use super::*;
    use crate::certificate::pdf;
    use crate::log::Selection;
    use crate::model::CalibrationInfo;
    use crate::report::fixture;

    fn words_of(tally: &Tally, particulars: &Particulars) -> String {
        format!("{:?}", section(tally, particulars).unwrap())
    }

    fn label(verdict: PageVerdict) -> LabelRecord {
        LabelRecord { verdict, ..LabelRecord::of(&fixture::report(), None) }
    }

    #[test]
    fn it_names_the_counts_the_cause_and_the_worst_label() {
        let labels = [PageVerdict::Pass, PageVerdict::Fail, PageVerdict::Pass, PageVerdict::Pass].map(label);
        let words = words_of(&Tally::new(labels.into(), &Selection::default()), &Particulars::default());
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
            "still in the lot",
        ] {
            assert!(words.contains(expected), "{expected}");
        }
    }

    #[test]
    fn the_longest_that_labels_can_bring_fits_on_the_first_page() {
        let long = |number: usize| format!("{number} {}", "Wide words ".repeat(30));
        let (mut labels, mut calibrations) = (Vec::new(), Vec::new());
        for (number, &verdict) in PageVerdict::ALL.iter().cycle().take(60).enumerate() {
            let mut label = label(verdict);
            let (origin, content) = (&mut label.origin, &mut label.content);
            (origin.file, origin.is_proof, origin.follows_failed_check) = (long(number), true, true);
            (origin.application, origin.calibration) = (Some(long(number)), (number > 0).then(|| long(number)));
            (content.cause, content.lots, content.products) =
                (Some(long(number)), [long(number)].into(), [long(number)].into());
            labels.push(label);
            let (date, card_expiry) = ("2026-01-01".parse().unwrap(), "2025-01-01".parse().ok());
            let info = CalibrationInfo { id: long(number), date, card_serial: Some(long(0)), card_expiry };
            calibrations.push(CalibrationRecord { info, last_check: LastCheck::Failed(Timestamp::UNIX_EPOCH) });
        }
        let tally = Tally::new(labels, &Selection::default());
        let particulars = Particulars { calibrations, source: long(0), ..Particulars::default() };
        assert!(words_of(&tally, &particulars).contains("OUT OF TOLERANCE"));

        let mut first_page = section(&tally, &particulars).unwrap();
        first_page.parts.truncate(1);
        let pages = |file| crate::decode("", file).unwrap().size_hint().0;
        assert_eq!(pages(crate::report::pdf::pdf_of_section("", &first_page).unwrap()), 1);
        assert!(pages(pdf(&tally, &particulars).unwrap()) > 1, "the rejects follow");
    }
}
