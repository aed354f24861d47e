//! The calibration file: readable TOML with a version, a date and an identity.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Calibration, Camera, CardIdentity, CardPrint, CardValues, Light, Optics, Response};
use crate::capture::{BIT_DEPTHS, RESOLUTIONS};
use crate::error::{Error, ErrorKind};
use crate::files;

/// Version 2 adds the card's serial number and expiry date, and version 3 its symbol and its exposure.
/// A calibration is written in the first version that holds it, which keeps an older one's identity.
const VERSION: u32 = 3;
const FIRST_VERSION: u32 = 1;

const HEADER: &str =
    "# A symgrade station calibration. Make a new one with `symgrade calibrate` rather than editing it.\n";
const REMAKE: &str = "make a new one with `symgrade calibrate`";

/// Stands between the identity that a file states and that of its values, if they differ.
const EDITED: &str = "-edited-";

/// The file's keys. They are apart from [`Calibration`], so that one can only be had with its values checked.
#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    id: String,
    date: jiff::civil::Date,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    card_serial: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    card_expiry: Option<jiff::civil::Date>,
    card: CardValues,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    card_print: Option<CardPrint>,
    camera: Camera,
    response: Response,
    optics: Optics,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    light: Option<Light>,
}

impl From<Calibration> for Stored {
    fn from(
        Calibration { id, date, card, card_identity, card_print, camera, response, optics, light }: Calibration,
    ) -> Self {
        let version = match (&card_print, card_identity.is_unknown()) {
            (Some(_), _) => VERSION,
            (None, false) => 2,
            (None, true) => FIRST_VERSION,
        };
        let CardIdentity { serial: card_serial, expiry: card_expiry } = card_identity;
        Self { version, id, date, card_serial, card_expiry, card, card_print, camera, response, optics, light }
    }
}

impl Calibration {
    /// Reads a file that [`Calibration::save`] wrote.
    ///
    /// # Errors
    /// If the file cannot be read, is no calibration, or comes from a later version of the program.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::from_toml(&path.display().to_string(), &files::read_text(path)?)
    }

    /// Writes the file, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::write_whole(path.as_ref(), self.to_toml().as_bytes())
    }

    /// The same calibration with its card's serial number and expiry date, which become part of its identity.
    #[must_use]
    pub fn with_card(mut self, serial: Option<String>, expiry: Option<jiff::civil::Date>) -> Self {
        let is_edited = self.id.contains(EDITED);
        self.card_identity = CardIdentity { serial, expiry };
        // Naming a card must not wash the mark off a file that was edited.
        self.id = if is_edited { format!("{}{EDITED}{}", self.id, self.digest()) } else { self.digest() };
        self
    }

    /// The text that [`Calibration::save`] writes, to keep in a database or send over a network.
    pub fn to_toml(&self) -> String {
        let text = toml::to_string(&Stored::from(self.clone())).expect("a calibration is tables of numbers and text");
        // One line for each row of the light's grid, which comes last. A serial number may hold brackets too.
        let grid_start = text.rfind("\nwhite = ").unwrap_or(text.len());
        let (values, grid) = text.split_at(grid_start);
        let grid = grid.replace("[[", "[\n  [").replace("], [", "],\n  [").replace("]]", "],\n]");
        format!("{HEADER}{values}{grid}")
    }

    /// Reads the text of [`Calibration::to_toml`]. `name` stands for it in errors.
    ///
    /// # Errors
    /// If the text is no calibration, or comes from a later version of the program.
    pub fn from_toml(name: &str, text: &str) -> Result<Self, Error> {
        Self::parse(name, text).map_err(|error| error.of_kind(ErrorKind::Calibration))
    }

    fn parse(name: &str, text: &str) -> Result<Self, Error> {
        let unreadable = |error: toml::de::Error| {
            let line =
                error.span().filter(|span| span.start > 0).map(|span| text[..span.start].matches('\n').count() + 1);
            let place = line.map(|line| format!("line {line}: ")).unwrap_or_default();
            Error::new(name, format!("this is not a calibration ({place}{})", error.message().trim()), REMAKE)
                .caused_by(error)
        };
        let table: toml::Table = text.parse().map_err(unreadable)?;
        let known_versions = i64::from(FIRST_VERSION)..=i64::from(VERSION);
        let version = table.get("version").and_then(toml::Value::as_integer);
        if let Some(version) = version.filter(|version| !known_versions.contains(version)) {
            let cause = format!("the calibration has format version {version}, and this program reads up to {VERSION}");
            return Err(Error::new(name, cause, "use a newer symgrade, or calibrate again"));
        }
        let Stored { id, date, card_serial, card_expiry, card, card_print, camera, response, optics, light, .. } =
            toml::from_str(text).map_err(unreadable)?;
        let card_identity = CardIdentity { serial: card_serial, expiry: card_expiry };
        let mut calibration = Self { id, date, card, card_identity, card_print, camera, response, optics, light };
        if let Some(key) = calibration.impossible_value() {
            return Err(Error::new(name, format!("the calibration's {key} is out of range"), REMAKE));
        }
        let digest = calibration.digest();
        if !calibration.id.ends_with(&digest) {
            calibration.id += &format!("{EDITED}{digest}");
        }
        Ok(calibration)
    }

    /// Of everything but the identity, however the file lays it out.
    fn digest(&self) -> String {
        let values = Stored { id: String::new(), ..self.clone().into() };
        files::sha256(&serde_json::to_vec(&values).expect("a calibration is tables of numbers and text"))[..8]
            .to_owned()
    }

    fn impossible_value(&self) -> Option<&'static str> {
        [
            ("camera.dpi", self.camera.dpi.is_none_or(|dpi| RESOLUTIONS.contains(&dpi))),
            ("camera.bit_depth", self.camera.bit_depth.is_none_or(|bits| BIT_DEPTHS.contains(&bits))),
            ("response.gain", (0.01..=100.0).contains(&self.response.gain)),
            ("response.black", (-1.0..1.0).contains(&self.response.black)),
            ("optics.blur", (0.0..=50.0).contains(&self.optics.blur.0)),
            ("optics.halo", (0.0..=0.9).contains(&self.optics.halo)),
            ("optics.halo_width", (0.0..=500.0).contains(&self.optics.halo_width.0)),
            ("light.white", self.light.as_ref().is_none_or(Light::is_a_grid)),
        ]
        .into_iter()
        .find_map(|(key, possible)| (!possible).then_some(key))
    }

    /// Rounds the values as the file will, and derives the identity from them.
    pub(crate) fn sealed(mut self, name: &str) -> Result<Self, Error> {
        for value in [&mut self.response.gain, &mut self.response.black, &mut self.optics.halo] {
            *value = crate::units::rounded(*value as f32);
        }
        self.id = self.digest();
        Self::from_toml(name, &self.to_toml())
    }
}
