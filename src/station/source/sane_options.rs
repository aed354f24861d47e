//! What a SANE device offers, read from the list of `scanimage --all-options`.

use std::collections::HashMap;
use std::ops::RangeInclusive;

/// Asked for where a device takes any resolution within a range.
const USUAL_RESOLUTIONS: [u32; 4] = [300, 600, 1200, 2400];

/// The values of each option that can be set now, as they are listed, such as `Gray|Color` or `1..1200dpi`.
#[derive(Debug, Default)]
pub(super) struct SaneOptions(HashMap<String, String>);

impl SaneOptions {
    /// An option's line is indented by four spaces, and its description by more.
    pub fn parse(list: &str) -> Self {
        let lines = list.lines().filter_map(|line| line.strip_prefix("    --"));
        let settable = lines.filter(|line| !line.contains("[inactive]") && !line.contains("[read-only]"));
        Self(settable.filter_map(name_and_values).collect())
    }

    /// The first of `wishes` that the option takes.
    pub fn first_offered<'a>(&self, name: &str, wishes: &[&'a str]) -> Option<&'a str> {
        let is_in_range =
            |wish: &str| self.range(name).zip(wish.parse().ok()).is_some_and(|(all, it)| all.contains(&it));
        wishes.iter().copied().find(|&wish| self.choices(name).any(|choice| choice == wish) || is_in_range(wish))
    }

    pub fn range(&self, name: &str) -> Option<RangeInclusive<f32>> {
        let (least, most) = self.choices(name).find_map(|choice| choice.split_once(".."))?;
        Some(leading_number(least)?..=leading_number(most)?)
    }

    /// In pixels per inch, from the lowest up.
    pub fn resolutions(&self) -> Vec<u32> {
        let mut offered: Vec<u32> = match self.range("resolution") {
            Some(range) => USUAL_RESOLUTIONS.map(|dpi| (dpi as f32).clamp(*range.start(), *range.end()) as u32).into(),
            None => self.choices("resolution").filter_map(leading_number).map(|dpi| dpi as u32).collect(),
        };
        offered.sort_unstable();
        offered.dedup();
        offered
    }

    fn choices(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0.get(name).into_iter().flat_map(|values| values.split('|'))
    }
}

/// A switch is listed as `name[=(yes|no)] [no]`, and any other option as `name values [current]`.
fn name_and_values(line: &str) -> Option<(String, String)> {
    let (name, rest) = line.split_at(line.find([' ', '['])?);
    let values = match rest.strip_prefix("[=(") {
        Some(switch) => switch.split(')').next()?,
        None => rest.split(" [").next()?.trim(),
    };
    Some((name.to_owned(), values.to_owned()))
}

fn leading_number(text: &str) -> Option<f32> {
    text.split(|sign: char| !sign.is_ascii_digit() && !"-.".contains(sign)).next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIST: &str = "\
All options specific to device `any:0':
  Scan mode:
    --mode Lineart|Gray|Color [Lineart]
        --depth is not this option.
    --depth 8|16bit [inactive]
    --gamma auto|0.299988..5 [2.2]
    --descreen[=(yes|no)] [yes]
    --red-gamma-table 0..65535,... (in steps of 1) [advanced]
    --default-enhancements
";

    #[test]
    fn only_what_is_listed_and_active_is_offered() {
        let options = SaneOptions::parse(LIST);
        assert_eq!(options.first_offered("mode", &["24bit Color", "Color"]), Some("Color"));
        assert_eq!(options.first_offered("descreen", &["no"]), Some("no"));
        assert_eq!(options.first_offered("gamma", &["0", "1"]), Some("1"));
        assert_eq!(options.first_offered("depth", &["8"]), None);
        assert_eq!(options.range("red-gamma-table"), Some(0.0..=65535.0));
    }

    #[test]
    fn resolutions_come_from_a_list_or_a_range() {
        for (values, offered) in [
            ("auto||4800|75|600dpi [75]", vec![75, 600, 4800]),
            ("50..1600dpi (in steps of 1) [50]", vec![300, 600, 1200, 1600]),
            ("600dpi [inactive]", vec![]),
        ] {
            assert_eq!(SaneOptions::parse(&format!("    --resolution {values}")).resolutions(), offered);
        }
    }
}
