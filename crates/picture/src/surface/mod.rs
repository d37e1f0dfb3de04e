//! A real surface over its silhouette: its depth, its hidden lines and its shading.

pub(super) mod glued;
pub mod pinch;
pub(super) mod shading;
mod solid;
mod visibility;

pub use chisini_space::RealSurface;
pub use solid::{Depth, Solid};
pub(super) use visibility::{Visibility, parts, stretches};

use crate::model::Model;
use chisini_geometry::GluedPoints;
use serde::Deserialize;

/// A real surface that is to be drawn over its silhouette.
pub struct Subject {
    /// In the coordinates of the silhouette.
    pub surface: RealSurface,
    pub glued: GluedPoints,
    /// Whether a known camera sees it from the side of the larger `w/Z`.
    pub is_reversed: bool,
    /// The same surface in the user's space, if that is known.
    pub model: Option<Model>,
}

impl Subject {
    /// The model, if it needs no scene: it is in the user's space, and has nothing to be marked.
    pub fn finished_model(&self, marked: bool) -> Option<&Model> {
        self.model.as_ref().filter(|_| !marked || self.glued == GluedPoints::default())
    }

    /// The side of the equation that the user means.
    pub(super) fn own(&self, side: Side) -> Side {
        if self.is_reversed == (side == Side::Front) { Side::Back } else { Side::Front }
    }
}

/// From which end the lines of sight are seen. Both views have the same silhouette.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    /// A point hides those with a larger `w/Z`, where `Z` is the chart's denominator.
    #[default]
    Front,
    Back,
}

impl Side {
    /// The sign of the change of depth away from the viewer.
    pub(super) fn sign(self) -> f64 {
        if self == Self::Front { 1.0 } else { -1.0 }
    }

    pub(super) fn name(self) -> &'static str {
        if self == Self::Front { "front" } else { "back" }
    }
}
