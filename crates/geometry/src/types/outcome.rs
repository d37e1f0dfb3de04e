//! What the pipeline reports besides surfaces.

use chisini_notation::InputError;
use serde::{Deserialize, Serialize};

/// Why a computation gave no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No surface has this discriminant.
    #[error("{0}")]
    NotASilhouette(String),
    /// The curve may be a discriminant, but has singularities out of the method's reach.
    #[error("{0}")]
    UnsupportedSingularities(String),
    /// The stated scope, field or pinch points admit no surface, though others may.
    #[error("{0}")]
    NoSurfaceInScope(String),
    /// There are more choices of glued points than may be run.
    #[error("{0}")]
    TooManyChoices(String),
    /// The arguments do not fit together, such as a centre of projection on the surface.
    #[error("{0}")]
    InvalidArgument(String),
    /// The time limit passed.
    #[error("the time limit passed")]
    Timeout,
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("the computation was cancelled")]
    Cancelled,
    /// A fault of this library.
    #[error("{0}")]
    Internal(String),
    /// A text was refused. It is here so that `?` serves reading and computing alike.
    #[error(transparent)]
    Input(Box<InputError>),
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self::Input(error.into())
    }
}

impl Error {
    /// A stable name for the cause.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NotASilhouette(_) => "not_a_silhouette",
            Self::UnsupportedSingularities(_) => "unsupported_singularities",
            Self::NoSurfaceInScope(_) => "no_surface_in_scope",
            Self::TooManyChoices(_) => "too_many_choices",
            Self::InvalidArgument(_) => "invalid_argument",
            Self::Timeout => "timeout",
            Self::Cancelled => "cancelled",
            Self::Internal(_) => "internal",
            Self::Input(error) => error.code,
        }
    }
}

/// The degrees of the two curves of a silhouette, and its special points over the complex numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SilhouetteCounts {
    /// The degree of the proper silhouette `V`.
    pub proper_degree: usize,
    /// The degree of the singular image `U`: all repeated components, each taken once.
    pub singular_degree: usize,
    /// Nodes of `V`.
    pub proper_nodes: usize,
    /// Cusps of `V`.
    pub proper_cusps: usize,
    /// Nodes of `U`.
    pub singular_nodes: usize,
    /// Ordinary triple points of `U`.
    pub singular_triple_points: usize,
    /// Simple tangencies of `U` and `V`.
    pub tangential: usize,
    /// Transversal crossings of `U` and `V`.
    pub transversal: usize,
    /// Singular points of none of these kinds.
    pub unlisted: usize,
}

/// All components of a silhouette that have one multiplicity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Part {
    /// The degree of the reduced curve.
    pub degree: usize,
    /// The power of it that divides the discriminant.
    pub multiplicity: usize,
}

/// What a surface has over one [`Part`] of its silhouette.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OverPart {
    /// That of the part.
    pub multiplicity: usize,
    /// The curves on the surface, as in "a cuspidal edge of degree 2".
    pub description: String,
}

/// How many special points of each kind are images of double points of a surface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GluedPoints {
    /// Nodes of the proper silhouette: the surface has a node over each.
    pub proper_nodes: usize,
    /// Cusps of the proper silhouette.
    pub proper_cusps: usize,
    /// Nodes of the singular image.
    pub singular_nodes: usize,
    /// Triple points of the singular image.
    pub singular_triple_points: usize,
    /// Tangencies.
    pub tangential: usize,
    /// Crossings: the pinch points.
    pub transversal: usize,
    /// Singular points of none of these kinds, which are always glued.
    pub unlisted: usize,
}

/// One choice of glued points that was run, and how it ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choice {
    /// Counted from 0 within one reconstruction.
    pub index: usize,
    /// How many points of each kind it glues.
    pub glued: GluedPoints,
    /// Which points it glues, in words.
    pub description: String,
    /// Whether it gave a surface with the right discriminant modulo the prime.
    pub succeeded: bool,
    /// Why it did or did not.
    pub reason: String,
    /// Wall time, in milliseconds.
    pub ms: f64,
}

/// The wall time of one stage of the pipeline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stage {
    /// One of a small fixed set of names, such as `special_points`.
    pub name: String,
    /// In milliseconds.
    pub ms: f64,
}
