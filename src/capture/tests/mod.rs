//! The readers against files from other programs, which `tests/fixtures/files/make.py` makes from known formulas.

mod broken;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(feature = "pdf")]
mod pdf_parts;
mod pixels;
mod tone;

use std::fs;
use std::path::{Path, PathBuf};

use super::plane::Plane;
use super::{Picture, decode};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/files")
}

fn fixture(name: &str) -> Vec<u8> {
    fs::read(folder().join(name)).unwrap()
}

fn fixture_names() -> Vec<String> {
    let names = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = names.filter(|name| name != "make.py" && !name.starts_with('.')).collect();
    names.sort();
    assert!(names.len() > 40);
    names
}

/// Every page, or the first error.
fn load(bytes: Vec<u8>) -> Result<Vec<Picture>, String> {
    decode("label", bytes).and_then(Iterator::collect).map_err(|error| error.to_string())
}

fn only_page(bytes: Vec<u8>) -> Picture {
    let [page] = load(bytes).unwrap().try_into().unwrap();
    page
}

#[track_caller]
fn assert_refused(bytes: Vec<u8>, cause: &str) {
    let error = load(bytes).map(|pages| pages.len()).unwrap_err();
    assert!(error.starts_with("label") && error.contains(cause), "{error}");
}

/// Row by row, through the standard layout that the pipeline relies on.
fn values(plane: &Plane) -> Vec<usize> {
    match plane {
        Plane::Eight(pixels) => pixels.as_slice().unwrap().iter().map(|&value| value.into()).collect(),
        Plane::Sixteen(pixels) => pixels.as_slice().unwrap().iter().map(|&value| value.into()).collect(),
    }
}

fn dpi(picture: &Picture) -> Option<(f32, f32)> {
    picture.metadata.resolution.map(|stated| (stated.x.round(), stated.y.round()))
}

/// Overwrites the bytes that start `skip` bytes into the `nth` occurrence of `mark`.
fn patched(mut bytes: Vec<u8>, (mark, nth): (&[u8], usize), skip: usize, new: &[u8]) -> Vec<u8> {
    let at = memchr::memmem::find_iter(&bytes, mark).nth(nth).unwrap() + skip;
    bytes[at..at + new.len()].copy_from_slice(new);
    bytes
}
