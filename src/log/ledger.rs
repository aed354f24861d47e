//! Each picture once, by its latest result, and whether its label was scrapped.
//!
//! Two results are of the same picture if their checksums, file names and pages agree. Where one has no checksum, the
//! path, the page and the data must agree.

use std::collections::HashMap;

use super::record::{LabelRecord, Origin, Scrap};

#[derive(Default)]
pub(crate) struct Ledger {
    /// In the order in which they were first graded.
    labels: Vec<LabelRecord>,
    by_checksum: HashMap<Key, usize>,
    by_path: HashMap<Key, usize>,
}

/// A file's name or path, its page, and its checksum or data.
type Key = (String, u32, String);

/// The last part of a path from any system.
pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn checksum_key(origin: &Origin) -> Option<Key> {
    Some((file_name(&origin.file).to_owned(), origin.page, origin.sha256.clone()?))
}

fn path_key(origin: &Origin, data: &str) -> Option<Key> {
    let path = origin.file.strip_prefix("./").unwrap_or(&origin.file);
    (!path.is_empty()).then(|| (path.to_owned(), origin.page, data.to_owned()))
}

impl Ledger {
    pub fn add(&mut self, mut label: LabelRecord) {
        let data = label.data();
        // A reprint may have the path and the data of the label that it replaces.
        let is_open = |&index: &usize| self.labels[index].scrap.is_none();
        let known =
            self.find_by_checksum(&label.origin).or_else(|| self.find_by_path(&label.origin, &data).filter(is_open));
        let index = known.unwrap_or(self.labels.len());
        self.by_checksum.extend(checksum_key(&label.origin).map(|key| (key, index)));
        self.by_path.extend(path_key(&label.origin, &data).map(|key| (key, index)));
        let Some(earlier) = self.labels.get_mut(index) else { return self.labels.push(label) };
        // Logs may be given in any order.
        if label.origin.time < earlier.origin.time {
            std::mem::swap(earlier, &mut label);
        }
        let scrap = earlier.scrap.take().or(label.scrap.take());
        *earlier = LabelRecord { scrap, was_graded_again: true, ..label };
    }

    /// False if no such label has been added.
    pub fn scrap(&mut self, origin: &Origin, data: &str, scrap: &Scrap) -> bool {
        let found = self.find_by_checksum(origin).or_else(|| self.find_by_path(origin, data));
        found.map(|index| self.labels[index].scrap.get_or_insert_with(|| scrap.clone())).is_some()
    }

    pub fn into_labels(self) -> Vec<LabelRecord> {
        self.labels
    }

    fn find_by_checksum(&self, origin: &Origin) -> Option<usize> {
        self.by_checksum.get(&checksum_key(origin)?).copied()
    }

    fn find_by_path(&self, origin: &Origin, data: &str) -> Option<usize> {
        let index = *self.by_path.get(&path_key(origin, data)?)?;
        (origin.sha256.is_none() || self.labels[index].origin.sha256.is_none()).then_some(index)
    }
}
