//! How to grade.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use crate::capture::{BIT_DEPTHS, Calibration, Exposure, RESOLUTIONS, Tone};
use crate::error::Error;
use crate::gs1::{Application, DateForm, Expectation, Title, Transmission};
use crate::label::{LabelRules, Layout, SerialNumbers};
use crate::locate::Found;
use crate::model::{AnySymbology, Report};
use crate::units::{Grade, Millimetres};

/// Every X and every aperture lies well within these.
const LENGTHS: RangeInclusive<Millimetres> = Millimetres(0.01)..=Millimetres(10.0);

/// The grading options. Start from the default, which needs nothing, and set what is known.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The picture's pixels per inch. It goes before every other source of scale.
    pub dpi: Option<f32>,
    /// The symbol's X, from which the scale follows.
    pub x_dimension: Option<Millimetres>,
    /// The measuring aperture's diameter, instead of the application's or the symbology's.
    pub aperture: Option<Millimetres>,
    /// The curve that the picture's values were encoded with; by default, the one that its file states. A
    /// calibration brings its own.
    pub tone: Tone,
    /// How many bits of a 16-bit file the camera fills, from 9 to 16.
    pub bit_depth: Option<u8>,
    /// The station's calibration.
    pub calibration: Option<Calibration>,
    /// The GS1 symbol specification table to test against.
    pub application: Option<Application>,
    /// The least grade that passes, instead of the application's or 1.5.
    pub min_grade: Option<Grade>,
    /// The data that the label must hold.
    pub expect: Option<Expectation>,
    /// Grade a preprinted linear component by itself, whatever its linkage flag says.
    pub linear_only: bool,
    /// How a reader would send the data.
    pub transmission: Transmission,
    /// Symbologies to leave out of the report, such as that of an advert.
    pub ignore: Vec<AnySymbology>,
    /// How many symbols each picture must hold.
    pub count: Option<usize>,
    /// Each picture shows one label. GS1's rules then hold across its symbols, and they meet `expect` together.
    pub one_label: bool,
    /// The symbols that each picture must hold, and where. `expect` overrides its values, and is met by all together.
    pub layout: Option<Layout>,
    /// The serial numbers seen so far. A label that repeats one fails, and each label's own are entered.
    pub unique: Option<SerialNumbers>,
    /// Check the printed text against the symbols' data. A layout that names text does so by itself. It needs the
    /// feature `text`.
    pub text: bool,
    /// Titles under which fields are printed, besides the usual ones.
    pub titles: Vec<Title>,
    /// How dates are printed under a title. Without it, any usual form will do.
    pub date_form: Option<DateForm>,
    /// Give each symbol the range of grades that another calibrated verifier may fairly give it.
    pub range: bool,
    /// A symbol whose range straddles the minimum grade is inconclusive. It includes `range`.
    pub guard_band: bool,
    /// The lot of a station's job. A label that prints another fails.
    pub(crate) lot: Option<String>,
}

impl Settings {
    pub(crate) fn label_rules(&self) -> LabelRules<'_> {
        LabelRules {
            count: self.count,
            is_one_label: self.one_label,
            application: self.application,
            layout: self.layout.as_ref(),
            expected_together: self.expect.as_ref().filter(|_| self.one_label || self.layout.is_some()),
            serial_numbers: self.unique.as_ref(),
            job_lot: self.lot.as_deref().or_else(|| self.expect.as_ref()?.lot()),
        }
    }

    /// What each symbol must meet by itself.
    pub(crate) fn for_each_symbol(&self) -> Cow<'_, Self> {
        match self.label_rules().expected_together {
            Some(_) => Cow::Owned(Self { expect: None, ..self.clone() }),
            None => Cow::Borrowed(self),
        }
    }

    /// No calibration vouches for a frame that was exposed otherwise than its card.
    pub(crate) fn for_exposure(&self, exposure: Option<Exposure>) -> Cow<'_, Self> {
        match self.calibration.as_ref().zip(exposure) {
            Some((station, exposure)) if !exposure.is_locked_at(station.camera.exposure) => {
                Cow::Owned(Self { calibration: None, ..self.clone() })
            }
            _ => Cow::Borrowed(self),
        }
    }

    /// Preprinted bars are graded as if nothing stood above them.
    pub(crate) fn as_graded<'a>(&self, found: &'a Found) -> Cow<'a, Found> {
        if self.linear_only { Cow::Owned(Found { two_d: None, ..found.clone() }) } else { Cow::Borrowed(found) }
    }

    pub(crate) fn checks_text(&self) -> bool {
        self.text || self.layout.as_ref().is_some_and(Layout::names_text)
    }

    /// X, if it is given and no resolution goes before it.
    pub(crate) fn typed_x(&self) -> Option<Millimetres> {
        self.x_dimension.filter(|_| self.dpi.is_none())
    }

    pub(crate) fn calibrated_dpi(&self) -> Option<f32> {
        self.calibration.as_ref()?.camera.dpi
    }

    pub(crate) fn least_grade(&self) -> Grade {
        self.min_grade.or(self.application.map(Application::min_grade)).unwrap_or(Report::DEFAULT_MIN_GRADE)
    }

    /// Refuses values that no station has, and options that the calibration contradicts.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let is_length = |length: Option<Millimetres>| length.is_none_or(|length| LENGTHS.contains(&length));
        let camera = self.calibration.as_ref().map(|calibration| calibration.camera);
        let mismatch = ("the calibration was made with another setting", "leave the option out, or calibrate with it");
        let rules = [
            (
                "dpi",
                self.dpi.is_none_or(|dpi| RESOLUTIONS.contains(&dpi)),
                ("no picture has this resolution", "give pixels per inch, such as 600"),
            ),
            (
                "x_dimension",
                is_length(self.x_dimension),
                ("no bar code has this X", "give 0.01mm to 10mm, such as 0.33mm"),
            ),
            (
                "aperture",
                is_length(self.aperture),
                ("no verifier has this aperture", "give 0.01mm to 10mm, such as 0.15mm"),
            ),
            (
                "bit_depth",
                self.bit_depth.is_none_or(|bits| BIT_DEPTHS.contains(&bits)),
                ("a 16-bit file cannot hold this", "give 9 to 16"),
            ),
            ("count", self.count != Some(0), ("a picture without symbols never passes", "give 1 or more")),
            (
                "count",
                self.count.zip(self.layout.as_ref()).is_none_or(|(count, layout)| count == layout.symbol_count()),
                ("the layout has another number of symbols", "leave the count out"),
            ),
            (
                "ignore",
                self.layout.as_ref().is_none_or(|layout| !layout.has_any_of(&self.ignore)),
                ("the layout needs a symbol of an ignored symbology", "learn the layout with the same option"),
            ),
            (
                "text",
                cfg!(feature = "text") || !self.checks_text(),
                ("this build cannot read printed text", "build it with the feature `text`"),
            ),
            ("tone", camera.is_none_or(|camera| self.tone != Tone::Srgb || self.tone == camera.tone), mismatch),
            (
                "bit_depth",
                camera.is_none_or(|camera| self.bit_depth.is_none() || self.bit_depth == camera.bit_depth),
                mismatch,
            ),
        ];
        match rules.into_iter().find(|(_, holds, _)| !holds) {
            Some((option, _, (cause, advice))) => Err(Error::setting(option, cause, advice)),
            None => Ok(()),
        }
    }

    /// The tone and the bit depth; a calibration brings those that it was made with.
    pub(crate) fn encoding(&self) -> (Tone, Option<u8>) {
        self.calibration
            .as_ref()
            .map_or((self.tone, self.bit_depth), |station| (station.camera.tone, station.camera.bit_depth))
    }
}
