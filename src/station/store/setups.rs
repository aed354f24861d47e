//! The record of jobs, calibrations and checks.

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension, Row};
use serde::Serialize;
use serde_json::Value;

use super::change_list::{self, Subject};
use super::{Original, Store, chain, code_in, code_of, json_in, time_in, to_json, unfit};
use crate::capture::Calibration;
use crate::error::Error;
use crate::station::change::{Author, ChangeKind};
use crate::station::setup::Setup;

/// A check of the calibration against a card.
#[derive(Debug, Serialize)]
pub(in crate::station) struct CardCheck {
    pub time: Timestamp,
    setup: i64,
    #[serde(flatten)]
    outcome: Value,
}

impl CardCheck {
    /// The failed ones among `checks` that no passed one parts from the time between `first` and `last`.
    pub fn failures_touching(checks: &[Self], [first, last]: [Timestamp; 2]) -> impl Iterator<Item = Timestamp> {
        let passed = || checks.iter().filter(|check| check.passes()).map(|check| check.time);
        let (before, after) = (passed().rfind(|&time| time <= first), passed().find(|&time| time >= last));
        let is_between = move |&time: &Timestamp| {
            before.is_none_or(|before| time > before) && after.is_none_or(|after| time < after)
        };
        checks.iter().filter(|check| !check.passes()).map(|check| check.time).filter(is_between)
    }

    pub fn passes(&self) -> bool {
        self.outcome["passes"] == true
    }
}

/// A picture that a calibration or a check was made from.
pub(in crate::station) struct CardPicture {
    pub original: Original,
    /// Its id, if it came in like a label. From then on it no longer counts as one.
    pub result: Option<i64>,
}

impl CardPicture {
    /// Returns its row among the pictures.
    fn keep(&self, record: &Connection) -> rusqlite::Result<i64> {
        let sql = "INSERT INTO card_pictures SELECT ?1 WHERE ?1 NOT IN card_pictures";
        if let Some(result) = self.result
            && record.execute(sql, [result])? > 0
        {
            chain::CARD.link(record, result)?;
        }
        self.original.keep(record)
    }
}

/// What a new calibration was made from.
pub(in crate::station) struct CalibrationEvidence {
    pub card: CardPicture,
    pub flat: Option<CardPicture>,
    /// The outcome of measuring the card again with the new calibration, if that was out of tolerance.
    pub failed_check: Option<Value>,
}

impl Store {
    /// Gives the setup its id and time.
    pub fn add_setup(&self, setup: Setup, by: &Author, evidence: Option<&CalibrationEvidence>) -> Result<Setup, Error> {
        self.write(|record| {
            let keep = |picture: Option<&CardPicture>| picture.map(|picture| picture.keep(record)).transpose();
            let row = (
                Timestamp::now().as_millisecond(),
                code_of(&setup.change)?,
                to_json(&setup.options)?,
                to_json(&setup.job)?,
                setup.calibration.as_ref().map(Calibration::to_toml),
                keep(evidence.map(|evidence| &evidence.card))?,
                keep(evidence.and_then(|evidence| evidence.flat.as_ref()))?,
            );
            let sql = "INSERT INTO setups VALUES (NULL, ?, ?, ?, ?, ?, ?, ?) RETURNING *";
            let setup = record.query_row(sql, row, setup_in)?;
            chain::SETUP.link(record, setup.id)?;
            let old = setup_by_id(record, setup.id - 1).optional()?.map(|old| old.part_changed_by(setup.change));
            let new = Some(setup.part_changed_by(setup.change));
            change_list::list(
                record,
                setup.change,
                by,
                Subject { setup: Some(setup.id), old, new, ..Subject::default() },
            )?;
            if let Some(CalibrationEvidence { card, failed_check: Some(outcome), .. }) = evidence {
                keep_check(record, setup.id, card, outcome, by)?;
            }
            Ok(setup)
        })
    }

    pub fn setup(&self, id: i64) -> Result<Option<Setup>, Error> {
        self.read(|record| setup_by_id(record, id).optional())
    }

    /// Newest first, from the one before the id `before`.
    pub fn setups(&self, before: i64, most: u32) -> Result<Vec<Setup>, Error> {
        self.read(|record| {
            let mut list = record.prepare_cached("SELECT * FROM setups WHERE id < ? ORDER BY id DESC LIMIT ?")?;
            list.query_map((before, most), setup_in)?.collect()
        })
    }

    pub fn add_check(&self, setup: i64, card: &CardPicture, outcome: &Value, by: &Author) -> Result<(), Error> {
        self.write(|record| keep_check(record, setup, card, outcome, by))
    }

    /// The newest check of the calibration that `setup` has.
    pub fn last_check(&self, setup: i64) -> Result<Option<CardCheck>, Error> {
        let sql = "SELECT checks.* FROM checks CROSS JOIN setups ON setups.id = setup
                   WHERE calibration = (SELECT calibration FROM setups WHERE id = ?) ORDER BY checks.id DESC LIMIT 1";
        self.read(|record| record.prepare_cached(sql)?.query_row([setup], check_in).optional())
    }

    /// Every check of the calibration that `setup` has, oldest first.
    pub fn checks(&self, setup: i64) -> Result<Vec<CardCheck>, Error> {
        let sql = "SELECT checks.* FROM checks CROSS JOIN setups ON setups.id = setup
                   WHERE calibration IS (SELECT calibration FROM setups WHERE id = ?) ORDER BY checks.id";
        self.read(|record| record.prepare_cached(sql)?.query_map([setup], check_in)?.collect())
    }

    /// When the newest check was made, if it failed and no card has been measured within tolerance since. Calibrating
    /// on the page measures the card too; removing the calibration or loading another from a file does not.
    pub fn failed_check(&self) -> Result<Option<Timestamp>, Error> {
        let sql = "SELECT * FROM checks WHERE id = (SELECT max(id) FROM checks)
                   AND NOT EXISTS (SELECT 1 FROM setups WHERE setups.id > checks.setup AND setups.card IS NOT NULL)";
        let newest = self.read(|record| record.query_row(sql, [], check_in).optional())?;
        Ok(newest.filter(|check| !check.passes()).map(|check| check.time))
    }
}

fn keep_check(
    record: &Connection,
    setup: i64,
    card: &CardPicture,
    outcome: &Value,
    by: &Author,
) -> rusqlite::Result<()> {
    let row = (Timestamp::now().as_millisecond(), setup, card.keep(record)?, to_json(outcome)?);
    let id = record.prepare("INSERT INTO checks VALUES (NULL, ?, ?, ?, ?)")?.insert(row)?;
    chain::CHECK.link(record, id)?;
    change_list::list(record, ChangeKind::Check, by, Subject { check: Some(id), ..Subject::default() })
}

pub(super) fn setup_by_id(record: &Connection, id: i64) -> rusqlite::Result<Setup> {
    record.prepare_cached("SELECT * FROM setups WHERE id = ?")?.query_row([id], setup_in)
}

pub(super) fn check_by_id(record: &Connection, id: i64) -> rusqlite::Result<CardCheck> {
    record.prepare_cached("SELECT * FROM checks WHERE id = ?")?.query_row([id], check_in)
}

fn check_in(row: &Row) -> rusqlite::Result<CardCheck> {
    Ok(CardCheck { time: time_in(row, "time")?, setup: row.get("setup")?, outcome: json_in(row, "outcome")? })
}

fn setup_in(row: &Row) -> rusqlite::Result<Setup> {
    let calibration: Option<String> = row.get("calibration")?;
    let calibration = calibration.map(|text| Calibration::from_toml("the recorded calibration", &text));
    Ok(Setup {
        id: row.get("id")?,
        time: time_in(row, "time")?,
        change: code_in(row, "change")?,
        options: json_in(row, "options")?,
        job: json_in(row, "job")?,
        calibration: calibration.transpose().map_err(unfit)?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_check_touches_the_labels_since_the_last_good_one_whatever_is_checked_later() {
        let at = |second| Timestamp::from_second(second).unwrap();
        let outcomes = [(1, false), (2, true), (5, false), (6, true), (8, false)];
        let checks = outcomes.map(|(second, passes)| CardCheck {
            time: at(second),
            setup: 1,
            outcome: serde_json::json!({ "passes": passes }),
        });
        assert_eq!(CardCheck::failures_touching(&checks, [at(3), at(4)]).collect::<Vec<_>>(), [at(5)]);
    }
}
