//! Taylor expansions at all points of one kind at once, in the local coordinates `s = x - X`, `t = y - Y`.

use crate::silhouette::special_points::Points;
use chisini_algebra::poly::{self, Residues};
use chisini_algebra::{Field, Form, PrimeField};

/// A value at each point: a polynomial modulo their abscissas.
pub(crate) type Value = Vec<u32>;

/// A truncated power series: `terms[a][b]` belongs to `sᵃtᵇ`.
#[derive(Clone, Debug)]
pub(crate) struct Jet {
    pub terms: Vec<Vec<Value>>,
}

impl Jet {
    fn from_fn(order: usize, term: impl Fn(usize, usize) -> Value) -> Self {
        Self { terms: (0..=order).map(|a| (0..=order - a).map(|b| term(a, b)).collect()).collect() }
    }

    fn order(&self) -> usize {
        self.terms.len() - 1
    }

    /// The coefficient of `sᵃtᵇ`, taken as zero beyond the order.
    pub fn at(&self, a: usize, b: usize) -> &[u32] {
        self.terms.get(a).and_then(|row| row.get(b)).map_or(&[], Vec::as_slice)
    }
}

/// The arithmetic of values and jets at some points.
pub(crate) struct Local<'a> {
    pub ring: Residues<'a, PrimeField>,
    ordinate: &'a [u32],
}

impl<'a> Local<'a> {
    pub fn new(field: &'a PrimeField, points: &'a Points) -> Self {
        Self { ring: Residues::new(field, &points.abscissas), ordinate: &points.ordinate }
    }

    fn signed(&self, value: i32) -> u32 {
        let field = self.ring.field();
        let magnitude = field.encode(value.unsigned_abs());
        if value < 0 { field.neg(magnitude) } else { magnitude }
    }

    /// `a` times a small integer.
    pub fn times(&self, factor: i32, a: &[u32]) -> Value {
        poly::scale(self.ring.field(), a, self.signed(factor))
    }

    /// `Σ k·a·b`.
    pub fn sum<'b>(&self, terms: impl IntoIterator<Item = (i32, &'b [u32], &'b [u32])>) -> Value {
        let field = self.ring.field();
        let (mut sum, mut product) = (Vec::new(), Vec::new());
        for (k, a, b) in terms.into_iter().filter(|(_, a, b)| !a.is_empty() && !b.is_empty()) {
            product.resize(a.len() + b.len() - 1, 0);
            field.convolve(&mut product, a, b);
            sum.resize(sum.len().max(product.len()), 0);
            field.add_combination(&mut sum[..product.len()], &[(self.signed(k), &product)]);
        }
        self.ring.reduce(poly::trimmed(sum))
    }

    /// The expansion of a form up to a total order.
    pub fn jet(&self, form: &Form<u32>, order: usize) -> Jet {
        let field = self.ring.field();
        let mut rows: Vec<Vec<u32>> =
            (0..=form.degree()).map(|y| poly::trimmed(form.row(y).to_vec())).collect();
        let mut terms = Vec::new();
        for a in 0..=order {
            // Horner's rule with its derivatives, for the coefficient of s^a.
            let mut values = vec![Vec::new(); order - a + 1];
            for row in rows.iter().rev() {
                for b in (0..values.len()).rev() {
                    let product = poly::mul(field, &values[b], self.ordinate);
                    values[b] = self.ring.reduce(poly::add(
                        field,
                        &product,
                        if b == 0 { row } else { &values[b - 1] },
                    ));
                }
            }
            terms.push(values);
            if a < order {
                let inverse = field.inv(field.integer(a + 1)).unwrap_or_default();
                rows.iter_mut().for_each(|row| {
                    *row = poly::scale(field, &poly::derivative(field, row), inverse)
                });
            }
        }
        Jet { terms }
    }

    /// The derivative `i` times by `s` and `j` times by `t`.
    pub fn derivative(&self, jet: &Jet, i: usize, j: usize) -> Jet {
        let falling = |top: usize, count: usize| (top + 1 - count..=top).product::<usize>() as i32;
        Jet::from_fn(jet.order() - i - j, |a, b| {
            self.times(falling(a + i, i) * falling(b + j, j), jet.at(a + i, b + j))
        })
    }

    /// `Σ k·f·g` up to a total order.
    pub fn combine(&self, order: usize, products: &[(i32, &Jet, &Jet)]) -> Jet {
        Jet::from_fn(order, |a, b| {
            let splits = (0..=a).flat_map(|i| (0..=b).map(move |j| (i, j)));
            self.sum(splits.flat_map(|(i, j)| {
                products.iter().map(move |(k, f, g)| (*k, f.at(i, j), g.at(a - i, b - j)))
            }))
        })
    }
}
