//! The grading options as they are given, by flags or by a file, and the settings that they make.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::capture::{BIT_DEPTHS, Calibration, RESOLUTIONS, Tone};
use crate::error::{Error, ParseError};
use crate::gs1::{Application, DateForm, Expectation, Title, Transmission};
use crate::label::{Layout, SerialNumbers};
use crate::model::AnySymbology;
use crate::units::{Grade, Millimetres};
use crate::verify::Settings;

/// What a flag or a key of the file can say. `None` leaves the choice open.
#[derive(Clone, Debug, Default, Args)]
pub(super) struct Choices {
    /// The pictures' resolution in pixels per inch, in place of what their files say
    #[arg(long, value_name = "N", value_parser = resolution, conflicts_with = "x_dim")]
    pub dpi: Option<f32>,

    /// The symbols' X dimension, such as 0.33mm or 13mil, which gives the scale of a camera's pictures
    #[arg(long, value_name = "LENGTH")]
    pub x_dim: Option<Millimetres>,

    /// The measuring aperture, such as 0.15mm or 6mil
    #[arg(long, value_name = "LENGTH")]
    pub aperture: Option<Millimetres>,

    /// How pixel values stand for reflectance: linear, srgb, or auto, which follows the file and is linear if that
    /// says nothing [default: auto]
    #[arg(long)]
    pub tone: Option<Tone>,

    /// How many bits of a 16-bit file are used, from 9 to 16
    #[arg(long, value_name = "BITS", value_parser = bit_depth)]
    pub bit_depth: Option<u8>,

    /// A file from `symgrade calibrate`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub calibration: Option<PathBuf>,

    /// The GS1 table that sets symbologies, sizes, aperture and minimum grade, such as gs1-1; a wrong name lists them
    #[arg(long, value_name = "gs1-N")]
    pub application: Option<Application>,

    /// The least grade that passes, as a number or a letter [default: 1.5]
    #[arg(long, value_name = "GRADE")]
    pub min_grade: Option<Grade>,

    /// The data that every symbol must carry, such as '(01)09501101530003(17)271231(10)'
    #[arg(long, value_name = "DATA")]
    pub expect: Option<Expectation>,

    /// Grade the linear component alone
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(hide_possible_values = true)]
    pub linear_only: Option<bool>,

    /// What the report gives as transmitted data: default, linear-only, gs1-128 or gs1-128-linear-only
    #[arg(long, value_name = "MODE")]
    pub transmit: Option<Transmission>,

    /// Symbologies to leave out, such as qr-code,pdf417
    #[arg(long, value_name = "SYMBOLOGY,…", value_delimiter = ',')]
    pub ignore: Option<Vec<AnySymbology>>,

    /// How many symbols each picture must hold
    #[arg(long, value_name = "N", value_parser = count)]
    pub count: Option<usize>,

    /// Each picture shows one label: GS1's rules and --expect hold across its symbols
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(hide_possible_values = true)]
    pub one_label: Option<bool>,

    /// A file from `symgrade learn`: the symbols that each picture must hold, and where
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub layout: Option<PathBuf>,

    /// Fail a serial number that was seen before: in this batch, in the --csv log or in the station's record
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(hide_possible_values = true)]
    pub unique: Option<bool>,

    /// Check that the printed text says what the symbols hold
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(hide_possible_values = true)]
    pub text: Option<bool>,

    /// For --text: further titles under which fields are printed, such as '(10)Lote,(17)Cad'
    #[arg(long, value_name = "TITLE,…", value_delimiter = ',')]
    pub titles: Option<Vec<Title>>,

    /// For --text: how dates are printed under a title, such as DD.MM.YYYY [default: any usual form]
    #[arg(long, value_name = "FORM")]
    pub date_form: Option<DateForm>,

    /// Give the range of grades that another calibrated verifier may fairly give, and say why
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(hide_possible_values = true)]
    pub range: Option<bool>,

    /// A symbol whose range straddles the minimum grade is inconclusive
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(hide_possible_values = true)]
    pub guard_band: Option<bool>,
}

impl Choices {
    /// What these leave open, `file` fills in.
    pub fn over(self, file: Self) -> Self {
        // The two are ways to say the same thing, so a flag for either displaces both.
        let has_scale = self.dpi.is_some() || self.x_dim.is_some();
        let (dpi, x_dim) = if has_scale { (self.dpi, self.x_dim) } else { (file.dpi, file.x_dim) };
        Self {
            dpi,
            x_dim,
            aperture: self.aperture.or(file.aperture),
            tone: self.tone.or(file.tone),
            bit_depth: self.bit_depth.or(file.bit_depth),
            calibration: self.calibration.or(file.calibration),
            application: self.application.or(file.application),
            min_grade: self.min_grade.or(file.min_grade),
            expect: self.expect.or(file.expect),
            linear_only: self.linear_only.or(file.linear_only),
            transmit: self.transmit.or(file.transmit),
            ignore: self.ignore.or(file.ignore),
            count: self.count.or(file.count),
            one_label: self.one_label.or(file.one_label),
            layout: self.layout.or(file.layout),
            unique: self.unique.or(file.unique),
            text: self.text.or(file.text),
            titles: self.titles.or(file.titles),
            date_form: self.date_form.or(file.date_form),
            range: self.range.or(file.range),
            guard_band: self.guard_band.or(file.guard_band),
        }
    }

    /// Reads the calibration and the layout.
    pub fn into_settings(self) -> Result<Settings, Error> {
        let settings = Settings {
            dpi: self.dpi,
            x_dimension: self.x_dim,
            aperture: self.aperture,
            tone: self.tone.unwrap_or_default(),
            bit_depth: self.bit_depth,
            calibration: self.calibration.map(Calibration::load).transpose()?,
            application: self.application,
            min_grade: self.min_grade,
            expect: self.expect,
            linear_only: self.linear_only.unwrap_or_default(),
            transmission: self.transmit.unwrap_or_default(),
            ignore: self.ignore.unwrap_or_default(),
            count: self.count,
            one_label: self.one_label.unwrap_or_default(),
            layout: self.layout.map(Layout::load).transpose()?,
            unique: self.unique.unwrap_or_default().then(SerialNumbers::new),
            text: self.text.unwrap_or_default(),
            titles: self.titles.unwrap_or_default(),
            date_form: self.date_form,
            range: self.range.unwrap_or_default(),
            guard_band: self.guard_band.unwrap_or_default(),
            lot: None,
        };
        settings.validate()?;
        Ok(settings)
    }
}

pub(super) fn resolution(text: &str) -> Result<f32, ParseError> {
    // A comma is refused: 1,200 could mean two things.
    let dpi = text.trim().parse().ok().filter(|dpi| RESOLUTIONS.contains(dpi));
    dpi.ok_or_else(|| {
        ParseError::new(format!("'{text}' is not a resolution"), "write a number from 10 to 100000, such as 600")
    })
}

pub(super) fn bit_depth(text: &str) -> Result<u8, ParseError> {
    let bits = text.trim().parse().ok().filter(|bits| BIT_DEPTHS.contains(bits));
    bits.ok_or_else(|| ParseError::new(format!("'{text}' is not a bit depth"), "write a whole number from 9 to 16"))
}

pub(super) fn count(text: &str) -> Result<usize, ParseError> {
    let count = text.trim().parse().ok().filter(|count| *count > 0);
    count.ok_or_else(|| ParseError::new(format!("'{text}' is not a count"), "write a whole number from 1"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_win_and_the_file_fills_in() {
        let file = Choices { dpi: Some(600.0), bit_depth: Some(12), linear_only: Some(true), ..Choices::default() };
        let flags = Choices { x_dim: Some(Millimetres(0.33)), linear_only: Some(false), ..Choices::default() };
        let settings = flags.over(file).into_settings().unwrap();
        assert_eq!((settings.dpi, settings.x_dimension), (None, Some(Millimetres(0.33))));
        assert_eq!((settings.bit_depth, settings.linear_only), (Some(12), false));
    }
}
