//! What a label is made of: its symbols, their sizes and data, and where they lie relative to each other.
//!
//! `learn` makes a layout from good labels, and `file` keeps it. `registration` lays it over a page, wherever and at
//! whatever angle the label lies. `compare` then says what is missing, extra, moved or wrong.

mod compare;
mod content;
mod file;
mod learn;
mod place;
mod registration;
mod serial_range;
mod specification;

use crate::model::{AnySymbology, Report, SymbolView};
use crate::units::Millimetres;
pub(crate) use compare::check_layout;
use content::WantedData;
use place::Place;
use registration::Registration;
pub(crate) use serial_range::SerialRange;
use specification::Specification;

/// The symbols that a label, or a sheet of labels, must hold.
///
/// ```
/// use symgrade::{Layout, Settings};
///
/// let mut settings = Settings::default();
/// let good = symgrade::open("samples/good-ean-13-cc-a.png")?.next().unwrap()?;
/// settings.layout = Some(Layout::learn(&[symgrade::verify(&good, &settings)?])?);
///
/// let other = symgrade::open("samples/good-itf-14.png")?.next().unwrap()?;
/// assert!(!symgrade::verify(&other, &settings)?.passes());
/// # Ok::<(), symgrade::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    /// How far a symbol may lie from its place.
    tolerance: Millimetres,
    /// False if the samples had no scale, so that the lengths are right only in proportion to each other.
    is_to_scale: bool,
    /// Never empty.
    slots: Vec<Slot>,
    specification: Specification,
}

impl Layout {
    const DEFAULT_TOLERANCE: Millimetres = Millimetres(3.0);

    pub(crate) fn symbol_count(&self) -> usize {
        self.slots.len()
    }

    pub(crate) fn serial_range(&self) -> Option<&SerialRange> {
        self.specification.serial_numbers.as_ref()
    }

    pub(crate) fn names_text(&self) -> bool {
        self.slots.iter().any(|slot| slot.text.is_some())
    }

    /// For each of a page's symbols, the fields that its slot wants printed.
    pub(crate) fn text_of_symbols(&self, report: &Report) -> Vec<Option<&[String]>> {
        let mut text = vec![None; report.symbol_count()];
        let partners = Registration::of(self, report).map(|registration| registration.partners).unwrap_or_default();
        for (slot, symbol) in self.slots.iter().zip(partners).filter_map(|(slot, symbol)| Some((slot, symbol?))) {
            text[symbol] = slot.text.as_deref();
        }
        text
    }

    pub(crate) fn has_any_of(&self, symbologies: &[AnySymbology]) -> bool {
        self.slots.iter().any(|slot| symbologies.contains(&slot.symbology))
    }
}

/// One symbol of a layout.
#[derive(Clone, Debug, PartialEq)]
struct Slot {
    symbology: AnySymbology,
    has_2d_component: bool,
    add_on: AddOn,
    /// Rows of bars: more than one in a stacked symbol.
    bar_rows: usize,
    data: WantedData,
    /// The fields that must be printed as text, if the samples were checked for it.
    text: Option<Vec<String>>,
    place: Place,
}

#[derive(Clone, Debug, PartialEq)]
enum AddOn {
    Absent,
    AnyDigits,
    Digits(String),
}

impl Slot {
    /// Such as `EAN-13 with a 2D component`.
    fn name(&self) -> String {
        let parts = match (self.has_2d_component, self.add_on != AddOn::Absent) {
            (true, true) => " with a 2D component and an add-on",
            (true, false) => " with a 2D component",
            (false, true) => " with an add-on",
            (false, false) => "",
        };
        format!("{}{parts}", self.symbology)
    }
}

fn bar_rows(symbol: &SymbolView) -> usize {
    let scans = symbol.bars().into_iter().flat_map(|bars| &bars.linear.scans);
    scans.map(|scan| scan.row).max().unwrap_or(1)
}
