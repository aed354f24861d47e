use rusqlite::Connection;
use tempfile::TempDir;

use super::*;
use crate::log::Selection;
use crate::model::{PageVerdict, Report};
use crate::report::fixture;
use crate::station::certificate;
use crate::station::change::Actor;
use crate::station::job::Job;
use crate::station::setup::Setup;
use crate::verify::{Settings, verify};

fn store() -> (TempDir, Store) {
    let folder = TempDir::new().unwrap();
    let store = Store::open(folder.path(), |_| ()).unwrap();
    store.add_setup(Setup::at_start(None, &Settings::default()), &Actor::CommandLine.into(), None).unwrap();
    (folder, store)
}

/// Its report, and its file.
fn good_label() -> (Report, Vec<u8>) {
    let bytes = include_bytes!("../../../samples/good-ean-13-cc-a.png").to_vec();
    let picture = crate::decode("a.png", bytes.clone()).unwrap().next().unwrap().unwrap();
    (verify(&picture, &Settings::default()).unwrap(), bytes)
}

fn arrival(reports: impl IntoIterator<Item = Report>, bytes: Vec<u8>) -> Arrival {
    let results = reports.into_iter().map(|report| NewResult::new(report, &Job::default())).collect();
    Arrival {
        time: std::time::Instant::now(),
        source: Source::Upload,
        setup: 1,
        original: Some(Original::new(bytes)),
        results,
        seen: None,
        progress: None,
        is_card: false,
    }
}

#[test]
fn no_statement_can_change_a_result() {
    let (folder, store) = store();
    store.add(&[arrival([fixture::report()], vec![1])]).unwrap();
    let outsider = Connection::open(folder.path().join(FILE_NAME)).unwrap();
    for sql in [
        "UPDATE results SET verdict = 'pass'",
        "UPDATE reports SET json = x''",
        "UPDATE setups SET job = '{}'",
        "UPDATE pictures SET bytes = x''",
        "DELETE FROM results",
        "DELETE FROM lookup",
        "DELETE FROM changes",
        "UPDATE summaries SET json = '{}'",
        "REPLACE INTO reports VALUES (1, x'', x'')",
    ] {
        assert!(outsider.execute_batch(sql).unwrap_err().to_string().contains("never edited"), "{sql}");
    }
}

#[test]
fn a_failure_that_was_scrapped_from_outside_gives_no_all_pass() {
    let (folder, store) = store();
    let (passed, _) = good_label();
    store.add(&[arrival([passed], vec![1]), arrival([fixture::report()], vec![2])]).unwrap();
    let certified = || certificate::gather(&store, &[1], &Selection::default()).unwrap();
    assert!(certified().0.is_complete());

    let outsider = Connection::open(folder.path().join(FILE_NAME)).unwrap();
    outsider.execute_batch("INSERT INTO scraps VALUES (2, 0, 'QA', 'Lost')").unwrap();
    let (tally, particulars) = certified();
    assert!(tally.counts.all_pass() && !tally.all_pass());
    assert!(particulars.alterations().any(|sentence| sentence.contains("the scrapping of result 2 was put in")));
}

#[test]
fn a_newer_or_foreign_file_is_refused_and_left_as_it_is() {
    for (sql, named) in
        [("PRAGMA user_version = 5", "schema version 5"), ("PRAGMA application_id = 7", "not a station")]
    {
        let (folder, store) = store();
        drop(store);
        let path = folder.path().join(FILE_NAME);
        Connection::open(&path).unwrap().execute_batch(sql).unwrap();
        let before = fs::read(&path).unwrap();
        assert!(Store::open(folder.path(), |_| ()).err().unwrap().to_string().contains(named));
        assert!(fs::read(&path).unwrap() == before);
    }
}

#[test]
fn a_file_that_does_not_fit_leaves_nothing_behind() {
    let (_folder, store) = store();
    store.leave_room(3);
    let pages = vec![fixture::report(); 200];
    assert!(store.add(&[arrival(pages, vec![1])]).unwrap_err().to_string().contains("the disk is full"));
    assert_eq!(store.newest(), Ok(0));
    assert_eq!(store.add(&[arrival([fixture::report()], vec![1])]), Ok(vec![1]), "ids have no gaps");
}

#[test]
fn a_product_and_a_lot_must_be_on_the_same_symbol() {
    let (_folder, store) = store();
    let mut sheet = fixture::report();
    sheet.symbols.extend([sheet.symbols[0].clone(), sheet.symbols[0].clone()]);
    sheet.symbols[2].fields[0].value = "00012345678905".into();
    sheet.symbols[2].fields[2].value = "B'7".into();
    store.add(&[arrival([fixture::report(), sheet, Report::empty("blank", 1)], vec![1])]).unwrap();
    for (product, lot, verdict, ids) in [
        ("", "", None, &[3, 2, 1][..]),
        ("9501101530003", "", None, &[2, 1]),
        ("012345678905", "(10)B'7", Some(PageVerdict::Fail), &[2]),
        ("012345678905", "0042", None, &[]),
        ("", "42", None, &[]),
        ("0", "", None, &[]),
        ("", "", Some(PageVerdict::NoSymbol), &[3]),
    ] {
        let (product, lot) = (Some(product.into()), Some(lot.into()));
        let search = Search { product, lot, verdict, ..Search::default() };
        let (total, mut left) = store.count(&search).unwrap();
        let one_by_one = std::iter::from_fn(|| store.take(&search, &mut left, Order::NewestFirst, 1).unwrap().pop());
        assert_eq!(one_by_one.map(|entry| entry.id).collect::<Vec<_>>(), ids, "{search:?}");
        assert_eq!(total, ids.len() as i64);
    }
}

#[test]
fn drawings_come_back_as_they_were_measured() {
    let (_folder, store) = store();
    let (measured, bytes) = good_label();
    store.add(&[arrival([measured.clone()], bytes.clone())]).unwrap();
    assert_eq!(store.original(1), Ok(Some(bytes)));

    let kept = store.drawable(&store.entry(1).unwrap().unwrap()).unwrap();
    let [measured, kept] = [measured, kept].map(|mut report| report.symbols.remove(0));
    let (measured_cc, kept_cc) = (measured.cc.unwrap(), kept.cc.unwrap());
    let scans =
        measured.linear.scans.iter().zip(&kept.linear.scans).chain(measured_cc.scans.iter().zip(&kept_cc.scans));
    for (measured, kept) in scans.map(|(measured, kept)| (&measured.profile, &kept.profile)) {
        assert!(!kept.samples.is_empty() && kept.samples.len() == measured.samples.len());
        assert!(measured.samples.iter().zip(&kept.samples).all(|(a, b)| (a - b).abs() < 0.0021));
        assert_eq!(kept.edges.len(), measured.edges.len());
    }
    let last_corner = |cc: &crate::TwoD| cc.codewords.last().unwrap().corners[2].x.0;
    assert!(last_corner(&kept_cc) > 10.0 && (last_corner(&kept_cc) - last_corner(&measured_cc)).abs() < 1e-3);
}
