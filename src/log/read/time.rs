//! Dates and times as spreadsheets spell them. A time with no offset is in this machine's time zone.

use std::str::FromStr;

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use super::problem::Problem;
use crate::error::ParseError;

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// Spreadsheets count days from here.
const DAY_ZERO: DateTime = DateTime::constant(1899, 12, 30, 0, 0, 0, 0);
/// The day counts that are taken for dates: the years 2009 to 2119.
const DAY_COUNTS: std::ops::Range<f64> = 40_000.0..80_000.0;

/// What a row holds, with its time if that is beyond doubt.
pub(super) type Timed<T> = (Option<Timestamp>, T);

/// A cell of the time column, which may have two meanings.
pub(super) struct WrittenTime {
    /// With the day before the month, and the other way round. They are equal if the spelling leaves no doubt.
    readings: [Option<Timestamp>; 2],
    line: u64,
    /// Kept for a message, only if there is doubt.
    text: Option<String>,
}

impl WrittenTime {
    pub fn parse(text: &str, line: u64) -> Option<Self> {
        let readings = text
            .parse()
            .ok()
            .or_else(|| from_day_count(text))
            .map_or_else(|| spelled_out(text), |time| [Some(time); 2]);
        let text = (readings[0] != readings[1]).then(|| text.to_owned());
        (readings != [None; 2]).then_some(Self { readings, line, text })
    }
}

/// Gives the rows their times and sorts them, since a spreadsheet may have sorted them by something else.
/// Where day and month cannot be told apart but the order is the same either way, they get no times.
pub(super) fn put_in_order<T>(
    rows: Vec<T>,
    times: &[WrittenTime],
    needs_times: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Timed<T>>, Problem> {
    let sorted = |reading: usize| {
        let mut order = times
            .iter()
            .zip(0..)
            .map(|(time, index)| Some((time.readings[reading]?, index)))
            .collect::<Option<Vec<(_, usize)>>>()?;
        order.sort_unstable();
        Some(order)
    };
    let doubt = times.iter().find_map(|time| Some((time.line, time.text.as_ref()?)));
    let doubt =
        doubt.map(|(line, text)| format!("line {line}: the date '{text}' could start with the day or the month"));
    let (order, are_times_known) = match (sorted(0), sorted(1), doubt) {
        (Some(order), None, _) | (None, Some(order), _) | (Some(order), _, None) => (order, true),
        (Some(one), Some(other), Some(doubt)) if !needs_times && one.iter().zip(&other).all(|(a, b)| a.1 == b.1) => {
            notes.push(format!("The period is not given. On {doubt}."));
            (one, false)
        }
        (.., doubt) => return Err(Problem::new(doubt.unwrap_or_default(), "format the column as YYYY-MM-DD HH:MM:SS")),
    };
    let mut rows: Vec<Option<T>> = rows.into_iter().map(Some).collect();
    let timed = |(time, index): (_, usize)| Some((are_times_known.then_some(time), rows[index].take()?));
    Ok(order.into_iter().filter_map(timed).collect())
}

fn from_day_count(text: &str) -> Option<Timestamp> {
    let days: f64 = text.replace(',', ".").parse().ok().filter(|days| DAY_COUNTS.contains(days))?;
    let time = DAY_ZERO.checked_add(SignedDuration::from_secs((days * 86_400.0).round() as i64)).ok()?;
    TimeZone::system().to_timestamp(time).ok()
}

/// Both readings of a date and, if it follows, a time of day.
fn spelled_out(text: &str) -> [Option<Timestamp>; 2] {
    let text = text.to_lowercase();
    let hour_start = text.find(':').map(|colon| text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (date, clock) = text.split_at(hour_start.unwrap_or(text.len()));
    dates(date.trim_end_matches('t')).map(|date| {
        let (time, zone) = time_of_day(clock)?;
        zone.to_timestamp(date?.to_datetime(time)).ok()
    })
}

fn dates(text: &str) -> [Option<Date>; 2] {
    let parts: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).collect();
    let month_named =
        |part: &str| MONTHS.iter().zip(1..).find(|(name, _)| part.starts_with(**name)).map(|(_, month)| month);
    let date = |year: &str, month: &str, day: &str| {
        let century = if year.len() == 2 { 2000 } else { 0 };
        let month = month_named(month).or_else(|| month.parse().ok())?;
        Date::new(century + year.parse::<i16>().ok()?, month, day.parse().ok()?).ok().filter(|date| date.year() >= 1970)
    };
    match parts[..] {
        [year, month, day] if year.len() == 4 && month_named(year).is_none() => [date(year, month, day); 2],
        [month, day, year] if month_named(month).is_some() => [date(year, month, day); 2],
        // Wherever dates are written with dots, the day comes first.
        [day, month, year] if month_named(month).is_some() || text.contains('.') => [date(year, month, day); 2],
        [first, second, year] => [date(year, second, first), date(year, first, second)],
        _ => [None; 2],
    }
}

/// Reads `9:05`, `09:05:30.2`, `3:00 pm`, `15:00 utc` and `15:00:00 +0100`. Nothing is midnight.
fn time_of_day(text: &str) -> Option<(Time, TimeZone)> {
    if text.is_empty() {
        return Some((Time::midnight(), TimeZone::system()));
    }
    let (digits, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len()));
    let (hour, minutes) = digits.split_once(':')?;
    let hour: u8 = hour.parse().ok()?;
    let (hour, zone) = match rest.trim().split_at_checked(2) {
        Some(("am", zone)) => (hour % 12, zone),
        Some(("pm", zone)) => (hour % 12 + 12, zone),
        _ => (hour, rest),
    };
    let zone = match zone.trim() {
        "" => TimeZone::system(),
        "z" | "utc" | "gmt" => TimeZone::UTC,
        offset => {
            let epoch: Timestamp = format!("1970-01-01T00:00{offset}").parse().ok()?;
            Offset::from_seconds(-epoch.as_second() as i32).ok()?.to_time_zone()
        }
    };
    Some((format!("{hour:02}:{minutes}").parse().ok()?, zone))
}

/// A day or a moment on the command line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    pub start: Timestamp,
    /// The last moment of a day; otherwise the same as `start`.
    pub end: Timestamp,
}

impl FromStr for Bound {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let moment = |text: &str| match WrittenTime::parse(text, 0)?.readings {
            [Some(one), Some(other)] if one != other => None,
            [one, other] => one.or(other),
        };
        let end = if text.contains(':') { moment(text) } else { moment(&format!("{text} 23:59:59.999999999")) };
        let bound = moment(text).zip(end).map(|(start, end)| Self { start, end });
        bound.ok_or_else(|| {
            ParseError::new(format!("'{text}' is no clear date"), "write it like 2026-12-31 or '2026-12-31 14:00'")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_is_kept_in_any_spelling() {
        let noon: Timestamp = "2026-12-20T12:00:00Z".parse().unwrap();
        for text in ["2026-12-20T13:00:00+01:00", "20.12.2026 07:00:00 -0500", "2026/12/20 12:00 PM UTC"] {
            assert_eq!(WrittenTime::parse(text, 1).unwrap().readings, [Some(noon); 2], "{text}");
        }
    }

    #[test]
    fn a_day_lasts_until_midnight() {
        let day: Bound = "2026-01-20".parse().unwrap();
        assert_eq!(day.end.as_second() - day.start.as_second(), 86_399);
        assert!("01/02/2026".parse::<Bound>().is_err());
    }
}
