//! The options, the layout and the outputs.

use symgrade::Layout;

use super::*;
use crate::program::{Desk, csv_rows, sample};

#[test]
fn a_job_adds_titles_and_holds_dates_to_one_form() {
    let desk = Desk::new();
    desk.write("carton.png", carton_with(&[UNDER_TITLES[0], "Cad. 12/2027", "Lote: AB12", UNDER_TITLES[3]]).png());
    let verdict = |options: &str| {
        desk.write("symgrade.toml", format!("text = true\n{options}"));
        desk.run(&["grade", "carton.png", "--format", "json"]).json()[0]["verdict"].clone()
    };
    let titles = "titles = ['(10)Lote', '(17)Cad']";
    assert_eq!(verdict(""), "inconclusive");
    assert_eq!(verdict(titles), "pass");
    assert_eq!(verdict(&format!("{titles}\ndate-form = 'MM/YYYY'")), "pass");
    assert_eq!(verdict(&format!("{titles}\ndate-form = 'YYYY-MM'")), "fail");
    assert_eq!(desk.run(&["grade", "carton.png", "--text=false"]).status, 0);
    assert!(desk.run(&["grade", "carton.png", "--date-form", "JJJJ"]).err.contains("DD.MM.YYYY"));
}

#[test]
fn a_layout_asks_for_the_fields_that_its_samples_showed() {
    let sample = checked(&carton_with(&UNDER_TITLES[1..3]));
    let learned = Layout::learn(std::slice::from_ref(&sample)).unwrap();
    for file in [&learned.to_toml(), include_str!("../../stored/layout-3.toml")] {
        let layout = Layout::from_toml("carton.toml", file).unwrap();
        let against =
            |lines: &[&str]| report_with(&carton_with(lines), |settings| settings.layout = Some(layout.clone()));
        assert!(against(&UNDER_TITLES[1..3]).passes());
        assert_eq!(faults(&against(&UNDER_TITLES[1..2])), ["10 missing"]);
        assert_eq!(faults(&against(&["EXP 2027-12", "LOT AB12", "SN SN345679"])), ["21 differs"]);
        assert!(Layout::from_toml("a", &file.replace("\"17\"", "\"15\"")).unwrap_err().to_string().contains("'15'"));
    }
    let refusal =
        |other: &[&str]| Layout::learn(&[sample.clone(), checked(&carton_with(other))]).unwrap_err().to_string();
    assert!(refusal(&UNDER_TITLES[1..2]).contains("has the text of [17], and not of [17, 10]"));
    assert!(refusal(&["EXP 2027-12", "LOT AB18"]).contains("the text says 'AB18'"));
}

#[test]
fn the_sample_with_a_wrong_expiry_fails_in_every_output() {
    let desk = Desk::new();
    desk.write("good.png", sample("good-vial.png"));
    desk.write("wrong.png", sample("wrong-expiry-vial.png"));
    assert_eq!(desk.run(&["grade", "wrong.png"]).status, 0);
    let outputs = ["--csv", "log.csv", "--plots", "plots", "--html", "report.html"];
    let run = desk.run(&[&["grade", "good.png", "wrong.png", "--text"], &outputs[..]].concat());
    assert_eq!(run.status, 1);
    assert!(run.out.contains("'281130'"), "{}", run.out);
    let rows = csv_rows(&desk.read("log.csv"));
    let cells: Vec<_> = rows.iter().map(|row| (row["check_text"].as_str(), row["cause"].as_str())).collect();
    assert_eq!(cells, [("pass", ""), ("fail", "template")]);
    assert!(desk.path("plots/wrong.text.png").exists() && desk.path("plots/wrong.overview.png").exists());
    assert!(String::from_utf8(desk.read("report.html")).unwrap().contains("(17) DIFFERS"));
}
