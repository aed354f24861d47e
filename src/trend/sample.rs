//! What the analysis needs to know of one symbol, and the choice of symbols.

use jiff::Timestamp;

use crate::model::{CheckStatus, PageVerdict, Parameter, Report, SymbolView, Verdict, lot_key, product_key};
use crate::units::Grade;

/// One point of the charts: a graded symbol, or a picture in which none was found. The output counts these as labels.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sample {
    pub time: Option<Timestamp>,
    /// `None` where no symbol was found.
    pub verdict: Option<Verdict>,
    pub grade: Option<Grade>,
    pub min_grade: Option<Grade>,
    /// As in the log: `(01)…`.
    pub product: Option<String>,
    /// As in the log: `(10)…`.
    pub lot: Option<String>,
    /// A parameter's or a check's code.
    pub limited_by: Option<String>,
    /// The codes of its failed checks, and of the rule that its page failed.
    pub failed_checks: Vec<String>,
    /// It has no bars, and is graded by ISO/IEC 15415.
    pub is_2d: bool,
    pub symbol_contrast: Option<f32>,
    pub r_min: Option<f32>,
    pub r_max: Option<f32>,
    pub bar_gain: Option<f32>,
    pub decodability: Option<f32>,
    pub defects: Option<f32>,
    /// The 2D component's left and right corners, to the right, in X.
    pub dx: Option<[f32; 2]>,
    /// The same, upwards.
    pub dy: Option<[f32; 2]>,
    pub angle_deg: Option<f32>,
    pub unused_error_correction: Option<f32>,
    pub axial_nonuniformity: Option<f32>,
    pub grid_nonuniformity: Option<f32>,
    /// Across and down, in X.
    pub print_growth: Option<[f32; 2]>,
}

impl Sample {
    /// The samples on a page. One that could not be read says nothing of the print, and has none.
    pub fn all_in(report: &Report, time: Timestamp) -> Vec<Self> {
        let mut samples: Vec<Self> = match report.verdict() {
            PageVerdict::Error => Vec::new(),
            _ if report.symbol_count() == 0 => vec![Self::default()],
            _ => report.all_symbols().map(Self::of_symbol).collect(),
        };
        for sample in &mut samples {
            sample.time = Some(time);
            sample.min_grade = Some(report.min_grade);
            if let Some(fault) = report.faults().next() {
                sample.share_page_fault(report.verdict(), &fault.code);
            }
        }
        samples
    }

    /// A label that breaks a rule for the whole page does not ship, so none of its symbols counts as a pass.
    pub(super) fn share_page_fault(&mut self, page: PageVerdict, code: &str) {
        let page = if page == PageVerdict::Inconclusive { Verdict::Inconclusive } else { Verdict::Fail };
        self.verdict = self.verdict.map(|own| own.max(page));
        if page == Verdict::Fail {
            self.failed_checks.push(code.to_owned());
        }
    }

    fn of_symbol(symbol: SymbolView) -> Self {
        let value = |parameter| symbol.measure(parameter)?.value;
        let failed = symbol.checks.iter().filter(|(_, status)| **status == CheckStatus::Fail);
        let alignment = symbol.alignment();
        Self {
            time: None,
            verdict: Some(symbol.verdict),
            grade: Some(symbol.grade),
            min_grade: None,
            product: symbol.product(),
            lot: symbol.lot(),
            limited_by: symbol.limited_by.map(|limit| limit.code().to_owned()),
            failed_checks: failed.map(|(check, _)| check.code().to_owned()).collect(),
            is_2d: symbol.symbol_2d().is_some(),
            symbol_contrast: value(Parameter::SymbolContrast),
            r_min: value(Parameter::RMin),
            r_max: value(Parameter::RMax),
            bar_gain: value(Parameter::BarGain),
            decodability: value(Parameter::Decodability),
            defects: value(Parameter::Defects),
            dx: alignment.map(|at| [at.dx_left.0, at.dx_right.0]),
            dy: alignment.map(|at| [at.dy_left.0, at.dy_right.0]),
            angle_deg: alignment.map(|at| at.angle_deg.0),
            unused_error_correction: value(Parameter::UnusedErrorCorrection),
            axial_nonuniformity: value(Parameter::AxialNonuniformity),
            grid_nonuniformity: value(Parameter::GridNonuniformity),
            print_growth: value(Parameter::PrintGrowthX).zip(value(Parameter::PrintGrowthY)).map(Into::into),
        }
    }
}

/// Which labels to analyse. What is `None` rules nothing out.
#[derive(Debug, Default)]
pub(crate) struct Selection {
    /// A GTIN of any length, with or without its identifier.
    pub product: Option<String>,
    /// With or without its identifier.
    pub lot: Option<String>,
    pub since: Option<Timestamp>,
    /// Included, like `since`.
    pub until: Option<Timestamp>,
}

impl Selection {
    pub fn is_by_time(&self) -> bool {
        self.since.is_some() || self.until.is_some()
    }

    pub fn takes(&self, sample: &Sample) -> bool {
        self.takes_time(sample.time)
            && agrees(&self.product, &sample.product, product_key)
            && agrees(&self.lot, &sample.lot, lot_key)
    }

    /// Whether the label is left out only for want of data. Those tend to be the worst, so the yield is flattered.
    pub fn cannot_place(&self, sample: &Sample) -> bool {
        let is_unread = sample.verdict != Some(Verdict::Pass)
            && (self.product.is_some() && sample.product.is_none() || self.lot.is_some() && sample.lot.is_none());
        let is_another_product = sample.product.is_some() && !agrees(&self.product, &sample.product, product_key);
        is_unread && !is_another_product && self.takes_time(sample.time)
    }

    pub fn takes_time(&self, time: Option<Timestamp>) -> bool {
        self.since.is_none_or(|since| time.is_some_and(|time| time >= since))
            && self.until.is_none_or(|until| time.is_some_and(|time| time <= until))
    }
}

fn agrees(wanted: &Option<String>, found: &Option<String>, key: fn(&str) -> String) -> bool {
    wanted.as_deref().is_none_or(|wanted| found.as_deref().is_some_and(|found| key(found) == key(wanted)))
}
