//! Pictures from the station's command, and from a camera in the browser.

use std::thread;

use serde_json::{Value, json};

use super::Station;
use crate::program::{Desk, sample};

#[test]
fn a_capture_is_graded_and_recorded_as_an_upload_is() {
    let desk = Desk::with_labels();
    let station = Station::start(&desk, &["--capture", "cat good.png | cat"]);
    let [first, second] = [(); 2].map(|()| station.capture().json());
    assert_eq!((&first["verdict"], &first["source"]), (&json!("pass"), &json!("capture")));
    assert!(first["file"].as_str().unwrap().ends_with(".png") && first["file"] != second["file"]);
    assert_eq!(station.get("/api/results/1/picture").body, desk.read("good.png"));
    assert_eq!(station.status()["run"]["pass"], 2, "two labels that look alike are two labels");
}

#[test]
fn each_failure_of_the_command_has_its_message_and_leaves_no_result() {
    for (command, naming) in [
        ("cat good.png; echo 'no camera found' >&2; exit 3", "status 3 (no camera found)"),
        ("true", "wrote no picture"),
        ("kill -9 $$", "crashed"),
        ("cat good.png; sleep 600", "had not finished after 1 s"),
    ] {
        let desk = Desk::with_labels();
        let station = Station::start(&desk, &["--capture", command, "--capture-timeout", "1"]);
        station.grade("good.png", &desk.read("good.png"));
        station.capture().assert_refusal(502, naming);
        let status = station.status();
        assert_eq!((&status["total"], &status["newer_file"]["state"]), (&json!(1), &json!("refused")), "{command}");
    }
}

#[test]
fn what_is_no_picture_gets_an_error_result() {
    let answer = Station::start(&Desk::new(), &["--capture", "echo Usage: camera"]).capture();
    assert_eq!((answer.status, &answer.json()["verdict"]), (422, &json!("error")));
}

#[test]
fn a_capture_is_refused_without_a_source_and_while_another_is_taken() {
    let desk = Desk::with_labels();
    Station::start(&desk, &[]).capture().assert_refusal(409, "--scanner or --capture");

    let station =
        Station::start(&desk, &["--capture", "touch begun; until [ -e go ]; do sleep 0.01; done; cat good.png"]);
    thread::scope(|scope| {
        let first = scope.spawn(|| station.capture().status);
        station.wait_for(|status| status["newer_file"]["state"] == "waiting" && desk.path("begun").exists());
        station.capture().assert_refusal(503, "still being taken");
        desk.write("go", "");
        assert_eq!(first.join().unwrap(), 200);
    });
}

#[test]
fn no_request_and_no_job_reaches_the_command() {
    let desk = Desk::with_labels();
    let station = Station::start(&desk, &["--capture", "env > seen; echo \"$@\" >> seen; cat - >> seen; cat good.png"]);
    station.send("PUT /api/job", &json!({ "capture": "true" })).assert_refusal(400, "unknown field");
    station.send("PUT /api/job", &json!({ "product": "MARKER" }));
    assert_eq!(station.ask("POST /api/capture?name=MARKER", &[], b"MARKER").status, 200);
    assert!(!String::from_utf8_lossy(&desk.read("seen")).contains("MARKER"));
}

#[test]
fn a_calibration_vouches_only_for_frames_that_are_exposed_as_its_card_was() {
    let (desk, card) = (Desk::new(), sample("good-ean-13-cc-a.png"));
    let station = Station::start(&desk, &[]);
    let frame = |query: &str| station.ask(&format!("POST /ui/camera/frame{query}"), &[], &card).json();
    let calibrate = |frame: &Value| {
        let stated = json!({ "r_max": 0.85, "r_min": 0.05 });
        station.send(
            "POST /ui/calibration",
            &json!({ "stated": stated, "card": { "result": frame["id"] }, "apply": true }),
        )
    };
    calibrate(&frame("")).assert_refusal(400, "set its own exposure");
    assert_eq!(calibrate(&frame("?exposure=156.25")).status, 200);

    for (query, is_trusted) in
        [("?exposure=156.25", true), ("?exposure=200", false), ("", false), ("?exposure=NaN", false)]
    {
        let result = frame(query);
        let is_noted = result["notes"].to_string().contains("contrast cannot be trusted");
        assert_eq!((result["calibration"].is_object(), is_noted), (is_trusted, !is_trusted), "{query}");
    }
}

#[test]
fn the_viewfinder_tells_a_good_setting_from_each_bad_one() {
    use crate::render::{Camera, Label};
    let desk = Desk::new();
    let station = Station::start(&desk, &[]);
    // The frame is taken as sRGB, in which 0.90 is 79 % of white and 0.14 is 2 %.
    let label = Label::named("ean-13").paper(0.9).ink(0.14).pixels_per_module(8.0);
    let cases = [
        (label.photograph(&Camera::new().blur(0.8)), vec![]),
        (label.photograph(&Camera::new().blur(4.0)), vec!["focus"]),
        (label.photograph(&Camera::new().response(0.6, 0.0)), vec!["exposure"]),
        (label.photograph(&Camera::new().response(1.2, 0.0)), vec!["exposure", "glare"]),
        (label.pixels_per_module(3.5).render(), vec!["pixels"]),
    ];
    for (image, expected) in cases {
        let readings = station.ask("POST /ui/camera/viewfinder", &[], &image.png()).json();
        let bad = readings.as_object().unwrap().iter().filter(|(_, reading)| reading["advice"].is_string());
        assert_eq!(bad.map(|(name, _)| name.as_str()).collect::<Vec<_>>(), expected, "{readings}");
    }
    assert_eq!(station.status()["total"], 0);
}
