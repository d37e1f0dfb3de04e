//! The real points of a silhouette, from its discriminant alone.

mod balance;
mod lead;
mod patch;
mod special;
mod split;
mod survey;
mod taylor;
mod trace;

pub(super) use balance::Balancing;
pub use special::{Kind, SpecialPoint};
pub use split::RealCurve;
pub use survey::Survey;
pub(super) use taylor::Dyadic;
pub use trace::{Tracing, trace};

use super::form::Form;
use super::matrix::Matrix;
use crate::form::Substitution;
use chisini_geometry::{Control, Error};
use dashu_int::IBig;

/// The index of the proper silhouette `V`, wherever both curves are listed.
pub const PROPER: usize = 0;
/// The index of the singular image `U`.
pub const SINGULAR: usize = 1;

/// The simple and the multiple components of a discriminant, each taken once.
#[derive(Clone, Debug)]
pub struct Curves {
    pub forms: [Form; 2],
}

impl Curves {
    pub fn degree(&self) -> usize {
        self.forms.iter().map(Form::degree).sum()
    }

    pub fn substituted(&self, matrix: &Matrix<IBig>, control: &Control) -> Result<Self, Error> {
        let [proper, singular] =
            self.forms.each_ref().map(|form| form.substituted(matrix, control));
        Ok(Self { forms: [proper?, singular?] })
    }
}
