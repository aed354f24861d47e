//! Logs as spreadsheets and people leave them.

use jiff::Timestamp;

use super::*;
use crate::log::Counts;
use crate::model::PageVerdict;
use crate::report::csv::{header, rows};
use crate::report::fixture;

fn chosen(bytes: impl AsRef<[u8]>, selection: &Selection) -> Result<LogContents, String> {
    let mut contents = LogContents::default();
    let events = contents.events_in("log", bytes.as_ref(), selection.is_by_time()).map_err(|problem| problem.cause)?;
    contents.labels = replay(events);
    contents.chosen(selection).map_err(|problem| problem.cause)
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<LabelRecord>, String> {
    chosen(bytes, &Selection::default()).map(|contents| contents.labels)
}

/// All rows have the same day.
fn log(columns: &str, rows: &[&str]) -> String {
    rows.iter().fold(format!("time,{columns}\n"), |log, row| format!("{log}2026-03-04,{row}\n"))
}

fn verdicts(log: &str) -> Vec<&'static str> {
    read(log).unwrap().iter().map(|label| label.verdict.code()).collect()
}

#[test]
fn rows_read_back_as_the_report_s_label() {
    let mut report = fixture::report();
    report.symbols.push(report.symbols[0].clone());
    let mut log = header() + &rows(&report, Timestamp::UNIX_EPOCH);
    assert_eq!(read(&log).unwrap(), [LabelRecord::of(&report, Some(Timestamp::UNIX_EPOCH))]);

    log += "1,2026-12-20T10:00:00+00:00,a.png,1,1,pass,3";
    let contents = chosen(&log, &Selection::default()).unwrap();
    assert_eq!((contents.labels.len(), contents.unusable_rows), (1, 1), "a row that is being written");
}

#[test]
fn a_label_passes_only_as_a_whole_however_its_rows_are_sorted() {
    let rows = ["a,1,pass,4,,,", "b,1,pass,3,,,", "a,2,fail,1,spots,,", "c,1,pass,2,,fail,count", "d,1,pass,2,,,count"];
    assert_eq!(
        verdicts(&log("file,symbol,verdict,grade,cause,page_verdict,page_cause", &rows)),
        ["fail", "pass", "fail", "fail"]
    );
    let older = read(log("file,symbol,verdict,grade,cause", &["a,1,pass,4,", "a,,fail,,count"])).unwrap();
    assert_eq!((older.len(), older[0].content.symbols, older[0].content.cause.as_deref()), (1, 1, Some("count")));
}

#[test]
fn a_pass_that_its_own_row_contradicts_counts_as_a_failure() {
    let columns = "verdict,grade,formal_grade,min_grade,check_gs1_data,page_verdict,page_cause";
    for (row, why) in [
        ("pass,1,,1.5,,pass,", "grade of 1.0 is under"),
        ("pass,4,0.0/06/660,1.5,,pass,", "grade of 0.0 is under"),
        ("pass,4,,1.5,fail,pass,", "check_gs1_data"),
        ("fail,4,,1.5,,pass,", "a symbol does not"),
        ("pass,4,,1.5,,pass,wrong-lot", "wrong-lot"),
    ] {
        let contents = chosen(log(columns, &[row]), &Selection::default()).unwrap();
        assert_eq!(contents.labels[0].verdict, PageVerdict::Fail, "{row}");
        assert!(contents.contradiction.unwrap().to_string().contains(why), "{row}");
    }
}

#[test]
fn a_row_that_lost_its_verdict_is_unusable_and_a_remark_is_not() {
    let text = log("verdict,grade", &["pass,4", ",0"]) + "Checked by QA\n";
    let contents = chosen(text, &Selection::default()).unwrap();
    assert_eq!((contents.labels.len(), contents.unusable_rows), (1, 1));
}

#[test]
fn a_picture_counts_once_by_its_latest_result() {
    let columns = "file,verdict,grade,data,sha256";
    assert_eq!(verdicts(&log(columns, &["a/1,fail,0,A,aa", "a/2,pass,4,B,bb", "b/1,pass,4,A,aa"])), ["pass"; 2]);
    assert_eq!(verdicts(&log(columns, &["1,fail,0,A,aa", "1,pass,4,A,bb"])), ["fail", "pass"], "a camera's one name");
    assert_eq!(verdicts(&log(columns, &["1,pass,4,A,", "1,pass,4,B,", "./1,fail,0,A,aa"])), ["fail", "pass"]);
}

#[test]
fn a_scrapped_label_stays_scrapped_and_its_reprint_is_another() {
    let rows = ["1,fail,0,A,aa", "1,scrapped,,A,aa", "1,pass,4,A,aa", "2,fail,0,B,", "2,scrapped,,B,", "2,pass,4,B,bb"];
    let counts = Counts::of(&read(log("file,verdict,grade,data,sha256", &rows)).unwrap());
    assert_eq!((counts.graded(), counts.scrapped(), counts.all_pass()), (3, 2, true));
}

#[test]
fn unreadable_and_misprinted_labels_count_for_the_lots_beside_them() {
    let rows = [
        "pass,4,A,,",
        "fail,0,,,",
        "pass,4,Z,wrong-data,",
        "no-symbol,,,,",
        "pass,4,B,,",
        "pass,4,C,,",
        "error,,,,",
        "fail,0,C,,A",
    ];
    let text = log("verdict,grade,lot,page_cause,job_lot", &rows);
    let count =
        |lot: &str| chosen(&text, &Selection { lot: Some(lot.into()), ..Selection::default() }).unwrap().labels.len();
    assert_eq!(["A", "B", "C"].map(count), [6, 4, 2]);
}

#[test]
fn what_spreadsheets_save_reads_the_same() {
    let plain = "time,file,verdict,grade,defects\n2026-03-04 09:05,é,pass,3.5,0.12\n2026-03-14 15:00,b,fail,1,\n";
    let utf16 = plain.replace(',', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved: [Vec<u8>; 5] = [
            b"sep=;\r\nTime;File;Verdict;Grade;Defects\r\n04.03.2026 09:05;\xe9;pass;3,5;12%\r\n;;;;\r\n14.03.26 15:00;b;FAIL;1\r\n".into(),
            "Line 2\n\ntime,verdict,grade,defects\n3/14/2026 3:00 PM,fail,1,\n3/4/2026 9:05 AM,pass,\"3,5\",0.12\n".into(),
            "\u{feff}time,verdict,grade,defects\r4-Mar-2026 09:05,pass,3.5,1.2E-01\r\"March 14, 2026 15:00\",fail,1,\r".into(),
            "time;verdict;grade;defects\n46085,378472222;pass;3,5;0,12\n46095,625;fail;1;\n".into(),
            utf16,
        ];
    for bytes in saved {
        let figures = |bytes: &[u8]| {
            read(bytes).unwrap().into_iter().map(|label| (label.origin.time, label.symbols)).collect::<Vec<_>>()
        };
        assert_eq!(figures(&bytes), figures(plain.as_bytes()), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn what_is_ambiguous_or_spoilt_is_named() {
    for (rows, named) in [
        ("01/02/2026,pass,4\n02/01/2026,pass,4", "line 2: the date '01/02/2026'"),
        ("2026-01-02,pass,03. Apr", "line 2: '03. Apr' in the column grade"),
        ("2026-01-02,pass,35", "'35' in the column grade"),
        ("2026-01-02,pass,3,5", "line 2: it has more cells"),
        ("2026-01-02,ok,4", "'ok' in the column verdict"),
        ("2026-02-30,pass,4", "'2026-02-30' in the column time"),
    ] {
        let cause = read(format!("time,verdict,grade\n{rows}\n")).unwrap_err();
        assert!(cause.contains(named), "{cause}");
    }
}

#[test]
fn an_ambiguous_date_stops_only_what_depends_on_it() {
    let log = "time,verdict,grade\n01/02/2026 08:00,pass,4\n01/02/2026 09:00,pass,4\n";
    let LogContents { labels, notes, .. } = chosen(log, &Selection::default()).unwrap();
    assert!(labels.len() == 2 && labels[0].origin.time.is_none() && notes[0].contains("01/02/2026"));
    assert!(chosen(log, &Selection { since: Some(Timestamp::UNIX_EPOCH), ..Selection::default() }).is_err());
}
