//! The QA station: a watched folder, a record that loses nothing, and a server for the operator and the line.
//!
//! Pictures come from [`watch`], [`http`] or the [`source`], pass through [`grading`], and go into the [`store`].
//! Whatever is shown or sent, to [`modbus`] and the [`printer`] too, is read back from there, so nothing is ever reported
//! that was not recorded.

mod certificate;
mod change;
mod crashes;
mod grading;
mod http;
mod intake;
mod job;
mod modbus;
mod notices;
mod printer;
mod run;
mod setup;
mod source;
mod stage;
mod state;
mod store;
mod supervisor;
mod viewfinder;
mod watch;

use std::net::SocketAddr;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

use tokio::net::TcpListener;
use tokio::task::JoinSet;
use tokio::{runtime, time};

use crate::error::Error;
use crate::verify::Settings;
use change::Actor;
pub(crate) use http::Token;
pub(crate) use modbus::ModbusPlan;
use notices::Notifier;
use printer::Printer;
pub(crate) use source::{Device, PictureSource, Scanner, ScannerOption};
use state::Station;
pub(crate) use store::{FILE_NAME as RECORD_FILE, audit};

/// How long work in hand may take to finish at a stop. What it leaves undone is taken up at the next start.
const GRACE: Duration = Duration::from_secs(5);

/// How to run a station.
pub(crate) struct Plan {
    pub watch: Option<PathBuf>,
    pub source: Option<PictureSource>,
    pub modbus: Option<ModbusPlan>,
    /// Its address and port.
    pub printer: Option<String>,
    pub data: PathBuf,
    pub listen: SocketAddr,
    pub token: Option<Token>,
    pub settings: Settings,
    /// Is told of each trouble as it begins.
    pub complain: fn(&str),
    /// Is told how far the update of an old record has got.
    pub tell: fn(&str),
}

/// Where the station listens.
pub(crate) struct Addresses {
    pub http: SocketAddr,
    pub modbus: Option<SocketAddr>,
}

/// For a password that is forgotten. Whoever can do this could also replace the record.
pub(crate) fn remove_password(data: &Path, tell: fn(&str)) -> Result<(), Error> {
    if !data.join(store::FILE_NAME).is_file() {
        return Err(Error::new(data.display(), "this folder holds no record", "give --data the station's own folder"));
    }
    store::Store::open(data, tell)?.set_password_hash(None, &Actor::CommandLine.into())
}

/// Runs until Ctrl+C or SIGTERM. `ready` gets the addresses once requests are taken.
pub(crate) fn run(plan: Plan, ready: impl FnOnce(Addresses) -> Result<(), Error>) -> Result<(), Error> {
    if plan.token.is_none() && !plan.listen.ip().to_canonical().is_loopback() {
        let advice = "give a token with --token-file or SYMGRADE_TOKEN, or listen on 127.0.0.1";
        return Err(Error::new("--listen", format!("other machines could reach {}", plan.listen), advice));
    }
    let runtime = runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build().map_err(broken)?;
    let outcome = runtime.block_on(serve(plan, ready));
    runtime.shutdown_timeout(GRACE);
    outcome
}

async fn serve(plan: Plan, ready: impl FnOnce(Addresses) -> Result<(), Error>) -> Result<(), Error> {
    let root = plan.watch.as_deref().map(watch::Folder::root).transpose()?;
    let modbus_listener = match &plan.modbus {
        Some(modbus) => Some(modbus.listen().await?),
        None => None,
    };
    let notifier = Notifier::new(plan.complain);
    let station = Arc::new(Station::open(&plan.data, &plan.settings, plan.source, notifier.clone(), plan.tell)?);
    let printer = plan.printer.map(|address| Printer::new(address, &station.store).map(Arc::new)).transpose()?;
    let folder = root.map(|root| watch::Folder::new(root, &plan.data)).transpose()?;
    let listener = TcpListener::bind(plan.listen).await.map_err(|error| {
        Error::new(plan.listen, format!("cannot listen here ({error})"), "choose another address with --listen")
    })?;
    let addresses = Addresses {
        http: listener.local_addr().map_err(broken)?,
        modbus: modbus_listener.as_ref().map(TcpListener::local_addr).transpose().map_err(broken)?,
    };
    let mut duties = JoinSet::new();
    if let Some((listener, modbus)) = modbus_listener.zip(plan.modbus) {
        duties.spawn(modbus::serve(listener, modbus, station.clone())?);
    }
    let stop = stop_signal().map_err(broken)?;
    ready(addresses)?;

    let folder_name = folder.as_ref().map(ToString::to_string);
    let server = tokio::spawn(http::serve(listener, station.clone(), printer.clone(), plan.token, folder_name));
    if let Some(folder) = folder {
        let station = station.clone();
        duties.spawn_blocking(move || watch::run(&folder, &station));
    }
    if let Some(printer) = printer {
        let station = station.clone();
        duties.spawn_blocking(move || printer.watch(&station));
    }
    // A station that no longer watches its folder or its printer must not look as if it did.
    let outcome = tokio::select! {
        () = stop => Ok(()),
        Some(_) = duties.join_next() => Err(Error::new("the station", "it met a bug", "please report it")),
    };
    notifier.close();
    station.crash_markers.excuse_work_in_hand();
    let _ = time::timeout(GRACE, server).await;
    outcome
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { interrupt.recv().await.unwrap_or_default() })
}

fn broken(error: io::Error) -> Error {
    Error::new("the station", format!("it cannot start ({error})"), "check the system's limits on files and threads")
}

fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

/// No lock here guards anything that a panic could leave half done.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
