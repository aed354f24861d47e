//! The data of both components, against GS1's rules and against what the job expects.

use super::inspection::Inspection;
use super::plain_text;
use crate::gs1::{Content, SymbolData};
use crate::healthcare;
use crate::model::{Component, Field, Finding};

pub(super) fn check(symbol: &Inspection) -> Vec<Finding> {
    let data = symbol.graded.data();
    let mut findings = data.as_ref().map(SymbolData::check).unwrap_or_default();
    findings.extend(data.as_ref().and_then(plain_text_of).iter().flat_map(|text| plain_text::check(text)));
    if let Some(expected) = symbol.expect {
        findings.extend(expected.check(data.as_ref()));
    }
    findings
}

/// GS1's element strings, or else the parts of HIBC data.
pub(crate) fn fields(data: &SymbolData) -> Vec<Field> {
    let mut fields = data.fields();
    fields.extend(plain_text_of(data).iter().flat_map(|text| healthcare::Reading::of(text).fields(Component::Linear)));
    fields
}

fn plain_text_of(data: &SymbolData) -> Option<String> {
    matches!(data.linear, Content::Text(_)).then(|| data.linear.display())
}
