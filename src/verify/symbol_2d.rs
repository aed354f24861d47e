//! The order of the steps from a page's graded 2D symbols to their results: read the data, check, judge, explain.

use super::judge::{Case, Judgement};
use super::{Page, Settings};
use crate::check::{self, Exemption, Inspection2d, JobMet, Legibility, Shape};
use crate::diagnose;
use crate::geometry::Frame;
use crate::grade::aperture;
use crate::gs1::Data2d;
use crate::model::{
    AnySymbology, Aperture, Codeword, Component, Finding, Limit, ModuleMap, Parameter, Parameters, Placement, Position,
    Scan, Segment, Symbol, Symbol2d, Symbology2d,
};
use crate::symbology::message::{Fnc1, Message};
use crate::units::{Grade, Millimetres, Modules, Pixels};

/// ISO/IEC 15415 7.3.3: the aperture for a matrix symbol, where the application names none.
const MATRIX_APERTURE: Modules = Modules(0.8);

/// What grading made of one 2D symbol. The fields that [`Symbol2d`] has too mean the same.
pub(super) struct Graded2d {
    pub symbology: Symbology2d,
    pub rows: usize,
    pub columns: usize,
    /// Its outline on the surface, without the quiet zone. The frame's module is the symbol's X.
    pub frame: Frame,
    pub aperture: Aperture,
    /// From the reference decode, or else from the lenient one.
    pub message: Option<Message>,
    pub error_correction_level: Option<char>,
    pub error_correction_codewords: usize,
    pub parameters: Parameters,
    /// Those of the symbology's own rules.
    pub findings: Vec<Finding>,
    pub segments: Vec<Segment>,
    pub module_map: Option<ModuleMap>,
    pub scans: Vec<Scan>,
    pub codewords: Vec<Codeword>,
    pub corners: [Position; 4],
    pub placement: Placement,
}

/// The aperture for a symbol of this X. What it holds decides which row of the application's table applies.
pub(super) fn aperture(
    page: &Page,
    symbology: Symbology2d,
    x: Pixels,
    message: Option<&Message>,
    settings: &Settings,
) -> Aperture {
    let Some(x) = page.x_in_millimetres(x, settings) else {
        let modules = if symbology.is_matrix() { MATRIX_APERTURE } else { aperture::WITHOUT_SCALE };
        return Aperture { mm: None, modules };
    };
    let required = || match message {
        Some(message) => Some(settings.application?.requirement_2d(symbology, &data_of(message), Some(x))?.aperture),
        None => settings.application?.aperture_2d(symbology, x),
    };
    let by_default = || if symbology.is_matrix() { x * MATRIX_APERTURE.0 } else { aperture::by_default(None, x) };
    let mm: Millimetres = settings.aperture.or_else(|| Some(required()?.diameter(x))).unwrap_or_else(by_default);
    Aperture { mm: Some(mm), modules: Modules(mm / x) }
}

/// The results, in the order given. `bars` are the other symbols on the page.
pub(super) fn results(page: &Page, graded: Vec<Graded2d>, bars: &[Symbol], settings: &Settings) -> Vec<Symbol2d> {
    let data: Vec<Option<Data2d>> = graded.iter().map(|symbol| symbol.message.as_ref().map(data_of)).collect();

    // Whether a symbol is exempt from the job depends on how all the others meet it.
    // A symbol that the job leaves out excuses no other.
    let counts = |symbology: AnySymbology| !settings.ignore.contains(&symbology);
    let mut met = JobMet::default();
    for symbol in bars.iter().filter(|symbol| symbol.linear.symbology.map(AnySymbology::Linear).is_none_or(counts)) {
        met.add(&symbol.checks, None);
    }
    for (symbol, data) in graded.iter().zip(&data).filter(|(symbol, _)| counts(AnySymbology::TwoD(symbol.symbology))) {
        let findings = check_job(&symbol.inspection(page, data.as_ref(), settings), Exemption::default(), settings);
        let holds_text = matches!(data, Some(Data2d::Text(_)));
        met.add(&Finding::sum_up(&findings), holds_text.then(|| symbol.shape()));
    }
    let result =
        |(symbol, data): (Graded2d, &Option<Data2d>)| result(page, symbol, data.as_ref(), bars, &met, settings);
    graded.into_iter().zip(&data).map(result).collect()
}

fn result(
    page: &Page,
    graded: Graded2d,
    data: Option<&Data2d>,
    bars: &[Symbol],
    met: &JobMet,
    settings: &Settings,
) -> Symbol2d {
    let red = page.surface(0);
    let inspection = graded.inspection(page, data, settings);
    let exemption = met.exemption(&inspection, graded.shape());
    let needs_scale = settings.aperture.is_some() || settings.application.is_some();

    let mut findings = graded.findings.clone();
    findings.extend(inspection.check_data());
    findings.extend(check_job(&inspection, exemption, settings));
    findings.extend(check::distance_from_bars(&inspection, bars, settings.application, &red));
    findings.extend(inspection.check_picture(page.picture, &red, needs_scale));

    let (grade, limited_by) = lowest(&graded.parameters);
    let (aperture, x, legibility) = (graded.aperture, graded.frame.module(), Legibility::of(data.is_some(), false));
    let case = Case { grade, aperture, x, legibility, findings, is_exempt: exemption.application };
    let Judgement { verdict, min_grade, reasons, formal_grade, checks, findings } = case.judge(page, settings);
    let mut symbol = Symbol2d {
        verdict,
        min_grade,
        reasons,
        grade,
        grade_range: None,
        formal_grade,
        limited_by,
        data: data.map(Data2d::data),
        fields: inspection.fields(),
        transmitted: graded.message.iter().map(|message| message.transmitted(graded.symbology)).collect(),
        aperture: graded.aperture,
        symbology: graded.symbology,
        rows: graded.rows,
        columns: graded.columns,
        x_mm: inspection.x_mm,
        x_pixels: graded.frame.module(),
        parameters: graded.parameters,
        segments: graded.segments,
        scans: graded.scans,
        codewords: graded.codewords,
        error_correction_level: graded.error_correction_level,
        error_correction_codewords: graded.error_correction_codewords,
        checks,
        findings,
        causes: Vec::new(),
        corners: graded.corners,
        placement: graded.placement,
        module_map: graded.module_map,
    };
    let causes = match symbol.symbology.is_matrix() {
        true => diagnose::matrix::causes(&symbol, &graded.frame, &page.channels()),
        false => diagnose::multirow::causes(&symbol, &graded.frame, &red),
    };
    symbol.causes = diagnose::unless_falsified(causes, &symbol.findings);
    symbol
}

fn data_of(message: &Message) -> Data2d {
    match message.fnc1 {
        Fnc1::First => Data2d::ElementStrings(message.bytes()),
        Fnc1::Absent | Fnc1::Second => Data2d::from_text(message.text()),
    }
}

/// The expected data and the application, as far as they apply.
fn check_job(symbol: &Inspection2d, exemption: Exemption, settings: &Settings) -> Vec<Finding> {
    let mut findings: Vec<Finding> = exemption.note().into_iter().collect();
    if let Some(expected) = settings.expect.as_ref().filter(|_| !exemption.expectation) {
        findings.extend(expected.check_2d(symbol.data));
    }
    if let Some(application) = settings.application.filter(|_| !exemption.application) {
        findings.extend(symbol.check_application(application));
    }
    findings
}

/// The symbol's grade, and the first parameter that has it if that is under 4.0.
fn lowest(parameters: &Parameters) -> (Grade, Option<Limit>) {
    let grades = parameters.iter().filter_map(|(&parameter, measure)| Some((measure.grade?, parameter)));
    let (grade, parameter) = grades.min().unwrap_or((Grade::WORST, Parameter::Decode));
    (grade, (grade < Grade::BEST).then_some(Limit::Parameter { component: Component::Symbol2d, parameter }))
}

impl Graded2d {
    fn shape(&self) -> Shape {
        (self.symbology, self.rows, self.columns)
    }

    fn inspection<'a>(&'a self, page: &Page, data: Option<&'a Data2d>, settings: &Settings) -> Inspection2d<'a> {
        Inspection2d {
            symbology: self.symbology,
            message: self.message.as_ref(),
            data,
            error_correction_level: self.error_correction_level,
            x_mm: page.x_in_millimetres(self.frame.module(), settings),
            frame: &self.frame,
        }
    }
}
