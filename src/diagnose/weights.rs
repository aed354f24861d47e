//! The order of causes: each has a weight, which is about the grade points that it accounts for.

use crate::model::{Cause, CauseCode};

pub(crate) struct WeightedCause {
    pub weight: f32,
    pub cause: Cause,
}

impl WeightedCause {
    pub fn new(code: CauseCode, weight: f32, evidence: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { weight, cause: Cause::new(code, evidence, remedy) }
    }
}

pub(crate) fn heaviest(causes: &[WeightedCause]) -> f32 {
    causes.iter().map(|cause| cause.weight).fold(0.0, f32::max)
}

// A failed check is certain, so it weighs more than all four grade points that a print fault can account for.

/// What spoils every measurement must be mended before anything else can be judged.
pub(crate) const OVERRIDING: f32 = 8.0;
/// The linkage and the place of such a 2D component are guesses, so it goes before them.
pub(crate) const DAMAGED_TWO_D: f32 = 7.5;
/// No adjustment of the printer will mend what is wrongly encoded.
pub(crate) const WRONGLY_ENCODED: f32 = 7.0;
/// Little else leaves such a line, and it may put the rows and corners of a 2D component out of true.
pub(crate) const LINE_ALONG_THE_ROWS: f32 = 6.75;
/// A misplaced 2D component may cover the separator, so it goes before a wrong separator.
pub(crate) const MISREGISTRATION: f32 = 6.5;
pub(crate) const CERTAIN: f32 = 6.0;
pub(crate) const WRONG_SIZE: f32 = 5.0;

// A print fault weighs this multiple of the grade points that it can have cost. A signature that little else produces
// weighs over 1, and so goes before the faults that it also mimics.

pub(crate) const SLANT: f32 = 1.4;

pub(crate) const PATCH: f32 = 1.3;
pub(crate) const DITHER: f32 = 1.3;
/// Low contrast takes modulation and decode down with it.
pub(crate) const LOW_CONTRAST: f32 = 1.25;
pub(crate) const RIBBON_WRINKLE: f32 = 1.2;
pub(crate) const DOT_PITCH: f32 = 1.15;
/// Dense flaws line up by chance, and then look like the faults that run down the bars.
pub(crate) const DENSE_SPOTS: f32 = 1.15;
/// A void within a bar, or one that runs through both components.
pub(crate) const CERTAIN_DEAD_DOT: f32 = 1.1;
/// At most; these two weigh by their size.
pub(crate) const BAR_GAIN: f32 = 1.1;
pub(crate) const UNEVEN_SPEED: f32 = 1.05;
pub(crate) const GREY_IN_QUIET_ZONE: f32 = 1.0;
pub(crate) const MILD_SHADE: f32 = 0.95;
pub(crate) const SPARSE_SPOTS: f32 = 0.85;
pub(crate) const GREY_ELEMENT: f32 = 0.8;
pub(crate) const TWO_D_QUIET_ZONE: f32 = 0.8;
/// It looks the same as a misplaced edge, and is the commoner fault.
pub(crate) const DEAD_DOT_AT_AN_EDGE: f32 = 0.75;
pub(crate) const MISPLACED_EDGE: f32 = 0.72;
pub(crate) const DEAD_DOT_IN_TWO_D: f32 = 0.7;
pub(crate) const MARGINAL_MISREGISTRATION: f32 = 0.5;
/// The rest say where the loss lies rather than why.
pub(crate) const DAMAGED_CODEWORDS: f32 = 0.45;
pub(crate) const INVALID_PATTERN: f32 = 0.4;
pub(crate) const WORST_ELEMENT: f32 = 0.35;
pub(crate) const ROW_PATTERNS: f32 = 0.3;
pub(crate) const WEAKEST_EDGE: f32 = 0.25;
pub(crate) const GLARE: f32 = 0.25;

/// What a fault may have caused weighs at most this share of it.
pub(crate) const SIDE_EFFECT: f32 = 0.9;
