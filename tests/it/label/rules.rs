//! `--count`, `--one-label` and `--ignore`, and how every output shows a page that fails as a whole.

use symgrade::{PageVerdict, Verdict};

use super::{column, failures, label};
use crate::grader::{report, report_with};
use crate::program::{Desk, csv_rows};

#[test]
fn the_count_must_be_exact() {
    let sheet = column([label("ean-13"), label("ean-13"), label("ean-13")]);
    let verdicts = [2, 3, 4].map(|count| report_with(&sheet, |settings| settings.count = Some(count)).verdict());
    assert_eq!(verdicts, [PageVerdict::Fail, PageVerdict::Pass, PageVerdict::Fail]);
}

#[test]
fn one_label_may_not_name_two_lots() {
    let two_lots = column([label("ean-13-cc-a"), label("gs1-128-fnc1")]);
    assert!(report(&two_lots).passes(), "two labels may differ");
    let as_one = report_with(&two_lots, |settings| settings.one_label = true);
    assert_eq!((failures(&as_one).len(), &as_one.findings[0].symbols), (1, &vec![1, 2]));
    assert!(as_one.findings[0].message.contains("AB123") && !as_one.passes());

    let one_lot = column([label("ean-13"), label("gs1-128-fnc1")]);
    assert!(report_with(&one_lot, |settings| settings.one_label = true).passes());
}

#[test]
fn the_symbols_of_one_label_meet_the_expected_data_together() {
    let pallet = column([label("gs1-128-fnc1"), label("gs1-128-sscc")]);
    let passes = |expected: &str, one_label: bool| {
        let report = report_with(&pallet, |settings| {
            settings.expect = Some(expected.parse().unwrap());
            settings.one_label = one_label;
        });
        report.passes()
    };
    assert!(passes("(00)(10)1234", true));
    assert!(!passes("(00)(10)1234", false));
    assert!(!passes("(00)(10)9999", true));
    assert!(!passes("(00)(17)", true));
}

#[test]
fn an_ignored_symbology_is_left_out_and_said_to_be() {
    let sheet = column([label("ean-13"), label("itf-14").ink(0.75)]);
    let report = report_with(&sheet, |settings| {
        settings.ignore = vec!["itf".parse().unwrap()];
        settings.count = Some(1);
    });
    assert!(report.passes());
    assert!(report.notes.iter().any(|note| note.code == "ignored" && note.message.contains("Interleaved")));
}

#[test]
fn every_output_says_why_a_page_of_good_symbols_fails() {
    let desk = Desk::new();
    desk.write("sheet.png", column([label("ean-13"), label("ean-13")]).png());
    desk.write("symgrade.toml", "count = 3");
    let run = desk.run(&["grade", "sheet.png", "--csv", "log.csv", "--html", "report.html", "--plots", "plots"]);
    let reason = "The picture holds 2 symbols, but the job has 3: 1 missing.";
    assert_eq!(run.status, 1);
    assert!(run.out.starts_with("FAIL  sheet.png") && run.out.contains(reason), "{}", run.out);
    assert!(run.out.ends_with("2 symbols on 1 label: 1 label failed\n"), "{}", run.out);

    let rows = csv_rows(&desk.read("log.csv"));
    assert_eq!(rows.len(), 2);
    for row in rows {
        let cells = ["verdict", "page_verdict", "page_cause", "page_findings"].map(|name| row[name].clone());
        assert_eq!(cells, [Verdict::Pass.code(), "fail", "symbol-count", reason]);
    }
    assert!(String::from_utf8(desk.read("report.html")).unwrap().contains(reason));
    assert!(desk.read("plots/sheet.overview.png").starts_with(b"\x89PNG"));
    assert_eq!(desk.run(&["grade", "sheet.png", "--format", "json"]).json()[0]["verdict"], "fail");
}

#[test]
fn a_log_without_the_page_s_columns_still_shows_the_failure() {
    let desk = Desk::new();
    desk.write("sheet.png", column([label("ean-13"), label("ean-13")]).png());
    let old_log = include_bytes!("../../stored/log-1.csv");
    desk.write("log.csv", old_log);
    assert_eq!(desk.run(&["grade", "sheet.png", "--count", "3", "--csv", "log.csv"]).status, 1);
    let new_rows = csv_rows(&desk.read("log.csv")).split_off(csv_rows(old_log).len());
    let verdicts: Vec<[&str; 3]> =
        new_rows.iter().map(|row| ["symbol", "verdict", "cause"].map(|name| &*row[name])).collect();
    assert_eq!(verdicts, [["1", "pass", ""], ["2", "pass", ""], ["", "fail", "symbol-count"]]);
}

#[test]
fn only_the_symbols_of_a_sheet_that_fail_get_details() {
    let desk = Desk::new();
    let mut labels = vec![label("ean-8"); 8];
    labels[4] = label("ean-8").ink(0.7);
    desk.write("sheet.png", column(labels).png());
    desk.run(&["grade", "sheet.png", "--html", "report.html"]);
    let html = String::from_utf8(desk.read("report.html")).unwrap();
    assert_eq!(html.matches("GS1 parameters").count(), 1);
    assert!(html.contains("sheet.png, symbol 5 of 8"));
}
