//! The field of a search, over the field of the silhouette.

use chisini_algebra::poly::{self, Poly};
use chisini_algebra::{Extension, ExtensionField, Field, PrimeField};
use fastrand::Rng;

/// More conjugate points than this are glued all together or not at all.
const MAX_SPLIT: usize = 48;

pub(crate) trait Over<F: Field>: Field {
    fn image(&self, a: F::Element) -> Self::Element;
    /// The factors of a polynomial that is irreducible over `F`.
    fn split(&self, irreducible: &[F::Element], rng: &mut Rng) -> Vec<Poly<Self>>;

    fn images(&self, row: &[F::Element]) -> Poly<Self> {
        row.iter().map(|a| self.image(*a)).collect()
    }
}

impl<F: Field> Over<F> for F {
    fn image(&self, a: F::Element) -> F::Element {
        a
    }

    fn split(&self, irreducible: &[F::Element], _: &mut Rng) -> Vec<Poly<F>> {
        vec![irreducible.to_vec()]
    }
}

impl Over<PrimeField> for ExtensionField {
    fn image(&self, a: u32) -> Self::Element {
        self.embed(a)
    }

    fn split(&self, irreducible: &[u32], rng: &mut Rng) -> Vec<Poly<Self>> {
        if poly::degree(irreducible) > MAX_SPLIT {
            vec![self.embed_all(irreducible)]
        } else {
            poly::split_over(self, irreducible, rng)
        }
    }
}
