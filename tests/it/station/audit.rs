//! The chain in the station's record, and the reasons in its list of changes.

use std::{fs, thread};

use fastrand::Rng;
use rusqlite::Connection;
use serde_json::json;

use super::Station;
use crate::audit::last_hash;
use crate::program::Desk;

const RECORD: &str = "data/record.sqlite";

/// With a row of every kind.
fn work(station: &Station, desk: &Desk) {
    for name in ["good.png", "bad.png", "good.png"] {
        station.grade(name, &desk.read(name));
    }
    station.send("POST /api/results/2/scrap", &json!({ "operator": "QA", "reason": "Wrong date" }));
    let card = json!({ "stated": { "r_max": 0.85, "r_min": 0.05 }, "card": { "result": 3 }, "apply": true });
    for route in ["POST /ui/calibration", "POST /ui/calibration/check"] {
        assert_eq!(station.send(route, &card).status, 200);
    }
    station.send("PUT /api/job?reason=Customer%27s%20wish", &json!({ "min_grade": "B" }));
}

/// As someone who owns the file would.
fn edit(desk: &Desk, sql: &str) -> usize {
    let record = Connection::open(desk.path(RECORD)).unwrap();
    let triggers = "SELECT group_concat('DROP TRIGGER ' || name, ';') FROM sqlite_schema WHERE type = 'trigger'";
    let drops: Option<String> = record.query_row(triggers, [], |row| row.get(0)).unwrap();
    record
        .execute_batch(&format!("PRAGMA foreign_keys = OFF; PRAGMA synchronous = OFF; {}", drops.unwrap_or_default()))
        .unwrap();
    record.execute(sql, []).unwrap()
}

/// The bytes of a record at rest, with which any edit can be taken back.
fn worked_record(desk: &Desk) -> Vec<u8> {
    work(&Station::start(desk, &[]), desk);
    edit(desk, "DELETE FROM saved_jobs");
    desk.read(RECORD)
}

#[test]
fn the_first_row_that_was_changed_removed_or_put_in_is_named() {
    let desk = Desk::with_labels();
    let whole = worked_record(&desk);
    for (sql, finding) in [
        ("UPDATE results SET verdict = 'pass' WHERE id >= 2", "result 2 was changed"),
        ("DELETE FROM results WHERE id = 2", "result 2 was removed"),
        ("DELETE FROM chain WHERE kind = 'results' AND id = 2", "a row was removed before result 3"),
        (
            "INSERT INTO results SELECT 9, time, source, file, page, verdict, grade, setup, picture FROM results LIMIT 1",
            "result 9 was put in",
        ),
        ("INSERT INTO card_pictures VALUES (2)", "the card's mark on result 2 was put in"),
        ("INSERT INTO scraps VALUES (1, 0, 'QA', 'Lost')", "the scrapping of result 1 was put in"),
        ("UPDATE pictures SET bytes = x'00' WHERE id = 2", "the picture of result 2 was changed"),
        ("UPDATE change_details SET reason = NULL", "change 4 was changed"),
    ] {
        desk.write(RECORD, &whole);
        edit(&desk, sql);
        let run = desk.run(&["audit", "data"]);
        assert!(run.status == 1 && run.out.contains(finding), "{sql}: {run:?}");
    }
}

#[test]
fn an_edit_of_any_cell_or_the_loss_of_any_row_is_found() {
    const TABLES: [&str; 12] = [
        "results",
        "reports",
        "summaries",
        "search_texts",
        "pictures",
        "setups",
        "checks",
        "changes",
        "change_details",
        "scraps",
        "card_pictures",
        "chain",
    ];
    let (desk, mut random) = (Desk::with_labels(), Rng::with_seed(25));
    let whole = worked_record(&desk);
    for _ in 0..200 {
        desk.write(RECORD, &whole);
        let (record, table) = (Connection::open(desk.path(RECORD)).unwrap(), random.choice(TABLES).unwrap());
        let list = |sql: String| -> Vec<String> {
            record.prepare(&sql).unwrap().query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
        };
        let row = random.choice(list(format!("SELECT rowid || '' FROM {table}"))).unwrap();
        let other_value =
            "format(CASE type WHEN 'TEXT' THEN '%s = coalesce(%s, 0) || 0' WHEN 'BLOB' THEN '%s = zeroblob(1)'
                           ELSE '%s = coalesce(%s, 0) + 1000' END, name, name)";
        let change = random.choice(list(format!("SELECT {other_value} FROM pragma_table_info('{table}')"))).unwrap();
        drop(record);
        let action = if random.usize(..4) == 0 {
            format!("DELETE FROM {table}")
        } else {
            format!("UPDATE {table} SET {change}")
        };
        assert_eq!(edit(&desk, &format!("{action} WHERE rowid = {row}")), 1);
        assert_eq!(desk.run(&["audit", "data"]).status, 1, "{action} in row {row}");
    }
}

#[test]
fn work_side_by_side_and_kills_raise_no_alarm() {
    let desk = Desk::with_labels();
    for round in 1..=3 {
        let station = Station::start(&desk, &[]);
        (0..12).for_each(|file| desk.write(format!("in/{round}-{file}.png"), desk.read("good.png")));
        thread::scope(|scope| {
            scope.spawn(|| station.grade("bad.png", &desk.read("bad.png")));
            scope.spawn(|| station.send("PUT /api/job", &json!({ "order": round.to_string() })));
            last_hash(&desk.run(&["audit", "data"]));
        });
        drop(station);
        last_hash(&desk.run(&["audit", "data"]));
    }
}

#[test]
fn an_old_record_is_unchained_up_to_its_update() {
    let desk = Desk::with_labels();
    desk.write(RECORD, include_bytes!("../../stored/station-2.sqlite"));
    let before = desk.run(&["audit", "data"]);
    assert!(before.status == 0 && before.out.starts_with("UNCHAINED"), "{before:?}");
    let old_results =
        Station::start(&desk, &[]).grade("new.png", &desk.read("good.png")).json()["id"].as_u64().unwrap() - 1;
    let after = desk.run(&["audit", "data"]);
    assert!(after.status == 0 && after.out.contains(&format!("before the chain: {old_results} rows")), "{after:?}");
    fs::remove_dir_all(desk.path("data")).unwrap();
    assert_eq!(desk.run(&["audit", "in"]).status, 2);
}

/// Every later release must work the hashes of this record out in the same way.
#[test]
fn a_record_of_version_4_opens_whole_and_keeps_its_chain() {
    let desk = Desk::with_labels();
    desk.write(RECORD, include_bytes!("../../stored/station-4.sqlite"));
    let certified = last_hash(&desk.run(&["audit", "data"]));
    let station = Station::start(&desk, &[]);
    assert_eq!(station.get("/api/changes").json()["changes"][0]["reason"], "Stored sample");
    station.grade("new.png", &desk.read("good.png"));
    assert_ne!(last_hash(&desk.run(&["audit", "data", "--hash", &certified])), certified);
}

#[test]
fn a_change_keeps_the_old_value_the_new_one_and_the_reason() {
    let desk = Desk::with_labels();
    let station = Station::start(&desk, &[]);
    work(&station, &desk);
    let change = station.get("/api/changes").json()["changes"][0].take();
    let kept = [&change["old"]["min_grade"], &change["new"]["min_grade"], &change["reason"]];
    assert_eq!(kept, [&json!(null), &json!(2.5), &json!("Customer's wish")]);
}
