//! The Health Industry Bar Code: `+`, primary data, perhaps `/` and secondary data, and a check character.

use super::{HIBC, Reading};
use crate::model::Finding;
use crate::wording::printable;

/// In the order of their values.
const CHARACTERS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

const LABELLER_LENGTH: usize = 4;
const MAX_PRODUCT_LENGTH: usize = 18;

pub(super) fn read(text: &str) -> Option<Reading> {
    let (checked, printed) = text.split_at_checked(text.len().checked_sub(1)?)?;
    let data = checked.strip_prefix('+').filter(|data| data.is_ascii())?;
    let mut reading = Reading::default();
    if data.starts_with('$') {
        // In a symbol of its own, secondary data ends with the primary symbol's check character.
        let (secondary, link) = data.split_at(data.len() - 1);
        read_secondary(Some(secondary).filter(|secondary| secondary.len() > 1)?, &mut reading);
        reading.add("LINK", link);
    } else {
        let (primary, secondary) = data.split_once('/').unwrap_or((data, ""));
        read_primary(Some(primary).filter(|primary| is_primary(primary))?, &mut reading);
        read_secondary(secondary, &mut reading);
    }
    reading.findings.push(check_character(checked, printed));
    Some(reading)
}

/// A telephone number has no letter in first place, and a word has no digit.
fn is_primary(data: &str) -> bool {
    data.len() >= LABELLER_LENGTH + 2
        && data.starts_with(|first: char| first.is_ascii_uppercase())
        && data.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && data.bytes().any(|byte| byte.is_ascii_digit())
}

fn read_primary(data: &str, reading: &mut Reading) {
    let (labeller, rest) = data.split_at(LABELLER_LENGTH);
    let (product, unit) = rest.split_at(rest.len() - 1);
    reading.add("LABELLER", labeller);
    reading.add("PRODUCT", product);
    reading.add("UNIT", unit);
    if product.len() > MAX_PRODUCT_LENGTH {
        let finding = HIBC.fail("The HIBC product number is too long.").measured(product.len());
        reading.findings.push(finding.limit(format!("at most {MAX_PRODUCT_LENGTH} characters")));
    }
    if unit.parse::<u8>().is_err() {
        reading.findings.push(HIBC.fail("The HIBC unit of measure is no digit.").measured(unit).limit("0 to 9"));
    }
}

fn read_secondary(data: &str, reading: &mut Reading) {
    for field in data.split('/') {
        let after = |flag: &str| field.strip_prefix(flag);
        if let Some(rest) = after("$$+") {
            let serial = read_expiry(rest, reading);
            reading.add("SERIAL", serial);
        } else if let Some(rest) = after("$$") {
            let lot = read_expiry(after_quantity(rest, reading), reading);
            reading.add("LOT", lot);
        } else if let Some(serial) = after("$+").or_else(|| after("S")) {
            reading.add("SERIAL", serial);
        } else if let Some(lot) = after("$") {
            reading.add("LOT", lot);
        } else if let Some(date) = after("14D") {
            reading.add_date("EXPIRY", date, "YYYYMMDD", HIBC);
        } else if let Some(date) = after("16D") {
            reading.add_date("MADE", date, "YYYYMMDD", HIBC);
        } else if let Some(quantity) = after("Q") {
            reading.add("QUANTITY", quantity);
        } else {
            reading.add("OTHER", field);
        }
    }
}

/// Older labels put a quantity of two or five digits before the date.
fn after_quantity<'a>(data: &'a str, reading: &mut Reading) -> &'a str {
    let digits = match data.as_bytes().first() {
        Some(b'8') => 2,
        Some(b'9') => 5,
        _ => return data,
    };
    let (quantity, rest) = data[1..].split_at(digits.min(data.len() - 1));
    reading.add("QUANTITY", quantity);
    rest
}

/// The first digit tells the date's form. Gives what follows the date.
fn read_expiry<'a>(data: &'a str, reading: &mut Reading) -> &'a str {
    let (format, flag_length) = match data.as_bytes().first() {
        None => return data,
        Some(b'2') => ("MMDDYY", 1),
        Some(b'3') => ("YYMMDD", 1),
        Some(b'4') => ("YYMMDDHH", 1),
        Some(b'5') => ("YYJJJ", 1),
        Some(b'6') => ("YYJJJHH", 1),
        Some(b'7') => return &data[1..],
        Some(_) => ("MMYY", 0),
    };
    let (date, rest) = data[flag_length..].split_at(format.len().min(data.len() - flag_length));
    reading.add_date("EXPIRY", date, format, HIBC);
    rest
}

/// The sum of all characters before it, modulo 43.
fn check_character(checked: &str, printed: &str) -> Finding {
    let Some(sum) = checked.chars().map(|character| CHARACTERS.find(character)).sum::<Option<usize>>() else {
        return HIBC.fail("The HIBC data has a character that it may not have.").limit("capitals, digits and -. $/+%");
    };
    let right = &CHARACTERS[sum % CHARACTERS.len()..][..1];
    let wrong = format!("The HIBC check character is '{}'; it must be '{right}'.", printable(printed));
    HIBC.judge(printed == right, "The HIBC check character is right.", wrong).measured(printed).limit(right)
}
