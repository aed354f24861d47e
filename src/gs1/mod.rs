//! GS1 data: element strings, Digital Link and their checks, transmitted data, and the symbol specification tables.

mod application;
mod bracketed_text;
mod check;
mod codes;
mod content;
mod coupon;
mod data_2d;
mod date;
mod date_form;
mod digital_link;
mod element;
mod entry;
mod expectation;
mod flaw;
mod format;
mod identifier;
mod key;
mod meaning;
pub(crate) mod mistakes;
mod one_label;
mod pairing;
mod requirement;
mod requirement_2d;
mod symbol_data;
mod table;
mod title;
mod transmission;

#[cfg(test)]
mod tests;

pub use application::Application;
pub(crate) use bracketed_text::fields_of_text;
pub(crate) use check::{SYNTAX, UNKNOWN};
pub(crate) use content::{Content, Escape, GTIN_DIGITS, Message, check_digit, expand_upc_e};
pub(crate) use data_2d::Data2d;
pub use date_form::DateForm;
pub(crate) use digital_link::LINK;
pub(crate) use element::FNC1;
#[cfg(test)]
pub(crate) use element::bracketed;
pub(crate) use entry::name;
pub(crate) use entry::{is_date, is_fixed_number, is_identifier};
pub use expectation::Expectation;
pub(crate) use flaw::{CHECK_DIGIT, DATE, LENGTH};
pub(crate) use one_label::{SymbolFields, check_one_label};
pub(crate) use requirement_2d::Requirement2d;
pub(crate) use symbol_data::SymbolData;
pub use title::Title;
pub use transmission::Transmission;
