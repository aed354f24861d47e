//! Pausing a printer, which is played here as the ZPL manual describes it.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;

use serde_json::{Value, json};

use super::Station;
use crate::program::Desk;

#[derive(Default)]
struct State {
    is_paused: bool,
    /// It then keeps silent on `~HS`.
    is_head_open: bool,
    /// It hears nothing and says nothing.
    is_silent: bool,
    /// It answers, and goes on printing.
    is_disobedient: bool,
    /// Every command but the questions.
    orders: Vec<String>,
}

struct Printer {
    address: String,
    state: Arc<Mutex<State>>,
}

impl Printer {
    fn start() -> Self {
        let (listener, state) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::<Mutex<State>>::default());
        let printer = Self { address: listener.local_addr().unwrap().to_string(), state: state.clone() };
        thread::spawn(move || listener.incoming().flatten().for_each(|connection| serve(connection, &state)));
        printer
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    fn station(&self, desk: &Desk) -> Station {
        Station::start(desk, &["--printer", &self.address])
    }
}

fn serve(mut connection: TcpStream, state: &Mutex<State>) {
    let (mut command, mut byte) = (String::new(), [0]);
    while connection.read_exact(&mut byte).is_ok() {
        command.push(byte[0].into());
        if ["~PP", "~PS", "~JA", "~HS", "~HQES"].contains(&command.as_str()) {
            let answer = state.lock().unwrap().answer(std::mem::take(&mut command));
            let _ = connection.write_all(answer.as_bytes());
        }
    }
}

impl State {
    fn answer(&mut self, command: String) -> String {
        let (paused, errors) = (u8::from(self.is_paused), if self.is_head_open { 4 } else { 0 });
        match command.as_str() {
            _ if self.is_silent => String::new(),
            "~HS" if self.is_head_open => String::new(),
            "~HS" => format!(
                "\x02030,0,{paused},1245,000,0,0,0,000,0,0,0\x03\r\n\x02000,0,0,0,0,2,4,0,00000000,1,000\x03\r\n\x021234,0\x03\r\n"
            ),
            "~HQES" => format!(
                "\x02\r\n PRINTER STATUS\r\n ERRORS: {} 00000000 {errors:08X}\r\n WARNINGS: 0 00000000 00000000\r\n\x03",
                u8::from(errors > 0)
            ),
            _ => {
                self.is_paused = command == "~PP" && !self.is_disobedient;
                self.orders.push(command);
                String::new()
            }
        }
    }
}

fn grade(station: &Station, desk: &Desk, names: &[&str]) {
    names.iter().for_each(|name| assert_eq!(station.grade(name, &desk.read(name)).status, 200));
}

fn wait_for_state(station: &Station, state: &str) -> Value {
    station.wait_for(|status| status["printer"]["state"] == state)
}

#[test]
fn one_reject_pauses_the_printer_and_only_a_person_resumes_it() {
    let (desk, printer) = (Desk::with_labels(), Printer::start());
    let station = printer.station(&desk);
    grade(&station, &desk, &["good.png", "bad.png", "good.png"]);
    assert_eq!(wait_for_state(&station, "paused")["printer"]["reason"], "Result 2 did not pass");
    station.send("PUT /api/job", &json!({ "lot": "" }));
    drop(station);

    let station = printer.station(&desk);
    assert!(wait_for_state(&station, "paused")["printer"]["reason"].is_string());
    assert_eq!(printer.state().orders, ["~PP"]);
    assert_eq!(station.ask("POST /ui/printer/resume", &[], b"").status, 204);
    assert_eq!(printer.state().orders, ["~PP", "~PS"]);
    assert_eq!(station.changes()[1..], ["printer-paused by station", "job by anyone", "printer-resumed by anyone"]);
}

#[test]
fn the_job_says_how_many_in_a_row_and_a_resume_at_the_printer_is_listed() {
    let (desk, printer) = (Desk::with_labels(), Printer::start());
    let station = printer.station(&desk);
    station.send("PUT /api/job", &json!({ "pause_after": 0 })).assert_refusal(400, "pause_after");
    station.send("PUT /api/job", &json!({ "pause_after": 3 }));
    grade(&station, &desk, &["bad.png", "bad.png", "good.png", "bad.png", "bad.png"]);
    drop(station);

    let station = printer.station(&desk);
    wait_for_state(&station, "running");
    grade(&station, &desk, &["bad.png"]);
    let status = wait_for_state(&station, "paused");
    assert_eq!(status["printer"]["reason"], "3 labels in a row did not pass, up to result 6");
    printer.state().is_paused = false;
    wait_for_state(&station, "running");
    assert_eq!(station.changes().last().unwrap(), "printer-resumed by printer");
}

#[test]
fn a_printer_that_does_not_stop_raises_the_alarm_until_it_does() {
    for fault in [|state: &mut State| state.is_silent = true, |state: &mut State| state.is_disobedient = true] {
        let (desk, printer) = (Desk::with_labels(), Printer::start());
        fault(&mut printer.state());
        let station = printer.station(&desk);
        grade(&station, &desk, &["bad.png", "good.png"]);
        let is_alarm_raised = |status: &Value| status["troubles"]["printer"].to_string().contains("stop it by hand");
        station.wait_for(is_alarm_raised);
        drop(station);

        let station = printer.station(&desk);
        station.wait_for(is_alarm_raised);
        *printer.state() = State::default();
        assert!(!is_alarm_raised(&wait_for_state(&station, "paused")));
        assert_eq!(station.changes()[1..], ["printer-not-paused by station", "printer-paused by station"]);
    }
}

#[test]
fn a_fault_is_named_even_when_the_printer_keeps_silent_on_its_status() {
    let (desk, printer) = (Desk::new(), Printer::start());
    printer.state().is_head_open = true;
    let status = wait_for_state(&printer.station(&desk), "unknown");
    assert_eq!((&status["printer"]["faults"], &status["troubles"]), (&json!(["head open"]), &json!({})));
}
