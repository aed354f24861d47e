//! Which calibration card was used. An auditor traces a grade to a national standard through its serial number.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::error::ParseError;

const MAX_SERIAL_CHARACTERS: usize = 60;

/// What a card's certificate says of the card itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct CardIdentity {
    pub serial: Option<String>,
    /// The last day on which its stated values hold.
    pub expiry: Option<Date>,
}

/// The symbol on a card, by which a later picture shows whether it is of that card.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CardPrint {
    pub data: String,
    /// As it was typed, in millimetres.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "crate::units::four_decimals")]
    pub x_dim: Option<f32>,
}

impl CardIdentity {
    pub fn is_unknown(&self) -> bool {
        *self == Self::default()
    }

    pub fn has_expired_by(&self, day: Date) -> bool {
        self.expiry.is_some_and(|expiry| expiry < day)
    }
}

pub(crate) fn parse_card_serial(text: &str) -> Result<String, ParseError> {
    let serial = text.trim();
    if serial.is_empty() || serial.chars().count() > MAX_SERIAL_CHARACTERS || serial.contains(char::is_control) {
        let advice = format!("write one line of up to {MAX_SERIAL_CHARACTERS} characters");
        return Err(ParseError::new("this is not a card's serial number", advice));
    }
    Ok(serial.to_owned())
}

/// Only the ISO form is taken, since 01/02/2028 could be two days.
pub(crate) fn parse_card_expiry(text: &str) -> Result<Date, ParseError> {
    let misfit = |_| ParseError::new(format!("'{text}' is not a date"), "write year, month and day, as in 2028-03-31");
    text.trim().parse().map_err(misfit)
}
