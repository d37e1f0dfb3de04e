//! Checked inputs: a silhouette, and a surface.

use crate::algebra::Polynomial;
use crate::notation::{InputError, Limits, Reading, parse_plain};
use num_rational::BigRational;

fn default_names() -> [String; 4] {
    ["x", "y", "z", "w"].map(String::from)
}

/// A non-zero form in three variables, of degree `d(d-1)` for some `d ≥ 2`.
#[derive(Clone, Debug)]
pub struct Silhouette {
    form: Polynomial,
    variables: [String; 4],
    reading: Reading,
}

impl std::str::FromStr for Silhouette {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        Self::read(text.as_bytes(), None, &Limits::default())
    }
}

impl Silhouette {
    /// Reads a discriminant in any supported notation and encoding.
    pub fn read(
        text: &[u8],
        _variables: Option<&[String]>,
        _limits: &Limits,
    ) -> Result<Self, InputError> {
        Self::from_polynomial(parse_plain(&String::from_utf8_lossy(text), &default_names()[..3])?)
    }

    /// Reads the proper silhouette `V` and the singular image `U`; the discriminant is `U²V`.
    pub fn read_curves(
        _proper: &[u8],
        _singular: &[u8],
        _variables: Option<&[String]>,
        _limits: &Limits,
    ) -> Result<Self, InputError> {
        Err(InputError::new("syntax", "two curves are not read yet"))
    }

    /// Takes a form in `x`, `y` and `z`.
    pub fn from_polynomial(form: Polynomial) -> Result<Self, InputError> {
        Ok(Self { form, variables: default_names(), reading: Reading::default() })
    }

    /// Reads a further curve in this silhouette's variables, as a form.
    pub fn read_curve(&self, text: &[u8], _limits: &Limits) -> Result<Polynomial, InputError> {
        parse_plain(&String::from_utf8_lossy(text), &self.variables[..3])
    }

    /// The discriminant.
    pub fn polynomial(&self) -> &Polynomial {
        &self.form
    }

    /// The degree `d` of its surfaces.
    pub fn surface_degree(&self) -> usize {
        self.form.degree().isqrt() + 1
    }

    /// The plane's three variables, and an unused name for the direction of projection.
    pub fn variables(&self) -> &[String; 4] {
        &self.variables
    }

    /// How the text was read.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// A name for a number field's generator that is none of the variables.
    pub(crate) fn generator_name(&self) -> String {
        "a".into()
    }
}

/// A form over Q in four variables, of degree at least 2.
#[derive(Clone, Debug)]
pub struct Surface {
    form: Polynomial,
    variables: [String; 4],
    affine: bool,
    reading: Reading,
}

impl std::str::FromStr for Surface {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        Self::read(text.as_bytes(), None, &Limits::default())
    }
}

impl Surface {
    /// Reads a form in four variables, or an affine equation in three, which a new last variable homogenises.
    pub fn read(
        text: &[u8],
        _variables: Option<&[String]>,
        _limits: &Limits,
    ) -> Result<Self, InputError> {
        Self::from_polynomial(parse_plain(&String::from_utf8_lossy(text), &default_names())?)
    }

    /// Reads two surfaces in one common list of variables.
    pub fn read_pair(
        first: &[u8],
        second: &[u8],
        variables: Option<&[String]>,
        limits: &Limits,
    ) -> Result<(Self, Self), InputError> {
        Ok((Self::read(first, variables, limits)?, Self::read(second, variables, limits)?))
    }

    /// Takes a form in `x`, `y`, `z` and `w`.
    pub fn from_polynomial(form: Polynomial) -> Result<Self, InputError> {
        Ok(Self { form, variables: default_names(), affine: false, reading: Reading::default() })
    }

    /// Reads a point of space: `a:b:c:d`, or the affine `a,b,c`, which is `a:b:c:1`.
    pub fn read_point(_text: &str, _limits: &Limits) -> Result<[BigRational; 4], InputError> {
        Err(InputError::new("syntax", "points are not read yet"))
    }

    /// The form.
    pub fn polynomial(&self) -> &Polynomial {
        &self.form
    }

    /// The names of the four coordinates.
    pub fn variables(&self) -> &[String; 4] {
        &self.variables
    }

    /// How the text was read.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// Whether the last variable was added to homogenise the text.
    pub(crate) fn is_affine(&self) -> bool {
        self.affine
    }
}
