//! Reading text as people save it, writing files whole or not at all, and telling contents apart.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::error::Error;

/// Reads a UTF-8 or UTF-16 file, with or without a byte-order mark, with `\n` ending its lines.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    let bytes = fs::read(path).map_err(|error| Error::io(path, &error))?;
    decode_text(&bytes).ok_or_else(|| Error::new(path.display(), "the text is not UTF-8 or UTF-16", "save it as UTF-8"))
}

/// As [`read_text`], for bytes already read. `None` for any other encoding.
pub(crate) fn decode_text(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?;
    Some(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The number of the line that holds a byte of a text, from 1.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// Writes beside `path` and renames into place, so that a kill or a full disk leaves the old file as it was.
pub(crate) fn write_whole(path: &Path, contents: &[u8]) -> Result<(), Error> {
    write_whole_in_parts(path, [Ok(contents)])
}

/// As [`write_whole`], for contents that are made bit by bit. The first error ends it.
pub(crate) fn write_whole_in_parts<P: AsRef<[u8]>>(
    path: &Path,
    parts: impl IntoIterator<Item = Result<P, Error>>,
) -> Result<(), Error> {
    let named = |error: io::Error| Error::io(path, &error);
    let fill = |mut file: &File| parts.into_iter().try_for_each(|part| file.write_all(part?.as_ref()).map_err(named));
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        // Renaming over a device or a pipe would destroy it.
        return fill(&File::create(path).map_err(named)?);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = draft_in(folder_of(&target)).map_err(named)?;
    fill(draft.as_file())?;
    if let Some(old) = existing {
        draft.as_file().set_permissions(old.permissions()).map_err(named)?;
    }
    draft.as_file().sync_all().map_err(named)?;
    draft.persist(&target).map(drop).map_err(|error| named(error.into()))
}

/// Makes the folder, and finds out early whether files can be written into it.
pub(crate) fn prepare_folder(folder: &Path) -> Result<(), Error> {
    if fs::metadata(folder).is_ok_and(|found| !found.is_dir()) {
        return Err(Error::new(folder.display(), "this is a file", "name a folder"));
    }
    draft_in(folder).map(drop).map_err(|error| Error::io(folder, &error))
}

/// Finds out early whether [`write_whole`] can write `path`, and leaves it as it is.
pub(crate) fn prepare_file(path: &Path) -> Result<(), Error> {
    let outcome = match fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() => Ok(()),
        _ => draft_in(folder_of(&fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()))).map(drop),
    };
    outcome.map_err(|error| Error::io(path, &error))
}

/// In lower-case hexadecimal.
pub(crate) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn draft_in(folder: &Path) -> io::Result<NamedTempFile> {
    fs::create_dir_all(folder)?;
    // A plain temporary file would be readable by its owner alone.
    tempfile::Builder::new().prefix(".symgrade-").make_in(folder, |name| File::create_new(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_spellings_read_the_same() {
        let utf16: Vec<u8> = "a = 'é'\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let marked = [&[0xff, 0xfe], utf16.as_slice()].concat();
        for bytes in ["\u{feff}a = 'é'\r\n".as_bytes(), &utf16, &marked] {
            assert_eq!(decode_text(bytes).as_deref(), Some("a = 'é'\n"));
        }
        assert_eq!(decode_text(b"a = '\xe9'"), None);
    }

    #[test]
    fn an_error_halfway_leaves_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("report.html");
        write_whole(&path, b"old").unwrap();
        assert!(write_whole_in_parts(&path, [Ok("new"), Err(Error::new("a", "b", "c"))]).is_err());
        assert_eq!((fs::read(&path).unwrap(), fs::read_dir(folder.path()).unwrap().count()), (b"old".into(), 1));
    }

    #[test]
    fn a_rewrite_leaves_one_whole_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("report.html");
        write_whole(&path, b"old and long").unwrap();
        write_whole(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
