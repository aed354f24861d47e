//! The numbered objects of a PDF file that is being written.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use pdf_writer::{Filter, Pdf, Ref, Stream};

pub(super) struct Objects {
    pub pdf: Pdf,
    next: Ref,
}

impl Objects {
    pub fn new() -> Self {
        Self { pdf: Pdf::new(), next: Ref::new(1) }
    }

    /// The number for an object that may be written later.
    pub fn reserve(&mut self) -> Ref {
        self.next.bump()
    }

    /// Writes a compressed stream. `describe` adds to its dictionary.
    pub fn add_stream(&mut self, bytes: &[u8], describe: impl FnOnce(&mut Stream)) -> Ref {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        let compressed = encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("memory takes any bytes");
        let id = self.reserve();
        describe(self.pdf.stream(id, &compressed).filter(Filter::FlateDecode));
        id
    }
}
