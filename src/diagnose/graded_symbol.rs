//! What every detector is given, and how lengths are put into words.

use super::measure::cross_section::CrossSection;
use crate::check::separator::WITHOUT_TWO_D;
use crate::fit::mean;
use crate::geometry::{Frame, Point};
use crate::grade::View;
use crate::grade::composite::LINKAGE_FLAG;
use crate::locate::Found;
use crate::model::{Component, Finding, Outcome, Parameter, Position, Scan, Symbol, Symbology};
use crate::profile::Surface;
use crate::units::{Grade, Modules};

/// A symbol of this grade that fails no check has no causes.
pub(crate) const GOOD: Grade = Grade::from_tenths(35);
/// Heights above the bars that lie in a 2D component's second row from below, in modules.
const IN_TWO_D: f32 = 4.0;
const IN_TWO_D_OF_EAN_UPC: f32 = 9.0;
/// Print there has so many stripes, of at most this share of the paper's reflectance.
const MIN_STRIPES: usize = 15;
const MAX_INK_REFLECTANCE: f32 = 0.8;

/// A symbol with its grades and findings, and the picture that they came from.
pub(crate) struct GradedSymbol<'a> {
    pub symbol: &'a Symbol,
    pub found: &'a Found,
    /// Red first.
    pub channels: Vec<Surface<'a>>,
    /// A 2D component is announced and something is printed in its place, but none was found.
    pub has_illegible_two_d: bool,
}

/// The grade points that are missing.
pub(crate) fn loss(grade: Grade) -> f32 {
    Grade::BEST.value() - grade.value()
}

/// The mean grade points that the lowest of some parameters costs a scan.
pub(crate) fn loss_by(scans: &[Scan], parameters: &[Parameter]) -> f32 {
    let lowest = |scan: &Scan| parameters.iter().filter_map(|name| scan.parameters.get(name)?.grade).min();
    mean(scans.iter().filter_map(lowest).map(loss)).unwrap_or(0.0)
}

pub(crate) fn mean_value(scans: &[Scan], parameter: Parameter) -> Option<f32> {
    mean(scans.iter().filter_map(|scan| scan.parameters.get(&parameter)?.value))
}

impl<'a> GradedSymbol<'a> {
    pub fn new(symbol: &'a Symbol, found: &'a Found, channels: Vec<Surface<'a>>) -> Self {
        let mut graded = Self { symbol, found, channels, has_illegible_two_d: false };
        graded.has_illegible_two_d =
            graded.failures().any(|finding| graded.misses_two_d(finding)) && graded.has_print_above();
        graded
    }

    /// Whether a failure says that a 2D component was meant and not found.
    pub fn misses_two_d(&self, finding: &Finding) -> bool {
        self.symbol.cc.is_none() && (finding.is(LINKAGE_FLAG) || finding.is(WITHOUT_TWO_D))
    }

    /// Whether the 2D component is upside down or the like, so that its codewords mean nothing.
    pub fn has_damaged_two_d(&self) -> bool {
        self.found.two_d.as_ref().is_some_and(|two_d| two_d.damage.is_some())
    }

    fn has_print_above(&self) -> bool {
        let is_ean_upc = self.symbol.linear.symbology.is_some_and(Symbology::is_ean_upc);
        let (frame, height) = (self.found.frame(), if is_ean_upc { IN_TWO_D_OF_EAN_UPC } else { IN_TWO_D });
        let section = CrossSection::new(self.surface(), frame, [-height / frame.height]);
        let (ink, paper) = section.ink_and_paper();
        ink < MAX_INK_REFLECTANCE * paper && section.stripes().len() >= MIN_STRIPES
    }

    /// The surface in which the bars were found, which shows their shapes even if red light does not.
    pub fn surface(&self) -> &Surface<'a> {
        &self.channels[self.found.channel]
    }

    /// The grade points that print quality costs the lower component.
    pub fn loss(&self) -> f32 {
        let two_d = match &self.symbol.cc {
            Some(two_d) => two_d.grade,
            None if self.has_illegible_two_d => Grade::WORST,
            None => Grade::BEST,
        };
        loss(self.symbol.linear.grade.min(two_d))
    }

    pub fn scans(&self, component: Component) -> &'a [Scan] {
        match component {
            Component::Linear => &self.symbol.linear.scans,
            Component::TwoD => self.symbol.cc.as_ref().map_or(&[], |two_d| &two_d.scans),
            Component::Symbol2d => &[],
        }
    }

    /// As [`loss_by`], in the component that they cost more.
    pub fn loss_by(&self, parameters: &[Parameter]) -> f32 {
        loss_by(self.scans(Component::Linear), parameters).max(loss_by(self.scans(Component::TwoD), parameters))
    }

    pub fn failures(&self) -> impl Iterator<Item = &'a Finding> + use<'a> {
        self.symbol.findings.iter().filter(|finding| finding.outcome == Outcome::Fail)
    }

    /// How far a point of the picture lies to the right of the first bar, in modules.
    pub fn along(&self, point: Point) -> f32 {
        View::of(self.found.frame()).position(point).x.0
    }

    /// The point of the picture that a position of the report stands for.
    pub fn point(&self, position: Position) -> Point {
        self.surface().point_of(self.symbol.placement.in_picture(position))
    }

    /// A distance on the label, in millimetres too if there is a scale.
    pub fn length(&self, modules: f32) -> String {
        let modules = Modules(modules);
        self.symbol.linear.x_mm.map_or(format!("{modules:.1}"), |x| format!("{:.2} ({modules:.1})", x * modules.0))
    }

    /// A part of a module, in micrometres too if there is a scale.
    pub fn fine_length(&self, modules: f32) -> String {
        let in_x = Modules(modules);
        self.symbol.linear.x_mm.map_or(in_x.to_string(), |x| format!("{:.0} µm ({in_x})", 1000.0 * x.0 * modules))
    }

    /// The place of `x` in a row's frame, in words.
    pub fn place_in(&self, frame: &Frame, x: f32) -> String {
        self.place(self.along(frame.point(x, 0.0)))
    }

    /// A place [`GradedSymbol::along`] the symbol.
    pub fn place(&self, along: f32) -> String {
        let side = if along < 0.0 { "left" } else { "right" };
        format!("{} {side} of the start of the bars", self.length(along.abs()))
    }
}
