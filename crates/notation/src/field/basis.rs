//! A basis of a number field in the user's terms: products of powers of radicals.

use crate::print::{Style, print_spelled};
use chisini_algebra::Polynomial;
use chisini_algebra::algebraic::{Element, EmbeddedField, Span};
use dashu_int::ops::UnsignedAbs;

#[derive(Clone)]
pub(super) struct Basis {
    /// Each lies outside the field of those before it.
    pub radicals: Vec<(String, Element)>,
    /// The products' spellings. The first is empty, and stands for 1.
    pub words: Vec<String>,
    pub elements: Vec<Element>,
    pub span: Span,
}

impl Basis {
    /// The field that these numbers generate.
    pub fn new<'a>(
        field: &EmbeddedField,
        numbers: impl Iterator<Item = (&'a String, &'a Element)>,
    ) -> Self {
        let elements = vec![Element::integer(1)];
        let span = Span::of(elements.clone());
        let mut basis = Self { radicals: Vec::new(), words: vec![String::new()], elements, span };
        numbers.for_each(|(name, number)| basis.extend(field, name, number));
        basis
    }

    fn extend(&mut self, field: &EmbeddedField, name: &str, number: &Element) {
        let (known, mut power) = (self.elements.len(), number.clone());
        for exponent in 1.. {
            if self.span.coordinates(&power).is_some() {
                break;
            }
            let factor = match exponent {
                1 => name.into(),
                _ => format!("({name})^{exponent}"),
            };
            for index in 0..known {
                let product = field.mul(&self.elements[index], &power);
                self.span.insert(&product);
                self.elements.push(product);
                let times = if index == 0 { "" } else { "*" };
                self.words.push(format!("{}{times}{factor}", self.words[index]));
            }
            power = field.mul(&power, number);
        }
        if self.elements.len() > known {
            self.radicals.push((name.into(), number.clone()));
        }
    }

    /// A number of this field, written out.
    pub fn spell(&self, number: &Element) -> String {
        let coordinates = self.span.coordinates(number).unwrap_or(Element::ZERO);
        print_spelled(&in_generator(&coordinates), &[], &self.words, Style::PLAIN)
    }
}

/// The vector as a polynomial in the fifth variable.
pub(super) fn in_generator(vector: &Element) -> Polynomial {
    let terms =
        vector.numerators().iter().zip(0..).map(|(c, power)| ([0, 0, 0, 0, power], c.clone()));
    Polynomial::new(terms.collect(), vector.denominator().unsigned_abs())
}
