//! Interpolation at a geometric progression, in two products (Bostan and Schost).

use super::{Field, Poly, mul, trimmed};

/// The nodes `start·ratioⁱ`.
pub struct GeometricNodes<'a, F: Field> {
    field: &'a F,
    nodes: Vec<F::Element>,
    /// `1/uᵢ`, for `uᵢ = (q - 1)(q² - 1)…(qⁱ - 1)` and the ratio `q`.
    reciprocals: Vec<F::Element>,
    /// `(-1)ⁱ·q^(i(i-1)/2) / uᵢ`, the kernel of both products.
    chirp: Vec<F::Element>,
    /// `uᵢ / q^(i(i-1)/2)`, between the products.
    middle: Vec<F::Element>,
    /// `1/(uᵢ·startⁱ)`, after them.
    outer: Vec<F::Element>,
}

fn termwise<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    a.iter().zip(b).map(|(a, b)| field.mul(*a, *b)).collect()
}

/// `1, a₀, a₀a₁, …`, as long as `factors`.
fn running_products<F: Field>(field: &F, factors: &[F::Element]) -> Vec<F::Element> {
    let mut product = field.one();
    let mut step = |factor: &F::Element| {
        let next = field.mul(product, *factor);
        std::mem::replace(&mut product, next)
    };
    factors.iter().map(&mut step).collect()
}

impl<'a, F: Field> GeometricNodes<'a, F> {
    /// The first `count` nodes, if they are distinct and not zero.
    pub fn new(field: &'a F, start: F::Element, ratio: F::Element, count: usize) -> Option<Self> {
        let powers = field.powers(ratio, count + 1);
        let gaps: Vec<_> = powers[1..].iter().map(|power| field.sub(*power, field.one())).collect();
        let factorials = running_products(field, &gaps);
        let reciprocals = field.invert_all(&factorials)?;
        let mut chirp = termwise(field, &running_products(field, &powers), &reciprocals);
        let middle = field.invert_all(&chirp)?;
        chirp.iter_mut().skip(1).step_by(2).for_each(|c| *c = field.neg(*c));
        let outer = termwise(field, &reciprocals, &field.powers(field.inv(start)?, count));
        let nodes = powers[..count].iter().map(|power| field.mul(*power, start)).collect();
        Some(Self { field, nodes, reciprocals, chirp, middle, outer })
    }

    pub fn nodes(&self) -> &[F::Element] {
        &self.nodes
    }

    /// The polynomial of least degree with these values at the first nodes.
    pub fn interpolate(&self, values: &[F::Element]) -> Poly<F> {
        let (field, count) = (self.field, values.len());
        let chirp = &self.chirp[..count];
        let newton = mul(field, &termwise(field, values, &self.reciprocals), chirp);
        let mut weighted = termwise(field, &newton[..count], &self.middle);
        weighted.reverse();
        let mut monomial = mul(field, &weighted, chirp);
        monomial.truncate(count);
        monomial.reverse();
        trimmed(termwise(field, &monomial, &self.outer))
    }
}
