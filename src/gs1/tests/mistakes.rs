use super::*;
use crate::gs1::mistakes::{in_plain_text, may_be_meant_as_gs1};
use crate::model::Outcome;

fn failures(text: &str) -> Vec<String> {
    data_2d(text).check().into_iter().filter(|finding| finding.outcome == Outcome::Fail).map(|it| it.code).collect()
}

fn remark(text: &str, code: &str) -> Option<(Outcome, String)> {
    data_2d(text).check().into_iter().find(|finding| finding.code == code).map(|it| (it.outcome, it.message))
}

#[test]
fn a_gtin_of_the_wrong_length_is_named() {
    for (gtin, words) in [
        ("9501101530003", "9501101530003, whose 13 digits are too few"),
        ("095011015300033", "15 digits are too many"),
        ("009501101530003", "009501101530003, whose 15 digits are too many"),
    ] {
        let (_, message) = remark(&format!("|01{gtin}1728123110AB"), "gs1-gtin-length").unwrap();
        assert!(message.contains(words), "{message}");
    }
    assert_eq!(failures("|01095011015300041728123110AB"), ["gs1-check-digit"]);
}

#[test]
fn brackets_and_escapes_fail_where_they_break_the_data_and_are_noted_where_they_do_not() {
    for (data, code, outcome) in [
        ("|(01)09501101530003", "gs1-brackets", Outcome::Fail),
        ("|010950110153000310AB(17)281231", "gs1-brackets", Outcome::Note),
        ("|>80109501101530003", "fnc1-as-text", Outcome::Fail),
        ("|010950110153000310AB_121XY", "fnc1-as-text", Outcome::Note),
    ] {
        assert_eq!(remark(data, code).map(|(outcome, _)| outcome), Some(outcome), "{data}");
    }
    assert_eq!(remark("|010950110153000310LOT_1A", "fnc1-as-text"), None);
}

#[test]
fn an_fnc1_that_was_typed_fails() {
    for (start, words) in [(">;>8", "ZPL"), ("_1", "ZPL"), ("]d2", "prefix"), ("è", "font"), ("<FNC1>", "spelling")] {
        let finding = in_plain_text(&format!("{start}010950110153000310AB")).unwrap();
        assert!(finding.outcome == Outcome::Fail && finding.message.contains(words), "{finding:?}");
    }
}

#[test]
fn only_what_is_clearly_something_else_is_an_advert() {
    let misbuilt = [
        "0109501101530004",
        "(01) 09501101530003",
        "GS1:0109501101530003",
        "id.example.com/01/09501101530010",
        " https://example.com/01/09501101530004",
        "https://example.com/?01=09501101530003",
        "https://example.com/gtin/09501101530003",
    ];
    let adverts =
        ["https://example.com/2026/01/15", "https://example.com/p?id=0109501101530003", "WIFI:S:01;;", "10% off"];
    assert_eq!(misbuilt.map(may_be_meant_as_gs1), [true; 7]);
    assert_eq!(adverts.map(may_be_meant_as_gs1), [false; 4]);
}

#[test]
fn signatures_accounts_currencies_and_hosts_keep_their_rules() {
    const PAYMENT: &str = "|41595011015300038020A|";
    for (data, expected) in [
        ("|2539501101530003|8030AB".to_owned(), vec!["gs1-missing-serial"]),
        ("|2539501101530003A|8030AB".to_owned(), vec![]),
        (format!("{PAYMENT}8007DE36000"), vec!["gs1-value"]),
        (format!("{PAYMENT}39121911250"), vec!["gs1-code-list"]),
        (format!("{PAYMENT}39129781250"), vec![]),
        ("https://example,com/01/09501101530003".to_owned(), vec!["gs1-digital-link"]),
        ("https://[::1]:80/01/09501101530003?20260115".to_owned(), vec![]),
    ] {
        assert_eq!(failures(&data), expected, "{data}");
    }
}
