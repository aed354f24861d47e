//! The protocol of a qualification, as a PDF file or as text.

use std::env::consts::{ARCH, OS};
use std::{env, fs};

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::label::{INK, PAPER, PIXELS_PER_MODULE, X};
use super::{APERTURE, Answer, Outcome};
use crate::error::Error;
use crate::files::sha256;
use crate::report::document::{Block, Cell, DISCLAIMER, Emphasis, Section};
use crate::report::pdf::pdf_of_section;

const TITLE: &str = "Operational qualification";
const SCOPE: &str = "This shows that the program gives the known answers on this machine. It does not test the camera, \
                     the light or the calibration, and it is no claim of compliance with any regulation.";
const SIGNATURES: [&str; 2] = ["Performed by", "Reviewed by"];

pub(crate) struct Protocol {
    facts: Vec<(&'static str, String)>,
    outcomes: Vec<Outcome>,
}

impl Protocol {
    pub fn new(outcomes: Vec<Outcome>) -> Result<Self, Error> {
        let program = env::current_exe().map_err(|error| Error::io("symgrade".as_ref(), &error))?;
        let checksum = sha256(&fs::read(&program).map_err(|error| Error::io(&program, &error))?);
        let time =
            Timestamp::now().to_zoned_datetime(TimeZone::system()).strftime("%Y-%m-%d %H:%M:%S UTC%:z").to_string();
        let labels = format!(
            "Drawn by the program with X = {X} at {PIXELS_PER_MODULE} pixels a module, paper of {PAPER} and ink of {INK} \
             unless a test says otherwise. Graded through an aperture of {APERTURE}."
        );
        let facts = vec![
            ("Program", concat!("symgrade ", env!("CARGO_PKG_VERSION")).to_owned()),
            ("File", program.display().to_string()),
            ("SHA-256", checksum),
            ("System", format!("{OS}, {ARCH}")),
            ("Date", time),
            ("Labels", labels),
            ("Scope", SCOPE.to_owned()),
        ];
        Ok(Self { facts, outcomes })
    }

    pub fn passes(&self) -> bool {
        self.outcomes.iter().all(Outcome::passes)
    }

    /// Such as `PASS: 120 of 120 tests gave their known answers`.
    pub fn summary(&self) -> String {
        format!("{}: {}", in_capitals(self.passes()), self.tally())
    }

    /// A line for each answer that is wrong.
    pub fn misses(&self) -> impl Iterator<Item = String> {
        let wrong = self.answers().filter(|(.., answer)| !answer.is_right);
        wrong.map(|(number, outcome, answer)| format!("{number}. {}: {}", outcome.name, answer.in_words()))
    }

    pub fn pdf(&self) -> Result<Vec<u8>, Error> {
        let mark = |is_right| Cell::new(in_capitals(is_right), if is_right { Emphasis::Good } else { Emphasis::Bad });
        let line = |name| vec![Block::Remark(String::new()), Block::facts([(name, Cell::default())])];
        let mut cover = vec![
            Block::Banner { verdict: mark(self.passes()), grade: String::new(), name: self.tally() },
            Block::facts(
                self.facts
                    .iter()
                    .map(|(name, value)| (*name, Cell::plain(value)))
                    .chain([("Machine", Cell::default())]),
            ),
        ];
        cover.extend(Block::table(["Answer"], self.misses().map(|miss| [Cell::plain(miss)])).titled("Missed"));
        for title in SIGNATURES {
            cover.extend([Block::heading(title), Block::Beside([line("Name and date"), line("Signature")])]);
        }
        let rows = self.outcomes.iter().zip(1..).flat_map(|(outcome, number)| {
            outcome.answers.iter().enumerate().map(move |(index, answer)| {
                let test = Cell::plain(format!("{number}. {}", outcome.name)).noting(outcome.clause);
                let [quantity, expected, tolerance, measured] =
                    [&answer.quantity, &answer.expected, &answer.tolerance, &answer.measured].map(Cell::plain);
                [
                    if index == 0 { test } else { Cell::default() },
                    quantity,
                    expected,
                    tolerance,
                    measured,
                    mark(answer.is_right),
                ]
            })
        });
        let tests = Block::table(["Test and clause", "Quantity", "Expected", "Tolerance", "Measured", "Result"], rows);
        pdf_of_section(TITLE, &Section { name: self.facts[0].1.clone(), parts: vec![cover, tests.titled("Tests")] })
    }

    pub fn text(&self) -> String {
        let mut lines = vec![TITLE.to_owned(), self.summary(), String::new()];
        lines.extend(self.facts.iter().map(|(name, value)| format!("{name}: {value}")));
        for (outcome, number) in self.outcomes.iter().zip(1..) {
            lines.push(format!("\n{number}. {} ({})", outcome.name, outcome.clause));
            lines.extend(
                outcome
                    .answers
                    .iter()
                    .map(|answer| format!("   {}  {}", in_capitals(answer.is_right), answer.in_words())),
            );
        }
        lines.extend(SIGNATURES.map(|title| format!("\n{title} (name, date, signature): {:_<40}", "")));
        format!("{}\n\n{DISCLAIMER}\n", lines.join("\n"))
    }

    fn tally(&self) -> String {
        let passed = self.outcomes.iter().filter(|outcome| outcome.passes()).count();
        format!("{passed} of {} tests gave their known answers", self.outcomes.len())
    }

    /// Each with its test and that test's number.
    fn answers(&self) -> impl Iterator<Item = (usize, &Outcome, &Answer)> {
        let numbered = self.outcomes.iter().zip(1..);
        numbered.flat_map(|(outcome, number)| outcome.answers.iter().map(move |answer| (number, outcome, answer)))
    }
}

impl Answer {
    fn in_words(&self) -> String {
        format!(
            "{}: expected {}, tolerance {}, measured {}",
            self.quantity, self.expected, self.tolerance, self.measured
        )
    }
}

fn in_capitals(is_right: bool) -> &'static str {
    if is_right { "PASS" } else { "FAIL" }
}
