//! The tests of ISO/IEC 24723: pairs, linkage, alignment, and the printed text.

use super::case::Case;
use super::label::Label;
use super::pattern::{Pattern, Row};
use crate::model::{Check, CheckStatus, Verdict};

/// In X, and in degrees.
const PLACE_TOLERANCE: f32 = 0.15;
const ANGLE_TOLERANCE: f32 = 0.1;
const COMPOSITE: &str = "databar-omni-cc-a";

pub(super) fn cases() -> Vec<Case> {
    Pattern::all().filter_map(permitted_pair).chain(zeros()).chain(alignment()).chain(printed_text()).collect()
}

fn permitted_pair(pattern: Pattern) -> Option<Case> {
    let (symbology, two_d) = pattern.symbology.zip(pattern.cc)?;
    let (pair, data) = (format!("{symbology}, {}", two_d.kind), [pattern.data?, two_d.data]);
    let case = Case::new(format!("Flawless {pair}"), "ISO/IEC 24723 Table 1", Label::new(pattern.rows))
        .words("Pair", pair, |symbol| Some(format!("{}, {}", symbol.symbology?.code(), symbol.cc()?.kind.code())))
        .words("Data", "as encoded", move |symbol| {
            let read = [symbol.bars()?.linear.data.clone()?, symbol.cc()?.data.clone()?];
            Some(if read == data { "as encoded".to_owned() } else { read.join(" ") })
        });
    Some(case.overall_grade([4.0, 0.0]).verdict(Verdict::Pass))
}

/// The bars and any separator of one pattern, under the 2D component of another.
fn mismatched(linear: &str, two_d: Option<&str>) -> Label {
    let (own_two_d, mut bars): (Vec<Row>, Vec<Row>) =
        Pattern::rows_of(linear).into_iter().partition(|row| row.is_two_d);
    if own_two_d.is_empty() {
        bars.insert(0, Row { height: 1.0, modules: Vec::new(), ..bars[0].clone() });
    }
    let other = two_d.into_iter().flat_map(Pattern::rows_of).filter(|row| row.is_two_d);
    let in_place = other.map(|row| Row { left: own_two_d.first().map_or(row.left, |own| own.left), ..row });
    Label::new(in_place.chain(bars).collect())
}

fn zeros() -> impl Iterator<Item = Case> {
    let linkage = [
        ("Linkage flag clear under a 2D component", "databar-omni", Some(COMPOSITE)),
        ("Linkage flag set, and no 2D component", COMPOSITE, None),
        ("CC-C announced, and CC-A printed", "gs1-128-cc-c", Some("gs1-128-cc-a")),
        ("CC-A announced, and CC-C printed", "gs1-128-cc-a", Some("gs1-128-cc-c")),
        ("MicroPDF417 without codeword 920", "ean-13-cc-a", Some("micropdf417-4-column")),
    ];
    let combination = [
        ("EAN-13 with two columns", "ean-13-cc-a", Some("upc-e-cc-a")),
        ("UPC-A with CC-C", "upc-a-cc-a", Some("gs1-128-cc-c")),
    ];
    let case = |check: Check, clause| {
        move |(name, linear, two_d): (&str, &str, Option<&str>)| {
            let case = Case::new(name, clause, mismatched(linear, two_d));
            case.check(check, CheckStatus::Fail).overall_grade([0.0, 0.0]).verdict(Verdict::Fail)
        }
    };
    let of_linkage = linkage.map(case(Check::Linkage, "ISO/IEC 24723 13.4 a"));
    of_linkage.into_iter().chain(combination.map(case(Check::Combination, "ISO/IEC 24723 13.4 b")))
}

fn alignment() -> impl Iterator<Item = Case> {
    use CheckStatus::{Fail, Pass};
    let judged = |case: Case, check, status| {
        case.check(check, status).verdict(if status == Pass { Verdict::Pass } else { Verdict::Fail })
    };
    let misplaced = |two_d_shift, two_d_turn| {
        let mut label = Label::named(COMPOSITE);
        (label.two_d_shift, label.two_d_turn) = (two_d_shift, two_d_turn);
        label
    };
    let sideways = [(2.6, Pass), (3.4, Fail), (-2.6, Pass), (-3.4, Fail)].map(|(right, status)| {
        let case = Case::new(
            format!("2D component {right:+}X to the right"),
            "ISO/IEC 24723 12.3",
            misplaced([right, 0.0], 0.0),
        );
        let case = case.alignment("Offset, X", [right, PLACE_TOLERANCE], |at| at.dx_left.0);
        judged(case, Check::HorizontalAlignment, status)
    });
    let upwards = [(2.6, Pass), (3.4, Fail), (-0.5, Fail)].map(|(up, status)| {
        let case = Case::new(format!("2D component {up:+}X up"), "ISO/IEC 24723 12.2", misplaced([0.0, up], 0.0));
        judged(case.alignment("Offset, X", [up, PLACE_TOLERANCE], |at| at.dy_left.0), Check::VerticalAlignment, status)
    });
    // One that is turned clockwise starts higher, so that its right corner stays within its own tolerance.
    let turned = [(0.7, 0.2, Pass), (1.3, 0.2, Fail), (-1.3, 2.6, Fail)].map(|(degrees, up, status)| {
        let case =
            Case::new(format!("2D component turned {degrees:+}°"), "ISO/IEC 24723 12.2", misplaced([0.0, up], degrees));
        let case = case.alignment("Angle, degrees", [degrees, ANGLE_TOLERANCE], |at| at.angle_deg.0);
        judged(case, Check::Orientation, status)
    });
    sideways.into_iter().chain(upwards).chain(turned)
}

fn printed_text() -> [Case; 5] {
    use CheckStatus::{Fail, Pass};
    const GTIN: &str = "(01)09521234543213";
    let texts = [
        ("Right text", vec![GTIN, "(17)281231", "(10)AB123"], Pass),
        ("Wrong digit in the printed GTIN", vec!["(01)09521234548213", "(17)281231", "(10)AB123"], Fail),
        ("Wrong printed expiry", vec![GTIN, "(17)271231", "(10)AB123"], Fail),
        ("Wrong printed lot", vec![GTIN, "(17)281231", "(10)AB128"], Fail),
        ("No printed lot", vec![GTIN, "(17)281231"], Fail),
    ];
    texts.map(|(name, text, status)| {
        let mut label = Label::named(COMPOSITE);
        label.text = text;
        let case = Case { checks_text: true, ..Case::new(name, "ISO/IEC 24723 12.4", label) };
        case.check(Check::Text, status).verdict(if status == Pass { Verdict::Pass } else { Verdict::Fail })
    })
}
