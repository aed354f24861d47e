//! Gathers a certificate's labels and particulars from the record.

use super::RECORD_FILE;
use super::setup::Setup;
use super::store::{CardCheck, Store};
use crate::certificate::{CalibrationRecord, LastCheck, Particulars, Tally};
use crate::error::Error;
use crate::label::Layout;
use crate::log::{Ledger, Selection};
use crate::model::lot_key;

/// The labels of `runs` that belong to `selection`. `runs` are the ids of setups, oldest first.
pub(super) fn gather(store: &Store, runs: &[i64], selection: &Selection) -> Result<(Tally, Particulars), Error> {
    let (mut ledger, mut particulars) = (Ledger::default(), Particulars::default());
    let (mut counted_runs, mut card_pictures) = (Vec::new(), 0);
    for &run in runs {
        let Some(setup) = store.setup(run)? else { continue };
        let (mut labels, cards) = store.labels_of_run(run)?;
        // Older records do not name the job's lot.
        if let Some(lot) = &setup.job.lot {
            labels.iter_mut().for_each(|label| label.origin.job_lot = Some(lot_key(lot)));
        }
        let labels = selection.pick(labels);
        let times = labels.iter().filter_map(|label| label.origin.time);
        let Some((first, last)) = times.clone().min().zip(times.max()) else { continue };
        for time in CardCheck::failures_touching(&store.checks(run)?, [first, last]) {
            add_once(&mut particulars.failed_checks, Some(&time));
        }
        add_particulars(&mut particulars, &setup, store)?;
        labels.into_iter().for_each(|label| ledger.add(label));
        counted_runs.push(run);
        card_pictures += cards;
    }
    let mut tally = Tally::new(ledger.into_labels(), selection);
    tally.card_pictures = card_pictures;
    let noun = if counted_runs.len() == 1 { "run" } else { "runs" };
    let numbers: Vec<String> = counted_runs.iter().map(ToString::to_string).collect();
    particulars.source = format!("Station {noun} {}", numbers.join(", "));
    if let Some(&first) = counted_runs.first() {
        let audit = store.audit_from(first)?;
        // No spreadsheet saves a record, so an alteration has no innocent cause.
        tally.may_lack_rows = audit.alteration.is_some();
        particulars.chains.push((RECORD_FILE.to_owned(), audit));
    }
    Ok((tally, particulars))
}

fn add_particulars(particulars: &mut Particulars, setup: &Setup, store: &Store) -> Result<(), Error> {
    add_once(&mut particulars.products, setup.job.product.as_ref());
    add_once(&mut particulars.orders, setup.job.order.as_ref());
    add_once(&mut particulars.operators, setup.job.operator.as_ref());
    let layout = setup.job.rules.layout.as_ref().map(|text| Layout::from_toml("the layout", text)).transpose()?;
    add_once(&mut particulars.serial_ranges, layout.as_ref().and_then(Layout::serial_range));
    let Some(info) = setup.calibration.as_ref().map(|calibration| calibration.info()) else { return Ok(()) };
    let last_check = match store.last_check(setup.id)? {
        Some(check) if check.passes() => LastCheck::Passed(check.time),
        Some(check) => LastCheck::Failed(check.time),
        None => LastCheck::Never,
    };
    particulars.calibrations.retain(|known| known.info != info);
    particulars.calibrations.push(CalibrationRecord { info, last_check });
    Ok(())
}

fn add_once<T: Clone + PartialEq>(list: &mut Vec<T>, item: Option<&T>) {
    list.extend(item.filter(|item| !list.contains(item)).cloned());
}
