//! How a linear component is built (ISO/IEC 24723 clause 7).

use super::inspection::Inspection;
use crate::gs1::{self, Content};
use crate::model::{Check, Finding, Linear, Rule, Symbology};
use crate::symbology::{Decoded, Row};
use crate::units::{Millimetres, Modules};

pub(crate) const TOP_ROW: Rule = Rule::new("top-row-characters", Check::Structure, "ISO/IEC 24723 7.3 d");
pub(crate) const GS1_128_CHARACTERS: Rule =
    Rule::new("gs1-128-characters", Check::Structure, "GS1 General Specifications 5.4.1");
pub(crate) const GS1_128_WIDTH: Rule = Rule::new("gs1-128-width", Check::Structure, "GS1 General Specifications 5.4.1");
pub(crate) const GS1_128_TOO_SHORT: Rule = Rule::new("gs1-128-too-short", Check::Structure, "ISO/IEC 24723 12.3");
const MISSING_FNC1: Rule = Rule::new("missing-fnc1", Check::Structure, "GS1 General Specifications 5.4.1");
const ITF_LENGTH: Rule = Rule::new("itf-length", Check::Structure, "ISO/IEC 16390");
pub(crate) const NEEDLESS_LATCH: Rule = Rule::new("needless-latch", Check::Structure, "ISO/IEC 24724 7.2.5.5");
pub(crate) const DIFFERING_SCANS: Rule = Rule::new("differing-scans", Check::Structure, "ISO/IEC 15416 6.2");

/// 7.3 d.
const MIN_TOP_ROW_CHARACTERS: usize = 4;
/// 12.3, note: symbol characters from start to stop.
const MIN_LINKED_CHARACTERS: usize = 9;
const MAX_GS1_128_CHARACTERS: usize = 48;
/// With both quiet zones.
const MAX_GS1_128_WIDTH: Millimetres = Millimetres(165.10);
const GS1_128_QUIET_ZONES: Modules = Modules(20.0);

pub(super) fn check(symbol: &Inspection) -> Vec<Finding> {
    let (Some(decoded), Some(top_row)) = (symbol.graded.decoded, &symbol.found.rows[0].row) else { return Vec::new() };
    let is_linked = decoded.link.is_set();
    let mut findings = Vec::new();
    match (decoded.symbology, &decoded.content) {
        (Symbology::DataBarExpandedStacked, _) if is_linked => findings.push(top_row_width(top_row)),
        (Symbology::Gs1_128, Content::ElementStrings(data)) => {
            findings.push(gs1_128_characters(data));
            findings.extend(gs1_128_width(&symbol.graded.linear));
            findings.extend(too_short_to_link(top_row).filter(|_| is_linked));
        }
        (Symbology::Code128, Content::Text(text)) => findings.extend(missing_fnc1(text)),
        (Symbology::Itf, _) if !decoded.is_itf_14() => findings.push(ITF_LENGTH.note(
            "This is no ITF-14. A piece of an ITF symbol can read as a shorter one; --expect or --application rules \
             that out.",
        )),
        _ => {}
    }
    findings.extend(needless_latch(decoded));
    findings
}

fn top_row_width(top_row: &Row) -> Finding {
    let characters = top_row.character_count();
    let holds = characters >= MIN_TOP_ROW_CHARACTERS;
    TOP_ROW
        .judge(holds, "The top row is wide enough.", "The top row is too narrow for a 2D component.")
        .measured(format!("{characters} symbol characters"))
        .limit(format!("at least {MIN_TOP_ROW_CHARACTERS}"))
        .at("top row")
}

fn too_short_to_link(row: &Row) -> Option<Finding> {
    let characters = row.character_count();
    (characters < MIN_LINKED_CHARACTERS).then(|| {
        GS1_128_TOO_SHORT
            .fail("The symbol is too short to carry a 2D component.")
            .measured(format!("{characters} symbol characters"))
            .limit(format!("at least {MIN_LINKED_CHARACTERS}"))
    })
}

fn missing_fnc1(text: &[u8]) -> Option<Finding> {
    let message = if text.starts_with(b"(") {
        "The data looks like GS1 element strings with their brackets encoded, and without a leading FNC1; this is \
         plain Code 128."
    } else {
        "The data looks like GS1 element strings, but without a leading FNC1 this is plain Code 128."
    };
    gs1::mistakes::looks_like_element_strings(text).then(|| MISSING_FNC1.note(message))
}

fn gs1_128_characters(data: &[u8]) -> Finding {
    // Separators count, but not one that ends the data.
    let count = data.strip_suffix(&[gs1::FNC1]).unwrap_or(data).len();
    GS1_128_CHARACTERS
        .judge(
            count <= MAX_GS1_128_CHARACTERS,
            "The data is within GS1-128's length.",
            "The data is too long for one GS1-128 symbol.",
        )
        .measured(format!("{count} data characters"))
        .limit(format!("at most {MAX_GS1_128_CHARACTERS}"))
}

/// With no scale there is no width, and nothing is claimed about it.
fn gs1_128_width(linear: &Linear) -> Option<Finding> {
    let width = linear.x_mm? * (linear.width + GS1_128_QUIET_ZONES).0;
    let finding = GS1_128_WIDTH.judge(
        width <= MAX_GS1_128_WIDTH,
        "The symbol is within GS1-128's width.",
        "The symbol is too wide.",
    );
    Some(finding.measured(format!("{width:.2} with quiet zones")).limit(format!("at most {MAX_GS1_128_WIDTH:.2}")))
}

fn needless_latch(decoded: &Decoded) -> Option<Finding> {
    let finding = NEEDLESS_LATCH
        .fail("The encoder latches to numeric again after FNC1, so many readers will garble the later fields.");
    decoded.has_needless_latch.then(|| finding.measured("a latch after FNC1").limit("none").at("linear component"))
}

pub(super) fn differing_scans(symbol: &Inspection) -> Vec<Finding> {
    let dissenting = symbol.graded.dissenting_scans;
    if dissenting == 0 {
        return Vec::new();
    }
    let finding = DIFFERING_SCANS.fail("The scans decode to different data, which makes the grade 0.");
    vec![finding.measured(format!("{dissenting} scans differ")).limit("none")]
}
