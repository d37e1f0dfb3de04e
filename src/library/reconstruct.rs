//! From a silhouette to its surfaces.

use super::{Reconstruction, Silhouette};
use crate::algebra::Polynomial;
use crate::geometry::{Control, Error, FieldOfDefinition, Scope, Search};

/// What to look for. The default is every surface of the first scope that has one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Every surface, or those over Q.
    pub field: FieldOfDefinition,
    /// Which special points may be glued.
    pub scope: Scope,
    /// Whether to run every choice of the right size.
    pub search: Search,
    /// Forms in `x`, `y` and `z`. The crossings where all vanish are the one choice to run.
    pub pinch_points: Option<Vec<Polynomial>>,
    /// Seeds the primes and charts. The surfaces do not depend on it.
    pub seed: u64,
    /// An exhaustive search of more choices than this is refused.
    pub max_choices: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            field: FieldOfDefinition::default(),
            scope: Scope::default(),
            search: Search::default(),
            pinch_points: None,
            seed: 0,
            max_choices: 10_000,
        }
    }
}

/// Finds the surfaces whose discriminant is `silhouette`, and proves each.
pub fn reconstruct(
    _silhouette: &Silhouette,
    _options: &Options,
    _control: &Control,
) -> Result<Reconstruction, Error> {
    Err(Error::Internal("the pipeline is not built yet".into()))
}
