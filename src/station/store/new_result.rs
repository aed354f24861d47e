//! Results go into the record, each with everything that finds it again.

use std::collections::BTreeSet;
use std::io;
use std::time::Instant;

use jiff::Timestamp;
use rusqlite::Connection;
use serde::{Deserialize, Serialize};

use super::index::IndexEntry;
use super::packing::deflate;
use super::{Original, Progress, Seen, Store, chain, code_of, drawings, serial_numbers};
use crate::error::Error;
use crate::model::{PageVerdict, Report, lot_key, product_key};
use crate::station::job::Job;
use crate::units::rounded;
use crate::verify::Settings;

/// How a picture came to the station.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::station) enum Source {
    Folder,
    Upload,
    Scanner,
    /// The station's command.
    Capture,
    /// A camera in the browser.
    Camera,
}

impl Source {
    pub fn code(self) -> String {
        code_of(&self).expect("a variant has a name")
    }

    /// To a scanner the job's resolution is only a wish, and its file says what became of that.
    pub fn settings(self, of_job: &Settings) -> Settings {
        Settings { dpi: of_job.dpi.filter(|_| self != Self::Scanner), ..of_job.clone() }
    }
}

/// One file with the results of its pages, or of its first turn. It is recorded whole or not at all.
pub(in crate::station) struct Arrival {
    pub time: Instant,
    pub source: Source,
    pub setup: i64,
    pub original: Option<Original>,
    pub results: Vec<NewResult>,
    pub seen: Option<Seen>,
    /// How far `results` reach, if the file may have more pages.
    pub progress: Option<Progress>,
    /// It came while the calibration guide was open.
    pub is_card: bool,
}

/// What the results of one file share.
pub(super) struct Provenance {
    pub source: Source,
    pub setup: i64,
    pub picture: Option<i64>,
    /// The id of the file's first result, once there is one.
    pub first_page: Option<i64>,
    pub is_card: bool,
}

/// One page's result, ready for the record.
pub(in crate::station) struct NewResult {
    stage: Stage,
    drawings: Vec<u8>,
}

enum Stage {
    /// Packed ahead, so that the writer is held only to write.
    Final(Box<PackedReport>),
    /// Files are graded side by side, so only the transaction can tell which of two had a serial number first.
    AwaitingSerialCheck(Box<(Report, Job)>),
}

struct PackedReport {
    file: String,
    page: u32,
    verdict: PageVerdict,
    grade: Option<f64>,
    lookup_keys: BTreeSet<(String, String)>,
    index_entry: IndexEntry,
    json: Vec<u8>,
}

impl NewResult {
    pub fn new(mut report: Report, job: &Job) -> Self {
        let drawings = packed(drawings::take(&mut report));
        let stage = if job.rules.unique && report.error.is_none() {
            Stage::AwaitingSerialCheck(Box::new((report, job.clone())))
        } else {
            Stage::Final(Box::new(PackedReport::new(&report, job)))
        };
        Self { stage, drawings }
    }

    pub fn is_error(&self) -> bool {
        matches!(&self.stage, Stage::Final(report) if report.verdict == PageVerdict::Error)
    }

    /// Returns its id.
    pub(super) fn keep(&self, record: &Connection, from: &Provenance) -> rusqlite::Result<i64> {
        match &self.stage {
            Stage::Final(report) => report.keep(record, from, &self.drawings),
            Stage::AwaitingSerialCheck(waiting) => {
                // A copy, since the transaction may fail and be tried again.
                let (mut report, job) = (waiting.0.clone(), &waiting.1);
                serial_numbers::flag_repeats_in(&mut report, job.rules.one_label, record)?;
                PackedReport::new(&report, job).keep(record, from, &self.drawings)
            }
        }
    }
}

impl PackedReport {
    fn new(report: &Report, job: &Job) -> Self {
        let lowest = report.all_symbols().map(|symbol| symbol.grade).min();
        Self {
            file: report.file.clone(),
            page: report.page,
            verdict: report.verdict(),
            grade: lowest.map(|grade| rounded(grade.value())),
            lookup_keys: lookup_keys(report, job),
            index_entry: IndexEntry::new(report, job),
            json: packed(serde_json::to_vec(report).map_err(io::Error::from)),
        }
    }

    fn keep(&self, record: &Connection, from: &Provenance, drawings: &[u8]) -> rusqlite::Result<i64> {
        let (time, verdict) = (Timestamp::now().as_millisecond(), self.verdict.code());
        let row = (time, from.source.code(), &self.file, self.page, verdict, self.grade, from.setup, from.picture);
        let id = record.prepare_cached("INSERT INTO results VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)")?.insert(row)?;
        record.prepare_cached("INSERT INTO reports VALUES (?, ?, ?)")?.execute((id, &self.json, drawings))?;
        let mut lookup = record.prepare_cached("INSERT INTO lookup VALUES (?, ?, ?, ?, ?)")?;
        for (product, lot) in &self.lookup_keys {
            lookup.execute((product, lot, id, time, verdict))?;
        }
        self.index_entry.keep(record, id, from.first_page.unwrap_or(id))?;
        chain::RESULT.link(record, id)?;
        if from.is_card {
            record.execute("INSERT INTO card_pictures VALUES (?)", [id])?;
            chain::CARD.link(record, id)?;
        }
        Ok(id)
    }
}

impl Arrival {
    /// Returns the ids of its results.
    fn keep(&self, record: &Connection) -> rusqlite::Result<Vec<i64>> {
        let picture = self.original.as_ref().map(|original| original.keep(record)).transpose()?;
        let mut from =
            Provenance { source: self.source, setup: self.setup, picture, first_page: None, is_card: self.is_card };
        let mut ids = Vec::new();
        for result in &self.results {
            ids.push(result.keep(record, &from)?);
            from.first_page = ids.first().copied();
        }
        if let Some((progress, first_page)) = self.progress.zip(from.first_page) {
            progress.keep(record, first_page)?;
        }
        if let Some(seen) = &self.seen {
            seen.keep(record)?;
        }
        Ok(ids)
    }
}

impl Store {
    /// Returns the ids of the new results.
    pub fn add(&self, arrivals: &[Arrival]) -> Result<Vec<i64>, Error> {
        self.write(|record| {
            let mut ids = Vec::new();
            for arrival in arrivals {
                ids.extend(arrival.keep(record)?);
            }
            Ok(ids)
        })
    }
}

/// The pairs of product and lot under which a report is found.
fn lookup_keys(report: &Report, job: &Job) -> BTreeSet<(String, String)> {
    let job_lot = lot_key(job.lot.as_deref().or(report.job_lot.as_deref()).unwrap_or_default());
    let mut keys = BTreeSet::from([Default::default(), (String::new(), job_lot.clone())]);
    for symbol in report.all_symbols() {
        let text = symbol.data.filter(|_| symbol.fields.iter().all(|field| field.is_foreign()));
        let product = product_key(symbol.product().as_deref().or(text).unwrap_or_default());
        let lot = lot_key(symbol.lot().as_deref().unwrap_or_default());
        keys.extend([(product.clone(), String::new()), (String::new(), lot.clone())]);
        keys.extend([(product.clone(), lot), (product, job_lot.clone())]);
    }
    keys
}

fn packed(bytes: io::Result<Vec<u8>>) -> Vec<u8> {
    bytes.and_then(deflate).expect("plain data packs in memory")
}
