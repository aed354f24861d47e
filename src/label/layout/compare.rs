//! What is missing, extra, moved or wrong on a page, against its layout.

use super::content::WantedData;
use super::place::turn_between;
use super::registration::Registration;
use super::{AddOn, Layout, Slot, bar_rows};
use crate::gs1::{self, Expectation};
use crate::model::{Check, Finding, MissingSymbol, Outcome, Report, Rule, SymbolView};
use crate::units::{Degrees, Millimetres};
use crate::wording::counted;

const SOURCE: &str = "the job's layout";
const LAYOUT: Rule = Rule::new("layout", Check::Layout, SOURCE);
const MISSING: Rule = Rule::new("missing-symbol", Check::Layout, SOURCE);
const EXTRA: Rule = Rule::new("extra-symbol", Check::Layout, SOURCE);
const MOVED: Rule = Rule::new("moved-symbol", Check::Layout, SOURCE);
const WRONG_KIND: Rule = Rule::new("wrong-symbol", Check::Layout, SOURCE);
const WRONG_SIZE: Rule = Rule::new("wrong-size", Check::Layout, SOURCE);
const WRONG_DATA: Rule = Rule::new("wrong-data", Check::Layout, SOURCE);
const FURTHER_FIELD: Rule = Rule::new("field-not-in-layout", Check::Layout, SOURCE);

/// A smaller turn against the other symbols may be a label that is not flat.
const MAX_TURN: Degrees = Degrees(10.0);
/// X and the bars' height may differ by this share. One printer dot more or less in a module is a larger step.
const MAX_SIZE_CHANGE: f32 = 0.1;

/// Adds the layout's findings and the places of what is missing. `expected` overrides the layout's values.
pub(crate) fn check_layout(report: &mut Report, layout: &Layout, expected: Option<&Expectation>) {
    let overridden = expected.map(|expected| layout.giving_way_to(expected, report));
    let layout = overridden.as_ref().unwrap_or(layout);
    let (mut findings, missing) = match Registration::of(layout, report) {
        Some(registration) => (faults(layout, &registration), empty_places(layout, &registration)),
        None => (layout.slots.iter().map(missing).chain(report.all_symbols().map(extra)).collect(), Vec::new()),
    };
    findings.extend(layout.specification.check(&report.all_symbols().collect::<Vec<_>>()));
    if findings.iter().all(|finding| finding.outcome != Outcome::Fail) {
        let symbols = counted(layout.slots.len(), "symbol");
        findings.insert(0, LAYOUT.pass(format!("The page holds the layout's {symbols}, in place.")));
    }
    report.findings.extend(findings);
    report.missing = missing;
}

impl Layout {
    fn giving_way_to(&self, expected: &Expectation, report: &Report) -> Self {
        let mut layout = self.clone();
        layout.slots.iter_mut().for_each(|slot| slot.data.give_way_to(expected));
        if let Some(text) = expected.text() {
            layout.replace_text(text, report);
        }
        layout
    }

    /// Plain text has no identifier to go by. It overrides the text of the slot in which the page has it, and of every
    /// other slot that had the same.
    fn replace_text(&mut self, text: &str, report: &Report) {
        let Some(registration) = Registration::of(self, report) else { return };
        let holds_it = |partner: &Option<usize>| partner.is_some_and(|at| registration.symbols[at].data == Some(text));
        let Some(slot) = registration.partners.iter().position(holds_it) else { return };
        let old @ WantedData::Text(_) = self.slots[slot].data.clone() else { return };
        for slot in self.slots.iter_mut().filter(|slot| slot.data == old) {
            slot.data = WantedData::Text(text.to_owned());
        }
    }
}

pub(super) fn faults(layout: &Layout, registration: &Registration) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (slot, partner) in layout.slots.iter().zip(&registration.partners) {
        match *partner {
            Some(index) => findings.extend(Pair { layout, registration, slot, index }.faults()),
            None => findings.push(missing(slot)),
        }
    }
    findings.extend(registration.unpaired().into_iter().map(|index| extra(registration.symbols[index])));
    findings
}

fn empty_places(layout: &Layout, registration: &Registration) -> Vec<MissingSymbol> {
    let empty_place = |(slot, partner): (&Slot, &Option<usize>)| {
        let moved_symbol = match *partner {
            Some(index) => Some(Pair { layout, registration, slot, index }.shift()?.symbols[0]),
            None => None,
        };
        let outline = registration.plane.outline(&registration.due_place(slot));
        Some(MissingSymbol { name: slot.name(), outline, moved_symbol })
    };
    layout.slots.iter().zip(&registration.partners).filter_map(empty_place).collect()
}

fn missing(slot: &Slot) -> Finding {
    let centre = slot.place.centre;
    let place = format!("{:.0} mm from the layout's left, {:.0} mm from its top", centre.x, centre.y);
    let finding = MISSING.fail(format!("A symbol is missing: {}.", slot.name())).measured("none");
    finding.limit(format!("{} {}", slot.symbology, slot.data).trim_end()).at(place)
}

fn extra(symbol: SymbolView) -> Finding {
    let message = format!("Symbol {} ({}) is not in the layout.", symbol.number, symbol.kind());
    EXTRA.fail(message).about([symbol.number])
}

/// A slot and the symbol that fills it.
struct Pair<'a> {
    layout: &'a Layout,
    registration: &'a Registration<'a>,
    slot: &'a Slot,
    index: usize,
}

impl Pair<'_> {
    fn faults(&self) -> Vec<Finding> {
        let symbol = self.symbol();
        // It fails by itself, and neither its size nor its direction can be trusted.
        if symbol.data.is_none() {
            return vec![self.fail(WRONG_DATA, &format!("should be {}, but does not decode", self.slot.name()))];
        }
        if symbol.symbology != Some(self.slot.symbology) {
            let predicate = format!("should be {}", self.slot.name());
            return vec![self.fail(WRONG_KIND, &predicate).measured(symbol.kind()).limit(self.slot.name())];
        }
        let of_form = [self.two_d_component(), self.add_on(), self.shift(), self.turn(), self.x(), self.height()];
        of_form.into_iter().flatten().chain(self.data()).collect()
    }

    fn symbol(&self) -> &SymbolView<'_> {
        &self.registration.symbols[self.index]
    }

    fn subject(&self) -> String {
        format!("Symbol {} ({})", self.symbol().number, self.symbol().kind())
    }

    fn fail(&self, rule: Rule, predicate: &str) -> Finding {
        rule.fail(format!("{} {predicate}.", self.subject())).about([self.symbol().number])
    }

    fn two_d_component(&self) -> Option<Finding> {
        match (self.slot.has_2d_component, self.symbol().cc().is_some()) {
            (true, false) => Some(self.fail(WRONG_KIND, "lacks its 2D component")),
            (false, true) => Some(self.fail(WRONG_KIND, "has a 2D component that is not in the layout")),
            _ => None,
        }
    }

    fn add_on(&self) -> Option<Finding> {
        match (&self.slot.add_on, self.symbol().add_on()) {
            (AddOn::Absent, Some(_)) => Some(self.fail(WRONG_KIND, "has an add-on that is not in the layout")),
            (AddOn::AnyDigits | AddOn::Digits(_), None) => Some(self.fail(WRONG_KIND, "lacks its add-on")),
            (AddOn::Digits(wanted), Some(found)) if wanted != found => {
                let predicate = format!("has the add-on {found}, but the layout has {wanted}");
                Some(self.fail(WRONG_DATA, &predicate).measured(found).limit(wanted))
            }
            _ => None,
        }
    }

    fn shift(&self) -> Option<Finding> {
        let distance = Millimetres(self.registration.distance(self.slot, self.index));
        let is_comparable = self.symbol().symbology == Some(self.slot.symbology);
        (is_comparable && distance > self.layout.tolerance).then(|| {
            let finding = self.fail(MOVED, &format!("lies {distance:.1} from its place"));
            finding.measured(format!("{distance:.2}")).limit(format!("at most {:.2}", self.layout.tolerance))
        })
    }

    fn turn(&self) -> Option<Finding> {
        let due = self.registration.due_place(self.slot).angle;
        let turn = Degrees(turn_between(due, self.registration.places[self.index].angle).abs().to_degrees());
        (turn > MAX_TURN).then(|| {
            let finding = self.fail(MOVED, &format!("is turned by {turn:.0} against the layout"));
            finding.measured(format!("{turn:.1}")).limit(format!("at most {MAX_TURN:.0}"))
        })
    }

    fn x(&self) -> Option<Finding> {
        self.size("X", self.registration.places[self.index].x, self.slot.place.x)
    }

    /// Longer data gives a 2D symbol more modules and a stacked symbol more rows, so a row of bars is what is compared.
    fn height(&self) -> Option<Finding> {
        self.symbol().bars()?;
        let rows = bar_rows(self.symbol()) as f32 / self.slot.bar_rows as f32;
        self.size("bar height", self.registration.places[self.index].height, self.slot.place.height * rows)
    }

    fn size(&self, name: &str, on_page: f32, wanted: f32) -> Option<Finding> {
        let (found, wanted) = (Millimetres(on_page / self.registration.transform.scale), Millimetres(wanted));
        let change = found / wanted - 1.0;
        (change.abs() > MAX_SIZE_CHANGE).then(|| {
            let way = if change > 0.0 { "larger" } else { "smaller" };
            let predicate = format!("has a {:.0} % {way} {name} than the layout", 100.0 * change.abs());
            let limit = format!("{wanted} ± {:.0} %", 100.0 * MAX_SIZE_CHANGE);
            self.fail(WRONG_SIZE, &predicate).measured(found).limit(limit)
        })
    }

    fn data(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        // The fields of a lost 2D component are no further fault.
        if self.slot.has_2d_component && self.symbol().cc().is_none_or(|cc| cc.data.is_none()) {
            return findings;
        }
        for difference in self.slot.data.differences(self.symbol()) {
            let finding = self.fail(WRONG_DATA, &difference.predicate);
            findings.push(finding.measured(difference.found).limit(difference.wanted));
        }
        for ai in self.slot.data.further_identifiers(self.symbol()) {
            let message = format!("{} holds {}, which is not in the layout.", self.subject(), gs1::name(ai));
            let is_forbidden = self.layout.specification.no_further_fields;
            let finding = if is_forbidden { FURTHER_FIELD.fail(message) } else { FURTHER_FIELD.note(message) };
            findings.push(finding.about([self.symbol().number]));
        }
        findings
    }
}
