//! Reads a file that has stood still, and decides whether it is a new picture, a known one, or not yet whole.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::Folder;
use super::hints::Writer;
use super::pending::Pending;
use crate::capture::{is_skipped_for_its_type, may_be_picture};
use crate::error::Error;
use crate::station::grading::{self, OpenFile, error_result};
use crate::station::setup::InForce;
use crate::station::state::Station;
use crate::station::store::{Arrival, MAX_PICTURE_BYTES, Original, Seen, Source, Stamp};

/// Some programs set a file's size first and fill it in later. So many zeros at its end may be that.
const UNFILLED_BYTES: usize = 4096;

pub(super) enum Examined {
    /// It has no results if only the list of seen files needs bringing up to date.
    Ready(Box<Arrival>),
    Unfinished,
    /// It changed while it was read.
    Moving,
    /// It may hold a label, in a type of file that cannot be graded.
    Skipped,
    NothingToDo,
}

/// What names a file and its content among the crash markers, before it is read.
pub(super) fn work_name(name: &Path, stamp: Stamp) -> String {
    format!("{} bytes of {} in {}", stamp.size, stamp.modified, name.display())
}

/// # Errors
/// If the record cannot be read.
pub(super) fn examine(folder: &Folder, name: &Path, file: &Pending, station: &Station) -> Result<Examined, Error> {
    let path = folder.root.join(name);
    let has_changed = || fs::metadata(&path).ok().map(|now| Stamp::of(&now)) != Some(file.stamp);
    if !may_be_picture(&path) {
        let verdict = if is_skipped_for_its_type(&path) { Examined::Skipped } else { Examined::NothingToDo };
        return Ok(if has_changed() { Examined::Moving } else { verdict });
    }
    let attempt = station.crash_markers.begin(&work_name(name, file.stamp), &name.to_string_lossy());
    let content = attempt.as_ref().map_err(Error::clone).and_then(|_| read(&path, name));
    if has_changed() {
        return Ok(Examined::Moving);
    }
    let (in_force, before) = (station.in_force(), station.store.seen(name)?);
    let examination = Examination { folder, name, file, station, in_force: &in_force, before };
    match content {
        Ok(bytes) => examination.of_content(Original::new(bytes)),
        Err(error) => Ok(examination.of_unread_file(&error, attempt.is_err())),
    }
}

struct Examination<'a> {
    folder: &'a Folder,
    name: &'a Path,
    file: &'a Pending,
    station: &'a Station,
    in_force: &'a InForce,
    /// What this name held when it was last read.
    before: Option<Seen>,
}

impl Examination<'_> {
    /// `is_final` says that waiting will not help.
    fn of_unread_file(&self, error: &Error, is_final: bool) -> Examined {
        if self.before.as_ref().is_some_and(|before| before.stamp == self.file.stamp) {
            return Examined::NothingToDo;
        }
        if !is_final && !self.file.looked_unfinished {
            return Examined::Unfinished;
        }
        let results = vec![error_result(&self.name.to_string_lossy(), 1, error, self.in_force)];
        Examined::Ready(Box::new(Arrival { results, ..self.arrival(None) }))
    }

    fn of_content(&self, original: Original) -> Result<Examined, Error> {
        let arrival = self.arrival(Some(original.sha256.clone()));
        if self.is_known(&original)? {
            return Ok(Examined::Ready(Box::new(arrival)));
        }
        let may_wait = !self.file.looked_unfinished;
        if may_wait && self.file.hint.writer != Writer::Done && original.bytes.ends_with(&[0; UNFILLED_BYTES]) {
            return Ok(Examined::Unfinished);
        }
        let open = OpenFile::new(&self.name.to_string_lossy(), original.bytes.clone());
        let pages_done = self.pages_done(&original.bytes, open.progress.pages)?;
        let mut open = open.starting_at(pages_done + 1);
        let results = open.grade_one_turn(self.in_force);
        if may_wait && !(open.is_whole && has_its_end(&open, &original)) {
            return Ok(Examined::Unfinished);
        }
        let (original, progress) = (Some(original), Some(open.progress));
        Ok(Examined::Ready(Box::new(Arrival { original, results, progress, ..arrival })))
    }

    /// With no results yet.
    fn arrival(&self, sha256: Option<String>) -> Arrival {
        Arrival {
            time: self.file.since,
            source: Source::Folder,
            setup: self.in_force.setup.id,
            original: None,
            results: Vec::new(),
            seen: Some(Seen { name: Seen::name_of(self.name).to_owned(), stamp: self.file.stamp, sha256 }),
            progress: None,
            is_card: self.station.is_guide_open_at(self.file.since),
        }
    }

    /// Whether it has its results, under this name or under one that it had before.
    fn is_known(&self, original: &Original) -> Result<bool, Error> {
        let same_content = self.before.as_ref().filter(|before| before.sha256.as_ref() == Some(&original.sha256));
        if same_content.is_some_and(|before| !self.is_saved_again(before)) {
            return Ok(true);
        }
        let same_file = self.station.store.same_file(self.file.stamp, &original.sha256)?;
        Ok(same_file.is_some_and(|known| self.has_left(&known)))
    }

    /// The same bytes under the same name count again only if they were seen being saved as a new file. Otherwise a
    /// touch, a restored backup or a share that is mounted anew would double the record.
    fn is_saved_again(&self, before: &Seen) -> bool {
        self.file.hint.is_saved && before.stamp.identity != self.file.stamp.identity
    }

    /// Whether a file has been renamed. One that has its old name too is a link, which someone made to have it graded.
    fn has_left(&self, known: &Seen) -> bool {
        let there = fs::metadata(self.folder.root.join(&*String::from_utf8_lossy(&known.name)));
        !there.is_ok_and(|file| Stamp::of(&file).identity == known.stamp.identity)
    }

    /// A file that has grown keeps the results of the pages that are still the same: a scanner may add a page at a
    /// time, and a picture may decode before its last bytes are there.
    fn pages_done(&self, bytes: &[u8], pages: u32) -> Result<u32, Error> {
        let Some(before) = self.before.as_ref().filter(|before| before.stamp.size < bytes.len() as i64) else {
            return Ok(0);
        };
        let earlier = self.station.store.content(before)?.filter(|earlier| pages > 1 || bytes.starts_with(earlier));
        Ok(earlier.map_or(0, |earlier| grading::common_pages(earlier, bytes.to_vec()) as u32))
    }
}

/// The first turn does not reach the end of a long file, where a copy that has stalled shows.
fn has_its_end(open: &OpenFile, original: &Original) -> bool {
    let last_page = || grading::page("", original.bytes.clone(), open.progress.pages);
    open.progress.is_done() || !last_page().is_err_and(|error| grading::may_be_cut_off(&error))
}

fn read(path: &Path, name: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |error| Error::io(name, &error);
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    if size > MAX_PICTURE_BYTES {
        let cause = format!("the file is over the station's limit of {} MB", MAX_PICTURE_BYTES / 1_000_000);
        return Err(Error::new(name.display(), cause, "split it, or grade it with `symgrade grade`"));
    }
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(size).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}
