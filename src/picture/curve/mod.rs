//! The real points of a silhouette, from its discriminant alone.

mod balance;
mod lead;
mod patch;
mod special;
mod split;
mod survey;
mod taylor;
mod trace;

pub(crate) use special::{Kind, SpecialPoint};
pub(crate) use survey::Survey;
pub(super) use taylor::Dyadic;
pub(crate) use trace::{Tracing, trace};

use super::form::Form;
use super::matrix::Matrix;
use crate::geometry::{Control, Error};
use dashu_int::IBig;

/// The index of the proper silhouette `V`, wherever both curves are listed.
pub(crate) const PROPER: usize = 0;
/// The index of the singular image `U`.
pub(crate) const SINGULAR: usize = 1;

/// The simple and the multiple components of a discriminant, each taken once.
#[derive(Clone, Debug)]
pub(crate) struct Curves {
    pub(crate) forms: [Form; 2],
}

impl Curves {
    pub(crate) fn degree(&self) -> usize {
        self.forms.iter().map(Form::degree).sum()
    }

    pub(crate) fn substituted(
        &self,
        matrix: &Matrix<IBig>,
        control: &Control,
    ) -> Result<Self, Error> {
        let [proper, singular] =
            self.forms.each_ref().map(|form| form.substituted(matrix, control));
        Ok(Self { forms: [proper?, singular?] })
    }
}
