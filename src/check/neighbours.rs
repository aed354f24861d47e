//! The rules for a 2D symbol that depend on the other symbols on its page.

use std::collections::BTreeMap;

use super::symbol_2d::{Inspection2d, quiet_zone};
use crate::geometry::Point;
use crate::gs1::{Application, Data2d};
use crate::model::{Check, CheckStatus, Finding, Position, Rule, Symbol, Symbology2d};
use crate::profile::Surface;
use crate::units::Millimetres;

const EXEMPT: Rule = Rule::new("not-gs1-data", Check::Gs1Data, "symgrade manual, GS1 data");
const DISTANCE: Rule = Rule::new("distance-from-bars", Check::Structure, "GS1 General Specifications 4.15");

/// At the checkout, all of a 2D code should lie so near the centre of the linear symbol.
const MAX_DISTANCE: Millimetres = Millimetres(50.0);

/// A 2D symbol's symbology, rows and columns.
pub(crate) type Shape = (Symbology2d, usize, usize);

/// What the symbols on a page have shown of the job's demands.
#[derive(Default)]
pub(crate) struct JobMet {
    application: bool,
    /// Each symbol that holds the expected data: its shape if that data is plain text in a 2D symbol.
    expected_in: Vec<Option<Shape>>,
}

/// The job's demands that do not apply to a symbol.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Exemption {
    pub application: bool,
    pub expectation: bool,
}

impl JobMet {
    /// Takes in one symbol's checks. `text_in` is the shape of a 2D symbol without GS1 data.
    pub fn add(&mut self, checks: &BTreeMap<Check, CheckStatus>, text_in: Option<Shape>) {
        let has = |check: Check, status: CheckStatus| checks.get(&check) == Some(&status);
        let is_wrong_size = has(Check::XDimension, CheckStatus::Fail) || has(Check::BarHeight, CheckStatus::Fail);
        self.application |= has(Check::Symbology, CheckStatus::Pass) && !is_wrong_size;
        if has(Check::ExpectedData, CheckStatus::Pass) {
            self.expected_in.push(text_in);
        }
    }

    /// A symbol without GS1 data, such as an advert, must not fail a pack whose own symbols are right.
    ///
    /// Two kinds are misprints and not adverts: text that may be misbuilt GS1 data, and other text in a symbol of
    /// just the shape that holds the expected text elsewhere on the sheet.
    pub fn exemption(&self, symbol: &Inspection2d, shape: Shape) -> Exemption {
        if !matches!(symbol.data, Some(Data2d::Text(_))) || symbol.may_be_meant_as_gs1() {
            return Exemption::default();
        }
        let expectation = !self.expected_in.is_empty() && !self.expected_in.contains(&Some(shape));
        Exemption { application: self.application, expectation }
    }
}

impl Exemption {
    pub fn note(self) -> Option<Finding> {
        let demands = match (self.application, self.expectation) {
            (true, true) => "the application and the expected data",
            (true, false) => "the application",
            (false, true) => "the expected data",
            (false, false) => return None,
        };
        Some(EXEMPT.note(format!("The symbol holds no GS1 data, and another one on the page meets {demands}.")))
    }
}

/// A note for a 2D code that a checkout scanner may not see together with the bars that have its GTIN.
pub(crate) fn distance_from_bars(
    symbol: &Inspection2d,
    bars: &[Symbol],
    application: Option<Application>,
    surface: &Surface,
) -> Option<Finding> {
    if application.is_some_and(|application| !application.is_retail()) {
        return None;
    }
    let gtin = symbol.data?.fields().into_iter().find(|field| field.ai == "01")?.value;
    let mm_per_pixel = symbol.x_mm? * symbol.frame.module().0.recip();
    let corners = symbol.frame.corners_beyond(quiet_zone(symbol.symbology).0);
    let farthest_corner = |bars: &Symbol| {
        let centre = centre(bars, surface);
        corners.iter().map(|&corner| (corner - centre).length()).fold(0.0, f32::max)
    };
    let same_item = bars.iter().filter(|bars| is_retail_symbol_of(bars, &gtin));
    let distance = mm_per_pixel * same_item.map(farthest_corner).min_by(f32::total_cmp)?;
    let message = "A checkout scanner may not see this symbol together with the bars; print it nearer to them.";
    (distance > MAX_DISTANCE)
        .then(|| DISTANCE.note(message).measured(format!("{distance:.0}")).limit(format!("at most {MAX_DISTANCE:.0}")))
}

fn is_retail_symbol_of(bars: &Symbol, gtin: &str) -> bool {
    let is_retail = bars.linear.symbology.is_some_and(|symbology| symbology.is_ean_upc() || symbology.is_databar());
    is_retail && bars.fields.iter().any(|field| field.ai == "01" && field.value == gtin)
}

fn centre(bars: &Symbol, surface: &Surface) -> Point {
    surface.point_of(bars.placement.in_picture(Position { x: bars.linear.width * 0.5, y: bars.linear.height * -0.5 }))
}
