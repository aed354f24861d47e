//! The rules for a 2D symbol that stands by itself, whatever its symbology.

use super::dimensions;
use super::framing::FRAMING;
use super::picture::{self, NO_SCALE};
use super::plain_text;
use crate::capture::PictureView;
use crate::geometry::Frame;
use crate::gs1::mistakes::{looks_like_element_strings, may_be_meant_as_gs1};
use crate::gs1::{Application, Data2d, FNC1, Requirement2d};
use crate::healthcare;
use crate::model::{Check, Component, Field, Finding, Rule, Symbology2d};
use crate::profile::Surface;
use crate::symbology::message::Message;
use crate::units::{Millimetres, Modules};
use crate::wording::printable;

const LEVEL: Rule = Rule::new("error-correction-level", Check::Symbology, "GS1 General Specifications 5.12.3");
const WITHOUT_FNC1: Rule = Rule::new("2d-without-fnc1", Check::Structure, "GS1 General Specifications 5.6, 5.7");
const PART_OF_MESSAGE: Rule = Rule::new("structured-append", Check::Structure, "symgrade manual, GS1 data");
pub(crate) const FORBIDDEN_IN_GS1: Rule =
    Rule::new("not-for-gs1", Check::Structure, "GS1 General Specifications 5.6, 5.7");
pub(crate) const NO_MESSAGE: Rule = Rule::new("matrix-message", Check::Structure, "ISO/IEC 16022 5.2, 18004 7.4");
const UNMARKED_SHIFT_JIS: Rule = Rule::new("shift-jis-without-eci", Check::Structure, "symgrade manual, GS1 data");
const READER_PROGRAMMING: Rule = Rule::new("reader-programming", Check::Structure, "symgrade manual, GS1 data");
const UNMARKED_UTF_8: Rule = Rule::new("utf-8-without-eci", Check::Structure, "symgrade manual, GS1 data");

/// A picture that ends exactly with the quiet zone shows all of it.
const FRAMING_ALLOWANCE: Modules = Modules(0.25);

/// What the rules look at.
pub(crate) struct Inspection2d<'a> {
    pub symbology: Symbology2d,
    pub message: Option<&'a Message>,
    pub data: Option<&'a Data2d>,
    pub error_correction_level: Option<char>,
    pub x_mm: Option<Millimetres>,
    /// Its outline, without the quiet zone.
    pub frame: &'a Frame,
}

/// For a matrix symbol whose codewords are all corrected, and still hold no message.
pub(crate) fn no_message() -> Finding {
    NO_MESSAGE.fail("The codewords pass error correction, but the encoder has broken the symbology's rules in them.")
}

pub(super) fn quiet_zone(symbology: Symbology2d) -> Modules {
    Modules(match symbology {
        Symbology2d::DataMatrix | Symbology2d::MicroPdf417 => 1.0,
        Symbology2d::Pdf417 => 2.0,
        Symbology2d::QrCode => 4.0,
    })
}

impl Inspection2d<'_> {
    /// Whether it is text that would be good element strings, had an FNC1 been put in first place.
    fn lacks_fnc1(&self) -> bool {
        let Some(Data2d::Text(text)) = self.data else { return false };
        // Label software often encodes the separator GS where the FNC1 belongs.
        let after_separator = text.as_bytes().strip_prefix(&[FNC1]).unwrap_or(text.as_bytes());
        self.symbology.is_matrix() && looks_like_element_strings(after_separator)
    }

    pub(super) fn may_be_meant_as_gs1(&self) -> bool {
        matches!(self.data, Some(Data2d::Text(text)) if self.symbology.is_matrix() && may_be_meant_as_gs1(text))
    }

    /// GS1's fields, or else those of HIBC data or a PPN.
    pub fn fields(&self) -> Vec<Field> {
        match self.data {
            Some(Data2d::Text(text)) => healthcare::Reading::of(text).fields(Component::Symbol2d),
            data => data.map(Data2d::fields).unwrap_or_default(),
        }
    }

    /// What the symbology offers, and GS1 does not allow with its data.
    fn forbidden_feature(&self, message: &Message, data: &Data2d) -> Option<Finding> {
        let is_gs1_qr_code = self.symbology == Symbology2d::QrCode && matches!(data, Data2d::ElementStrings(_));
        let complaint = if is_gs1_qr_code && message.has_eci() {
            "GS1 QR Code may hold no ECI."
        } else if is_gs1_qr_code && message.sequence.is_some() {
            "GS1 QR Code may not be split by structured append."
        } else if message.reader_programming && self.lacks_fnc1() {
            "Reader programming comes before the FNC1, so this is no GS1 DataMatrix."
        } else {
            return None;
        };
        Some(FORBIDDEN_IN_GS1.fail(complaint))
    }

    /// Remarks on how the message is encoded, then GS1's rules.
    pub fn check_data(&self) -> Vec<Finding> {
        let Some((message, data)) = self.message.zip(self.data) else { return Vec::new() };
        let mut findings: Vec<Finding> = self.forbidden_feature(message, data).into_iter().collect();
        if self.lacks_fnc1() {
            findings.push(WITHOUT_FNC1.note(
                "The data looks like GS1 element strings, but no FNC1 stands in first place, so readers take it for text.",
            ));
        }
        if let Some(sequence) = message.sequence {
            let total = if sequence.total == 0 { "several".to_owned() } else { sequence.total.to_string() };
            let text =
                format!("This is part {} of {total} of a message; only this part is checked.", sequence.position);
            findings.push(PART_OF_MESSAGE.note(text));
        }
        if message.reader_programming {
            findings.push(READER_PROGRAMMING.note("The symbol sets up a reader, which will not transmit its data."));
        }
        if message.as_unmarked_utf_8().is_some() {
            let remark = "The data is shown as UTF-8, but no ECI says so, and some readers will show other characters.";
            findings.push(UNMARKED_UTF_8.note(remark));
        }
        if let Some(text) = message.as_unmarked_shift_jis() {
            let remark = "The data may be Shift JIS, but no ECI says so, and readers will show it in different ways.";
            findings.push(UNMARKED_SHIFT_JIS.note(remark).measured(printable(&text)));
        }
        // A part of a message cannot be held to the rules for a whole one.
        if let (Data2d::Text(text), None) = (data, message.sequence) {
            findings.extend(plain_text::check(text));
        }
        findings.extend(data.check());
        findings
    }

    /// The symbology and X against one of GS1's tables.
    pub fn check_application(&self, application: Application) -> Vec<Finding> {
        let Some(data) = self.data else { return dimensions::unknown() };
        let requirement = application.requirement_2d(self.symbology, data, self.x_mm);
        let mut findings = vec![dimensions::permitted(application, self.name(data), requirement.is_some())];
        if let Some(requirement) = requirement {
            findings.extend(self.check_level(&requirement));
            findings.push(dimensions::x_dimension(&requirement.x, self.x_mm));
        }
        findings
    }

    /// The tables tell these apart.
    fn name(&self, data: &Data2d) -> String {
        match (self.symbology, data) {
            (Symbology2d::DataMatrix, Data2d::ElementStrings(_)) => "GS1 DataMatrix".to_owned(),
            (Symbology2d::QrCode, Data2d::ElementStrings(_)) => "GS1 QR Code".to_owned(),
            (symbology, Data2d::DigitalLink(_)) => format!("{symbology} with a Digital Link"),
            (symbology, _) if symbology.is_matrix() => format!("{symbology} without FNC1"),
            (symbology, _) => symbology.to_string(),
        }
    }

    fn check_level(&self, requirement: &Requirement2d) -> Option<Finding> {
        let (required, level) = (requirement.level?, self.error_correction_level?);
        let finding = LEVEL.judge(
            level == required,
            "The error correction level is the table's.",
            format!("The table asks for error correction level {required}, but the symbol has {level}."),
        );
        Some(finding.measured(level).limit(required))
    }

    /// Whether the symbol can be graded from this picture. `needs_scale` says that an option gives a length in mm.
    pub fn check_picture(&self, picture: PictureView, red: &Surface, needs_scale: bool) -> Vec<Finding> {
        let of_symbol = if self.symbology.is_matrix() { picture::of_matrix_symbol } else { picture::of_symbol };
        let mut findings = of_symbol(picture, red, self.frame);
        let margin = quiet_zone(self.symbology) - FRAMING_ALLOWANCE;
        if !self.frame.corners_beyond(margin.0).into_iter().all(|corner| red.contains(corner)) {
            let message = "The symbol or its quiet zone runs off the picture; take it with more room around it.";
            findings.push(FRAMING.not_measurable(message));
        }
        if self.x_mm.is_none() && (needs_scale || !self.symbology.is_matrix()) {
            let message = "The picture has no scale, so the aperture goes by X; give --dpi, --x-dim or a calibration.";
            findings.push(NO_SCALE.note(message));
        }
        findings
    }
}
