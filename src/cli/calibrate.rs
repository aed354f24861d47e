//! `symgrade calibrate`

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::Status;
use super::choices::{bit_depth, resolution};
use super::output_file::refuse_to_replace;
use super::terminal::Output;
use crate::capture::StatedTone;
use crate::capture::calibration::{Source, parse_card_expiry, parse_card_serial};
use crate::error::Error;
use crate::units::{Millimetres, Reflectance};
use crate::{Calibration, CardValues, Picture, Settings, StationCheck, Tone};

const EXAMPLES: &str = "\
Examples:
  symgrade calibrate card.png --r-max 0.85 --r-min 0.05 --x-dim 0.33mm --flat white.png --output station.toml
  symgrade calibrate card.png --check station.toml
  symgrade calibrate other-card.png --check station.toml --r-max 0.82 --r-min 0.04 --defects 0.21

Exit status: 0 when the calibration was written or the station is within tolerance; 1 when it is not; 2 when a picture
or a value could not be used.";

/// Calibrate a station with a picture of a calibration card, or check it against one
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A picture of the card, taken as the labels will be
    #[arg(value_name = "CARD", value_hint = ValueHint::FilePath)]
    card: PathBuf,

    /// Write the calibration to this file
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(required_unless_present = "check", requires_all = ["r_max", "r_min"])]
    output: Option<PathBuf>,

    /// Change nothing: measure the card with this calibration, and judge by the tolerances of ISO/IEC 15426
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with_all = ["output", "flat"])]
    check: Option<PathBuf>,

    /// A picture of a plain white sheet, for the fall-off of the light
    #[arg(long, value_name = "WHITE", value_hint = ValueHint::FilePath)]
    flat: Option<PathBuf>,

    /// The card's serial number, which reports and certificates then give
    #[arg(long, value_name = "TEXT", value_parser = parse_card_serial, conflicts_with = "check")]
    card_serial: Option<String>,

    /// The day on which the card's certificate expires, such as 2028-03-31
    #[arg(long, value_name = "DATE", value_parser = parse_card_expiry, conflicts_with = "check")]
    card_expiry: Option<jiff::civil::Date>,

    #[command(flatten)]
    stated: Stated,

    #[command(flatten)]
    camera: Camera,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "What the card states, from 0 to 1")]
struct Stated {
    /// The reflectance of its spaces [default with --check: that of the calibration's own card]
    #[arg(long, value_name = "R", requires = "r_min")]
    r_max: Option<f32>,

    /// The reflectance of its bars
    #[arg(long, value_name = "R", requires = "r_max")]
    r_min: Option<f32>,

    /// Its modulation; without it, its edges are taken as sharp
    #[arg(long, value_name = "M")]
    modulation: Option<f32>,

    /// Its decodability, for --check
    #[arg(long, value_name = "V", conflicts_with = "output")]
    decodability: Option<f32>,

    /// Its defects, for --check
    #[arg(long, value_name = "D", conflicts_with = "output")]
    defects: Option<f32>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Scale and camera")]
struct Camera {
    /// The card's X dimension, such as 0.33mm or 13mil, which gives the station its scale
    #[arg(long, value_name = "LENGTH")]
    x_dim: Option<Millimetres>,

    /// The pictures' resolution in pixels per inch, in place of --x-dim
    #[arg(long, value_name = "N", value_parser = resolution, conflicts_with = "x_dim")]
    dpi: Option<f32>,

    /// The aperture that the card's values were measured with [default: the symbology's]
    #[arg(long, value_name = "LENGTH")]
    aperture: Option<Millimetres>,

    /// How pixel values stand for reflectance: linear or srgb [default: as the file states, or else as the card shows]
    #[arg(long)]
    tone: Option<Tone>,

    /// How many bits of a 16-bit file are used, from 9 to 16
    #[arg(long, value_name = "BITS", value_parser = bit_depth)]
    bit_depth: Option<u8>,
}

impl Arguments {
    pub fn run(self) -> Result<Status, Error> {
        let Camera { x_dim, dpi, aperture, tone, bit_depth } = self.camera;
        let calibration = self.check.as_deref().map(Calibration::load).transpose()?;
        let tone = tone.unwrap_or_default();
        let settings =
            Settings { dpi, x_dimension: x_dim, aperture, tone, bit_depth, calibration, ..Settings::default() };
        let stated = self.stated.or(settings.calibration.as_ref())?;
        let card = first_page(&self.card)?;
        let mut terminal = Output::default();
        let Some(output) = &self.output else {
            let check = crate::check_station(&card, &stated, &settings)?;
            terminal.print(comparison_table(&check).as_bytes())?;
            return Ok(if check.passes() { Status::Success } else { Status::NotPassed });
        };
        let is_tone_given = tone != Tone::Auto || matches!(card.metadata.tone, StatedTone::Curve(_));
        let flat = self.flat.as_deref().map(first_page).transpose()?;
        refuse_to_replace(output, [&self.card].into_iter().chain(&self.flat), "station.toml")?;
        let calibration = crate::calibrate(&card, flat.as_ref(), &stated, &settings)?;
        let calibration = calibration.with_card(self.card_serial, self.card_expiry);
        calibration.save(output)?;
        terminal.print(summary(&calibration, output, is_tone_given).as_bytes())?;
        if calibration.is_from_expired_card() {
            terminal.print(b"Warning: the card has expired, so its values may no longer hold. Get a current one.\n")?;
        }
        Ok(Status::Success)
    }
}

impl Stated {
    /// With no reflectances given, the card is the one that `calibration` was made with.
    fn or(&self, calibration: Option<&Calibration>) -> Result<CardValues, Error> {
        let given =
            self.r_max.zip(self.r_min).map(|(most, least)| CardValues::new(Reflectance(most), Reflectance(least)));
        let card = given.or(calibration.map(|calibration| calibration.card));
        let card = card.ok_or_else(|| Error::new("--r-max", "it is missing", "give the card's --r-max and --r-min"))?;
        Ok(CardValues {
            modulation: self.modulation.or(card.modulation),
            decodability: self.decodability,
            defects: self.defects,
            ..card
        })
    }
}

fn first_page(path: &Path) -> Result<Picture, Error> {
    let empty = || Err(Error::new(path.display(), "the file has no pages", "save the picture again"));
    crate::open(path)?.next().unwrap_or_else(empty)
}

fn summary(calibration: &Calibration, path: &Path, is_tone_given: bool) -> String {
    let Calibration { camera, response, optics, light, .. } = calibration;
    let (info, path) = (calibration.info(), path.display());
    let scale = camera.dpi.map_or("none; give --x-dim to measure in mm".to_owned(), |dpi| format!("{dpi:.1} dpi"));
    let tone_source = if is_tone_given { "" } else { ", as the card's two reflectances show; --tone overrules that" };
    let light = match light.as_ref().map(|light| light.source) {
        Some(Source::Flat) => "fall-off corrected",
        Some(Source::Card) => "only its slope across the card is corrected; give --flat for all its fall-off",
        None => "taken as even; give --flat to correct its fall-off",
    };
    [
        format!(
            "Calibration {} of {}, for pictures of {} × {} pixels",
            info.id, info.date, camera.width, camera.height
        ),
        format!("  Reflectance  gain {:.3}, black level {:.3}", response.gain, response.black),
        format!("  Tone         {}{tone_source}", camera.tone),
        format!("  Scale        {scale}"),
        format!(
            "  Optics       blur {:.2}, and {:.0} % of the light in a halo of {}",
            optics.blur,
            100.0 * optics.halo,
            optics.halo_width
        ),
        format!("  Light        {light}"),
        format!("Grade with --calibration {path}\n"),
    ]
    .join("\n")
}

fn comparison_table(check: &StationCheck) -> String {
    let mut lines = vec![format!("{:<20}  Stated  Measured  Tolerance", "")];
    for value in &check.comparisons {
        let measured = value.measured.map_or("-".to_owned(), |measured| format!("{measured:.3}"));
        let judgement = match value.tolerance {
            Some(most) => format!("±{most:.2}      {}", if value.holds() { "within" } else { "OUTSIDE" }),
            None => "none".to_owned(),
        };
        lines.push(format!("{:<20}  {:>6.3}  {measured:>8}  {judgement}", value.parameter, value.stated));
    }
    lines.push(match check.passes() {
        true => "PASS: the station is within the tolerances of ISO/IEC 15426 on this card.\n".to_owned(),
        false => {
            "FAIL: the station is out of tolerance. Clean the card and the lens, then calibrate again.\n".to_owned()
        }
    });
    lines.join("\n")
}
