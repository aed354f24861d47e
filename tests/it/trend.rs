//! `symgrade trend`

use serde_json::{Value, json};

use crate::program::{Desk, SAMPLES, csv_rows};

/// 200 labels, one an hour from 1 March. The second hundred are another product, whose contrast falls by 0.002 a
/// label from 0.70 to 0.50. The last label has no symbol.
fn desk_with_log() -> Desk {
    let row = |index: usize| {
        let (product, lot) =
            if index < 100 { ("09501101530003", "A") } else { ("00012345678905", ["B", "007"][index % 2]) };
        let contrast = 0.70 - 0.002 * index.saturating_sub(99) as f64 + [0.004, 0.0, -0.004][index % 3];
        let (day, hour, grade) = (1 + index / 24, index % 24, (4.0 - (0.70 - contrast) / 0.15).min(4.0));
        format!(
            "2026-03-{day:02}T{hour:02}:00:00+00:00,pass,{grade:.1},(01){product},(10){lot},{contrast:.4},{index}.png,1,,,\n"
        )
    };
    let rows: String = (0..200).map(row).collect();
    let desk = Desk::new();
    let header = "time,verdict,grade,product,lot,symbol_contrast,file,symbol,data,min_grade,error";
    desk.write("log.csv", format!("{header}\n{rows}2026-03-10,no-symbol,,,,,blank.png,,,,\n"));
    desk
}

fn trend(desk: &Desk, options: &[&str]) -> Value {
    desk.run(&[&["trend", "log.csv", "--format", "json"], options].concat()).json().remove(0)
}

#[test]
fn it_reads_what_grade_logs_and_draws_it() {
    let desk = Desk::new();
    desk.run(&["grade", SAMPLES, "--csv", "log.csv"]);
    let (rows, trend) = (csv_rows(&desk.read("log.csv")), trend(&desk, &["--plots", "charts"]));
    let labels: Vec<_> = rows.iter().filter(|row| ["", "1"].contains(&&*row["symbol"])).collect();
    assert_eq!(trend["labels"], labels.len());
    assert_eq!(trend["yield"]["passed"], labels.iter().filter(|row| row["page_verdict"] == "pass").count());
    for name in ["overview", "grade", "symbol_contrast", "bar_gain", "decodability", "defects", "dx", "dy", "angle_deg"]
    {
        assert!(desk.read(&format!("charts/trend-{name}.png")).starts_with(b"\x89PNG"), "{name}");
    }
}

#[test]
fn a_drift_is_reported_with_the_labels_that_remain() {
    let desk = desk_with_log();
    let trend = trend(&desk, &[]);
    let warning = trend["warnings"].as_array().unwrap().iter().find(|it| it["metric"] == "symbol_contrast").unwrap();
    // Grade 1.5 is a contrast of 0.30, which is 100 labels away.
    assert!((95..=105).contains(&warning["labels_left"].as_u64().unwrap()), "{warning}");
    assert!(desk.run(&["trend", "log.csv"]).out.starts_with("WARNING  201 labels, 2026-03-01 00:00 to 2026-03-10"));
    assert!(desk.run(&["trend", "log.csv", "--lot", "A"]).out.starts_with("STEADY  100 labels"));
}

#[test]
fn it_narrows_by_product_lot_and_time() {
    let desk = desk_with_log();
    // The last label has no symbol, and counts for the product and the lot before it.
    for (options, labels) in [
        (&["--product", "012345678905"][..], 101),
        (&["--product", "(01)00012345678905", "--lot", "007"], 51),
        (&["--since", "2026-03-02", "--until", "2026-03-03"], 48),
        (&["--until", "2026-03-01 05:00"], 6),
    ] {
        assert_eq!(trend(&desk, options)["labels"], json!(labels), "{options:?}");
    }

    let run = desk.run(&["trend", "log.csv", "--lot", "7"]);
    assert!(run.status == 2 && run.err.contains("none of its labels matches"), "{run:?}");
}

#[test]
fn a_log_that_a_spreadsheet_sorted_and_saved_gives_the_same() {
    let desk = desk_with_log();
    let before = trend(&desk, &[]);
    let text = String::from_utf8(desk.read("log.csv")).unwrap().replace(',', ";").replace('.', ",");
    let mut lines: Vec<_> = text.lines().collect();
    lines[1..].sort_by_key(|line| line.split(';').nth(2));
    desk.write("log.csv", lines.join("\r\n;;;;;\r\n"));
    assert_eq!(trend(&desk, &[]), before);
}

#[test]
fn a_certificate_is_made_from_a_log_and_its_status_tells_whether_all_pass() {
    let desk = desk_with_log();
    let certify = |options: &[&str]| desk.run(&[&["certificate", "log.csv", "--output", "c.pdf"], options].concat());
    let good = certify(&["--lot", "A", "--company", "Label Works"]);
    assert_eq!((good.status, good.out.as_str()), (0, "c.pdf: 100 labels, all pass\n"));
    assert_eq!(symgrade::open(desk.path("c.pdf")).unwrap().size_hint().0, 1);
    // The last label has no symbol, and follows one of this lot.
    let spoilt = certify(&["--lot", "007"]);
    assert_eq!((spoilt.status, spoilt.out.as_str()), (1, "c.pdf: 51 labels, not all pass\n"));

    desk.write("station.toml", include_str!("../stored/calibration-1.toml"));
    assert!(certify(&["--calibration", "station.toml"]).err.contains("none of these labels was graded with"));
    assert!(certify(&["--lot", "Z"]).err.contains("none of its labels matches"));
    assert_eq!(desk.run(&["certificate", "log.csv", "--output", "log.csv"]).status, 2);
}
