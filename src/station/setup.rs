//! What labels are graded with: the options that the station was started with, the job and the calibration.

use jiff::Timestamp;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};

use super::change::ChangeKind;
use super::job::{Job, Measuring, Rules, parsed};
use crate::capture::{Calibration, Tone};
use crate::error::{Error, ParseError};
use crate::label::Layout;
use crate::model::{CalibrationInfo, lot_key};
use crate::units::Millimetres;
use crate::verify::Settings;

/// The grading options from the command line and `symgrade.toml`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Options {
    dpi: Option<f32>,
    x_dim_mm: Option<f32>,
    aperture_mm: Option<f32>,
    tone: Tone,
    bit_depth: Option<u8>,
    linear_only: bool,
    transmit: String,
    /// The job and the calibration that they name, which the page may since have replaced.
    job: Job,
    calibration: Option<CalibrationInfo>,
}

impl Options {
    fn of(given: &Settings) -> Self {
        // With no `..`, a new setting cannot be left out of the record.
        let Settings {
            dpi,
            x_dimension,
            aperture,
            tone,
            bit_depth,
            calibration,
            application,
            min_grade,
            expect,
            linear_only,
            transmission,
            ignore,
            count,
            one_label,
            layout,
            unique,
            text,
            titles,
            date_form,
            range,
            guard_band,
            lot: _,
        } = given.clone();
        let rules = Rules {
            application: application.map(|application| application.to_string()),
            expect: expect.map(|expect| expect.to_string()),
            min_grade,
            count,
            one_label,
            layout: layout.map(|layout| layout.to_toml()),
            unique: unique.is_some(),
            ignore: ignore.iter().map(|symbology| symbology.code().to_owned()).collect(),
            text,
            titles: titles.iter().map(ToString::to_string).collect(),
            date_form: date_form.map(|form| form.to_string()),
            range,
            guard_band,
        };
        Self {
            dpi,
            x_dim_mm: x_dimension.map(|length| length.0),
            aperture_mm: aperture.map(|length| length.0),
            tone,
            bit_depth,
            linear_only,
            transmit: transmission.to_string(),
            job: Job { rules, ..Job::default() },
            calibration: calibration.as_ref().map(Calibration::info),
        }
    }
}

/// Everything that a result depends on but its picture. Each setup begins a run. The field names are those in JSON.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Setup {
    pub id: i64,
    pub time: Timestamp,
    pub change: ChangeKind,
    pub options: Options,
    pub job: Job,
    #[serde(serialize_with = "by_identity")]
    pub calibration: Option<Calibration>,
}

/// A recorded setup, ready for grading.
#[derive(Clone)]
pub(super) struct InForce {
    pub setup: Setup,
    pub settings: Settings,
    /// When a calibration check failed, if none has passed since.
    pub failed_check: Option<Timestamp>,
}

fn by_identity<S: Serializer>(calibration: &Option<Calibration>, serializer: S) -> Result<S::Ok, S::Error> {
    calibration.as_ref().map(Calibration::info).serialize(serializer)
}

/// What was `kept`, unless its option is not what it was `before`. Then what is `given`.
fn carried<T: Clone, O: PartialEq>(before: &O, now: &O, kept: &T, given: &T) -> T {
    if before == now { kept } else { given }.clone()
}

fn carried_rules(before: &Rules, now: &Rules, kept: &Rules) -> Rules {
    fn rule<T: Clone + PartialEq>(before: &T, now: &T, kept: &T) -> T {
        carried(before, now, kept, now)
    }
    Rules {
        application: rule(&before.application, &now.application, &kept.application),
        expect: rule(&before.expect, &now.expect, &kept.expect),
        min_grade: rule(&before.min_grade, &now.min_grade, &kept.min_grade),
        count: rule(&before.count, &now.count, &kept.count),
        one_label: rule(&before.one_label, &now.one_label, &kept.one_label),
        layout: rule(&before.layout, &now.layout, &kept.layout),
        unique: rule(&before.unique, &now.unique, &kept.unique),
        ignore: rule(&before.ignore, &now.ignore, &kept.ignore),
        text: rule(&before.text, &now.text, &kept.text),
        titles: rule(&before.titles, &now.titles, &kept.titles),
        date_form: rule(&before.date_form, &now.date_form, &kept.date_form),
        range: rule(&before.range, &now.range, &kept.range),
        guard_band: rule(&before.guard_band, &now.guard_band, &kept.guard_band),
    }
}

impl Setup {
    /// What to start with. The last job and calibration carry on, except where an option is not what it was.
    pub fn at_start(last: Option<&Self>, given: &Settings) -> Self {
        let options = Options::of(given);
        let (mut job, mut calibration) = (options.job.clone(), given.calibration.clone());
        if let Some(last) = last {
            let rules = carried_rules(&last.options.job.rules, &options.job.rules, &last.job.rules);
            job = Job { rules, ..last.job.clone() };
            let (before, now) = (&last.options.calibration, &options.calibration);
            calibration = carried(before, now, &last.calibration, &given.calibration);
            // A job's tone that a new calibration contradicts would keep the station from starting.
            job.measuring.tone = carried(before, now, &job.measuring.tone, &None);
        }
        Self { id: 0, time: Timestamp::UNIX_EPOCH, change: ChangeKind::Start, options, job, calibration }
    }

    /// # Errors
    /// If the parts contradict each other, or the job does not parse.
    pub fn settings(&self) -> Result<Settings, Error> {
        let (options, Job { rules, measuring, .. }) = (&self.options, &self.job);
        // The two are ways to say the same thing, so the job's scale displaces both options.
        let (dpi, x_dimension) = match (measuring.dpi, parsed("x_dim", measuring.x_dim.as_deref())?) {
            (None, None) => (options.dpi, options.x_dim_mm.map(Millimetres)),
            scale_of_job => scale_of_job,
        };
        let ignore = rules.ignore.iter().map(|code| code.parse().map_err(|error: ParseError| error.at("ignore")));
        let titles = rules.titles.iter().map(|title| title.parse().map_err(|error: ParseError| error.at("titles")));
        let settings = Settings {
            dpi,
            x_dimension,
            aperture: parsed("aperture", measuring.aperture.as_deref())?.or(options.aperture_mm.map(Millimetres)),
            tone: measuring.tone.unwrap_or(options.tone),
            bit_depth: options.bit_depth,
            calibration: self.calibration.clone(),
            application: parsed("application", rules.application.as_deref())?,
            min_grade: rules.min_grade,
            expect: parsed("expect", self.job.expected_data().as_deref())?,
            linear_only: measuring.linear_only.unwrap_or(options.linear_only),
            transmission: parsed("transmit", Some(&options.transmit))?.unwrap_or_default(),
            ignore: ignore.collect::<Result<_, _>>()?,
            count: rules.count,
            one_label: rules.one_label,
            layout: rules.layout.as_ref().map(|text| Layout::from_toml("the layout", text)).transpose()?,
            // The record is the station's register of serial numbers, and is asked as each result goes in.
            unique: None,
            text: rules.text,
            titles: titles.collect::<Result<_, _>>()?,
            date_form: parsed("date_form", rules.date_form.as_deref())?,
            range: rules.range,
            guard_band: rules.guard_band,
            lot: self.job.lot.as_deref().map(lot_key),
        };
        settings.validate().map(|()| settings)
    }

    /// What the list of changes gives as the old or the new value.
    pub fn part_changed_by(&self, change: ChangeKind) -> Value {
        match change {
            ChangeKind::Job => json!(self.job),
            ChangeKind::Calibration => json!(self.calibration.as_ref().map(Calibration::info)),
            _ => json!(self.options),
        }
    }

    /// Of the job, only what describes the camera's pictures holds for a calibration card too.
    pub fn settings_for_card(&self) -> Result<Settings, Error> {
        let Measuring { tone, dpi, .. } = self.job.measuring;
        let job = Job { measuring: Measuring { tone, dpi, ..Measuring::default() }, ..Job::default() };
        Self { job, ..self.clone() }.settings()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::station::job::tests::job;

    #[test]
    fn the_job_carries_on_except_where_an_option_has_changed() {
        let mut given = Settings { min_grade: "2.5".parse().ok(), ..Settings::default() };
        let mut last = Setup::at_start(None, &given);
        last.job = job(json!({ "min_grade": 3, "application": "GS1-2", "operator": " Line 2 " })).unwrap();
        assert_eq!(Setup::at_start(Some(&last), &given).job, last.job);

        given.min_grade = "A".parse().ok();
        let expected = job(json!({ "min_grade": "3,5", "application": "gs1-2", "operator": "Line 2" }));
        assert_eq!(Ok(Setup::at_start(Some(&last), &given).job), expected);
    }

    #[test]
    fn a_job_s_way_of_measuring_goes_before_the_station_s() {
        let given = Settings { dpi: Some(600.0), aperture: Some(Millimetres(0.15)), ..Settings::default() };
        let job = job(json!({ "x_dim": "0.25mm", "tone": "srgb" })).unwrap();
        let settings = Setup { job, ..Setup::at_start(None, &given) }.settings().unwrap();
        assert_eq!((settings.dpi, settings.x_dimension), (None, Some(Millimetres(0.25))));
        assert_eq!((settings.tone, settings.aperture), (Tone::Srgb, given.aperture));
    }
}
