//! Whether digits spell a date in a given form.

use jiff::civil::Date;

/// `format` has a letter for each digit: Y, M, D, H, or J for the day of the year. Day 00 stands for the whole month.
pub(super) fn exists(digits: &str, format: &str) -> bool {
    if digits.len() != format.len() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let part = |letter: char| digits[format.find(letter)?..=format.rfind(letter)?].parse::<i16>().ok();
    let year = part('Y').map_or(2000, |year| if year < 100 { 2000 + year } else { year });
    let [month, day] = ['M', 'D'].map(|letter| part(letter).unwrap_or(1) as i8);
    Date::new(year, month, day.max(1)).is_ok_and(|date| {
        part('J').is_none_or(|day| (1..=date.days_in_year()).contains(&day)) && part('H').is_none_or(|hour| hour < 24)
    })
}
