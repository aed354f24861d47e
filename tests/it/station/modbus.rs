//! What a controller reads and writes.

use std::fs;
use std::thread::sleep;
use std::time::{Duration, Instant};

use fastrand::Rng;
use serde_json::json;
use tokio_modbus::ExceptionCode;
use tokio_modbus::client::sync::{Context, Reader, Writer, tcp};

use super::{GIVE_UP, Station, command};
use crate::program::{Desk, Run, sample};

const ANY_PORT: &str = "127.0.0.1:0";
/// It takes the picture when the test lays it down, so the test decides how long a capture lasts.
const WHEN_LAID_DOWN: &str = "touch begun; until [ -e view ]; do sleep 0.005; done; cat view; rm view";

const COUNT: usize = 1;
const VERDICT: usize = 2;
const GRADE: usize = 3;
const CAUSE: usize = 4;
const TROUBLES: usize = 5;
const READY: usize = 6;
const BUSY: usize = 7;

struct Controller(Context);

impl Controller {
    fn of(station: &Station) -> Self {
        Self(tcp::connect_with_timeout(station.modbus.parse().unwrap(), Some(GIVE_UP)).unwrap())
    }

    fn words(&mut self) -> Vec<u16> {
        self.0.read_input_registers(0, 11).unwrap().unwrap()
    }

    fn set_coil(&mut self, is_high: bool) {
        self.0.write_single_coil(0, is_high).unwrap().unwrap();
    }

    fn trigger(&mut self) {
        self.set_coil(true);
        self.set_coil(false);
    }

    fn wait_for(&mut self, holds: impl Fn(&[u16]) -> bool) -> Vec<u16> {
        let start = Instant::now();
        loop {
            let words = self.words();
            if holds(&words) {
                return words;
            }
            assert!(start.elapsed() < GIVE_UP, "the registers stayed {words:?}");
            sleep(Duration::from_millis(2));
        }
    }

    fn result(&mut self) -> Vec<u16> {
        self.wait_for(|words| words[VERDICT] != 0)
    }
}

fn line(desk: &Desk) -> (Station, Controller) {
    let station = Station::start(desk, &["--modbus", ANY_PORT, "--capture", WHEN_LAID_DOWN]);
    let controller = Controller::of(&station);
    (station, controller)
}

fn lay_down(desk: &Desk, picture: &[u8]) {
    desk.write("coming", picture);
    fs::rename(desk.path("coming"), desk.path("view")).unwrap();
}

#[test]
fn a_trigger_clears_the_verdict_and_gets_its_own() {
    let desk = Desk::with_labels();
    let (station, mut controller) = line(&desk);
    assert_eq!(controller.words()[COUNT..=BUSY], [0, 0, 0, 0, 0, 1, 0]);
    lay_down(&desk, &desk.read("good.png"));
    controller.trigger();
    assert_eq!(controller.result()[COUNT..=BUSY], [1, 1, 40, 0, 0, 1, 0]);

    controller.trigger();
    assert_eq!(controller.words()[COUNT..=BUSY], [1, 0, 0, 0, 0, 0, 1]);
    assert_eq!(controller.0.read_discrete_inputs(0, 5).unwrap().unwrap(), [false, true, false, false, false]);
    lay_down(&desk, &sample("dead-dot-databar-omni-cc-a.png"));
    let words = controller.result();
    let recorded = station.get("/api/results/2").json();
    assert_eq!((words[COUNT], words[VERDICT], words[CAUSE]), (2, 2, 3));
    assert_eq!(f64::from(words[GRADE]) / 10.0, recorded["grade"]);
    assert_eq!(controller.0.read_holding_registers(1, 10).unwrap().unwrap(), words[1..]);
}

#[test]
fn no_other_label_s_pass_answers_a_trigger() {
    let desk = Desk::with_labels();
    let (station, mut controller) = line(&desk);
    let good = desk.read("good.png");
    controller.trigger();
    station.grade("meanwhile", &good);
    assert_eq!(controller.words()[VERDICT], 0);
    lay_down(&desk, &desk.read("bad.png"));
    station.settled(2);
    assert_eq!(station.grade("unread", &good).json()["id"], 3);
    assert_eq!(controller.result()[COUNT..=VERDICT], [2, 2]);

    assert_eq!(controller.words()[COUNT..=VERDICT], [2, 2]);
    station.grade("afterwards", &good);
    assert_eq!(controller.words()[COUNT..=VERDICT], [4, 1]);
}

#[test]
fn a_file_that_is_turned_away_takes_the_place_of_the_pass_before_it() {
    let desk = Desk::with_labels();
    let (station, mut controller) = line(&desk);
    station.grade("good", &desk.read("good.png"));
    assert_eq!(controller.words()[COUNT..=VERDICT], [1, 1]);
    assert_eq!(station.grade("empty", b"").status, 400);
    assert_eq!(controller.words()[COUNT..=VERDICT], [1, 5]);
}

#[test]
fn a_trigger_that_comes_too_soon_is_an_error_and_never_gets_the_pass_before_it() {
    let desk = Desk::with_labels();
    let (station, mut controller) = line(&desk);
    controller.trigger();
    station.wait_for(|_| desk.path("begun").exists());
    controller.trigger();
    assert_eq!(controller.result()[VERDICT], 5);
    lay_down(&desk, &desk.read("good.png"));
    assert_eq!(controller.wait_for(|words| words[BUSY] == 0)[VERDICT], 5);
    assert_eq!(controller.words()[VERDICT], 5);
    assert_eq!(super::column(&station.settled(2), "verdict"), ["pass", "error"]);
}

#[test]
fn only_the_rising_edge_triggers_by_coil_or_by_register() {
    let desk = Desk::with_labels();
    let station = Station::start(&desk, &["--modbus", ANY_PORT, "--capture", "cat good.png"]);
    let mut controller = Controller::of(&station);
    for _ in 0..3 {
        controller.set_coil(true);
        assert_eq!(controller.result()[COUNT], 1);
    }
    controller.0.write_multiple_coils(0, &[false]).unwrap().unwrap();
    controller.0.write_multiple_registers(10, &[1]).unwrap().unwrap();
    assert_eq!(controller.result()[COUNT], 2);
}

#[test]
fn every_verdict_belongs_to_its_trigger_across_a_kill() {
    let desk = Desk::with_labels();
    let pictures =
        [(desk.read("good.png"), 1), (desk.read("bad.png"), 2), (b"P5 2 2 255 wxyz".to_vec(), 4), (vec![], 5)];
    let (mut random, mut count) = (Rng::with_seed(24), 0);
    for _ in 0..2 {
        let (_killed_at_the_end, mut controller) = line(&desk);
        assert_eq!(controller.words()[COUNT..=VERDICT], [count, 0]);
        for _ in 0..20 {
            let (picture, verdict) = random.choice(&pictures).unwrap();
            controller.trigger();
            lay_down(&desk, picture);
            count += 1;
            assert_eq!(controller.result()[COUNT..=VERDICT], [count, *verdict]);
        }
    }
}

#[test]
fn a_card_never_passes_and_a_fault_of_the_page_has_its_number() {
    let desk = Desk::with_labels();
    let station = Station::start(&desk, &["--modbus", ANY_PORT, "--capture", "cat good.png"]);
    let mut controller = Controller::of(&station);
    station.send("PUT /api/job", &json!({ "count": 2 }));
    controller.trigger();
    assert_eq!(controller.result()[VERDICT..=CAUSE], [2, 40, 116]);

    station.send("PUT /api/job", &json!({}));
    station.ask("PUT /ui/calibration/guide", &[], b"");
    controller.trigger();
    let words = controller.result();
    assert_eq!((words[VERDICT], words[TROUBLES], words[READY]), (5, 1 << 5, 0));
}

#[test]
fn nothing_but_the_trigger_can_be_written() {
    let desk = Desk::new();
    let (station, Controller(mut client)) = line(&desk);
    let refused = Err(ExceptionCode::IllegalDataAddress);
    for address in (0..10).chain([11, u16::MAX]) {
        assert_eq!(client.write_single_register(address, 1).unwrap(), refused);
    }
    assert_eq!(client.write_single_coil(1, true).unwrap(), refused);
    assert_eq!(client.read_input_registers(u16::MAX, 2).unwrap().map(drop), refused);
    assert_eq!(client.masked_write_register(2, 0, 1).unwrap(), Err(ExceptionCode::IllegalFunction));
    assert_eq!(station.changes(), ["start by command-line"]);
}

#[test]
fn beyond_loopback_only_listed_controllers_connect() {
    let desk = Desk::new();
    let run = Run::of(&mut command(&desk, &["--modbus", "0.0.0.0:0"]));
    assert!(run.status == 2 && run.err.contains("--modbus-allow"), "{run:?}");
    for (allowed, is_admitted) in [("127.0.0.2", false), ("127.0.0.2,127.0.0.1", true)] {
        let station = Station::start(&desk, &["--modbus", ANY_PORT, "--modbus-allow", allowed]);
        assert_eq!(Controller::of(&station).0.read_input_registers(0, 1).is_ok(), is_admitted);
    }
}
