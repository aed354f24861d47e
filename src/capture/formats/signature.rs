//! A file's format, told from its first bytes.

use crate::capture::fault::Fault;

/// How much of a file's start is looked at.
pub(in crate::capture) const SIGNATURE_BYTES: usize = 1024;

/// The formats that are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::capture) enum Format {
    Png,
    Tiff,
    Bmp,
    Jpeg,
    Pnm,
    WebP,
    Pdf,
}

/// What turns up in place of a picture: where its mark stands, the mark, and what to call it.
const FOREIGN: [(usize, &[u8], &str); 19] = [
    (0, b"GIF8", "a GIF picture"),
    (4, b"ftypavi", "an AVIF picture"),
    (4, b"ftyphe", "a HEIC picture"),
    (4, b"ftypmif1", "a HEIC picture"),
    (4, b"ftyp", "a video"),
    (8, b"AVI ", "a video"),
    (4, b"jP  ", "a JPEG 2000 picture"),
    (0, b"\xff\x4f\xff\x51", "a JPEG 2000 picture"),
    (4, b"JXL ", "a JPEG XL picture"),
    (0, b"\xff\x0a", "a JPEG XL picture"),
    (0, b"8BPS", "a Photoshop document"),
    (0, b"%!PS", "PostScript or EPS"),
    (0, b"\xc5\xd0\xd3\xc6", "PostScript or EPS"),
    (0, b"PK\x03\x04", "a ZIP archive or an office document"),
    (0, b"\x1f\x8b", "a gzip archive"),
    (0, b"\xd0\xcf\x11\xe0", "an office document or a thumbnail cache"),
    (0, b"\0\x05\x16\x07", "the metadata that macOS keeps beside a file"),
    (0, b"^XA", "ZPL printer commands"),
    (0, b"\x89PNG", "a PNG picture that was copied as text"),
];

impl Format {
    pub fn of(bytes: &[u8]) -> Result<Self, Fault> {
        const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";
        let start = &bytes[..bytes.len().min(SIGNATURE_BYTES)];
        match start {
            [] => Err(Fault::Empty),
            _ if start.starts_with(PNG) => Ok(Self::Png),
            _ if PNG.starts_with(start) => Err(Fault::CutOff),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Ok(Self::Tiff),
            [0xff, 0xd8, 0xff, ..] => Ok(Self::Jpeg),
            // Two letters are a weak sign, but no text has the zeros of a BMP header.
            [b'B', b'M', rest @ ..] if rest.iter().take(16).any(|&byte| byte == 0) => Ok(Self::Bmp),
            [b'P', kind @ b'1'..=b'7', rest @ ..] if continues_as_pnm(*kind, rest) => Ok(Self::Pnm),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Ok(Self::WebP),
            // Mail gateways and print spoolers put lines before a PDF's first.
            _ if start.split(|byte| b"\r\n".contains(byte)).any(starts_pdf) => Ok(Self::Pdf),
            _ => Err(Fault::Foreign(looks_like(start))),
        }
    }
}

/// For a picture that has no file's name.
#[cfg(feature = "station")]
pub(crate) fn usual_ending(bytes: &[u8]) -> Option<&'static str> {
    Some(match Format::of(bytes).ok()? {
        Format::Png => "png",
        Format::Tiff => "tif",
        Format::Bmp => "bmp",
        Format::Jpeg => "jpg",
        Format::Pnm => "pnm",
        Format::WebP => "webp",
        Format::Pdf => "pdf",
    })
}

fn continues_as_pnm(kind: u8, rest: &[u8]) -> bool {
    let opens_field =
        |&next: &u8| next == b'#' || if kind == b'7' { next.is_ascii_uppercase() } else { next.is_ascii_digit() };
    rest.first().is_some_and(u8::is_ascii_whitespace) && rest.trim_ascii_start().first().is_some_and(opens_field)
}

fn starts_pdf(line: &[u8]) -> bool {
    line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii_start().starts_with(b"%PDF-")
}

fn looks_like(start: &[u8]) -> Option<&'static str> {
    let holds = |word: &[u8]| start.windows(word.len()).any(|window| window.eq_ignore_ascii_case(word));
    let marked = FOREIGN.iter().find(|(at, mark, _)| start.get(*at..).is_some_and(|rest| rest.starts_with(mark)));
    let is_text = start.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace());
    match marked {
        Some((_, _, kind)) => Some(kind),
        None if start.iter().all(|&byte| byte == 0) => Some("nothing but zeros, as an interrupted copy leaves"),
        None if is_text && holds(b"<html") => Some("a web page"),
        None if is_text && holds(b"<svg") => Some("an SVG drawing"),
        None => (is_text || start.starts_with(b"\xff\xfe") || start.starts_with(b"\xfe\xff")).then_some("text"),
    }
}
