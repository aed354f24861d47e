//! The QA station: a watched folder, a record that loses nothing, and a server for the operator and the line.
//!
//! Pictures come from [`watch`] or [`http`], pass through [`grading`], and go into the [`store`]. Whatever is shown
//! or sent is read back from there, so nothing is ever reported that was not recorded.

mod certificate;
mod change;
mod crashes;
mod grading;
mod http;
mod job;
mod notices;
mod run;
mod setup;
mod stage;
mod state;
mod store;
mod supervisor;
mod watch;

use std::net::SocketAddr;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

use tokio::net::TcpListener;
use tokio::{runtime, task, time};

use crate::error::Error;
use crate::verify::Settings;
use change::Actor;
pub(crate) use http::Token;
use notices::Notifier;
use state::Station;

/// How long work in hand may take to finish at a stop. What it leaves undone is taken up at the next start.
const GRACE: Duration = Duration::from_secs(5);

/// How to run a station.
pub(crate) struct Plan {
    pub watch: PathBuf,
    pub data: PathBuf,
    pub listen: SocketAddr,
    pub token: Option<Token>,
    pub settings: Settings,
    /// Is told of each trouble as it begins.
    pub complain: fn(&str),
    /// Is told how far the update of an old record has got.
    pub tell: fn(&str),
}

/// For a password that is forgotten. Whoever can do this could also replace the record.
pub(crate) fn remove_password(data: &Path, tell: fn(&str)) -> Result<(), Error> {
    if !data.join(store::FILE_NAME).is_file() {
        return Err(Error::new(data.display(), "this folder holds no record", "give --data the station's own folder"));
    }
    store::Store::open(data, tell)?.set_password_hash(None, Actor::CommandLine)
}

/// Runs until Ctrl+C or SIGTERM. `ready` gets the address once requests are taken.
pub(crate) fn run(plan: Plan, ready: impl FnOnce(SocketAddr) -> Result<(), Error>) -> Result<(), Error> {
    if plan.token.is_none() && !plan.listen.ip().to_canonical().is_loopback() {
        let advice = "give a token with --token-file or SYMGRADE_TOKEN, or listen on 127.0.0.1";
        return Err(Error::new("--listen", format!("other machines could reach {}", plan.listen), advice));
    }
    let runtime = runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build().map_err(broken)?;
    let outcome = runtime.block_on(serve(plan, ready));
    runtime.shutdown_timeout(GRACE);
    outcome
}

async fn serve(plan: Plan, ready: impl FnOnce(SocketAddr) -> Result<(), Error>) -> Result<(), Error> {
    let root = watch::Folder::root(&plan.watch)?;
    let notifier = Notifier::new(plan.complain);
    let station = Arc::new(Station::open(&plan.data, &plan.settings, notifier.clone(), plan.tell)?);
    let folder = watch::Folder::new(root, &plan.data)?;
    let listener = TcpListener::bind(plan.listen).await.map_err(|error| {
        Error::new(plan.listen, format!("cannot listen here ({error})"), "choose another address with --listen")
    })?;
    let stop = stop_signal().map_err(broken)?;
    ready(listener.local_addr().map_err(broken)?)?;

    let server = tokio::spawn(http::serve(listener, station.clone(), plan.token, folder.to_string()));
    let watcher = task::spawn_blocking({
        let station = station.clone();
        move || watch::run(&folder, &station)
    });
    // A station that no longer watches must not look as if it did.
    let outcome = tokio::select! {
        () = stop => Ok(()),
        _ = watcher => Err(Error::new(plan.watch.display(), "watching it met a bug", "please report it")),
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
