//! A grade log has a row for each symbol. Those of one picture are joined into one label.

use std::collections::{BTreeSet, HashMap};

use super::problem::Problem;
use super::row::Row;
use super::symbol::{objection_to_pass, symbol_in};
use super::time::Timed;
use crate::log::record::{LabelRecord, Origin, Scrap, severity};
use crate::log::symbol::SymbolRecord;
use crate::model::{PageVerdict, lot_key};

/// What a row says.
pub(super) enum Statement {
    Graded(Box<GradedRow>),
    Scrapped(Box<ScrapRow>),
}

/// What a log says of a label.
pub(super) enum Event {
    Graded(Box<LabelRecord>),
    Scrapped(Box<ScrapRow>),
}

pub(super) struct ScrapRow {
    pub origin: Origin,
    /// That of all the label's symbols.
    pub data: String,
    pub scrap: Scrap,
}

pub(super) struct GradedRow {
    /// `None` in the one row of a page without symbols, and 0 in a row that only says that its page failed.
    number: Option<u32>,
    /// The worst that this row shows of its label.
    verdict: PageVerdict,
    page_fault: Option<String>,
    origin: Origin,
    symbol: Option<SymbolRecord>,
    /// How its cells disagree.
    pub contradiction: Option<String>,
}

fn whole_number(row: &Row, column: &str) -> Result<Option<u32>, Problem> {
    Ok(row.number(column, 0.0..=f32::MAX)?.map(|number| number as u32))
}

fn origin_in(row: &Row) -> Result<Origin, Problem> {
    let calibration = row.string("calibration");
    Ok(Origin {
        time: None,
        file: row.string("file").unwrap_or_default(),
        page: whole_number(row, "page")?.unwrap_or(1),
        sha256: row.code("sha256"),
        application: row.code("application"),
        min_grade: row.grade("min_grade")?,
        job_lot: row.string("job_lot").as_deref().map(lot_key),
        is_proof: calibration.as_deref() == Some("proof"),
        calibration: calibration.filter(|id| id != "proof" && id != "uncalibrated"),
        follows_failed_check: row.code("calibration_check").as_deref() == Some("fail"),
        deviations: row.string("deviation").iter().flat_map(|all| all.split("; ")).map(str::to_owned).collect(),
    })
}

impl ScrapRow {
    pub fn read(row: &Row) -> Result<Self, Problem> {
        let scrap =
            Scrap { time: None, operator: row.string("operator"), reason: row.string("cause").unwrap_or_default() };
        Ok(Self { origin: origin_in(row)?, data: row.string("data").unwrap_or_default(), scrap })
    }
}

impl GradedRow {
    pub fn read(row: &Row, own_verdict: PageVerdict) -> Result<Self, Problem> {
        let (origin, lone_page_fault) = (origin_in(row)?, row.lone_page_fault());
        let has_symbol =
            lone_page_fault.is_none() && !matches!(own_verdict, PageVerdict::NoSymbol | PageVerdict::Error);
        let symbol = has_symbol.then(|| symbol_in(row, own_verdict)).transpose()?;
        let number = whole_number(row, "symbol")?.or(lone_page_fault.as_ref().map(|_| 0));
        let page_fault = row.code("page_cause").or(lone_page_fault);

        let stated = row.verdict("page_verdict")?;
        let passing = symbol.as_ref().filter(|symbol| symbol.verdict == PageVerdict::Pass);
        let objection = match (stated.unwrap_or(own_verdict), &page_fault) {
            (PageVerdict::Pass, Some(fault)) if stated.is_some() || symbol.is_none() => {
                Some(format!("the label broke the rule {fault}"))
            }
            (PageVerdict::Pass, _) if matches!(own_verdict, PageVerdict::Fail | PageVerdict::Inconclusive) => {
                Some("a symbol does not".to_owned())
            }
            _ => passing.and_then(|symbol| objection_to_pass(row, symbol, origin.min_grade)),
        };
        let contradiction = objection.map(|objection| format!("line {}: it says pass, but {objection}", row.line()));

        // An older log has no verdict for the page, and a spreadsheet may have lost it.
        let by_fault = (page_fault.is_some() && symbol.is_some()).then_some(PageVerdict::Fail);
        let verdicts = [Some(own_verdict), stated.or(by_fault), contradiction.as_ref().map(|_| PageVerdict::Fail)];
        let verdict = worst(verdicts.into_iter().flatten());
        Ok(Self { number, verdict, page_fault, origin, symbol, contradiction })
    }
}

fn worst(verdicts: impl Iterator<Item = PageVerdict>) -> PageVerdict {
    verdicts.max_by_key(|&verdict| severity(verdict, None)).unwrap_or(PageVerdict::Error)
}

/// `rows` are in the order of their times.
pub(super) fn events(rows: Vec<Timed<Statement>>) -> Vec<Event> {
    let (mut events, mut moment) = (Vec::new(), Moment::default());
    let mut last_time = None;
    for (time, row) in rows {
        if time != last_time || matches!(row, Statement::Scrapped(_)) {
            events.extend(std::mem::take(&mut moment).labels());
        }
        last_time = time;
        match row {
            Statement::Graded(mut row) => {
                row.origin.time = time;
                moment.add(*row);
            }
            Statement::Scrapped(mut row) => {
                row.scrap.time = time;
                events.push(Event::Scrapped(row));
            }
        }
    }
    events.extend(moment.labels());
    events
}

/// The rows that share a time. A spreadsheet may have sorted those of several pictures into each other.
#[derive(Default)]
struct Moment {
    pictures: Vec<Vec<GradedRow>>,
    /// The last picture of each file and page, with the numbers of its symbols.
    open: HashMap<(String, u32), (usize, BTreeSet<u32>)>,
}

impl Moment {
    /// A symbol's number that comes again starts another picture of that name.
    fn add(&mut self, row: GradedRow) {
        let name = (row.origin.file.clone(), row.origin.page);
        if let Some(number) = row.number {
            if let Some((index, numbers)) = self.open.get_mut(&name)
                && numbers.insert(number)
            {
                return self.pictures[*index].push(row);
            }
            self.open.insert(name, (self.pictures.len(), [number].into()));
        }
        self.pictures.push(vec![row]);
    }

    fn labels(self) -> impl Iterator<Item = Event> {
        self.pictures.into_iter().map(|rows| Event::Graded(Box::new(label_of(rows))))
    }
}

/// `rows` is not empty.
fn label_of(mut rows: Vec<GradedRow>) -> LabelRecord {
    rows.sort_by_key(|row| row.number);
    let verdict = worst(rows.iter().map(|row| row.verdict));
    let origin =
        Origin { min_grade: rows.iter().filter_map(|row| row.origin.min_grade).max(), ..rows[0].origin.clone() };
    let page_fault = rows.iter().find_map(|row| row.page_fault.clone());
    LabelRecord::new(verdict, origin, rows.into_iter().filter_map(|row| row.symbol).collect(), page_fault)
}
