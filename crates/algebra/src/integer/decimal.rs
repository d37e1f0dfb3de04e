//! Quotients in decimal digits.

use super::{bits, rounded_quotient};
use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

/// The magnitude of a non-zero quotient, rounded to some significant digits.
pub struct Decimal {
    digits: String,
    /// The power of ten of the first digit.
    pub exponent: isize,
}

impl Decimal {
    pub fn new(above: &IBig, below: &IBig, significant: usize) -> Self {
        let surplus = bits(above).min(bits(below)).saturating_sub(10 * significant);
        let [above, below] = [above, below].map(|part| IBig::from(part.unsigned_abs() >> surplus));
        let magnitude = (bits(&above) as f64 - bits(&below) as f64) * std::f64::consts::LOG10_2;
        let mut places = significant as isize + 1 - magnitude as isize;
        loop {
            let power = IBig::from(10).pow(places.unsigned_abs());
            let rounded = match places {
                0.. => rounded_quotient(&(&above * power), &below),
                _ => rounded_quotient(&above, &(&below * power)),
            };
            let digits = rounded.to_string();
            if digits.len() <= significant {
                return Self { exponent: digits.len() as isize - 1 - places, digits };
            }
            places -= 1;
        }
    }

    /// Written out, with no exponent and no trailing zeros after the point.
    pub fn positional(&self) -> String {
        self.with_exponent(self.exponent)
    }

    /// As in `1.25e399`.
    pub fn scientific(&self) -> String {
        format!("{}e{}", self.with_exponent(0), self.exponent)
    }

    fn with_exponent(&self, exponent: isize) -> String {
        let whole = exponent.max(0) as usize + 1;
        let digits = "0".repeat(exponent.min(0).unsigned_abs()) + &self.digits;
        let digits = format!("{digits:0<whole$}");
        let text = format!("{}.{}", &digits[..whole], &digits[whole..]);
        text.trim_end_matches('0').trim_end_matches('.').to_string()
    }
}
