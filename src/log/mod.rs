//! One record for each label, made from a report or read from a grade log.
//!
//! The tally of a batch, the station's yield, the trend and the certificate all count these records.
//!
//! | File | Job |
//! |---|---|
//! | `record`, `symbol` | what is kept of a label, and of each of its symbols |
//! | `read` | a grade log's rows to records, in any spreadsheet's dialect |
//! | `ledger` | each picture once, by its latest result, and whether it was scrapped |
//! | `selection` | the labels of one lot, product or period |
//! | `counts` | how many there are of each verdict |
//! | `chain` | the hashes that show an alteration, in a log and in a station's record |

pub(crate) mod chain;
mod counts;
mod ledger;
pub(crate) mod read;
mod record;
mod selection;
mod symbol;

pub(crate) use counts::Counts;
pub(crate) use ledger::{Ledger, file_name};
pub(crate) use read::{Bound, LogContents};
pub(crate) use record::{LabelRecord, Origin, Scrap, Standard, severity};
pub(crate) use selection::Selection;
pub(crate) use symbol::SymbolRecord;
