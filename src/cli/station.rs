//! `symgrade station`

use std::env;
use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args, ValueHint, value_parser};

use super::Status;
use super::options::GradingOptions;
use super::terminal::{Output, complain};
use crate::error::Error;
use crate::files::read_text;
use crate::station::{self, Addresses, Device, ModbusPlan, PictureSource, Plan, Scanner, ScannerOption, Token};

/// There is no flag for the token itself: every user of a machine can read a command line.
const TOKEN_VARIABLE: &str = "SYMGRADE_TOKEN";

const EXAMPLES: &str = "\
Examples:
  symgrade station --scanner genesys --scanner-option x=120 --scanner-option y=80 --data qa
  symgrade station --capture 'rpicam-still -n -e png -o -' --modbus 127.0.0.1:5020 --printer zebra:9100 --data qa
  symgrade station --watch camera --data qa
  symgrade station --watch camera --data qa --listen 0.0.0.0:8415 --token-file token.txt
  curl --data-binary @label.png http://127.0.0.1:8415/api/grade

Exit status: 0 after Ctrl+C or SIGTERM; 2 when the station could not start.";

/// Run a QA station: take pictures or watch a folder, keep a record, and serve the operator's page
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The folder that pictures arrive in; nothing in it is ever changed
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    watch: Option<PathBuf>,

    /// The folder for the record, on a local disk; it is made if it is not there
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    data: PathBuf,

    /// The address and port to serve on; any address but loopback needs a token
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:8415", value_parser = address)]
    listen: SocketAddr,

    /// A file with the token that every request must then carry [default: $SYMGRADE_TOKEN, if it is set]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    token_file: Option<PathBuf>,

    /// Remove a forgotten supervisor's password from the record and exit; the station must be stopped
    #[arg(long, conflicts_with_all = ["watch", "source", "modbus", "printer"])]
    remove_password: bool,

    #[command(flatten)]
    line: LineOptions,

    #[command(flatten)]
    grading: GradingOptions,
}

/// The station's devices. None of them can be set from the page, a route or a job.
#[derive(Debug, Args)]
#[command(next_help_heading = "The line", group = ArgGroup::new("source"))]
struct LineOptions {
    /// Capture with this SANE scanner; `scanimage --list-devices` gives the names
    #[arg(long, value_name = "DEVICE", group = "source")]
    scanner: Option<String>,

    /// One of the scanner's own options, such as x=100 for the width in mm; give it once for each
    #[arg(long, value_name = "NAME=VALUE", requires = "scanner", conflicts_with = "capture")]
    scanner_option: Vec<ScannerOption>,

    /// Capture with this shell command, which writes one picture to standard output
    #[arg(long, value_name = "COMMAND", value_hint = ValueHint::CommandString, group = "source")]
    capture: Option<String>,

    /// Give up on a capture after so long [default: 300 for a scanner, 30 for a command]
    #[arg(long, value_name = "SECONDS", requires = "source", value_parser = value_parser!(u64).range(1..))]
    capture_timeout: Option<u64>,

    /// Serve Modbus TCP here; any address but loopback needs --modbus-allow
    #[arg(long, value_name = "ADDRESS:PORT", value_parser = address)]
    modbus: Option<SocketAddr>,

    /// The only controllers that may connect to Modbus
    #[arg(long, value_name = "ADDRESS,…", value_delimiter = ',', requires = "modbus")]
    modbus_allow: Vec<IpAddr>,

    /// Pause this ZPL printer when labels do not pass; its port is usually 9100
    #[arg(long, value_name = "ADDRESS:PORT", value_parser = host_and_port)]
    printer: Option<String>,
}

impl LineOptions {
    fn source(&self) -> Option<PictureSource> {
        let scanner = self.scanner.clone().map(|name| Device::Scanner(Scanner::new(name, self.scanner_option.clone())));
        let device = scanner.or(self.capture.clone().map(Device::Command))?;
        Some(PictureSource::new(device, self.capture_timeout.map(Duration::from_secs)))
    }

    fn modbus(&self) -> Option<ModbusPlan> {
        self.modbus.map(|address| ModbusPlan { address, controllers: self.modbus_allow.clone() })
    }
}

impl Arguments {
    pub fn run(self) -> Result<Status, Error> {
        if self.remove_password {
            station::remove_password(&self.data, tell)?;
            Output::default().print(b"The station has no password now. Set a new one on its page.\n")?;
            return Ok(Status::Success);
        }
        let (token, settings) = (self.token()?, self.grading.settings()?);
        let Self { watch, data, listen, line, .. } = self;
        let (source, modbus, printer) = (line.source(), line.modbus(), line.printer);
        let complain = |message: &str| complain(&message);
        let plan = Plan { watch, source, modbus, printer, data, listen, token, settings, complain, tell };
        station::run(plan, |Addresses { http, modbus }| {
            let modbus = modbus.map(|address| format!("Modbus on {address}\n")).unwrap_or_default();
            Output::default().print(format!("Listening on http://{http}\n{modbus}Stop with Ctrl+C.\n").as_bytes())
        })?;
        Ok(Status::Success)
    }

    fn token(&self) -> Result<Option<Token>, Error> {
        match (&self.token_file, env::var_os(TOKEN_VARIABLE)) {
            (Some(path), _) => Token::new(path.display(), &read_text(path)?).map(Some),
            (None, Some(text)) => Token::new(TOKEN_VARIABLE, &text.to_string_lossy()).map(Some),
            (None, None) => Ok(None),
        }
    }
}

/// Not on standard output, whose first line is the address.
fn tell(progress: &str) {
    let _ = writeln!(io::stderr(), "{progress}");
}

fn address(text: &str) -> Result<SocketAddr, String> {
    let local = || Some((Ipv4Addr::LOCALHOST, text.strip_prefix("localhost:").unwrap_or(text).parse().ok()?).into());
    text.parse().ok().or_else(local).ok_or_else(|| "write an IP address and a port, such as 127.0.0.1:8415".to_owned())
}

/// The name is looked up at each use, since a printer may be away at the start.
fn host_and_port(text: &str) -> Result<String, String> {
    let is_whole = text.rsplit_once(':').is_some_and(|(host, port)| !host.is_empty() && port.parse::<u16>().is_ok());
    is_whole.then(|| text.to_owned()).ok_or_else(|| "write an address and a port, such as 192.168.0.20:9100".to_owned())
}
