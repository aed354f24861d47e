//! The kinds of cause. Reports store a cause's code as text, so that an older program can read a newer one's.

use super::Cause;

named! {
    /// What kind of fault a [`Cause`] names. `docs/causes.md` lists every one. Modbus gives them by their place
    /// here, so a new one goes at the end.
    pub(crate) enum CauseCode {
        BarGain = "bar-gain", "Bars too wide";
        BarLoss = "bar-loss", "Bars too thin";
        DeadDot = "dead-dot", "Dead print head dot";
        RibbonWrinkle = "ribbon-wrinkle", "Ribbon wrinkle";
        Spots = "spots", "Spots and voids";
        InkLine = "ink-line", "Line of ink";
        DotPitch = "dot-pitch", "X does not fit the printer's dots";
        Halftone = "halftone", "Halftoned bars";
        UnevenSpeed = "uneven-speed", "Uneven speed";
        LineSpeed = "line-speed", "Wrong line speed";
        EdgeError = "edge-error", "Edges out of place";
        LowContrast = "low-contrast", "Low contrast";
        BarColour = "bar-colour", "Bar colour";
        LightOnDark = "light-on-dark", "Light bars on a dark ground";
        LowModulation = "low-modulation", "Low modulation";
        DamagedCodewords = "damaged-codewords", "Damaged codewords";
        TornOrCovered = "torn-or-covered", "Label torn or covered";
        ShowThrough = "show-through", "Print shows through";
        Artwork = "artwork", "Altered artwork";
        QuietZone = "quiet-zone", "Quiet zone too narrow";
        Misregistration = "misregistration", "2D component out of place";
        RowHeight = "row-height", "Rows too low";
        Size = "size", "Wrong size";
        Encoding = "encoding", "Wrongly encoded";
        WrongData = "wrong-data", "Wrong data";
        Template = "template", "Text in the label's template";
        BlurredPicture = "blurred-picture", "Blurred picture";
        CoarsePicture = "coarse-picture", "Coarse picture";
        CutOff = "cut-off", "Bars run off the picture";
        Glare = "glare", "Glare";
        RawMosaic = "raw-mosaic", "Raw Bayer frame";
        CurvedLabel = "curved-label", "Curved label";
        UnevenLight = "uneven-light", "Uneven light";
        SlantedCamera = "slanted-camera", "Camera at a slant";
        Mirrored = "mirrored", "Mirror image";
        LayeredScan = "layered-scan", "Compact PDF";
        Unexplained = "unexplained", "Unexplained";
    }
}

impl CauseCode {
    /// `None` for a code that this version does not know.
    pub fn from_code(code: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.code() == code)
    }
}

impl Cause {
    pub(crate) fn new(code: CauseCode, evidence: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { code: code.code().to_owned(), evidence: evidence.into(), remedy: remedy.into() }
    }

    pub(crate) fn is(&self, code: CauseCode) -> bool {
        CauseCode::from_code(&self.code) == Some(code)
    }
}
