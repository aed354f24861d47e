//! The ways in which a page can have lost something, of which the PDF library gives no warning.

use std::io;

use flate2::read::ZlibDecoder;
use hayro::hayro_syntax::Filter;
use hayro::hayro_syntax::object::Stream;

use crate::capture::fault::Fault;

pub(super) fn lost_part() -> Fault {
    Fault::damaged("a part of the page is missing")
}

pub(super) fn cut_short() -> Fault {
    Fault::damaged("part of the page's picture is missing")
}

pub(super) fn undecodable() -> Fault {
    Fault::damaged("a picture on the page cannot be decoded")
}

/// Of a deflated stream that is cut off or fails its checksum, the PDF library takes what it can get.
pub(super) fn check_packing(stream: &Stream) -> Result<(), Fault> {
    let packed = stream.raw_data();
    if stream.filters().first() != Some(&Filter::FlateDecode) || packed.is_empty() {
        return Ok(());
    }
    let unpacked = io::copy(&mut ZlibDecoder::new(&*packed), &mut io::sink());
    unpacked.map(drop).map_err(|_| Fault::damaged("a compressed part of the page is cut off or corrupt"))
}
