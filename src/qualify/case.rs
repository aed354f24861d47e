//! A test: a label, and the answers that follow from how it is drawn.

use super::label::Label;
use crate::model::{Alignment, Check, CheckStatus, Component, Measure, Parameter, SymbolView, Verdict};

pub(super) struct Case {
    pub name: String,
    pub clause: &'static str,
    pub label: Label,
    pub checks_text: bool,
    pub questions: Vec<Question>,
}

pub(super) struct Question {
    pub quantity: String,
    pub expected: Expected,
}

type Reader<T> = Box<dyn Fn(&SymbolView) -> Option<T> + Send + Sync>;

/// The right answer, and how to get the program's from a result.
pub(super) enum Expected {
    Words(String, Reader<String>),
    Number { value: f32, tolerance: f32, read: Reader<f32> },
}

impl Case {
    pub fn new(name: impl ToString, clause: &'static str, label: Label) -> Self {
        Self { name: name.to_string(), clause, label, checks_text: false, questions: Vec::new() }
    }

    pub fn words(
        mut self,
        quantity: impl ToString,
        expected: impl ToString,
        read: impl Fn(&SymbolView) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        let expected = Expected::Words(expected.to_string(), Box::new(read));
        self.questions.push(Question { quantity: quantity.to_string(), expected });
        self
    }

    pub fn number(
        mut self,
        quantity: impl ToString,
        [value, tolerance]: [f32; 2],
        read: impl Fn(&SymbolView) -> Option<f32> + Send + Sync + 'static,
    ) -> Self {
        let expected = Expected::Number { value, tolerance, read: Box::new(read) };
        self.questions.push(Question { quantity: quantity.to_string(), expected });
        self
    }

    pub fn verdict(self, verdict: Verdict) -> Self {
        self.words("Verdict", verdict.code(), |symbol| Some(symbol.verdict.code().to_owned()))
    }

    pub fn check(self, check: Check, status: CheckStatus) -> Self {
        self.words(check, status.code(), move |symbol| Some(symbol.checks.get(&check)?.code().to_owned()))
    }

    /// Each of these takes the expected number and its tolerance.
    pub fn overall_grade(self, expected: [f32; 2]) -> Self {
        self.number("Overall grade", expected, |symbol| Some(symbol.grade.value()))
    }

    pub fn value(self, component: Component, parameter: Parameter, expected: [f32; 2]) -> Self {
        self.number(parameter, expected, move |symbol| measure(symbol, component, parameter)?.value)
    }

    pub fn grade(self, component: Component, parameter: Parameter, expected: [f32; 2]) -> Self {
        let read = move |symbol: &SymbolView| Some(measure(symbol, component, parameter)?.grade?.value());
        self.number(format!("{parameter}, grade"), expected, read)
    }

    pub fn alignment(self, quantity: &str, expected: [f32; 2], read: fn(&Alignment) -> f32) -> Self {
        self.number(quantity, expected, move |symbol| symbol.alignment().map(read))
    }
}

fn measure(symbol: &SymbolView, component: Component, parameter: Parameter) -> Option<Measure> {
    symbol.components().iter().find(|own| own.component == component)?.parameters.get(&parameter).copied()
}
