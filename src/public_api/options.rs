//! Setting [`Options`] in one expression, which a struct that may gain fields does not allow.

use super::Options;
use chisini_algebra::Polynomial;
use chisini_geometry::{FieldOfDefinition, Scope, Search};

/// Each of these sets the field of its name.
///
/// ```
/// use chisini::{FieldOfDefinition, Options};
///
/// let options = Options::default().with_field(FieldOfDefinition::Rational).with_seed(7);
/// assert_eq!(options.seed, 7);
/// ```
impl Options {
    /// Seeks every surface, or those over the input's field.
    #[must_use]
    pub fn with_field(self, field: FieldOfDefinition) -> Self {
        Self { field, ..self }
    }

    /// Says which singularities a surface may have.
    #[must_use]
    pub fn with_scope(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    /// Says whether to run every choice of the right size.
    #[must_use]
    pub fn with_search(self, search: Search) -> Self {
        Self { search, ..self }
    }

    /// Runs the one choice of the crossings where all these forms vanish.
    #[must_use]
    pub fn with_pinch_points(self, forms: impl IntoIterator<Item = Polynomial>) -> Self {
        Self { pinch_points: Some(forms.into_iter().collect()), ..self }
    }

    /// Seeds the primes and charts.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Refuses an exhaustive search of more choices than this.
    #[must_use]
    pub fn with_max_choices(self, max_choices: usize) -> Self {
        Self { max_choices, ..self }
    }
}
