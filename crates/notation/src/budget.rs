//! Bounds the degree, the memory and the work of an expansion.
//!
//! Work is estimated from the operands' sizes and never timed, so a text is read or refused alike
//! on every machine. A unit is about a nanosecond.

use super::Limits;
use super::fault::{Fault, Outcome};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

/// What a term occupies beside its digits, in a hash table that has room to grow.
pub(super) const TERM_BYTES: usize = 128;

const WORK_PER_EXPANSION_BYTE: u64 = 5;
const WORK_PER_TEXT_BYTE: u64 = 4;
/// Finding a monomial in a hash table, and adding to its coefficient.
const WORK_PER_TERM: u64 = 60;
/// A last product may take this many times the work that is left.
const LAST_STEP_FACTOR: u64 = 16;
/// One number may take this share of the expansion: its conversion from decimal is not linear.
const NUMBER_SHARE: usize = 32;
/// Every degree fits in this many bits, whatever the limits.
pub(super) const DEGREE_BITS: u32 = 24;

#[derive(Clone)]
pub(super) struct Budget {
    work: u64,
    bytes: usize,
    degree: u64,
    surface_degree: usize,
    /// The bytes of the unfinished sums around the current bracket.
    pub held: usize,
    /// The bytes of the definitions' values.
    pub kept: usize,
}

pub(super) fn words(number: &IBig) -> usize {
    number.as_sign_words().1.len()
}

pub(super) fn bytes(number: &IBig) -> usize {
    size_of_val(number.as_sign_words().1)
}

/// Schoolbook at first; then Karatsuba and Toom; at last a transform, which is nearly linear.
fn product_work(a: usize, b: usize) -> u64 {
    let (short, long) = (a.min(b) as u64, a.max(b) as u64);
    long.saturating_mul(if short <= 32 { short + 1 } else { (32 * short).isqrt().min(700) })
}

fn division_work(dividend: usize, divisor: usize) -> u64 {
    product_work(dividend.saturating_sub(divisor) + 1, divisor).saturating_mul(4)
}

impl Budget {
    pub fn new(limits: &Limits, text_bytes: usize, degree: usize) -> Self {
        let work = (limits.max_expansion_bytes as u64)
            .saturating_mul(WORK_PER_EXPANSION_BYTE)
            .saturating_add(text_bytes as u64 * WORK_PER_TEXT_BYTE);
        let degree = (degree as u64).min((1 << DEGREE_BITS) - 1);
        let (bytes, surface_degree) = (limits.max_expansion_bytes, limits.max_degree);
        Self { work, bytes, degree, surface_degree, held: 0, kept: 0 }
    }

    #[cold]
    fn exceeded(&self) -> Box<Fault> {
        Fault::limit(format!(
            "Expanding this takes more memory or work than the expansion limit of {} bytes \
             allows. Expand it in your own system, or raise the limit.",
            self.bytes
        ))
    }

    pub fn pay(&mut self, work: u64) -> Outcome<()> {
        self.work = self.work.checked_sub(work).ok_or_else(|| self.exceeded())?;
        Ok(())
    }

    /// Gives more work to one product that ends the reading, such as that of `U^2*V`.
    ///
    /// The limit on work is there to make refusals quick, and a product is refused before it starts.
    pub fn last_step<T>(&mut self, step: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let left = self.work;
        self.work = left.saturating_mul(LAST_STEP_FACTOR);
        let outcome = step(self);
        self.work = self.work.min(left);
        outcome
    }

    pub fn allow_degree(&self, degree: u64) -> Outcome<()> {
        if degree <= self.degree {
            return Ok(());
        }
        Err(Fault::limit(format!(
            "The degree reaches {degree} here, and may be at most {}, since surfaces are limited \
             to degree {}. Check the exponents, or raise the limit.",
            self.degree, self.surface_degree
        )))
    }

    pub fn allow_bytes(&self, bytes: usize) -> Outcome<()> {
        if bytes.saturating_add(self.held + self.kept) <= self.bytes {
            Ok(())
        } else {
            Err(self.exceeded())
        }
    }

    /// Sets a value aside until `held` is lowered again.
    pub fn suspend(&mut self, bytes: usize) -> Outcome<()> {
        self.allow_bytes(bytes)?;
        self.held += bytes;
        Ok(())
    }

    /// Sets a value aside until `kept` is lowered again.
    pub fn keep(&mut self, bytes: usize) -> Outcome<()> {
        self.allow_bytes(bytes)?;
        self.kept += bytes;
        Ok(())
    }

    pub fn replace_degree(&mut self, degree: u64) -> u64 {
        std::mem::replace(&mut self.degree, degree)
    }

    /// Allows that many bytes, and pays for filling them.
    pub fn hold_briefly(&mut self, bytes: usize) -> Outcome<()> {
        self.allow_bytes(bytes)?;
        self.pay(bytes as u64 / 2)
    }

    pub fn allow_number(&self, bits: u64) -> Outcome<()> {
        let most = (self.bytes / NUMBER_SHARE) as u64;
        if bits / 8 <= most {
            return Ok(());
        }
        Err(Fault::limit(format!(
            "This number has more than the {} digits that the expansion limit allows. Check it, \
             or raise the limit.",
            most.saturating_mul(12) / 5
        )))
    }

    pub fn pay_for_power(&mut self, base: &IBig, exponent: u32) -> Outcome<()> {
        // A short power of the leading bits bounds the length from below, and closely.
        let dropped = base.bit_len().saturating_sub(32);
        let (leading, sample) = (base.unsigned_abs() >> dropped, exponent.clamp(1, 1024));
        let sampled = (leading.pow(sample as usize).bit_len().saturating_sub(1)
            + dropped * sample as usize) as u64;
        let bits = sampled.saturating_mul(exponent.into()) / u64::from(sample);
        self.pay(sample.into())?;
        self.allow_number(bits)?;
        let words = (bits / 64) as usize;
        self.pay(product_work(words, words))
    }

    pub fn pay_for_terms(&mut self, pairs: usize, a_words: usize, b_words: usize) -> Outcome<()> {
        let allocation = if a_words + b_words > 2 { WORK_PER_TERM } else { 0 };
        let each = product_work(a_words, b_words).saturating_add(WORK_PER_TERM + allocation);
        self.pay(each.saturating_mul(pairs as u64))
    }

    pub fn pay_for_gcds(&mut self, count: usize, words: usize) -> Outcome<()> {
        let each = (words as u64).saturating_mul(words as u64 + 40).saturating_mul(4);
        self.pay(each.saturating_mul(count as u64))
    }

    pub fn pay_for_addition(&mut self, a: &IBig, b: &IBig) -> Outcome<()> {
        self.pay(words(a).max(words(b)) as u64)
    }

    /// Multiplies `number` by `factor`.
    pub fn scale(&mut self, number: &mut IBig, factor: IBig) -> Outcome<()> {
        if factor.is_one() {
        } else if number.is_one() {
            *number = factor;
        } else {
            self.pay(product_work(words(number), words(&factor)))?;
            *number *= factor;
        }
        Ok(())
    }

    pub fn quotient(&mut self, dividend: &IBig, divisor: &IBig) -> Outcome<IBig> {
        self.pay(division_work(words(dividend), words(divisor)))?;
        Ok(dividend / divisor)
    }

    /// The gcd of any number and a positive one.
    pub fn gcd(&mut self, number: &IBig, positive: &IBig) -> Outcome<IBig> {
        self.pay(division_work(words(number), words(positive)))?;
        let remainder = number % positive;
        let length = words(&remainder) as u64;
        self.pay(division_work(words(positive), words(&remainder)))?;
        self.pay(length.saturating_mul(length + 40).saturating_mul(4))?;
        Ok(positive.gcd(remainder).into())
    }

    /// What `number` must be multiplied by to become a multiple of `positive`.
    pub fn missing_factor(&mut self, number: &IBig, positive: &IBig) -> Outcome<IBig> {
        let common = self.gcd(number, positive)?;
        self.quotient(positive, &common)
    }
}
