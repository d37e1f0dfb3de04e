//! The shared sort.

use chisini_algebra::Arrange;
use fastrand::Rng;

#[test]
fn arranging_gives_the_order_of_the_stable_sort() {
    let rng = &mut Rng::with_seed(37);
    for length in (0..40).chain([1000]) {
        for keys in [1, 3, 1000] {
            let mut items: Vec<_> = (0..length).map(|place| (rng.u32(..keys), place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.arrange_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
