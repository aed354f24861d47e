//! `symgrade audit` on grade logs, and `symgrade qualify`.

use fastrand::Rng;
use sha2::{Digest, Sha256};

use crate::program::{Desk, PROGRAM, Run};

const ROWS: usize = 30;

fn lines_of_log(desk: &Desk) -> Vec<String> {
    String::from_utf8(desk.read("log.csv")).unwrap().lines().map(String::from).collect()
}

/// The log's lines, and its last hash. Missing files give rows faster than any picture could.
fn logged(desk: &Desk) -> (Vec<String>, String) {
    let mut command = desk.command(&["grade", "--csv", "log.csv", "good.png", "bad.png"]);
    Run::of(command.args((0..ROWS - 3).map(|number| format!("{number},é.png"))));
    desk.run(&["scrap", "log.csv", "bad.png", "--reason", "Wrong date"]);
    (lines_of_log(desk), last_hash(&desk.run(&["audit", "log.csv"])))
}

#[track_caller]
pub fn last_hash(audit: &Run) -> String {
    assert!(audit.status == 0 && audit.out.starts_with("INTACT"), "{audit:?}");
    audit.out.split_once("Last hash: ").unwrap().1.trim().to_owned()
}

fn audit_of(desk: &Desk, lines: &[String], options: &[&str]) -> Run {
    desk.write("edited.csv", lines.join("\n") + "\n");
    desk.run(&[&["audit", "edited.csv"], options].concat())
}

fn hexadecimal(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn each_of_a_thousand_single_edits_is_found_at_its_line() {
    let (desk, mut random) = (Desk::with_labels(), Rng::with_seed(25));
    let (lines, _) = logged(&desk);
    for _ in 0..1000 {
        let (mut edited, row) = (lines.clone(), random.usize(1..=ROWS));
        // Lines count from 1. Of two equal lines, either may be called the one that was put in.
        let mut found_at = vec![row + 1];
        match random.usize(0..5) {
            // Without its last row, a log is one that was cut short.
            0 if row < ROWS => drop(edited.remove(row)),
            1 => {
                edited.insert(row, lines[random.usize(1..=ROWS)].clone());
                found_at.push(row + 2);
            }
            2 if row < ROWS => edited.swap(row, row + 1),
            _ => {
                let mut characters: Vec<char> = lines[row].chars().collect();
                let place = random.usize(..characters.len());
                let other = random.choice("04a,\" x".chars().filter(|&it| it != characters[place]).collect::<Vec<_>>());
                characters.splice(place..=place, other.filter(|_| random.bool()));
                edited[row] = characters.into_iter().collect();
            }
        }
        let run = audit_of(&desk, &edited, &[]);
        let names_it =
            found_at.iter().any(|line| [' ', '.'].iter().any(|end| run.out.contains(&format!("line {line}{end}"))));
        assert!(run.status == 1 && names_it, "row {row}: {run:?}\n{}", edited.join("\n"));
    }
}

#[test]
fn it_says_what_was_done() {
    let desk = Desk::with_labels();
    let (lines, _) = logged(&desk);
    let finding = |edit: fn(&mut Vec<String>)| {
        let mut edited = lines.clone();
        edit(&mut edited);
        audit_of(&desk, &edited, &[]).out
    };
    assert!(finding(|lines| lines[2] = lines[2].replace("fail", "pass")).contains("line 3 was changed."));
    assert!(finding(|lines| drop(lines.remove(2))).contains("a row was removed before line 3"));
    assert!(finding(|lines| lines.insert(3, lines[1].clone())).contains("line 4 was put in"));
    assert!(finding(|lines| lines.insert(1, "1,2027-01-01,a.png,1,1,pass".into())).contains("line 2 was put in"));
    assert!(finding(|lines| lines[0] = lines[0].replace(",chain", ",other")).contains("the header was changed"));
}

#[test]
fn a_log_that_was_saved_with_every_cell_in_quotes_is_altered() {
    let desk = Desk::with_labels();
    let (lines, _) = logged(&desk);
    let log = lines.join("\n");
    let mut quoted = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(Vec::new());
    for row in csv::ReaderBuilder::new().has_headers(false).from_reader(log.as_bytes()).records() {
        quoted.write_record(&row.unwrap()).unwrap();
    }
    desk.write("quoted.csv", quoted.into_inner().unwrap());
    let run = desk.run(&["audit", "quoted.csv"]);
    assert!(run.status == 1 && run.out.starts_with("ALTERED"), "{run:?}");
}

#[test]
fn the_certificate_s_hash_tells_a_log_that_was_cut_short_or_written_anew() {
    let desk = Desk::with_labels();
    let (lines, hash) = logged(&desk);
    assert_eq!(audit_of(&desk, &lines[..ROWS], &[]).status, 0);
    assert_eq!(audit_of(&desk, &lines[..ROWS], &["--hash", &hash]).status, 1);
    desk.run(&["grade", "good.png", "--csv", "other.csv"]);
    assert_eq!(desk.run(&["audit", "other.csv", "--hash", &hash]).status, 1);

    desk.run(&["grade", "good.png", "--csv", "log.csv"]);
    let grown = desk.run(&["audit", "log.csv", "--hash", &hash[..30]]);
    assert!(grown.status == 0 && grown.out.contains("with 1 link after it"), "{grown:?}");
}

/// The header, and the rows of a good, a bad and a good label.
fn three_labels(desk: &Desk) -> Vec<String> {
    desk.write("last.png", desk.read("good.png"));
    desk.run(&["grade", "good.png", "bad.png", "last.png", "--csv", "log.csv"]);
    lines_of_log(desk)
}

fn certificate_of(desk: &Desk, log: &str) -> Run {
    desk.run(&["certificate", log, "--output", "lot.pdf"])
}

#[test]
fn a_log_that_has_lost_a_row_gives_no_all_pass_even_from_a_spreadsheet() {
    let desk = Desk::with_labels();
    let lines = three_labels(&desk);
    for order in [[0, 1, 3], [0, 3, 1]] {
        desk.write("edited.csv", order.map(|line| lines[line].replace(",4.0,", ",4,") + "\n").concat());
        let run = certificate_of(&desk, "edited.csv");
        assert!(run.status == 1 && run.err.contains("it lacks 1 row of its chain"), "{run:?}");
    }
}

#[test]
fn a_typed_last_row_that_looks_cut_off_never_releases_a_label() {
    let desk = Desk::with_labels();
    let lines = three_labels(&desk);
    desk.run(&["scrap", "log.csv", "bad.png", "--reason", "Wrong date"]);
    let log = String::from_utf8(desk.read("log.csv")).unwrap();
    assert_eq!(certificate_of(&desk, "log.csv").status, 0);
    let without_link = |line: &str| line[..=line.rfind(',').unwrap()].to_owned();
    let cut_scrap = without_link(&log);
    let typed_pass = format!("{}\n{}\n{}", lines[0], lines[1], without_link(&lines[3]));
    for edited in [cut_scrap, typed_pass] {
        desk.write("edited.csv", edited);
        assert_eq!(certificate_of(&desk, "edited.csv").status, 1);
        desk.run(&["grade", "good.png", "--csv", "edited.csv"]);
        assert_eq!(certificate_of(&desk, "edited.csv").status, 1);
        assert_eq!(desk.run(&["audit", "edited.csv"]).status, 0);
    }
}

/// Auditors keep certificates for years, so every later release must work the hashes out in this way.
#[test]
fn the_links_are_those_that_the_manual_describes() {
    let desk = Desk::with_labels();
    let (lines, _) = logged(&desk);
    let mut link = format!("0-{}", hexadecimal(lines[0].trim_start_matches('\u{feff}').as_bytes()));
    for (number, line) in lines.iter().enumerate().skip(1) {
        let (row, own) = line.split_at(line.rfind(',').unwrap() + 1);
        link = format!("{number}-{}", hexadecimal(format!("{link}\n{row}").as_bytes()));
        assert_eq!(own, link);
    }
}

#[test]
fn an_old_log_is_unchained_up_to_its_first_new_row() {
    let (desk, stored) = (Desk::with_labels(), include_bytes!("../stored/log-1.csv"));
    desk.write("log.csv", stored);
    let before = desk.run(&["audit", "log.csv"]);
    assert!(before.status == 0 && before.out.starts_with("UNCHAINED"), "{before:?}");
    desk.run(&["grade", "bad.png", "--csv", "log.csv"]);
    desk.run(&["scrap", "log.csv", "bad.png", "--reason", "Wrong date"]);
    let after = desk.run(&["audit", "log.csv"]);
    assert!(
        after.status == 0 && after.out.contains("2 links") && after.out.contains("before the chain: 1 row"),
        "{after:?}"
    );
    desk.write("log.csv", String::from_utf8(desk.read("log.csv")).unwrap().replacen("fail", "pass", 1));
    assert_eq!(desk.run(&["audit", "log.csv"]).status, 1);
}

#[test]
fn the_program_qualifies_itself_and_names_its_checksum() {
    let desk = Desk::new();
    desk.write("symgrade.toml", "min-grade = 4\nlinear-only = true");
    let run = desk.run(&["qualify", "--output", "protocol.txt"]);
    assert!(run.status == 0 && run.out.starts_with("PASS"), "{run:?}");
    let protocol = String::from_utf8(desk.read("protocol.txt")).unwrap();
    assert!(protocol.contains(&hexadecimal(&std::fs::read(PROGRAM).unwrap())));
    // Table 1 permits CC-A and CC-B on twelve linear symbols, and CC-C on one.
    assert_eq!(protocol.matches("24723 Table 1").count(), 25);
}
