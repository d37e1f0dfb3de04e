//! A result as a script for an algebra system.

use super::{Format, Reconstruction, Silhouette};
use crate::notation::InputError;

/// Writes a script that declares the ring, defines the surfaces and checks their discriminants.
pub fn script(
    _silhouette: &Silhouette,
    _reconstruction: &Reconstruction,
    format: Format,
) -> Result<String, InputError> {
    Err(InputError::new("unknown_format", format!("{format} is not written yet")))
}
