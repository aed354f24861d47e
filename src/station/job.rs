//! The job: what is being printed and what it must meet; and how it is read from a request.

use std::num::NonZeroUsize;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::capture::Tone;
use crate::error::{Error, ParseError};
use crate::gs1::{Application, Expectation};
use crate::model::lot_key;
use crate::report::canvas::typed_text;
use crate::units::Grade;

/// The record keeps it as JSON, and the routes give the same names.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Job {
    pub name: Option<String>,
    pub product: Option<String>,
    pub order: Option<String>,
    pub lot: Option<String>,
    pub operator: Option<String>,
    /// How many labels in a row must not pass before the printer is paused.
    pub pause_after: Option<NonZeroUsize>,
    #[serde(flatten)]
    pub rules: Rules,
    #[serde(flatten)]
    pub measuring: Measuring,
}

/// What the labels must meet. The options of the command line give the first job's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Rules {
    pub application: Option<String>,
    pub expect: Option<String>,
    pub min_grade: Option<Grade>,
    pub count: Option<usize>,
    pub one_label: bool,
    /// The text of a layout file.
    pub layout: Option<String>,
    pub unique: bool,
    /// Codes of symbologies.
    pub ignore: Vec<String>,
    pub text: bool,
    pub titles: Vec<String>,
    pub date_form: Option<String>,
    pub range: bool,
    pub guard_band: bool,
}

/// How the labels are measured. Where the job says nothing, the station's option holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Measuring {
    pub tone: Option<Tone>,
    pub dpi: Option<f32>,
    /// As it was written, with its unit.
    pub x_dim: Option<String>,
    pub aperture: Option<String>,
    pub linear_only: Option<bool>,
}

/// A job as it is sent. A misspelt name is refused, since it would leave a test out. A form sends every value as text,
/// and a program may send numbers, so both are taken.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct JobRequest {
    name: Option<String>,
    product: Option<String>,
    order: Option<String>,
    lot: Option<String>,
    operator: Option<String>,
    pause_after: Option<Value>,
    application: Option<String>,
    expect: Option<String>,
    min_grade: Option<Value>,
    count: Option<Value>,
    one_label: Option<bool>,
    layout: Option<String>,
    unique: Option<bool>,
    ignore: Option<Vec<String>>,
    text: Option<bool>,
    titles: Option<Vec<String>>,
    date_form: Option<String>,
    range: Option<bool>,
    guard_band: Option<bool>,
    tone: Option<String>,
    dpi: Option<Value>,
    x_dim: Option<String>,
    aperture: Option<String>,
    linear_only: Option<bool>,
}

/// What an operator may add to a saved job.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StartRequest {
    operator: Option<String>,
    order: Option<String>,
    lot: Option<String>,
}

impl TryFrom<JobRequest> for Job {
    type Error = Error;

    fn try_from(request: JobRequest) -> Result<Self, Error> {
        let application = parsed::<Application>("application", filled(request.application).as_deref())?;
        let rules = Rules {
            application: application.map(|application| application.to_string()),
            expect: filled(request.expect),
            min_grade: parsed("min_grade", as_text(request.min_grade).as_deref())?,
            count: number("count", request.count, "write a whole number, such as 3")?,
            one_label: request.one_label.unwrap_or_default(),
            layout: filled(request.layout),
            unique: request.unique.unwrap_or_default(),
            ignore: request.ignore.unwrap_or_default(),
            text: request.text.unwrap_or_default(),
            titles: request.titles.unwrap_or_default(),
            date_form: filled(request.date_form),
            range: request.range.unwrap_or_default(),
            guard_band: request.guard_band.unwrap_or_default(),
        };
        let measuring = Measuring {
            tone: parsed("tone", filled(request.tone).as_deref())?,
            dpi: number("dpi", request.dpi, "write a number, such as 600")?,
            x_dim: filled(request.x_dim),
            aperture: filled(request.aperture),
            linear_only: request.linear_only,
        };
        if measuring.dpi.is_some() && measuring.x_dim.is_some() {
            return Err(Error::new("x_dim", "the job gives its scale twice", "give either `x_dim` or `dpi`"));
        }
        Self {
            name: short_text("name", request.name)?,
            product: short_text("product", request.product)?,
            order: short_text("order", request.order)?,
            lot: short_text("lot", request.lot)?,
            operator: short_text("operator", request.operator)?,
            pause_after: number("pause_after", request.pause_after, "write a whole number from 1")?,
            rules,
            measuring,
        }
        .if_possible()
    }
}

impl Job {
    /// Where the expected data asks for a lot, `(10)`, and gives no value, the job's own lot is that value. So one
    /// saved job serves every lot, and an operator's entry is tested against the print.
    pub fn expected_data(&self) -> Option<String> {
        const LOT: &str = "(10)";
        let expect = self.rules.expect.as_deref()?.trim();
        let (Some(lot), Some((before, after))) = (&self.lot, expect.split_once(LOT)) else {
            return Some(expect.to_owned());
        };
        if !after.is_empty() && !after.trim_start().starts_with('(') {
            return Some(expect.to_owned());
        }
        let lot = lot_key(lot).replace('(', "\\(");
        Some(format!("{before}{LOT}{lot}{after}"))
    }

    pub fn labels_before_pause(&self) -> usize {
        self.pause_after.map_or(1, NonZeroUsize::get)
    }

    /// Refuses a job that every label would fail.
    fn if_possible(self) -> Result<Self, Error> {
        let impossible = |name, data: Option<&str>| -> Result<Option<Expectation>, Error> {
            let expected = parsed::<Expectation>(name, data)?;
            match expected.as_ref().and_then(Expectation::impossibility) {
                Some(why) => {
                    Err(Error::new(name, format!("no label can hold it: {}", why.trim_end_matches('.')), "correct it"))
                }
                None => Ok(expected),
            }
        };
        let expected = impossible("expect", self.rules.expect.as_deref())?;
        impossible("lot", self.expected_data().as_deref())?;
        match expected.as_ref().and_then(Expectation::lot).zip(self.lot.as_deref()) {
            Some((expected, lot)) if expected != lot_key(lot) => {
                Err(Error::new("lot", format!("the expected data has the lot '{expected}'"), "make the two agree"))
            }
            _ => Ok(self),
        }
    }

    /// Its name, order and lot, as far as it has them.
    pub fn in_words(&self) -> Option<String> {
        let parts = [("", &self.name), ("order ", &self.order), ("lot ", &self.lot)];
        let parts: Vec<String> =
            parts.iter().filter_map(|(title, text)| Some(format!("{title}{}", text.as_ref()?))).collect();
        filled(Some(parts.join(", ")))
    }

    /// The operator is named at each start, and is no part of what is saved.
    pub fn to_save_as(&self, name: &str) -> Result<Self, Error> {
        // A browser would take these two for steps in the route's path.
        let name = short_text("name", Some(name.to_owned()))?.filter(|name| name != "." && name != "..");
        let name = name.ok_or_else(|| Error::new("name", "a job cannot be saved under this name", "choose another"))?;
        Ok(Self { name: Some(name), operator: None, ..self.clone() })
    }

    /// The request may fill in the order and the lot, but not change those that were saved.
    pub fn started_with(self, request: StartRequest) -> Result<Self, Error> {
        let filled_in = |name, saved: Option<String>, given| match (saved, short_text(name, given)?) {
            (Some(saved), Some(given)) if saved != given => {
                Err(Error::new(name, format!("the saved job is for '{saved}'"), "ask the supervisor to change it"))
            }
            (saved, given) => Ok(saved.or(given)),
        };
        Self {
            order: filled_in("order", self.order, request.order)?,
            lot: filled_in("lot", self.lot, request.lot)?,
            operator: short_text("operator", request.operator)?,
            ..self
        }
        .if_possible()
    }
}

/// A form sends an empty field as empty text.
pub(super) fn filled(text: Option<String>) -> Option<String> {
    text.filter(|text| !text.trim().is_empty())
}

pub(super) fn parsed<T: FromStr<Err = ParseError>>(name: &str, text: Option<&str>) -> Result<Option<T>, Error> {
    text.map(str::parse).transpose().map_err(|error: ParseError| error.at(name))
}

/// For what is printed on a paper.
pub(super) fn short_text(name: &str, text: Option<String>) -> Result<Option<String>, Error> {
    filled(text).map(|text| typed_text(&text).map_err(|error| error.at(name))).transpose()
}

fn as_text(value: Option<Value>) -> Option<String> {
    filled(value.map(|value| value.as_str().map_or_else(|| value.to_string(), String::from)))
}

fn number<T: FromStr>(name: &str, value: Option<Value>, advice: &str) -> Result<Option<T>, Error> {
    let Some(text) = as_text(value) else { return Ok(None) };
    text.trim().parse().map(Some).map_err(|_| Error::new(name, format!("'{text}' does not fit here"), advice))
}

#[cfg(test)]
pub(super) mod tests {
    use serde_json::json;

    use super::*;

    pub fn job(request: Value) -> Result<Job, Error> {
        serde_json::from_value::<JobRequest>(request).unwrap().try_into()
    }

    #[test]
    fn a_minimum_grade_is_never_bent_into_range() {
        for wrong in [json!(15), json!(-1), json!("E"), json!(true)] {
            assert!(job(json!({ "min_grade": wrong })).is_err(), "{wrong}");
        }
        assert_eq!(job(json!({ "min_grade": "", "expect": " " })), Ok(Job::default()));
    }

    #[test]
    fn the_job_s_lot_fills_in_only_a_lot_that_has_no_value() {
        for (expect, filled_in) in
            [("(01)(10)", r"(01)(10)A\(21)7"), ("(10)(17)", r"(10)A\(21)7(17)"), ("(01)", "(01)")]
        {
            assert_eq!(job(json!({ "expect": expect, "lot": "A(21)7" })).unwrap().expected_data().unwrap(), filled_in);
        }
    }

    #[test]
    fn a_job_that_was_read_can_be_sent_back() {
        let sent = job(json!({ "name": "A", "lot": "7", "min_grade": "B", "tone": "srgb", "dpi": "600" })).unwrap();
        assert_eq!(job(serde_json::to_value(&sent).unwrap()).as_ref(), Ok(&sent));
        assert_eq!(serde_json::from_str::<Job>(&serde_json::to_string(&sent).unwrap()).unwrap(), sent);
    }

    #[test]
    fn a_job_that_no_label_can_meet_is_refused() {
        for (request, field) in [
            (json!({ "expect": "(01)09501101530004" }), "expect"),
            (json!({ "expect": "(17)271301" }), "expect"),
            (json!({ "expect": "(10)", "lot": "A#1" }), "lot"),
            (json!({ "expect": "(10)B", "lot": "A" }), "lot"),
            (json!({ "product": "緑茶" }), "product"),
        ] {
            assert_eq!(job(request).unwrap_err().subject(), field);
        }
        assert!(job(json!({ "expect": "(01)9501101530003(17)271200(10)A", "lot": "A", "product": "Чай" })).is_ok());
    }
}
