//! Stations keep their records, so one of each version must open whole in every later release.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use rusqlite::Connection;
use serde_json::{Value, json};

use super::supervisor::sign_in;
use super::{Station, command};
use crate::program::{Desk, csv_rows};

const RECORD: &str = "data/record.sqlite";
/// One label, from a station that was started with `--min-grade B`.
const VERSION_1: &[u8] = include_bytes!("../../stored/station-1.sqlite");

#[test]
fn a_record_of_version_1_opens_whole() {
    let desk = Desk::with_labels();
    desk.write(RECORD, VERSION_1);
    let station = Station::start(&desk, &["--min-grade", "B"]);
    let stored = station.get("/api/results?lot=AB123").json()["results"][0].take();
    assert_eq!((&stored["file"], &stored["verdict"]), (&json!("label.png"), &json!("pass")));
    assert!(station.get("/api/results/1/picture").body.starts_with(b"\x89PNG"));
    // These two read the stored report and its drawings back into the library's types.
    assert!(station.get("/api/results/1/report.pdf").body.starts_with(b"%PDF"));
    assert_eq!(csv_rows(&station.get("/api/results.csv").body)[0]["grade"], "4.0");
    assert_eq!(station.search("file=LABEL&lot_contains=b12"), [1]);
    assert!(station.get("/api/certificate.pdf?lot=AB123").body.starts_with(b"%PDF"));
    assert_eq!(station.changes()[0], "start by command-line");
    assert_eq!(station.grade("next", &desk.read("good.png")).json()["id"], 2);

    // Old reports have no verdict of their own and new ones have, and neither may give the name twice.
    for id in [1, 2] {
        let text = String::from_utf8(station.get(&format!("/api/results/{id}")).body).unwrap();
        assert_eq!(text.split(r#""symbols":"#).next().unwrap().matches(r#""verdict":"#).count(), 1);
    }
}

/// Every row of the tables of version 1.
fn old_rows(record: &Connection) -> Vec<Vec<rusqlite::types::Value>> {
    let mut rows = Vec::new();
    for table in ["pictures", "checks", "results", "reports", "lookup", "files"] {
        let mut query = record.prepare(&format!("SELECT * FROM {table}")).unwrap();
        let columns = query.column_count();
        let read = |row: &rusqlite::Row| (0..columns).map(|column| row.get(column)).collect();
        rows.extend(query.query_map([], read).unwrap().map(Result::unwrap));
    }
    rows
}

fn version_and_tables(record: &Connection) -> (i64, i64) {
    let sql = "SELECT user_version, (SELECT count(*) FROM sqlite_schema WHERE type = 'table') FROM pragma_user_version";
    record.query_row(sql, [], |row| row.try_into()).unwrap()
}

#[test]
fn a_kill_half_way_through_the_update_leaves_version_1_and_the_next_start_finishes_it() {
    const RESULTS: u64 = 15_000;
    let desk = Desk::new();
    desk.write(RECORD, VERSION_1);
    let open = || Connection::open(desk.path(RECORD)).unwrap();
    // Copies of the one result, of which the second has lost its report to a bad disk.
    let copies = format!(
        "CREATE TEMP TABLE new AS
             WITH RECURSIVE n(id) AS (SELECT 2 UNION ALL SELECT id + 1 FROM n WHERE id < {RESULTS}) SELECT id FROM n;
         INSERT INTO results SELECT new.id, time, source, file, page, verdict, grade, setup, picture
             FROM new, results WHERE results.id = 1;
         INSERT INTO reports SELECT new.id, iif(new.id = 2, x'00', json), x'' FROM new, reports WHERE reports.id = 1;
         INSERT INTO lookup SELECT product, lot, new.id, time, verdict FROM new, lookup WHERE lookup.id = 1;"
    );
    open().execute_batch(&copies).unwrap();
    let (shape, rows) = (version_and_tables(&open()), old_rows(&open()));
    assert_eq!(shape, (1, 7));

    let mut updating = command(&desk, &[]).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let progress = BufReader::new(updating.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    updating.kill().unwrap();
    updating.wait().unwrap();
    assert_eq!(progress, "Updating the record to version 4: 5000 of 15000 results");
    assert!(version_and_tables(&open()) == shape && old_rows(&open()) == rows);

    let station = Station::start(&desk, &[]);
    let found = |query: &str| station.get(&format!("/api/results?limit=0&{query}")).json()["total"].take();
    assert_eq!((found("file=label"), found("lot_contains=b12")), (json!(RESULTS), json!(RESULTS - 1)));
    drop(station);
    assert!(version_and_tables(&open()).0 == 4 && old_rows(&open()) == rows);
}

/// A card picture, a calibration that then failed a check, a saved job with a layout, a label, and a password.
#[test]
fn a_record_of_version_2_opens_whole() {
    let desk = Desk::new();
    desk.write(RECORD, include_bytes!("../../stored/station-2.sqlite"));
    let station = Station::start(&desk, &[]);
    let status = station.status();
    assert!(status["failed_check"].is_string() && status["has_password"] == true);
    assert_eq!(status["setup"]["calibration"]["card_serial"], "C-7");
    assert_eq!(station.get("/api/results/1").json()["kind"], "card");
    assert_eq!(station.search("operator=night&lot_contains=b12"), [3]);
    assert!(station.get("/api/results/3/report.pdf").body.starts_with(b"%PDF"));
    assert!(station.get("/api/certificate.pdf?lot=AB123").body.starts_with(b"%PDF"));
    assert!(station.changes().contains(&"job-saved by anyone".to_owned()));
    sign_in(&station, "stored sample");

    let job = station.send("POST /api/jobs/Tea/start", &json!({})).json();
    assert!(job["layout"].is_string() && job["lot"] == Value::Null);
    let label = station.get("/api/results/3/picture").body;
    assert_eq!(station.grade("again", &label).json()["verdict"], "pass");
}

#[test]
fn a_record_of_version_3_opens_whole() {
    let desk = Desk::new();
    desk.write(RECORD, include_bytes!("../../stored/station-3.sqlite"));
    let station = Station::start(&desk, &[]);
    assert_eq!(station.get("/api/results/1").json()["scrap"]["reason"], "Wrong lot");
    assert_eq!((station.search("serial=SN345678"), &station.status()["scrapped"]), (vec![1], &json!(1)));
}

#[test]
fn a_later_use_of_a_serial_number_in_a_record_of_version_2_counts_once_the_first_is_scrapped() {
    let desk = Desk::new();
    desk.write(RECORD, include_bytes!("../../stored/station-3.sqlite"));
    let carton = crate::program::sample("good-carton.png");
    Station::start(&desk, &[]).grade("second.png", &carton);
    let as_version_2 =
        "CREATE TABLE serial_numbers AS SELECT number, min(result) AS result FROM serial_uses GROUP BY 1;
                        DROP TABLE serial_uses; DROP TABLE scraps; DROP TABLE change_details; DROP TABLE chain;
                        DROP TABLE unchained; PRAGMA user_version = 2";
    Connection::open(desk.path(RECORD)).unwrap().execute_batch(as_version_2).unwrap();

    let station = Station::start(&desk, &[]);
    station.send("POST /api/results/1/scrap", &json!({ "operator": "QA", "reason": "Wrong lot" }));
    assert!(station.grade("third.png", &carton).json()["findings"].to_string().contains("already seen in second.png"));
}
