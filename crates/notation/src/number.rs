//! The exact value of a numeral.

use super::budget::Budget;
use super::expansion::Value;
use super::fault::{Fault, Outcome};
use super::lexer::Number;
use dashu_int::IBig;

/// This many digits fit in a `u64`.
const WORD_DIGITS: usize = 19;

impl Number<'_> {
    pub fn is_decimal(&self) -> bool {
        !self.fraction.is_empty() || !self.exponent.is_empty()
    }

    pub fn value(&self, budget: &mut Budget) -> Outcome<Value> {
        if !self.is_decimal() {
            return integer(self.whole, budget).map(Value::integer);
        }
        let fraction = self.fraction.trim_end_matches('0');
        let mut value = Value::integer(integer(&format!("0{}{fraction}", self.whole), budget)?);
        let exponent =
            if self.exponent.is_empty() { 0 } else { self.exponent.parse().unwrap_or(i64::MAX) };
        let shift = Value::integer(IBig::from(exponent) - fraction.len());
        value.multiply(
            Value::integer(10.into()).power(shift.into_exponent(budget)?.0, budget)?,
            budget,
        )?;
        Ok(value)
    }

    /// Whether it has the look of a floating-point number, unlike `40.5`, `15.1875` or `3e8`.
    pub fn looks_rounded(&self) -> bool {
        let fraction = self.fraction.trim_end_matches('0');
        let is_short_dyadic = fraction.is_empty()
            || fraction.len() <= 6
                && fraction
                    .parse()
                    .is_ok_and(|f: u32| f.is_multiple_of(5_u32.pow(fraction.len() as u32)));
        let significant = self.whole.trim_matches('0').len() + fraction.len();
        !is_short_dyadic || significant >= if self.exponent.is_empty() { 15 } else { 6 }
    }
}

fn integer(digits: &str, budget: &Budget) -> Outcome<IBig> {
    if digits.len() <= WORD_DIGITS {
        let digits = digits.bytes().filter(u8::is_ascii_digit);
        return Ok(digits.fold(0, |value, digit| value * 10 + u64::from(digit - b'0')).into());
    }
    budget.allow_number(digits.len() as u64 * 10 / 3)?;
    IBig::from_str_radix(digits, 10).map_err(|_| Fault::syntax("This is not a number."))
}
