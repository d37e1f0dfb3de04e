//! What is known of a surface besides its equation.

use super::{GluedPoints, SilhouetteCounts};

/// A curve on a surface that lies over a part of the silhouette.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cover {
    /// That of the part.
    pub multiplicity: usize,
    /// The multiplicity of the surface along the curve.
    pub order: usize,
    /// The number of equal roots that a ray has on it.
    pub contact: usize,
    /// The Milnor number of a plane section, where it is known.
    pub milnor: Option<usize>,
    /// How many of its points a ray meets.
    pub sheets: usize,
    /// Its degree in space.
    pub degree: usize,
}

impl Cover {
    pub fn contour(degree: usize) -> Self {
        Self { multiplicity: 1, order: 1, contact: 2, milnor: Some(0), sheets: 1, degree }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Features {
    pub glued: GluedPoints,
    /// In ascending order.
    pub covers: Vec<Cover>,
}

impl Features {
    /// For a surface whose repeated part is the image of a double curve.
    pub fn with_double_curve(counts: &SilhouetteCounts, glued: GluedPoints) -> Self {
        let double = Cover {
            multiplicity: 2,
            order: 2,
            milnor: Some(1),
            ..Cover::contour(counts.singular_degree)
        };
        let covers = [Cover::contour(counts.proper_degree), double];
        Self { glued, covers: covers.into_iter().filter(|cover| cover.degree > 0).collect() }
    }
}
