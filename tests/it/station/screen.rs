//! What the page is told, where the newest result alone would mislead.

use serde_json::{Value, json};

use super::Station;
use crate::program::{Desk, csv_rows};
use crate::render::{Camera, Label};

/// One page of a PGM file, of which several may follow each other.
fn page(label: Label) -> Vec<u8> {
    let picture = label.render();
    [format!("P5 {} {} 255 ", picture.width, picture.height).as_bytes(), &picture.pixels].concat()
}

#[test]
fn a_file_is_shown_by_its_worst_page_until_the_job_changes() {
    let desk = Desk::new();
    let station = Station::start(&desk, &[]);
    let [good, pale] = [0.05, 0.7].map(|ink| page(Label::named("ean-8").ink(ink)));
    station.grade("three.pgm", &[good.as_slice(), &pale, &good].concat());
    let file = station.status()["newest_file"].take();
    assert_eq!((&file["worst"]["id"], &file["worst"]["verdict"]), (&json!(2), &json!("fail")));
    assert_eq!((&file["pages_graded"], &file["pages_passed"]), (&json!(3), &json!(2)));

    station.grade("next.pgm", &good);
    assert_eq!(station.status()["newest_file"]["worst"]["id"], 4);
    station.send("PUT /api/job", &json!({ "min_grade": 4 }));
    assert_eq!(station.status()["newest_file"], Value::Null);
}

fn card(exposure: f64) -> Vec<u8> {
    Label::named("ean-8").paper(0.85).ink(0.05).photograph(&Camera::new().blur(0.7).response(exposure, 0.03)).png()
}

fn of_card(result: u64) -> Value {
    let stated = json!({ "r_max": 0.85, "r_min": 0.05 });
    json!({ "stated": stated, "card": { "result": result }, "card_serial": "C-7", "apply": true })
}

#[test]
fn pictures_of_the_card_are_kept_but_count_as_no_labels() {
    let desk = Desk::new();
    let station = Station::start(&desk, &[]);
    assert_eq!(station.grade("label", &card(0.9)).json()["kind"], "label");
    station.grade("before-the-guide", &card(0.9));
    assert_eq!(station.status()["run"]["pass"], 2);

    station.ask("PUT /ui/calibration/guide", &[], b"");
    desk.write("in/white.pgm", b"P5 2 2 255 wxyz");
    assert_eq!(station.settled(3)[0]["kind"], "card");
    assert_eq!(station.send("POST /ui/calibration/check", &of_card(2)).status, 200);
    station.ask("DELETE /ui/calibration/guide", &[], b"");

    let status = station.status();
    assert_eq!((&status["run"]["pass"], &status["run"]["no-symbol"]), (&json!(1), &json!(0)));
    assert_eq!((&status["newest_file"]["worst"]["id"], &status["total"]), (&json!(1), &json!(3)));
    assert_eq!(station.get("/ui/trend").json()["labels"], 1);
    assert_eq!((station.search("verdict=pass"), station.search("")), (vec![1], vec![3, 2, 1]));
    assert_eq!(csv_rows(&station.get("/api/results.csv").body).len(), 1);
    assert_eq!(station.grade("after", &card(0.9)).json()["kind"], "label");
}

#[test]
fn a_failed_check_marks_every_report_until_one_passes() {
    let desk = Desk::new();
    let is_marked = |station: &Station| {
        let is_on_report = station.grade("label", &card(0.9)).json()["notes"].to_string().contains("check of");
        assert_eq!(station.status()["failed_check"].is_string(), is_on_report);
        is_on_report
    };
    let station = Station::start(&desk, &[]);
    station.grade("card", &card(0.9));
    station.grade("dim", &card(0.7));
    assert_eq!(station.send("POST /ui/calibration", &of_card(1)).status, 200);
    assert_eq!(station.status()["setup"]["calibration"]["card_serial"], "C-7");
    assert!(!is_marked(&station));
    assert_eq!(station.send("POST /ui/calibration/check", &of_card(2)).json()["check"]["passes"], false);
    assert!(is_marked(&station));
    assert_eq!(station.get("/api/changes").json()["changes"][0]["check"]["passes"], false);

    station.send("PUT /api/job", &json!({}));
    drop(station);
    let station = Station::start(&desk, &[]);
    assert!(is_marked(&station), "neither a job nor a restart clears it");
    station.send("POST /ui/calibration/check", &of_card(1));
    assert!(!is_marked(&station));

    station.send("POST /ui/calibration/check", &of_card(2));
    station.ask("DELETE /ui/calibration", &[], b"");
    assert!(is_marked(&station), "nor does removing the calibration");
    station.send("POST /ui/calibration", &of_card(1));
    assert!(!is_marked(&station));
}

#[test]
fn a_2d_symbol_is_searched_counted_charted_and_drawn() {
    let desk = Desk::new();
    let station = Station::start(&desk, &[]);
    for (file, name) in [("a", "data-matrix-gs1"), ("b", "data-matrix-gs1"), ("c", "pdf417-level-2")] {
        assert_eq!(station.grade(file, &Label::matrix(name).render().png()).json()["grade"], 4.0, "{name}");
    }
    assert_eq!(station.search("product=9501101530003&lot=AB12"), [2, 1]);
    assert_eq!(station.status()["run"]["pass"], 3);
    let charts = station.get("/ui/trend").json()["charts"].take();
    let axial = charts.as_array().unwrap().iter().find(|chart| chart["metric"] == "axial_nonuniformity").unwrap();
    // ISO/IEC 15415 gives a 2 up to 0.10.
    assert_eq!((&axial["labels"], &axial["limits"]["upper"]), (&json!([1, 2]), &json!(0.1)));
    for drawing in ["1/symbols/0/label.png", "1/symbols/0/modules.svg", "3/symbols/0", "3/symbols/0/scans/0"] {
        assert_eq!(station.get(&format!("/ui/results/{drawing}")).status, 200, "{drawing}");
    }
    assert!(station.get("/api/results/1/report.pdf").body.starts_with(b"%PDF"));
}
