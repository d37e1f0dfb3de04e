//! Why work modulo one prime ended early.

use super::Error;

#[derive(Debug)]
pub(crate) enum Setback {
    /// A random draw was special. Another prime and chart will do.
    Unlucky,
    Failed(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// A draw is unlucky once in a hundred times at worst, so this many in a row mean a fault.
pub(crate) const MAX_DRAWS: usize = 24;

pub(crate) fn always_unlucky() -> Error {
    Error::Internal(format!("{MAX_DRAWS} random primes in a row were unlucky"))
}

/// Repeats `attempt` until it is not unlucky.
pub(crate) fn until_lucky<T>(mut attempt: impl FnMut() -> Result<T, Setback>) -> Result<T, Error> {
    for _ in 0..MAX_DRAWS {
        match attempt() {
            Ok(value) => return Ok(value),
            Err(Setback::Failed(error)) => return Err(error),
            Err(Setback::Unlucky) => {}
        }
    }
    Err(always_unlucky())
}
