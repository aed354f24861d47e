//! A lot is closed at the command line, and every output gives the same figures.

use fastrand::Rng;
use serde_json::Value;

use crate::program::{Desk, Run, sample};
use crate::render::{Camera, Label, Sheet};

/// A label with a serial number. Each seed gives another picture of it.
pub fn serialised(seed: u64, is_good: bool) -> Vec<u8> {
    let label = Label::matrix("data-matrix-gs1");
    (if is_good { label } else { label.ink(0.7) }).photograph(&Camera::new().noise(0.004, seed)).png()
}

fn grade(desk: &Desk, files: &[&str]) -> Run {
    desk.run(&[&["grade", "--unique", "--csv", "log.csv"], files].concat())
}

fn certify(desk: &Desk, arguments: &[&str]) -> (i32, String) {
    let run = desk.run(&[&["certificate", "--output", "c.pdf"], arguments].concat());
    (run.status, run.out.trim().trim_start_matches("c.pdf: ").to_owned() + run.err.trim())
}

fn trend(desk: &Desk) -> Value {
    desk.run(&["trend", "log.csv", "--format", "json"]).json().remove(0)
}

#[test]
fn a_reject_is_scrapped_and_its_reprint_closes_the_lot() {
    let desk = Desk::new();
    desk.write("lot/reject.png", serialised(1, false));
    desk.write("lot/reprint.png", serialised(2, true));
    assert_eq!(grade(&desk, &["lot/reject.png"]).status, 1);
    assert!(grade(&desk, &["lot/reprint.png"]).out.contains("Failed      Unique serial number"));
    assert_eq!(certify(&desk, &["log.csv"]), (1, "2 labels, not all pass".into()));

    let before = desk.read("log.csv");
    assert_eq!(desk.run(&["scrap", "log.csv", "reject.png", "other.png", "--reason", "Pale"]).status, 2);
    assert_eq!(desk.read("log.csv"), before, "all or none");
    assert_eq!(desk.run(&["scrap", "log.csv", "reject.png", "--reason", "=Pale", "--operator", "QA"]).status, 0);
    let after = desk.read("log.csv");
    let row = crate::program::csv_rows(&after).pop().unwrap();
    assert!(after.starts_with(&before));
    assert_eq!([&row["verdict"], &row["cause"], &row["operator"]], ["scrapped", "'=Pale", "QA"]);

    assert_eq!(grade(&desk, &["lot/reprint.png"]).status, 0);
    assert_eq!(certify(&desk, &["log.csv"]), (0, "2 labels, 1 scrapped, 1 released, all pass".into()));
    let figures = &trend(&desk)["yield"];
    assert_eq!([&figures["passed"], &figures["failed"], &figures["scrapped"]], [1, 1, 1]);
}

#[test]
fn a_label_in_a_log_of_the_first_release_can_be_scrapped() {
    let desk = Desk::new();
    desk.write("old.csv", include_bytes!("../stored/log-1.csv"));
    desk.write("new.png", serialised(1, true));
    grade(&desk, &["new.png"]);
    let labels = |text: String| text.split(' ').next().unwrap().parse::<usize>().unwrap();
    let count = labels(certify(&desk, &["old.csv"]).1);
    assert_eq!(desk.run(&["scrap", "old.csv", "label.png", "--reason", "Torn", "--operator", "QA"]).status, 0);
    assert!(String::from_utf8(desk.read("old.csv")).unwrap().contains("Torn (by QA)"));
    let both = certify(&desk, &["old.csv", "log.csv"]).1;
    assert!(both.starts_with(&format!("{} labels, 1 scrapped, {count} released", count + 1)), "{both}");
}

#[test]
fn a_stored_log_with_a_scrap_and_a_stored_layout_with_a_specification_open() {
    let desk = Desk::with_labels();
    desk.write("log.csv", include_bytes!("../stored/log-2.csv"));
    assert_eq!(
        certify(&desk, &["log.csv", "--lot", "AB123"]),
        (0, "2 labels, 1 scrapped, 1 released, all pass".into())
    );
    let layout = include_str!("../stored/layout-2.toml");
    for (text, status) in [(layout.to_owned(), 0), (layout.replace("[4, 8]", "[6, 8]"), 1)] {
        desk.write("layout.toml", text);
        assert_eq!(desk.run(&["grade", "good.png", "--layout", "layout.toml"]).status, status);
    }
}

#[test]
fn the_tally_the_trend_and_the_certificate_agree() {
    let (good, bad) =
        (Label::named("ean-8").pixels_per_module(5.0), Label::named("ean-8").pixels_per_module(5.0).ink(0.7));
    for seed in 0..4 {
        let (desk, mut random) = (Desk::new(), Rng::with_seed(seed));
        let (labels, mut passed) = (random.usize(3..9), 0);
        for number in 0..labels {
            let symbols: Vec<bool> = (0..random.usize(0..3)).map(|_| random.u8(..4) > 0).collect();
            let place = |sheet: Sheet, (index, &is_good): (usize, &bool)| {
                sheet.place(if is_good { &good } else { &bad }.clone(), 280.0 + 560.0 * index as f64, 220.0, 0.0)
            };
            let mut file = symbols.iter().enumerate().fold(Sheet::new(1120, 440), place).render().png();
            let is_cut_off = random.u8(..6) == 0;
            file.truncate(if is_cut_off { 90 } else { file.len() });
            passed += usize::from(!is_cut_off && !symbols.is_empty() && !symbols.contains(&false));
            desk.write(format!("lot/{number}.png"), file);
        }
        let tally = grade(&desk, &["lot"]).out.lines().last().unwrap().to_owned();
        assert!(tally.contains(&format!(" on {labels} labels")), "{tally}");
        assert_eq!(tally.contains(&format!(": {passed} label")) && tally.contains("passed"), passed > 0, "{tally}");

        // A second grading changes no figure.
        grade(&desk, &["lot"]);
        let trend = trend(&desk);
        assert_eq!([&trend["labels"], &trend["yield"]["passed"]], [labels, passed], "seed {seed}");
        let (status, words) = certify(&desk, &["log.csv"]);
        assert!(words.starts_with(&format!("{labels} labels")) && (status == 0) == (passed == labels), "{words}");
    }
}

#[test]
fn a_log_that_was_edited_gives_no_all_pass() {
    let desk = Desk::with_labels();
    desk.run(&["grade", "good.png", "bad.png", "--csv", "log.csv"]);
    let log = String::from_utf8(desk.read("log.csv")).unwrap();
    let [header, good, bad] = log.lines().collect::<Vec<_>>()[..] else { panic!() };
    for (edited, status, words) in [
        (log.replace("fail", "pass").replace(",4.0,4.0,4.0,", ",0.0,4.0,4.0,"), 2, "it says pass, but"),
        (log.replacen(",fail,", ",,", 1), 1, "lost rows or columns"),
        (format!("{}\n{good}\n", header.replace("page_verdict", "other")), 1, "lost rows or columns"),
        (format!("{}\n{}\n{bad}\n", header.replace(',', ";"), good.replace(',', ";")), 1, "2 labels"),
    ] {
        desk.write("edited.csv", edited);
        let outcome = certify(&desk, &["edited.csv"]);
        assert!(outcome.0 == status && outcome.1.contains(words), "{outcome:?}");
    }
}

#[test]
fn a_repeat_is_found_in_a_log_of_any_dialect() {
    let desk = Desk::new();
    desk.write("a.png", serialised(1, true));
    desk.write("b.png", serialised(2, true));
    grade(&desk, &["a.png"]);
    let plain = String::from_utf8(desk.read("log.csv")).unwrap();
    for separator in [", ", ";", "\t"] {
        desk.write("log.csv", plain.replace(',', separator));
        assert!(grade(&desk, &["b.png"]).out.contains("Failed      Unique serial number"), "{separator:?}");
        assert_eq!(trend(&desk)["yield"]["failed"], 1, "{separator:?}");
    }
}

#[test]
fn a_layout_holds_a_label_to_its_specification() {
    let desk = Desk::new();
    // It holds (01), (17)271231, (10)AB12 and (21)SN345678.
    desk.write("a.png", serialised(1, true));
    desk.run(&["learn", "a.png", "--output", "plain.toml"]);
    let plain = String::from_utf8(desk.read("plain.toml")).unwrap();
    let status_with = |layout: &str, lines: &str| {
        let text = format!("{layout}\n[specification]\n{lines}\n");
        if let Ok(parsed) = symgrade::Layout::from_toml("", &text) {
            assert_eq!(symgrade::Layout::from_toml("", &parsed.to_toml()).unwrap(), parsed);
        }
        desk.write("layout.toml", text);
        desk.run(&["grade", "a.png", "--layout", "layout.toml"]).status
    };
    for (lines, status) in [
        ("field.10 = { length = 4, pattern = '[A-Z]{2}[0-9]+' }\nno-further-fields = true", 0),
        ("field.10.length = [5, 8]", 1),
        ("field.10.pattern = 'AB1'", 1),
        ("serial-numbers = ['SN345600', 'SN345678']", 0),
        ("serial-numbers = ['SN345600', 'SN345677']", 1),
        ("field.11.length = 6", 2),
        ("field.10.pattern = '('", 2),
    ] {
        assert_eq!(status_with(&plain, lines), status, "{lines}");
    }
    assert_eq!(status_with(&plain.replace("(17)271231", ""), "no-further-fields = true"), 1);

    desk.write("commas.toml", plain.replace("at = [[", "at = [[25,7, "));
    assert!(desk.run(&["grade", "a.png", "--layout", "commas.toml"]).err.contains("4 numbers where two belong"));
}

#[test]
fn a_name_that_cannot_be_printed_is_refused() {
    let desk = Desk::new();
    desk.write("a.png", sample("good-itf-14.png"));
    grade(&desk, &["a.png"]);
    assert_eq!(certify(&desk, &["log.csv", "--company", "Этикетка שלום"]).0, 0);
    let (status, words) = certify(&desk, &["log.csv", "--company", "ラベル"]);
    assert!(status == 2 && words.contains("cannot print"), "{words}");
}
