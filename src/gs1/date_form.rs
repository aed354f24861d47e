//! The forms in which a date is printed under a title.

use std::fmt;
use std::str::FromStr;

use crate::error::ParseError;

/// Each `-` stands for a hyphen, a full stop or a slash, the same throughout. Spaces may stand anywhere.
const USUAL: &str = "YYYY-MM-DD YYYYMMDD YY-MM-DD YYMMDD DD-MM-YYYY DDMMYYYY D-M-YYYY DD-MM-YY MM/DD/YYYY M/D/YYYY \
    YYYY-MM YYYYMM MM-YYYY MMYYYY M-YYYY MM-YY MMMYYYY MMM-YYYY MMMMYYYY MMMYY MMM-YY YYYYMMM YYYY-MMM \
    DDMMMYYYY DD-MMM-YYYY DMMMMYYYY DDMMMYY DD-MMM-YY YYYYMMMDD YYYY-MMM-DD";
const SEPARATORS: [&str; 3] = ["-", ".", "/"];
const MONTHS: &str = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER";
/// Two digits of a year stand for these years until 2050 (General Specifications 7.12).
const CENTURY: &str = "20";

/// How a label prints its dates, written like `DD.MM.YYYY`, `YYYY-MM` or `MMM YYYY`.
///
/// `D` and `M` have no leading zero, `MMM` is an English month's first three letters, and `MMMM` is its whole name.
#[derive(Clone, Debug, PartialEq)]
pub struct DateForm(String);

impl DateForm {
    pub(crate) fn usual() -> Vec<Self> {
        let mut forms: Vec<Self> =
            USUAL.split(' ').flat_map(|form| SEPARATORS.map(|sign| Self(form.replace('-', sign)))).collect();
        forms.dedup();
        forms
    }

    pub(crate) fn names_a_month(text: &str) -> bool {
        MONTHS.split(' ').any(|month| text.to_ascii_uppercase().contains(&month[..3]))
    }

    /// In capitals. `None` unless the value is a date as YYMMDD. Day 00 means the month's end, so it is printed as
    /// either.
    pub(crate) fn spell(&self, value: &str) -> Option<Vec<String>> {
        let (year, month, day) = (value.get(..2)?, value.get(2..4)?, value.get(4..).filter(|day| day.len() == 2)?);
        let first = jiff::civil::Date::new(format!("{CENTURY}{year}").parse().ok()?, month.parse().ok()?, 1).ok()?;
        let name = MONTHS.split(' ').nth(first.month() as usize - 1)?;
        let spelled = |day: &str| {
            let part = |part: &str| match part {
                "YYYY" => format!("{CENTURY}{year}"),
                "YY" => year.to_owned(),
                "MMMM" => name.to_owned(),
                "MMM" => name[..3].to_owned(),
                "MM" => month.to_owned(),
                "M" => month.strip_prefix('0').unwrap_or(month).to_owned(),
                "DD" => day.to_owned(),
                "D" => day.strip_prefix('0').unwrap_or(day).to_owned(),
                signs => signs.to_owned(),
            };
            parts(&self.0).map(part).collect()
        };
        let last_day = (day == "00").then(|| spelled(&first.days_in_month().to_string()));
        Some([spelled(day)].into_iter().chain(last_day).collect())
    }
}

/// Runs of one character.
fn parts(form: &str) -> impl Iterator<Item = &str> {
    form.as_bytes().chunk_by(|a, b| a == b).filter_map(|run| str::from_utf8(run).ok())
}

impl FromStr for DateForm {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let form = text.trim().to_ascii_uppercase();
        let count = |known: &[&str]| parts(&form).filter(|part| known.contains(part)).count();
        let [years, months, days] = [&["YYYY", "YY"][..], &["MMMM", "MMM", "MM", "M"], &["DD", "D"]].map(count);
        let signs = parts(&form).filter(|part| part.chars().all(|sign| " -./,".contains(sign))).count();
        if !form.is_ascii() || (years, months) != (1, 1) || days > 1 || parts(&form).count() > 2 + days + signs {
            let advice = "give a year, a month and perhaps a day, such as DD.MM.YYYY, YYYY-MM or MMM YYYY";
            return Err(ParseError::new(format!("'{text}' is not a date's form"), advice));
        }
        Ok(Self(form))
    }
}

impl fmt::Display for DateForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_form_spells_the_date() {
        let spelled = |form: &str, value| form.parse::<DateForm>().unwrap().spell(value);
        assert_eq!(spelled("dd.mm.yyyy", "280305").unwrap(), ["05.03.2028"]);
        assert_eq!(spelled("D MMM YY", "280305").unwrap(), ["5 MAR 28"]);
        assert_eq!(spelled("YYYY-MM-DD", "280200").unwrap(), ["2028-02-00", "2028-02-29"]);
        assert_eq!(spelled("MM/YYYY", "281305"), None);
    }

    #[test]
    fn a_form_needs_a_year_and_a_month_and_nothing_unknown() {
        for text in ["", "DD.MM", "YYY-MM", "TT.MM.JJJJ", "YYYY-MM-DD hh", "YYYY年MM"] {
            assert!(text.parse::<DateForm>().is_err(), "{text}");
        }
        assert!(DateForm::usual().iter().all(|form| form.0.parse::<DateForm>().is_ok()));
    }
}
