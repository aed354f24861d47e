//! The report that an operator takes in at a glance: the verdict, what is wrong, and then the details.

mod measurements;
mod summary;

use std::cmp::Reverse;
use std::io::{self, Write};
use std::ops::Range;

use anstream::adapter::strip_str;
use anstyle::Style;

use super::reasons::{caution, deviations, page_reasons};
use super::style::{self, BAD, DOUBTFUL, FAINT, STRONG, paint, wrapped};
use crate::check::deviation::DEVIATION;
use crate::check::range::{FAILS_AT_OTHER_APERTURE, explains_the_range};
use crate::model::{Finding, Outcome, PageVerdict, Reason, Report, SymbolView, Verdict};
use crate::wording::printable;

pub(crate) use summary::Summary;

/// The width of the column of captions, with its margin.
const CAPTION_WIDTH: usize = 14;
/// Sentences are wrapped so that a line fits 100 columns.
const TEXT_WIDTH: usize = 100 - CAPTION_WIDTH;

/// Writes the report as plain text for people. Its wording and layout may change; programs should read the JSON.
///
/// # Errors
/// If `out` does not take it.
pub fn write_text(mut out: impl Write, report: &Report) -> io::Result<()> {
    out.write_all(strip_str(&coloured(report)).to_string().as_bytes())
}

/// The text with ANSI colours. A blank line follows the page's own lines, if it has any, and each symbol.
pub(crate) fn coloured(report: &Report) -> String {
    let mut lines = Lines::default();
    if report.symbol_count() == 0 || !report.findings.is_empty() || (report.symbol_count() > 1 && !report.passes()) {
        lines.page(report);
    }
    for symbol in report.all_symbols() {
        lines.symbol(report, &symbol);
    }
    lines.text
}

/// Lines of a caption and its text.
#[derive(Default)]
struct Lines {
    text: String,
}

impl Lines {
    fn page(&mut self, report: &Report) {
        let (verdict, name) = (report.verdict(), style::page_name(report));
        let result = paint(style::of_verdict(verdict), style::in_capitals(verdict));
        match verdict {
            PageVerdict::Error => {
                self.headline(&result, &name);
                self.paragraph("", Style::new(), &page_reasons(report));
            }
            _ if report.symbol_count() == 0 => {
                self.headline(&result, &name);
                if verdict == PageVerdict::NoSymbol {
                    self.paragraph("", Style::new(), style::NO_SYMBOL);
                }
                self.findings(report.findings.iter().chain(&report.notes), "");
            }
            _ => {
                self.headline(&result, &format!("{name}, the whole page"));
                self.findings(&report.findings, "");
                for passed in report.findings.iter().filter(|finding| finding.outcome == Outcome::Pass) {
                    self.paragraph("Passed", Style::new(), &format!("{}: {}", passed.check, passed.message));
                }
                self.symbol_tally(report);
            }
        }
        self.text.push('\n');
    }

    fn symbol_tally(&mut self, report: &Report) {
        let passed = report.all_symbols().filter(|symbol| symbol.verdict == Verdict::Pass).count();
        self.line("Symbols", Style::new(), &format!("{} found, {passed} passed", report.symbol_count()));
    }

    fn symbol(&mut self, report: &Report, symbol: &SymbolView) {
        let verdict = match symbol.verdict == Verdict::Pass && !report.passes() {
            // Nothing on a label that does not pass may look like a pass at a glance.
            true => paint(FAINT, "by itself: pass"),
            false => paint(style::of_verdict(symbol.verdict), style::in_capitals(symbol.verdict)),
        };
        let grade = paint(STRONG, style::formal(symbol));
        self.headline(&format!("{verdict}  {grade}"), &style::symbol_name(report, symbol));
        if let Some(deviations) = deviations(report) {
            self.paragraph("Deviation", DOUBTFUL, &deviations);
        }
        // Remarks on the whole picture stand once, with its first symbol.
        let (is_first, caution) = (symbol.number == 1, caution(report));
        if let Some(caution) = caution.filter(|_| is_first) {
            self.paragraph("Caution", DOUBTFUL, &caution.message);
        }
        let is_told = |note: &Finding| symbol.findings.contains(note) || Some(note) == caution || note.is(DEVIATION);
        let on_picture = report.notes.iter().filter(|note| is_first && !is_told(note));
        let (notes, problems): (Vec<_>, Vec<_>) =
            symbol.findings.iter().chain(on_picture).partition(|finding| finding.outcome == Outcome::Note);
        let (on_range, notes): (Vec<_>, Vec<_>) = notes.into_iter().partition(|note| explains_the_range(note));
        let data = symbol.data.unwrap_or_default();
        // The other reasons are findings, which have more to tell.
        for reason in symbol.reasons.iter().filter(|reason| [Reason::UNREAD, Reason::GRADE].contains(&&*reason.code)) {
            self.paragraph("Failed", BAD, &reason.message);
        }
        self.findings(problems, data);
        self.limit(symbol);
        for (index, note) in on_range.into_iter().enumerate() {
            match note.is(FAILS_AT_OTHER_APERTURE) {
                true => self.paragraph("Caution", DOUBTFUL, &note.message),
                false => self.paragraph(if index == 0 { "Range" } else { "" }, Style::new(), &note.message),
            }
        }
        for cause in symbol.causes {
            self.paragraph("Cause", STRONG, &format!("{}: {}", cause.code, cause.evidence));
            self.paragraph("  Remedy", Style::new(), &cause.remedy);
        }
        self.data(symbol);
        self.measurements(symbol, symbol.min_grade);
        self.findings(notes, data);
        self.conditions(report, symbol);
        self.text.push('\n');
    }

    fn headline(&mut self, result: &str, name: &str) {
        self.text += &format!("{result}  {}\n", printable(name));
    }

    fn data(&mut self, symbol: &SymbolView) {
        let data = symbol.data.map_or_else(|| paint(BAD, "nothing decodes"), |data| printable(data).into());
        self.line("Data", Style::new(), &data);
        let names: Vec<_> = symbol
            .fields
            .iter()
            .map(|field| {
                format!("{} {}", field.bracketed_ai(), field.title.as_deref().unwrap_or("unknown"))
                    .trim_start()
                    .to_owned()
            })
            .collect();
        let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        for (name, field) in names.iter().zip(symbol.fields) {
            let name = paint(FAINT, format_args!("{:width$}", printable(name)));
            self.line("", Style::new(), &format!("{name}  {}", printable(&field.value)));
        }
        if let Some(add_on) = symbol.add_on() {
            self.line("Add-on", Style::new(), &printable(add_on));
        }
    }

    /// Everything but the passes, the weightiest first. Spans point into `data`.
    fn findings<'a>(&mut self, findings: impl IntoIterator<Item = &'a Finding>, data: &str) {
        let mut findings: Vec<_> = findings.into_iter().collect();
        findings.sort_by_key(|finding| Reverse(finding.outcome));
        for finding in findings {
            let (caption, style) = match finding.outcome {
                Outcome::Pass => continue,
                Outcome::Note => ("Note", Style::new()),
                Outcome::NotMeasurable => ("Unmeasured", DOUBTFUL),
                Outcome::Fail => ("Failed", BAD),
            };
            let topic = if finding.outcome == Outcome::Note { String::new() } else { format!("{}: ", finding.check) };
            self.paragraph(caption, style, &(topic + &finding.message));
            if let Some(span) = finding.span.clone().filter(|_| !data.is_empty()) {
                let (excerpt, carets) = pointing_at(data, span);
                self.line("", style, &excerpt);
                self.line("", style, &paint(style, carets));
            }
            for line in wrapped(&printable(&particulars(finding)), TEXT_WIDTH).iter().filter(|line| !line.is_empty()) {
                self.line("", style, &paint(FAINT, line));
            }
        }
    }

    fn conditions(&mut self, report: &Report, symbol: &SymbolView) {
        let calibration = match &report.calibration {
            _ if report.picture.as_ref().is_some_and(|picture| picture.proof) => "a proof, not a print".to_owned(),
            Some(calibration) => format!("calibration {} of {}", calibration.id, calibration.date),
            None => "uncalibrated".to_owned(),
        };
        let aperture = symbol.aperture.mm.map_or_else(|| symbol.aperture.modules.to_string(), |mm| mm.to_string());
        let application = report.application.as_ref().map(|name| format!(", application {name}")).unwrap_or_default();
        let text = format!("{calibration}, aperture {aperture}, minimum grade {}{application}", symbol.min_grade);
        self.paragraph("Conditions", Style::new(), &text);
    }

    /// Escapes and wraps `text`.
    fn paragraph(&mut self, caption: &str, style: Style, text: &str) {
        for (index, line) in wrapped(&printable(text), TEXT_WIDTH).iter().enumerate() {
            self.line(if index == 0 { caption } else { "" }, style, line);
        }
    }

    /// `text` must be escaped already.
    fn line(&mut self, caption: &str, style: Style, text: &str) {
        let padding = CAPTION_WIDTH - 2 - caption.len();
        let caption = if caption.is_empty() { String::new() } else { paint(style, caption) };
        self.text += &format!("  {caption}{:padding$}{text}\n", "");
    }
}

/// The value, the limit, the place and the clause, as far as the finding has them.
fn particulars(finding: &Finding) -> String {
    let parts = [
        finding.measured.as_ref().map(|value| format!("measured {value}")),
        finding.limit.as_ref().map(|limit| format!("limit {limit}")),
        finding.place.clone(),
        Some(finding.clause.clone()).filter(|clause| !clause.is_empty()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

/// The part of `data` around `span`, short enough for one line, and carets to go under it.
fn pointing_at(data: &str, span: Range<usize>) -> (String, String) {
    const CONTEXT: usize = TEXT_WIDTH / 3;
    let characters = |range: Range<usize>| {
        printable(&data.chars().take(range.end).skip(range.start).collect::<String>()).into_owned()
    };
    let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };
    let (start, end) = (span.start.saturating_sub(CONTEXT), span.end + CONTEXT);
    let before = format!("{}{}", ellipsis(start > 0), characters(start..span.start));
    let after = characters(span.end..end) + ellipsis(end < data.chars().count());
    let inside = characters(span);
    let carets = " ".repeat(before.chars().count()) + &"^".repeat(inside.chars().count().max(1));
    (before + &inside + &after, carets)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::fixture;

    fn plain(report: &Report) -> String {
        let mut bytes = Vec::new();
        write_text(&mut bytes, report).unwrap();
        String::from_utf8(bytes).unwrap()
    }

    #[test]
    fn a_failed_label_reads_from_verdict_to_details() {
        insta::assert_snapshot!(plain(&fixture::report()));
    }

    #[test]
    fn carets_stay_under_their_characters() {
        assert_eq!(pointing_at("é\nab", 2..3), (r"é\nab".to_owned(), "   ^".to_owned()));
        let (excerpt, carets) = pointing_at(&format!("{0}!{0}", "x".repeat(200)), 200..201);
        assert_eq!(excerpt.chars().position(|c| c == '!'), carets.find('^'));
        assert!(excerpt.chars().count() <= TEXT_WIDTH);
    }

    #[test]
    fn a_label_cannot_steer_the_terminal() {
        let mut report = fixture::report();
        let trick = "\x1b]0;x\x07\rPASS".to_owned();
        let symbol = &mut report.symbols[0];
        symbol.data = Some(trick.clone());
        for text in [&mut report.file, &mut symbol.fields[0].value, &mut symbol.findings[1].message] {
            text.clone_from(&trick);
        }
        let text = coloured(&report);
        assert!(!text.contains("\x1b]") && !text.contains(['\x07', '\r']), "{text:?}");
    }
}
