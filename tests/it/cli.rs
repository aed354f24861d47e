//! `symgrade grade`, its options and its exit statuses.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::program::{Desk, Run, SAMPLES, csv_rows, sample};

const BLANK_PAGE: &[u8] = b"P2 2 2 255 200 200 200 200\n";

#[test]
fn the_exit_status_is_that_of_the_worst_file() {
    let desk = Desk::with_labels();
    desk.write("blank.pgm", BLANK_PAGE);
    for (other, status) in [("good.png", 0), ("bad.png", 1), ("blank.pgm", 1), ("missing.png", 2)] {
        assert_eq!(desk.run(&["grade", other, "good.png"]).status, status, "{other}");
    }
}

#[test]
fn samples_pass_or_fail_as_their_names_say() {
    let pages = Desk::new().run(&["grade", SAMPLES, "--format", "json"]).json();
    let named = |word: &'static str| {
        pages.iter().filter(move |page| page["file"].as_str().unwrap()[SAMPLES.len() + 1..].starts_with(word))
    };
    for (word, verdict) in [("good-", "pass"), ("bad-", "fail"), ("2d-", "fail"), ("quiet-zone", "fail")] {
        assert!(named(word).count() > 0, "{word}");
        named(word).for_each(|page| assert_eq!(page["verdict"], verdict, "{}", page["file"]));
    }
}

#[test]
fn the_sample_carton_is_one_good_label() {
    let carton = format!("{SAMPLES}/good-carton.png");
    let run =
        Desk::new().run(&["grade", &carton, "--one-label", "--count", "3", "--unique", "--expect", "(00)(10)AB12"]);
    assert_eq!(run.status, 0, "{}", run.out);
}

#[test]
fn the_text_says_what_is_wrong_and_sums_up() {
    let run = Desk::with_labels().run(&["grade", "good.png", "bad.png"]);
    assert!(run.out.starts_with("PASS  ") && run.out.contains("\nFAIL  "), "{}", run.out);
    for part in ["(01) GTIN", "uncalibrated", "Failed      GS1 data: ", "^^"] {
        assert!(run.out.contains(part), "{part} is not in\n{}", run.out);
    }
    assert!(run.out.ends_with("\n2 symbols on 2 labels: 1 label passed, 1 failed\n"));
    assert_eq!(run.err, "");
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let desk = Desk::with_labels();
    let is_coloured = |variables: &[&str]| {
        let mut command = desk.command(&["grade", "good.png"]);
        Run::of(command.envs(variables.iter().map(|name| (name, "1")))).out.contains('\x1b')
    };
    assert_eq!([&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_coloured), [false, true, false]);
}

#[test]
fn a_bad_file_gets_its_own_line_and_row_and_the_batch_goes_on() {
    let desk = Desk::with_labels();
    desk.write("cut.png", &desk.read("good.png")[..300]);
    desk.write("nothing/notes.txt", "no picture");
    let paths = ["cut.png", "nothing", "good.png"];
    let run = desk.run(&[&["grade", "--format", "json"], &paths[..]].concat());
    let pages = run.json();
    assert_eq!(pages.iter().map(|page| page["file"].as_str().unwrap()).collect::<Vec<_>>(), paths);
    assert_eq!(pages.iter().map(|page| page["error"].is_string()).collect::<Vec<_>>(), [true, true, false]);
    assert!(run.status == 2 && run.err.contains("cut.png: ") && run.err.contains("holds no pictures"), "{run:?}");
    let run = desk.run(&[&["grade", "--format", "csv"], &paths[..]].concat());
    assert!(run.out.starts_with("schema,time,file,"));
    let verdicts: Vec<_> = csv_rows(run.out.as_bytes()).iter().map(|row| row["verdict"].clone()).collect();
    assert_eq!(verdicts, ["error", "error", "pass"]);
}

#[test]
fn a_dash_is_standard_input() {
    let desk = Desk::with_labels();
    let run =
        Run::of(desk.command(&["grade", "-", "--format", "json"]).stdin(File::open(desk.path("good.png")).unwrap()));
    let from_file = desk.run(&["grade", "good.png", "--format", "json"]);
    assert_eq!((run.status, &run.json()[0]["symbols"]), (0, &from_file.json()[0]["symbols"]));
}

#[test]
fn the_library_writes_the_json_of_the_command() {
    let desk = Desk::with_labels();
    let picture = symgrade::decode("bad.png", desk.read("bad.png")).unwrap().next().unwrap().unwrap();
    let report = symgrade::verify(&picture, &symgrade::Settings::default()).unwrap();
    let mut line = Vec::new();
    symgrade::report::write_json(&mut line, &report).unwrap();
    assert_eq!(String::from_utf8(line).unwrap(), desk.run(&["grade", "bad.png", "--format", "json", "--sha256"]).out);
    assert!(!report.passes());
}

#[test]
fn the_output_does_not_depend_on_the_jobs() {
    let desk = Desk::new();
    for format in ["text", "json"] {
        let run = |jobs| desk.run(&["grade", SAMPLES, "missing.png", SAMPLES, "--format", format, "--jobs", jobs]);
        let alone = run("1");
        assert!(alone.out.lines().count() > 20);
        assert_eq!(alone, run("3"));
    }
}

#[test]
fn a_closed_pipe_ends_the_batch_quietly_with_its_rows_logged() {
    const FILES: usize = 2000;
    let desk = Desk::with_labels();
    let mut command = desk.command(&["grade", "--format", "json", "--csv", "log.csv", "--jobs", "2"]);
    let mut child = command.args(["good.png"; FILES]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let seen = BufReader::new(child.stdout.take().unwrap()).lines().take(3).count();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(1), &b""[..]), "labels are left ungraded");
    assert!((seen..FILES).contains(&csv_rows(&desk.read("log.csv")).len()));
}

#[cfg(target_os = "linux")]
#[test]
fn any_file_name_is_graded_and_stays_text() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    let (desk, name) = (Desk::new(), OsStr::from_bytes(b"\xe9 \x1b[2J\n.png"));
    desk.write(name, sample("good-itf-14.png"));
    let run = Run::of(desk.command(&["grade"]).arg(name).env("CLICOLOR_FORCE", "1"));
    assert!(run.status == 0 && run.out.contains("\u{fffd} \\u{1b}[2J\\n.png"), "{run:?}");
}

#[test]
fn a_wrong_option_is_explained_before_anything_is_graded() {
    let desk = Desk::with_labels();
    for (option, advice) in [
        ("--aperture=6", "with its unit"),
        ("--x-dim=13mm", "no bar code has this X"),
        ("--application=retail", "gs1-2"),
        ("--min-grade=E", "A, B, C, D or F"),
        ("--dpi=nan", "not a resolution"),
        ("--bit-depth=17", "9 to 16"),
        ("--jobs=0", "--jobs"),
        ("--config=job.toml", "job.toml: no such file"),
        ("--calibration=station.toml", "station.toml: no such file"),
    ] {
        let run = desk.run(&["grade", "good.png", "--format=json", option]);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(advice), "{option}: {run:?}");
    }
}

#[test]
fn a_job_s_file_sets_options_and_flags_win() {
    let desk = Desk::with_labels();
    let windows_text = "\u{feff}min-grade = 'B'\r\nexpect = '(99)'\r\n";
    desk.write("symgrade.toml", windows_text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    desk.write("other.toml", "min-grade = 0.5");
    let outcome = |flags: &[&str]| {
        let run = desk.run(&[&["grade", "good.png", "--format", "json"], flags].concat());
        (run.status, run.json()[0]["min_grade"].as_f64().unwrap())
    };
    assert_eq!(outcome(&[]), (1, 2.5));
    assert_eq!(outcome(&["--min-grade", "3"]), (1, 3.0));
    assert_eq!(outcome(&["--config", "other.toml"]), (0, 0.5));
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    let desk = Desk::new();
    for command in ["grade", "trend", "completions"] {
        assert!(desk.run(&[command, "--help"]).out.contains(&format!("Examples:\n  symgrade {command} ")));
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(desk.run(&["completions", shell]).out.contains("min-grade"), "{shell}");
    }
}

#[test]
fn files_that_are_skipped_for_their_type_are_counted_and_named() {
    let desk = Desk::with_labels();
    desk.write("in/good.png", desk.read("good.png"));
    for name in ["in/a.svg", "in/b.zpl", "in/notes.txt", "in/.hidden.eps"] {
        desk.write(name, "no picture");
    }
    let run = desk.run(&["grade", "in"]);
    assert_eq!(run.status, 0);
    assert!(run.err.contains("skipped 2 files") && run.err.contains("a.svg") && run.err.contains("b.zpl"), "{run:?}");
}
