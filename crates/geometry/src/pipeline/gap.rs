//! Why a list may lack surfaces of its scope.

use std::fmt;

#[derive(PartialEq)]
pub enum Gap {
    /// The points of none of the listed kinds, as a phrase.
    Unlisted(String),
    OverBudget,
    NoExtensions,
    StatedPinchPoints,
    NotKnown,
    OnlyGeneralCentres,
    NotLifted,
}

impl Gap {
    /// Whether the scope `any` could not close it either.
    pub(super) fn is_final(&self) -> bool {
        *self == Self::NoExtensions
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sentence = match self {
            Self::Unlisted(points) => {
                write!(f, "The silhouette has {points}. ")?;
                "Each was taken for the image of a double point, so other surfaces may exist."
            }
            Self::OverBudget => {
                "There were too many ways to glue points to search them all, so other surfaces may exist."
            }
            Self::NoExtensions => {
                "Surfaces over extensions of the given field are not listed, so other surfaces may exist."
            }
            Self::StatedPinchPoints => {
                "Only the stated pinch points were tried, so other surfaces may exist."
            }
            Self::NotKnown => {
                "The scope any tries the conditions that surfaces are known to meet, and cannot show that no other surface exists."
            }
            Self::OnlyGeneralCentres => {
                "A surface was found, so most special centres were not tried. Ask for the scope any to try them too."
            }
            Self::NotLifted => {
                "More surfaces were found modulo a prime. They lie over larger fields, which were out of reach."
            }
        };
        f.write_str(sentence)
    }
}
