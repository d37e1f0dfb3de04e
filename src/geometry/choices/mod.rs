//! Step 4c. Which points are glued: the choices, and the surfaces that they give modulo a prime.

mod atom;
mod exhaustive;
mod flats;
mod plan;
mod pruned;
mod run;
#[cfg(test)]
mod tests;

pub(super) use plan::Plan;
pub(super) use run::{Found, ModularSurface};

/// Evaluates `$body` with `$field` bound to the extension of `$prime` of this degree.
macro_rules! over_extension {
    ($prime:expr, $degree:expr, $field:ident => $body:expr) => {
        if $degree == 1 {
            let $field = $prime;
            $body
        } else {
            let extension = $crate::algebra::ExtensionField::new(*$prime, $degree);
            let $field = &extension.ok_or($crate::geometry::setback::Setback::Unlucky)?;
            $body
        }
    };
}
pub(super) use over_extension;
