//! EAN-13, EAN-8, UPC-A, UPC-E and their add-ons (ISO/IEC 15420).

mod character;

use character::Character;

use super::decoded::{Decoded, Link};
use super::row::{CheckValue, Family, Row};
use super::widths::{reversed, take};
use crate::gs1::{self, Content};
use crate::model::Symbology;

const OUTER_GUARD: [u8; 3] = [1; 3];
const CENTRE_GUARD: [u8; 5] = [1; 5];
const UPC_E_GUARD: [u8; 6] = [1; 6];
const ADD_ON_GUARD: [u8; 3] = [1, 1, 2];
const ADD_ON_DELINEATOR: [u8; 2] = [1; 2];

/// The number sets of the left half, by the leading digit that they imply.
const EAN_13_SETS: [&str; 10] =
    ["AAAAAA", "AABABB", "AABBAB", "AABBBA", "ABAABB", "ABBAAB", "ABBBAA", "ABABAB", "ABABBA", "ABBABA"];
/// By check digit. The last five letters are also those of a five-digit add-on.
const UPC_E_SETS: [&str; 10] =
    ["BBBAAA", "BBABAA", "BBAABA", "BBAAAB", "BABBAA", "BAABBA", "BAAABB", "BABABA", "BABAAB", "BAABAB"];
/// By the add-on's value modulo 4.
const ADD_ON_2_SETS: [&str; 4] = ["AA", "AB", "BA", "BB"];

/// Walks along the widths, building the row.
struct Reader<'a> {
    widths: &'a [f32],
    row: Row,
    digits: Vec<u8>,
    sets: String,
    last_width: f32,
}

impl<'a> Reader<'a> {
    /// Starts with a guard, which is judged by the character after it.
    fn open(family: Family, widths: &'a [f32], guard: &[u8]) -> Option<Self> {
        let last_width = take::<4>(widths, guard.len())?.iter().sum();
        let mut reader = Self { widths, row: Row::new(family, true), digits: vec![], sets: String::new(), last_width };
        reader.guard(guard)?;
        Some(reader)
    }

    /// Unconfirmed: a guard's distances are judged with the width of the neighbouring character.
    fn guard(&mut self, modules: &[u8]) -> Option<()> {
        let start = self.row.nominal.len();
        let widths = self.widths.get(start..start + modules.len())?;
        let mut decodability = 1f32;
        for (measured, nominal) in widths.windows(2).zip(modules.windows(2)) {
            let distance = (measured[0] + measured[1]) * character::MODULES / self.last_width;
            if (distance + 0.5) as u8 != nominal[0] + nominal[1] {
                return None;
            }
            decodability = decodability.min(character::margin(distance));
        }
        self.row.push_elements(modules, decodability);
        Some(())
    }

    fn digits(&mut self, count: usize) -> Option<()> {
        for _ in 0..count {
            let start = self.row.nominal.len();
            let widths = take(self.widths, start)?;
            let left_half = !self.row.is_dark(start);
            let read = Character::read(if left_half { reversed(widths) } else { widths })?;
            if left_half {
                self.sets.push(if read.set_a { 'A' } else { 'B' });
            } else if read.set_a {
                return None;
            }
            self.row.push_elements(&if left_half { reversed(read.modules) } else { read.modules }, read.decodability);
            self.digits.push(b'0' + read.digit);
            self.last_width = read.width;
        }
        Some(())
    }

    /// The digit that the number sets stand for in `table`.
    fn implied_digit(&self, table: &[&str]) -> Option<u8> {
        table.iter().position(|sets| *sets == self.sets).map(|digit| b'0' + digit as u8)
    }

    fn finish(self, check: Option<CheckValue>) -> Row {
        Row { characters: self.digits.into_iter().map(u16::from).collect(), check, ..self.row }
    }
}

/// The last of `digits`, against what the others call for.
fn check_digit(digits: &[u8]) -> Option<CheckValue> {
    let (&last, others) = digits.split_last()?;
    Some(CheckValue { printed: u16::from(last - b'0'), computed: u16::from(gs1::check_digit(others) - b'0') })
}

/// EAN-13 (with UPC-A) or EAN-8.
pub(super) fn read_two_halves(family: Family, widths: &[f32]) -> Option<Row> {
    let half = if family == Family::Ean8 { 4 } else { 6 };
    let mut reader = Reader::open(family, widths, &OUTER_GUARD)?;
    reader.digits(half)?;
    reader.guard(&CENTRE_GUARD)?;
    reader.digits(half)?;
    reader.guard(&OUTER_GUARD)?;
    if family == Family::Ean13 {
        reader.digits.insert(0, reader.implied_digit(&EAN_13_SETS)?);
    } else if reader.sets != "AAAA" {
        return None;
    }
    let check = check_digit(&reader.digits);
    Some(reader.finish(check))
}

/// The left half of an EAN-13 or UPC-A, and as many digits of the right half as there are.
pub(super) fn read_beginning(widths: &[f32]) -> Option<Row> {
    let mut reader = Reader::open(Family::Ean13, widths, &OUTER_GUARD)?;
    reader.digits(6)?;
    reader.guard(&CENTRE_GUARD)?;
    reader.digits.insert(0, reader.implied_digit(&EAN_13_SETS)?);
    for _ in 0..6 {
        if reader.digits(1).is_none() {
            break;
        }
    }
    Some(reader.finish(None))
}

/// Number system 0 only: the standard has no other, and system 1 would look like the left half of an EAN-13.
pub(super) fn read_upc_e(widths: &[f32]) -> Option<Row> {
    read_upc_e_of_system(b'0', widths)
}

/// Some label software offers number system 1, in which the two number sets change places.
pub(super) fn read_upc_e_of_system(system: u8, widths: &[f32]) -> Option<Row> {
    let mut reader = Reader::open(Family::UpcE, widths, &OUTER_GUARD)?;
    reader.digits(6)?;
    reader.guard(&UPC_E_GUARD)?;
    if system == b'1' {
        reader.sets = reader.sets.chars().map(|set| if set == 'A' { 'B' } else { 'A' }).collect();
    }
    reader.digits.push(reader.implied_digit(&UPC_E_SETS)?);
    reader.digits.insert(0, system);
    let check = check_digit(&gs1::expand_upc_e(&reader.digits));
    Some(reader.finish(check))
}

/// Two digits, or five if a delineator follows the second. The number sets stand for its check value.
pub(super) fn read_add_on(widths: &[f32]) -> Option<Row> {
    let mut reader = Reader::open(Family::AddOn, widths, &ADD_ON_GUARD)?;
    reader.digits(1)?;
    while reader.digits.len() < 5 && reader.guard(&ADD_ON_DELINEATOR).is_some() {
        reader.digits(1)?;
    }
    let values: Vec<u16> = reader.digits.iter().map(|ascii| u16::from(ascii - b'0')).collect();
    let (printed, computed) = match values[..] {
        [tens, units] => (ADD_ON_2_SETS.iter().position(|sets| *sets == reader.sets)?, (10 * tens + units) % 4),
        [a, b, c, d, e] => {
            (UPC_E_SETS.iter().position(|sets| sets[1..] == reader.sets)?, (3 * (a + c + e) + 9 * (b + d)) % 10)
        }
        _ => return None,
    };
    Some(reader.finish(Some(CheckValue { printed: printed as u16, computed })))
}

pub(super) fn interpret(row: &Row) -> Decoded {
    let all = row.text();
    let (symbology, digits) = match (row.family, all.strip_prefix('0')) {
        (Family::Ean8, _) => (Symbology::Ean8, all),
        (Family::UpcE, _) => (Symbology::UpcE, all),
        (_, Some(twelve)) => (Symbology::UpcA, twelve.to_owned()),
        _ => (Symbology::Ean13, all),
    };
    Decoded::new(symbology, Content::EanUpc { symbology, digits, add_on: None }, Link::NoFlag)
}
