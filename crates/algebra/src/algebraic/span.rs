//! Linear algebra over Q, a vector at a time.

use super::Element;
use crate::integer::remove_content;
use dashu_int::IBig;

/// The span of independent vectors, which are numbered as they were inserted.
#[derive(Clone, Default)]
pub struct Span {
    /// Vectors of different lengths, longest first, each with its coordinates.
    rows: Vec<(Element, Element)>,
}

impl Span {
    pub fn of(vectors: impl IntoIterator<Item = Element>) -> Self {
        let mut span = Self::default();
        vectors.into_iter().for_each(|vector| drop(span.insert(&vector)));
        span
    }

    /// The span of the powers of a number, and its primitive minimal polynomial.
    pub(super) fn of_powers(
        mut times_number: impl FnMut(&Element) -> Element,
    ) -> (Self, Vec<IBig>) {
        let (mut span, mut power) = (Self::default(), Element::integer(1));
        loop {
            if let Some(lower) = span.insert(&power) {
                let mut minimal =
                    Element::unit(span.rank()).plus(&lower.negated()).numerators().to_vec();
                remove_content(&mut minimal);
                return (span, minimal);
            }
            power = times_number(&power);
        }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Adds the vector, or gives its coordinates if it is in the span already.
    pub fn insert(&mut self, vector: &Element) -> Option<Element> {
        let (rest, taken) = self.reduce(vector);
        if rest.is_zero() {
            return Some(taken);
        }
        let length = rest.numerators().len();
        let place = self.rows.partition_point(|(row, _)| row.numerators().len() > length);
        self.rows.insert(place, (rest, Element::unit(self.rank()).plus(&taken.negated())));
        None
    }

    pub fn coordinates(&self, vector: &Element) -> Option<Element> {
        let (rest, taken) = self.reduce(vector);
        rest.is_zero().then_some(taken)
    }

    /// What is left of the vector, and the coordinates of what was taken away.
    fn reduce(&self, vector: &Element) -> (Element, Element) {
        let (mut rest, mut taken) = (vector.clone(), Element::ZERO);
        for (row, coordinates) in &self.rows {
            let last = row.numerators().len() - 1;
            let Some(entry) = rest.numerators().get(last).filter(|c| !c.is_zero()) else {
                continue;
            };
            let factor = Element::new(
                vec![entry * row.denominator()],
                rest.denominator() * &row.numerators()[last],
            );
            let (above, below) = (&factor.numerators()[0], factor.denominator());
            taken = taken.plus_multiple(coordinates, above, below);
            rest = rest.plus_multiple(row, &-above, below);
        }
        (rest, taken)
    }
}
