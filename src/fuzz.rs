//! Entry points for the targets in `fuzz/`. Each takes any bytes, and panics only on a fault of ours.

use crate::gs1::{Content, Data2d, Message, SymbolData, mistakes};
use crate::model::{CcType, Component, Symbology, Symbology2d};
use crate::symbology::matrix::BitMatrix;
use crate::symbology::multirow::{Edges, FirstBar, Format};
use crate::symbology::pdf417::{self, VERSIONS};
use crate::symbology::qr_code::{self, Version};
use crate::symbology::{Decoded, Family, compaction, data_matrix, separator};
use crate::{Expectation, Picture, Settings, Transmission, healthcare};

/// Every width decoder, on elements of one byte each in sixteenths of a module.
pub fn widths(bytes: &[u8]) {
    use Family::*;
    let widths: Vec<f32> = bytes.iter().map(|&byte| f32::from(byte) / 16.0).collect();
    for family in [Ean13, Ean8, UpcE, AddOn, Code128, Omni, OmniHalf, Limited, Expanded, Itf, Code39] {
        for row in [true, false].into_iter().filter_map(|starts_dark| family.read(&widths, starts_dark)) {
            assert!(row.nominal.len() <= widths.len() && (0.0..=1.0).contains(&row.decodability));
            Decoded::assemble(&[&row, &row]);
            Decoded::assemble(&[&row]);
            if family.is_databar() || family == Code128 {
                separator::beside(&row);
            }
        }
    }
    let places: Vec<f32> =
        widths.iter().scan(-1.0, |place, width| Some(std::mem::replace(place, *place + width))).collect();
    let format = Format::micro(&VERSIONS[bytes.len() % VERSIONS.len()]);
    let edges = Edges { places: &places, first_opens_bar: true, first_bar: FirstBar::MayBeAssumed };
    for hit in edges.read(&format.slots, |module| module).filter_map(|(_, hit)| hit) {
        assert!(hit.inner_edges.end <= places.len());
    }
}

fn pairs(bytes: &[u8], modulus: u16) -> Vec<u16> {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair) % modulus).collect()
}

/// The compaction of DataBar Expanded and of all three 2D components.
pub fn bit_stream(bytes: &[u8]) {
    compaction::expanded(&pairs(bytes, 1 << 12));
    let codewords = pairs(bytes, 929);
    pdf417::payload(CcType::A, &codewords);
    for kind in [CcType::B, CcType::C] {
        pdf417::payload(kind, &codewords);
    }
    pdf417::payload(CcType::B, &[&[920, 901], codewords.as_slice()].concat());
}

/// The messages of PDF417 and MicroPDF417 on their own. One pair of bytes in eight makes a function codeword.
pub fn pdf417_message(bytes: &[u8]) {
    let function_or_data = |value: u16| if value < 900 { value } else { 900 + value % 29 };
    let codewords: Vec<u16> = pairs(bytes, 1024).into_iter().take(900).map(function_or_data).collect();
    let with_length = [&[codewords.len() as u16 + 1], codewords.as_slice()].concat();
    for (kind, codewords) in [(CcType::B, &codewords), (CcType::C, &codewords), (CcType::C, &with_length)] {
        if let Some(message) = pdf417::message(kind, codewords) {
            message.text();
            assert!(message.sequence.is_none_or(|sequence| sequence.position > 0));
        }
    }
}

/// The first byte chooses k; the rest are codewords, of which some are erased.
pub fn reed_solomon(bytes: &[u8]) {
    let [size, rest @ ..] = bytes else { return };
    let read: Vec<Option<u16>> =
        pairs(rest, 1000).into_iter().take(928).map(|value| (value < 929).then_some(value)).collect();
    let check_codewords = 4 + usize::from(size % 61);
    if let Some(corrected) = pdf417::correct(&read, check_codewords, CcType::B) {
        let changed = read.iter().zip(&corrected.codewords).filter(|(read, right)| **read != Some(**right)).count();
        assert_eq!(changed, corrected.erasures + corrected.errors);
        assert!(corrected.erasures + 2 * corrected.errors < check_codewords);
    }
}

/// The parser and checks of element strings, with the two components parted by a zero byte.
pub fn element_strings(bytes: &[u8]) {
    let mut parts = bytes.split(|&byte| byte == 0).map(<[u8]>::to_vec);
    let linear = Content::ElementStrings(parts.next().unwrap_or_default());
    let cc = Message { segments: parts.collect(), escape: None };
    let symbol = SymbolData {
        symbology: Symbology::Gs1_128,
        linear: &linear,
        cc: Some(&cc).filter(|cc| !cc.segments.is_empty()),
    };
    let length = symbol.data().chars().count();
    let expected = String::from_utf8_lossy(bytes).parse::<Expectation>().map(|expected| expected.check(Some(&symbol)));
    for finding in symbol.check().into_iter().chain(expected.unwrap_or_default()) {
        assert!(finding.span.is_none_or(|span| span.start <= span.end && span.end <= length));
    }
    symbol.fields();
    symbol.transmitted(Transmission::Gs1_128);
}

/// Modules row by row, a bit each. There is no ink outside them.
fn is_ink(modules: &[u8], (rows, columns): (usize, usize), row: usize, column: usize) -> bool {
    row < rows && column < columns && {
        let bit = row * columns + column;
        modules.get(bit / 8).is_some_and(|byte| byte >> (7 - bit % 8) & 1 == 1)
    }
}

/// The decoders of QR Code and Data Matrix, with no picture. The first byte chooses the size. The rest are read as data
/// codewords, and again as modules.
pub fn matrix_decoders(bytes: &[u8]) {
    let &[number, ref rest @ ..] = bytes else { return };
    let bits =
        |rows, columns| BitMatrix::from_fn(rows, columns, |row, column| is_ink(rest, (rows, columns), row, column));
    let Some(version) = Version::new(i32::from(number % 40) + 1) else { return };
    if let Some(message) = qr_code::decode_bit_stream(rest, version) {
        assert!(message.text().chars().count() <= message.bytes().len());
        assert!(message.transmitted(Symbology2d::QrCode).starts_with("]Q"));
    }
    data_matrix::decode_codewords(rest);

    let size = data_matrix::Size::ALL[usize::from(number) % data_matrix::Size::ALL.len()];
    let (_, as_qr_code) = qr_code::read(&bits(version.side(), version.side()), version);
    for reading in [as_qr_code, data_matrix::read(size, &bits(size.rows, size.columns))] {
        for block in &reading.blocks {
            let errors = block.codewords.iter().filter(|codeword| codeword.wrong_bits != 0).count();
            assert!(2 * errors + block.reserved <= block.check_codewords);
            assert!(block.is_corrected || reading.message.is_none());
        }
    }
}

/// A small QR Code, drawn and sent through the whole pipeline. The first byte chooses the version, and the rest are
/// modules.
pub fn qr_code(bytes: &[u8]) {
    const MAX_VERSION: u8 = 7;
    const PIXELS_PER_MODULE: usize = 3;
    let [number, modules @ ..] = bytes else { return };
    let Some(version) = Version::new(i32::from(number % MAX_VERSION) + 1) else { return };
    let side = version.side();
    let width = (side + 8) * PIXELS_PER_MODULE;
    let module = |pixel: usize| (pixel / PIXELS_PER_MODULE).checked_sub(4).unwrap_or(side);
    verify_drawn(width, width, |x, y| is_ink(modules, (side, side), module(y), module(x)));
}

fn verify_drawn(width: usize, height: usize, is_dark: impl Fn(usize, usize) -> bool) {
    let pixels = (0..width * height).map(|index| if is_dark(index % width, index / width) { 15 } else { 215 });
    let picture = Picture::from_grey("fuzz", width, height, pixels.collect()).expect("the pixels fill the picture");
    let report = crate::verify(&picture, &Settings::default()).expect("the default settings suit any small picture");
    assert!(report.symbols_2d.iter().all(|symbol| symbol.data.is_some() || symbol.verdict == crate::Verdict::Fail));
}

/// The parser and checks of Digital Link URIs.
pub fn digital_link(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let data = Data2d::from_text(text.to_string());
    assert_eq!(data.data(), text);
    assert_eq!(data.fields().is_empty(), matches!(data, Data2d::Text(_)));
    let expected: Expectation = "(01)09501101530003(10)AB12".parse().expect("it is well written");
    for finding in data.check().into_iter().chain(expected.check_2d(Some(&data))) {
        assert!(finding.span.is_none_or(|span| span.start <= span.end && span.end <= text.chars().count()));
    }
}

/// HIBC, the envelope of a PPN, and the mistakes that turn GS1 data into text. The first byte chooses how the text starts.
pub fn plain_text(bytes: &[u8]) {
    const STARTS: [&str; 6] = ["", "+A999", "+$$", "[)>\x1e06\x1d9N", ">;>801", "a.b/01/"];
    let [start, rest @ ..] = bytes else { return };
    let text = format!("{}{}", STARTS[usize::from(*start) % STARTS.len()], String::from_utf8_lossy(rest));
    let fields = healthcare::Reading::of(&text).fields(Component::Symbol2d);
    assert!(fields.iter().all(|field| text.contains(&field.value)));
    assert!(mistakes::may_be_meant_as_gs1(&text) || mistakes::in_plain_text(&text).is_none());
}

/// Every file format's header and pixels.
pub fn files(bytes: &[u8]) {
    let pages: Vec<_> = match crate::decode("fuzz", bytes.to_vec()) {
        Ok(pages) => pages.take(4).collect(),
        Err(error) => vec![Err(error)],
    };
    for page in pages {
        match page {
            Ok(picture) => assert!(picture.size().0 > 0 && picture.size().1 > 0),
            // Decoding turns a panic into an error of this kind, so that a batch goes on.
            Err(error) => assert_ne!(error.kind(), crate::ErrorKind::Bug, "{error}"),
        }
    }
}

/// The whole pipeline. The first three bytes give the pixels to a module, the rows and the slant; the rest are rows of
/// modules, a bit each, so that a small change makes another bar code rather than noise.
pub fn pipeline(bytes: &[u8]) {
    const ROW_BYTES: usize = 20;
    let &[scale, height, slant, ref modules @ ..] = bytes else { return };
    let (scale, slant) = (1 + usize::from(scale % 3), usize::from(slant % 8));
    let rows = modules.chunks_exact(ROW_BYTES + 1).take(12);
    let rows: Vec<&[u8]> = rows.flat_map(|row| vec![&row[1..]; scale * usize::from(row[0] % 12)]).collect();
    let (width, height) = (8 * ROW_BYTES * scale, rows.len() + usize::from(height % 8));
    let pixel = |index: usize| {
        let (row, module) = (index / width, (index % width + index / width * slant / 16) / scale);
        let byte = rows.get(row).and_then(|row| row.get(module / 8));
        if byte.is_some_and(|byte| byte >> (7 - module % 8) & 1 == 1) { 15 } else { 215 }
    };
    if let Ok(picture) = Picture::from_grey("fuzz", width, height, (0..width * height).map(pixel).collect()) {
        let report =
            crate::verify(&picture, &Settings::default()).expect("the default settings suit any small picture");
        assert!(report.symbols.iter().all(|symbol| symbol.data.is_some() || symbol.verdict == crate::Verdict::Fail));
    }
}

/// A small Data Matrix, drawn and sent through the whole pipeline. The first byte chooses the size and the second the
/// pixels to a module and the slant; the rest are the modules, the fixed patterns included.
pub fn data_matrix(bytes: &[u8]) {
    const MARGIN: usize = 3;
    const MAX_DRAWN_MODULES: usize = 1400;
    let &[size, look, ref modules @ ..] = bytes else { return };
    let size = data_matrix::Size::ALL[usize::from(size) % data_matrix::Size::ALL.len()];
    if size.rows * size.columns > MAX_DRAWN_MODULES {
        return;
    }
    let (scale, slant) = (2 + usize::from(look % 5), usize::from(look / 64));
    let [width, height] = [size.columns, size.rows].map(|modules| (modules + 2 * MARGIN) * scale);
    let module = |pixel: usize| (pixel / scale).wrapping_sub(MARGIN);
    verify_drawn(width, height, |x, y| {
        is_ink(modules, (size.rows, size.columns), module(y), module(x + y * slant / 32))
    });
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// `tests/fuzz-inputs` holds a few seeds for each target, and every input that ever made one panic.
    #[test]
    fn kept_inputs_and_their_mutations_cause_no_panic() {
        type Target = fn(&[u8]);
        let targets: [(&str, Target); 12] = [
            ("widths", widths),
            ("bit_stream", bit_stream),
            ("pdf417_message", pdf417_message),
            ("reed_solomon", reed_solomon),
            ("element_strings", element_strings),
            ("qr_code", qr_code),
            ("digital_link", digital_link),
            ("plain_text", plain_text),
            ("files", files),
            ("pipeline", pipeline),
            ("data_matrix", data_matrix),
            ("matrix_decoders", matrix_decoders),
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for (name, target) in targets {
            let inputs: Vec<_> =
                fs::read_dir(format!("{}/tests/fuzz-inputs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap().collect();
            assert!(!inputs.is_empty(), "{name}");
            for mut bytes in inputs.into_iter().map(|entry| fs::read(entry.unwrap().path()).unwrap()) {
                for _ in 0..20 {
                    target(&bytes);
                    let place = random.usize(..bytes.len());
                    bytes[place] ^= 1 << random.u8(..8);
                }
            }
        }
    }
}
