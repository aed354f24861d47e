//! The one thing asked of an ICC profile: the tone curve of its red or grey channel (ICC.1, 10.6 and 10.18).

use super::{field, span};
use crate::capture::page_buffer::big_endian;
use crate::capture::tone::StatedTone;

/// Where the header names the profile connection space.
const CONNECTION_SPACE: usize = 20;
const TAG_TABLE: usize = 128;

/// A profile that has only look-up tables, as printers' do, is unusable.
pub(super) fn tone(profile: &[u8]) -> StatedTone {
    if profile.is_empty() {
        return StatedTone::Nothing;
    }
    let tone = tag(profile, b"rTRC").or_else(|| tag(profile, b"kTRC")).and_then(curve);
    match tone {
        Some(StatedTone::Curve(lightness)) if field(profile, CONNECTION_SPACE) == Ok(*b"Lab ") => {
            StatedTone::by_formula(|value| luminance(lightness.light(value)))
        }
        Some(tone) => tone,
        None => StatedTone::Unusable,
    }
}

/// The profile from where the tag's data starts.
fn tag<'a>(profile: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
    let count = number(profile, TAG_TABLE)? as usize;
    let entries = span(profile, TAG_TABLE + 4, count.checked_mul(12)?).ok()?;
    let entry = entries.as_chunks::<12>().0.iter().find(|entry| entry.starts_with(name))?;
    profile.get(number(entry, 4)? as usize..)
}

fn number(bytes: &[u8], at: usize) -> Option<u32> {
    field(bytes, at).ok().map(u32::from_be_bytes)
}

fn curve(data: &[u8]) -> Option<StatedTone> {
    match &field(data, 0).ok()? {
        b"curv" => listed_curve(data),
        b"para" => parametric_curve(data),
        _ => None,
    }
}

fn listed_curve(data: &[u8]) -> Option<StatedTone> {
    let count = number(data, 8)? as usize;
    let entries: Vec<f32> = big_endian(span(data, 12, count.checked_mul(2)?).ok()?).map(f32::from).collect();
    Some(match entries[..] {
        [] => StatedTone::gamma(1.0),
        [gamma] => StatedTone::gamma(gamma / 256.0),
        _ => StatedTone::sampled(entries.iter().map(|entry| entry / f32::from(u16::MAX)).collect()),
    })
}

/// The letters are the standard's. Every type is a case of the last: `(a x + b)^g + e` from `d` on, else `c x + f`.
fn parametric_curve(data: &[u8]) -> Option<StatedTone> {
    let parameter = |index: usize| number(data, 12 + 4 * index).map(|fixed| fixed.cast_signed() as f32 / 65536.0);
    let kind = u16::from_be_bytes(field(data, 8).ok()?);
    let g = parameter(0)?;
    if kind == 0 {
        return Some(StatedTone::gamma(g));
    }
    let (a, b) = (parameter(1)?, parameter(2)?);
    let (c, d, e, f) = match kind {
        1 => (0.0, -b / a, 0.0, 0.0),
        2 => (0.0, -b / a, parameter(3)?, parameter(3)?),
        3 => (parameter(3)?, parameter(4)?, 0.0, 0.0),
        4 => (parameter(3)?, parameter(4)?, parameter(5)?, parameter(6)?),
        _ => return None,
    };
    Some(StatedTone::by_formula(|x| if x >= d { (a * x + b).max(0.0).powf(g) + e } else { c * x + f }))
}

/// For values that are CIE L*.
#[cfg(feature = "pdf")]
pub(super) fn lightness() -> StatedTone {
    StatedTone::by_formula(luminance)
}

/// From CIE L*, as a share of 100.
fn luminance(lightness: f32) -> f32 {
    if lightness > 0.08 { ((lightness + 0.16) / 1.16).powi(3) } else { lightness / 9.033 }
}
