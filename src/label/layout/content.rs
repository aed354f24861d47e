//! The data that one symbol of a layout must hold.

use std::fmt;

use crate::gs1::{self, Expectation};
use crate::model::SymbolView;

/// The identifiers whose value differs from one item or unit to the next.
const SERIAL_IDENTIFIERS: [&str; 9] = ["00", "21", "235", "250", "253", "255", "8003", "8004", "8011"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum WantedData {
    Any,
    Text(String),
    Fields {
        fields: Vec<WantedField>,
        /// How a Digital Link must start: its scheme and host.
        link: Option<String>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct WantedField {
    pub ai: String,
    /// `None` if it only has to be there.
    pub value: Option<String>,
}

/// One way in which a symbol's data is not what is wanted.
pub(super) struct Difference {
    /// Goes on from `Symbol 2`.
    pub predicate: String,
    pub found: String,
    pub wanted: String,
}

impl WantedData {
    /// Exactly what `symbol` holds.
    pub fn held_by(symbol: &SymbolView) -> Self {
        let data = symbol.data.unwrap_or_default();
        let mut fields: Vec<WantedField> = Vec::new();
        for field in symbol.fields.iter().filter(|field| !field.is_foreign()) {
            if fields.iter().all(|known| known.ai != field.ai) {
                fields.push(WantedField { ai: field.ai.clone(), value: Some(field.value.clone()) });
            }
        }
        match fields.is_empty() {
            true if data.trim().is_empty() => Self::Any,
            true => Self::Text(data.to_owned()),
            false => Self::Fields { fields, link: site_of(data).map(str::to_owned) },
        }
    }

    /// As the layout file gives it.
    pub fn written(data: Option<&Expectation>, link: Option<String>) -> Self {
        if let Some(text) = data.and_then(Expectation::text) {
            return Self::Text(text.to_owned());
        }
        let field = |(ai, value): (&str, &str)| WantedField {
            ai: ai.to_owned(),
            value: (!value.is_empty()).then(|| value.to_owned()),
        };
        match data.and_then(Expectation::fields) {
            None if link.is_none() => Self::Any,
            fields => Self::Fields { fields: fields.into_iter().flatten().map(field).collect(), link },
        }
    }

    pub fn names(&self, ai: &str) -> bool {
        matches!(self, Self::Fields { fields, .. } if fields.iter().any(|field| field.ai == ai))
    }

    pub fn let_serial_numbers_vary(&mut self) {
        self.let_vary(|field| SERIAL_IDENTIFIERS.contains(&field.ai.as_str()));
    }

    /// The job's expected data is checked on its own, and takes the place of the values here.
    pub fn give_way_to(&mut self, expected: &Expectation) {
        let overridden = expected.fields().unwrap_or_default();
        self.let_vary(|field| overridden.iter().any(|(ai, _)| *ai == field.ai));
    }

    fn let_vary(&mut self, varies: impl Fn(&WantedField) -> bool) {
        if let Self::Fields { fields, .. } = self {
            fields.iter_mut().filter(|field| varies(field)).for_each(|field| field.value = None);
        }
    }

    /// Keeps only the values that `other` shares. False, with nothing changed, if it has other identifiers.
    pub fn keep_what_is_shared(&mut self, other: &Self) -> bool {
        match (&mut *self, other) {
            (Self::Fields { fields, link }, Self::Fields { fields: others, link: other_link }) => {
                let has_all = fields.iter().all(|field| others.iter().any(|other| other.ai == field.ai));
                if !has_all || fields.len() != others.len() || link != other_link {
                    return false;
                }
                self.let_vary(|field| !others.contains(field));
            }
            (Self::Fields { .. }, _) | (_, Self::Fields { .. }) => return false,
            (Self::Text(text), Self::Text(other)) if text == other => {}
            _ => *self = Self::Any,
        }
        true
    }

    pub fn differences(&self, symbol: &SymbolView) -> Vec<Difference> {
        let data = symbol.data.unwrap_or_default();
        let differs = |predicate: String, found: &str, wanted: &str| Difference {
            predicate,
            found: found.to_owned(),
            wanted: wanted.to_owned(),
        };
        let (fields, link) = match self {
            Self::Text(text) if text != data && Some(text) != linear_text(symbol) => {
                return vec![differs(format!("holds '{data}', but the layout has '{text}'"), data, text)];
            }
            Self::Any | Self::Text(_) => return Vec::new(),
            Self::Fields { fields, link } => (fields, link),
        };
        let mut differences = Vec::new();
        for WantedField { ai, value } in fields {
            let name = gs1::name(ai);
            match (symbol.value_of(ai), value) {
                (None, _) => differences.push(differs(format!("lacks {name}"), "absent", &format!("({ai})"))),
                (Some(found), Some(value)) if found != value => {
                    let predicate = format!("holds {name} '{found}', but the layout has '{value}'");
                    differences.push(differs(predicate, found, value));
                }
                _ => {}
            }
        }
        let site = site_of(data).unwrap_or("no site");
        if let Some(link) = link.as_deref().filter(|link| !site.eq_ignore_ascii_case(link.trim_end_matches('/'))) {
            differences.push(differs(format!("links to {site}, but the layout has {link}"), site, link));
        }
        differences
    }

    /// The identifiers that `symbol` holds beyond those that are wanted.
    pub fn further_identifiers<'a>(&self, symbol: &SymbolView<'a>) -> Vec<&'a str> {
        let Self::Fields { fields, .. } = self else { return Vec::new() };
        let identifiers = symbol.fields.iter().map(|field| field.ai.as_str());
        identifiers.filter(|ai| !ai.is_empty() && fields.iter().all(|wanted| wanted.ai != *ai)).collect()
    }
}

/// The digits of an EAN/UPC symbol as they are printed, which is how a person writes them into a layout.
fn linear_text<'a>(symbol: &SymbolView<'a>) -> Option<&'a String> {
    symbol.bars()?.linear.data.as_ref()
}

/// The scheme and host of a web address.
fn site_of(data: &str) -> Option<&str> {
    let (scheme, rest) = data.split_once("://")?;
    let host = rest.split(['/', '?', '#']).next()?;
    let is_web = scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https");
    is_web.then(|| &data[..data.len() - rest.len() + host.len()])
}

/// In the spelling of the expected data.
impl fmt::Display for WantedData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escaped = |text: &str| text.replace('(', "\\(");
        match self {
            Self::Any => Ok(()),
            Self::Text(text) => f.write_str(&escaped(text)),
            Self::Fields { fields, .. } => fields.iter().try_for_each(|WantedField { ai, value }| {
                write!(f, "({ai}){}", escaped(value.as_deref().unwrap_or_default()))
            }),
        }
    }
}
