//! The record: one SQLite file. What belongs together is written in one transaction, and is on the disk before
//! anyone hears of it.

mod audit;
mod chain;
mod change_list;
mod changes;
mod drawings;
mod index;
mod long_files;
mod new_result;
mod packing;
mod printer;
mod progress;
mod results;
mod runs;
mod schema;
mod scraps;
mod search;
mod seen_files;
mod serial_numbers;
mod setups;
#[cfg(test)]
mod tests;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use jiff::Timestamp;
use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, Transaction, TransactionBehavior};

pub(crate) use audit::audit;
pub(super) use long_files::LongFile;
pub(super) use new_result::{Arrival, NewResult, Source};
pub(super) use progress::Progress;
pub(super) use results::{Entry, EntryKind};
pub(super) use runs::PictureKey;
pub(super) use search::{Order, Search};
pub(super) use seen_files::{Seen, Stamp};
pub(super) use setups::{CalibrationEvidence, CardCheck, CardPicture};

use super::locked;
use crate::error::Error;
use crate::files::sha256;
use schema::{APPLICATION, VERSION};

/// SQLite's companions, the lock and the crash markers have names that start with this.
pub(crate) const FILE_NAME: &str = "record.sqlite";
const MAX_IDLE_READERS: usize = 4;
/// SQLite takes no value over 1,000 MB.
pub(super) const MAX_PICTURE_BYTES: u64 = 900_000_000;

/// A file's bytes, as they are kept.
pub(super) struct Original {
    pub bytes: Vec<u8>,
    pub sha256: String,
}

impl Original {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { sha256: sha256(&bytes), bytes }
    }

    /// Returns its row.
    fn keep(&self, record: &Connection) -> rusqlite::Result<i64> {
        let mut find = record.prepare_cached("SELECT id FROM pictures WHERE sha256 = ?")?;
        find.query_row([&self.sha256], |row| row.get(0)).optional()?.map_or_else(
            || {
                let mut add = record.prepare_cached("INSERT INTO pictures (sha256, bytes) VALUES (?, ?)")?;
                add.insert((&self.sha256, &self.bytes))
            },
            Ok,
        )
    }
}

/// One writer and any number of readers, which never wait for each other.
pub(super) struct Store {
    path: PathBuf,
    // The fields close in this order: the last connection folds the journal into the file, and then the lock goes.
    readers: Mutex<Vec<Connection>>,
    writer: Mutex<Connection>,
    _lock: File,
}

impl Store {
    /// Makes the folder and the record if they are not there, and updates an old record. `tell` hears how far.
    pub fn open(folder: &Path, tell: fn(&str)) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(|error| Error::io(folder, &error))?;
        let lock = lock(folder)?;
        let path = folder.join(FILE_NAME);
        let failed = |error| explain(&path, &error);
        let mut writer = Connection::open(&path).map_err(failed)?;
        let version = version_of(&writer, &path)?;
        let pragmas = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16000000";
        writer.execute_batch(pragmas).map_err(failed)?;
        if version < VERSION {
            schema::upgrade(&mut writer, version, tell).map_err(failed)?;
        }
        Ok(Self { path, readers: Mutex::default(), writer: Mutex::new(writer), _lock: lock })
    }

    fn write<T>(&self, work: impl FnOnce(&Transaction) -> rusqlite::Result<T>) -> Result<T, Error> {
        let mut writer = locked(&self.writer);
        let outcome = writer.transaction_with_behavior(TransactionBehavior::Immediate).and_then(|transaction| {
            let value = work(&transaction)?;
            transaction.commit().map(|()| value)
        });
        outcome.map_err(|error| explain(&self.path, &error))
    }

    fn read<T>(&self, work: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T, Error> {
        let failed = |error| explain(&self.path, &error);
        let idle = locked(&self.readers).pop();
        let open = || Connection::open_with_flags(&self.path, OpenFlags::SQLITE_OPEN_READ_ONLY);
        let reader = idle.map_or_else(open, Ok).map_err(failed)?;
        let outcome = work(&reader).map_err(failed);
        let mut readers = locked(&self.readers);
        if readers.len() < MAX_IDLE_READERS {
            readers.push(reader);
        }
        outcome
    }

    /// Lets the record grow by no more than so many pages, as a disk that fills would.
    #[cfg(test)]
    pub fn leave_room(&self, pages: i64) {
        let writer = locked(&self.writer);
        let used: i64 = writer.pragma_query_value(None, "page_count", |row| row.get(0)).unwrap();
        writer.pragma_update(None, "max_page_count", used + pages).unwrap();
    }
}

/// It is 0 for an empty file.
fn version_of(record: &Connection, path: &Path) -> Result<i32, Error> {
    match schema::identify(record).map_err(|error| explain(path, &error))? {
        (0, 0, 0) => Ok(0),
        (APPLICATION, version @ 1..=VERSION, _) => Ok(version),
        (APPLICATION, version, _) => {
            let cause = format!("the record has schema version {version}, and this program knows up to {VERSION}");
            Err(Error::new(path.display(), cause, "use a newer symgrade, or another --data folder"))
        }
        _ => Err(Error::new(path.display(), "this is not a station's record", "use another --data folder")),
    }
}

/// The system lets go of the lock when the process ends, however it ends.
fn lock(folder: &Path) -> Result<File, Error> {
    let path = folder.join(format!("{FILE_NAME}.lock"));
    let file = File::options().create(true).append(true).read(true).open(&path).map_err(|e| Error::io(&path, &e))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::Error(error)) => Err(Error::io(&path, &error)),
        Err(TryLockError::WouldBlock) => Err(Error::new(
            folder.display(),
            "another station is using this data folder",
            "stop it, or give this one its own --data",
        )),
    }
}

fn explain(path: &Path, error: &rusqlite::Error) -> Error {
    let subject = path.display();
    match error.sqlite_error_code() {
        Some(ErrorCode::DiskFull) => Error::new(subject, "the disk is full", "free some space"),
        Some(ErrorCode::SystemIoFailure) => Error::new(subject, "the disk is full or failing", "check the disk"),
        Some(ErrorCode::DatabaseBusy) => Error::new(subject, "another program has locked the record", "close it"),
        Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => {
            Error::new(subject, "the file is damaged, or is not a station's record", "restore it from a backup")
        }
        _ => Error::new(subject, error, "check the data folder and its access rights"),
    }
}

/// For a stored value that cannot be packed or unpacked.
fn unfit(error: impl std::error::Error + Send + Sync + 'static) -> rusqlite::Error {
    rusqlite::Error::ToSqlConversionFailure(Box::new(error))
}

fn time_in(row: &rusqlite::Row, column: &str) -> rusqlite::Result<Timestamp> {
    Timestamp::from_millisecond(row.get(column)?).map_err(unfit)
}

fn json_in<T: serde::de::DeserializeOwned>(row: &rusqlite::Row, column: &str) -> rusqlite::Result<T> {
    serde_json::from_str(&row.get::<_, String>(column)?).map_err(unfit)
}

fn to_json(value: &impl serde::Serialize) -> rusqlite::Result<String> {
    serde_json::to_string(value).map_err(unfit)
}

/// The name that a unit variant has in JSON.
fn code_of(variant: &impl serde::Serialize) -> rusqlite::Result<String> {
    Ok(to_json(variant)?.trim_matches('"').to_owned())
}

fn code_in<T: serde::de::DeserializeOwned>(row: &rusqlite::Row, column: &str) -> rusqlite::Result<T> {
    serde_json::from_value(row.get::<_, String>(column)?.into()).map_err(unfit)
}
