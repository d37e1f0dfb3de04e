//! The real roots of squarefree integer polynomials, by Descartes's rule of signs.

use super::{bits, shift};
use dashu_int::IBig;
use dashu_int::ops::Abs;

/// A root between `numerator` and `numerator + 1` times `2^exponent`, or exactly at the former.
#[derive(Clone, Debug)]
pub struct RealRoot {
    numerator: IBig,
    exponent: isize,
    exact: bool,
}

/// `a(numerator / 2^places)`, times `2^(places·deg a)`.
fn scaled_value(a: &[IBig], numerator: &IBig, places: usize) -> IBig {
    a.iter()
        .rev()
        .enumerate()
        .fold(IBig::ZERO, |value, (step, c)| value * numerator + (c << (step * places)))
}

/// Every complex root is below this power of 2, by Fujiwara's bound.
pub fn root_bits(a: &[IBig]) -> usize {
    let leading = a.last().map_or(0, bits);
    let size = |(gap, c): (usize, &IBig)| (bits(c) + 1).saturating_sub(leading).div_ceil(gap);
    a.iter().rev().enumerate().skip(1).map(size).max().unwrap_or(0) + 1
}

/// The real roots of a squarefree polynomial with no leading zero, in ascending order.
/// It stops as soon as `check` fails.
pub fn real_roots<E>(a: &[IBig], check: impl Fn() -> Result<(), E>) -> Result<Vec<RealRoot>, E> {
    if a.is_empty() {
        return Ok(Vec::new());
    }
    let bound = root_bits(a);
    // Each pending polynomial has the roots of its interval moved to between 0 and 1.
    let right: Vec<IBig> = a.iter().enumerate().map(|(power, c)| c << (power * bound)).collect();
    let mut left = right.clone();
    shift(&mut left, &IBig::NEG_ONE);
    let interval =
        |numerator: IBig, exponent: isize| RealRoot { numerator, exponent, exact: false };
    let mut pending = vec![
        (right, interval(IBig::ZERO, bound as isize)),
        (left, interval(IBig::NEG_ONE, bound as isize)),
    ];
    let mut roots = Vec::new();
    while let Some((part, place)) = pending.pop() {
        check()?;
        let mut turned: Vec<IBig> = part.iter().rev().cloned().collect();
        shift(&mut turned, &IBig::ONE);
        let signs: Vec<_> = turned.iter().filter(|c| !c.is_zero()).map(IBig::sign).collect();
        match signs.windows(2).filter(|pair| pair[0] != pair[1]).count() {
            0 => roots.extend(part[0].is_zero().then_some(RealRoot { exact: true, ..place })),
            1 if !part[0].is_zero() && !turned[0].is_zero() => roots.push(place),
            _ => {
                let lower: Vec<IBig> =
                    part.iter().enumerate().map(|(power, c)| c << (a.len() - 1 - power)).collect();
                let mut upper = lower.clone();
                shift(&mut upper, &IBig::ONE);
                pending.push((upper, interval(&place.numerator * 2 + 1, place.exponent - 1)));
                pending.push((lower, interval(place.numerator * 2, place.exponent - 1)));
            }
        }
    }
    Ok(roots)
}

impl RealRoot {
    /// The root of `a`, times `2^places`, to within one.
    pub fn approximate(&mut self, a: &[IBig], places: usize) -> IBig {
        // Abbott's refinement: the secant picks one of 2^step parts, and the step doubles on a hit.
        let mut step = 1;
        while !self.exact && self.exponent > -(places as isize) {
            let exponent = self.exponent - step as isize;
            let value = |numerator: &IBig| match usize::try_from(exponent) {
                Ok(exponent) => scaled_value(a, &(numerator << exponent), 0),
                Err(_) => scaled_value(a, numerator, exponent.unsigned_abs()),
            };
            let start = &self.numerator << step;
            let (low, high) = (value(&start), value(&(&start + (IBig::ONE << step))));
            let guess = if step == 1 { start + 1 } else { start + (&low << step) / (&low - high) };
            let at_guess = value(&guess);
            let is_before = at_guess.sign() == low.sign();
            let neighbour = if is_before { &guess + 1 } else { &guess - 1 };
            let at_neighbour = value(&neighbour);
            if at_guess.is_zero() || at_neighbour.is_zero() {
                let numerator = if at_guess.is_zero() { guess } else { neighbour };
                *self = Self { numerator, exponent, exact: true };
            } else if at_neighbour.sign() != at_guess.sign() {
                *self = Self { numerator: guess.min(neighbour), exponent, exact: false };
                step *= 2;
            } else {
                step = (step / 2).max(1);
            }
        }
        let places = self.exponent + places as isize;
        match usize::try_from(places) {
            Ok(places) => &self.numerator << places,
            Err(_) => &self.numerator >> places.unsigned_abs(),
        }
    }

    /// The values at this root of `a` of polynomials of one length, each zero or with no such root.
    /// They are right to `precision` bits, and share an unknown positive factor.
    pub fn values(&mut self, a: &[IBig], polynomials: &[Vec<IBig>], precision: usize) -> Vec<IBig> {
        let mut places = 2 * precision;
        loop {
            let root = self.approximate(a, places);
            let reach = bits(&((&root).abs() + 1));
            let sure = |b: &Vec<IBig>| {
                let slope = |(power, c): (usize, &IBig)| {
                    bits(c) + (power - 1) * reach + (b.len() - 1 - power) * places
                };
                let slopes = b.iter().enumerate().skip(1).filter(|(_, c)| !c.is_zero()).map(slope);
                let error = slopes.max().map(|largest| largest + 2 * bits(&b.len().into()));
                let value = scaled_value(b, &root, places);
                error.is_none_or(|error| bits(&value) > error + precision).then_some(value)
            };
            if let Some(values) = polynomials.iter().map(sure).collect() {
                return values;
            }
            places *= 2;
        }
    }
}
