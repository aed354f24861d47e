//! The CSV columns: their names, their order and what fills them.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use crate::capture::calibration::failed_check::FAILED_CHECK;
use crate::check::deviation;
use crate::log::read::CHAIN_COLUMN;
use crate::model::{Check, Parameter, Report, SymbolView};
use crate::report::escape::spreadsheet_text;
use crate::units::rounded;

/// The version of the columns' meaning. Columns may be added without changing it.
const SCHEMA: u32 = 1;

pub(super) struct Row<'a> {
    pub time: &'a str,
    pub report: &'a Report,
    pub symbol: Option<SymbolView<'a>>,
    pub job: &'a JobCells<'a>,
}

/// What only a station knows of a result.
#[derive(Default)]
pub(crate) struct JobCells<'a> {
    pub result: Option<i64>,
    pub operator: Option<&'a str>,
    pub name: Option<&'a str>,
    pub order: Option<&'a str>,
    pub lot: Option<&'a str>,
}

type Cell = Option<String>;

pub(super) struct Column {
    pub name: String,
    pub cell: Box<dyn Fn(&Row<'_>) -> Cell + Send + Sync>,
}

fn of_row(name: impl Display, cell: impl Fn(&Row<'_>) -> Cell + Send + Sync + 'static) -> Column {
    Column { name: name.to_string(), cell: Box::new(cell) }
}

fn of_symbol(name: impl Display, cell: impl Fn(&SymbolView) -> Cell + Send + Sync + 'static) -> Column {
    of_row(name, move |row| cell(row.symbol.as_ref()?))
}

/// New columns go at the end, so that none ever changes its place.
pub(super) static COLUMNS: LazyLock<Vec<Column>> = LazyLock::new(|| {
    let groups = [
        result_columns(),
        parameter_columns(Parameter::Decode..=Parameter::CodewordPrintQuality),
        alignment_columns(),
        check_columns(),
        setup_columns(),
        page_columns(),
        size_columns(),
        parameter_columns(Parameter::ReflectanceMargin..=Parameter::PrintGrowthY),
        job_columns(),
        vec![check_column(&Check::Text)],
        vec![
            of_symbol("least_grade", |symbol| plain(symbol.grade_range?[0])),
            of_symbol("greatest_grade", |symbol| plain(symbol.grade_range?[1])),
            // The log fills it in, since it depends on the row before.
            of_row(CHAIN_COLUMN, |_| None),
        ],
    ];
    groups.into_iter().flatten().collect()
});

fn result_columns() -> Vec<Column> {
    vec![
        // First, because a reader that does not expect the log's byte-order mark misreads the first name.
        of_row("schema", |_| plain(SCHEMA)),
        of_row("time", |row| plain(row.time)),
        of_row("file", |row| text(&row.report.file)),
        of_row("page", |row| plain(row.report.page)),
        of_row("symbol", |row| plain(row.symbol?.number)),
        of_row("verdict", |row| match row.symbol {
            Some(symbol) => plain(symbol.verdict.code()),
            None => plain(row.report.verdict().code()),
        }),
        of_symbol("grade", |symbol| plain(symbol.grade)),
        of_symbol("linear_grade", |symbol| plain(symbol.bars()?.linear.grade)),
        of_symbol("cc_grade", |symbol| plain(symbol.bars()?.cc.as_ref()?.grade)),
        of_symbol("formal_grade", |symbol| plain(symbol.formal_grade)),
        of_symbol("symbology", |symbol| plain(symbol.symbology?.code())),
        of_symbol("cc_type", |symbol| plain(symbol.bars()?.cc.as_ref()?.kind.code())),
        of_symbol("data", |symbol| text(symbol.data?)),
        of_symbol("add_on", |symbol| text(symbol.add_on()?)),
        of_symbol("product", |symbol| text(&symbol.product()?)),
        of_symbol("lot", |symbol| text(&symbol.lot()?)),
        of_symbol("limited_by", |symbol| plain(symbol.limited_by?.code())),
        of_row("cause", |row| match row.symbol {
            Some(symbol) => plain(&symbol.causes.first()?.code),
            None => plain(&row.report.faults().next()?.code),
        }),
    ]
}

fn parameter_columns(parameters: RangeInclusive<Parameter>) -> Vec<Column> {
    let mut columns = Vec::new();
    for &parameter in Parameter::ALL.iter().filter(|parameter| parameters.contains(parameter)) {
        let code = parameter.code();
        columns.push(of_symbol(code, move |symbol| number(symbol.measure(parameter)?.value?)));
        if parameter.is_graded() {
            columns.push(of_symbol(format!("{code}_grade"), move |symbol| plain(symbol.measure(parameter)?.grade?)));
        }
    }
    columns
}

fn check_columns() -> Vec<Column> {
    Check::ALL.iter().filter(|check| **check <= Check::Picture).map(check_column).collect()
}

fn check_column(check: &'static Check) -> Column {
    of_symbol(format!("check_{}", check.code()), |symbol| plain(symbol.checks.get(check)?.code()))
}

/// Every row of a page repeats these, so a filter on them finds all of a label that failed as a whole.
fn page_columns() -> Vec<Column> {
    vec![
        of_row("page_verdict", |row| plain(row.report.verdict().code())),
        of_row("page_cause", |row| plain(&row.report.faults().next()?.code)),
        of_row("page_findings", |row| text(&row.report.faults_in_brief()?)),
        of_row("sha256", |row| text(row.report.sha256()?)),
    ]
}

fn job_columns() -> Vec<Column> {
    vec![
        of_row("result", |row| plain(row.job.result?)),
        of_row("operator", |row| text(row.job.operator?)),
        of_row("job", |row| text(row.job.name?)),
        of_row("order", |row| text(row.job.order?)),
        of_row("job_lot", |row| text(row.job.lot.or(row.report.job_lot.as_deref())?)),
        of_row("calibration_check", |row| {
            row.report.notes.iter().find(|note| note.is(FAILED_CHECK)).and(plain("fail"))
        }),
        of_row("deviation", |row| text(&deviation::in_brief(row.report).collect::<Vec<_>>().join("; "))),
    ]
}

fn size_columns() -> Vec<Column> {
    vec![
        of_symbol("rows", |symbol| plain(symbol.symbol_2d()?.rows)),
        of_symbol("columns", |symbol| plain(symbol.symbol_2d()?.columns)),
    ]
}

fn alignment_columns() -> Vec<Column> {
    vec![
        of_symbol("dx_left", |symbol| number(symbol.alignment()?.dx_left.0)),
        of_symbol("dx_right", |symbol| number(symbol.alignment()?.dx_right.0)),
        of_symbol("dy_left", |symbol| number(symbol.alignment()?.dy_left.0)),
        of_symbol("dy_right", |symbol| number(symbol.alignment()?.dy_right.0)),
        of_symbol("angle_deg", |symbol| number(symbol.alignment()?.angle_deg.0)),
    ]
}

fn setup_columns() -> Vec<Column> {
    vec![
        of_symbol("x_mm", |symbol| number(symbol.x_mm?.0)),
        of_symbol("x_pixels", |symbol| number(symbol.x_pixels.0)),
        of_symbol("aperture_mm", |symbol| number(symbol.aperture.mm?.0)),
        of_symbol("aperture_x", |symbol| number(symbol.aperture.modules.0)),
        of_row("application", |row| text(row.report.application.as_ref()?)),
        of_row("min_grade", |row| {
            plain(
                row.symbol.map(|symbol| symbol.min_grade).or(row
                    .report
                    .error
                    .is_none()
                    .then_some(row.report.min_grade))?,
            )
        }),
        of_row("calibration", |row| match (&row.report.calibration, &row.report.picture) {
            _ if row.report.error.is_some() => None,
            (_, Some(picture)) if picture.proof => plain("proof"),
            (Some(calibration), _) => text(&calibration.id),
            (None, _) => plain("uncalibrated"),
        }),
        of_row("program", |row| text(&row.report.program)),
        of_row("error", |row| text(row.report.error.as_ref()?)),
    ]
}

/// For our own words and figures.
fn plain(value: impl Display) -> Cell {
    Some(value.to_string())
}

/// For whatever a label, a file name or a user supplied.
fn text(value: &str) -> Cell {
    Some(spreadsheet_text(value))
}

fn number(value: f32) -> Cell {
    value.is_finite().then(|| rounded(value).to_string())
}
