//! The library's errors name a setting by its field. At the command line it is known by its flag.

use crate::error::Error;

const FLAGS: [(&str, &str); 19] = [
    ("dpi", "--dpi"),
    ("x_dimension", "--x-dim"),
    ("aperture", "--aperture"),
    ("tone", "--tone"),
    ("bit_depth", "--bit-depth"),
    ("expect", "--expect"),
    ("ignore", "--ignore"),
    ("count", "--count"),
    ("one_label", "--one-label"),
    ("layout", "--layout"),
    ("unique", "--unique"),
    ("text", "--text"),
    ("titles", "--titles"),
    ("date_form", "--date-form"),
    ("r_max", "--r-max"),
    ("r_min", "--r-min"),
    ("modulation", "--modulation"),
    ("decodability", "--decodability"),
    ("defects", "--defects"),
];

pub(super) fn with_flags(error: Error) -> Error {
    FLAGS.iter().fold(error, |error, (field, flag)| error.renaming_setting(field, flag))
}
