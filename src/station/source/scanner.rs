//! A flatbed, through SANE's `scanimage`.

use std::io;
use std::process::Command;
use std::str::FromStr;
use std::sync::OnceLock;

use super::program::{self, Ending, Limits};
use super::sane_options::SaneOptions;
use crate::error::{Error, ParseError};
use crate::units::Millimetres;
use crate::verify::Settings;

/// Grades are best at 8. An X of 0.33 mm has 7.8 at 600 dpi.
const WANTED_PIXELS_PER_MODULE: f32 = 7.5;
/// For a job that says nothing of its X.
const USUAL_DPI: f32 = 600.0;

/// Options that are set where a device has them, each to the first of its values that the device takes.
const WISHES: [(&str, &[&str]); 9] = [
    // A grey mode sees green light, in which red bars would pass.
    ("mode", &["Color", "24bit Color", "24bit Color[Fast]", "color"]),
    ("custom-gamma", &["yes"]),
    ("gamma-correction", &["User defined (Gamma=1.0)", "User defined"]),
    ("gamma", &["1"]),
    ("color-correction", &["None"]),
    ("sharpness", &["0"]),
    ("descreen", &["no"]),
    ("auto-area-segmentation", &["no"]),
    ("compression", &["None"]),
];
const GAMMA_TABLES: [&str; 4] = ["gamma-table", "red-gamma-table", "green-gamma-table", "blue-gamma-table"];

/// SANE's numbers for a feeder without paper, and for an unknown device or option.
const NO_DOCUMENTS: i32 = 7;
const UNKNOWN: i32 = 1;

/// One of the device's own options, as `NAME=VALUE`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ScannerOption {
    name: String,
    value: String,
}

impl ScannerOption {
    fn new(name: &str, value: impl ToString) -> Self {
        Self { name: name.to_owned(), value: value.to_string() }
    }

    /// The scan area's options have one letter, and no long form.
    fn arguments(&self) -> Vec<String> {
        let Self { name, value } = self;
        if name.len() == 1 { vec![format!("-{name}"), value.clone()] } else { vec![format!("--{name}={value}")] }
    }
}

impl FromStr for ScannerOption {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let parts = text.trim_start_matches('-').split_once('=').filter(|(name, _)| !name.is_empty());
        let advice = "write NAME=VALUE, such as x=100; `scanimage --all-options` lists the names";
        parts.map(|(name, value)| Self::new(name, value)).ok_or_else(|| ParseError::new("it has no value", advice))
    }
}

pub(crate) struct Scanner {
    device: String,
    /// The user's, which go before our wishes.
    given: Vec<ScannerOption>,
    /// It is made at the first scan, since the scanner may be off when the station starts.
    plan: OnceLock<Plan>,
}

/// How this device is asked for a picture.
struct Plan {
    options: Vec<ScannerOption>,
    /// Empty if there is no choice, or the user has made it.
    resolutions: Vec<u32>,
}

impl Scanner {
    pub fn new(device: String, given: Vec<ScannerOption>) -> Self {
        Self { device, given, plan: OnceLock::new() }
    }

    /// A PNG file, which states the resolution that the device really used.
    pub(super) fn scan(&self, settings: &Settings, limits: &Limits) -> Result<Vec<u8>, Error> {
        let plan = match self.plan.get() {
            Some(plan) => plan,
            None => self.make_plan(limits).map(|plan| self.plan.get_or_init(|| plan))?,
        };
        let mut options = plan.options.clone();
        options.extend(resolution_for(settings, &plan.resolutions).map(|dpi| ScannerOption::new("resolution", dpi)));
        let picture = self.output(&options, "--format=png", limits)?;
        if picture.is_empty() {
            return Err(self.explain(Ending::Failed { code: Some(NO_DOCUMENTS), last_words: String::new() }, limits));
        }
        Ok(picture)
    }

    /// One option can wake or silence another, so the device is asked again after each that is set.
    fn make_plan(&self, limits: &Limits) -> Result<Plan, Error> {
        let is_open = |name: &str| self.given.iter().all(|option| option.name != name);
        let offered_with = |options: &[ScannerOption]| {
            self.output(options, "--all-options", limits)
                .map(|list| SaneOptions::parse(&String::from_utf8_lossy(&list)))
        };
        let mut options = self.given.clone();
        let mut offered = offered_with(&options)?;
        for (name, values) in WISHES.into_iter().filter(|(name, _)| is_open(name)) {
            if let Some(value) = offered.first_offered(name, values) {
                options.push(ScannerOption::new(name, value));
                offered = offered_with(&options)?;
            }
        }
        for name in GAMMA_TABLES.into_iter().filter(|name| is_open(name)) {
            let Some(white) = offered.range(name).map(|values| *values.end()) else { continue };
            let straight_line = |last| ScannerOption::new(name, format!("[0]0-[{last}]{white}"));
            options.extend(self.last_index_of(name, &options, limits).map(straight_line));
        }
        Ok(Plan { options, resolutions: if is_open("resolution") { offered.resolutions() } else { Vec::new() } })
    }

    /// The list does not say how long a table is, but the refusal of an index beyond its end does.
    fn last_index_of(&self, table: &str, options: &[ScannerOption], limits: &Limits) -> Option<u32> {
        let options = [options, &[ScannerOption::new(table, format!("[{}]0", i32::MAX))]].concat();
        let Ending::Failed { last_words, .. } = self.run(&options, "--dont-scan", limits) else { return None };
        last_words.rsplit_once("[0..")?.1.trim_end_matches(']').parse().ok()
    }

    fn output(&self, options: &[ScannerOption], action: &str, limits: &Limits) -> Result<Vec<u8>, Error> {
        match self.run(options, action, limits) {
            Ending::Succeeded(output) => Ok(output),
            ending => Err(self.explain(ending, limits)),
        }
    }

    fn run(&self, options: &[ScannerOption], action: &str, limits: &Limits) -> Ending {
        let mut command = Command::new("scanimage");
        command.arg(format!("--device-name={}", self.device)).args(options.iter().flat_map(ScannerOption::arguments));
        command.arg(action).env("LC_ALL", "C");
        program::run(command, limits)
    }

    fn explain(&self, ending: Ending, limits: &Limits) -> Error {
        const RESTART: &str = "switch it off and on, and check its cable";
        let error = |cause: &str, advice: &str| Error::new(format!("the scanner {}", self.device), cause, advice);
        match ending {
            Ending::Failed { code, last_words } => match code {
                Some(UNKNOWN) => error(
                    &format!("it was not found, or refused an option ({last_words})"),
                    "switch it on, and check its name with `scanimage --list-devices`",
                ),
                Some(2) => error("the scan was cancelled", "capture again"),
                Some(3) => error("it is busy", "wait, or close the other program that uses it"),
                Some(6) => error("the paper is jammed", "clear the jam, and capture again"),
                Some(NO_DOCUMENTS) => error("the feeder is empty", "put a sheet in, and capture again"),
                Some(8) => error("the cover is open", "close it, and capture again"),
                Some(11) => error("this user may not use it", "add the station's user to the group `scanner`"),
                _ => error(&program::describe_failure(code, &last_words), RESTART),
            },
            Ending::NotStarted(cause) if cause.kind() == io::ErrorKind::NotFound => {
                error("the program `scanimage` is not installed", "install SANE; Debian calls it sane-utils")
            }
            Ending::NotStarted(cause) => error(&format!("`scanimage` did not start ({cause})"), "install SANE again"),
            Ending::Stopped => error(&format!("it hung, and was stopped after {} s", limits.time.as_secs()), RESTART),
            Ending::TooLarge | Ending::Succeeded(_) => {
                error("the scan is too large", "scan less of the glass, with --scanner-option x=MM and y=MM")
            }
        }
    }
}

/// A calibration holds only at its own resolution. Without one, it is the lowest that is fine enough for the job.
fn resolution_for(settings: &Settings, offered: &[u32]) -> Option<u32> {
    if let Some(calibrated) = settings.calibrated_dpi() {
        return offered.iter().copied().min_by_key(|dpi| dpi.abs_diff(calibrated as u32));
    }
    let least_x = settings.x_dimension.or_else(|| settings.application?.least_x_of_bars());
    let for_x = |x: Millimetres| WANTED_PIXELS_PER_MODULE * (Millimetres::INCH / x);
    let wanted = settings.dpi.or(least_x.map(for_x)).unwrap_or(USUAL_DPI);
    offered.iter().copied().find(|&dpi| dpi as f32 >= wanted).or(offered.last().copied())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_resolution_is_the_lowest_that_suits_the_job() {
        let chosen = |settings: Settings| resolution_for(&settings, &[150, 300, 600, 1200]).unwrap();
        let at_x = |mm| Settings { x_dimension: Some(Millimetres(mm)), ..Settings::default() };
        assert_eq!([1.0, 0.33, 0.25, 0.1].map(|mm| chosen(at_x(mm))), [300, 600, 1200, 1200]);
        assert_eq!(chosen(Settings::default()), 600);
        // Table 6 permits an X of 0.17 mm.
        assert_eq!(chosen(Settings { application: "gs1-6".parse().ok(), ..Settings::default() }), 1200);
    }
}
