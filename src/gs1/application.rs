//! GS1's symbol specification tables (General Specifications 5.12.3): the uses of a bar code that have rules of their own.

use std::fmt;
use std::str::FromStr;

use super::element::quoted;
use crate::error::ParseError;
use crate::units::{Grade, Millimetres, Modules};

const MIN_GRADE: Grade = Grade::from_tenths(15);
const MIN_TOBACCO_GRADE: Grade = Grade::from_tenths(35);

/// The identifiers of a physical location and of a party, for which table 9 allows a greater X.
pub(super) const LOCATIONS: [&str; 2] = ["414", "417"];

const TABLES: [Application; 16] = [
    table(1, "retail checkout"),
    table(2, "general distribution"),
    table(3, "retail checkout and general distribution"),
    table(4, "other trade items"),
    table(5, "logistic units"),
    table(6, "healthcare, not retail"),
    table(7, "direct part marks"),
    table(7, "direct marks in ink on medical devices").only(Variant::Medical),
    table(8, "pharmacy and general distribution"),
    table(9, "documents, assets and locations"),
    table(10, "healthcare, retail"),
    table(11, "service relations"),
    table(12, "tobacco"),
    table(12, "tobacco, unit packs").only(Variant::UnitPack),
    table(12, "tobacco, groupings and logistic units").only(Variant::Grouping),
    table(13, "scanning from a long distance"),
];

/// One of GS1's symbol specification tables. It parses from `gs1-1`, `gs1-2` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Application {
    pub(super) table: u8,
    pub(super) variant: Variant,
    purpose: &'static str,
}

/// Tables 7 and 12 have rows for different products, which a picture cannot tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Variant {
    Whole,
    Medical,
    UnitPack,
    Grouping,
}

/// The aperture that a table asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TableAperture {
    Fixed(Millimetres),
    OfX(Modules),
}

impl TableAperture {
    // An aperture's number is about its diameter in thousandths of an inch.
    pub(super) const NUMBER_05: Self = Self::Fixed(Millimetres(0.125));
    pub(super) const NUMBER_06: Self = Self::Fixed(Millimetres(0.150));
    pub(super) const NUMBER_08: Self = Self::Fixed(Millimetres(0.200));
    pub(super) const NUMBER_10: Self = Self::Fixed(Millimetres(0.250));
    pub(super) const NUMBER_12: Self = Self::Fixed(Millimetres(0.300));
    pub(super) const NUMBER_20: Self = Self::Fixed(Millimetres(0.500));
    pub(super) const BY_X: Self = Self::OfX(Modules(0.8));

    /// Its diameter for a symbol of this X.
    pub fn diameter(self, x: Millimetres) -> Millimetres {
        match self {
            Self::Fixed(diameter) => diameter,
            Self::OfX(share) => x * share.0,
        }
    }
}

const fn table(table: u8, purpose: &'static str) -> Application {
    Application { table, variant: Variant::Whole, purpose }
}

impl Application {
    pub(crate) const ALL: &[Self] = &TABLES;

    const fn only(self, variant: Variant) -> Self {
        Self { variant, ..self }
    }

    /// What the table is for, such as `retail checkout`.
    pub fn purpose(self) -> &'static str {
        self.purpose
    }

    /// The least grade that the table accepts.
    pub fn min_grade(self) -> Grade {
        if self.table == 12 { MIN_TOBACCO_GRADE } else { MIN_GRADE }
    }

    pub(super) fn is_logistic(self) -> bool {
        self.table == 5
    }

    /// Whether the item is scanned at a shop's checkout.
    pub(crate) fn is_retail(self) -> bool {
        matches!(self.table, 1 | 3)
    }
}

impl fmt::Display for Application {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let suffix = match self.variant {
            Variant::Whole => "",
            Variant::Medical => "-medical",
            Variant::UnitPack => "-pack",
            Variant::Grouping => "-grouping",
        };
        f.pad(&format!("gs1-{}{suffix}", self.table))
    }
}

impl FromStr for Application {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        TABLES.into_iter().find(|table| text.trim().eq_ignore_ascii_case(&table.to_string())).ok_or_else(|| {
            let choices = TABLES.map(|table| format!("\n  {table:<15} {}", table.purpose)).concat();
            ParseError::new(format!("{} is not an application", quoted(text)), format!("write one of{choices}"))
        })
    }
}
