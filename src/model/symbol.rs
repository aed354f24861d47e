//! The result for one symbol: a linear component, with its 2D component if it has one.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Alignment, Check, CheckStatus, Finding, Linear, Parameter, Placement, TwoD};
use crate::units::{Grade, Millimetres, Modules};

named! {
    /// Whether the label may ship.
    pub enum Verdict {
        Pass = "pass", "Pass";
        Inconclusive = "inconclusive", "Inconclusive";
        Fail = "fail", "Fail";
    }
}

named! {
    /// A part that is graded by itself: one of a composite symbol's two, or the whole of a 2D symbol.
    pub enum Component {
        Linear = "linear", "linear component";
        TwoD = "cc", "2D component";
        Symbol2d = "2d", "2D symbol";
    }
}

/// One graded and checked symbol.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Symbol {
    /// The answer.
    pub verdict: Verdict,
    /// The least grade that passes for this symbol. Reports of older versions give only the page's.
    #[serde(default)]
    pub min_grade: Option<Grade>,
    /// Why it does not pass, the weightiest first.
    #[serde(default)]
    pub reasons: Vec<Reason>,
    /// The overall grade (ISO/IEC 24723 13.3 and 13.4).
    pub grade: Grade,
    /// The least and the greatest grade that another calibrated verifier may fairly give, if that was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub grade_range: Option<[Grade; 2]>,
    /// Grade, aperture and wavelength, such as `3.4/06/660`.
    pub formal_grade: String,
    /// What holds the grade under 4.0.
    pub limited_by: Option<Limit>,
    /// The data of both components; element strings are bracketed.
    pub data: Option<String>,
    /// The element strings of both components, one by one.
    pub fields: Vec<Field>,
    /// The messages that a reader would send (ISO/IEC 24723 clause 14).
    pub transmitted: Vec<String>,
    /// The measuring aperture.
    pub aperture: Aperture,
    /// The linear component.
    pub linear: Linear,
    /// The 2D component.
    pub cc: Option<TwoD>,
    /// Where the 2D component lies.
    pub alignment: Option<Alignment>,
    /// The status of every check, summed up from the findings.
    pub checks: BTreeMap<Check, CheckStatus>,
    /// Each rule that was applied, and each remark.
    pub findings: Vec<Finding>,
    /// The likely causes of a low grade or a failed check, most likely first.
    pub causes: Vec<Cause>,
    pub(crate) placement: Placement,
}

impl Symbol {
    /// Whether it has a 2D component that does not decode.
    pub(crate) fn has_unread_two_d(&self) -> bool {
        self.cc.as_ref().is_some_and(|two_d| two_d.data.is_none())
    }
}

/// One thing that keeps a symbol from passing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reason {
    /// `unread`, `grade`, or the code of one of the symbol's findings.
    pub code: String,
    /// One sentence for people.
    pub message: String,
}

impl Reason {
    pub(crate) const UNREAD: &str = "unread";
    pub(crate) const GRADE: &str = "grade";
}

/// What holds a grade down.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Limit {
    /// The lowest parameter of the lower component.
    #[non_exhaustive]
    Parameter {
        /// The lower component.
        component: Component,
        /// Its lowest parameter.
        parameter: Parameter,
    },
    /// A check of ISO/IEC 24723 13.4, which sets the grade to 0.
    #[non_exhaustive]
    Check {
        /// The failed check.
        check: Check,
    },
}

impl Limit {
    /// The code of the parameter or the check.
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::Parameter { parameter, .. } => parameter.code(),
            Self::Check { check } => check.code(),
        }
    }
}

/// The diameter of the measuring aperture.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Aperture {
    /// On the label, if the scale is known.
    pub mm: Option<Millimetres>,
    /// In the symbol's X.
    pub modules: Modules,
}

/// One GS1 element string.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Field {
    /// The application identifier, such as `17`. It is empty if unknown, and in HIBC data and a PPN.
    pub ai: String,
    /// GS1's data title, unless the identifier is unknown.
    pub title: Option<String>,
    /// The data.
    pub value: String,
    /// The component that carries it.
    pub component: Component,
}

impl Field {
    /// Whether it is a part of data that is not GS1's.
    pub(crate) fn is_foreign(&self) -> bool {
        self.ai.is_empty() && self.title.is_some()
    }

    /// Such as `(17)`.
    pub(crate) fn bracketed_ai(&self) -> String {
        if self.is_foreign() { String::new() } else { format!("({})", self.ai) }
    }
}

/// A likely cause, with what to do about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cause {
    /// A stable name, such as `bar-gain`.
    pub code: String,
    /// What on this label points to it.
    pub evidence: String,
    /// What to change.
    pub remedy: String,
}
