use super::*;

const PALLET: [&str; 2] = ["(02)09501101530003(37)24", "(00)095011015300000003"];

/// Each finding as its outcome, its code and its place.
fn judged(symbols: &[&str], judge: impl Fn(&[SymbolFields]) -> Vec<Finding>) -> Vec<String> {
    let fields: Vec<_> = symbols.iter().map(|data| fields_of_text(data)).collect();
    let held = |index: usize| SymbolFields {
        number: index + 1,
        fields: &fields[index],
        text: Some(symbols[index]),
        add_on: None,
    };
    let symbols: Vec<SymbolFields> = (0..symbols.len()).map(held).collect();
    let line = |finding: Finding| format!("{} {} {}", finding.outcome, finding.code, finding.place.unwrap_or_default());
    judge(&symbols).into_iter().map(|finding| line(finding).trim_end().to_owned()).collect()
}

#[test]
fn the_symbols_of_a_label_must_agree_and_be_complete() {
    for (symbols, expected) in [
        (&PALLET[..], "pass gs1-one-label"),
        (&PALLET[..1], "fail gs1-missing-partner symbol 1"),
        (&["(01)09501101530003", "text", "http://a.b/01/09501101530010"], "fail gs1-two-values symbols 1 and 3"),
        (&["(01)09501101530003(21)A", "(235)B"], "fail gs1-forbidden-pair symbols 1 and 2"),
    ] {
        assert_eq!(judged(symbols, |symbols| check_one_label(symbols, None)), [expected]);
    }
    assert!(judged(&["text"], |symbols| check_one_label(symbols, None)).is_empty());
}

#[test]
fn expected_fields_may_stand_in_any_symbol_but_must_be_right_in_each() {
    let compare = |expected: &str, symbols: &[&str]| {
        judged(symbols, |symbols| expected.parse::<Expectation>().unwrap().check_together(symbols))
    };
    assert_eq!(compare("(00)(02)(37)24", &PALLET), ["pass expected-data"]);
    assert_eq!(compare("(00)(02)(37)24(10)", &PALLET), ["fail expected-field-missing"]);
    assert_eq!(compare("(10)A", &["(10)A", "(10)B"]), ["fail expected-field-differs symbol 2"]);
    assert_eq!(compare("B", &["A", "B"]), ["pass expected-data"]);
    assert_eq!(compare("C", &["A", "B"]), ["fail expected-data"]);
}

#[test]
fn a_logistic_label_needs_its_sscc() {
    let under_table_5 = |symbols: &[&str]| judged(symbols, |symbols| check_one_label(symbols, "gs1-5".parse().ok()));
    assert_eq!(under_table_5(&["(01)09501101530003"]), ["fail gs1-missing-sscc"]);
    assert_eq!(under_table_5(&PALLET), ["pass gs1-one-label"]);
}

#[test]
fn a_signature_in_one_symbol_needs_the_serial_part_in_another() {
    let with_signature = |key: &str| judged(&[key, "(8030)AB"], |symbols| check_one_label(symbols, None));
    assert_eq!(with_signature("(253)9501101530003"), ["fail gs1-missing-serial symbol 1"]);
    assert_eq!(with_signature("(253)9501101530003A"), ["pass gs1-one-label"]);
}
