//! A lot is closed on the station, and its export gives the same figures.

use serde_json::json;

use super::Station;
use crate::lot::serialised;
use crate::program::Desk;

#[test]
fn a_reject_is_scrapped_and_its_reprint_closes_the_lot() {
    let desk = Desk::new();
    let station = Station::start(&desk, &[]);
    station.send("PUT /api/job", &json!({ "lot": "AB12", "unique": true, "product": "Tea" }));
    let verdict = |name: &str, seed, is_good| station.grade(name, &serialised(seed, is_good)).json()["verdict"].take();
    assert_eq!([verdict("reject.png", 1, false), verdict("reprint.png", 2, true)], ["fail", "fail"]);

    let scrap = |id: u32, reason: &str| {
        station.send(&format!("POST /api/results/{id}/scrap"), &json!({ "operator": "QA", "reason": reason }))
    };
    scrap(1, " ").assert_refusal(400, "reason");
    scrap(9, "Pale").assert_refusal(404, "label");
    assert_eq!(scrap(1, "Pale").json()["scrap"]["operator"], "QA");
    assert_eq!(scrap(1, "Other").json()["scrap"]["reason"], "Pale");
    assert_eq!([verdict("reprint.png", 2, true), verdict("third.png", 3, true)], ["pass", "fail"]);
    scrap(4, "Printed twice");

    let status = station.status();
    assert_eq!([&status["run"]["pass"], &status["run"]["fail"], &status["scrapped"]], [1, 2, 2]);
    assert_eq!(station.get("/ui/trend").json()["labels"], 3);
    assert_eq!([station.search("serial=sn3456&product_name=TEA").len(), station.search("serial=SN9").len()], [4, 0]);
    desk.write("export.csv", station.get("/api/results.csv").body);
    let run = desk.run(&["certificate", "export.csv", "--lot", "AB12", "--output", "c.pdf"]);
    assert!(run.status == 0 && run.out.contains("3 labels, 2 scrapped, 1 released"), "{run:?}");
}

#[test]
fn a_label_of_another_lot_fails_with_no_expected_data_and_counts_for_the_job_s() {
    let desk = Desk::new();
    let station = Station::start(&desk, &[]);
    station.send("PUT /api/job", &json!({ "lot": "AB13" }));
    assert_eq!(station.grade("a.png", &serialised(1, true)).json()["findings"][0]["code"], "wrong-lot");
    assert_eq!(["AB13", "AB12"].map(|lot| station.get(&format!("/api/certificate.pdf?lot={lot}")).status), [200, 404]);
}

#[test]
fn open_event_streams_lock_out_no_list() {
    let desk = Desk::new();
    let station = Station::start(&desk, &[]);
    let mut streams = Vec::new();
    for _ in 0..128 {
        let mut stream = station.open("GET /api/events", &[], 0);
        std::io::Read::read_exact(&mut stream, &mut [0; 12]).unwrap();
        streams.push(stream);
    }
    assert_eq!([station.get("/api/events").status, station.get("/api/results").status], [503, 200]);
}
