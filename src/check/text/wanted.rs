//! What a symbol's text must show, and how each field may be spelled.

use crate::gs1::{self, DateForm, Title};
use crate::model::{Component, Field, PrintedText, SymbolView, Symbology};
use crate::text::Spelling;

/// Company-internal data and a digital signature need no text.
const FIRST_INTERNAL_AI: &str = "90";
const DIGITAL_SIGNATURE: &str = "8030";
const GTIN: &str = "01";
/// Under a title a GTIN may lose its leading zeros, down to these lengths.
const SHORT_GTINS: [usize; 3] = [13, 12, 8];
/// Hyphens part the groups of some retail numbers, and the others mark the quiet zones.
const RETAIL_FILLERS: &str = "-<>";
/// Code 39's start and stop characters, which HIBC prints under Code 128 too, and the brackets round a data identifier.
const PLAIN_FILLERS: &str = "*()";

/// What the job says of all its text.
pub(crate) struct TextRules<'a> {
    /// Besides the usual ones.
    pub titles: &'a [Title],
    pub date_form: Option<&'a DateForm>,
    pub is_one_label: bool,
}

/// How a field is told from other text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shown {
    /// By its bracketed identifier, or by a title.
    Announced,
    /// By its value alone.
    Bare,
    /// By its place at the bars of EAN/UPC.
    Retail { is_add_on: bool },
}

pub(super) struct Wanted {
    /// As in [`PrintedText::field`].
    pub field: String,
    pub value: String,
    /// Of `value`.
    pub spelling: Spelling,
    pub shown: Shown,
    /// A field that need not be printed must still agree wherever it is.
    pub is_required: bool,
    pub belongs_below: bool,
    /// Its value as a field of GS1 data, where it is one.
    element: Option<String>,
}

impl Wanted {
    /// `by_layout` names the required fields, in place of the standard. `bars` are the page's symbols that have some.
    pub fn all_of(symbol: &SymbolView, by_layout: Option<&[String]>, bars: &[SymbolView]) -> Vec<Self> {
        let is_link = symbol.symbol_2d().is_some() && !symbol.data.unwrap_or_default().starts_with('(');
        let mut all = Self::without_identifiers(symbol);
        let has_bare_data = !all.is_empty();
        for (index, field) in symbol.fields.iter().filter(|field| !field.ai.is_empty()).enumerate() {
            let is_on_bars = || bars.iter().any(|bars| bars.value_of(&field.ai) == Some(&field.value));
            let is_internal =
                (field.ai.len() == 2 && field.ai.as_str() >= FIRST_INTERNAL_AI) || field.ai == DIGITAL_SIGNATURE;
            let is_required = match field.component {
                Component::Linear if has_bare_data => false,
                _ if is_link => index == 0 && !is_on_bars(),
                _ => !is_internal,
            };
            if all.iter().all(|known| known.field != field.ai) && !field.value.is_empty() {
                all.push(Self::announced(field, is_required));
            }
        }
        if let Some(required) = by_layout {
            all.iter_mut().for_each(|wanted| wanted.is_required = required.contains(&wanted.field));
        }
        all
    }

    /// The digits of EAN/UPC and of its add-on, and the data of bars that are not GS1's.
    fn without_identifiers(symbol: &SymbolView) -> Vec<Self> {
        let Some(linear) = symbol.bars().map(|bars| &bars.linear) else { return Vec::new() };
        let (Some(symbology), Some(data)) = (linear.symbology, &linear.data) else { return Vec::new() };
        let wanted = |field: &str, value: &str, spelling, shown| Self {
            field: field.to_owned(),
            value: value.to_owned(),
            spelling,
            shown,
            is_required: true,
            belongs_below: shown == Shown::Bare,
            element: symbol.value_of(field).map(str::to_owned),
        };
        let retail = |field, digits: &str, is_add_on| {
            let spelling = Spelling::of(digits).into_number().with_fillers(RETAIL_FILLERS);
            wanted(field, digits, spelling, Shown::Retail { is_add_on })
        };
        let bare = |spelling: Spelling| {
            let is_printable = spelling.len() > 0;
            Vec::from_iter(is_printable.then(|| wanted(PrintedText::DATA, data, spelling, Shown::Bare)))
        };
        match symbology {
            _ if symbology.is_ean_upc() => {
                let add_on = linear.add_on.iter().map(|digits| retail(PrintedText::ADD_ON, digits, true));
                [retail(GTIN, data, false)].into_iter().chain(add_on).collect()
            }
            Symbology::Itf => bare(Spelling::of(data).into_number()),
            Symbology::Code39 | Symbology::Code128 if data.contains(|sign| PLAIN_FILLERS.contains(sign)) => {
                bare(Spelling::of(data))
            }
            Symbology::Code39 | Symbology::Code128 => bare(Spelling::of(data).with_fillers(PLAIN_FILLERS)),
            _ => Vec::new(),
        }
    }

    fn announced(field: &Field, is_required: bool) -> Self {
        Self {
            field: field.ai.clone(),
            value: field.value.clone(),
            spelling: spelling_of(&field.ai, &field.value),
            shown: Shown::Announced,
            is_required,
            belongs_below: field.component == Component::Linear,
            element: Some(field.value.clone()),
        }
    }

    pub fn element(&self) -> &str {
        self.element.as_deref().unwrap_or(&self.value)
    }

    pub fn in_brackets(&self) -> Spelling {
        spelling_of(&self.field, self.element())
    }

    pub fn under_a_title(&self, rules: &TextRules) -> Vec<Spelling> {
        let value = self.element();
        let mut spellings = vec![self.in_brackets()];
        if self.field == GTIN {
            let shorter =
                SHORT_GTINS.iter().filter_map(|&digits| value.split_at_checked(value.len().checked_sub(digits)?));
            let shorter = shorter.filter(|(zeros, _)| zeros.bytes().all(|digit| digit == b'0'));
            spellings.extend(shorter.map(|(_, digits)| spelling_of(GTIN, digits)));
        }
        if !self.is_date() {
            return spellings;
        }
        let forms = rules.date_form.map_or_else(DateForm::usual, |form| vec![form.clone()]);
        let in_any_case = |date: String| {
            let cases = date.chars().map(|capital| vec![capital, capital.to_ascii_lowercase()]);
            Spelling::with_choices(cases).into_number()
        };
        let dates: Vec<Spelling> =
            forms.iter().filter_map(|form| form.spell(value)).flatten().map(in_any_case).collect();
        if dates.is_empty() { spellings } else { dates }
    }

    pub fn is_date(&self) -> bool {
        gs1::is_date(&self.field)
    }
}

fn spelling_of(ai: &str, value: &str) -> Spelling {
    if gs1::is_fixed_number(ai) { Spelling::of(value).into_number() } else { Spelling::of(value) }
}
