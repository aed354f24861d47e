//! Whole symbols, written with `|` for FNC1.

mod applications;
mod checks;
mod digital_links;
mod expectations;
mod mistakes;
mod one_label;
mod transmissions;

use super::*;
use crate::model::{Finding, Symbology};

const GTIN: &str = "0109501101530003";

/// Owns what a `SymbolData` borrows.
struct Sample {
    symbology: Symbology,
    linear: Content,
    cc: Option<Message>,
}

fn bytes(text: &str) -> Vec<u8> {
    text.chars().map(|character| if character == '|' { FNC1 } else { character as u8 }).collect()
}

/// An add-on follows the digits of an EAN/UPC symbol after a `+`.
fn sample(symbology: Symbology, linear: &str, segments: &[&str]) -> Sample {
    let linear = match symbology {
        _ if symbology.is_ean_upc() => {
            let (digits, add_on) = linear.split_once('+').map_or((linear, None), |(main, add_on)| (main, Some(add_on)));
            Content::EanUpc { symbology, digits: digits.to_owned(), add_on: add_on.map(str::to_owned) }
        }
        Symbology::Code128 | Symbology::Code39 | Symbology::Itf => Content::Text(bytes(linear)),
        _ => Content::ElementStrings(bytes(linear)),
    };
    let cc = (!segments.is_empty())
        .then(|| Message { segments: segments.iter().copied().map(bytes).collect(), escape: None });
    Sample { symbology, linear, cc }
}

impl Sample {
    fn symbol(&self) -> SymbolData<'_> {
        SymbolData { symbology: self.symbology, linear: &self.linear, cc: self.cc.as_ref() }
    }

    fn summary(&self, findings: &[Finding]) -> Vec<String> {
        summary(&self.symbol().data(), findings)
    }
}

/// A `|` in first place makes it element strings.
fn data_2d(text: &str) -> Data2d {
    match text.strip_prefix('|') {
        Some(element_strings) => Data2d::ElementStrings(bytes(element_strings)),
        None => Data2d::from_text(text.to_owned()),
    }
}

/// Each finding as its outcome, its code and the characters of `data` that it points at.
fn summary(data: &str, findings: &[Finding]) -> Vec<String> {
    let data: Vec<char> = data.chars().collect();
    let line = |finding: &Finding| {
        let culprit: String = data[finding.span.clone().unwrap_or_default()].iter().collect();
        format!("{} {} {culprit}", finding.outcome, finding.code).trim_end().to_owned()
    };
    findings.iter().map(line).collect()
}

#[test]
fn the_bars_of_a_composite_must_hold_a_key() {
    let findings = |linear: &str, cc: &[&str]| {
        let symbol = sample(Symbology::Gs1_128, linear, cc);
        symbol.summary(&symbol.symbol().check())
    };
    assert_eq!(findings("10AB12", &[GTIN]), ["fail primary-identification (10)AB12"]);
    assert_eq!(findings(&format!("10AB12|{GTIN}"), &["21X"]), ["pass gs1-syntax"]);
    // Without a 2D component it may be the second symbol on its label.
    assert_eq!(findings("10AB12", &[])[0], "pass gs1-syntax");
}

#[test]
fn fields_are_read_back_from_text() {
    let pairs = |text| fields_of_text(text).into_iter().map(|field| field.ai + "=" + &field.value).collect::<Vec<_>>();
    assert_eq!(pairs("(01)09501101530003(21)A(7)(89)"), ["01=09501101530003", "21=A(7)(89)"]);
    assert_eq!(pairs("https://example.com/01/09501101530003/21/A%2F1"), ["01=09501101530003", "21=A/1"]);
    assert!(pairs("0109501101530003").is_empty());
}

#[test]
fn ean_upc_stands_for_a_gtin() {
    let upc_e = sample(Symbology::UpcE, "01212309+12", &["15021231"]);
    assert_eq!(upc_e.linear.display(), "01212309");
    assert_eq!(upc_e.symbol().data(), "(01)00012000001239(15)021231");
    assert_eq!(sample(Symbology::Ean8, "12345670", &[]).symbol().data(), "(01)00000012345670");
}

#[test]
fn fields_carry_their_titles_and_components() {
    let fields = sample(Symbology::DataBarOmni, GTIN, &["3103000125", "TEC-IT"]).symbol().fields();
    let shown = fields.iter().map(|f| format!("{} {:?} {} {}", f.ai, f.title, f.value, f.component.code()));
    assert_eq!(
        shown.collect::<Vec<_>>(),
        [r#"01 Some("GTIN") 09501101530003 linear"#, r#"3103 Some("NET WEIGHT (kg)") 000125 cc"#, " None TEC-IT cc"]
    );
}
