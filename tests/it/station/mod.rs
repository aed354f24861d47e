//! `symgrade station`. Each test starts its own, on a free port of the loopback address.

mod audit;
#[cfg(unix)]
mod capture;
mod folder;
mod guards;
mod jobs;
mod lot;
#[cfg(unix)]
mod modbus;
#[cfg(unix)]
mod peers;
mod printer;
mod record;
mod released;
mod routes;
mod screen;
mod supervisor;

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::program::Desk;

/// Only so that a broken station fails its test and does not hang it.
const GIVE_UP: Duration = Duration::from_secs(120);

/// Watches `in` and records in `data`.
fn command(desk: &Desk, options: &[&str]) -> Command {
    fs::create_dir_all(desk.path("in")).unwrap();
    let mut command = desk.command(&["station", "--watch", "in", "--data", "data", "--listen", "127.0.0.1:0"]);
    command.args(options).env_remove("SYMGRADE_TOKEN");
    command
}

/// Dropping it is `kill -9`.
struct Station {
    process: Child,
    address: String,
    /// Empty without `--modbus`.
    modbus: String,
}

impl Station {
    fn start(desk: &Desk, options: &[&str]) -> Self {
        Self::run(&mut command(desk, options))
    }

    fn run(command: &mut Command) -> Self {
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines().map(Result::unwrap);
        let mut next = |title| Some(lines.next()?.strip_prefix(title)?.to_owned());
        let address = next("Listening on http://").expect("the station starts");
        Self { process, address, modbus: next("Modbus on ").unwrap_or_default() }
    }

    /// Sends a request's head. HTTP/1.0 has no chunks, and ends the answer by closing.
    fn open(&self, request: &str, headers: &[&str], length: usize) -> TcpStream {
        let mut connection = TcpStream::connect(&self.address).unwrap();
        connection.set_read_timeout(Some(GIVE_UP)).unwrap();
        let mut lines = vec![format!("{request} HTTP/1.0"), format!("Content-Length: {length}")];
        lines.extend(headers.iter().map(|&header| header.to_owned()));
        if !headers.iter().any(|header| header.starts_with("Host:")) {
            lines.push(format!("Host: {}", self.address));
        }
        connection.write_all((lines.join("\r\n") + "\r\n\r\n").as_bytes()).unwrap();
        connection
    }

    /// `request` is a method and a path.
    fn ask(&self, request: &str, headers: &[&str], body: &[u8]) -> Answer {
        let mut connection = self.open(request, headers, body.len());
        connection.write_all(body).unwrap();
        Answer::from(connection)
    }

    fn get(&self, path: &str) -> Answer {
        self.ask(&format!("GET {path}"), &[], b"")
    }

    fn send(&self, request: &str, body: &Value) -> Answer {
        self.ask(request, &[], body.to_string().as_bytes())
    }

    fn status(&self) -> Value {
        self.get("/api/status").json()
    }

    /// The ids that a search finds, newest first.
    fn search(&self, query: &str) -> Vec<u64> {
        let results = self.get(&format!("/api/results?{query}")).json()["results"].take();
        results.as_array().unwrap().iter().map(|result| result["id"].as_u64().unwrap()).collect()
    }

    /// The kind of each change and who made it, oldest first.
    fn changes(&self) -> Vec<String> {
        let changes = self.get("/api/changes").json()["changes"].take();
        let changes = changes.as_array().unwrap();
        let pairs = column(changes, "kind").into_iter().zip(column(changes, "by"));
        pairs.rev().map(|(kind, by)| format!("{kind} by {by}")).collect()
    }

    fn capture(&self) -> Answer {
        self.ask("POST /api/capture", &[], b"")
    }

    fn grade(&self, name: &str, picture: &[u8]) -> Answer {
        self.ask(&format!("POST /api/grade?name={name}"), &[], picture)
    }

    /// Returns the first status of which `holds` is true.
    fn wait_for(&self, holds: impl Fn(&Value) -> bool) -> Value {
        let start = Instant::now();
        loop {
            let status = self.get("/api/status").json();
            if holds(&status) {
                return status;
            }
            assert!(start.elapsed() < GIVE_UP, "the status stayed {status}");
            sleep(Duration::from_millis(10));
        }
    }

    /// All results, newest first, once there are at least so many and no file waits.
    fn settled(&self, count: u64) -> Vec<Value> {
        self.wait_for(|status| status["total"].as_u64() >= Some(count) && status["waiting"] == 0);
        serde_json::from_value(self.get("/api/results?limit=100000").json()["results"].take()).unwrap()
    }
}

impl Drop for Station {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

struct Answer {
    status: u16,
    head: String,
    body: Vec<u8>,
}

impl From<TcpStream> for Answer {
    fn from(mut connection: TcpStream) -> Self {
        let mut bytes = Vec::new();
        connection.read_to_end(&mut bytes).unwrap();
        let body = bytes.split_off(bytes.windows(4).position(|window| window == b"\r\n\r\n").unwrap() + 4);
        let head = String::from_utf8(bytes).unwrap();
        Self { status: head[9..12].parse().unwrap(), head, body }
    }
}

impl Answer {
    fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    #[track_caller]
    fn assert_refusal(&self, status: u16, naming: &str) {
        let error = self.json()["error"].to_string();
        assert!(self.status == status && error.contains(naming), "{} {error}", self.status);
    }
}

/// One text field of each result.
fn column<'a>(results: &'a [Value], name: &str) -> Vec<&'a str> {
    results.iter().map(|result| result[name].as_str().unwrap()).collect()
}
