//! The causes of failed checks. The finding is the evidence; this adds what to do about it.

mod damaged_two_d;
mod data;
mod encoding;
mod placement;
mod quiet_zone;
mod side_effects;
mod text;

pub(crate) use data::causes as of_data;
pub(crate) use quiet_zone::too_narrow;
pub(crate) use text::cause as of_text;

use self::side_effects::SideEffects;
use super::graded_symbol::GradedSymbol;
use super::weights::WeightedCause;
use crate::check::quiet_zones::Intrusion;
use crate::model::{Outcome, Symbol2d};

/// `print_faults` are those that were found already, and that may have made a check fail.
pub(crate) fn causes(
    graded: &GradedSymbol,
    intrusions: &[Intrusion],
    print_faults: &[WeightedCause],
) -> Vec<WeightedCause> {
    let side_effects = SideEffects::of(graded, print_faults);
    let mut causes = quiet_zone::causes(graded, intrusions, &side_effects);
    causes.extend(damaged_two_d::cause(graded, &side_effects));
    causes.extend(placement::causes(graded, &side_effects));
    causes.extend(encoding::causes(graded, &side_effects));
    causes.extend(of_data(&graded.symbol.findings, graded.symbol.data.as_deref()));
    causes
}

/// For the failed checks of a symbol without bars.
pub(crate) fn of_2d_symbol(symbol: &Symbol2d) -> Vec<WeightedCause> {
    let failures = symbol.findings.iter().filter(|finding| finding.outcome == Outcome::Fail);
    let mut causes = of_data(&symbol.findings, symbol.data.as_deref());
    causes.extend(failures.filter_map(|failure| placement::size(failure).or_else(|| encoding::of_2d_symbol(failure))));
    causes
}
