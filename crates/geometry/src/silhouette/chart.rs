//! General coordinates in the plane.

use chisini_algebra::{Field, Form, PrimeField};
use fastrand::Rng;

/// The shears `(target, source)`, in the order in which they are substituted.
const SHEARS: [(usize, usize); 3] = [(0, 1), (2, 1), (2, 0)];

/// The change `G(x, y, z) ↦ G(x + a·y, y, z + b·y + c·x)`.
///
/// For general `a`, `b` and `c`, a curve is monic in `y` up to a factor, and its special points
/// are affine and have distinct abscissas.
#[derive(Clone, Copy, Debug)]
pub struct Chart(pub [u32; 3]);

impl Chart {
    pub fn draw(field: &PrimeField, rng: &mut Rng) -> Self {
        Self([(); 3].map(|()| field.random(rng)))
    }

    pub fn apply(&self, field: &PrimeField, mut form: Form<u32>) -> Form<u32> {
        for ((target, source), factor) in SHEARS.into_iter().zip(self.0) {
            form.shear(field, target, source, factor);
        }
        form
    }

    pub fn undo<F: Field>(&self, field: &F, form: &mut Form<F::Element>) {
        for ((target, source), factor) in SHEARS.into_iter().zip(self.0).rev() {
            form.shear(field, target, source, field.neg(field.embed(factor)));
        }
    }
}
