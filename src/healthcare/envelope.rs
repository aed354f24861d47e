//! A message of ISO/IEC 15434 in format 06, and the Pharmacy Product Number (PPN) that it may hold.

use super::{ENVELOPE, PPN, Reading};
use crate::wording::printable;

const HEADER: &str = "[)>\x1e06\x1d";
const RECORD_SEPARATOR: char = '\x1e';
const GROUP_SEPARATOR: char = '\x1d';
const TRAILER: &str = "\x1e\x04";

const PPN_MODULUS: usize = 97;

pub(super) fn read(text: &str) -> Option<Reading> {
    let record = text.strip_prefix(HEADER)?.split([RECORD_SEPARATOR, '\x04']).next()?;
    let mut reading = Reading::default();
    // Other industries give the same identifiers other forms.
    if record.split(GROUP_SEPARATOR).any(|field| field.starts_with("9N")) {
        record.split(GROUP_SEPARATOR).for_each(|field| read_field(field, &mut reading));
    }
    if !text.ends_with(TRAILER) {
        reading.findings.push(ENVELOPE.fail("The message's envelope is not closed.").limit("RS and EOT"));
    }
    Some(reading)
}

/// A data identifier is up to three digits and a letter.
fn read_field(field: &str, reading: &mut Reading) {
    let letter = field.find(|character: char| !character.is_ascii_digit()).unwrap_or(field.len());
    match field.split_at_checked(letter + 1).unwrap_or_default() {
        ("9N", product) => read_product(product, reading),
        ("1T", lot) => reading.add("LOT", lot),
        ("D", expiry) => reading.add_date("EXPIRY", expiry, "YYMMDD", PPN),
        ("S", serial) => reading.add("SERIAL", serial),
        _ => reading.add("OTHER", field),
    }
}

/// The last two digits are the sum of the ASCII values before them, weighted from 2 upwards.
fn read_product(product: &str, reading: &mut Reading) {
    reading.add("PPN", product);
    let (number, printed) = product.split_at_checked(product.len().saturating_sub(2)).unwrap_or_default();
    let sum: usize = number.bytes().zip(2..).map(|(byte, weight)| usize::from(byte) * weight).sum();
    let right = format!("{:02}", sum % PPN_MODULUS);
    let finding = PPN.judge(
        !number.is_empty() && printed == right,
        "The PPN's check digits are right.",
        format!("The PPN's check digits are '{}'; they must be {right}.", printable(printed)),
    );
    reading.findings.push(finding.measured(printed).limit(right));
}
