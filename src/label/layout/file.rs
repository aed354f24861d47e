//! A layout as a short TOML file that a person can edit.

use std::collections::BTreeMap;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};

use super::content::WantedData;
use super::place::{Place, turn_between};
use super::specification::Specification;
use super::{AddOn, Layout, Slot};
use crate::error::{Error, ParseError};
use crate::files::{line_at, read_text, write_whole};
use crate::geometry::Point;
use crate::gs1::Expectation;
use crate::model::{AnySymbology, PrintedText};
use crate::units::Millimetres;
use crate::wording::counted;

/// The latest version of the file's format, which adds the text. Version 2 adds the specification. A layout is written
/// in the oldest that holds it, which lets older programs read it.
const SCHEMA: u32 = 3;
const SCHEMA_WITH_SPECIFICATION: u32 = 2;
const FIRST_SCHEMA: u32 = 1;
/// No page holds more, and no label is larger. In symbols, and in millimetres.
const MAX_SYMBOLS: usize = 1000;
const MAX_LENGTH: f32 = 100_000.0;
/// Symbols whose sizes differ by less than this share, and whose angles by less than this, are written as one entry.
const MAX_SIZE_SPREAD: f32 = 0.02;
const MAX_ANGLE_SPREAD: f32 = 1f32.to_radians();

const INTRODUCTION: &str = "\
# A symgrade layout: the symbols that a label must hold.
# In `data`, an identifier without a value only has to be there.
# `size` is the width and height of the bars or of the 2D symbol, in mm.
# `at` has each symbol's middle, in mm from the left and from the top.
";
const ADVICE: &str = "correct the layout, or learn it again";

#[derive(Deserialize)]
struct Version {
    schema: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct LayoutFile {
    #[serde(rename = "schema")]
    _schema: u32,
    tolerance: Option<Parsed<Millimetres>>,
    to_scale: Option<bool>,
    #[serde(default)]
    symbol: Vec<Entry>,
    #[serde(default)]
    specification: Specification,
}

/// Symbols that differ only in their places.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Entry {
    symbology: Parsed<AnySymbology>,
    #[serde(default, rename = "2d-component")]
    has_2d_component: bool,
    add_on: Option<WrittenAddOn>,
    rows: Option<usize>,
    data: Option<Parsed<Expectation>>,
    link: Option<String>,
    text: Option<Vec<String>>,
    x_dim: Parsed<Millimetres>,
    size: Vec<f32>,
    #[serde(default)]
    angle: f32,
    at: Vec<Vec<f32>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "true, false, or the add-on's digits in quotes")]
enum WrittenAddOn {
    IsThere(bool),
    Digits(String),
}

/// A value in the spelling of the command line.
struct Parsed<T>(T);

impl<'de, T: FromStr<Err = ParseError>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(de::Error::custom)
    }
}

impl Layout {
    /// Reads a layout file.
    ///
    /// # Errors
    /// If the file cannot be read, or is not a layout.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_toml(&path.as_ref().to_string_lossy(), &read_text(path.as_ref())?)
    }

    /// Writes a layout file, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_whole(path.as_ref(), self.to_toml().as_bytes())
    }

    /// Reads the text of a layout file. `name` stands for it in errors.
    ///
    /// # Errors
    /// If the text is not a layout.
    pub fn from_toml(name: &str, text: &str) -> Result<Self, Error> {
        let mistake = |error: toml::de::Error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = line_at(text, offset);
            Error::new(format!("{name}, line {line}"), error.message(), ADVICE)
        };
        let Version { schema } = toml::from_str(text).map_err(mistake)?;
        if !(FIRST_SCHEMA..=SCHEMA).contains(&schema) {
            let cause = format!("this layout has schema {schema}, and this program reads up to {SCHEMA}");
            return Err(Error::new(name, cause, "use a later symgrade"));
        }
        let file: LayoutFile = toml::from_str(text).map_err(mistake)?;
        let mut slots = Vec::new();
        for (entry, number) in file.symbol.iter().zip(1..) {
            let refusal = |cause| Error::new(format!("{name}, [[symbol]] {number}"), cause, ADVICE);
            slots.extend(entry.slots().map_err(refusal)?);
        }
        if !(1..=MAX_SYMBOLS).contains(&slots.len()) {
            return Err(Error::new(name, format!("a layout needs 1 to {MAX_SYMBOLS} symbols"), ADVICE));
        }
        let specification = file.specification;
        if let Some(ai) = specification.identifiers().find(|ai| !slots.iter().any(|slot| slot.data.names(ai))) {
            return Err(Error::new(
                name,
                format!("the specification is for ({ai}), which no symbol's `data` has"),
                ADVICE,
            ));
        }
        let tolerance = file.tolerance.map_or(Self::DEFAULT_TOLERANCE, |tolerance| tolerance.0);
        Ok(Self { tolerance, is_to_scale: file.to_scale.unwrap_or(true), slots, specification })
    }

    /// The text of its file.
    pub fn to_toml(&self) -> String {
        let has_specification = self.specification != Specification::default();
        let schema = match (self.names_text(), has_specification) {
            (true, _) => SCHEMA,
            (false, true) => SCHEMA_WITH_SPECIFICATION,
            (false, false) => FIRST_SCHEMA,
        };
        let mut text = format!("{INTRODUCTION}schema = {schema}\ntolerance = \"{}mm\"\n", self.tolerance.0);
        if !self.is_to_scale {
            text += "to-scale = false # the samples had no scale, so the lengths are right only in proportion\n";
        }
        for alike in self.groups() {
            text += &entry(&alike);
        }
        if has_specification {
            let table = BTreeMap::from([("specification", &self.specification)]);
            text += &format!("\n{}", toml::to_string(&table).expect("a specification is tables of numbers and text"));
        }
        text
    }

    /// A line for people on each entry of the file.
    pub(crate) fn summary(&self) -> Vec<String> {
        let line = |alike: &Vec<&Slot>| {
            let data = if alike[0].data == WantedData::Any { "any data".to_owned() } else { alike[0].data.to_string() };
            let text = match alike[0].text.as_deref() {
                None => String::new(),
                Some([]) => "; none of it is printed as text".to_owned(),
                Some(fields) => format!("; printed as text: {}", fields.join(", ")),
            };
            format!("{} × {}: {data}{text}", alike.len(), alike[0].name())
        };
        self.groups().iter().map(line).collect()
    }

    /// The slots that differ only in their places.
    fn groups(&self) -> Vec<Vec<&Slot>> {
        let mut groups: Vec<Vec<&Slot>> = Vec::new();
        for slot in &self.slots {
            match groups.iter_mut().find(|group| is_alike(group[0], slot)) {
                Some(group) => group.push(slot),
                None => groups.push(vec![slot]),
            }
        }
        groups
    }
}

impl Entry {
    fn slots(&self) -> Result<Vec<Slot>, String> {
        let [width, height] = pair("size", &self.size)?;
        let places: Vec<[f32; 2]> = self.at.iter().map(|place| pair("at", place)).collect::<Result<_, _>>()?;
        if !self.size.iter().all(|length| (f32::EPSILON..=MAX_LENGTH).contains(length)) {
            return Err("`size` needs a width and a height above 0".into());
        }
        let is_sound = |number: &f32| number.abs() <= MAX_LENGTH;
        if places.is_empty() || !places.as_flattened().iter().all(is_sound) || !is_sound(&self.angle) {
            return Err("`at` needs one or more places, such as [[20.5, 12]], and `angle` a number of degrees".into());
        }
        let data = WantedData::written(self.data.as_ref().map(|data| &data.0), self.link.clone());
        if self.link.is_some() && matches!(data, WantedData::Text(_)) {
            return Err("`link` goes with bracketed `data`, not with plain text".into());
        }
        let add_on = match &self.add_on {
            None | Some(WrittenAddOn::IsThere(false)) => AddOn::Absent,
            Some(WrittenAddOn::IsThere(true)) => AddOn::AnyDigits,
            Some(WrittenAddOn::Digits(digits)) => AddOn::Digits(digits.clone()),
        };
        let is_known =
            |field: &&String| data.names(field) || [PrintedText::DATA, PrintedText::ADD_ON].contains(&field.as_str());
        if let Some(field) = self.text.iter().flatten().find(|field| !is_known(field)) {
            return Err(format!(
                "`text` has '{field}', which is not an identifier of `data`, nor \"data\" or \"add-on\""
            ));
        }
        let slot = |&[x, y]: &[f32; 2]| Slot {
            symbology: self.symbology.0,
            has_2d_component: self.has_2d_component,
            add_on: add_on.clone(),
            bar_rows: self.rows.unwrap_or(1).max(1),
            data: data.clone(),
            text: self.text.clone(),
            place: Place { centre: Point::new(x, y), angle: self.angle.to_radians(), width, height, x: self.x_dim.0.0 },
        };
        Ok(places.iter().map(slot).collect())
    }
}

/// A decimal comma makes two numbers of one.
fn pair(key: &str, numbers: &[f32]) -> Result<[f32; 2], String> {
    numbers.try_into().map_err(|_| {
        format!("`{key}` holds {} where two belong (decimals take a point)", counted(numbers.len(), "number"))
    })
}

fn is_alike(a: &Slot, b: &Slot) -> bool {
    let lengths = [(a.place.x, b.place.x), (a.place.width, b.place.width), (a.place.height, b.place.height)];
    let has_same_size = lengths.iter().all(|(a, b)| (a / b - 1.0).abs() <= MAX_SIZE_SPREAD);
    let has_same_angle = turn_between(a.place.angle, b.place.angle).abs() <= MAX_ANGLE_SPREAD;
    has_same_size && has_same_angle && *a == Slot { place: a.place, ..b.clone() }
}

fn entry(alike: &[&Slot]) -> String {
    const PLACES_A_LINE: usize = 5;
    let quoted = |text: &str| toml::Value::from(text).to_string();
    let Slot { symbology, has_2d_component, add_on, bar_rows, data, text, place } = alike[0];
    let mut lines = vec!["\n[[symbol]]".to_owned(), format!("symbology = {}", quoted(symbology.code()))];
    if *has_2d_component {
        lines.push("2d-component = true".to_owned());
    }
    match add_on {
        AddOn::Absent => {}
        AddOn::AnyDigits => lines.push("add-on = true".to_owned()),
        AddOn::Digits(digits) => lines.push(format!("add-on = {}", quoted(digits))),
    }
    if *bar_rows > 1 {
        lines.push(format!("rows = {bar_rows}"));
    }
    if !data.to_string().is_empty() {
        lines.push(format!("data = {}", quoted(&data.to_string())));
    }
    if let WantedData::Fields { link: Some(link), .. } = data {
        lines.push(format!("link = {}", quoted(link)));
    }
    if let Some(fields) = text {
        lines.push(format!("text = {} # the fields that must be printed", toml::Value::from(fields.clone())));
    }
    lines.push(format!("x-dim = \"{:.4}mm\"", place.x));
    lines.push(format!("size = [{:.1}, {:.1}]", place.width, place.height));
    let angle = turn_between(0.0, place.angle).to_degrees();
    if angle.abs() >= 0.05 {
        lines.push(format!("angle = {angle:.1}"));
    }
    let written = |slot: &&Slot| format!("[{:.1}, {:.1}]", slot.place.centre.x, slot.place.centre.y);
    let places: Vec<String> = alike.iter().map(written).collect();
    let rows: Vec<String> = places.chunks(PLACES_A_LINE).map(|row| row.join(", ")).collect();
    lines.push(format!("at = [{}]\n", rows.join(",\n      ")));
    lines.join("\n")
}
