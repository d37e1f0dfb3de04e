//! What the tests of all steps share.

use chisini_algebra::Polynomial;

pub(crate) fn read(text: &str) -> Polynomial {
    chisini_notation::parse_plain(text, &["x", "y", "z", "w", "a"].map(String::from)).unwrap()
}
