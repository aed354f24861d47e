//! The quantities that are charted, and their limits.

use serde::{Serialize, Serializer};

use crate::grade::scales::{
    AXIAL_NONUNIFORMITY, DECODABILITY, DEFECTS, GRID_NONUNIFORMITY, MAX_R_MIN_OF_R_MAX, SYMBOL_CONTRAST, Scale,
    UNUSED_ERROR_CORRECTION,
};
use crate::log::{LabelRecord, SymbolRecord};
use crate::model::Alignment;
use crate::units::{Grade, rounded};

/// A quantity that gets a control chart.
#[derive(Debug)]
pub(crate) struct Metric {
    /// The stable name in JSON and in the names of plots.
    pub code: &'static str,
    pub title: &'static str,
    pub(super) unit: Unit,
    /// A smaller change is of no use to a printer, however certain it is.
    pub(super) min_change: f64,
    pub(super) best: Best,
    pub(super) value: fn(&SymbolRecord) -> Option<f32>,
    /// For a minimum grade.
    pub(super) limits: fn(Grade) -> Specification,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    Grade,
    Ratio,
    Modules,
    Degrees,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Best {
    Highest,
    Lowest,
    Near(f32),
}

/// Where a label stops passing.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Specification {
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

impl Specification {
    pub(super) fn is_broken_by(self, value: f64) -> bool {
        self.lower.is_some_and(|lower| value < lower) || self.upper.is_some_and(|upper| value > upper)
    }

    fn either_way(most: f32) -> Self {
        Self { lower: Some(rounded(-most)), upper: Some(rounded(most)) }
    }
}

impl Metric {
    pub const ALL: &'static [Self] = &[
        Self {
            code: "grade",
            title: "Grade",
            unit: Unit::Grade,
            min_change: 0.2,
            best: Best::Highest,
            value: |symbol| symbol.grade.map(Grade::value),
            limits: |least| Specification { lower: Some(exact(least)), upper: None },
        },
        Self {
            code: "symbol_contrast",
            title: "Symbol contrast",
            unit: Unit::Ratio,
            min_change: 0.02,
            best: Best::Highest,
            value: |symbol| symbol.values.symbol_contrast,
            limits: |least| Specification { lower: limit_on(SYMBOL_CONTRAST, least), upper: None },
        },
        // Fading ink fails this rule long before its contrast grades low.
        Self {
            code: "r_min_of_r_max",
            title: "Ink against paper",
            unit: Unit::Ratio,
            min_change: 0.02,
            best: Best::Lowest,
            value: |symbol| {
                Some(
                    symbol.values.r_min.filter(|_| !symbol.is_2d)?
                        / symbol.values.r_max.filter(|&r_max| r_max > 0.0)?,
                )
            },
            limits: |_| Specification { lower: None, upper: Some(rounded(MAX_R_MIN_OF_R_MAX)) },
        },
        Self {
            code: "bar_gain",
            title: "Bar gain",
            unit: Unit::Modules,
            min_change: 0.02,
            best: Best::Near(0.0),
            value: |symbol| symbol.values.bar_gain,
            // ISO/IEC 15416 does not grade it.
            limits: |_| Specification::default(),
        },
        Self {
            code: "decodability",
            title: "Decodability",
            unit: Unit::Ratio,
            min_change: 0.02,
            best: Best::Highest,
            value: |symbol| symbol.values.decodability,
            limits: |least| Specification { lower: limit_on(DECODABILITY, least), upper: None },
        },
        Self {
            code: "defects",
            title: "Defects",
            unit: Unit::Ratio,
            min_change: 0.02,
            best: Best::Lowest,
            value: |symbol| symbol.values.defects,
            limits: |least| Specification { lower: None, upper: limit_on(DEFECTS, least) },
        },
        Self {
            code: "dx",
            title: "Sideways offset",
            unit: Unit::Modules,
            min_change: 0.2,
            best: Best::Near(0.0),
            value: |symbol| symbol.values.dx.map(|[left, right]| left.midpoint(right)),
            limits: |_| Specification::either_way(Alignment::MAX_SIDEWAYS.0),
        },
        Self {
            code: "dy",
            title: "Upward offset",
            unit: Unit::Modules,
            min_change: 0.2,
            best: Best::Near(Alignment::BEST_RISE.0),
            value: |symbol| symbol.values.dy.map(|[left, right]| left.midpoint(right)),
            limits: |_| Specification {
                lower: Some(rounded(-Alignment::MAX_FALL.0)),
                upper: Some(rounded(Alignment::MAX_RISE.0)),
            },
        },
        Self {
            code: "angle_deg",
            title: "Angle",
            unit: Unit::Degrees,
            min_change: 0.1,
            best: Best::Near(0.0),
            value: |symbol| symbol.values.angle_deg,
            limits: |_| Specification::either_way(Alignment::MAX_TURN.0),
        },
        Self {
            code: "print_growth",
            title: "2D print growth",
            unit: Unit::Modules,
            min_change: 0.02,
            best: Best::Near(0.0),
            value: |symbol| symbol.values.print_growth.map(|[across, down]| across.midpoint(down)),
            // ISO/IEC 15415 does not grade it.
            limits: |_| Specification::default(),
        },
        Self {
            code: "unused_error_correction",
            title: "Unused correction",
            unit: Unit::Ratio,
            // One wrong codeword of a small symbol costs more than this.
            min_change: 0.1,
            best: Best::Highest,
            value: |symbol| symbol.values.unused_error_correction.filter(|_| symbol.is_2d),
            limits: |least| Specification { lower: limit_on(UNUSED_ERROR_CORRECTION, least), upper: None },
        },
        // A wearing dot weakens its modules long before that costs a grade.
        Self {
            code: "contrast_uniformity",
            title: "Weakest module",
            unit: Unit::Ratio,
            min_change: 0.1,
            best: Best::Highest,
            value: |symbol| symbol.values.contrast_uniformity,
            // ISO/IEC 15415 does not grade it.
            limits: |_| Specification::default(),
        },
        Self {
            code: "axial_nonuniformity",
            title: "2D axial error",
            unit: Unit::Ratio,
            min_change: 0.01,
            best: Best::Lowest,
            value: |symbol| symbol.values.axial_nonuniformity,
            limits: |least| Specification { lower: None, upper: limit_on(AXIAL_NONUNIFORMITY, least) },
        },
        Self {
            code: "grid_nonuniformity",
            title: "2D grid error",
            unit: Unit::Modules,
            min_change: 0.1,
            best: Best::Lowest,
            value: |symbol| symbol.values.grid_nonuniformity,
            limits: |least| Specification { lower: None, upper: limit_on(GRID_NONUNIFORMITY, least) },
        },
    ];

    /// That of the label's worst symbol.
    pub(super) fn value_on(&self, label: &LabelRecord) -> Option<f32> {
        let badness = |value: f32| match self.best {
            Best::Highest => -value,
            Best::Lowest => value,
            Best::Near(best) => (value - best).abs(),
        };
        label.symbols.iter().filter_map(self.value).max_by(|a, b| badness(*a).total_cmp(&badness(*b)))
    }

    /// A fitted line or a control limit may run beyond what the quantity can be.
    pub(super) fn possible(&self, value: f64) -> f64 {
        if self.unit == Unit::Grade { value.clamp(0.0, exact(Grade::BEST)) } else { value }
    }

    /// The least standard deviation that is assumed. Grades come in tenths and stop at 4.0, so a good run can show no
    /// spread at all, and would then raise an alarm at its first 3.9.
    pub(super) fn min_sigma(&self) -> f64 {
        self.min_change / 4.0
    }

    /// The value that cannot be bettered, where many labels may pile up.
    pub(super) fn ceiling(&self) -> Option<f64> {
        match (self.unit, self.best) {
            (Unit::Grade, _) => Some(exact(Grade::BEST)),
            (_, Best::Lowest) => Some(0.0),
            (Unit::Ratio, Best::Highest) => Some(1.0),
            _ => None,
        }
    }

    /// Whether going from one level to another is a turn for the worse.
    pub(super) fn worsens(&self, from: f64, to: f64) -> bool {
        match self.best {
            Best::Highest => to < from,
            Best::Lowest => to > from,
            Best::Near(best) => (to - f64::from(best)) * (to - from) > 0.0,
        }
    }

    /// The value with its unit.
    pub(super) fn show(&self, value: f64) -> String {
        // Adding zero turns -0 into 0.
        let hundredths = (value * 100.0).round() / 100.0 + 0.0;
        match self.unit {
            Unit::Grade => format!("{hundredths:.2}"),
            Unit::Ratio => format!("{:.1} %", (value * 1000.0).round() / 10.0 + 0.0),
            Unit::Modules if self.min_change < 0.1 => format!("{:.3}X", (value * 1000.0).round() / 1000.0 + 0.0),
            Unit::Modules => format!("{hundredths:.2}X"),
            Unit::Degrees => format!("{hundredths:.2}°"),
        }
    }
}

impl Serialize for Metric {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.code)
    }
}

pub(super) fn exact(grade: Grade) -> f64 {
    rounded(grade.value())
}

/// Nothing fails a minimum grade of 0.
fn limit_on(scale: Scale, least: Grade) -> Option<f64> {
    (least > Grade::WORST).then(|| rounded(scale.value(least)))
}
