//! The program's test of itself, on labels whose right answers follow from their geometry.
//!
//! `composite` and `parameters` list the cases, `label` draws them, and `protocol` is the paper to sign.

mod case;
mod composite;
mod label;
mod parameters;
mod pattern;
mod protocol;

use crate::capture::Picture;
use crate::error::{Error, contained};
use crate::model::{Report, SymbolView};
use crate::units::Millimetres;
use crate::verify::Settings;
use case::{Case, Expected, Question};
pub(crate) use protocol::Protocol;

/// That of GS1's tables for this X.
const APERTURE: Millimetres = Millimetres(0.15);

/// One test with its answers.
pub(crate) struct Outcome {
    name: String,
    clause: &'static str,
    answers: Vec<Answer>,
}

struct Answer {
    quantity: String,
    expected: String,
    tolerance: String,
    measured: String,
    is_right: bool,
}

impl Outcome {
    fn passes(&self) -> bool {
        self.answers.iter().all(|answer| answer.is_right)
    }
}

/// Draws every label, and has `verify` grade it.
pub(crate) fn run(verify: impl Fn(&Picture, &Settings) -> Result<Report, Error>) -> Vec<Outcome> {
    composite::cases().into_iter().chain(parameters::cases()).map(|case| try_out(case, &verify)).collect()
}

fn try_out(case: Case, verify: impl Fn(&Picture, &Settings) -> Result<Report, Error>) -> Outcome {
    let dpi = label::PIXELS_PER_MODULE * (Millimetres::INCH / label::X);
    let settings = Settings { dpi: Some(dpi), aperture: Some(APERTURE), text: case.checks_text, ..Settings::default() };
    let report = contained(&case.name, || verify(&case.label.picture()?, &settings));
    let symbol = match &report {
        Ok(report) => (report.all_symbols().next().filter(|_| report.symbol_count() == 1))
            .ok_or_else(|| format!("{} symbols", report.symbol_count())),
        Err(error) => Err(error.to_string()),
    };
    let answers = case.questions.iter().map(|question| answer(question, symbol.as_ref())).collect();
    Outcome { name: case.name, clause: case.clause, answers }
}

/// Without the one symbol that was drawn, `symbol` says what came in its place.
fn answer(question: &Question, symbol: Result<&SymbolView, &String>) -> Answer {
    let (expected, tolerance, reading) = match &question.expected {
        Expected::Words(words, read) => {
            (words.clone(), "exact".to_owned(), symbol.ok().and_then(read).map(|own| (own == *words, own)))
        }
        Expected::Number { value, tolerance, read } => {
            let reading = symbol.ok().and_then(read).map(|own| ((own - value).abs() <= *tolerance, figure(own)));
            (figure(*value), if *tolerance > 0.0 { format!("±{tolerance}") } else { "exact".to_owned() }, reading)
        }
    };
    let (is_right, measured) =
        reading.unwrap_or_else(|| (false, symbol.err().map_or("nothing", String::as_str).to_owned()));
    Answer { quantity: question.quantity.clone(), expected, tolerance, measured, is_right }
}

/// To three decimals, without the zeros after the first.
fn figure(value: f32) -> String {
    format!("{:?}", (f64::from(value) * 1000.0).round() / 1000.0 + 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::capture::Tone;
    use crate::model::Verdict;
    use crate::verify::verify;

    /// How many of the cases with these words in their names fail, and how many there are.
    fn failures(words: &str, verify: impl Fn(&Picture, &Settings) -> Result<Report, Error>) -> (usize, usize) {
        let cases = composite::cases().into_iter().chain(parameters::cases()).filter(|case| case.name.contains(words));
        let outcomes: Vec<Outcome> = cases.map(|case| try_out(case, &verify)).collect();
        (outcomes.iter().filter(|outcome| !outcome.passes()).count(), outcomes.len())
    }

    #[test]
    fn a_broken_grading_rule_fails_the_cases_that_test_it() {
        type Break = fn(&mut Settings);
        let breaks: [(&str, Break); 4] = [
            ("Bars: symbol contrast", |settings| settings.tone = Tone::Srgb),
            ("Bars: defects", |settings| settings.aperture = Some(Millimetres(0.6))),
            ("Linkage flag", |settings| settings.linear_only = true),
            ("printed ", |settings| settings.text = false),
        ];
        for (words, do_break) in breaks {
            let broken = |picture: &Picture, settings: &Settings| {
                let mut settings = settings.clone();
                do_break(&mut settings);
                verify(picture, &settings)
            };
            let (failed, all) = failures(words, broken);
            assert!(all > 0 && failed == all, "{words}: {failed} of {all}");
        }
    }

    #[test]
    fn a_verifier_that_passes_everything_or_finds_nothing_fails() {
        let lenient = |picture: &Picture, settings: &Settings| {
            let mut report = verify(picture, settings)?;
            report.symbols.iter_mut().for_each(|symbol| symbol.verdict = Verdict::Pass);
            Ok(report)
        };
        assert_eq!(failures("turned", lenient), (2, 3));
        assert_eq!(failures("turned", |_, _| Ok(Report::empty("", 1))), (3, 3));
    }
}
