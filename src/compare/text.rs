//! The comparison as a table for people.

use anstyle::Style;

use super::{Comparison, Setting};
use crate::report::style::{BAD, FAINT, GOOD, STRONG, paint};
use crate::units::Modules;
use crate::wording::{counted, printable};

const NOTHING: &str = "-";

impl Comparison {
    pub fn coloured(&self) -> String {
        let names = self.settings.iter().map(|setting| printable(&setting.name).chars().count());
        let width = names.max().unwrap_or(0).max("Setting".len());
        let line = |[rank, name, passed, grade, gain, room, limit]: [&str; 7]| {
            format!("{rank:>4}  {name:width$}  {passed:>8}  {grade:>5}  {gain:>8}  {room:>6}  {limit}")
        };
        let titles = ["Rank", "Setting", "Passed", "Grade", "Bar gain", "Room", "Nearest limit"];
        let mut lines = vec![paint(STRONG, line(titles))];
        for (rank, setting) in (1..).zip(&self.settings) {
            let style = if setting.good {
                Style::new()
            } else if setting.all_pass() {
                FAINT
            } else {
                BAD
            };
            lines.push(paint(style, line(setting.cells(rank).each_ref().map(String::as_str))));
        }
        let style = if self.recommended.is_some() { GOOD } else { BAD };
        format!("{}\n\n{} {}\n", lines.join("\n"), paint(style, self.advice()), self.reason())
    }

    pub(super) fn advice(&self) -> String {
        self.recommended.as_ref().map_or("No setting is good.".to_owned(), |name| format!("Use {}.", printable(name)))
    }

    pub(super) fn reason(&self) -> String {
        match self.settings.iter().filter(|setting| setting.good).count() {
            0 => "Each has a label that does not pass; `symgrade grade` says why.".to_owned(),
            1 => "It is the only good one.".to_owned(),
            good => format!("By bar gain, it lies in the middle of the {}.", counted(good, "good setting")),
        }
    }
}

impl Setting {
    fn cells(&self, rank: usize) -> [String; 7] {
        let or_nothing = |text: Option<String>| text.unwrap_or(NOTHING.to_owned());
        [
            rank.to_string(),
            printable(&self.name).into_owned(),
            format!("{} of {}", self.passed, self.labels),
            or_nothing(self.grade.map(|grade| grade.to_string())),
            self.gain_in_words(),
            or_nothing(self.room.map(|room| format!("{room} %"))),
            or_nothing(self.nearest_limit.map(|limit| limit.to_string())),
        ]
    }

    pub(super) fn gain_in_words(&self) -> String {
        self.bar_gain.map_or(NOTHING.to_owned(), |gain| format!("{:+}", Modules(gain)))
    }
}
