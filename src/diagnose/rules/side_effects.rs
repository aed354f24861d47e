//! Which failed checks may only be a side effect of a print fault, and so rank below it.

use crate::check::rows::ROW_INDICATORS;
use crate::check::two_d_component::DAMAGED;
use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::weights::{self, WeightedCause};
use crate::model::{CauseCode, Check, Component, Finding};

/// A print fault is the main one if it accounts for this share of the lost grade points.
const MIN_MAIN_SHARE: f32 = 0.7;

pub(super) struct SideEffects<'a> {
    graded: &'a GradedSymbol<'a>,
    main_fault: Option<&'a WeightedCause>,
}

impl<'a> SideEffects<'a> {
    pub fn of(graded: &'a GradedSymbol<'a>, print_faults: &'a [WeightedCause]) -> Self {
        let heaviest = print_faults.iter().max_by(|a, b| a.weight.total_cmp(&b.weight));
        // Whatever keeps a 2D component from decoding matters more than a guess at its format.
        let min_weight = if graded.symbol.has_unread_two_d() && !graded.has_damaged_two_d() {
            0.0
        } else {
            MIN_MAIN_SHARE * graded.loss()
        };
        Self { graded, main_fault: heaviest.filter(|fault| fault.weight >= min_weight) }
    }

    /// The cause of `failure`, held under the main print fault if that may explain the failure.
    pub fn rank(&self, failure: &Finding, cause: WeightedCause) -> WeightedCause {
        if self.may_include(failure) { self.under_main_fault(cause) } else { cause }
    }

    /// The same for a quiet zone of `component`.
    pub fn rank_quiet_zone(&self, component: Component, cause: WeightedCause) -> WeightedCause {
        let is_outline_guessed = component == Component::TwoD && self.is_two_d_guessed();
        // Spots lie everywhere, and so in the quiet zones too.
        let may_be_included = is_outline_guessed || self.is_distorted() || self.main_fault_is(CauseCode::Spots);
        if may_be_included { self.under_main_fault(cause) } else { cause }
    }

    fn may_include(&self, failure: &Finding) -> bool {
        match failure.check {
            _ if self.graded.misses_two_d(failure) => self.graded.has_illegible_two_d,
            Check::Separator | Check::RowHeight => true,
            Check::BarHeight => self.main_fault_is(CauseCode::BarLoss),
            Check::Combination | Check::Linkage => self.is_two_d_guessed(),
            Check::Structure => failure.is(DAMAGED) || self.is_two_d_guessed() && failure.is(ROW_INDICATORS),
            Check::HorizontalAlignment | Check::VerticalAlignment | Check::Orientation => {
                self.is_two_d_guessed() || self.is_distorted()
            }
            _ => false,
        }
    }

    fn under_main_fault(&self, mut cause: WeightedCause) -> WeightedCause {
        if let Some(fault) = self.main_fault {
            cause.weight = cause.weight.min(weights::SIDE_EFFECT * fault.weight);
        }
        cause
    }

    fn main_fault_is(&self, code: CauseCode) -> bool {
        self.main_fault.is_some_and(|fault| fault.cause.is(code))
    }

    /// An X that drifts moves everything from its place.
    fn is_distorted(&self) -> bool {
        self.main_fault_is(CauseCode::UnevenSpeed)
    }

    /// The format and the outline of a 2D component that does not decode are guesses.
    fn is_two_d_guessed(&self) -> bool {
        self.graded.symbol.has_unread_two_d()
    }
}
