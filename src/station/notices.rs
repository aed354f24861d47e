//! What is wrong and what is waiting, for the page and the terminal.

use std::collections::BTreeMap;

use serde::Serialize;
use tokio::sync::watch;

use super::stage::Stage;

/// Something that keeps labels from being graded, recorded or stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Trouble {
    /// The record cannot be written.
    Record,
    /// The watched folder, or one within it, cannot be read.
    Folder,
    /// Pictures were taken away while they waited for the record. It stands until the next job.
    Missed,
    /// The printer should have paused, and has not confirmed it.
    Printer,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Notices {
    pub troubles: BTreeMap<Trouble, String>,
    /// Files in the watched folder that have no result yet.
    pub waiting: usize,
    pub skipped: Skipped,
    pub stage: Stage,
    /// `None` until a printer has been asked.
    pub printer: Option<PrinterNotice>,
    pub is_closing: bool,
}

/// Files in the watched folder that are not graded because of their type.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(super) struct Skipped {
    pub count: usize,
    /// The first few.
    pub names: Vec<String>,
}

/// The field names are those in JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct PrinterNotice {
    pub address: String,
    pub state: PrinterState,
    pub faults: Vec<&'static str>,
    /// Why the station holds it, if it does.
    pub reason: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum PrinterState {
    Running,
    Paused,
    /// It names its faults, and does not say whether it is paused.
    Unknown,
    Silent,
}

/// Its listeners wake at each change, and when there are new results or a new setup.
#[derive(Clone)]
pub(super) struct Notifier {
    notices: watch::Sender<Notices>,
    /// Is told of each trouble as it begins.
    complain: fn(&str),
}

impl Notifier {
    pub fn new(complain: fn(&str)) -> Self {
        Self { notices: watch::Sender::default(), complain }
    }

    pub fn notices(&self) -> Notices {
        self.notices.borrow().clone()
    }

    pub fn listen(&self) -> watch::Receiver<Notices> {
        self.notices.subscribe()
    }

    pub fn wake_listeners(&self) {
        self.notices.send_modify(|_| ());
    }

    /// `None` says that the trouble is over.
    pub fn report(&self, trouble: Trouble, message: Option<String>) {
        let is_news = self.notices.send_if_modified(|notices| match &message {
            Some(message) => notices.troubles.insert(trouble, message.clone()).as_ref() != Some(message),
            None => notices.troubles.remove(&trouble).is_some(),
        });
        if let Some(message) = message.filter(|_| is_news) {
            (self.complain)(&message);
        }
    }

    pub fn set_waiting(&self, files: usize) {
        self.notices.send_if_modified(|notices| std::mem::replace(&mut notices.waiting, files) != files);
    }

    pub fn change_stage(&self, change: impl FnOnce(&mut Stage)) {
        self.notices.send_if_modified(|notices| {
            let before = notices.stage.clone();
            change(&mut notices.stage);
            notices.stage != before
        });
    }

    pub fn set_skipped(&self, skipped: Skipped) {
        self.notices.send_modify(|notices| notices.skipped = skipped);
    }

    pub fn set_printer(&self, printer: PrinterNotice) {
        self.notices.send_if_modified(|notices| notices.printer.replace(printer.clone()) != Some(printer));
    }

    pub fn close(&self) {
        self.notices.send_modify(|notices| notices.is_closing = true);
    }

    pub fn is_closing(&self) -> bool {
        self.notices.borrow().is_closing
    }

    pub async fn closing(&self) {
        // The sender is `self`, so it cannot go away.
        let _ = self.listen().wait_for(|notices| notices.is_closing).await;
    }
}
