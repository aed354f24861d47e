//! Stable sorting by a key, through one shared routine.
//!
//! The standard library compiles its whole sort again for each closure, and ours are many. Each key is also worked out
//! only once here.

use std::cmp::Ordering;

use crate::fit::sort_key;

pub(crate) trait OrderBy<T> {
    /// The least key first.
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    /// The least value first.
    fn order_rising(&mut self, mut value: impl FnMut(&T) -> f32) {
        self.order_by(|item| sort_key(value(item)));
    }

    /// The greatest value first.
    fn order_falling(&mut self, mut value: impl FnMut(&T) -> f32) {
        self.order_by(|item| !sort_key(value(item)));
    }
}

impl<T> OrderBy<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        sort(keys.len(), &|a, b| keys[a].cmp(&keys[b]), &mut |a, b| self.swap(a, b));
    }
}

/// Sorts the indices of `count` items, and then moves the items round each cycle of that permutation.
#[inline(never)]
fn sort(count: usize, compare: &dyn Fn(usize, usize) -> Ordering, swap: &mut dyn FnMut(usize, usize)) {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for start in 0..count {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sorts_as_the_standard_library_does_and_keeps_ties_in_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..60 {
            let items: Vec<(f32, usize)> = (0..count).map(|place| (random.i8(-5..5).into(), place)).collect();
            let [mut rising, mut falling, mut expected] = [items.clone(), items.clone(), items];
            rising.order_rising(|item| item.0);
            falling.order_falling(|item| item.0);
            expected.sort_by(|a, b| a.0.total_cmp(&b.0));
            assert_eq!(rising, expected);
            expected.sort_by(|a, b| b.0.total_cmp(&a.0));
            assert_eq!(falling, expected);
        }
    }
}
