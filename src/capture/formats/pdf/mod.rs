//! PDF. A page is a scan, whose pixels are taken as they are, or artwork, which is drawn and marked as a proof.
//!
//! A PDF is a program of sorts: a few kilobytes can ask for any amount of memory and time, and the PDF library cannot
//! be interrupted. So it runs in a process of its own, which is stopped at a limit (`isolation`). Where the host
//! program offers no such process, the file is first checked for the known ways of asking too much (`preflight`).

mod colour_space;
mod draw;
mod guard;
mod inventory;
mod isolation;
mod layered_scan;
mod loss;
mod parsed;
mod picture_stream;
mod pictures;
mod preflight;
mod scan;
mod survey;

pub use isolation::isolate_pdf_reading;

use crate::capture::fault::Fault;
use crate::capture::stored_page::StoredPage;
use guard::Guard;
use isolation::Isolated;
use parsed::Parsed;

pub(in crate::capture) enum Document {
    Isolated(Box<Isolated>),
    InProcess(Parsed),
}

impl Document {
    pub fn new(bytes: Vec<u8>) -> Result<Self, Fault> {
        if let Some(program) = isolation::reader_program() {
            return Ok(Self::Isolated(Box::new(Isolated::open(program, bytes)?)));
        }
        preflight::check_streams(&bytes)?;
        Parsed::new(bytes).map(Self::InProcess)
    }

    pub fn pages(&self) -> usize {
        match self {
            Self::Isolated(document) => document.pages(),
            Self::InProcess(document) => document.pages(),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Isolated(document) => document.bytes(),
            Self::InProcess(document) => document.bytes(),
        }
    }

    /// `index` counts from 0.
    pub fn read(&mut self, index: usize) -> Result<StoredPage, Fault> {
        match self {
            Self::Isolated(document) => document.read(index),
            Self::InProcess(document) => document.read(index, Guard::Counting),
        }
    }
}
