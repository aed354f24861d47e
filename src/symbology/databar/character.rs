//! DataBar symbol characters: from measured widths to whole modules to a value.

use crate::symbology::widths::Distances;

/// How far a character's module may be from its finder's, as a ratio. It keeps clutter from passing for a character.
const MAX_MODULE_RATIO: f32 = 1.3;
/// The widest odd and even elements of a group add up to this.
const WIDEST_PAIR: u8 = 9;

/// The odd-numbered or the even-numbered elements of a character.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subset {
    Odd,
    Even,
}

/// The characters whose odd elements have one sum.
pub(super) struct Group {
    odd_modules: u8,
    widest_odd: u8,
    odd_values: u32,
    even_values: u32,
}

pub(super) const fn group(odd_modules: u8, widest_odd: u8, odd_values: u32, even_values: u32) -> Group {
    Group { odd_modules, widest_odd, odd_values, even_values }
}

/// One of the standard's tables of character characteristics, for `N` elements and their `D = N - 2` distances.
pub(super) struct CharacterSet<const N: usize, const D: usize> {
    pub modules: u8,
    /// The subset that must hold a one-module element.
    pub narrow: Subset,
    /// The subset that is the more significant in the value.
    pub major: Subset,
    pub groups: &'static [Group],
}

pub(super) struct Character<const N: usize> {
    pub value: u32,
    pub modules: [u8; N],
    pub decodability: f32,
}

impl<const N: usize, const D: usize> CharacterSet<N, D> {
    /// Reads `widths`, in the order of the element numbers, beside a pattern whose modules measure `module`.
    pub fn read(&self, widths: [f32; N], module: f32) -> Option<Character<N>> {
        if !self.suits(&widths, module) {
            return None;
        }
        let distances = Distances::<D>::measure(&widths, self.modules);
        let modules = self.solve(&distances.modules)?;
        Some(Character { value: self.value(&modules)?, modules, decodability: distances.decodability })
    }

    /// Whether `widths` add up to about a character's, beside a pattern whose modules measure `module`.
    pub fn suits(&self, widths: &[f32; N], module: f32) -> bool {
        let ratio = widths.iter().sum::<f32>() / (f32::from(self.modules) * module);
        (1.0 / MAX_MODULE_RATIO..=MAX_MODULE_RATIO).contains(&ratio)
    }

    /// The distances fix the elements up to a trade of bars against spaces, which the narrow subset settles.
    fn solve(&self, distances: &[u8; D]) -> Option<[u8; N]> {
        let mut elements = [0i32; N];
        for (index, &distance) in distances.iter().enumerate() {
            elements[index + 1] = i32::from(distance) - elements[index];
        }
        elements[N - 1] = i32::from(self.modules) - elements.iter().sum::<i32>();
        let narrow = usize::from(self.narrow == Subset::Even);
        let trade = 1 - elements.iter().skip(narrow).step_by(2).min()?;
        for (index, element) in elements.iter_mut().enumerate() {
            *element += if index % 2 == narrow { trade } else { -trade };
        }
        elements.iter().all(|&element| element > 0).then(|| elements.map(|element| element as u8))
    }

    fn value(&self, modules: &[u8; N]) -> Option<u32> {
        let subset = |first: usize| modules.iter().copied().skip(first).step_by(2);
        let odd_modules: u8 = subset(0).sum();
        let index = self.groups.iter().position(|group| group.odd_modules == odd_modules)?;
        let group = &self.groups[index];
        let odd = rank(subset(0), group.widest_odd, self.narrow == Subset::Odd)?;
        let even = rank(subset(1), WIDEST_PAIR - group.widest_odd, self.narrow == Subset::Even)?;
        let earlier: u32 = self.groups[..index].iter().map(|group| group.odd_values * group.even_values).sum();
        (odd < group.odd_values && even < group.even_values).then(|| match self.major {
            Subset::Odd => earlier + odd * group.even_values + even,
            Subset::Even => earlier + even * group.odd_values + odd,
        })
    }
}

/// How many permitted subsets of the same size and sum come before this one in lexical order.
fn rank(elements: impl Iterator<Item = u8> + Clone, widest: u8, mut needs_narrow: bool) -> Option<u32> {
    let widest = i32::from(widest);
    let elements = elements.map(i32::from);
    let (mut count, mut sum) = (elements.clone().count() as i32, elements.clone().sum::<i32>());
    let mut earlier = 0;
    for element in elements {
        if element > widest {
            return None;
        }
        count -= 1;
        for smaller in 1..element {
            earlier += compositions(sum - smaller, count, widest);
            if needs_narrow && smaller > 1 {
                // Taking a module from each element counts those that have no narrow one.
                earlier -= compositions(sum - smaller - count, count, widest - 1);
            }
        }
        needs_narrow &= element > 1;
        sum -= element;
    }
    u32::try_from(earlier).ok()
}

/// The ways to write `sum` as `count` numbers from 1 to `widest`, by inclusion and exclusion.
fn compositions(sum: i32, count: i32, widest: i32) -> i32 {
    if count == 0 {
        return i32::from(sum == 0);
    }
    let term = |over: i32| (1 - 2 * (over % 2)) * choose(count, over) * choose(sum - over * widest - 1, count - 1);
    (0..=count).map(term).sum()
}

fn choose(n: i32, k: i32) -> i32 {
    if n < k { 0 } else { (0..k).fold(1, |product, taken| product * (n - taken) / (taken + 1)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_subsets_of_24724_5_2_2_1() {
        assert_eq!(rank([1, 2, 2, 1].into_iter(), 3, false), Some(4));
        assert_eq!(rank([1, 5, 1, 3].into_iter(), 6, true), Some(20));
    }

    #[test]
    fn compositions_count_the_odd_subsets_of_24724_table_1() {
        let counts = [(12, 8), (10, 6), (8, 4), (6, 3), (4, 1)].map(|(sum, widest)| compositions(sum, 4, widest));
        assert_eq!(counts, [161, 80, 31, 10, 1]);
    }
}
