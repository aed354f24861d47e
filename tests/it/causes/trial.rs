//! Grades pictures of a fault until one is harmed by it, and judges its first cause.

use fastrand::Rng;
use symgrade::{Settings, SymbolView};

use super::faults::Fault;
use crate::render::Image;

/// How a first cause compares with the fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It names the fault.
    Right,
    /// It says that the cause is unknown, or no symbol is reported.
    Unknown,
    /// It names another fault.
    Wrong,
}

/// One harmed label.
pub struct Trial {
    /// Its pattern's name.
    pub name: String,
    /// Its picture.
    pub image: Image,
    /// The code and the evidence of its first cause.
    pub cause: Option<(String, String)>,
    /// What that is worth.
    pub answer: Answer,
}

impl Trial {
    /// A label is harmed if it grades under 3.5, if a check gets it a cause, or if it is not found.
    pub fn harmful(fault: &Fault, random: Rng) -> Self {
        let mut trials = fault.pictures(random).filter_map(|(label, image)| {
            let name = label.pattern.name;
            let picture = symgrade::decode(&name, image.png()).unwrap().next().unwrap().unwrap();
            let report = symgrade::verify(&picture, &Settings::default()).unwrap();
            let first_cause =
                |symbol: SymbolView| symbol.causes.first().map(|it| (it.code.clone(), it.evidence.clone()));
            // Bars that show through the label are a symbol too, with causes of their own.
            let own = report.all_symbols().filter(|symbol| symbol.data == label.pattern.data.as_deref());
            let cause = own.chain(report.all_symbols()).find_map(first_cause);
            let answer = match cause.as_ref().map(|(code, _)| code.as_str()) {
                None if report.all_symbols().count() > 0 => return None,
                None | Some("unexplained") => Answer::Unknown,
                Some(code) if code == fault.code => Answer::Right,
                Some(_) => Answer::Wrong,
            };
            Some(Self { name, image, cause, answer })
        });
        trials.next().expect("the pictures never end")
    }
}
