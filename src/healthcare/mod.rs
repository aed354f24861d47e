//! Healthcare data that is not GS1's: HIBC, and the PPN in its ISO/IEC 15434 envelope.
//!
//! Unconfirmed: all of these rules come from secondary sources. Only text that clearly starts as one of them is checked.

mod date;
mod envelope;
mod hibc;

use crate::model::{Check, Component, Field, Finding, Rule};

pub(crate) const HIBC: Rule = Rule::new("hibc", Check::Structure, "ANSI/HIBC 2.6");
pub(crate) const ENVELOPE: Rule = Rule::new("message-envelope", Check::Structure, "ISO/IEC 15434");
pub(crate) const PPN: Rule = Rule::new("ppn", Check::Structure, "IFA Coding System, PPN Code");

/// What such text holds, and whether it keeps its rules.
#[derive(Default)]
pub(crate) struct Reading {
    /// Each title with its value.
    values: Vec<(&'static str, String)>,
    pub findings: Vec<Finding>,
}

impl Reading {
    /// Empty for any other text.
    pub fn of(text: &str) -> Self {
        hibc::read(text).or_else(|| envelope::read(text)).unwrap_or_default()
    }

    /// They have no application identifiers, so that no rule takes them for GS1's.
    pub fn fields(&self, component: Component) -> Vec<Field> {
        let field = |(title, value): &(&str, String)| Field {
            ai: String::new(),
            title: Some((*title).to_owned()),
            value: value.clone(),
            component,
        };
        self.values.iter().map(field).collect()
    }

    fn add(&mut self, title: &'static str, value: &str) {
        if !value.is_empty() {
            self.values.push((title, value.to_owned()));
        }
    }

    /// `format` is written as in `YYMMDD`.
    fn add_date(&mut self, title: &'static str, value: &str, format: &str, rule: Rule) {
        self.add(title, value);
        if !date::exists(value, format) {
            let message =
                format!("{title} is '{}', which is no date in the form {format}.", crate::wording::printable(value));
            self.findings.push(rule.fail(message).measured(value).limit(format));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Outcome;

    fn read(text: &str) -> (String, Vec<String>) {
        let reading = Reading::of(text);
        let values: Vec<String> = reading.values.iter().map(|(title, value)| format!("{title}={value}")).collect();
        let failures = reading.findings.into_iter().filter(|finding| finding.outcome == Outcome::Fail);
        (values.join(", "), failures.map(|finding| finding.limit.unwrap_or_default()).collect())
    }

    /// The worked examples of ANSI/HIBC 2.6.
    #[test]
    fn hibc_gives_its_fields() {
        for (text, values) in [
            ("+A123BJC5D6E71G", "LABELLER=A123, PRODUCT=BJC5D6E7, UNIT=1"),
            ("+A99912345/$$52001510X33", "LABELLER=A999, PRODUCT=1234, UNIT=5, EXPIRY=20015, LOT=10X3"),
            ("+$$52001510X3GD", "EXPIRY=20015, LOT=10X3, LINK=G"),
        ] {
            assert_eq!(read(text), (values.to_owned(), vec![]), "{text}");
        }
    }

    #[test]
    fn hibc_fails_for_its_check_character_and_its_dates() {
        assert_eq!(read("+A123BJC5D6E71H").1, ["G"]);
        assert!(read("+A99912345/$$3201315LOT/14D20200230X").1.starts_with(&["YYMMDD".into(), "YYYYMMDD".into()]));
    }

    #[test]
    fn a_ppn_gives_its_fields_and_is_checked() {
        let message = |product: &str, end: &str| format!("[)>\x1e06\x1d9N{product}\x1d1TAB1\x1dD280200\x1dS77{end}");
        let values = "PPN=110375286414, LOT=AB1, EXPIRY=280200, SERIAL=77".to_owned();
        assert_eq!(read(&message("110375286414", "\x1e\x04")), (values, vec![]));
        assert_eq!(read(&message("110375286415", "\x1e\x04")).1, ["14"]);
        assert_eq!(read(&message("110375286414", "")).1, ["RS and EOT"]);
    }

    #[test]
    fn other_text_is_left_alone() {
        for text in ["+49301234567", "+HELLOWORLD", "+A1 is a seat", "+", "+$", "9N110375286415", "[)>"] {
            assert_eq!(read(text), (String::new(), vec![]), "{text}");
        }
    }
}
