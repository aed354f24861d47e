//! `symgrade.toml`: grading options under the names of their flags, so that a job is set up once.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::str::FromStr;

use clap::{Args, Command};
use toml::{Spanned, Value};

use super::choices::{Choices, bit_depth, count, resolution};
use crate::error::{Error, ParseError};
use crate::files::{line_at, read_text};

/// The version of the file's layout, which the key `schema` may state.
const SCHEMA: &str = "1";
const SYNTAX: &str =
    r#"write one option a line, with text in quotes, such as aperture = "6mil" or calibration = 'C:\cal.toml'"#;

pub(super) fn read(path: &Path) -> Result<Choices, Error> {
    parse(&read_text(path)?, path)
}

fn parse(text: &str, path: &Path) -> Result<Choices, Error> {
    let place = |offset: usize| {
        let line = line_at(text, offset);
        format!("{}, line {line}", path.display())
    };
    let table: BTreeMap<Spanned<String>, Value> = toml::from_str(text)
        .map_err(|error| Error::new(place(error.span().map_or(0, |span| span.start)), error.message(), SYNTAX))?;
    let (mut choices, mut seen) = (Choices::default(), BTreeSet::new());
    for (key, value) in &table {
        let name = key.get_ref().replace('_', "-");
        let outcome = match seen.insert(name.clone()) {
            true => set(&mut choices, &name, value, path),
            false => Err(ParseError::new(format!("{name} is given twice"), "keep one")),
        };
        outcome.map_err(|error| error.at(place(key.span().start)))?;
    }
    if choices.dpi.is_some() && choices.x_dim.is_some() {
        return Err(Error::new(path.display(), "dpi and x-dim both give the scale", "keep one"));
    }
    Ok(choices)
}

fn set(choices: &mut Choices, name: &str, value: &Value, path: &Path) -> Result<(), ParseError> {
    let text = || match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Ok(value.to_string()),
        _ => Err(ParseError::new(format!("{name} takes one value"), SYNTAX)),
    };
    let switch = || text()?.parse().map_err(|_| ParseError::new(format!("{name} is a switch"), "write true or false"));
    match name {
        "schema" if text()? == SCHEMA => {}
        "schema" => {
            return Err(ParseError::new(format!("this program reads schema {SCHEMA} only"), "use a later symgrade"));
        }
        "dpi" => choices.dpi = Some(resolution(&text()?)?),
        "x-dim" => choices.x_dim = Some(text()?.parse()?),
        "aperture" => choices.aperture = Some(text()?.parse()?),
        "tone" => choices.tone = Some(text()?.parse()?),
        "bit-depth" => choices.bit_depth = Some(bit_depth(&text()?)?),
        "calibration" => choices.calibration = Some(path.with_file_name(text()?)),
        "application" => choices.application = Some(text()?.parse()?),
        "min-grade" => choices.min_grade = Some(text()?.parse()?),
        "expect" => choices.expect = Some(text()?.parse()?),
        "linear-only" => choices.linear_only = Some(switch()?),
        "transmit" => choices.transmit = Some(text()?.parse()?),
        "ignore" => choices.ignore = Some(list(name, value, r#"["qr-code", "pdf417"]"#)?),
        "count" => choices.count = Some(count(&text()?)?),
        "one-label" => choices.one_label = Some(switch()?),
        "layout" => choices.layout = Some(path.with_file_name(text()?)),
        "unique" => choices.unique = Some(switch()?),
        "text" => choices.text = Some(switch()?),
        "titles" => choices.titles = Some(list(name, value, r#"["(10)Lote", "(17)Cad"]"#)?),
        "date-form" => choices.date_form = Some(text()?.parse()?),
        "range" => choices.range = Some(switch()?),
        "guard-band" => choices.guard_band = Some(switch()?),
        _ => {
            let keys = format!("the keys are {}", flag_names().join(", "));
            return Err(ParseError::new(format!("'{name}' is not a grading option"), keys));
        }
    }
    Ok(())
}

/// A list, or one text with commas as on the command line.
fn list<T: FromStr<Err = ParseError>>(name: &str, value: &Value, example: &str) -> Result<Vec<T>, ParseError> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let mut parsed = Vec::new();
    for item in items {
        let is_no_text =
            || ParseError::new(format!("{name} takes one value or a list"), format!("write it like {example}"));
        for text in item.as_str().ok_or_else(is_no_text)?.split(',') {
            parsed.push(text.parse()?);
        }
    }
    Ok(parsed)
}

fn flag_names() -> Vec<String> {
    Choices::augment_args(Command::new(""))
        .get_arguments()
        .filter_map(|flag| flag.get_long())
        .map(String::from)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::AnySymbology;

    fn parsed(text: &str) -> Result<Choices, String> {
        parse(text, Path::new("job/symgrade.toml")).map_err(|error| error.to_string())
    }

    #[test]
    fn keys_take_either_spelling_and_paths_start_at_the_file() {
        let choices = parsed("schema = 1\nmin_grade = 2.5\nx-dim = '0.5mm'\ncalibration = 'cal/a.toml'").unwrap();
        assert_eq!((choices.min_grade, choices.x_dim), ("B".parse().ok(), "500um".parse().ok()));
        assert_eq!(choices.calibration.unwrap(), Path::new("job/cal/a.toml"));
    }

    #[test]
    fn symbologies_are_ignored_by_a_list_or_with_commas() {
        for text in ["ignore = ['qr-code', 'itf']", "ignore = 'qr-code, itf'"] {
            let codes: Vec<&str> = parsed(text).unwrap().ignore.unwrap().into_iter().map(AnySymbology::code).collect();
            assert_eq!(codes, ["qr-code", "itf"]);
        }
    }

    #[test]
    fn every_grading_flag_is_a_key() {
        assert!(flag_names().len() > 10);
        for name in flag_names() {
            assert!(parsed(&format!("{name} = [[]]")).unwrap_err().contains("takes one value"), "{name}");
        }
    }

    #[test]
    fn a_mistake_is_named_with_its_line() {
        for (text, named) in [
            ("dpi = 600\nmin-garde = 2", "line 2: 'min-garde' is not a grading option; the keys are dpi, x-dim"),
            ("[grade]\ndpi = 600", "line 1: 'grade' is not a grading option"),
            ("\n\naperture = 6", "line 3: '6' is not a length"),
            ("\naperture = 6mil", "line 2: "),
            ("min-grade = 1\nmin_grade = 3", "given twice"),
            ("dpi = 600\nx-dim = '13mil'", "both give the scale"),
            ("schema = 2", "later symgrade"),
        ] {
            let message = parsed(text).unwrap_err();
            assert!(message.contains(named), "{message}");
        }
    }
}
