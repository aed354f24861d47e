//! What each of GS1's symbol specification tables asks of a 2D symbol.

use std::ops::RangeInclusive;

use super::application::{Application, LOCATIONS, TableAperture, Variant};
use super::data_2d::Data2d;
use super::entry::Entry;
use crate::model::Symbology2d;
use crate::units::Millimetres;

/// Table 12's least X for groupings, less a little for measuring error.
const MIN_GROUPING_X: Millimetres = Millimetres(0.748);

/// What a table asks of one symbol.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Requirement2d {
    pub x: RangeInclusive<Millimetres>,
    pub aperture: TableAperture,
    /// The error correction level that a QR Code must have.
    pub level: Option<char>,
}

/// The three kinds of 2D symbol that the tables list.
#[derive(Clone, Copy, PartialEq)]
enum Carrier {
    Gs1DataMatrix,
    Gs1QrCode,
    /// Data Matrix or QR Code, without FNC1.
    DigitalLink,
}

impl Carrier {
    fn of(symbology: Symbology2d, data: &Data2d) -> Option<Self> {
        match (symbology, data) {
            (Symbology2d::DataMatrix, Data2d::ElementStrings(_)) => Some(Self::Gs1DataMatrix),
            (Symbology2d::QrCode, Data2d::ElementStrings(_)) => Some(Self::Gs1QrCode),
            (Symbology2d::DataMatrix | Symbology2d::QrCode, Data2d::DigitalLink(_)) => Some(Self::DigitalLink),
            _ => None,
        }
    }
}

impl Application {
    /// `None` if the table does not permit the symbol. `x` only helps to choose between the rows of table 12.
    pub(crate) fn requirement_2d(
        self,
        symbology: Symbology2d,
        data: &Data2d,
        x: Option<Millimetres>,
    ) -> Option<Requirement2d> {
        self.row(Carrier::of(symbology, data)?, &data.entries(), x)
    }

    /// The aperture of the table's row for this symbology, for a symbol whose data is unknown.
    pub(crate) fn aperture_2d(self, symbology: Symbology2d, x: Millimetres) -> Option<TableAperture> {
        let with_fnc1 = Carrier::of(symbology, &Data2d::ElementStrings(Vec::new()))?;
        let mut rows = [with_fnc1, Carrier::DigitalLink].into_iter().filter_map(|any| self.row(any, &[], Some(x)));
        rows.next().map(|requirement| requirement.aperture)
    }

    fn row(self, carrier: Carrier, entries: &[Entry], x: Option<Millimetres>) -> Option<Requirement2d> {
        use Carrier::{DigitalLink, Gs1DataMatrix, Gs1QrCode};
        let holds = |ai: &str| entries.iter().any(|entry| entry.ai == ai);
        let is_unit_pack = match self.variant {
            // Only unit packs have a third party's serial number (235), and only logistic units an SSCC.
            Variant::Whole => {
                self.table == 12 && !holds("00") && (holds("235") || x.is_none_or(|x| x < MIN_GROUPING_X))
            }
            variant => variant == Variant::UnitPack,
        };
        let (min_x, max_x, aperture) = match (self.table, carrier) {
            (1, Gs1DataMatrix | Gs1QrCode) if holds("8200") => (0.396, 0.743, TableAperture::NUMBER_12),
            (1, Gs1DataMatrix | DigitalLink) => (0.396, 0.990, TableAperture::NUMBER_12),
            (3, Gs1DataMatrix | DigitalLink) => (0.743, 0.990, TableAperture::NUMBER_20),
            (_, DigitalLink) => return None,
            (2 | 5, _) => (0.743, 1.500, TableAperture::NUMBER_20),
            (4, _) => (0.375, 0.990, TableAperture::NUMBER_08),
            (6, Gs1DataMatrix) => (0.254, 0.990, TableAperture::NUMBER_08),
            (7, _) if self.variant == Variant::Whole => (0.254, 0.615, TableAperture::NUMBER_06),
            (7, Gs1DataMatrix) => (0.254, 0.615, TableAperture::NUMBER_08),
            (8, Gs1DataMatrix) => (0.750, 1.520, TableAperture::NUMBER_20),
            (9, _) if LOCATIONS.into_iter().any(holds) => (0.375, 1.520, TableAperture::NUMBER_08),
            (9, _) => (0.375, 0.743, TableAperture::NUMBER_08),
            (10, Gs1DataMatrix) => (0.396, 0.990, TableAperture::NUMBER_08),
            (11, _) => (0.254, 0.495, TableAperture::NUMBER_08),
            (12, _) if is_unit_pack => (0.380, 0.990, TableAperture::NUMBER_08),
            (12, _) => (0.750, 1.520, TableAperture::NUMBER_20),
            (13, _) => (0.495, 3.500, TableAperture::BY_X),
            _ => return None,
        };
        let level = (is_unit_pack && carrier == Gs1QrCode).then_some('H');
        Some(Requirement2d { x: Millimetres(min_x)..=Millimetres(max_x), aperture, level })
    }
}
