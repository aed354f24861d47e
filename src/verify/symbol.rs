//! The order of the steps from one found symbol to its result: grade, check, judge, explain.

use super::judge::{Case, Judgement};
use super::{Page, Settings};
use crate::check::{self, Inspection, Legibility, alignment, quiet_zones};
use crate::diagnose;
use crate::grade::{Components, View, composite};
use crate::gs1::SymbolData;
use crate::locate::Found;
use crate::model::Symbol;

pub(super) fn result(page: &Page, found: &Found, settings: &Settings) -> Symbol {
    let found = &*settings.as_graded(found);
    let view = View::of(found.frame());
    let channels = page.channels();

    let aperture = page.aperture(found, settings);
    let components = Components::grade(page.scanner(found, settings), found, page.x_dimension(found, settings), &view);
    let alignment = alignment::measure(&channels, found, &components, &view);
    let data = components.data();

    let inspection = Inspection {
        picture: page.picture,
        channels: &channels,
        found,
        graded: &components,
        alignment,
        has_default_aperture: settings.aperture.is_none() && settings.application.is_none(),
        linear_only: settings.linear_only,
        application: settings.application,
        expect: settings.expect.as_ref(),
    };
    let findings = check::symbol(&inspection);
    let intrusions = quiet_zones::intrusions(&inspection);

    let two_d = components.two_d.as_ref().map(|graded| &graded.two_d);
    let (grade, limited_by) = composite::overall(&components.linear, two_d, &findings);
    let legibility = Legibility::of(data.is_some(), !components.are_read());
    let case = Case { grade, aperture, x: found.frame().module(), legibility, findings, is_exempt: false };
    let Judgement { verdict, min_grade, reasons, formal_grade, checks, findings } = case.judge(page, settings);
    let mut symbol = Symbol {
        verdict,
        min_grade,
        reasons,
        grade,
        grade_range: None,
        formal_grade,
        limited_by,
        data: data.as_ref().map(SymbolData::data),
        fields: data.as_ref().map(check::fields).unwrap_or_default(),
        transmitted: data.as_ref().map(|data| data.transmitted(settings.transmission)).unwrap_or_default(),
        aperture,
        linear: components.linear,
        cc: components.two_d.map(|graded| graded.two_d),
        alignment,
        checks,
        findings,
        causes: Vec::new(),
        placement: view.placement(&channels[0]),
    };
    let causes = diagnose::causes(&symbol, found, &intrusions, channels.into_iter());
    symbol.causes = diagnose::unless_falsified(causes, &symbol.findings);
    symbol
}
