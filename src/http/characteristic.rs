//! A characteristic in a request.

use serde::Deserialize;

/// A number, or its digits as a text for a client whose numbers are doubles.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "Written")]
pub(super) struct Characteristic(u64);

#[derive(Deserialize)]
#[serde(untagged, expecting = "characteristic must be a prime, as a number or as a text of digits")]
enum Written {
    Integer(u64),
    Double(f64),
    Digits(String),
}

impl TryFrom<Written> for Characteristic {
    type Error = &'static str;

    /// What is too large is left for the reader to refuse as that.
    fn try_from(written: Written) -> Result<Self, Self::Error> {
        match written {
            Written::Integer(value) => Ok(Self(value)),
            Written::Double(value) if value >= 2f64.powi(63) => Ok(Self(u64::MAX)),
            Written::Double(value)
                if value.fract() == 0.0 && (0.0..2f64.powi(53)).contains(&value) =>
            {
                Ok(Self(value as u64))
            }
            Written::Digits(text)
                if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                Ok(Self(text.parse().unwrap_or(u64::MAX)))
            }
            _ => Err("characteristic must be a prime, as a number or as a text of digits"),
        }
    }
}

impl From<Characteristic> for u64 {
    fn from(characteristic: Characteristic) -> Self {
        characteristic.0
    }
}
