use fastrand::Rng;

use super::*;
use crate::gs1::identifier::Identifier;
use crate::gs1::table::IDENTIFIERS;
use crate::model::Symbology::*;

fn findings(sample: &Sample) -> Vec<String> {
    sample.summary(&sample.symbol().check())
}

fn failures(data: &str) -> Vec<String> {
    findings(&sample(Gs1_128, data, &[]))
        .iter()
        .filter_map(|line| line.strip_prefix("fail gs1-"))
        .map(Into::into)
        .collect()
}

#[test]
fn the_look_up_reaches_every_identifier_and_no_other() {
    let numbers = (2..=4).flat_map(|width| (0..10u32.pow(width as u32)).map(move |number| format!("{number:0width$}")));
    let known: Vec<&Identifier> = numbers.filter_map(|digits| table::identifier_named(&digits)).collect();
    assert_eq!(known.len(), 541);
    assert!(IDENTIFIERS.iter().all(|listed| known.iter().any(|&found| std::ptr::eq(found, listed))));
}

#[test]
fn valid_values_pass() {
    for data in [
        "00030123456789012340",
        "17280229",
        "17000229",
        "15271200",
        "2539501101530003",
        "2539501101530003Az",
        "3932978150",
        "423276250040",
        "4300Caf%C3%a9",
        "4307DE",
        "430918000000003600000000",
        "4330001250-",
        "70032712312359",
        "7030999X",
        "70401AB_",
        "7041BX",
        "724180",
        "725020000229",
        "72582/3",
        "800100100020003091",
        "8006095011015300030202",
        "8007GB82WEST12345698765432",
        "800827123123",
        "80109501#A-/",
        "80110",
        "80131987654Ad4X4bL5ttr2310c2K",
        "8030QUI=",
        "8110106141416543213500110000310123196000",
        "8110012345665432111110123101111239211112306543213271231427010190000",
        "81100123456654321111101235012345661123456790000",
        "8112001234566543210123456",
    ] {
        assert_eq!(failures(data), [""; 0], "{data}");
    }
}

#[test]
fn a_wrong_value_is_pointed_at() {
    for (data, failure) in [
        ("0109501101530004", "check-digit 4"),
        ("01095011015300|", "length 095011015300"),
        ("10", "length (10)"),
        ("10ABCDEFGHIJKLMNOPQRSTUV", "length UV"),
        ("4232762", "length 2762"),
        ("10A #b", "character  #"),
        ("10é", "character é"),
        ("3012A", "character A"),
        ("15271701", "date 17"),
        ("17270229", "date 29"),
        ("17270431", "date 31"),
        ("7006271200", "date 00"),
        ("725019000229", "date 29"),
        ("70032712312400", "date 24"),
        ("70032712312360", "date 60"),
        ("8008271231235960", "date 60"),
        ("3932000150", "code-list 000"),
        ("423276999", "code-list 999"),
        ("4307UK", "code-list UK"),
        ("43212", "code-list 2"),
        ("7041B", "code-list B"),
        ("724111", "code-list 11"),
        ("4300A%2G", "value %2G"),
        ("430918000000013600000000", "value 1800000001"),
        ("430918000000003600000001", "value 3600000001"),
        ("70401AB*", "character *"),
        ("72583/2", "value 3/2"),
        ("800100000020003091", "value 0000"),
        ("8004950A1", "value 950A"),
        ("8006095011015300030302", "value 03"),
        ("8007GB83WEST12345698765432", "check-digit 83"),
        ("80109501a", "character a"),
        ("801101", "value 0"),
        ("80131987654Ad4X4bL5ttr2310c2L", "check-digit 2L"),
        ("8030Q=UI", "character ="),
        ("81107", "value 7"),
        ("81101061414", "value 1061414"),
        ("81101061414165432135001100007", "value 7"),
        ("811010614141654321350011000032701014270102", "date 270102"),
        ("81120012345665432101234567", "value 7"),
        ("891", "unknown-identifier 891"),
        ("3106000123", "unknown-identifier 3106000123"),
        ("10A||21B", "syntax <FNC1>"),
        ("", "syntax"),
    ] {
        assert_eq!(failures(data), [failure], "{data}");
    }
}

#[test]
fn a_message_gives_the_field_the_value_and_the_limit() {
    let message = |data| sample(Gs1_128, data, &[]).symbol().check().remove(0).message;
    assert_eq!(message("11271701"), "In (11) PROD DATE, the month is '17'; it must be 01 to 12.");
    assert_eq!(message("7007271"), "In (7007) HARVEST DATE, the length is 3; it must be 6 or 12.");
    assert_eq!(message("2531"), "In (253) GDTI, the length is 1; it must be 13 to 30.");
    assert!(message("10\x1b").contains(r"'\u{1b}'"));
}

#[test]
fn pairings_hold_across_both_components() {
    let over_ean = |cc| findings(&sample(Ean13, "9501101530003", &[cc]));
    assert_eq!(over_ean("10A|10A|21B|250C"), ["pass gs1-syntax"]);
    assert_eq!(over_ean("0109501101530010"), ["fail gs1-two-values (01)09501101530010"]);
    assert_eq!(over_ean("31030001253102000012"), ["fail gs1-forbidden-pair (3102)000012"]);
    assert_eq!(over_ean("3712"), ["fail gs1-forbidden-pair (37)12", "note gs1-missing-partner (37)12"]);
    assert_eq!(over_ean("250C"), ["pass gs1-syntax", "note gs1-missing-partner (250)C"]);
    assert_eq!(over_ean("TEC-IT"), ["fail gs1-syntax TEC-IT"]);
    assert_eq!(over_ean(""), ["fail gs1-syntax"]);
}

#[test]
fn of_plain_text_only_itf_14_is_checked() {
    assert_eq!(findings(&sample(Code128, "15271701", &[])), [""; 0]);
    assert_eq!(findings(&sample(Itf, "123456", &[])), [""; 0]);
    assert_eq!(findings(&sample(Itf, "09501101530003", &[])), ["pass gs1-syntax"]);
    assert_eq!(findings(&sample(Itf, "09501101530004", &[])), ["fail gs1-check-digit 4"]);
}

#[test]
fn only_convincing_text_looks_like_gs1_data() {
    for text in [GTIN, "1727123110A", "(01)09501101530003(10)A"] {
        assert!(crate::gs1::mistakes::looks_like_element_strings(text.as_bytes()), "{text}");
    }
    for text in ["", "90210", "1000123", "0109501101530004", "ABC"] {
        assert!(!crate::gs1::mistakes::looks_like_element_strings(text.as_bytes()), "{text}");
    }
}

#[test]
fn any_data_gets_an_answer_whose_spans_lie_within_it() {
    let mut rng = Rng::with_seed(1);
    let text = |rng: &mut Rng| {
        let ai = std::iter::repeat_with(|| format!("{:04}", rng.u16(..10_000)))
            .find_map(|digits| table::identifier_at_start(digits.as_bytes()).map(|(_, ai)| ai.to_owned()));
        let character = |rng: &mut Rng| if rng.u8(..12) == 0 { char::from(rng.u8(..)) } else { rng.digit(10) };
        ai.unwrap() + &(0..rng.usize(..36)).map(|_| character(rng)).collect::<String>()
    };
    for _ in 0..5000 {
        let sample = sample(Gs1_128, &text(&mut rng), &[&text(&mut rng), &text(&mut rng)]);
        assert!(!findings(&sample).is_empty());
        assert!(!sample.symbol().transmitted(Transmission::Gs1_128).is_empty());
    }
}
