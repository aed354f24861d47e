//! Picks the labels of one lot, product or period.
//!
//! The worst labels name no lot, or the wrong one. Leaving them out would flatter every figure. So a label belongs to
//! its job's lot, and where that is unknown such a label counts for the lot on either side of it.

use std::collections::BTreeSet;

use jiff::Timestamp;

use super::record::LabelRecord;
use crate::model::{PageVerdict, lot_key, product_key};

/// What is `None` rules nothing out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    /// A GTIN of any length, with or without its identifier.
    pub product: Option<String>,
    /// With or without its identifier.
    pub lot: Option<String>,
    pub since: Option<Timestamp>,
    /// Included, like `since`.
    pub until: Option<Timestamp>,
}

/// A later variant outweighs an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Membership {
    Chosen,
    Unknown,
    Other,
}

impl Selection {
    pub fn is_by_time(&self) -> bool {
        self.since.is_some() || self.until.is_some()
    }

    /// `labels` are in the order in which they were graded.
    pub fn pick(&self, labels: Vec<LabelRecord>) -> Vec<LabelRecord> {
        let (mut picked, mut undecided, mut is_within_lot) = (Vec::new(), Vec::new(), false);
        for label in labels.into_iter().filter(|label| self.takes_time(label.origin.time)) {
            match self.membership(&label) {
                Membership::Chosen => {
                    is_within_lot = true;
                    picked.append(&mut undecided);
                    picked.push(label);
                }
                Membership::Other => {
                    is_within_lot = false;
                    undecided.clear();
                }
                // It was read whole, so it belongs to no lot.
                Membership::Unknown if label.verdict == PageVerdict::Pass => {}
                Membership::Unknown if is_within_lot => picked.push(label),
                Membership::Unknown => undecided.push(label),
            }
        }
        picked
    }

    /// Whether a label that was picked only stands among those of the lot.
    pub fn is_guessed(&self, label: &LabelRecord) -> bool {
        self.membership(label) == Membership::Unknown
    }

    fn takes_time(&self, time: Option<Timestamp>) -> bool {
        self.since.is_none_or(|since| time.is_some_and(|time| time >= since))
            && self.until.is_none_or(|until| time.is_some_and(|time| time <= until))
    }

    fn membership(&self, label: &LabelRecord) -> Membership {
        let by_print = |wanted: Option<&String>, printed: &BTreeSet<String>| match wanted {
            None => Membership::Chosen,
            Some(wanted) if printed.contains(wanted) => Membership::Chosen,
            Some(_) if printed.is_empty() || label.content.is_misprint => Membership::Unknown,
            Some(_) => Membership::Other,
        };
        let (product, lot) = (self.product.as_deref().map(product_key), self.lot.as_deref().map(lot_key));
        let by_product = by_print(product.as_ref(), &label.content.products);
        match (label.origin.job_lot.as_ref().zip(lot.as_ref()), by_product) {
            (None, _) => by_product.max(by_print(lot.as_ref(), &label.content.lots)),
            (Some((of_job, wanted)), _) if of_job != wanted => Membership::Other,
            // A run may hold nothing but labels that cannot be read.
            (Some(_), Membership::Unknown) if label.verdict != PageVerdict::Pass => Membership::Chosen,
            (Some(_), _) => by_product,
        }
    }
}
