//! Takes and grades one scan across a row and any add-on (ISO/IEC 15416 5.4 and 6.2).

use super::decode::{self, ScanReading};
use super::plan::{Part, RowPlan};
use crate::fit::mean;
use crate::grade::quiet_zone::{LOOK_BEYOND, Margin};
use crate::grade::scales::MIN_EDGE_CONTRAST;
use crate::grade::scan::Analysis;
use crate::grade::view::View;
use crate::model::{Profile, Scan};
use crate::profile::{Scanner, Trace};
use crate::symbology::{Decoded, Row};
use crate::units::Modules;

/// The directions in which the left and the right quiet zone run from the bars.
const OUTWARDS: [f32; 2] = [-1.0, 1.0];

/// How a scan's reading compares with the data that the symbol was identified by.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Agreement {
    Agrees,
    /// It reads other data, which passes the checksum too.
    Dissents,
    DoesNotDecode,
}

/// What one scan found in the row, or in the add-on.
pub(super) struct PartResult {
    pub agreement: Agreement,
    /// A row of a stacked symbol that reads as another, but makes no symbol with the rows that were identified.
    pub stray_row: Option<Row>,
    /// Left and right.
    pub margins: [Option<Margin>; 2],
    decodability: Option<f32>,
    has_quiet_zones: bool,
}

pub(super) struct GradedScan {
    pub scan: Scan,
    pub main: PartResult,
    /// `None` if there is no add-on at this height.
    pub add_on: Option<PartResult>,
}

impl GradedScan {
    pub fn parts(&self) -> impl Iterator<Item = &PartResult> {
        std::iter::once(&self.main).chain(&self.add_on)
    }
}

/// One scan while its parts are being measured.
struct Measuring<'a> {
    plan: &'a RowPlan<'a>,
    /// It runs on past the quiet zones, to tell how much room there is.
    long_trace: Trace,
    analysis: Analysis,
    landmarks: Profile,
}

pub(super) fn grade(scanner: &Scanner, plan: &RowPlan, y: f32, view: &View) -> GradedScan {
    let add_on = plan.add_on_at(y);
    let (first, last) = (&plan.main, add_on.unwrap_or(&plan.main));
    let bars = first.span.start..last.span.end;
    let (left, right) = (first.reach()[0], last.reach()[1]);

    // 5.3: the scan reflectance profile takes in the quiet zones.
    let long_trace = scanner.scan(plan.frame(), y, bars.start - LOOK_BEYOND * left..bars.end + LOOK_BEYOND * right);
    let mut trace = long_trace.part(&(bars.start - left..bars.end + right));
    decode::close_bars_at_border(&mut trace, &bars);

    // 5.4: find its elements and edges, and decode each part from them.
    let mut measuring = Measuring { plan, long_trace, analysis: Analysis::new(trace), landmarks: Profile::default() };
    let main = measuring.part(&plan.main);
    let add_on = add_on.map(|add_on| measuring.part(add_on));
    let Measuring { mut analysis, mut landmarks, .. } = measuring;

    // The scan decodes if every part does and has its quiet zones. Its decodability is the least of theirs.
    analysis.decodability = match &add_on {
        Some(add_on) => main.decodability.zip(add_on.decodability).map(|(main, add_on)| main.min(add_on)),
        None => main.decodability,
    };
    let has_quiet_zones = main.has_quiet_zones && add_on.as_ref().is_none_or(|add_on| add_on.has_quiet_zones);
    analysis.decodes = analysis.decodability.is_some() && has_quiet_zones;
    if analysis.decodability.is_none() {
        landmarks.nominal_edges.clear();
    }
    analysis.bar_gain = bar_gain(&landmarks);

    let scan = analysis.into_scan((plan.frame(), y), plan.row + 1, view, landmarks);
    GradedScan { scan, main, add_on }
}

impl Measuring<'_> {
    fn part(&mut self, part: &Part) -> PartResult {
        let elements = &self.analysis.elements;
        let reading = part.identified.and_then(|identified| decode::read(elements, identified, &part.span));
        let agreement = self.agreement(part, reading.as_ref());
        let (reading, stray_row) = match agreement {
            Agreement::DoesNotDecode => (None, reading.map(|reading| reading.row)),
            _ => (reading, None),
        };

        let bars = decode::bar_edges(elements, &part.span, reading.as_ref());
        let edges = &elements.edges[bars.clone()];
        self.landmarks.edges.extend(edges.iter().copied().map(Modules));
        if let Some(reading) = &reading {
            self.landmarks.nominal_edges.extend(reading.nominal_edges(bars.clone(), &part.span));
        }

        // A scan that has lost the bars has no threshold to tell light from dark by.
        let has_threshold = reading.is_some() || elements.contrast() >= MIN_EDGE_CONTRAST;
        let (mut margins, mut has_quiet_zones) = ([None; 2], true);
        for (side, edge) in decode::outer_edges(edges, &part.span).into_iter().enumerate() {
            let Some(zone) = &part.quiet_zones[side] else { continue };
            let far_end = edge + OUTWARDS[side] * zone.limit.0;
            self.landmarks.quiet_zones.push(Modules(edge.min(far_end))..Modules(edge.max(far_end)));
            if has_threshold {
                let margin = Margin::measure(&self.long_trace, elements.threshold(), edge, OUTWARDS[side]);
                has_quiet_zones &= !margin.violates(zone.limit);
                margins[side] = Some(margin);
            }
        }

        if !bars.is_empty() {
            self.analysis.graded.push(bars);
        }
        let decodability = reading.map(|reading| reading.row.decodability);
        PartResult { agreement, stray_row, margins, decodability, has_quiet_zones }
    }

    fn agreement(&self, part: &Part, reading: Option<&ScanReading>) -> Agreement {
        let Some((identified, ScanReading { row, .. })) = part.identified.zip(reading) else {
            return Agreement::DoesNotDecode;
        };
        if identified.agrees_with(row) {
            Agreement::Agrees
        } else if !row.family.stacks() || self.meets_checksum(row) {
            Agreement::Dissents
        } else {
            Agreement::DoesNotDecode
        }
    }

    /// A row of a stacked symbol has no check character of its own, so it is tried together with the other rows.
    fn meets_checksum(&self, read: &Row) -> bool {
        let mut rows: Vec<Option<&Row>> = self.plan.found.rows.iter().map(|found| found.row.as_ref()).collect();
        rows[self.plan.row] = Some(read);
        let rows: Vec<&Row> = rows.into_iter().flatten().collect();
        Decoded::assemble(&rows).is_some()
    }
}

/// The mean of measured less nominal bar width. `None` unless the scan decodes.
fn bar_gain(landmarks: &Profile) -> Option<f32> {
    let width = |bar: &[Modules]| bar[1] - bar[0];
    let measured = landmarks.edges.chunks_exact(2).map(width);
    let nominal = landmarks.nominal_edges.chunks_exact(2).map(width);
    mean(measured.zip(nominal).map(|(measured, nominal)| (measured - nominal).0))
}
