//! The grade log loses nothing.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::audit::last_hash;
use crate::program::{Desk, csv_rows};

#[test]
fn runs_append_under_one_header_in_a_form_for_spreadsheets() {
    let desk = Desk::with_labels();
    desk.write("=é.png", desk.read("good.png"));
    for file in ["=é.png", "bad.png", "missing.png"] {
        desk.run(&["grade", file, "--csv", "logs/today.csv"]);
    }
    let log = desk.read("logs/today.csv");
    assert!(log.starts_with("\u{feff}schema,".as_bytes()));
    let rows = csv_rows(&log);
    let results: Vec<_> = rows.iter().map(|row| (row["file"].as_str(), row["verdict"].as_str())).collect();
    assert_eq!(results, [("'=é.png", "pass"), ("bad.png", "fail"), ("missing.png", "error")]);
    assert!(rows[0]["product"].starts_with("(01)0") && rows[0]["product"].len() == 18, "{:?}", rows[0]);
}

#[test]
fn runs_at_the_same_time_lose_no_row() {
    let desk = Desk::new();
    // Missing files give rows faster than any picture could.
    let names = |run: usize| (0..400).map(move |file| format!("{run}-{file}.png"));
    let start = |run| {
        let mut command = desk.command(&["grade", "--csv", "log.csv"]);
        command.args(names(run)).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    for mut child in [0, 1, 2, 3].map(start) {
        child.wait().unwrap();
    }
    let rows = csv_rows(&desk.read("log.csv"));
    assert_eq!(rows.len(), 1600);
    assert!(last_hash(&desk.run(&["audit", "log.csv"])).starts_with("1600-"));
    for run in 0..4 {
        assert!(
            rows.iter()
                .map(|row| row["file"].clone())
                .filter(|file| file.starts_with(&format!("{run}-")))
                .eq(names(run))
        );
    }
}

#[test]
fn whatever_was_printed_before_a_kill_is_on_record() {
    let desk = Desk::with_labels();
    let mut command = desk.command(&["grade", "--format", "json", "--csv", "log.csv"]);
    let mut child = command.args(["good.png"; 1000]).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let seen = lines.by_ref().take(5).count();
    child.kill().unwrap();
    child.wait().unwrap();
    desk.run(&["grade", "bad.png", "--csv", "log.csv"]);
    let rows = csv_rows(&desk.read("log.csv"));
    assert!(rows.len() > seen + lines.count());
    assert_eq!(rows[rows.len() - 1]["file"], "bad.png");
    assert!(last_hash(&desk.run(&["audit", "log.csv"])).starts_with(&format!("{}-", rows.len())));
}

/// A limit on the file's size stands in for the disk: a write stops part of the way, and the next one fails.
#[cfg(unix)]
#[test]
fn a_full_disk_stops_the_batch_and_leaves_whole_rows() {
    use crate::program::{PROGRAM, Run};
    let desk = Desk::with_labels();
    let mut command = std::process::Command::new("sh");
    command.args(["-c", "trap '' XFSZ; ulimit -f 6; exec \"$@\"", "sh", PROGRAM, "grade", "--csv", "log.csv"]);
    let run = Run::of(command.args(["--format", "json"]).args(["good.png"; 40]).current_dir(desk.path("")));
    assert!(run.status == 2 && run.err.contains("log.csv: "), "{}", run.err);
    let log = desk.read("log.csv");
    assert!(log.ends_with(b"\n") && !run.out.is_empty());
    assert_eq!(csv_rows(&log).len(), run.json().len());
}

#[test]
fn another_file_is_refused_before_anything_is_graded() {
    let desk = Desk::with_labels();
    let before = desk.read("bad.png");
    let run = desk.run(&["grade", "--csv", "bad.png", "good.png"]);
    assert!(run.status == 2 && run.out.is_empty() && run.err.contains("not those of a grade log"), "{run:?}");
    assert_eq!(desk.read("bad.png"), before);
}

/// Users keep such logs, so every later release must append to this one and read it.
#[test]
fn a_log_of_version_1_grows_and_gives_a_trend() {
    let (desk, stored) = (Desk::with_labels(), include_bytes!("../stored/log-1.csv"));
    desk.write("log.csv", stored);
    desk.run(&["grade", "bad.png", "--csv", "log.csv"]);
    assert!(desk.read("log.csv").starts_with(stored));
    let trend = desk.run(&["trend", "log.csv", "--format", "json"]).json().remove(0);
    assert_eq!([&trend["yield"]["passed"], &trend["yield"]["failed"]], [1, 1]);
}
