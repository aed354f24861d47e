//! Saved jobs, the rules for a whole label, the search, and the certificate.

use serde_json::{Value, json};

use super::{Station, column};
use crate::program::{Desk, csv_rows, sample};
use crate::render::{Label, Sheet};

fn codes(findings: &Value) -> Vec<&str> {
    let failed = findings.as_array().unwrap().iter().filter(|finding| finding["outcome"] == "fail");
    failed.map(|finding| finding["code"].as_str().unwrap()).collect()
}

#[test]
fn a_saved_job_is_started_by_name_and_tests_the_lot_that_the_operator_enters() {
    let desk = Desk::with_labels();
    let station = Station::start(&desk, &[]);
    station.send("PUT /api/jobs/Tea", &json!({ "aperture": "wide" })).assert_refusal(400, "aperture");
    station.send("PUT /api/jobs/Tea", &json!({ "ignore": ["qr"] })).assert_refusal(400, "qr-code");
    station.send("PUT /api/jobs/Gr%C3%BCn%2F2", &json!({ "order": "4711", "expect": "(10)", "aperture": "8mil" }));
    assert_eq!(column(station.get("/api/jobs").json()["jobs"].as_array().unwrap(), "name"), ["Grün/2"]);

    let start = |request: Value| station.send("POST /api/jobs/Gr%C3%BCn%2F2/start", &request);
    start(json!({ "order": "4712" })).assert_refusal(400, "4711");
    for (lot, verdict) in [("AB123", "pass"), ("AB124", "fail")] {
        assert_eq!(start(json!({ "lot": lot })).json()["order"], "4711");
        let result = station.grade("good", &desk.read("good.png")).json();
        assert_eq!(result["verdict"], verdict);
        assert!(result["symbols"][0]["formal_grade"].as_str().unwrap().contains("/08/"));
    }
    assert_eq!(station.ask("DELETE /api/jobs/Gr%C3%BCn%2F2", &[], b"").status, 204);
    start(json!({})).assert_refusal(404, "no saved job");
}

#[test]
fn a_job_checks_the_printed_text() {
    let desk = Desk::new();
    let station = Station::start(&desk, &[]);
    station.send("PUT /api/job", &json!({ "titles": ["Lote"] })).assert_refusal(400, "(10)Lote");
    assert_eq!(station.grade("before", &sample("wrong-expiry-vial.png")).json()["verdict"], "pass");
    station.send("PUT /api/job", &json!({ "text": true, "titles": ["(10)Lote"], "date_form": "MM/YYYY" }));
    let result = station.grade("after", &sample("wrong-expiry-vial.png")).json();
    assert_eq!(codes(&result["symbols"][0]["findings"]), ["text-differs"]);
    assert_eq!(station.get("/api/results/2").json()["text"][1]["printed"], "281130");
}

#[test]
fn a_layout_from_the_last_good_labels_fails_a_label_that_lacks_a_symbol() {
    let label = |names: &[&str], shift: f64| {
        let place = |sheet: Sheet, (name, y): (&&str, f64)| {
            sheet.place(Label::named(name).pixels_per_module(4.0), 400.0 + shift, y, 0.0)
        };
        names.iter().zip([200.0, 600.0]).fold(Sheet::new(800, 800), place).render().png()
    };
    let desk = Desk::new();
    let station = Station::start(&desk, &[]);
    station.ask("POST /api/layout", &[], b"").assert_refusal(400, "no label of this run has passed");
    station.grade("a", &label(&["ean-8", "upc-a"], 0.0));
    station.grade("blank", b"P5 2 2 255 wxyz");
    station.grade("b", &label(&["ean-8", "upc-a"], 9.0));
    let learned = station.ask("POST /api/layout", &[], b"").json();
    assert_eq!(learned["results"], json!([3, 1]));

    station.send("PUT /api/job", &json!({ "layout": learned["layout"] }));
    assert_eq!(station.grade("c", &label(&["ean-8", "upc-a"], -20.0)).json()["verdict"], "pass");
    let lacking = station.grade("d", &label(&["ean-8"], 0.0)).json();
    assert_eq!((&lacking["verdict"], &lacking["symbols"][0]["verdict"]), (&json!("fail"), &json!("pass")));
    assert_eq!((station.search("verdict=fail"), &station.status()["run"]["fail"]), (vec![5], &json!(1)));
    assert_eq!(station.get("/ui/trend").json()["yield"]["failed"], 1);
    assert_eq!(station.get("/ui/results/4/overview").json()["outlines"].as_array().unwrap().len(), 2);
    assert!(station.get("/ui/results/5/overview.png").body.starts_with(b"\x89PNG"));
}

#[test]
fn of_labels_with_one_serial_number_only_the_first_passes_even_side_by_side() {
    let desk = Desk::new();
    let label = |paper: f64| Label::named("cc-method-0-numeric").pixels_per_module(4.0).paper(paper).render().png();
    for number in 0..6 {
        desk.write(format!("in/{number}.png"), label(0.8 + 0.01 * f64::from(number)));
    }
    let results = Station::start(&desk, &["--unique"]).settled(6);
    assert_eq!(column(&results, "verdict"), ["fail", "fail", "fail", "fail", "fail", "pass"]);
    assert_eq!(codes(&results[0]["findings"]), ["repeated-serial"]);
    assert!(results[0]["findings"].to_string().contains("result 1 of this station"));

    let station = Station::start(&desk, &["--unique"]);
    let first = results[5]["file"].as_str().unwrap();
    assert_eq!(station.grade(first, &desk.read(&format!("in/{first}"))).json()["verdict"], "pass", "graded again");
    assert_eq!(station.grade("new", &label(0.9)).json()["verdict"], "fail");
}

#[test]
fn the_history_is_searched_by_parts_of_file_operator_and_lot_in_any_case() {
    let desk = Desk::with_labels();
    let station = Station::start(&desk, &[]);
    station.grade("Stra%C3%9Fe-100%25.png", &desk.read("good.png"));
    station.send("PUT /api/job", &json!({ "operator": "Équipe de nuit", "lot": "Job-9" }));
    station.grade("blank.pgm", b"P5 2 2 255 wxyz");
    for (query, ids) in [
        ("file=STRASSE", &[1][..]),
        ("file=%25", &[1]),
        ("file=_", &[]),
        ("operator=%C3%A9QUIPE", &[2]),
        ("lot_contains=b12", &[1]),
        ("lot_contains=(10)aB", &[1]),
        ("lot_contains=B", &[2, 1]),
        ("lot_contains=B&verdict=pass&file=png", &[1]),
        ("lot=B12", &[]),
        ("lot=Job-9", &[2]),
    ] {
        assert_eq!(station.search(query), ids, "{query}");
    }
}

#[test]
fn a_certificate_is_for_a_run_or_a_lot_and_the_export_gives_the_same_labels() {
    let desk = Desk::with_labels();
    let station = Station::start(&desk, &[]);
    station.get("/api/certificate.pdf").assert_refusal(404, "no label");
    station.grade("good", &desk.read("good.png"));
    station.send("PUT /api/job", &json!({ "lot": "AB123" }));
    station.grade("blank", b"P5 2 2 255 wxyz");
    // Rejects take a second page.
    for (query, pages) in [("", 2), ("run=1", 1), ("lot=AB123&company=Label%20Works", 2)] {
        let answer = station.get(&format!("/api/certificate.pdf?{query}"));
        assert_eq!(answer.header("content-type"), Some("application/pdf"), "{query}");
        assert_eq!(symgrade::decode("certificate", answer.body).unwrap().size_hint().0, pages);
    }
    station.get("/api/certificate.pdf?lot=other").assert_refusal(404, "no label");

    let export = station.get("/api/results.csv").body;
    assert_eq!(csv_rows(&export)[1]["job_lot"], "AB123");
    desk.write("export.csv", export);
    let run = desk.run(&["certificate", "export.csv", "--lot", "AB123", "--output", "c.pdf"]);
    assert_eq!(run.out, "c.pdf: 2 labels, not all pass\n");
}
