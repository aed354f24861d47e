//! Grades a linear component (ISO/IEC 15416).
//!
//! `plan` says where the scans of a row run, `scan` grades one of them, and `decode` finds the bars in its profile.
//! This file makes the symbol's grade from the scans' grades.

mod decode;
mod other_stack;
mod plan;
mod scan;
mod worst_row;

pub(crate) use decode::MAX_BORDER_DISTANCE;

use self::plan::RowPlan;
use self::scan::{Agreement, GradedScan, PartResult};
use super::quiet_zone::QuietZone;
use super::scan::{mean_grade, mean_parameters};
use super::view::View;
use crate::locate::Found;
use crate::model::{Parameters, Scan};
use crate::profile::Scanner;
use crate::units::{Grade, Modules};

pub(crate) struct Graded {
    pub grade: Grade,
    pub parameters: Parameters,
    pub scans: Vec<Scan>,
    pub quiet_zones: Vec<QuietZone>,
    /// How many scans read the data that the symbol was identified by, and how many read other, equally valid data.
    pub agreeing: usize,
    pub dissenting: usize,
    pub add_on: Option<AddOnScans>,
}

/// How many scans cross an add-on, and how many of those decode it.
#[derive(Clone, Copy)]
pub(crate) struct AddOnScans {
    pub crossing: usize,
    pub decoding: usize,
}

pub(crate) fn grade(scanner: &Scanner, found: &Found, view: &View) -> Graded {
    // 5.2.4 and 6.2: take the scans of each row, and grade each scan.
    let plans: Vec<RowPlan> = (0..found.rows.len()).map(|row| RowPlan::new(found, row, scanner)).collect();
    let scan_row = |plan: &RowPlan| plan.heights.iter().map(|&y| scan::grade(scanner, plan, y, view)).collect();
    let rows: Vec<Vec<GradedScan>> = plans.iter().map(scan_row).collect();

    let parts = || rows.iter().flatten().flat_map(|scan| scan.parts());
    let agreeing = parts().filter(|part| part.agreement == Agreement::Agrees).count();
    let dissenting =
        parts().filter(|part| part.agreement == Agreement::Dissents).count() + other_stack::scans(found, &rows);
    let add_on = found.add_on.is_some().then(|| add_on_scans(&rows[0]));
    let quiet_zones = plans.iter().zip(&rows).flat_map(|(plan, scans)| quiet_zones(plan, scans)).collect();

    // 6.2: a row's grade is the mean of its scans'. Unconfirmed: a stacked symbol takes that of its worst row.
    let rows: Vec<Vec<Scan>> = rows.into_iter().map(from_the_top).collect();
    let worst = worst_row::among(&rows);
    let parameters = mean_parameters(worst);
    // 6.2: scans that decode to different data make it 0. So does an add-on that no scan decodes, since the scans that
    // pass it by would otherwise carry the symbol.
    let is_add_on_lost = add_on.is_some_and(|add_on| add_on.decoding == 0);
    let grade = if dissenting > 0 || is_add_on_lost { Grade::WORST } else { mean_grade(worst) };

    let scans = rows.into_iter().flatten().collect();
    Graded { grade, parameters, scans, quiet_zones, agreeing, dissenting, add_on }
}

fn add_on_scans(scans: &[GradedScan]) -> AddOnScans {
    let crossings = || scans.iter().filter_map(|scan| scan.add_on.as_ref());
    let decoding = crossings().filter(|add_on| add_on.agreement == Agreement::Agrees).count();
    AddOnScans { crossing: crossings().count(), decoding }
}

/// Each quiet zone of a row, with the margin that each scan found there.
fn quiet_zones(plan: &RowPlan, scans: &[GradedScan]) -> Vec<QuietZone> {
    let of_main: Vec<&PartResult> = scans.iter().map(|scan| &scan.main).collect();
    let of_add_on: Vec<&PartResult> = scans.iter().filter_map(|scan| scan.add_on.as_ref()).collect();
    let mut zones = Vec::new();
    for (part, results) in plan.parts().zip([of_main, of_add_on]) {
        for (side, zone) in part.quiet_zones.iter().enumerate() {
            let margins = results.iter().filter_map(|result| result.margins[side]).collect();
            zones.extend(zone.clone().map(|zone| QuietZone { margins, ..zone }));
        }
    }
    zones
}

/// A mirrored row of Expanded Stacked is scanned from the bottom up.
fn from_the_top(row: Vec<GradedScan>) -> Vec<Scan> {
    let mut scans: Vec<Scan> = row.into_iter().map(|graded| graded.scan).collect();
    scans.sort_by(|a, b| b.line[0].y.0.total_cmp(&a.line[0].y.0));
    scans
}

/// From the first bar to the last and from the top to the bottom, over all rows.
pub(crate) fn size(found: &Found) -> (Modules, Modules) {
    let width = found.rows.iter().map(|row| row.frame.width).fold(0.0, f32::max);
    let bottom_row = &found.rows[found.rows.len() - 1].frame;
    let (_, middle_of_bottom_row) = found.frame().coordinates(bottom_row.centre());
    (Modules(width), Modules(bottom_row.height / 2.0 - middle_of_bottom_row))
}
