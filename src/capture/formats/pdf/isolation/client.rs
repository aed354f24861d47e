//! A PDF that another process reads for this one.

use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::messages::{READER_ARGUMENT, Reply, Request, receive, receive_page, send};
use crate::capture::fault::Fault;
use crate::capture::formats::pdf::guard::{MEGABYTE, out_of_memory};
use crate::capture::stored_page::StoredPage;

/// The PDF library keeps what it has unpacked. A reader that holds more than this beside its file is replaced, so
/// that earlier pages do not use up a later one's memory.
const MAX_KEPT_BYTES: usize = 350 * MEGABYTE;
/// A reader that holds more than this is not kept for the next file.
const MAX_IDLE_BYTES: usize = 200 * MEGABYTE;
const MAX_IDLE_READERS: usize = 16;
/// Windows sends no Ctrl+C to a process that is started with this flag.
#[cfg(windows)]
const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;

/// Starting a reader takes longer than reading a small PDF. They end by themselves when this process does.
static IDLE_READERS: Mutex<Vec<Reader>> = Mutex::new(Vec::new());

fn idle_readers() -> MutexGuard<'static, Vec<Reader>> {
    IDLE_READERS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(in crate::capture) struct Isolated {
    program: PathBuf,
    bytes: Vec<u8>,
    pages: usize,
    /// One that has this file open.
    reader: Option<Reader>,
    /// The page after the last that was read.
    next_in_order: usize,
}

impl Isolated {
    pub fn open(program: PathBuf, bytes: Vec<u8>) -> Result<Self, Fault> {
        let (reader, pages) = Reader::with_file(&program, &bytes)?;
        Ok(Self { program, bytes, pages, reader: Some(reader), next_in_order: 0 })
    }

    pub fn pages(&self) -> usize {
        self.pages
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn read(&mut self, index: usize) -> Result<StoredPage, Fault> {
        let is_in_order = index == self.next_in_order;
        self.next_in_order = index + 1;

        // A reader that is at work on another page cannot be interrupted, only ended.
        let usable = self.reader.take().filter(|reader| reader.working_on.is_none_or(|page| page == index));
        let mut reader = match usable {
            Some(reader) => reader,
            None => Reader::with_file(&self.program, &self.bytes)?.0,
        };
        let page = reader.page(index).map_err(|_| reader.cause_of_death())?;

        let has_ended = page.as_ref().is_err_and(Fault::ends_the_file);
        if has_ended || reader.resident_bytes > self.bytes.len() + MAX_KEPT_BYTES {
            return page;
        }
        // The next page is read while this one is graded.
        if is_in_order && index + 1 < self.pages && reader.ask_for(index + 1).is_err() {
            return page;
        }
        self.reader = Some(reader);
        page
    }
}

impl Drop for Isolated {
    fn drop(&mut self) {
        let is_fit = |reader: &Reader| reader.working_on.is_none() && reader.resident_bytes <= MAX_IDLE_BYTES;
        let Some(reader) = self.reader.take().filter(is_fit) else { return };
        let mut idle = idle_readers();
        if idle.len() < MAX_IDLE_READERS {
            idle.push(reader);
        }
    }
}

/// The other process, which ends when this is dropped.
struct Reader {
    process: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
    /// The page that was asked for and not yet fetched.
    working_on: Option<usize>,
    /// As it last reported.
    resident_bytes: usize,
}

impl Reader {
    /// A reader that has opened the file, and the number of pages.
    fn with_file(program: &Path, bytes: &[u8]) -> Result<(Self, usize), Fault> {
        let mut reader = match Self::idle() {
            Some(reader) => reader,
            None => Self::start(program).map_err(|error| Fault::NoReader(format!("{}: {error}", program.display())))?,
        };
        let pages = reader.open(bytes).map_err(|_| reader.cause_of_death())??;
        Ok((reader, pages))
    }

    fn idle() -> Option<Self> {
        loop {
            let mut reader = idle_readers().pop()?;
            let is_alive = matches!(reader.process.try_wait(), Ok(None));
            if is_alive {
                return Some(reader);
            }
        }
    }

    fn start(program: &Path) -> io::Result<Self> {
        let mut command = Command::new(program);
        command.arg(READER_ARGUMENT).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // Ctrl-C is for the program, which may want to finish its page.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        #[cfg(windows)]
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NEW_PROCESS_GROUP);
        let mut process = command.spawn()?;
        let requests = process.stdin.take().expect("it was piped");
        let replies = BufReader::new(process.stdout.take().expect("it was piped"));
        Ok(Self { process, requests, replies, working_on: None, resident_bytes: 0 })
    }

    /// The outer error means that the reader is gone, and the inner one that it refuses the file.
    fn open(&mut self, bytes: &[u8]) -> io::Result<Result<usize, Fault>> {
        send(&mut self.requests, &Request::Open { length: bytes.len() })?;
        self.requests.write_all(bytes)?;
        self.resident_bytes = bytes.len();
        match receive(&mut self.replies)? {
            Reply::Opened { pages } => Ok(Ok(pages)),
            Reply::Failed(fault) => Ok(Err(fault)),
            Reply::Page { .. } => Err(io::ErrorKind::InvalidData.into()),
        }
    }

    fn ask_for(&mut self, index: usize) -> io::Result<()> {
        self.working_on = Some(index);
        send(&mut self.requests, &Request::Page { index })
    }

    /// The outer error means that the reader is gone, and the inner one that it refuses the page.
    fn page(&mut self, index: usize) -> io::Result<Result<StoredPage, Fault>> {
        if self.working_on.is_none() {
            self.ask_for(index)?;
        }
        self.working_on = None;
        match receive(&mut self.replies)? {
            Reply::Page { header, resident_bytes } => {
                self.resident_bytes = resident_bytes;
                receive_page(&mut self.replies, header).map(Ok)
            }
            Reply::Failed(fault) => Ok(Err(fault)),
            Reply::Opened { .. } => Err(io::ErrorKind::InvalidData.into()),
        }
    }

    /// Rust's runtime says on standard error why it aborts.
    fn cause_of_death(&mut self) -> Fault {
        const MAX_LAST_WORDS: u64 = 4096;
        let status = self.end().map_or_else(|error| error.to_string(), |status| status.to_string());
        let mut last_words = Vec::new();
        if let Some(pipe) = self.process.stderr.take() {
            // Without them, the status must do.
            pipe.take(MAX_LAST_WORDS).read_to_end(&mut last_words).ok();
        }
        let last_words = String::from_utf8_lossy(&last_words);
        if last_words.contains("memory allocation of") {
            out_of_memory()
        } else if last_words.contains("overflowed its stack") {
            Fault::TooCostly { limit: "nesting".to_owned() }
        } else {
            Fault::NoReader(format!("it ended with {status}"))
        }
    }

    fn end(&mut self) -> io::Result<std::process::ExitStatus> {
        self.process.kill()?;
        self.process.wait()
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        // If this fails, the process ends when its pipes close.
        self.end().ok();
    }
}
