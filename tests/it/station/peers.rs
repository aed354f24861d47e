//! The station with real peers: SANE's `scanimage` and its stand-in back ends, and `mbpoll`.
//!
//! `cargo test` leaves these out, since they need those programs. `.ci/run` installs them, and runs these.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use super::{Station, command};
use crate::grader::assert_near;
use crate::program::{Desk, Run};
use crate::render::Label;

/// Only the two back ends that need no device are loaded, so that no scanner is sought on the network.
fn with_scanner(desk: &Desk, device: &str, options: &[&str]) -> Command {
    desk.write("sane/dll.conf", "pnm\ntest\n");
    let mut command = command(desk, &["--scanner", device]);
    command.args(options.iter().flat_map(|option| ["--scanner-option", option]));
    command.env("SANE_CONFIG_DIR", desk.path("sane"));
    command
}

fn lay_on_the_glass(desk: &Desk, width: usize, height: usize, pixels: &[u8]) {
    desk.write("glass.pgm", [format!("P5\n{width} {height}\n255\n").as_bytes(), pixels].concat());
}

/// Puts a script before the real `scanimage` on the path.
fn wrap_scanimage(desk: &Desk, station: &mut Command, script: &str) {
    let path = std::env::var("PATH").unwrap();
    desk.write("bin/scanimage", format!("#!/bin/sh\n{script}\nPATH='{path}' exec scanimage \"$@\"\n"));
    fs::set_permissions(desk.path("bin/scanimage"), fs::Permissions::from_mode(0o755)).unwrap();
    station.env("PATH", format!("{}:{path}", desk.path("bin").display()));
}

#[test]
#[ignore = "needs scanimage"]
fn a_scan_is_measured_at_the_resolution_that_was_really_used() {
    let desk = Desk::new();
    let image = Label::named("ean-13").pixels_per_module(6.0).render();
    lay_on_the_glass(&desk, image.width, image.height, &image.pixels);
    let station = Station::run(with_scanner(&desk, "pnm:0", &["filename=glass.pgm"]).args(["--dpi", "1200"]));
    let result = station.capture().json();
    assert_eq!((&result["verdict"], &result["source"]), (&json!("pass"), &json!("scanner")), "{result}");
    // This back end offers 300 dpi at most.
    assert_near(result["symbols"][0]["linear"]["x_mm"].as_f64().unwrap(), 6.0 * 25.4 / 300.0, 0.002);
}

#[test]
#[ignore = "needs scanimage"]
fn a_scan_is_in_colour_with_straight_gamma_tables_and_as_fine_as_the_job_needs() {
    let desk = Desk::new();
    let mut command = with_scanner(&desk, "test:0", &["x=10", "y=5"]);
    wrap_scanimage(&desk, &mut command, r#"echo "$@" > asked"#);
    let station = Station::run(&mut command);
    for (job, width) in [(json!({}), 236), (json!({ "x_dim": "0.25mm" }), 472)] {
        station.send("PUT /api/job", &job);
        assert_eq!(station.capture().json()["picture"]["width"], width, "10 mm at 600 and at 1200 dpi");
    }
    let asked = String::from_utf8(desk.read("asked")).unwrap();
    for option in ["--mode=Color", "--gamma-table=[0]0-[4095]255", "--red-gamma-table=[0]0-[255]255"] {
        assert!(asked.contains(option), "{asked}");
    }
}

#[test]
#[ignore = "needs scanimage"]
fn each_fault_of_a_scanner_has_its_own_message() {
    let fault = |status| format!("read-return-value=SANE_STATUS_{status}");
    for (device, option, naming) in [
        ("test:0", fault("JAMMED"), "the paper is jammed"),
        ("test:0", fault("COVER_OPEN"), "the cover is open"),
        ("test:0", fault("NO_DOCS"), "the feeder is empty"),
        ("test:0", "no-such-option=1".to_owned(), "refused an option"),
        ("test:9", "x=5".to_owned(), "was not found"),
    ] {
        let desk = Desk::new();
        Station::run(&mut with_scanner(&desk, device, &[&option])).capture().assert_refusal(502, naming);
    }
    let desk = Desk::new();
    let slow = ["read-limit=yes", "read-limit-size=1", "read-delay=yes", "read-delay-duration=200000"];
    let station = Station::run(with_scanner(&desk, "test:0", &slow).args(["--capture-timeout", "2"]));
    station.capture().assert_refusal(502, "it hung, and was stopped after 2 s");
}

#[test]
#[ignore = "needs mbpoll"]
fn mbpoll_triggers_and_reads_the_result() {
    let desk = Desk::with_labels();
    let station = Station::start(&desk, &["--modbus", "127.0.0.1:0", "--capture", "cat view.png"]);
    let (host, port) = station.modbus.split_once(':').unwrap();
    let mbpoll = |arguments: &[&str]| -> Vec<u16> {
        let run = Run::of(Command::new("mbpoll").args(["-0", "-1", "-p", port]).args(arguments));
        assert_eq!(run.status, 0, "{run:?}");
        run.out.lines().filter_map(|line| line.split_once("]:")?.1.trim().parse().ok()).collect()
    };
    for (count, (name, verdict)) in (1..).zip([("good.png", 1), ("bad.png", 2)]) {
        desk.write("view.png", desk.read(name));
        mbpoll(&["-t", "0", "-r", "0", host, "1"]);
        station.wait_for(|_| mbpoll(&["-t", "1", "-r", "1", host]) == [0]);
        for input_or_holding in ["3", "4"] {
            assert_eq!(mbpoll(&["-t", input_or_holding, "-r", "1", "-c", "3", host]), [count, verdict, 40]);
        }
    }
}

#[test]
#[ignore = "needs scanimage, and the real cards beside the checkout"]
fn real_cards_calibrate_and_check_the_station_through_capture() {
    let (desk, cards) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/real/cards"));
    let station = Station::run(&mut with_scanner(&desk, "pnm:0", &["filename=glass.pgm"]));
    let capture = |name: &str| {
        let card = image::open(cards.join(name)).unwrap().into_luma8();
        lay_on_the_glass(&desk, card.width() as usize, card.height() as usize, &card);
        station.capture().json()
    };
    let with_master_card = |route: &str| -> Value {
        station.ask("PUT /ui/calibration/guide", &[], b"");
        let (stated, card) = (json!({ "r_max": 0.80, "r_min": 0.05, "modulation": 0.872 }), capture("UPC#01.BMP"));
        station.ask("DELETE /ui/calibration/guide", &[], b"");
        let request = json!({ "stated": stated, "x_dim": "0.33mm", "card": { "result": card["id"] }, "apply": true });
        station.send(route, &request).json()
    };
    assert_eq!(with_master_card("POST /ui/calibration")["check"]["passes"], true);
    assert_eq!(with_master_card("POST /ui/calibration/check")["check"]["passes"], true);

    // The card states a contrast of 0.63, and ISO/IEC 15426-1 allows 0.05 on Rmax and 0.03 on Rmin.
    let linear = capture("UPC#04.BMP")["symbols"][0]["linear"].take();
    assert_near(linear["parameters"]["symbol_contrast"]["value"].as_f64().unwrap(), 0.63, 0.08);
    assert_near(linear["x_mm"].as_f64().unwrap(), 0.33, 0.005);
}
