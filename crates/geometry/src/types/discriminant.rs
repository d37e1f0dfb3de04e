//! The given curve, over the integers.

use chisini_algebra::{Form, Polynomial, integer};
use dashu_int::{IBig, UBig};

/// The discriminant `D`, of degree `d(d-1)`, with its content set aside.
pub struct Discriminant {
    pub form: Form<IBig>,
    /// The given polynomial is `form` times this fraction.
    pub scale: (UBig, UBig),
    /// The degree `d` of its surfaces.
    pub surface_degree: usize,
    /// The length of the longest coefficient.
    pub bits: usize,
    /// A point `(x : y : 1)` off the curve.
    pub base_point: (u32, u32),
    pub base_value: IBig,
}

impl Discriminant {
    /// Takes a non-zero form.
    pub fn new(polynomial: &Polynomial) -> Self {
        let mut form = Form::from_polynomial(polynomial);
        let content = integer::remove_content(form.coefficients_mut());
        let n = form.degree() as u32;
        let mut grid = (0..=n).flat_map(|x| (0..=n).map(move |y| (x, y)));
        let off_curve =
            |(x, y)| Some(((x, y), form.at_integers(x, y))).filter(|(_, value)| !value.is_zero());
        let (base_point, base_value) = grid.find_map(off_curve).unwrap_or_default();
        Self {
            scale: (content, polynomial.denominator().clone()),
            surface_degree: form.degree().isqrt() + 1,
            bits: form.coefficients().iter().map(integer::bits).max().unwrap_or(0),
            base_point,
            base_value,
            form,
        }
    }

    /// The length `δ` of the conductor: the arithmetic genus of the silhouette less that of the contour.
    pub fn conductor_length(&self) -> usize {
        let d = self.surface_degree;
        d * (d - 1) * (d - 1) * (d - 2) / 2
    }
}
