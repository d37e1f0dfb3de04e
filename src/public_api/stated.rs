//! What a caller says about a text, beside the text itself.

use serde::{Deserialize, Serialize};

/// Facts that a text may leave open. By default each is taken from the text.
///
/// ```
/// use chisini::{Limits, Silhouette, Stated};
///
/// let mut stated = Stated::default();
/// stated.degree = Some(3);
/// let silhouette = Silhouette::read_with(b"x^2 + y^2 - 1", &stated, &Limits::default())?;
/// assert_eq!(silhouette.surface_degree(), 3);
/// # Ok::<(), chisini::InputError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Stated {
    /// The variables in order.
    pub variables: Option<Vec<String>>,
    /// The degree of the surface behind an affine discriminant, which may have lost its factor at
    /// infinity. By default it is the least that fits.
    pub degree: Option<usize>,
    /// A minimal polynomial such as `a^2 - 5`. Its variable is the generator that the text uses and
    /// the answer keeps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub number_field: Option<String>,
    /// A prime, modulo which the coefficients are residues.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub characteristic: Option<u64>,
}

impl Stated {
    pub(crate) fn variables(variables: Option<&[String]>) -> Self {
        Self { variables: variables.map(<[_]>::to_vec), ..Self::default() }
    }
}
