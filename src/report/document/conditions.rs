//! What a label was tested with and against.

use super::{Block, Cell, Emphasis, Heading};
use crate::capture::calibration::failed_check::FAILED_CHECK;
use crate::gs1::Application;
use crate::model::{AnySymbology, CalibrationInfo, Report, SymbolView, Symbology2d};
use crate::report::reasons::deviations;

const CAVEAT: &str = "The grades come from a picture, and depend on the camera, the light and the calibration. Two \
    results can be compared only if their aperture, editions and calibration agree. They hold for this sample alone.";

/// Who tested what, beside how it was tested. `symbol` is the one symbol that the page is about, if there is one.
pub(super) fn head(report: &Report, symbol: Option<&SymbolView>, heading: &Heading) -> Block {
    let mut test = Vec::new();
    if let Some(symbol) = symbol {
        test.push(("Symbol type", Cell::plain(symbol.kind())));
        test.push((
            "Graded by",
            Cell::plain(standards([*symbol])).noting(format!("aperture {}, 660 nm", aperture(symbol))),
        ));
    } else if report.symbol_count() > 0 {
        test.push(("Graded by", Cell::plain(standards(report.all_symbols()))));
    }
    test.extend([
        (
            "Tested against",
            Cell::plain(format!(
                "{}; minimum grade {}",
                requirement(report),
                symbol.map_or(report.min_grade, |symbol| symbol.min_grade)
            )),
        ),
        ("Verifier", Cell::plain(&report.program)),
        ("Last calibration", calibration(report)),
    ]);
    let who = heading.facts().into_iter().chain(heading.job_fact()).chain([("Signature", Cell::default())]);
    Block::Beside([vec![Block::facts(who)], vec![Block::facts(test)]])
}

/// The label's verdict, whichever of its symbols the page is about, with any deviation beside it.
pub(super) fn banner(report: &Report, grade: String, name: String) -> Vec<Block> {
    let deviations = deviations(report).map(|text| Block::facts([("Deviation", Cell::new(text, Emphasis::Doubtful))]));
    [Block::Banner { verdict: Cell::verdict(report.verdict()), grade, name }].into_iter().chain(deviations).collect()
}

/// One line that ties a page to its picture.
pub(super) fn checksum(report: &Report) -> Option<Block> {
    let sha256 = report.picture.as_ref()?.sha256.as_ref()?;
    Some(Block::Remark(format!("SHA-256 of the picture's file: {sha256}")))
}

/// The editions that these symbols were graded by.
fn standards<'a>(symbols: impl IntoIterator<Item = SymbolView<'a>>) -> String {
    let mut editions: Vec<&str> = symbols.into_iter().flat_map(|symbol| editions(&symbol)).copied().collect();
    editions.sort_unstable();
    editions.dedup();
    format!("ISO/IEC {}", editions.join(", "))
}

fn editions(symbol: &SymbolView) -> &'static [&'static str] {
    match symbol.symbology {
        Some(AnySymbology::TwoD(Symbology2d::DataMatrix)) => &["15415:2011", "16022:2006"],
        Some(AnySymbology::TwoD(Symbology2d::QrCode)) => &["15415:2011", "18004:2015"],
        Some(AnySymbology::TwoD(Symbology2d::Pdf417)) => &["15415:2011", "15438"],
        Some(AnySymbology::TwoD(Symbology2d::MicroPdf417)) => &["15415:2011", "24728"],
        _ if symbol.cc().is_some() => &["15416:2016", "15415:2011", "24723:2010"],
        _ => &["15416:2016"],
    }
}

fn aperture(symbol: &SymbolView) -> String {
    let modules = symbol.aperture.modules;
    symbol.aperture.mm.map_or(format!("{modules} (no scale)"), |mm| format!("{mm} ({modules})"))
}

fn requirement(report: &Report) -> String {
    report.application.as_ref().map_or("no GS1 table".to_owned(), |name| {
        name.parse::<Application>().map_or(name.clone(), |table| format!("{name} ({})", table.purpose()))
    })
}

pub(super) fn calibration(report: &Report) -> Cell {
    let cell = match &report.calibration {
        _ if report.picture.as_ref().is_some_and(|picture| picture.proof) => {
            Cell::new("none: a proof, not a print", Emphasis::Doubtful)
        }
        Some(calibration) => {
            Cell::plain(format!("{} ({})", calibration.date, calibration.id)).noting(card(calibration))
        }
        None => Cell::new("uncalibrated", Emphasis::Doubtful),
    };
    match report.notes.iter().find(|note| note.is(FAILED_CHECK)) {
        Some(note) => Cell { text: format!("{}. {}", cell.text, note.message), emphasis: Emphasis::Bad, ..cell },
        None => cell,
    }
}

/// Empty if the calibration names no card.
fn card(calibration: &CalibrationInfo) -> String {
    let serial = calibration.card_serial.as_ref().map(|serial| format!(" {serial}"));
    let expiry = calibration.card_expiry.map(|day| format!(" valid until {day}"));
    let facts: Vec<String> = serial.into_iter().chain(expiry).collect();
    if facts.is_empty() { String::new() } else { format!("card{}", facts.join(",")) }
}

/// What two laboratories need to settle a dispute.
pub(super) fn record(report: &Report, symbol: Option<&SymbolView>) -> [Block; 3] {
    let mut facts = vec![("File", Cell::plain(format!("{}, page {}", report.file, report.page)))];
    if let Some(picture) = &report.picture {
        let x = symbol.map(|symbol| format!("; X is {}", symbol.x_pixels)).unwrap_or_default();
        facts.push(("SHA-256", picture.sha256.as_ref().map_or(Cell::faint("not from a file"), Cell::plain)));
        let bits = picture.bit_depth.map(|bits| format!(", {bits} bits")).unwrap_or_default();
        let (width, height, tone) = (picture.width, picture.height, &picture.tone);
        facts.push(("Picture", Cell::plain(format!("{width} × {height} pixels, {tone} tone{bits}{x}"))));
    }
    if let Some(symbol) = symbol {
        facts.push(("Aperture", Cell::plain(format!("{}, circular", aperture(symbol)))));
        facts.push(("Light", Cell::plain("the picture's red or only channel, which stands for 660 nm")));
        facts.extend(symbol.transmitted.iter().map(|message| ("Transmitted", Cell::plain(message))));
        facts.push(("Editions", Cell::plain(standards([*symbol]))));
    }
    facts.extend([("Calibration", calibration(report)), ("Program", Cell::plain(&report.program))]);
    [Block::heading("Record of the test"), Block::facts(facts), Block::Remark(CAVEAT.to_owned())]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::capture::calibration::failed_check;

    #[test]
    fn the_calibration_names_its_card_and_a_failed_check_stands_out() {
        let (date, card_expiry) = ("2026-01-02".parse().unwrap(), "2028-03-31".parse().ok());
        let info = CalibrationInfo { id: "9ccf454a".into(), date, card_serial: Some("C-7".into()), card_expiry };
        let mut report = Report { calibration: Some(info), ..Report::empty("a.png", 1) };
        assert_eq!(calibration(&report).note.unwrap(), "card C-7, valid until 2028-03-31");
        report.notes.push(failed_check::note(jiff::Timestamp::UNIX_EPOCH));
        let cell = calibration(&report);
        assert!(cell.emphasis == Emphasis::Bad && cell.text.contains("failed"), "{cell:?}");
    }
}
