//! Faults of the picture that any kind of symbol can have. They are asked about first, since they mimic the printer's.

pub(super) mod curve;
pub(super) mod light;

pub(super) mod slant;

use crate::check::picture::{LAYERED, RAW_MOSAIC};
use crate::model::{Cause, CauseCode, Finding};

/// Where the file has falsified the greys no fault can be laid to the print, so it takes the place of all causes.
pub(crate) fn unless_falsified(causes: Vec<Cause>, findings: &[Finding]) -> Vec<Cause> {
    let of_the_file = findings.iter().find_map(falsification).filter(|_| !causes.is_empty());
    of_the_file.map_or(causes, |cause| vec![cause])
}

fn falsification(finding: &Finding) -> Option<Cause> {
    if finding.is(RAW_MOSAIC) {
        return Some(Cause::new(
            CauseCode::RawMosaic,
            "The pixels repeat a pattern of two by two, as under a colour filter. Averaging it away blurs the symbol \
             and mixes the colours.",
            "Set the camera's pixel format to RGB, or use a monochrome camera in red light. Then take the picture \
             again, before changing the printer.",
        ));
    }
    finding.is(LAYERED).then(|| {
        Cause::new(
            CauseCode::LayeredScan,
            "The PDF draws the symbol through a mask, or from several pictures, and so has redrawn its edges and greys.",
            "Turn off the scanner's compact, high-compression or MRC setting, or scan to TIFF. Then scan the label \
             again, before changing the printer.",
        )
    })
}
