//! Checks what the parts of a value stand for: check characters, dates and times, codes and other numbers.

use super::codes::{COUNTRIES, COUNTRY_LETTERS, CURRENCIES, Codes, PACKAGE_TYPES};
use super::content::check_digit;
use super::coupon;
use super::date::date;
use super::flaw::{CHECK_DIGIT, CODE, Checked, DATE, Piece, VALUE};
use super::format::{SET_82, is_base_64};
use super::identifier::Meaning;

const MIN_COMPANY_PREFIX_DIGITS: usize = 4;
/// An IBAN has more than 10 characters.
const MIN_ACCOUNT_CHARACTERS: usize = 7;

/// The check pair of General Specifications 7.9.5: its characters, its weights from the right, and its modulus.
const PAIR_CHARACTERS: &[u8; 32] = b"23456789ABCDEFGHJKLMNPQRSTUVWXYZ";
const PAIR_WEIGHTS: [usize; 23] =
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83];
const PAIR_MODULUS: usize = 1021;

/// Coordinates count ten-millionths of a degree.
const DEGREE: u64 = 10_000_000;

impl Meaning {
    /// Checks a part whose length and characters are right.
    pub(super) fn check(self, piece: Piece) -> Checked {
        match self {
            Self::Any => Ok(()),
            Self::Key => key(piece),
            Self::Prefixed => company_prefix(piece),
            Self::ModelNumber => model_number(piece),
            Self::DeviceModel => device_model(piece),
            Self::Date => date(piece, 1),
            Self::DateOrMonth => date(piece, 0),
            Self::Time => time(piece),
            Self::Sixtieths => piece.within(0, 59, DATE, "the minute or second"),
            Self::CountryOrOther if piece.bytes == b"999" => Ok(()),
            Self::Country | Self::CountryOrOther => listed(piece, &COUNTRIES, "the country", "an ISO 3166 number"),
            Self::CountryLetters => country_letters(piece),
            Self::Currency => listed(piece, &CURRENCIES, "the currency", "an ISO 4217 number"),
            Self::PackageType => listed(piece, &PACKAGE_TYPES, "the package type", "one of GS1's package type codes"),
            Self::MediaType => {
                piece.require(matches!(piece.number(), 1..=10 | 80..), CODE, "the media type", "01 to 10, or 80 to 99")
            }
            Self::OneOf(choices) => piece.one_of(choices, CODE, "the character"),
            Self::ImporterIndex => piece.all(is_base_64, "a letter, a digit, - or _"),
            Self::PercentEncoded => percent_encoded(piece),
            Self::Latitude => piece.within(0, 180 * DEGREE, VALUE, "the latitude"),
            Self::Longitude => piece.within(0, 360 * DEGREE, VALUE, "the longitude"),
            Self::NotZero => piece.require(piece.number() > 0, VALUE, "the dimension", "more than zero"),
            Self::NoLeadingZero => no_leading_zero(piece),
            Self::PieceOfTotal => piece_of_total(piece),
            Self::PlaceInSequence => place_in_sequence(piece),
            Self::Iban => iban(piece),
            Self::Coupon => coupon::printed(piece),
            Self::PaperlessCoupon => coupon::paperless(piece),
        }
    }
}

fn key(piece: Piece) -> Checked {
    let (digits, check) = piece.split_end(1);
    let right = check_digit(digits.bytes);
    check.require(check.bytes == [right], CHECK_DIGIT, "the check digit", char::from(right))
}

fn company_prefix(piece: Piece) -> Checked {
    let (prefix, _) = piece.split(MIN_COMPANY_PREFIX_DIGITS);
    let holds = prefix.bytes.len() == MIN_COMPANY_PREFIX_DIGITS && prefix.bytes.iter().all(u8::is_ascii_digit);
    prefix.require(holds, VALUE, "the start", "a GS1 Company Prefix of at least four digits")
}

fn model_number(piece: Piece) -> Checked {
    company_prefix(piece)?;
    let (model, pair) = piece.split_end(2);
    let mut sum = 0;
    for (character, weight) in model.bytes.iter().rev().zip(PAIR_WEIGHTS) {
        let value = SET_82.partition_point(|earlier| earlier < character);
        sum = (sum + value * weight) % PAIR_MODULUS;
    }
    let right = [sum / PAIR_CHARACTERS.len(), sum % PAIR_CHARACTERS.len()].map(|value| PAIR_CHARACTERS[value]);
    pair.require(pair.bytes == right, CHECK_DIGIT, "the check pair", right.escape_ascii())
}

fn device_model(piece: Piece) -> Checked {
    model_number(piece)?;
    let has_non_digit = !piece.bytes.iter().all(u8::is_ascii_digit);
    piece.require(has_non_digit, VALUE, "the value", "more than digits")
}

/// HH or HHMM.
fn time(piece: Piece) -> Checked {
    let (hour, minute) = piece.split(2);
    hour.within(0, 23, DATE, "the hour")?;
    minute.within(0, 59, DATE, "the minute")
}

fn no_leading_zero(piece: Piece) -> Checked {
    let (first, rest) = piece.split(1);
    first.require(first.bytes != b"0" || rest.bytes.is_empty(), VALUE, "the first digit", "1 to 9")
}

fn piece_of_total(piece: Piece) -> Checked {
    let (number, total) = piece.split(2);
    total.within(1, 99, VALUE, "the total")?;
    number.within(1, total.number(), VALUE, "the piece")
}

fn place_in_sequence(piece: Piece) -> Checked {
    let holds = matches!(piece.bytes, [place @ b'1'..=b'9', b'/', last @ b'1'..=b'9'] if place <= last);
    piece.require(holds, VALUE, "the value", "a place and a total, such as 1/2")
}

fn listed(piece: Piece, codes: &Codes, subject: &'static str, limit: &str) -> Checked {
    piece.require(codes.contains(piece.bytes), CODE, subject, limit)
}

fn country_letters(piece: Piece) -> Checked {
    listed(piece, &COUNTRY_LETTERS, "the country", "an ISO 3166 code of two letters")
}

fn percent_encoded(piece: Piece) -> Checked {
    for place in (0..piece.bytes.len()).filter(|&place| piece.bytes[place] == b'%') {
        let (_, from_sign) = piece.split(place);
        let (escape, _) = from_sign.split(3);
        let holds = matches!(escape.bytes, [_, high, low] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit());
        escape.require(holds, VALUE, "the escape", "% and two hexadecimal digits")?;
    }
    Ok(())
}

/// ISO 13616: with its first four characters moved to the end and A to Z as 10 to 35, an IBAN is 1 modulo 97.
fn iban(piece: Piece) -> Checked {
    let (country, rest) = piece.split(2);
    let (check, account) = rest.split(2);
    piece.all(|byte| byte.is_ascii_digit() || byte.is_ascii_uppercase(), "capitals or digits")?;
    let limit =
        format_args!("a country, two check digits and an account of at least {MIN_ACCOUNT_CHARACTERS} characters");
    piece.require(account.bytes.len() >= MIN_ACCOUNT_CHARACTERS, VALUE, "the value", limit)?;
    country_letters(country)?;
    let rearranged = [account.bytes, country.bytes, b"00"].concat();
    let mut remainder = 0;
    for value in rearranged.into_iter().filter_map(|character| char::from(character).to_digit(36)) {
        let shift = if value < 10 { 10 } else { 100 };
        remainder = (remainder * shift + value) % 97;
    }
    let right = format!("{:02}", 98 - remainder);
    check.require(check.bytes == right.as_bytes(), CHECK_DIGIT, "the check pair", &right)
}
