//! The pipeline: a picture and settings go in, and a report comes out.

mod frame;
mod judge;
pub(crate) mod matrix;
mod multirow;
mod page;
mod range;
mod settings;
mod symbol;
mod symbol_2d;
#[cfg(feature = "text")]
mod text;

pub use frame::verify_frame;
pub(crate) use page::Page;
pub use settings::Settings;
use symbol_2d::Graded2d;

use crate::capture::{Calibration, Pages, Picture, PictureView, Tone};
use crate::check::picture::notes;
use crate::check::ungraded;
use crate::diagnose;
use crate::error::{Error, contained};
use crate::label;
use crate::locate::Located;
use crate::model::{Aperture, PictureInfo, Report, Symbol};

/// Finds, grades and checks every symbol in a picture.
///
/// A bad label is a result, and so is a picture with no symbol.
///
/// # Errors
/// If the settings cannot be used with this picture, or it passes a limit of the search.
pub fn verify(picture: &Picture, settings: &Settings) -> Result<Report, Error> {
    let mut report = verify_symbols(picture.into(), settings)?;
    settings.label_rules().check(&mut report);
    Ok(report)
}

/// All but the rules for the whole label.
fn verify_symbols(picture: PictureView, settings: &Settings) -> Result<Report, Error> {
    let exposure_note = notes::untrusted_exposure(picture, settings.calibration.as_ref());
    let settings = settings.for_exposure(picture.metadata.exposure);
    let settings = &*settings.for_each_symbol();
    let page = Page::new(picture, settings)?;
    let located = page.find()?;
    let mut report = grade_symbols(&page, &located, settings);
    report.notes.extend(exposure_note);
    let tone_is_open = settings.tone == Tone::Auto && settings.calibration.is_none();
    if tone_is_open && report.symbol_count() > 0 && notes::may_be_srgb(picture) {
        let as_srgb = Settings { tone: Tone::Srgb, ..settings.clone() };
        // Only the pixels under the scans are needed, so they are looked up in place as a lent frame's are.
        let page = Page::new(PictureView { is_lent: true, ..picture }, &as_srgb)?;
        let as_srgb = grade_symbols(&page, &located, &as_srgb);
        report.notes.extend(notes::other_tone(&report, &as_srgb));
    }
    #[cfg(feature = "text")]
    if settings.checks_text() {
        text::check(&page, located, settings, &mut report);
    }
    Ok(report)
}

fn grade_symbols(page: &Page, located: &Located, settings: &Settings) -> Report {
    let picture = page.picture;
    let (width, height) = picture.whole_size;
    let mut symbols: Vec<Symbol> = located.bars.iter().map(|found| symbol::result(page, found, settings)).collect();

    let matrices = located.matrices.iter().map(|found| matrix::grade(page, found, settings));
    let multirow = located.multirow.iter().map(|found| multirow::grade(page, found, settings));
    let graded_2d: Vec<Graded2d> = matrices.chain(multirow).collect();
    let table_apertures = table_apertures(page, located, &graded_2d, settings);
    let mut symbols_2d = symbol_2d::results(page, graded_2d, &symbols, settings);
    diagnose::share_causes(located, &mut symbols, &mut symbols_2d[located.matrices.len()..]);
    let mut report = Report {
        symbols,
        symbols_2d,
        doubtful: located.doubtful.iter().map(|frame| ungraded::doubtful(frame, &page.surface(0))).collect(),
        notes: notes::of_page(picture, &page.curve, page.bit_depth, settings.calibration.as_ref()),
        picture: Some(PictureInfo {
            width,
            height,
            sha256: picture.metadata.sha256.clone(),
            tone: page.curve.to_string(),
            bit_depth: page.bit_depth,
            proof: picture.metadata.proof,
            typed_x: settings.typed_x().is_some(),
            pixel_aspect: Some(page.surface(0).rows_per_unit).filter(|aspect| *aspect != 1.0),
        }),
        calibration: settings.calibration.as_ref().map(Calibration::info),
        application: settings.application.map(|application| application.to_string()),
        min_grade: settings.least_grade(),
        ..Report::empty(picture.file, picture.page)
    };
    report.notes.extend(located.ungraded.iter().map(|symbol| ungraded::note(symbol, &page.surface(0))));
    if settings.range || settings.guard_band {
        range::add(page, located, settings, &mut report);
    }
    label::leave_out(&mut report, &settings.ignore);
    report.notes.extend(judge::deviations(&report, page, &table_apertures, settings));
    report
}

/// What the table asks for each symbol, if a typed aperture has taken its place.
fn table_apertures(page: &Page, located: &Located, symbols_2d: &[Graded2d], settings: &Settings) -> Vec<Aperture> {
    if settings.aperture.is_none() || settings.application.is_none() {
        return Vec::new();
    }
    let settings = &Settings { aperture: None, ..settings.clone() };
    let of_2d = |symbol: &Graded2d| {
        symbol_2d::aperture(page, symbol.symbology, symbol.frame.module(), symbol.message.as_ref(), settings)
    };
    located.bars.iter().map(|found| page.aperture(found, settings)).chain(symbols_2d.iter().map(of_2d)).collect()
}

/// A report for each page of a file, with its picture if that could be decoded. Errors become reports too, so there is
/// at least one. A page is decoded and graded when it is asked for.
pub(crate) fn verify_file(
    name: String,
    opened: Result<Pages, Error>,
    settings: &Settings,
) -> impl Iterator<Item = (Report, Option<Picture>)> {
    let failure = opened.as_ref().err().cloned().map(Err);
    opened.into_iter().flatten().chain(failure).zip(1..).map(move |(picture, page)| {
        let report =
            picture.as_ref().map_err(Error::clone).and_then(|picture| contained(&name, || verify(picture, settings)));
        let sha256_of_ungraded = picture.as_ref().ok().and_then(|picture| picture.metadata.sha256.clone());
        let ungraded = |error| Report { sha256_of_ungraded, ..Report::from_error(&name, page, &error) };
        (report.unwrap_or_else(ungraded), picture.ok())
    })
}
