//! From measurements to the likely causes of a low grade or a failed check.
//!
//! Each detector looks for one fault's signature and weighs it by the grade points that it can account for. The
//! thresholds here come from no standard: they order advice, and never change a grade or a verdict.
//!
//! | Folder | Job |
//! |---|---|
//! | `measure` | measures what grading does not: widths without the aperture, single flaws, texture |
//! | `picture` | faults of the picture, for every kind of symbol |
//! | `print` | faults of the artwork, the printer and the stock, in a symbol with bars |
//! | `matrix` | faults of a Data Matrix or QR Code |
//! | `unread` | why well printed bars do not decode |
//! | `rules` | what to do about each failed check |

mod graded_symbol;
pub(crate) mod matrix;
mod measure;
pub(crate) mod multirow;
mod neighbours;
mod picture;
mod print;
mod rules;
mod unread;
mod weights;

pub(crate) use neighbours::share_causes;
pub(crate) use picture::unless_falsified;
pub(crate) use rules::of_text;

use self::graded_symbol::{GOOD, GradedSymbol, loss};

use self::measure::RowElements;
use crate::check::quiet_zones::Intrusion;
use crate::locate::Found;
use crate::model::{Cause, CauseCode, CheckStatus, Limit, Symbol};
use crate::profile::Surface;

/// The likely causes, most likely first. `channels` gives the picture's surfaces, red first.
pub(crate) fn causes<'a>(
    symbol: &Symbol,
    found: &Found,
    intrusions: &[Intrusion],
    channels: impl Iterator<Item = Surface<'a>>,
) -> Vec<Cause> {
    let fails_a_check = symbol.checks.values().any(|&status| status == CheckStatus::Fail);
    if symbol.grade >= GOOD && !fails_a_check {
        return Vec::new();
    }
    let graded = GradedSymbol::new(symbol, found, channels.collect());

    let rows = RowElements::of_every_row(graded.surface(), found);
    if let Some(overriding) = print::overriding_cause(&graded, &rows) {
        let of_data = rules::of_data(&symbol.findings, symbol.data.as_deref());
        return [overriding].into_iter().chain(of_data).map(|weighted| weighted.cause).collect();
    }

    // A mistake that keeps well printed bars from decoding explains the whole loss, and would mislead the detectors.
    let mut causes = match unread::mistake(&graded) {
        Some(mistake) => vec![mistake],
        None if graded.loss() > loss(GOOD) => print::causes(&graded, &rows),
        None => print::behind_failed_checks(&graded, &rows).into_iter().collect(),
    };
    if causes.is_empty() {
        causes.extend(unread::add_on_damage(&graded));
    }
    let of_failed_checks = rules::causes(&graded, intrusions, &causes);
    causes.extend(of_failed_checks);
    if causes.is_empty() {
        return vec![unexplained(symbol)];
    }
    causes.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    causes.into_iter().map(|weighted| weighted.cause).collect()
}

/// Says what is known when no signature fits.
fn unexplained(symbol: &Symbol) -> Cause {
    let limit = match symbol.limited_by {
        Some(Limit::Parameter { component, parameter }) => {
            format!("The {component} is held to {} by its {}", symbol.grade, parameter.to_string().to_lowercase())
        }
        _ => format!("The symbol grades {}", symbol.grade),
    };
    Cause::new(
        CauseCode::Unexplained,
        format!("{limit}. The picture shows no one fault, so the cause is unknown."),
        "Look at the worst scan's profile (--plots). Lay the label flat and take the picture again; if the grade \
         stays, compare it with a new print.",
    )
}
