//! One view over every kind of symbol. Outputs read this, so a new kind of symbol needs little more than a place here.

use std::collections::BTreeMap;

use super::{
    Alignment, AnySymbology, Aperture, Cause, Check, CheckStatus, Codeword, Component, Field, Finding, Limit, Measure,
    ModuleMap, Outline, Parameter, Parameters, Placement, Position, Reason, Scan, Segment, Symbol, Symbol2d, TwoD,
    Verdict,
};
use crate::units::{Grade, Millimetres, Modules, Pixels};

/// What symbols of every kind have in common. [`Report::all_symbols`](super::Report::all_symbols) gives one for each.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SymbolView<'a> {
    /// Its number on the page, from 1. The symbols with bars come first.
    pub number: usize,
    /// The answer.
    pub verdict: Verdict,
    /// The least grade that passes for this symbol.
    pub min_grade: Grade,
    /// Why it does not pass, the weightiest first.
    pub reasons: &'a [Reason],
    /// The overall grade.
    pub grade: Grade,
    /// The least and the greatest grade that another calibrated verifier may fairly give, if that was asked for.
    pub grade_range: Option<[Grade; 2]>,
    /// Grade, aperture and wavelength, such as `3.4/06/660`.
    pub formal_grade: &'a str,
    /// What holds the grade under 4.0.
    pub limited_by: Option<Limit>,
    /// `None` for bars that do not decode.
    pub symbology: Option<AnySymbology>,
    /// All its data; element strings are bracketed.
    pub data: Option<&'a str>,
    /// Its element strings, one by one.
    pub fields: &'a [Field],
    /// The messages that a reader would send.
    pub transmitted: &'a [String],
    /// The measuring aperture.
    pub aperture: Aperture,
    /// X on the label, if the scale is known.
    pub x_mm: Option<Millimetres>,
    /// X in the picture.
    pub x_pixels: Pixels,
    /// The status of every check.
    pub checks: &'a BTreeMap<Check, CheckStatus>,
    /// Each rule that was applied, and each remark.
    pub findings: &'a [Finding],
    /// The likely causes of a low grade or a failed check, most likely first.
    pub causes: &'a [Cause],
    pub(crate) placement: &'a Placement,
    /// `x_mm` was given, and is no measurement.
    pub(crate) is_x_typed: bool,
    source: Source<'a>,
}

/// What a view takes from the symbol's page.
#[derive(Clone, Copy)]
pub(super) struct PageTerms {
    pub min_grade: Grade,
    pub is_x_typed: bool,
}

#[derive(Clone, Copy, Debug)]
enum Source<'a> {
    Bars(&'a Symbol),
    TwoD(&'a Symbol2d),
}

/// A part of a symbol that has a grade of its own.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ComponentView<'a> {
    /// Which part it is.
    pub component: Component,
    /// Its grade.
    pub grade: Grade,
    /// Its values and grades.
    pub parameters: &'a Parameters,
    /// Its scans, from the top down. A matrix symbol has none.
    pub scans: &'a [Scan],
    /// Such as `CC-A, 3 columns × 4 rows`.
    pub(crate) name: String,
    /// Of a multi-row component or symbol.
    pub(crate) codewords: Option<CodewordGrid<'a>>,
    /// Of a matrix symbol.
    pub(crate) segments: &'a [Segment],
    pub(crate) module_map: Option<&'a ModuleMap>,
}

impl ComponentView<'_> {
    pub(crate) fn is_2d_symbol(&self) -> bool {
        self.component == Component::Symbol2d
    }
}

/// The data region of a multi-row component or symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CodewordGrid<'a> {
    pub rows: usize,
    pub columns: usize,
    pub codewords: &'a [Codeword],
    pub error_correction_codewords: usize,
}

impl Symbol {
    pub(super) fn view(&self, number: usize, page: PageTerms) -> SymbolView<'_> {
        SymbolView {
            number,
            verdict: self.verdict,
            min_grade: self.min_grade.unwrap_or(page.min_grade),
            reasons: &self.reasons,
            is_x_typed: page.is_x_typed,
            grade: self.grade,
            grade_range: self.grade_range,
            formal_grade: &self.formal_grade,
            limited_by: self.limited_by,
            symbology: self.linear.symbology.map(AnySymbology::Linear),
            data: self.data.as_deref(),
            fields: &self.fields,
            transmitted: &self.transmitted,
            aperture: self.aperture,
            x_mm: self.linear.x_mm,
            x_pixels: self.linear.x_pixels,
            checks: &self.checks,
            findings: &self.findings,
            causes: &self.causes,
            placement: &self.placement,
            source: Source::Bars(self),
        }
    }

    fn linear_view(&self) -> ComponentView<'_> {
        ComponentView {
            component: Component::Linear,
            grade: self.linear.grade,
            parameters: &self.linear.parameters,
            scans: &self.linear.scans,
            name: self.linear.symbology.map_or("unknown symbology".to_owned(), |symbology| symbology.to_string()),
            codewords: None,
            segments: &[],
            module_map: None,
        }
    }

    /// The rectangle around the bars, the add-on and the 2D component.
    fn corners(&self) -> [Position; 4] {
        let mut places = vec![Position::default(), Position { x: self.linear.width, y: -self.linear.height }];
        places.extend(self.cc.iter().flat_map(|cc| cc.corners));
        if self.linear.add_on.is_some() {
            // Only the scans tell how far an add-on reaches.
            places.extend(self.linear.scans.iter().map(|scan| scan.line[1]));
        }
        let [left, bottom] = places.iter().fold([0f32; 2], |[x, y], place| [x.min(place.x.0), y.min(place.y.0)]);
        let [right, top] = places.iter().fold([0f32; 2], |[x, y], place| [x.max(place.x.0), y.max(place.y.0)]);
        [(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| Position::new(x, y))
    }
}

impl TwoD {
    fn component_view(&self) -> ComponentView<'_> {
        let Self { rows, columns, error_correction_codewords, .. } = *self;
        ComponentView {
            component: Component::TwoD,
            grade: self.grade,
            parameters: &self.parameters,
            scans: &self.scans,
            name: format!("{}, {columns} columns × {rows} rows", self.kind),
            codewords: Some(CodewordGrid { rows, columns, codewords: &self.codewords, error_correction_codewords }),
            segments: &[],
            module_map: None,
        }
    }
}

impl Symbol2d {
    pub(super) fn view(&self, number: usize, page: PageTerms) -> SymbolView<'_> {
        SymbolView {
            number,
            verdict: self.verdict,
            min_grade: self.min_grade.unwrap_or(page.min_grade),
            reasons: &self.reasons,
            is_x_typed: page.is_x_typed,
            grade: self.grade,
            grade_range: self.grade_range,
            formal_grade: &self.formal_grade,
            limited_by: self.limited_by,
            symbology: Some(AnySymbology::TwoD(self.symbology)),
            data: self.data.as_deref(),
            fields: &self.fields,
            transmitted: &self.transmitted,
            aperture: self.aperture,
            x_mm: self.x_mm,
            x_pixels: self.x_pixels,
            checks: &self.checks,
            findings: &self.findings,
            causes: &self.causes,
            placement: &self.placement,
            source: Source::TwoD(self),
        }
    }

    fn component_view(&self) -> ComponentView<'_> {
        let Self { symbology, rows, columns, error_correction_codewords, .. } = *self;
        let name = match symbology.is_matrix() {
            _ if rows == 0 || columns == 0 => symbology.to_string(),
            true => format!("{symbology}, {rows} × {columns} modules"),
            false => format!("{symbology}, {columns} columns × {rows} rows"),
        };
        let grid = CodewordGrid { rows, columns, codewords: &self.codewords, error_correction_codewords };
        ComponentView {
            component: Component::Symbol2d,
            grade: self.grade,
            parameters: &self.parameters,
            scans: &self.scans,
            name,
            codewords: (!symbology.is_matrix()).then_some(grid),
            segments: &self.segments,
            module_map: self.module_map.as_ref(),
        }
    }
}

impl<'a> SymbolView<'a> {
    /// Where it lies in the picture, without its quiet zones.
    pub fn outline(&self) -> Outline {
        self.corners().map(|corner| self.in_picture(corner))
    }

    /// Where a position on the symbol, such as the end of a scan, lies in the picture: x and y from its top left corner.
    pub fn in_picture(&self, position: Position) -> [Pixels; 2] {
        self.placement.in_picture(position)
    }

    /// Its graded parts: the linear component and any 2D component, or a 2D symbol as a whole.
    pub fn components(&self) -> Vec<ComponentView<'a>> {
        match self.source {
            Source::Bars(symbol) => {
                [symbol.linear_view()].into_iter().chain(symbol.cc.iter().map(TwoD::component_view)).collect()
            }
            Source::TwoD(symbol) => vec![symbol.component_view()],
        }
    }

    /// All of it, if it has bars.
    pub fn bars(&self) -> Option<&'a Symbol> {
        if let Source::Bars(symbol) = self.source { Some(symbol) } else { None }
    }

    /// All of it, if it is a 2D symbol.
    pub fn symbol_2d(&self) -> Option<&'a Symbol2d> {
        if let Source::TwoD(symbol) = self.source { Some(symbol) } else { None }
    }

    /// Lower left, lower right, upper right and upper left.
    pub(crate) fn corners(&self) -> [Position; 4] {
        match self.source {
            Source::Bars(symbol) => symbol.corners(),
            Source::TwoD(symbol) => symbol.corners,
        }
    }

    /// Width and height: of the bars alone, or of a 2D symbol.
    pub(crate) fn size(&self) -> [Modules; 2] {
        match self.source {
            Source::Bars(symbol) => [symbol.linear.width, symbol.linear.height],
            Source::TwoD(symbol) => {
                let [lower_left, lower_right, _, upper_left] = symbol.corners;
                [lower_right.x - lower_left.x, upper_left.y - lower_left.y]
            }
        }
    }

    /// A parameter, from the first component that has it.
    pub(crate) fn measure(&self, parameter: Parameter) -> Option<&'a Measure> {
        match self.source {
            Source::Bars(symbol) => {
                symbol.linear.parameters.get(&parameter).or_else(|| symbol.cc.as_ref()?.parameters.get(&parameter))
            }
            Source::TwoD(symbol) => symbol.parameters.get(&parameter),
        }
    }

    /// X on the label in words, if the scale is known.
    pub(crate) fn x_in_words(&self) -> Option<String> {
        self.x_mm.map(|x| if self.is_x_typed { format!("{x}, typed") } else { x.to_string() })
    }

    /// Such as `EAN-13 with CC-A`.
    pub(crate) fn kind(&self) -> String {
        let name = self.symbology.map_or("unknown symbology".to_owned(), |symbology| symbology.to_string());
        match self.cc() {
            Some(cc) => format!("{name} with {}", cc.kind),
            None => name,
        }
    }

    pub(crate) fn cc(&self) -> Option<&'a TwoD> {
        self.bars()?.cc.as_ref()
    }

    /// Whether it has a 2D component that does not decode.
    pub(crate) fn has_unread_two_d(&self) -> bool {
        self.bars().is_some_and(Symbol::has_unread_two_d)
    }

    pub(crate) fn add_on(&self) -> Option<&'a str> {
        self.bars()?.linear.add_on.as_deref()
    }

    pub(crate) fn alignment(&self) -> Option<&'a Alignment> {
        self.bars()?.alignment.as_ref()
    }

    /// The value of an application identifier.
    pub(crate) fn value_of(&self, ai: &str) -> Option<&'a str> {
        self.fields.iter().find(|field| field.ai == ai).map(|field| field.value.as_str())
    }

    /// The GTIN of the item, or of what a logistic unit holds. Its bracketed identifier keeps it text in a spreadsheet.
    pub(crate) fn product(&self) -> Option<String> {
        self.element_string("01").or_else(|| self.element_string("02"))
    }

    /// The batch or lot number, with its bracketed identifier.
    pub(crate) fn lot(&self) -> Option<String> {
        self.element_string("10")
    }

    fn element_string(&self, ai: &str) -> Option<String> {
        self.value_of(ai).map(|value| format!("({ai}){value}"))
    }
}
