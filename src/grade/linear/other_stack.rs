//! Scans of different rows that together read another stacked symbol than the one that was identified.
//!
//! A reader joins rows from any heights, so such a symbol gives two sets of data, although no single row shows it.

use super::scan::GradedScan;
use crate::locate::Found;
use crate::symbology::{Decoded, Row};

/// How many scans belong to the other symbol. 0 if there is none.
pub(super) fn scans(found: &Found, rows: &[Vec<GradedScan>]) -> usize {
    let strays: Vec<(usize, &Row, usize)> =
        rows.iter().enumerate().filter_map(|(index, scans)| commonest_stray(index, scans)).collect();
    let Some(identified) = found.rows.iter().map(|found| found.row.as_ref()).collect::<Option<Vec<&Row>>>() else {
        return 0;
    };
    // Each bit of `choice` says whether one of the strays takes its row's place.
    let scans_of = |choice: usize| {
        let (mut stack, mut scans) = (identified.clone(), 0);
        for (_, &(index, row, count)) in strays.iter().enumerate().filter(|(bit, _)| choice >> bit & 1 == 1) {
            stack[index] = row;
            scans += count;
        }
        Decoded::assemble(&stack).map(|_| scans)
    };
    (1..1 << strays.len()).find_map(scans_of).unwrap_or(0)
}

/// The row's index, the other reading that most of its scans agree on, and how many they are.
fn commonest_stray(index: usize, scans: &[GradedScan]) -> Option<(usize, &Row, usize)> {
    let strays = || scans.iter().filter_map(|scan| scan.main.stray_row.as_ref());
    let counted = strays().map(|row| (index, row, strays().filter(|other| other.agrees_with(row)).count()));
    counted.max_by_key(|&(_, _, count)| count)
}
