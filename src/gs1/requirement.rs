//! What each of GS1's symbol specification tables asks of a linear symbol.

use std::ops::RangeInclusive;

use super::application::{Application, LOCATIONS, TableAperture, Variant};
use super::content::Content;
use super::element::elements;
use crate::model::Symbology::{self, *};
use crate::units::{Millimetres, Modules};

/// The least height of GS1-128 and ITF-14 where conveyors scan them, and elsewhere.
const MIN_DISTRIBUTION_HEIGHT: Millimetres = Millimetres(31.75);
const MIN_HAND_SCANNED_HEIGHT: Millimetres = Millimetres(12.70);

/// What a table asks of one symbology.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Requirement {
    pub x: RangeInclusive<Millimetres>,
    pub aperture: TableAperture,
    height: MinHeight,
    /// Of a stacked symbol: the least height of its top row, and that of each row under it.
    pub row_heights: Option<[Modules; 2]>,
}

/// The least height of the bars, over all rows. Both bounds apply.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MinHeight {
    pub modules: Option<Modules>,
    pub mm: Option<Millimetres>,
}

impl Application {
    /// `None` if the table does not permit the symbol.
    pub(crate) fn requirement(self, symbology: Symbology, linear: &Content) -> Option<Requirement> {
        let expanded = matches!(symbology, DataBarExpanded | DataBarExpandedStacked);
        let checkout = symbology.is_ean_upc() || expanded || matches!(symbology, DataBarOmni | DataBarStackedOmni);
        let ean_upc_or_databar = symbology.is_ean_upc() || symbology.is_databar();
        let is_itf_14 = linear.itf_14(symbology).is_some();
        let (min_x, max_x, aperture) = match (self.table, symbology) {
            (2 | 8, Gs1_128) => (0.495, 1.016, TableAperture::NUMBER_10),
            (5, Gs1_128) => (0.495, 0.940, TableAperture::NUMBER_10),
            (6, Gs1_128) => (0.170, 0.495, TableAperture::NUMBER_06),
            (9, Gs1_128) if holds_any(linear, &LOCATIONS) => (0.250, 1.016, TableAperture::NUMBER_06),
            (4 | 9, Gs1_128) => (0.250, 0.495, TableAperture::NUMBER_06),
            (10, Gs1_128) => (0.264, 0.660, TableAperture::NUMBER_06),
            (11, Gs1_128) => (0.170, 0.495, TableAperture::NUMBER_05),
            (12, _) if self.variant == Variant::UnitPack => return None,
            (12, Gs1_128) if holds_any(linear, &["00"]) => (0.495, 0.940, TableAperture::NUMBER_10),
            (12, Gs1_128) => (0.495, 1.016, TableAperture::NUMBER_10),
            (13, Gs1_128) => (0.495, 0.940, TableAperture::BY_X),
            (2 | 8, Itf) if is_itf_14 => (0.495, 1.016, TableAperture::NUMBER_10),
            (4, Itf) if is_itf_14 => (0.250, 0.495, TableAperture::NUMBER_06),
            (6, Itf) if is_itf_14 => (0.170, 0.495, TableAperture::NUMBER_06),
            (10, Itf) if is_itf_14 => (0.264, 0.660, TableAperture::NUMBER_06),
            (2, Ean8) => return None,
            (1, _) if checkout => (0.264, 0.660, TableAperture::NUMBER_06),
            (3, _) if checkout => (0.495, 0.660, TableAperture::NUMBER_06),
            (2 | 8, _) if ean_upc_or_databar => (0.495, 0.660, TableAperture::NUMBER_10),
            (4 | 10, _) if ean_upc_or_databar => (0.264, 0.660, TableAperture::NUMBER_06),
            (6, _) if ean_upc_or_databar => (0.170, 0.660, TableAperture::NUMBER_06),
            (11, _) if expanded => (0.264, 0.660, TableAperture::NUMBER_06),
            _ => return None,
        };
        Some(Requirement {
            x: Millimetres(min_x)..=Millimetres(max_x),
            aperture,
            height: self.height(symbology),
            row_heights: self.row_heights(symbology),
        })
    }

    /// For bars that do not decode. Where a table lists several symbologies, GS1-128 stands for them.
    pub(crate) fn aperture_of_bars(self) -> Option<TableAperture> {
        self.usual_requirements().next().map(|requirement| requirement.aperture)
    }

    #[cfg(feature = "station")]
    pub(crate) fn least_x_of_bars(self) -> Option<Millimetres> {
        self.usual_requirements().map(|requirement| *requirement.x.start()).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn usual_requirements(self) -> impl Iterator<Item = Requirement> {
        [Gs1_128, Ean13].into_iter().filter_map(move |any| self.requirement(any, &Content::Text(Vec::new())))
    }

    fn row_heights(self, symbology: Symbology) -> Option<[Modules; 2]> {
        let heights = match (symbology, self.table) {
            (DataBarStackedOmni, 1 | 3) => [46.0, 46.0],
            (DataBarStackedOmni, _) => [33.0, 33.0],
            (DataBarExpandedStacked, _) => [34.0, 34.0],
            (DataBarStacked, _) => [5.0, 7.0],
            _ => return None,
        };
        Some(heights.map(Modules))
    }

    fn height(self, symbology: Symbology) -> MinHeight {
        let (modules, mm) = match (symbology, self.table) {
            (Ean13 | UpcA | UpcE, _) => (Some(69.24), Some(Millimetres(18.28))),
            (Ean8, _) => (Some(55.24), Some(Millimetres(14.58))),
            (DataBarOmni, 1 | 3) => (Some(46.0), None),
            (DataBarOmni, _) => (Some(33.0), None),
            (DataBarStackedOmni, 1 | 3) => (Some(95.0), None),
            (DataBarStackedOmni, _) => (Some(69.0), None),
            (DataBarExpanded, _) => (Some(34.0), None),
            (DataBarExpandedStacked, _) => (Some(71.0), None),
            (DataBarStacked | DataBarTruncated, _) => (Some(13.0), None),
            (DataBarLimited, _) => (Some(10.0), None),
            (_, 2 | 5 | 8 | 12) => (None, Some(MIN_DISTRIBUTION_HEIGHT)),
            _ => (None, Some(MIN_HAND_SCANNED_HEIGHT)),
        };
        MinHeight { modules: modules.map(Modules), mm }
    }
}

fn holds_any(linear: &Content, identifiers: &[&str]) -> bool {
    matches!(linear, Content::ElementStrings(data) if elements(data).any(|element| identifiers.contains(&element.ai)))
}

impl Requirement {
    /// The least bar height. With `x` known, `mm` is the greater of the two bounds.
    pub fn least_height(&self, x: Option<Millimetres>) -> MinHeight {
        let scaled = self.height.modules.zip(x).map(|(modules, x)| x * modules.0);
        let mm = scaled.into_iter().chain(self.height.mm).max_by(|a, b| a.0.total_cmp(&b.0));
        MinHeight { mm, ..self.height }
    }
}
