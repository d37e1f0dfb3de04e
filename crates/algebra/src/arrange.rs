//! Stable sorting for lists that are short or seldom sorted.
//!
//! The standard library's sort is some ten kilobytes of code, and is compiled anew for each call.
//! All of these calls share one copy.

use std::cmp::Ordering;

pub trait Arrange<T> {
    /// Gives the order that `sort_by` gives.
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Gives the order that `sort_by_key` gives.
    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let partners = swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
        for (place, partner) in partners.into_iter().enumerate() {
            self.swap(place, partner);
        }
    }
}

/// For each place in turn, the place to swap it with.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|a, b| compare(*a, *b));
    for place in 0..count {
        // An item from an earlier place has been swapped away since.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}
